//! Comparison, precision, rounding and the parts of a number.

mod algebraic;
mod comparison;
mod complex;
mod constants;
mod extrema;
mod n;
mod piecewise;
mod precision;
mod predicates;
mod real_base;
mod real_digits;
mod rounding;
mod steps;

pub use n::approximate;

use ferberite_core::eval::Builtin;

pub static BUILTINS: &[&[Builtin]] = &[
    algebraic::BUILTINS,
    comparison::BUILTINS,
    complex::BUILTINS,
    constants::BUILTINS,
    extrema::BUILTINS,
    n::BUILTINS,
    piecewise::BUILTINS,
    precision::BUILTINS,
    predicates::BUILTINS,
    real_digits::BUILTINS,
    rounding::BUILTINS,
    steps::BUILTINS,
];
