//! Series, the operations on them, and limits.

mod data;
mod expansion;
mod limit;
mod specification;

use ferberite_core::eval::Builtin;

pub static BUILTINS: &[&[Builtin]] = &[data::BUILTINS, expansion::BUILTINS, limit::BUILTINS];
