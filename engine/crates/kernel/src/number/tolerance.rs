//! How far an inexact number may be from the value it stands for.

use std::cmp::Ordering;
use std::f64::consts::LOG10_2;

use rug::{Float, Rational};

use super::{MACHINE_BITS, Number};

/// Inexact numbers are equal when they differ in their last so many bits only.
const TOLERANCE_BITS: f64 = 7.0;

impl Number {
    /// A bound on the error: half a unit in the last place of a machine real, and zero if exact.
    pub fn uncertainty(&self) -> Option<Rational> {
        match self {
            Number::Machine(real) => {
                Some(Rational::from_f64(real.abs().next_up() - real.abs())? / 2u32)
            }
            _ => Float::with_val(MACHINE_BITS, -self.accuracy())
                .exp10()
                .to_rational(),
        }
    }

    /// The order of two real numbers, of which two that are close count as equal.
    pub fn cmp_tolerant(&self, other: &Number) -> Option<Ordering> {
        self.cmp_real(other).map(|order| {
            if self.is_close(other) {
                Ordering::Equal
            } else {
                order
            }
        })
    }

    /// Whether two numbers are equal: exactly if both are exact, and otherwise within their uncertainty.
    pub fn is_close(&self, other: &Number) -> bool {
        if self == other || self.is_exact() && other.is_exact() {
            return self == other;
        }
        let gap = self.sub(other);
        // With few digits, the tolerance must not swallow them all.
        let digits = self.precision().digits().min(other.precision().digits());
        let slack = (TOLERANCE_BITS * LOG10_2).min(digits / 4.0);
        gap.is_zero() || gap.log10_abs() <= slack - self.accuracy().min(other.accuracy())
    }
}
