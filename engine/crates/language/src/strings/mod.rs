//! Strings and their patterns.

mod alphabet;
pub mod arguments;
mod characters;
pub mod decimal;
pub mod distance;
mod encodings;
mod joining;
mod numerals;
mod pattern;
mod pieces;
mod replacing;
mod searching;
mod words;

use ferberite_core::eval::Builtin;

pub static BUILTINS: &[&[Builtin]] = &[
    alphabet::BUILTINS,
    characters::BUILTINS,
    distance::BUILTINS,
    encodings::BUILTINS,
    joining::BUILTINS,
    numerals::BUILTINS,
    pattern::BUILTINS,
    pieces::BUILTINS,
    replacing::BUILTINS,
    searching::BUILTINS,
    words::BUILTINS,
];
