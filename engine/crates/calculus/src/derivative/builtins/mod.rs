//! Derivatives, partial and total, and vector calculus.

mod derivative;
mod differentiate;
mod vector_calculus;

use ferberite_core::eval::Builtin;

pub static BUILTINS: &[&[Builtin]] = &[
    derivative::BUILTINS,
    differentiate::BUILTINS,
    vector_calculus::BUILTINS,
];
