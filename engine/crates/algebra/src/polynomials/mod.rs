//! Rational functions, factors, divisors and ideals.

pub mod arguments;
mod division;
mod divisors;
mod factor;
mod fractions;
mod ideals;
mod interpolation;
mod resultant;
mod symmetric;

pub use division::quotient_and_remainder;

use ferberite_core::eval::Builtin;

pub static BUILTINS: &[&[Builtin]] = &[
    arguments::BUILTINS,
    division::BUILTINS,
    divisors::BUILTINS,
    factor::BUILTINS,
    fractions::BUILTINS,
    ideals::BUILTINS,
    interpolation::BUILTINS,
    resultant::BUILTINS,
    symmetric::BUILTINS,
];
