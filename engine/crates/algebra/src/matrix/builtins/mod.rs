//! Vectors, matrices and tensors.

mod arguments;
mod construct;
mod eigen;
mod norm;
mod products;
mod solve;
mod tensors;

use ferberite_core::eval::Builtin;

pub static BUILTINS: &[&[Builtin]] = &[
    construct::BUILTINS,
    eigen::BUILTINS,
    norm::BUILTINS,
    products::BUILTINS,
    solve::BUILTINS,
    tensors::BUILTINS,
];
