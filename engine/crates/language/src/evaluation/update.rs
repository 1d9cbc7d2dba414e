//! Assignments that start from the old value: `x += 1`, `x++` and their like.

use ferberite_core::arithmetic::numbers;
use ferberite_core::eval::{Builtin, Outcome, Session};
use ferberite_core::expr::{Expr, Symbol};

use super::assign::Assignment;
use crate::sym;

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("AddTo")
        .hold_first()
        .function(2, 2, |session, call| combine(session, call, sym::Plus)),
    Builtin::new("SubtractFrom")
        .hold_first()
        .function(2, 2, |session, call| combine(session, call, sym::Subtract)),
    Builtin::new("TimesBy")
        .hold_first()
        .function(2, 2, |session, call| combine(session, call, sym::Times)),
    Builtin::new("DivideBy")
        .hold_first()
        .function(2, 2, |session, call| combine(session, call, sym::Divide)),
    Builtin::new("ApplyTo")
        .hold_first()
        .function(2, 2, |session, call| {
            update(session, call, Gives::New, |old| {
                Expr::call(&call.args()[1], [old.clone()])
            })
        }),
    Builtin::new("Increment")
        .hold_first()
        .function(1, 1, |session, call| step(session, call, 1, Gives::Old)),
    Builtin::new("Decrement")
        .hold_first()
        .function(1, 1, |session, call| step(session, call, -1, Gives::Old)),
    Builtin::new("PreIncrement")
        .hold_first()
        .function(1, 1, |session, call| step(session, call, 1, Gives::New)),
    Builtin::new("PreDecrement")
        .hold_first()
        .function(1, 1, |session, call| step(session, call, -1, Gives::New)),
];

enum Gives {
    Old,
    New,
}

fn combine(session: &mut Session, call: &Expr, operation: Symbol) -> Outcome {
    update(session, call, Gives::New, |old| {
        Expr::call(operation, [old.clone(), call.args()[1].clone()])
    })
}

fn step(session: &mut Session, call: &Expr, amount: i64, gives: Gives) -> Outcome {
    let amount = Expr::int(amount);
    update(session, call, gives, |old| {
        numbers::add_small(old, &amount)
            .unwrap_or_else(|| Expr::call(sym::Plus, [old.clone(), amount]))
    })
}

fn update(
    session: &mut Session,
    call: &Expr,
    gives: Gives,
    change: impl FnOnce(&Expr) -> Expr,
) -> Outcome {
    // The indices are evaluated once, though the place is both read and written.
    let written = &call.args()[0];
    let place = match (written.head_symbol(), written.args()) {
        (Some(sym::Part), [whole, indices @ ..]) => {
            let indices = session.call(sym::List, indices.iter().cloned())?;
            written.with_args(std::iter::once(whole.clone()).chain(indices.parts()))
        }
        (Some(head), _) if !head.is_builtin() => {
            written.try_map_args(|arg| session.evaluate(arg))?
        }
        _ => written.clone(),
    };
    let old = session.evaluate(&place)?;
    if old == place {
        return session.reject(call, "rvalue", &[place]);
    }
    let new = session.evaluate(&change(&old))?;
    let assignment = Assignment {
        caller: call.head_symbol().unwrap_or(sym::Set),
    };
    assignment.assign(session, &place, new.clone())?;
    Ok(Some(match gives {
        Gives::Old => old,
        Gives::New => new,
    }))
}
