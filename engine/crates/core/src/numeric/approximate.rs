//! Numerical values in which every digit is right.

use std::f64::consts::{LOG2_10, LOG10_2};

use ferberite_kernel::flint::ball::Ball;
use ferberite_kernel::guard::{self, Halt};
use ferberite_kernel::number::{
    BigReal, MACHINE_BITS, Number, Precision, bits_for_digits, log10_sum,
};
use rug::Float;

use super::{Effort, is_constant_zero, is_numeric, precision, refine};
use crate::expr::Expr;

/// A value below this power of two is out of range, and is given as an inexact zero.
const UNDERFLOW_EXPONENT: f64 = -1e9;

/// What came of asking for a value.
pub enum Approximation {
    Certain(Number),
    /// The precision limit came first. The number carries the precision that was reached.
    Short(Number),
    /// The value is beyond the range of a real number.
    Overflow,
    /// The expression is not numeric, or has no finite value.
    None,
}

/// The value of a numeric expression; `None` also when the work was halted.
pub fn approximate(expr: &Expr, precision: Precision) -> Option<Number> {
    match certified(expr, precision).ok()? {
        Approximation::Certain(number) | Approximation::Short(number) => Some(number),
        Approximation::Overflow | Approximation::None => None,
    }
}

/// The value of a numeric expression to `precision`, taking inexact numbers in it as points.
pub fn certified(expr: &Expr, precision: Precision) -> Result<Approximation, Halt> {
    /// Bits beyond those asked for, which make the last digit all but certain to be the nearest.
    const ROUNDING_BITS: i64 = 20;
    let wanted = (precision.digits() * LOG2_10) as i64;
    guard::check_bits(wanted.unsigned_abs())?;
    if let Some(number) = expr.as_number() {
        return Ok(Approximation::Certain(number.with_precision(precision)));
    }
    let start = bits_for_digits(precision.digits());
    let accurate = |ball: &Ball| ball.accuracy_bits() >= wanted + ROUNDING_BITS;
    let (mut last, mut is_proved_zero) = (None, None);
    let settled = refine(expr, start, Effort::Full, |ball| {
        last = Some(ball.clone());
        // A part that stays zero to far below the other's last digit is reported as that zero.
        let negligible = |part: &Ball| part.contains_zero() && ball.accuracy_bits() > wanted + 256;
        // Only a proof tells zero from a value below the range of machine numbers.
        let is_tiny = ball.contains_zero() && ball.log2_magnitude() < f64::from(f64::MIN_EXP);
        let is_zero = precision == Precision::Machine
            && is_tiny
            && *is_proved_zero.get_or_insert_with(|| is_constant_zero(expr) == Ok(true));
        (is_zero
            || [ball.re(), ball.im()]
                .iter()
                .all(|part| accurate(part) || negligible(part)))
        .then_some(())
    })?;
    let Some(ball) = last.filter(Ball::is_finite) else {
        return Ok(Approximation::None);
    };
    Ok(match to_number(&ball, precision) {
        Some(number) if settled.is_some() || accurate(&ball) => Approximation::Certain(number),
        Some(number) => Approximation::Short(number),
        None => Approximation::Overflow,
    })
}

fn to_number(ball: &Ball, precision: Precision) -> Option<Number> {
    let part = |part: Ball| {
        let part = if part.log2_magnitude() < UNDERFLOW_EXPONENT && !part.is_zero() {
            Ball::zero(part.bits()).widened(UNDERFLOW_EXPONENT, true)
        } else {
            part
        };
        let midpoint = if part.contains_zero() {
            Float::new(1)
        } else {
            part.midpoint()?
        };
        Some(match precision {
            Precision::Digits(_) if part.is_zero() => 0.into(),
            Precision::Digits(digits) if (part.accuracy_bits() as f64) < digits * LOG2_10 => {
                Number::Big(BigReal::with_accuracy(
                    midpoint,
                    -part.log2_radius() * LOG10_2,
                ))
            }
            _ => Number::from_float(midpoint, precision),
        })
    };
    let re = part(ball.re())?;
    Some(if ball.is_real() {
        re
    } else {
        Number::complex(re, part(ball.im())?)
    })
}

/// The value of a call whose arguments are numeric and not all exact. An arbitrary-precision
/// result has the precision that the uncertainty of the arguments leaves it.
pub fn evaluate_inexact(call: &Expr) -> Option<Number> {
    /// Digits that a function may gain over its arguments, and that resolve its change under a nudge.
    const EXTRA_DIGITS: f64 = 20.0;
    let lowest = precision(call);
    if lowest == Precision::Exact || !is_numeric(call) {
        return None;
    }
    if lowest == Precision::Machine {
        return approximate(call, lowest);
    }
    let mut inputs = Vec::new();
    call.any(&mut |part| {
        inputs.extend(
            part.as_number()
                .filter(|number| !number.is_exact())
                .map(|number| number.into_owned()),
        );
        false
    });
    let digits = inputs
        .iter()
        .map(|input| input.precision().digits().max(input.accuracy()))
        .fold(0.0, f64::max);
    let working = Precision::Digits(digits.min(2.0 * lowest.digits() + 1000.0) + EXTRA_DIGITS);
    let value = approximate(call, working)?;
    let mut error = f64::NEG_INFINITY;
    for input in inputs {
        let nudged = call.substitute(&input.clone().into(), &nudge(&input)?.into());
        let change = approximate(&nudged, working)?.sub(&value);
        error = log10_sum(error, change.log10_abs().max(-change.accuracy()));
    }
    Some(value.with_accuracy(-error))
}

/// The exact number that lies one uncertainty from `number`, towards zero. One on an axis stays on it,
/// since a branch cut may run there.
fn nudge(number: &Number) -> Option<Number> {
    let step = Float::with_val(MACHINE_BITS, -number.accuracy())
        .exp10()
        .to_rational()?;
    let (mut re, mut im) = (number.re().exact_value()?, number.im().exact_value()?);
    let part = if re.is_zero() && !im.is_zero() {
        &mut im
    } else {
        &mut re
    };
    *part += if part.is_positive() { -step } else { step };
    Some(Number::complex(re.into(), im.into()))
}

/// The value of a real numeric expression as a double, which may be infinite.
pub fn to_f64(expr: &Expr) -> Option<f64> {
    approximate(expr, Precision::Machine)
        .filter(Number::is_real)
        .map(|number| number.to_f64())
}
