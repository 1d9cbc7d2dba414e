//! Expansion, and reading the coefficients and variables of polynomials.

mod arguments;
mod coefficient;
mod collect;
mod fraction;
mod monomials;
mod multiply;
mod variables;

use ferberite_core::eval::Builtin;

pub use arguments::{
    BAD_MODULUS, BAD_VARIABLE, MODULUS_OPTION, invalid_variable, thread, variables, with_modulus,
};

pub static BUILTINS: &[&[Builtin]] = &[
    fraction::BUILTINS,
    multiply::BUILTINS,
    coefficient::BUILTINS,
    collect::BUILTINS,
    monomials::BUILTINS,
    variables::BUILTINS,
];
