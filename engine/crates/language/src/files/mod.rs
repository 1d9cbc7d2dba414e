//! Files.

mod expressions;
mod folders;
mod names;
mod packages;
mod saving;

use ferberite_core::eval::Builtin;

pub static BUILTINS: &[&[Builtin]] = &[
    expressions::BUILTINS,
    folders::BUILTINS,
    names::BUILTINS,
    packages::BUILTINS,
    saving::BUILTINS,
];
