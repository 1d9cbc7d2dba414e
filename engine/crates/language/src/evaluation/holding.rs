//! Keeping expressions from evaluation, and letting them go.

use ferberite_core::eval::{Attributes, Builtin, MANY, Outcome, Session};
use ferberite_core::expr::Expr;

use crate::sym;

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Hold").hold_all(),
    Builtin::new("HoldForm").hold_all(),
    Builtin::new("HoldComplete").attributes(Attributes::HOLD_ALL_COMPLETE),
    Builtin::new("Unevaluated").attributes(Attributes::HOLD_ALL_COMPLETE),
    Builtin::new("ReleaseHold").function(1, 1, |_, call| Ok(Some(release(&call.args()[0])))),
    Builtin::new("Evaluate").function(0, MANY, |_, call| Ok(Some(sequence(call.args())))),
    Builtin::new("Sequence"),
    Builtin::new("Nothing").function(0, MANY, |_, _| Ok(Some(sym::Nothing.into()))),
    Builtin::new("Head").function(1, 2, head),
];

fn sequence(items: &[Expr]) -> Expr {
    match items {
        [only] => only.clone(),
        _ => Expr::call(sym::Sequence, items.iter().cloned()),
    }
}

fn release(expr: &Expr) -> Expr {
    expr.replace(&mut |part| {
        matches!(
            part.head_symbol()?,
            sym::Hold | sym::HoldForm | sym::HoldComplete | sym::HoldPattern
        )
        .then(|| sequence(part.args()))
    })
}

fn head(_: &mut Session, call: &Expr) -> Outcome {
    let head = call.args()[0].head().clone();
    Ok(Some(match call.args().get(1) {
        Some(wrapper) => Expr::call(wrapper, [head]),
        None => head,
    }))
}
