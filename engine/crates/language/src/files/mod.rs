//! Files.

pub mod contents;
mod expressions;
mod folders;
mod names;
mod packages;
mod reading;
mod saving;
mod streams;
mod writing;

use ferberite_core::eval::Builtin;

pub static BUILTINS: &[&[Builtin]] = &[
    expressions::BUILTINS,
    folders::BUILTINS,
    names::BUILTINS,
    packages::BUILTINS,
    reading::BUILTINS,
    saving::BUILTINS,
    streams::BUILTINS,
];
