//! Closed forms of sums and products.
//!
//! `summand` finds the general term of a held body. `closed` makes the index run from 0 in steps of 1, so each method
//! takes a term and a number of terms. `exceptions` then finds the numbers of terms for which its formula fails.

mod builtins;
mod closed;
mod convergence;
mod critical;
mod differences;
mod enclosing;
mod exceptions;
mod gosper;
mod hypergeometric;
mod index;
mod poles;
mod polylogarithm;
mod product;
mod ratio;
mod sum;
mod summand;
mod tidy;

use ferberite_core::decide::vanishes;
use ferberite_core::eval::{Attempt, Builtin, Failure};
use ferberite_core::expr::{Expr, Symbol};
use ferberite_core::numeric::{is_numeric, to_f64};
use ferberite_core::rational::together;

use crate::sym;
use index::Index;

pub static BUILTINS: &[&[Builtin]] = &[builtins::BUILTINS, differences::BUILTINS];

/// Two sums added, or two products multiplied. Two divergences may cancel.
fn join(left: Attempt, right: Attempt, operation: Symbol) -> Attempt {
    match (left, right) {
        (Ok(left), Ok(right)) => Ok(Expr::call(operation, [left, right])),
        (Err(Failure::Unwind(unwind)), _) | (_, Err(Failure::Unwind(unwind))) => Err(unwind.into()),
        (Ok(_), Err(Failure::Divergent)) | (Err(Failure::Divergent), Ok(_))
            if operation == sym::Plus =>
        {
            Err(Failure::Divergent)
        }
        (Err(message @ Failure::Message(..)), _) | (_, Err(message @ Failure::Message(..))) => {
            Err(message)
        }
        _ => Err(Failure::Unknown),
    }
}

/// The value, if it is an integer that fits a word, however it is written.
fn as_integer(expr: &Expr) -> Attempt<Option<i64>> {
    let value = together(expr)?;
    if value.is_number() || !is_numeric(&value) {
        return Ok(value.as_i64());
    }
    // The offset spares the search for the digits of a zero.
    let raised = to_f64(&(Expr::call(sym::Re, [value.clone()]) + Expr::ratio(1, 2)));
    let nearest = raised.ok_or(Failure::Unknown)?.floor() as i64;
    Ok(vanishes(&(value - nearest))?.then_some(nearest))
}

/// Shifts longer than this are not written out term by term.
const LONGEST_SHIFT: i64 = 2000;

fn as_shift(expr: &Expr) -> Attempt<Option<i64>> {
    Ok(as_integer(expr)?.filter(|shift| (-LONGEST_SHIFT..=LONGEST_SHIFT).contains(shift)))
}

fn gamma(argument: Expr) -> Expr {
    Expr::call(sym::Gamma, [argument])
}

/// `Gamma[start + length]/Gamma[start]`.
fn rising(start: &Expr, length: i64) -> Expr {
    let factors = (length.min(0)..length.max(0)).map(|offset| start + Expr::int(offset));
    factors.map(|factor| factor.pow(length.signum())).product()
}

fn is_defined(value: &Expr) -> bool {
    value.is_finite()
        && !value.any(&mut |part| part.as_power().is_some_and(|(base, _)| base.is_zero()))
}

fn defined(value: Expr) -> Attempt {
    Some(value).filter(is_defined).ok_or(Failure::Unknown)
}

/// The symbols and the calls of unknown functions that an expression is built from.
fn parameters(expr: &Expr) -> Vec<Expr> {
    let mut found = Vec::new();
    expr.replace(&mut |part| {
        let is_unknown = part
            .root_symbol()
            .is_some_and(|root| !root.is_builtin() || root == sym::Subscript);
        let is_unknown = is_unknown && !part.is(sym::Subscript);
        if is_unknown && !found.contains(part) {
            found.push(part.clone());
        }
        is_unknown.then(|| part.clone())
    });
    found
}
