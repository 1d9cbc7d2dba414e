//! Control, patterns, lists, associations, strings, files and formatting.

#![forbid(unsafe_code)]

mod associations;
mod evaluation;
mod files;
mod formatting;
mod lists;
mod patterns;
mod places;
mod strings;
mod sym;

use ferberite_core::eval::Registry;

pub static BUILTINS: Registry = &[
    associations::BUILTINS,
    evaluation::BUILTINS,
    files::BUILTINS,
    formatting::BUILTINS,
    lists::BUILTINS,
    patterns::BUILTINS,
    strings::BUILTINS,
];
