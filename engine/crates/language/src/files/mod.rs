//! Files.

mod expressions;

use ferberite_core::eval::Builtin;

pub static BUILTINS: &[&[Builtin]] = &[expressions::BUILTINS];
