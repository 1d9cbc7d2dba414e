//! Files.

pub mod contents;
mod expressions;
mod reading;
mod streams;

use ferberite_core::eval::Builtin;

pub static BUILTINS: &[&[Builtin]] = &[expressions::BUILTINS, reading::BUILTINS, streams::BUILTINS];
