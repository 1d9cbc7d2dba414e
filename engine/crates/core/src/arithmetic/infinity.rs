//! Arithmetic with infinite quantities.

use std::cmp::Ordering::{Equal, Greater, Less};

use ferberite_kernel::number::Precision;

use super::{assemble, numbers, times};
use crate::expr::{Args, Expr, sym};
use crate::numeric::{approximate, is_numeric, real_sign};

/// `DirectedInfinity[direction]`, with a numeric direction scaled to length 1 where that can be done exactly.
pub fn directed_infinity(direction: &Expr) -> Expr {
    if direction.is(sym::Indeterminate) {
        return Expr::complex_infinity();
    }
    if direction.has_head(sym::DirectedInfinity) {
        return direction.clone();
    }
    let unit = |factor: &Expr| match (factor.as_number(), real_sign(factor)) {
        (_, Some(sign)) => Expr::int(sign as i64),
        (Some(number), None) => factor / Expr::from(number.mul(&number.conjugate()).re()).sqrt(),
        (None, None) => factor.clone(),
    };
    let direction = times(direction.operands(sym::Times).iter().map(unit));
    if direction.is_zero() {
        Expr::complex_infinity()
    } else {
        Expr::call(sym::DirectedInfinity, [direction])
    }
}

/// A sum with an infinite term. A term with no infinity in it is taken to be finite.
pub(super) fn sum(terms: &[Expr]) -> Expr {
    let is_infinite = |term: &&Expr| {
        term.operands(sym::Times)
            .iter()
            .any(|factor| factor.has_head(sym::DirectedInfinity))
    };
    let mut infinite: Vec<Expr> = terms.iter().filter(is_infinite).cloned().collect();
    if infinite.len() > 1 && infinite.contains(&Expr::complex_infinity()) {
        return Expr::INDETERMINATE;
    }
    infinite.sort();
    infinite.dedup();
    if infinite
        .iter()
        .any(|term| term.length() > 0 && infinite.contains(&-term))
    {
        return Expr::INDETERMINATE;
    }
    assemble(sym::Plus, infinite.into(), Expr::ZERO)
}

/// A product with an infinite factor. Numeric factors go into its direction.
pub(super) fn product(coefficient: Expr, factors: &[Expr]) -> Expr {
    if numbers::is_any_zero(&coefficient)
        || factors
            .iter()
            .any(|factor| is_numeric(factor) && real_sign(factor) == Some(Equal))
    {
        return Expr::INDETERMINATE;
    }
    let (mut directions, mut others) = (vec![coefficient], Vec::new());
    for factor in factors {
        match factor.as_call(sym::DirectedInfinity) {
            Some([direction]) => directions.push(direction.clone()),
            Some(_) => return Expr::complex_infinity(),
            None if is_numeric(factor) => directions.push(factor.clone()),
            None => others.push(factor.clone()),
        }
    }
    let others = times(others);
    let (coefficient, others) = super::split_coefficient(&others);
    let mut factors: Args = others.iter().cloned().collect();
    factors.push(directed_infinity(&(times(directions) * coefficient)));
    factors.sort();
    assemble(sym::Times, factors, Expr::ONE)
}

/// The sign of the real part of a numeric expression.
pub(super) fn real_part_sign(expr: &Expr) -> Option<std::cmp::Ordering> {
    if let Some(number) = expr.as_number() {
        return number.re().sign();
    }
    real_sign(expr).or_else(|| {
        approximate(expr, Precision::Digits(20.0))?
            .re()
            .sign()
            .filter(|sign| sign.is_ne())
    })
}

/// A power in which the base or the exponent is infinite, if its value is known.
pub(super) fn power(base: &Expr, exponent: &Expr) -> Option<Expr> {
    let Some(direction) = exponent.as_call(sym::DirectedInfinity) else {
        return Some(match (real_part_sign(exponent)?, base.args()) {
            (Less, _) => Expr::ZERO,
            (Equal, _) => Expr::INDETERMINATE,
            (Greater, [direction]) if real_sign(exponent).is_some() => {
                directed_infinity(&direction.pow(exponent))
            }
            (Greater, _) => Expr::complex_infinity(),
        });
    };
    let is_infinite = base.has_head(sym::DirectedInfinity);
    let [direction] = direction else {
        return (is_infinite || is_numeric(base)).then_some(Expr::INDETERMINATE);
    };
    let size = match base.as_number() {
        _ if is_infinite => Greater,
        Some(number) => real_sign(&(Expr::from(number.mul(&number.conjugate()).re()) - 1))?,
        None => real_sign(base).and_then(|_| real_sign(&(base * base - 1)))?,
    };
    let is_positive = real_sign(base) == Some(Greater);
    let growth = if is_positive {
        real_part_sign(direction)?
    } else {
        real_sign(direction)?
    };
    Some(match size as i8 * growth as i8 {
        0 => Expr::INDETERMINATE,
        -1 => Expr::ZERO,
        _ if is_positive && real_sign(direction).is_some() => Expr::infinity(),
        _ => Expr::complex_infinity(),
    })
}
