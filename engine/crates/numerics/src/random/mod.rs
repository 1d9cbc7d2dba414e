//! Random numbers and choices.

mod choices;
mod generator;
mod numbers;
mod seeds;
mod variates;

use ferberite_core::eval::Builtin;

pub use generator::Generator;

pub static BUILTINS: &[&[Builtin]] = &[choices::BUILTINS, numbers::BUILTINS, seeds::BUILTINS];
