//! The ways between expressions and text.

mod forms;
mod information;

use ferberite_core::eval::Builtin;

pub static BUILTINS: &[&[Builtin]] = &[forms::BUILTINS, information::BUILTINS];
