//! Permutations and their groups.

mod chain;
mod groups;
mod operations;
mod permutation;

use ferberite_core::eval::Builtin;

pub static BUILTINS: &[&[Builtin]] = &[groups::BUILTINS, operations::BUILTINS];
