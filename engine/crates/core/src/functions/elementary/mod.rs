//! The logarithm, the circular and hyperbolic functions, and their inverses.

mod angles;
mod circular;
mod hyperbolic;
mod inverse_circular;
mod inverse_hyperbolic;
mod logarithm;
mod piecewise_constant;

pub use inverse_circular::BUILTINS;

use ferberite_kernel::flint::ball::Ball;

use super::MathFunction;

pub static FAMILIES: &[&[MathFunction]] = &[
    logarithm::FUNCTIONS,
    circular::FUNCTIONS,
    hyperbolic::FUNCTIONS,
    inverse_circular::FUNCTIONS,
    inverse_hyperbolic::FUNCTIONS,
    piecewise_constant::FUNCTIONS,
];

/// The argument list `[1/z]`, for the functions defined through the reciprocal.
fn reciprocal(arguments: &[Ball]) -> [Ball; 1] {
    [Ball::from_i64(1, arguments[0].bits()).div(&arguments[0])]
}
