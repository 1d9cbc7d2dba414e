//! Rational functions and the algorithms on them: division, factoring over extensions, Gröbner bases.
//!
//! A [`Field`] says what the variables of a polynomial mean: each is free or algebraic over the others,
//! and the coefficients are rational or residues modulo a prime. Its elements are [`Fraction`]s.
//! A [`Product`] holds the same values, but remembers the factors that they were written with.

mod algebraic_product;
mod euclid;
mod extension;
mod field;
mod fraction;
pub mod groebner;
mod partial_fractions;
mod polynomial;
mod product;

pub use field::Field;
pub use fraction::Fraction;
pub use partial_fractions::{PartialFraction, PartialFractions};
pub use product::Product;

use crate::guard::Halt;

/// Why a computation in a field has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    Halt(Halt),
    DivisionByZero,
}

impl From<Halt> for Failure {
    fn from(halt: Halt) -> Failure {
        Failure::Halt(halt)
    }
}

pub type Outcome<T> = Result<T, Failure>;

/// `None` for a division by zero.
pub fn if_defined<T>(outcome: Outcome<T>) -> Result<Option<T>, Halt> {
    match outcome {
        Ok(value) => Ok(Some(value)),
        Err(Failure::DivisionByZero) => Ok(None),
        Err(Failure::Halt(halt)) => Err(halt),
    }
}
