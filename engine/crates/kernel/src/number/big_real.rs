//! Arbitrary-precision reals, which carry an estimate of their own error.

use std::f64::consts::LOG10_2;

use rug::Float;

use super::precision::bits_for_digits;

/// A real number known to a stated number of digits.
#[derive(Clone, Debug, PartialEq)]
pub struct BigReal {
    pub value: Float,
    /// The precision, or for a zero, which has none, the accuracy.
    digits: f64,
}

impl BigReal {
    /// `value` with `digits` significant digits. A zero takes `digits` as its accuracy.
    pub fn new(mut value: Float, digits: f64) -> BigReal {
        if value.is_zero() {
            value = Float::new(bits_for_digits(0.0));
        } else {
            value.set_prec(bits_for_digits(digits));
        }
        BigReal { value, digits }
    }

    /// `value` with an absolute error of `10^-accuracy`: a zero if no digit of it is significant.
    pub fn with_accuracy(value: Float, accuracy: f64) -> BigReal {
        let digits = accuracy + log10_abs(&value);
        if !value.is_finite() {
            BigReal::new(value, 0.0)
        } else if digits > 0.0 {
            BigReal::new(value, digits)
        } else {
            BigReal::new(Float::new(1), accuracy)
        }
    }

    /// The precision: the number of significant decimal digits.
    pub fn digits(&self) -> f64 {
        if self.value.is_zero() {
            0.0
        } else {
            self.digits
        }
    }

    /// The number of correct digits after the decimal point.
    pub fn accuracy(&self) -> f64 {
        if self.value.is_zero() {
            self.digits
        } else {
            self.digits - log10_abs(&self.value)
        }
    }

    pub(super) fn neg(&self) -> BigReal {
        BigReal::new(-self.value.clone(), self.digits)
    }
}

pub(super) fn log10_abs(value: &Float) -> f64 {
    let (mantissa, exponent) = value.to_f64_exp();
    (2.0 * mantissa).abs().log10() + (f64::from(exponent) - 1.0) * LOG10_2
}
