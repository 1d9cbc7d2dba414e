//! The ways between expressions and text.

mod boxes;
mod forms;
mod information;

use ferberite_core::eval::Builtin;

pub static BUILTINS: &[&[Builtin]] = &[boxes::BUILTINS, forms::BUILTINS, information::BUILTINS];
