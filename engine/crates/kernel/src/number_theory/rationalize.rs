//! Simple fractions near inexact numbers.

use rug::{Integer, Rational};

use super::continued_fraction::{convergents, simplest_between};
use crate::guard::{self, Halt};
use crate::number::Number;

/// A fraction `p/q` is no coincidence if it is within `1/(SURPRISE q^2)` of a number.
const SURPRISE: u32 = 10_000;

/// The fraction that an inexact real number evidently stands for, if any.
pub fn evident(number: &Number) -> Result<Option<Rational>, Halt> {
    let Some((value, uncertainty)) = number.exact_value().zip(number.uncertainty()) else {
        return Ok(None);
    };
    for convergent in convergents(value.clone()) {
        guard::poll()?;
        if number.is_close(&convergent.clone().into()) {
            let distance = (value - &convergent).abs() + uncertainty;
            let surprising =
                distance * (Integer::from(convergent.denom().square_ref()) * SURPRISE) < 1;
            return Ok((surprising || convergent.is_integer()).then_some(convergent));
        }
    }
    Ok(None)
}

/// The simplest fraction within `tolerance` of a real number, or within its uncertainty if that is more.
pub fn within(number: &Number, tolerance: &Rational) -> Result<Option<Rational>, Halt> {
    let Some((value, uncertainty)) = number.exact_value().zip(number.uncertainty()) else {
        return Ok(None);
    };
    let radius = uncertainty.max(tolerance.clone());
    let nearest = value.clone().round();
    if Rational::from(&nearest - &value).abs() <= radius {
        return Ok(Some(nearest));
    }
    simplest_between(value.clone() - &radius, value + radius).map(Some)
}
