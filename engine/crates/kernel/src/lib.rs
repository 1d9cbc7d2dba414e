//! Numbers, polynomials, series and matrices as plain Rust types that know nothing of expressions.

pub mod algebra;
pub mod fatal;
pub mod flint;
pub mod fraction_free;
pub mod guard;
pub mod limits;
pub mod matrix;
pub mod number;
pub mod number_theory;
pub mod radicand;
pub mod series;
pub mod shared;
pub mod sparse;
