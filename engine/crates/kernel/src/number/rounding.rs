//! Rounding of numbers to integers.

use rug::Rational;

use super::{Number, large};

/// The direction in which a real number goes to an integer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rounding {
    Floor,
    Ceiling,
    /// To the nearest integer, and a tie to the even one.
    Nearest,
    TowardZero,
}

impl Rounding {
    pub fn apply(self, value: Rational) -> rug::Integer {
        let rounded = match self {
            Rounding::Floor => value.floor(),
            Rounding::Ceiling => value.ceil(),
            Rounding::TowardZero => value.trunc(),
            Rounding::Nearest if *value.denom() == 2 => (value / 2u32).round() * 2u32,
            Rounding::Nearest => value.round(),
        };
        rounded.into_numer_denom().0
    }

    pub fn apply_to_f64(self, value: f64) -> f64 {
        match self {
            Rounding::Floor => value.floor(),
            Rounding::Ceiling => value.ceil(),
            Rounding::TowardZero => value.trunc(),
            Rounding::Nearest => value.round_ties_even(),
        }
    }
}

impl Number {
    /// Rounds each part to an exact integer.
    pub fn round(&self, rounding: Rounding) -> Number {
        match self {
            Number::Complex(parts) => {
                Number::complex(parts.0.round(rounding), parts.1.round(rounding))
            }
            real => large::run(large::is_long_division(real), [real], move |[real]| {
                real.exact_value()
                    .map_or_else(|| real.clone(), |value| rounding.apply(value).into())
            }),
        }
    }
}
