//! `Import` and `Export`: data in the formats that other programs use.

mod builtins;
mod cells;
mod delimited;
mod json;
mod settings;

use ferberite_core::eval::Builtin;

pub static BUILTINS: &[&[Builtin]] = &[builtins::BUILTINS];
