//! Loops, and the ways out of them.

use std::ops::ControlFlow;

use ferberite_core::eval::iterate::Iteration;
use ferberite_core::eval::{Builtin, Eval, MANY, Outcome, Session, Unwind};
use ferberite_core::expr::{Expr, deep};

use crate::sym;

const NO_LOOP: (&str, &str) = ("nofunc", "No enclosing For, While or Do was found for `1`.");

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Do").hold_all().function(1, MANY, repeat),
    Builtin::new("While")
        .hold_all()
        .function(1, 2, |session, call| {
            run_while(session, &call.args()[0], call.args().get(1), None)
        }),
    Builtin::new("For")
        .hold_all()
        .function(3, 4, |session, call| {
            session.evaluate(&call.args()[0])?;
            run_while(
                session,
                &call.args()[1],
                call.args().get(3),
                call.args().get(2),
            )
        }),
    Builtin::new("Break")
        .function(0, 0, |_, _| Err(Unwind::Break))
        .messages(&[NO_LOOP]),
    Builtin::new("Continue")
        .function(0, 0, |_, _| Err(Unwind::Continue))
        .messages(&[NO_LOOP]),
    Builtin::new("Return")
        .function(0, 2, |_, call| {
            Err(match call.args() {
                [_, _] => Unwind::ReturnFrom(call.clone()),
                _ => Unwind::Return(call.part(0).unwrap_or_default()),
            })
        })
        .messages(&[("nofunc", "No enclosing function was found for `1`.")]),
];

/// Whether the loop goes on.
#[inline]
fn run_body(session: &mut Session, body: &Expr) -> Eval<bool> {
    match session.evaluate(body) {
        Ok(_) | Err(Unwind::Continue) => Ok(true),
        Err(Unwind::Break) => Ok(false),
        Err(unwind) => Err(unwind),
    }
}

fn run_while(
    session: &mut Session,
    test: &Expr,
    body: Option<&Expr>,
    step: Option<&Expr>,
) -> Outcome {
    loop {
        session.tick()?;
        let goes_on = match session.evaluate(test) {
            Err(Unwind::Break) => false,
            verdict => verdict?.is(sym::True),
        };
        if !goes_on
            || !body.map_or(Ok(true), |body| run_body(session, body))?
            || !step.map_or(Ok(true), |step| run_body(session, step))?
        {
            return Ok(Some(Expr::NULL));
        }
    }
}

fn repeat(session: &mut Session, call: &Expr) -> Outcome {
    match run_nested(session, &call.args()[0], &call.args()[1..]) {
        Ok(ControlFlow::Break(result)) => Ok(result),
        Ok(ControlFlow::Continue(())) => Ok(Some(Expr::NULL)),
        Err(Unwind::Return(value)) => Ok(Some(value)),
        Err(unwind) => Err(unwind),
    }
}

/// Breaks with what `Do` is to give.
fn run_nested(
    session: &mut Session,
    body: &Expr,
    specs: &[Expr],
) -> Eval<ControlFlow<Option<Expr>>> {
    let Some((spec, inner)) = specs.split_first() else {
        return Ok(if run_body(session, body)? {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(Some(Expr::NULL))
        });
    };
    let iteration = match Iteration::read(session, spec)? {
        Ok(iteration) => iteration,
        Err(unusable) => {
            unusable.report(session, sym::Do, spec);
            return Ok(ControlFlow::Break(None));
        }
    };
    let mut flow = ControlFlow::Continue(());
    deep(|| {
        iteration.for_each(session, |session| {
            flow = run_nested(session, body, inner)?;
            Ok(flow.is_continue())
        })
    })?;
    Ok(flow)
}
