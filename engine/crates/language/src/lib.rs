//! Control, patterns, lists, associations, strings, files and formatting.

#![forbid(unsafe_code)]
// The constants for symbols are spelt as in the language, also in patterns.
#![allow(non_upper_case_globals)]

mod associations;
mod data;
mod evaluation;
mod files;
mod formatting;
mod graphs;
mod lists;
mod patterns;
mod permutations;
mod places;
mod strings;
mod sym;
mod testing;

use ferberite_core::eval::Registry;

pub static BUILTINS: Registry = &[
    associations::BUILTINS,
    data::BUILTINS,
    evaluation::BUILTINS,
    files::BUILTINS,
    formatting::BUILTINS,
    graphs::BUILTINS,
    lists::BUILTINS,
    patterns::BUILTINS,
    permutations::BUILTINS,
    strings::BUILTINS,
    testing::BUILTINS,
];
