//! The shared heads, and those that only this crate mentions.

pub use ferberite_core::expr::sym::*;
use ferberite_core::symbols;

symbols! {
    ContinuedFraction, DiscreteDelta, Discriminant, MinMax, PossibleZeroQ, PowerModList,
    Quotient, SetPrecision,
}
