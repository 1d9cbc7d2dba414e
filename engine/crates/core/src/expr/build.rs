//! Constructors. None of them evaluates: `Expr::call(sym::Plus, …)` is the sum as written.

use std::sync::Arc;

use ferberite_kernel::number::Number;
use rug::{Integer, Rational};

use super::{Args, Expr, Repr, Symbol, sym};

impl Expr {
    pub const ZERO: Self = Self::int(0);
    pub const ONE: Self = Self::int(1);
    pub const MINUS_ONE: Self = Self::int(-1);
    pub const NULL: Self = Self::symbol(sym::Null);
    pub const TRUE: Self = Self::symbol(sym::True);
    pub const FALSE: Self = Self::symbol(sym::False);
    pub const INDETERMINATE: Self = Self::symbol(sym::Indeterminate);

    #[inline]
    pub const fn int(value: i64) -> Self {
        Self(Repr::Int(value))
    }

    #[inline]
    pub const fn symbol(symbol: Symbol) -> Self {
        Self(Repr::Symbol(symbol))
    }

    /// A machine real. An infinite value is `Overflow[]`, and NaN is `Indeterminate`.
    pub fn real(value: f64) -> Self {
        if value.is_finite() {
            // Adding zero turns -0.0 into 0.0.
            Self(Repr::Real((value + 0.0).to_bits()))
        } else if value.is_nan() {
            Self::INDETERMINATE
        } else {
            Self::overflow()
        }
    }

    /// A fraction in lowest terms. A zero denominator gives `ComplexInfinity`.
    pub fn ratio(numerator: i64, denominator: i64) -> Self {
        if denominator == 0 {
            Self::complex_infinity()
        } else {
            Rational::from((numerator, denominator)).into()
        }
    }

    pub fn imaginary_unit() -> Self {
        Number::complex(Number::from(0_i64), Number::from(1_i64)).into()
    }

    pub fn string(text: impl Into<String>) -> Self {
        Self(Repr::String(Arc::new(text.into().into())))
    }

    #[inline]
    pub fn call(head: impl Into<Expr>, args: impl IntoIterator<Item = Expr>) -> Self {
        Self::from_args(head.into(), args.into_iter().collect())
    }

    /// As [`Expr::call`], keeping the vector's allocation.
    pub fn from_vec(head: impl Into<Expr>, args: Vec<Expr>) -> Self {
        Self::from_args(head.into(), Args::from_vec(args))
    }

    pub fn list(items: impl IntoIterator<Item = Expr>) -> Self {
        Self::from_vec(sym::List, items.into_iter().collect())
    }

    pub fn rule(left: Expr, right: Expr) -> Self {
        Self::call(sym::Rule, [left, right])
    }

    pub fn infinity() -> Self {
        Self::call(sym::DirectedInfinity, [Self::ONE])
    }

    pub fn negative_infinity() -> Self {
        Self::call(sym::DirectedInfinity, [Self::MINUS_ONE])
    }

    pub fn complex_infinity() -> Self {
        Self::call(sym::DirectedInfinity, [])
    }

    pub fn overflow() -> Self {
        Self::call(sym::Overflow, [])
    }

    /// This expression's head on other arguments.
    pub fn with_args(&self, args: impl IntoIterator<Item = Expr>) -> Self {
        Self::call(self.head().clone(), args)
    }
}

impl Default for Expr {
    fn default() -> Self {
        Self::NULL
    }
}

impl From<Symbol> for Expr {
    #[inline]
    fn from(symbol: Symbol) -> Self {
        Self::symbol(symbol)
    }
}

impl From<&Expr> for Expr {
    fn from(expr: &Expr) -> Self {
        expr.clone()
    }
}

impl From<bool> for Expr {
    #[inline]
    fn from(value: bool) -> Self {
        if value { Self::TRUE } else { Self::FALSE }
    }
}

impl From<i64> for Expr {
    #[inline]
    fn from(value: i64) -> Self {
        Self::int(value)
    }
}

macro_rules! from_primitive_integer {
    ($($primitive:ty),*) => {$(
        impl From<$primitive> for Expr {
            #[inline]
            fn from(value: $primitive) -> Self {
                i64::try_from(i128::try_from(value).unwrap_or(i128::MAX))
                    .map_or_else(|_| Integer::from(value).into(), Self::int)
            }
        }
    )*};
}
from_primitive_integer!(usize, u128);

impl From<i32> for Expr {
    fn from(value: i32) -> Self {
        Self::int(value.into())
    }
}

impl From<u32> for Expr {
    fn from(value: u32) -> Self {
        Self::int(value.into())
    }
}

impl From<u64> for Expr {
    fn from(value: u64) -> Self {
        u128::from(value).into()
    }
}

impl From<Integer> for Expr {
    fn from(value: Integer) -> Self {
        Number::Integer(value).into()
    }
}

impl From<Rational> for Expr {
    fn from(value: Rational) -> Self {
        Number::from(value).into()
    }
}

impl From<Number> for Expr {
    fn from(number: Number) -> Self {
        match &number {
            Number::Integer(integer) if let Some(small) = integer.to_i64() => Self::int(small),
            Number::Machine(value) => Self::real(*value),
            _ => Self(Repr::Number(Arc::new(number))),
        }
    }
}
