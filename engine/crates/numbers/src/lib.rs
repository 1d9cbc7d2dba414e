//! Precision, number theory, combinatorics and the special functions.

#![forbid(unsafe_code)]

mod arguments;
mod combinatorics;
mod number_theory;
mod special;
mod sym;
mod values;

use ferberite_core::eval::Registry;
pub use special::FAMILIES;
pub use values::approximate;

pub static BUILTINS: Registry = &[
    combinatorics::BUILTINS,
    number_theory::BUILTINS,
    special::BUILTINS,
    values::BUILTINS,
];
