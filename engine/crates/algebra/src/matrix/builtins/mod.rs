//! Vectors, matrices and tensors.

mod arguments;
mod construct;
mod decompose;
mod eigen;
mod fitting;
mod lattices;
mod norm;
mod predicates;
mod products;
mod solve;
mod tensors;

use ferberite_core::eval::Builtin;

pub static BUILTINS: &[&[Builtin]] = &[
    construct::BUILTINS,
    decompose::BUILTINS,
    eigen::BUILTINS,
    fitting::BUILTINS,
    lattices::BUILTINS,
    norm::BUILTINS,
    predicates::BUILTINS,
    products::BUILTINS,
    solve::BUILTINS,
    tensors::BUILTINS,
];
