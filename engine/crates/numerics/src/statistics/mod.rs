//! Descriptive statistics, and distances between vectors.

mod bins;
mod distances;
mod moments;
mod ranks;
mod sample;

use ferberite_core::eval::Builtin;

pub static BUILTINS: &[&[Builtin]] = &[
    bins::BUILTINS,
    distances::BUILTINS,
    moments::BUILTINS,
    ranks::BUILTINS,
];
