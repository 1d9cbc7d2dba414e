//! Patterns, and replacing and searching by them.

mod constructs;
mod replace;
mod search;

use ferberite_core::eval::Builtin;

pub static BUILTINS: &[&[Builtin]] = &[constructs::BUILTINS, replace::BUILTINS, search::BUILTINS];
