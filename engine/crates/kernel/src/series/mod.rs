//! Dense power series over the rationals: the choice of method, and the check on size.
//!
//! A series is a slice of coefficients from the constant term up, as in `flint::series`.

mod factorial_scaled;

use rug::Rational;

use crate::flint::series as flint;
pub use crate::flint::series::{Elementary, multiply};
use crate::guard::{self, Halt};

/// Up to this length a result is small enough to compute without a forecast.
const FORECAST_LENGTH: usize = 4096;
const PILOT_LENGTH: usize = 256;

/// The quadratic recurrences work on far smaller integers than Newton iteration, which overtakes
/// them only on long series.
fn recurrence_is_faster(length: usize) -> bool {
    length <= 2500
}

/// Runs `compute` for `length` terms, unless the growth of the first terms shows that they will not fit.
fn forecast(
    length: usize,
    compute: impl Fn(usize) -> Result<Vec<Rational>, Halt>,
) -> Result<Vec<Rational>, Halt> {
    const SCRATCH_FACTOR: u64 = 24;
    if length > FORECAST_LENGTH {
        let pilot = compute(PILOT_LENGTH)?;
        let height = |values: &[Rational]| {
            let bits = |value: &Rational| {
                value
                    .numer()
                    .significant_bits()
                    .max(value.denom().significant_bits())
            };
            u64::from(values.iter().map(bits).max().unwrap_or(0))
        };
        let half = PILOT_LENGTH / 2;
        let growth = height(&pilot) - height(&pilot[..half]);
        let final_height = height(&pilot) + growth * (length / half) as u64;
        guard::reserve((final_height / 8).saturating_mul(length as u64 * SCRATCH_FACTOR))?;
    }
    compute(length)
}

/// The function of a series whose constant term is zero.
pub fn elementary(
    function: Elementary,
    series: &[Rational],
    length: usize,
) -> Result<Vec<Rational>, Halt> {
    forecast(length, |length| {
        if recurrence_is_faster(length) {
            factorial_scaled::elementary(function, series, length)
        } else {
            flint::elementary(function, series, length)
        }
    })
}

/// The divisor's constant term must not be zero.
pub fn divide(
    dividend: &[Rational],
    divisor: &[Rational],
    length: usize,
) -> Result<Vec<Rational>, Halt> {
    forecast(length, |length| flint::divide(dividend, divisor, length))
}

/// The constant term must be one.
pub fn power(
    series: &[Rational],
    exponent: &Rational,
    length: usize,
) -> Result<Vec<Rational>, Halt> {
    forecast(length, |length| flint::power(series, exponent, length))
}

/// The inner constant term must be zero.
pub fn compose(
    outer: &[Rational],
    inner: &[Rational],
    length: usize,
) -> Result<Vec<Rational>, Halt> {
    forecast(length, |length| flint::compose(outer, inner, length))
}

/// The inverse under composition of a series that starts with a linear term.
pub fn revert(series: &[Rational], length: usize) -> Result<Vec<Rational>, Halt> {
    forecast(length, |length| flint::revert(series, length))
}

#[cfg(test)]
mod tests {
    use super::Elementary::*;
    use super::*;

    #[test]
    fn the_recurrences_agree_with_newton_iteration() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..40 {
            let mut series = vec![Rational::new()];
            series.extend(
                (0..random.usize(0..30))
                    .map(|_| Rational::from((random.i32(-2..3), random.i32(1..7)))),
            );
            let length = random.usize(1..40);
            for function in [Exp, Sin, Cos, Tan, Sinh, Cosh, Tanh] {
                assert_eq!(
                    factorial_scaled::elementary(function, &series, length),
                    flint::elementary(function, &series, length),
                    "{function:?} of {series:?}"
                );
            }
        }
    }

    #[test]
    fn a_long_quotient_undoes_a_product() -> Result<(), Halt> {
        let mut random = fastrand::Rng::with_seed(2);
        for length in [95, 97, 200, 391] {
            let mut series = || {
                (0..length)
                    .map(|_| Rational::from((random.i32(1..9), random.i32(1..4))))
                    .collect::<Vec<_>>()
            };
            let (quotient, divisor) = (series(), series());
            assert_eq!(
                divide(&multiply(&quotient, &divisor, length)?, &divisor, length)?,
                quotient
            );
        }
        Ok(())
    }

    #[test]
    fn a_result_too_large_for_memory_is_refused() {
        let variable = [Rational::new(), Rational::from(1)];
        assert_eq!(elementary(Tan, &variable, 1_000_000), Err(Halt::Memory));
    }
}
