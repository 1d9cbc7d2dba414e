//! Strings and their patterns.

pub mod arguments;
mod characters;
mod joining;
mod pattern;
mod pieces;
mod replacing;
mod searching;

use ferberite_core::eval::Builtin;

pub static BUILTINS: &[&[Builtin]] = &[
    characters::BUILTINS,
    joining::BUILTINS,
    pattern::BUILTINS,
    pieces::BUILTINS,
    replacing::BUILTINS,
    searching::BUILTINS,
];
