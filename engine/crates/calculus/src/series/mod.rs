//! Power series: Taylor, Laurent, Puiseux and logarithmic, each true to the order that it states.
//!
//! `algebra` computes with truncated series, `expander` turns an expression into one, and `rules`
//! and `hook` say how functions behave near a point. The rest are the operations that users ask for.

pub mod algebra;
mod arithmetic;
pub(crate) mod builtins;
mod calculus;
pub mod data;
mod expand;
pub mod expander;
pub mod frame;
mod general_term;
pub mod hook;
mod inverse;
mod laurent;
pub mod limit;
mod pade;
pub mod rules;
mod two_sided;

pub use arithmetic::{add, apply_function, multiply, power, substitute};
pub use calculus::{differentiate, integrate};
pub use data::normal;
pub use expand::{Extent, series};
pub use general_term::general_term;
pub use inverse::inverse;
pub use laurent::{coefficient, residue};
pub use pade::pade;
