//! Random numbers, statistics, distributions, signals, sparse arrays and products of machine arrays.

#![forbid(unsafe_code)]
// The constants for symbols are spelt as in the language, also in patterns.
#![allow(non_upper_case_globals)]

mod dense;
mod distributions;
mod lists;
mod random;
mod signals;
mod sparse;
mod statistics;

use ferberite_core::eval::{ArrayHooks, Registry};

pub static BUILTINS: Registry = &[
    distributions::BUILTINS,
    random::BUILTINS,
    signals::BUILTINS,
    sparse::BUILTINS,
    statistics::BUILTINS,
];

pub const ARRAY_HOOKS: ArrayHooks = ArrayHooks {
    on_atom: sparse::operate,
    with_part: sparse::with_part,
    on_distribution: distributions::summary,
    on_machine_matrix: dense::apply,
};
