//! Exact stand-ins for inexact numbers.

use ferberite_kernel::guard::Halt;
use ferberite_kernel::number::{Number, Precision};
use ferberite_kernel::number_theory::continued_fraction::simplest_between;
use rug::Rational;

use crate::eval::{Eval, Session};
use crate::expr::Expr;

/// The expression with a nearby fraction for each inexact number. Nothing is evaluated.
pub fn rationalized(expr: &Expr) -> Result<Expr, Halt> {
    match expr.as_number() {
        Some(number) if !number.is_exact() => {
            let (re, im) = (
                nearby_fraction(&number.re())?,
                nearby_fraction(&number.im())?,
            );
            Ok(Number::complex(re.into(), im.into()).into())
        }
        _ => expr.descend(|| expr.try_map_args(rationalized)),
    }
}

/// The way back from [`rationalized`].
pub fn with_precision(session: &mut Session, exact: Expr, precision: Precision) -> Eval<Expr> {
    if precision == Precision::Exact {
        return Ok(exact);
    }
    let exact = session.evaluate(&exact)?;
    let inexact = (session.hooks.approximate)(session, &exact, precision)?;
    session.evaluate(&inexact)
}

/// A real number as a fraction: the simplest one within its last bits, if it is inexact.
pub(super) fn nearby_fraction(number: &Number) -> Result<Rational, Halt> {
    let value = number.exact_value().ok_or(Halt::Overflow)?;
    let bits = match number.precision() {
        Precision::Machine if !value.is_integer() => f64::MANTISSA_DIGITS - 2,
        Precision::Digits(digits) if !value.is_integer() => {
            (digits * std::f64::consts::LOG2_10) as u32 + 1
        }
        _ => return Ok(value),
    };
    let slack = value.clone().abs() >> bits;
    simplest_between(value.clone() - &slack, value + slack)
}
