//! Polynomials, matrices, simplification and equations.

#![forbid(unsafe_code)]

pub mod expansion;
mod forms;
pub mod matrix;
pub mod polynomials;
pub mod roots;
pub mod simplify;
pub mod solve;
mod sym;

use ferberite_core::eval::Registry;

pub static BUILTINS: Registry = &[
    expansion::BUILTINS,
    matrix::builtins::BUILTINS,
    polynomials::BUILTINS,
    simplify::builtins::BUILTINS,
    solve::BUILTINS,
];
