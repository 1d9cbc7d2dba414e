//! Simplification, and the transformations that it is made of.

mod assuming;
mod transform;

use ferberite_core::eval::Builtin;

pub static BUILTINS: &[&[Builtin]] = &[assuming::BUILTINS, transform::BUILTINS];
