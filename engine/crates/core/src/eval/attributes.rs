//! The attributes of a symbol.

use crate::expr::{Expr, Symbol, sym};

macro_rules! attributes {
    ($($flag:ident $symbol:ident $bit:literal),*) => {
        bitflags::bitflags! {
            #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
            pub struct Attributes: u32 { $(const $flag = 1 << $bit;)* }
        }
        /// In the order in which `Attributes` lists them.
        const NAMES: &[(Attributes, Symbol)] = &[$((Attributes::$flag, sym::$symbol)),*];
    };
}

attributes! {
    CONSTANT Constant 0,
    FLAT Flat 1,
    HOLD_ALL HoldAll 2,
    HOLD_ALL_COMPLETE HoldAllComplete 3,
    HOLD_FIRST HoldFirst 4,
    HOLD_REST HoldRest 5,
    LISTABLE Listable 6,
    LOCKED Locked 7,
    N_HOLD_ALL NHoldAll 8,
    N_HOLD_FIRST NHoldFirst 9,
    N_HOLD_REST NHoldRest 10,
    NUMERIC_FUNCTION NumericFunction 11,
    ONE_IDENTITY OneIdentity 12,
    ORDERLESS Orderless 13,
    PROTECTED Protected 14,
    READ_PROTECTED ReadProtected 15,
    SEQUENCE_HOLD SequenceHold 16,
    TEMPORARY Temporary 17
}

impl Attributes {
    pub const HOLDS_FIRST: Self = Self::HOLD_FIRST
        .union(Self::HOLD_ALL)
        .union(Self::HOLD_ALL_COMPLETE);
    pub const HOLDS_REST: Self = Self::HOLD_REST
        .union(Self::HOLD_ALL)
        .union(Self::HOLD_ALL_COMPLETE);
    pub const HOLDS_ANY: Self = Self::HOLDS_FIRST.union(Self::HOLDS_REST);

    /// Reads one attribute or a list of them. The error is the part that is not an attribute.
    pub fn read(names: &Expr) -> Result<Self, &Expr> {
        let flag = |name: &Expr| {
            NAMES
                .iter()
                .find(|(_, symbol)| name.is(*symbol))
                .map(|&(flag, _)| flag)
        };
        names
            .operands(sym::List)
            .iter()
            .map(|name| flag(name).ok_or(name))
            .collect()
    }

    pub fn symbols(self) -> impl Iterator<Item = Symbol> {
        NAMES
            .iter()
            .filter(move |(flag, _)| self.contains(*flag))
            .map(|&(_, symbol)| symbol)
    }

    #[inline]
    pub fn holds(self, index: usize) -> bool {
        self.intersects(if index == 0 {
            Self::HOLDS_FIRST
        } else {
            Self::HOLDS_REST
        })
    }
}
