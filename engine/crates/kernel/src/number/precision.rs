//! Precision, and its conversion between decimal digits and bits.

use std::f64::consts::{LOG2_10, LOG10_2};

pub const MACHINE_BITS: u32 = f64::MANTISSA_DIGITS;
pub const MACHINE_DIGITS: f64 = MACHINE_BITS as f64 * LOG10_2;

/// Bits carried beyond the stated precision, so that rounding errors stay below it.
const GUARD_BITS: u32 = 32;

/// How well a number is known.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Precision {
    Machine,
    Digits(f64),
    Exact,
}

impl Precision {
    /// The precision of a result with operands of these two. Machine precision is contagious.
    pub fn min(self, other: Precision) -> Precision {
        match (self, other) {
            (Precision::Machine, _) | (_, Precision::Machine) => Precision::Machine,
            (Precision::Digits(left), Precision::Digits(right)) => {
                Precision::Digits(left.min(right))
            }
            (Precision::Exact, inexact) | (inexact, Precision::Exact) => inexact,
        }
    }

    /// The number of decimal digits; infinite when exact.
    pub fn digits(self) -> f64 {
        match self {
            Precision::Machine => MACHINE_DIGITS,
            Precision::Digits(digits) => digits,
            Precision::Exact => f64::INFINITY,
        }
    }
}

/// The mantissa length that holds a number of `digits` digits, guard bits included.
pub fn bits_for_digits(digits: f64) -> u32 {
    ((digits * LOG2_10).ceil() as u32).saturating_add(GUARD_BITS)
}

/// `log10(10^left + 10^right)`, which adds two error bounds.
pub fn log10_sum(left: f64, right: f64) -> f64 {
    let (low, high) = (left.min(right), left.max(right));
    if low == f64::NEG_INFINITY {
        high
    } else {
        high + (1.0 + 10f64.powf(low - high)).log10()
    }
}
