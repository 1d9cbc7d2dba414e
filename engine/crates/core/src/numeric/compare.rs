//! Signs, comparisons and integer parts of numeric expressions. An answer is never a guess.

use std::cmp::Ordering;

use ferberite_kernel::flint::ball::Ball;
use ferberite_kernel::guard::{self, Halt};
use ferberite_kernel::number::{Number, Precision, Rounding};

use super::{Effort, approximate, is_constant, is_numeric, precision, refine};
use crate::expr::{Expr, sym};
use crate::numeric::is_constant_zero;

const START_BITS: u32 = 64;

fn difference(left: &Expr, right: &Expr) -> Expr {
    Expr::call(
        sym::Plus,
        [
            left.clone(),
            Expr::call(sym::Times, [Expr::MINUS_ONE, right.clone()]),
        ],
    )
}

/// An enclosure at low precision, which settles most questions.
fn first_look(expr: &Expr) -> Option<Ball> {
    refine(expr, START_BITS, Effort::Quick, |ball| Some(ball.clone())).ok()?
}

/// The sign of the real part of `expr`, if it can be established.
fn re_sign(expr: &Expr) -> Result<Option<Ordering>, Halt> {
    if let Some(sign) = refine(expr, START_BITS, Effort::Quick, Ball::re_sign)? {
        return Ok(Some(sign));
    }
    if is_constant_zero(&Expr::call(sym::Re, [expr.clone()]))? {
        return Ok(Some(Ordering::Equal));
    }
    refine(expr, START_BITS, Effort::Full, Ball::re_sign)
}

/// Whether a numeric expression is real. `None` if it is not numeric or that cannot be established.
pub fn is_real(expr: &Expr) -> Option<bool> {
    match expr.as_number() {
        Some(number) => Some(number.is_real()),
        None if is_numeric(expr) => {
            let turned = Expr::call(sym::Times, [Expr::imaginary_unit(), expr.clone()]);
            re_sign(&turned).ok()?.map(Ordering::is_eq)
        }
        None => None,
    }
}

/// The sign of a real numeric expression. `None` if it is not real, or that or the sign is undecided.
pub fn real_sign(expr: &Expr) -> Option<Ordering> {
    if let Some(number) = expr.as_number() {
        return number.sign();
    }
    if let Some(symbol) = expr.as_symbol() {
        return is_constant(symbol).then_some(Ordering::Greater);
    }
    if !is_numeric(expr) {
        return None;
    }
    let evident = first_look(expr)
        .filter(Ball::is_real)
        .and_then(|ball| ball.re_sign());
    evident.or_else(|| is_real(expr)?.then(|| re_sign(expr).ok()?)?)
}

/// Both as numbers, if they are numbers or one is inexact.
fn as_numbers(left: &Expr, right: &Expr) -> Option<(Number, Number)> {
    let precision = match precision(left).min(precision(right)) {
        Precision::Digits(digits) => Precision::Digits(digits + 20.0),
        other => other,
    };
    let number = |expr: &Expr| match expr.as_number() {
        Some(number) => Some(number.into_owned()),
        None if precision == Precision::Exact => None,
        None => approximate(expr, precision),
    };
    Some((number(left)?, number(right)?))
}

/// The order of two real numeric expressions or infinities, if it can be established.
pub fn compare(left: &Expr, right: &Expr) -> Option<Ordering> {
    if let Some((left, right)) = left.as_number().zip(right.as_number()) {
        return left.cmp_tolerant(&right);
    }
    if [left, right]
        .iter()
        .any(|side| side.has_head(sym::DirectedInfinity))
    {
        let rank = |side: &Expr| match side.as_call(sym::DirectedInfinity) {
            Some([direction]) => direction.as_i64(),
            _ => is_real(side)?.then_some(0),
        };
        return Some(rank(left)?.cmp(&rank(right)?));
    }
    if !is_numeric(left) || !is_numeric(right) {
        return None;
    }
    if let Some((left, right)) = as_numbers(left, right) {
        return left.cmp_tolerant(&right);
    }
    if let Some((first, second)) = first_look(left).zip(first_look(right))
        && first.is_real()
        && second.is_real()
        && let Some(order) = first.sub(&second).re_sign()
    {
        return Some(order);
    }
    if !is_real(left)? || !is_real(right)? {
        return None;
    }
    if left == right {
        Some(Ordering::Equal)
    } else {
        re_sign(&difference(left, right)).ok()?
    }
}

/// Whether two numeric expressions have the same value, if that can be established.
pub fn equal(left: &Expr, right: &Expr) -> Result<Option<bool>, Halt> {
    if let Some((left, right)) = as_numbers(left, right) {
        return Ok(Some(left.is_close(&right)));
    }
    let gap = difference(left, right);
    let settled = |ball: &Ball| (ball.is_zero() || !ball.contains_zero()).then(|| ball.is_zero());
    match refine(&gap, START_BITS, Effort::Quick, settled)? {
        None if is_constant_zero(&gap)? => Ok(Some(true)),
        None => refine(&gap, START_BITS, Effort::Full, settled),
        answer => Ok(answer),
    }
}

/// Each part of a numeric expression rounded to an integer, if that can be established.
pub fn round(expr: &Expr, rounding: Rounding) -> Result<Option<Number>, Halt> {
    if let Some(number) = expr.as_number() {
        return Ok(Some(number.round(rounding)));
    }
    if !is_numeric(expr) {
        return Ok(None);
    }
    if first_look(expr).is_some_and(|ball| ball.is_real()) {
        return round_real(expr, rounding);
    }
    let part = |head| round_real(&Expr::call(head, [expr.clone()]), rounding);
    let Some(re) = part(sym::Re)? else {
        return Ok(None);
    };
    Ok(part(sym::Im)?.map(|im| Number::complex(re, im)))
}

fn round_real(expr: &Expr, rounding: Rounding) -> Result<Option<Number>, Halt> {
    let narrow = |ball: &Ball| {
        let tiny = ball.log2_magnitude() < -f64::from(START_BITS);
        let ball = if tiny {
            ball.widened(-f64::from(START_BITS), true)
        } else {
            ball.clone()
        };
        (ball.log2_radius() < -20.0).then(|| ball.bounds())
    };
    let size = |ball: &Ball| {
        ball.is_finite().then(|| {
            if ball.contains_zero() {
                0
            } else {
                ball.log2_magnitude() as u64
            }
        })
    };
    let Some(size) = refine(expr, START_BITS, Effort::Full, size)? else {
        return Ok(None);
    };
    guard::check_bits(size)?;
    let Some(Some((low, high))) = refine(
        expr,
        START_BITS.saturating_add(size as u32),
        Effort::Full,
        narrow,
    )?
    else {
        return Ok(None);
    };
    // Every rounding jumps at multiples of 1/2 only, and the interval holds at most one of those.
    let jump = (low.clone() * 2u32).round() / 2u32;
    let (below, above) = (rounding.apply(low), rounding.apply(high));
    if below == above {
        return Ok(Some(below.into()));
    }
    let side = re_sign(&difference(expr, &jump.clone().into()))?;
    let nudged = |side: Ordering| jump + rug::Rational::from((side as i32, 4));
    Ok(side.map(|side| rounding.apply(nudged(side)).into()))
}
