//! Passing control and values to an enclosing construct: Throw, Abort and Sow.

use ferberite_core::eval::{Builtin, Outcome, Session, Unwind};
use ferberite_core::expr::Expr;
use indexmap::IndexMap;

use crate::sym;

ferberite_core::symbols! { Goto, Label }

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Throw")
        .function(1, 2, |_, call| Err(Unwind::Throw(call.clone())))
        .messages(&[("nocatch", "No Catch was found for `1`.")]),
    Builtin::new("Catch").hold_first().function(1, 3, catch),
    Builtin::new("Abort").function(0, 0, |_, _| Err(Unwind::Abort)),
    Builtin::new("CheckAbort")
        .hold_all()
        .function(2, 2, |session, call| {
            match session.evaluate(&call.args()[0]) {
                Err(Unwind::Abort) => Ok(call.part(1)),
                outcome => outcome.map(Some),
            }
        }),
    Builtin::new("Goto")
        .function(1, 1, |_, call| Err(Unwind::Throw(call.clone())))
        .messages(&[("nocatch", "No Label was found for `1`.")]),
    Builtin::new("Label").function(1, 1, |_, _| Ok(Some(Expr::NULL))),
    Builtin::new("Sow").function(1, 2, sow),
    Builtin::new("Reap").hold_first().function(1, 3, reap),
];

/// Goes on after an unwinding statement, if it is a `Goto` and its `Label` is among the statements.
#[cold]
pub fn resume(session: &mut Session, statements: &[Expr], mut unwind: Unwind) -> Outcome {
    loop {
        let label = match &unwind {
            Unwind::Throw(jump) if jump.has_head(Goto) => Expr::call(Label, jump.parts()),
            _ => return Err(unwind),
        };
        let Some(place) = statements.iter().position(|statement| *statement == label) else {
            return Err(unwind);
        };
        session.tick()?;
        let mut rest = statements[place..].iter();
        match rest.try_fold(Expr::NULL, |_, statement| session.evaluate(statement)) {
            Ok(value) => return Ok(Some(value)),
            Err(next) => unwind = next,
        }
    }
}

fn catch(session: &mut Session, call: &Expr) -> Outcome {
    let thrown = match session.evaluate(&call.args()[0]) {
        Err(Unwind::Throw(thrown)) if thrown.has_head(sym::Throw) => thrown,
        outcome => return outcome.map(Some),
    };
    let caught = match (call.args().get(1), thrown.args().get(1)) {
        (Some(form), Some(tag)) => session.pattern(form).matches(session, tag)?,
        (form, tag) => form.is_none() && tag.is_none(),
    };
    match call.args().get(2) {
        _ if !caught => Err(Unwind::Throw(thrown)),
        Some(handler) => Ok(Some(Expr::call(handler, thrown.parts()))),
        None => Ok(thrown.part(0)),
    }
}

fn sow(session: &mut Session, call: &Expr) -> Outcome {
    let (value, untagged) = (&call.args()[0], sym::None.into());
    session.note_escape(call);
    for tag in call.args().get(1).unwrap_or(&untagged).operands(sym::List) {
        // The innermost Reap with a pattern for the tag takes the value.
        for level in (0..session.reapers.len()).rev() {
            let mut taken = false;
            for index in 0..session.reapers[level].len() {
                if session.reapers[level][index]
                    .0
                    .clone()
                    .matches(session, tag)?
                {
                    session.reapers[level][index]
                        .1
                        .entry(tag.clone())
                        .or_default()
                        .push(value.clone());
                    taken = true;
                }
            }
            if taken {
                break;
            }
        }
    }
    Ok(Some(value.clone()))
}

fn reap(session: &mut Session, call: &Expr) -> Outcome {
    let forms = call.part(1).unwrap_or_else(|| Expr::call(sym::Blank, []));
    let reaper = forms
        .operands(sym::List)
        .iter()
        .map(|form| (session.pattern(form), IndexMap::new()))
        .collect();
    session.reapers.push(reaper);
    let outcome = session.evaluate(&call.args()[0]);
    let harvest = session.reapers.pop().unwrap_or_default();
    let bundle = |(tag, values): (Expr, Vec<Expr>)| match call.args().get(2) {
        Some(function) => Expr::call(function, [tag, Expr::list(values)]),
        None => Expr::list(values),
    };
    let mut by_form = harvest
        .into_iter()
        .map(|(_, sown)| Expr::list(sown.into_iter().map(bundle)));
    let reaped = if forms.has_head(sym::List) {
        Expr::list(by_form)
    } else {
        by_form.next().unwrap_or_default()
    };
    Ok(Some(Expr::list([outcome?, reaped])))
}
