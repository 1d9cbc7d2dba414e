//! Reading and setting the precision of numbers, and replacing inexact numbers by exact ones.

use std::f64::consts::LOG2_10;

use ferberite_core::eval::{Builtin, Eval, Outcome, Session};
use ferberite_core::expr::Expr;
use ferberite_core::numeric::{self, Approximation};
use ferberite_kernel::guard;
use ferberite_kernel::number::{Number, Precision};
use ferberite_kernel::number_theory::rationalize;

use crate::sym;

pub(super) const BAD_PRECISION: (&str, &str) =
    ("precbd", "The precision `1` is not a positive real number.");
const BAD_TOLERANCE: &[(&str, &str)] = &[(
    "tolnn",
    "The tolerance `1` is not a non-negative real number.",
)];

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Precision").function(1, 1, precision),
    Builtin::new("Accuracy").function(1, 1, accuracy),
    Builtin::new("SetPrecision")
        .function(2, 2, set_precision)
        .messages(&[BAD_PRECISION]),
    Builtin::new("SetAccuracy").function(2, 2, set_accuracy),
    Builtin::new("Chop")
        .function(1, 2, chop)
        .messages(BAD_TOLERANCE),
    Builtin::new("Rationalize")
        .function(1, 2, rationalize)
        .messages(BAD_TOLERANCE),
];

pub(super) fn read_precision(digits: &Expr) -> Option<Precision> {
    match digits {
        _ if digits.is(sym::MachinePrecision) => Some(Precision::Machine),
        _ if digits.is_infinity() => Some(Precision::Exact),
        _ => numeric::to_f64(digits)
            .filter(|&digits| digits > 0.0)
            .map(|digits| Precision::Digits(digits.min(f64::MAX))),
    }
}

fn digit_count(digits: f64) -> Expr {
    if digits.is_finite() {
        Expr::real(digits)
    } else {
        Expr::infinity()
    }
}

fn precision(_: &mut Session, call: &Expr) -> Outcome {
    Ok(Some(match numeric::precision(&call.args()[0]) {
        Precision::Machine => sym::MachinePrecision.into(),
        other => digit_count(other.digits()),
    }))
}

fn accuracy(_: &mut Session, call: &Expr) -> Outcome {
    let mut lowest = f64::INFINITY;
    call.any(&mut |part| {
        lowest = part
            .as_number()
            .map_or(lowest, |number| lowest.min(number.accuracy()));
        false
    });
    Ok(Some(digit_count(lowest)))
}

/// Replaces each largest numeric part for which `change` gives something, but for rational exponents.
fn map_numeric(expr: &Expr, change: &mut impl FnMut(&Expr) -> Outcome) -> Eval<Expr> {
    if numeric::is_numeric(expr)
        && let Some(changed) = change(expr)?
    {
        return Ok(changed);
    }
    match expr
        .as_power()
        .filter(|(_, exponent)| exponent.is_rational())
    {
        Some((base, exponent)) => Ok(expr.with_args([
            expr.descend(|| map_numeric(base, change))?,
            exponent.clone(),
        ])),
        None if matches!(expr.head_symbol(), Some(sym::Slot | sym::DirectedInfinity)) => {
            Ok(expr.clone())
        }
        None => expr.try_map_args(|arg| map_numeric(arg, change)),
    }
}

fn map_real_parts(number: &Number, mut change: impl FnMut(Number) -> Eval<Number>) -> Eval<Expr> {
    Ok(Number::complex(change(number.re())?, change(number.im())?).into())
}

/// Replaces the real and imaginary parts of each inexact number.
fn map_inexact(expr: &Expr, change: &mut impl FnMut(Number) -> Eval<Number>) -> Eval<Expr> {
    match expr.as_number() {
        Some(number) if !number.is_exact() => map_real_parts(&number, |part| {
            if part.is_exact() {
                Ok(part)
            } else {
                change(part)
            }
        }),
        None if expr.any(&mut Expr::is_inexact_number) => {
            expr.try_map_args(|arg| map_inexact(arg, change))
        }
        _ => Ok(expr.clone()),
    }
}

fn make_exact(expr: &Expr) -> Outcome {
    map_inexact(expr, &mut |part| {
        Ok(part.exact_value().map_or(part, Number::from))
    })
    .map(Some)
}

fn value_of(expr: &Expr, precision: Precision) -> Eval<Option<Number>> {
    Ok(match numeric::certified(expr, precision)? {
        Approximation::Certain(number) | Approximation::Short(number) => Some(number),
        Approximation::Overflow | Approximation::None => None,
    })
}

fn set_precision(session: &mut Session, call: &Expr) -> Outcome {
    let [expr, digits] = call.args() else {
        return Ok(None);
    };
    match read_precision(digits) {
        None => session.reject(call, "precbd", std::slice::from_ref(digits)),
        Some(Precision::Exact) => make_exact(expr),
        Some(precision) => map_numeric(expr, &mut |part| {
            Ok(value_of(part, precision)?.map(Expr::from))
        })
        .map(Some),
    }
}

/// The value of `expr`, to well within `10^-accuracy`.
fn value_to_accuracy(expr: &Expr, accuracy: f64) -> Eval<Option<Number>> {
    let Some(rough) = value_of(expr, Precision::Machine)? else {
        return Ok(None);
    };
    value_of(
        expr,
        Precision::Digits((accuracy + rough.log10_abs()).max(0.0) + 20.0),
    )
}

fn set_accuracy(_: &mut Session, call: &Expr) -> Outcome {
    let [expr, digits] = call.args() else {
        return Ok(None);
    };
    if digits.is_infinity() {
        return make_exact(expr);
    }
    let Some(accuracy) = numeric::to_f64(digits) else {
        return Ok(None);
    };
    guard::check_bits((accuracy.abs() * LOG2_10) as u64)?;
    map_numeric(expr, &mut |part| {
        Ok(value_to_accuracy(part, accuracy)?.map(|value| value.with_accuracy(accuracy).into()))
    })
    .map(Some)
}

fn read_tolerance(tolerance: &Expr) -> Option<rug::Rational> {
    let number = tolerance.as_number().map(|number| number.into_owned());
    number
        .or_else(|| numeric::approximate(tolerance, Precision::Machine))?
        .exact_value()
        .filter(|value| !value.is_negative())
}

fn chop(session: &mut Session, call: &Expr) -> Outcome {
    let bound = call.part(1).unwrap_or(Expr::real(1e-10));
    let Some(bound) = read_tolerance(&bound).map(Number::from) else {
        return session.reject(call, "tolnn", &[bound]);
    };
    let is_small = |part: &Number| {
        part.is_zero()
            || [part, &part.neg()]
                .iter()
                .all(|side| side.cmp_real(&bound).is_some_and(|order| order.is_lt()))
    };
    map_inexact(&call.args()[0], &mut |part| {
        Ok(if is_small(&part) { 0.into() } else { part })
    })
    .map(Some)
}

fn rationalize(session: &mut Session, call: &Expr) -> Outcome {
    let expr = &call.args()[0];
    let Some(given) = call.part(1) else {
        return map_inexact(expr, &mut |part| {
            Ok(rationalize::evident(&part)?.map_or(part, Number::from))
        })
        .map(Some);
    };
    let Some(tolerance) = read_tolerance(&given) else {
        return session.reject(call, "tolnn", &[given]);
    };
    let mut simplest =
        |part: Number| Ok(rationalize::within(&part, &tolerance)?.map_or(part, Number::from));
    if tolerance.is_zero() {
        return map_inexact(expr, &mut simplest).map(Some);
    }
    let accuracy = -Number::from(tolerance.clone()).log10_abs();
    let mut change = |part: &Expr| match part.as_number() {
        Some(number) if number.is_exact() => Ok(None),
        Some(number) => map_real_parts(&number, simplest).map(Some),
        None => value_to_accuracy(part, accuracy)?
            .map(|value| map_real_parts(&value, simplest))
            .transpose(),
    };
    map_numeric(expr, &mut change).map(Some)
}
