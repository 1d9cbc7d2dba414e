//! Associations.

mod create;
mod keys;
mod missing;

use ferberite_core::eval::Builtin;

pub static BUILTINS: &[&[Builtin]] = &[create::BUILTINS, keys::BUILTINS, missing::BUILTINS];
