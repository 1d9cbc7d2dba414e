//! Arithmetic on two numbers held as expressions, with machine-sized cases first.

use ferberite_kernel::guard;
use ferberite_kernel::number::Number;

use crate::expr::{Expr, View};

/// The sum, if the operands and the result are machine-sized.
#[inline]
pub fn add_small(left: &Expr, right: &Expr) -> Option<Expr> {
    match (left.view(), right.view()) {
        (View::Int(left), View::Int(right)) => left.checked_add(right).map(Expr::int),
        _ => {
            let sum = machine_value(left)? + machine_value(right)?;
            (sum.is_normal() || sum == 0.0).then(|| Expr::real(sum))
        }
    }
}

/// The product, if the operands and the result are machine-sized.
#[inline]
pub fn multiply_small(left: &Expr, right: &Expr) -> Option<Expr> {
    match (left.view(), right.view()) {
        (View::Int(left), View::Int(right)) => left.checked_mul(right).map(Expr::int),
        _ => {
            let product = machine_value(left)? * machine_value(right)?;
            product.is_normal().then(|| Expr::real(product))
        }
    }
}

#[inline]
fn machine_value(number: &Expr) -> Option<f64> {
    match number.view() {
        View::Int(value) => Some(value as f64),
        View::Real(value) => Some(value),
        _ => None,
    }
}

/// Each operand is a number or `Overflow[]`.
#[inline]
pub fn add(left: &Expr, right: &Expr) -> Expr {
    add_small(left, right).unwrap_or_else(|| match (left.as_number(), right.as_number()) {
        _ if left.is_zero() => right.clone(),
        (Some(left), Some(right)) => finite(left.add(&right)),
        _ => Expr::overflow(),
    })
}

/// Each operand is a number or `Overflow[]`.
#[inline]
pub fn multiply(left: &Expr, right: &Expr) -> Expr {
    multiply_small(left, right).unwrap_or_else(|| match (left.as_number(), right.as_number()) {
        _ if left.is_one() => right.clone(),
        (Some(_), Some(_)) if left.is_zero() || right.is_zero() => {
            let is_machine = |number: &Expr| matches!(number.view(), View::Real(_));
            if is_machine(left) || is_machine(right) {
                Expr::real(0.0)
            } else {
                Expr::ZERO
            }
        }
        (Some(left), Some(right)) if guard::check_bits(left.bits() + right.bits()).is_ok() => {
            finite(left.mul(&right))
        }
        _ => Expr::overflow(),
    })
}

/// The product of many numbers, by halves, which keeps the operands of like size.
pub(super) fn product(numbers: &[Expr]) -> Expr {
    match numbers {
        [] => Expr::ONE,
        [only] => only.clone(),
        _ => {
            let (left, right) = numbers.split_at(numbers.len() / 2);
            multiply(&product(left), &product(right))
        }
    }
}

pub(super) fn finite(number: Number) -> Expr {
    if number.is_finite() {
        number.into()
    } else {
        Expr::overflow()
    }
}

/// Whether this is an exact or an inexact zero.
#[inline]
pub fn is_any_zero(number: &Expr) -> bool {
    match number.view() {
        View::Int(value) => value == 0,
        View::Real(value) => value == 0.0,
        View::Number(number) => number.is_zero(),
        _ => false,
    }
}
