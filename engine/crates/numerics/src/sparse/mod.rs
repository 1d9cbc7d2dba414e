//! Sparse arrays: atoms that store only the entries that differ from a background.

mod array;
mod banded;
mod construct;
mod operations;
mod parts;

use ferberite_core::eval::Builtin;

pub use operations::operate;
pub use parts::with_part;

pub static BUILTINS: &[&[Builtin]] = &[construct::BUILTINS];
