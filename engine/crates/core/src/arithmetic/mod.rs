//! Canonical sums, products and powers.
//!
//! These functions need no session. They take evaluated expressions and give evaluated ones, but know
//! nothing of lists, series or a user's rules, and give no messages. A number past the size limit
//! becomes `Overflow[]`. The operators `+ - * /` on `Expr` call them.

pub mod arrays;
mod builtins;
mod exponential;
mod infinity;
mod nested_sign;
pub mod numbers;
mod operators;
mod plus;
mod power;
mod radicals;
mod ratio;
mod times;
mod trigonometric;

pub use builtins::BUILTINS;
pub use infinity::directed_infinity;
pub use plus::plus;
pub use power::power;
pub use ratio::Ratio;
pub use times::times;

use crate::expr::{Args, Expr, Symbol, sym};
use crate::numeric::{approximate, is_numeric};

/// The numeric coefficient of a term, and its other factors. A number has no other factors.
#[inline]
pub fn split_coefficient(term: &Expr) -> (&Expr, &[Expr]) {
    static ONE: Expr = Expr::ONE;
    match term.operands(sym::Times) {
        [coefficient, factors @ ..] if coefficient.is_number() => (coefficient, factors),
        factors => (&ONE, factors),
    }
}

/// `head[operands…]`, where no operand gives `identity` and one gives itself.
#[inline]
fn assemble(head: Symbol, mut operands: Args, identity: Expr) -> Expr {
    if operands.len() > 1 {
        Expr::from_args(head.into(), operands)
    } else {
        operands.pop().unwrap_or(identity)
    }
}

/// `Indeterminate` or `Overflow[]`, if an operand is one.
#[inline]
fn absorbing<'a>(operands: impl IntoIterator<Item = &'a Expr>) -> Option<Expr> {
    let mut found = None;
    for operand in operands {
        if operand.is(sym::Indeterminate) {
            return Some(Expr::INDETERMINATE);
        }
        if operand
            .as_call(sym::Overflow)
            .is_some_and(<[Expr]>::is_empty)
        {
            found = Some(operand.clone());
        }
    }
    found
}

/// Folds the numeric operands, such as `Pi`, into an inexact number. `combine` adds or multiplies.
fn absorb_numeric(number: &mut Expr, operands: &mut Args, combine: fn(&Expr, &Expr) -> Expr) {
    operands.retain(|operand| {
        let precision = number.as_number().map(|number| number.precision());
        let value = precision
            .filter(|_| is_numeric(operand))
            .and_then(|precision| approximate(operand, precision));
        value
            .map(|value| *number = combine(number, &value.into()))
            .is_none()
    });
}
