//! The shared heads, and those that only this crate mentions.

pub use ferberite_core::expr::sym::*;
use ferberite_core::symbols;

symbols! {
    Boole, Constants, Direction, Dt, ExpandAll, FactorInteger, FractionalPart, LeafCount, Minus,
    NonConstants, NullSpace, PolynomialQuotient, Rationalize, Series, Simplify,
}

symbols! { RootSum }
