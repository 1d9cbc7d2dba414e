//! How each builtin behaves near a point, apart from those that the expander has kernels for.

mod cuts;
mod integer_poles;
mod inverse;
mod piecewise;
mod product_log;
mod recorded;

pub use cuts::is_negative;
pub use inverse::is_reciprocal_inverse;
pub use piecewise::with_conjugate_numbers;

use ferberite_core::eval::{Attempt, optional};
use ferberite_core::expr::Expr;

use super::hook::{Local, Near};
use crate::sym;

fn log(argument: Expr) -> Expr {
    Expr::call(sym::Log, [argument])
}

fn call(head: ferberite_core::expr::Symbol, argument: Expr) -> Expr {
    Expr::call(head, [argument])
}

pub fn local_form(near: &mut Near, call: &Expr) -> Attempt<Local> {
    let Some(head) = call.head_symbol() else {
        return derivative(near, call);
    };
    match (head, call.args()) {
        (sym::Log, [base, argument]) => {
            Ok(Local::Equals(log(argument.clone()) / log(base.clone())))
        }
        (sym::ArcTan, [across, up]) => inverse::angle(near, across, up),
        (_, [argument]) if inverse::is_inverse(head) => inverse::local_form(near, head, argument),
        _ => match piecewise::local_form(near, head, call.args())? {
            Some(piece) => Ok(Local::Equals(piece)),
            None => recorded::expansion(near, call),
        },
    }
}

/// Whether the function is one that is defined piece by piece, and so analytic in no neighbourhood in the plane.
pub fn is_piecewise(near: &mut Near, call: &Expr) -> Attempt<bool> {
    let Some(head) = call.head_symbol() else {
        return Ok(false);
    };
    let piece = optional(piecewise::local_form(near, head, call.args()))?;
    Ok(piece != Some(None))
}

/// A derivative is analytic wherever its function is.
fn derivative(near: &mut Near, call: &Expr) -> Attempt<Local> {
    let ([function], true) = (
        call.head().args(),
        call.head().head().has_head(sym::Derivative),
    ) else {
        return Ok(Local::Unknown);
    };
    let is_unknown = function
        .root_symbol()
        .is_some_and(|root| near.session().builtin(root).is_none());
    let original = Expr::call(function, call.args().iter().cloned());
    Ok(
        if is_unknown || matches!(local_form(near, &original)?, Local::Analytic) {
            Local::Analytic
        } else {
            Local::Unknown
        },
    )
}
