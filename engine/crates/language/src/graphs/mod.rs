//! Graphs.

mod construct;
mod graph;
mod properties;
mod search;

use ferberite_core::eval::Builtin;

pub static BUILTINS: &[&[Builtin]] = &[construct::BUILTINS, properties::BUILTINS, search::BUILTINS];
