//! Precision, number theory, combinatorics and the special functions.

#![forbid(unsafe_code)]
// The constants for symbols are spelt as in the language, also in patterns.
#![allow(non_upper_case_globals)]

mod arguments;
mod combinatorics;
mod intervals;
mod number_theory;
mod special;
mod sym;
mod values;

use ferberite_core::eval::Registry;
pub use intervals::apply as apply_to_interval;
pub use special::FAMILIES;
pub use values::approximate;

pub static BUILTINS: Registry = &[
    combinatorics::BUILTINS,
    intervals::BUILTINS,
    number_theory::BUILTINS,
    special::BUILTINS,
    values::BUILTINS,
];
