//! The special functions and orthogonal polynomials, one family to a file.
//!
//! Where a formula is built in a variable `t` that is then replaced, this keeps `0^0` from arising
//! and keeps `Expand` out of the caller's argument.

mod airy;
mod bessel;
mod beta;
mod combinatorial;
mod confluent;
mod cylinder;
mod elliptic;
mod error_function;
mod exponential_integral;
mod fresnel;
mod gamma;
mod hypergeometric;
mod orthogonal;
mod product_log;
mod real_roots;
mod regularized;
mod rotations;
mod theta;
mod transcendents;
mod trigonometric_integral;
mod zeta;

use ferberite_core::eval::Builtin;
use ferberite_core::functions::MathFunction;

pub static BUILTINS: &[&[Builtin]] = &[
    hypergeometric::BUILTINS,
    real_roots::BUILTINS,
    rotations::BUILTINS,
];

pub static FAMILIES: &[&[MathFunction]] = &[
    airy::FUNCTIONS,
    bessel::FUNCTIONS,
    beta::FUNCTIONS,
    combinatorial::FUNCTIONS,
    confluent::FUNCTIONS,
    cylinder::FUNCTIONS,
    elliptic::FUNCTIONS,
    error_function::FUNCTIONS,
    exponential_integral::FUNCTIONS,
    fresnel::FUNCTIONS,
    gamma::FUNCTIONS,
    hypergeometric::FUNCTIONS,
    orthogonal::FUNCTIONS,
    product_log::FUNCTIONS,
    real_roots::FUNCTIONS,
    regularized::FUNCTIONS,
    theta::FUNCTIONS,
    transcendents::FUNCTIONS,
    trigonometric_integral::FUNCTIONS,
    zeta::FUNCTIONS,
];
