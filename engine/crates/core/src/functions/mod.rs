//! The mathematical functions, each defined in one place by a [`MathFunction`] record.
//!
//! A record holds exact values, derivatives and expansions as formulas, and names its numeric routine.
//! Evaluation, `D`, `N` and `Series` all read the same record. The elementary functions are here, because
//! arithmetic needs them.

mod elementary;
mod symmetry;
mod value;

pub use crate::numeric::function_record::{
    Cut, MathFunction, Parity, Rules, install, is_function, lookup,
};
pub use elementary::{BUILTINS, FAMILIES};
pub use symmetry::looks_negative;
pub use value::{builtins, listed_value, value};
