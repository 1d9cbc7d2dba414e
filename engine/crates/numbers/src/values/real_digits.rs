//! The digits and the scale of real numbers.

use ferberite_core::eval::{Attempt, Builtin, Call, Eval, Failure, Outcome, Session};
use ferberite_core::expr::Expr;
use ferberite_core::numeric;
use ferberite_kernel::guard::{self, Halt};
use ferberite_kernel::number::{Number, Precision, Rounding, large};
use ferberite_kernel::number_theory::digits;
use rug::{Integer, Rational};

use super::real_base;
use crate::arguments::{BAD_BASE, integer_list, read_base};
use crate::sym;

const NOT_REAL: (&str, &str) = ("realx", "`1` is not a real number.");

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("RealDigits")
        .function(1, 4, real_digits)
        .listable()
        .messages(&[
            BAD_BASE,
            (
                "ndig",
                "The digits of `1` neither end nor repeat: say how many are wanted.",
            ),
            NOT_REAL,
        ]),
    Builtin::new("NumberDigit")
        .typed(2, 3, number_digit)
        .listable()
        .messages(&[BAD_BASE, NOT_REAL]),
    Builtin::new("MantissaExponent")
        .function(1, 2, mantissa_exponent)
        .listable()
        .messages(&[BAD_BASE]),
];

fn power_of(base: &Integer, exponent: i64) -> Eval<Rational> {
    guard::check_bits(
        exponent
            .unsigned_abs()
            .saturating_mul(base.significant_bits().into()),
    )?;
    let count = u32::try_from(exponent.unsigned_abs()).map_err(|_| Halt::Overflow)?;
    let power = Rational::from(large::power(base, count));
    Ok(if exponent < 0 { power.recip() } else { power })
}

/// The absolute value of a real numeric expression, made exact.
fn magnitude(x: &Expr) -> Option<Expr> {
    let exact = x
        .as_number()
        .and_then(|number| number.exact_value())
        .map_or_else(|| x.clone(), Expr::from);
    Some(if numeric::real_sign(x)?.is_lt() {
        -exact
    } else {
        exact
    })
}

/// The number of digits before the point in an exact positive number.
fn scale(x: &Expr, base: &Integer) -> Eval<Option<i64>> {
    let Some(rough) = numeric::approximate(x, Precision::Machine) else {
        return Ok(None);
    };
    let nearest = (rough.log10_abs() / Number::from(base.clone()).log10_abs()).round() as i64;
    Ok(numeric::compare(x, &power_of(base, nearest)?.into())
        .map(|order| nearest + i64::from(order.is_ge())))
}

fn mantissa_exponent(session: &mut Session, call: &Expr) -> Outcome {
    let x = &call.args()[0];
    let Some((size, base)) = magnitude(x).zip(read_base(session, call)) else {
        return Ok(None);
    };
    let Some(exponent) = (if size.is_zero() {
        Some(0)
    } else {
        scale(&size, &base)?
    }) else {
        return Ok(None);
    };
    Ok(Some(Expr::list([
        x.clone() * Expr::from(power_of(&base, -exponent)?),
        exponent.into(),
    ])))
}

fn real_digits(session: &mut Session, call: &Expr) -> Outcome {
    let x = &call.args()[0];
    if let Some(base) = call.args().get(1).filter(|base| !base.is_integer())
        && numeric::compare(base, &Expr::ONE).is_some_and(|order| order.is_gt())
        && let Some((size, base)) = magnitude(x).zip(magnitude(base))
    {
        let digits = real_base::digits(&Call::new(session, call), &size, &base);
        return session.conclude(call, digits);
    }
    let Some(base) = read_base(session, call) else {
        return Ok(None);
    };
    let Some(mut size) = magnitude(x) else {
        return if numeric::is_numeric(x) {
            session.reject(call, "realx", call.args())
        } else {
            Ok(None)
        };
    };
    let per_digit = Number::from(base.clone()).log10_abs();
    let inexact = x.as_number().filter(|number| !number.is_exact());
    let found = match &inexact {
        Some(zero) if size.is_zero() => Some(-(zero_accuracy(zero) / per_digit) as i64),
        _ if size.is_zero() => Some(1),
        _ => scale(&size, &base)?,
    };
    let Some(mut exponent) = found else {
        return Ok(None);
    };
    let known =
        inexact.map(|number| (number.precision().digits() / per_digit).round().max(1.0) as i64);
    if let Some((known, value)) = known.zip(size.as_rational()).filter(|_| !size.is_zero()) {
        let unit = power_of(&base, exponent - known)?;
        // The size is positive, so adding a half rounds a tie away from zero.
        let steps = Number::from(value.into_owned()).mul(&unit.clone().recip().into());
        let steps = steps
            .add(&Rational::from((1, 2)).into())
            .round(Rounding::Floor);
        let rounded = steps.mul(&unit.into());
        exponent += i64::from(rounded == power_of(&base, exponent)?.into());
        size = rounded.into();
    }
    let count = match (
        call.part(2).filter(|count| !count.is(sym::Automatic)),
        known,
        size.as_rational(),
    ) {
        (Some(count), ..) => count.as_usize(),
        (None, Some(known), _) => Some(if size.is_zero() { 1 } else { known as usize }),
        (None, None, Some(value)) => {
            return Ok(Some(Expr::list([
                all_digits(&value, &base, exponent)?,
                exponent.into(),
            ])));
        }
        (None, None, None) => return session.reject(call, "ndig", call.args()),
    };
    let first = call.part(3).map_or(Some(exponent), |place| {
        Some(i64::from(i32::try_from(place.as_i64()?).ok()?) + 1)
    });
    let Some((count, first)) = count.zip(first) else {
        return Ok(None);
    };
    guard::check_length(count as u64)?;
    let shifted = size * Expr::from(power_of(&base, count as i64 - first)?);
    let Some(Number::Integer(integer)) = numeric::round(&shifted, Rounding::Floor)? else {
        return Ok(None);
    };
    let entry = |(digit, index): (Integer, i64)| match known {
        Some(known) if first - index <= exponent - known => Expr::INDETERMINATE,
        _ => digit.into(),
    };
    let digits = digits::last_digits(&integer, &base, count)?
        .into_iter()
        .zip(0..)
        .map(entry);
    Ok(Some(Expr::list([Expr::list(digits), first.into()])))
}

fn number_digit(call: &mut Call) -> Attempt {
    if !call.args.iter().all(numeric::is_numeric) {
        return Err(Failure::Unknown);
    }
    let base = call.args.get(2).cloned().unwrap_or(Expr::int(10));
    let place = Expr::int(call.get(1)?);
    let digits = call
        .expr
        .with_args([call.args[0].clone(), base, Expr::ONE, place]);
    let found = real_digits(call.session, &digits)?;
    found
        .and_then(|found| found.part(0)?.part(0))
        .ok_or(Failure::Unknown)
}

/// The digits of a fraction, with any that repeat in a list at the end.
fn all_digits(value: &Rational, base: &Integer, exponent: i64) -> Eval<Expr> {
    if value.is_integer() {
        return Ok(integer_list(digits::digits(value.numer(), base)?));
    }
    let [leading, period] = digits::periodic_digits(value * power_of(base, -exponent)?, base)?;
    let period = (!period.is_empty()).then(|| integer_list(period));
    Ok(Expr::list(
        leading.into_iter().map(Expr::from).chain(period),
    ))
}

/// A machine zero stands for anything below the least normal number.
fn zero_accuracy(zero: &Number) -> f64 {
    if zero.precision() == Precision::Machine {
        -f64::MIN_POSITIVE.log10()
    } else {
        zero.accuracy()
    }
}
