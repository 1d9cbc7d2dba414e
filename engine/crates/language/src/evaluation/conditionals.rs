//! Sequencing and choosing.

use ferberite_core::eval::{Builtin, MANY, Outcome, Session};
use ferberite_core::expr::Expr;

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("BooleanQ").function(1, 1, |_, call| {
        Ok(Some(call.args()[0].as_bool().is_some().into()))
    }),
    Builtin::new("CompoundExpression")
        .hold_all()
        .function(0, MANY, compound_expression),
    Builtin::new("If").hold_rest().function(2, 4, choose),
    Builtin::new("Which")
        .hold_all()
        .function(0, MANY, which)
        .messages(&[("argctu", "Which needs a value after each test in `1`.")]),
    Builtin::new("Switch")
        .hold_rest()
        .function(3, MANY, switch)
        .messages(&[("argct", "Switch needs a value after each form in `1`.")]),
];

fn compound_expression(session: &mut Session, call: &Expr) -> Outcome {
    let Some((last, earlier)) = call.args().split_last() else {
        return Ok(Some(Expr::NULL));
    };
    for statement in earlier {
        if let Err(unwind) = session.evaluate(statement) {
            return super::nonlocal::resume(session, call.args(), unwind);
        }
    }
    let outcome = session.evaluate(last).map(Some);
    outcome.or_else(|unwind| super::nonlocal::resume(session, call.args(), unwind))
}

fn choose(_: &mut Session, call: &Expr) -> Outcome {
    Ok(match call.args()[0].as_bool() {
        Some(true) => call.part(1),
        Some(false) => Some(call.part(2).unwrap_or_default()),
        None => call.part(3),
    })
}

fn which(session: &mut Session, call: &Expr) -> Outcome {
    let args = call.args();
    if !args.len().is_multiple_of(2) {
        return session.reject(call, "argctu", std::slice::from_ref(call));
    }
    for index in (0..args.len()).step_by(2) {
        let test = session.evaluate(&args[index])?;
        match test.as_bool() {
            Some(true) => return Ok(call.part(index + 1)),
            Some(false) => {}
            None => {
                return Ok(Some(call.with_args(
                    std::iter::once(test).chain(args[index + 1..].iter().cloned()),
                )));
            }
        }
    }
    Ok(Some(Expr::NULL))
}

fn switch(session: &mut Session, call: &Expr) -> Outcome {
    let (subject, cases) = (&call.args()[0], &call.args()[1..]);
    if !cases.len().is_multiple_of(2) {
        return session.reject(call, "argct", std::slice::from_ref(call));
    }
    for case in cases.chunks(2) {
        let form = session.evaluate(&case[0])?;
        if if form.is_atom() {
            form == *subject
        } else {
            session.pattern(&form).matches(session, subject)?
        } {
            return Ok(Some(case[1].clone()));
        }
    }
    Ok(None)
}
