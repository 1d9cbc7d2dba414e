//! Factorials, partitions and the counting sequences.

mod factorials;
mod generalised;
mod partitions;
mod q_analogues;
mod sequences;

use ferberite_core::eval::Builtin;

pub static BUILTINS: &[&[Builtin]] = &[
    factorials::BUILTINS,
    generalised::BUILTINS,
    partitions::BUILTINS,
    q_analogues::BUILTINS,
    sequences::BUILTINS,
];
