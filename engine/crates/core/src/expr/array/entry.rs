//! The three kinds of entry of a packed array.

use ferberite_kernel::number::Number;

use crate::expr::{Expr, View};

pub enum Buffer {
    Integers(Vec<i64>),
    Reals(Vec<f64>),
    Complexes(Vec<[f64; 2]>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Entries<'a> {
    Integers(&'a [i64]),
    Reals(&'a [f64]),
    Complexes(&'a [[f64; 2]]),
}

pub trait Entry: Copy + Default + Send + Sync + 'static {
    fn buffer(entries: Vec<Self>) -> Buffer;

    fn within(buffer: &Buffer) -> Option<&[Self]>;

    fn within_mut(buffer: &mut Buffer) -> Option<&mut [Self]>;

    /// Only a number of this very kind: `1` is not a real.
    fn read(expr: &Expr) -> Option<Self>;

    fn expr(self) -> Expr;

    /// Turns negative zeros into zeros. Whether all are finite.
    fn settle(entries: &mut [Self]) -> bool;
}

macro_rules! stored_as {
    ($variant:ident) => {
        fn buffer(entries: Vec<Self>) -> Buffer {
            Buffer::$variant(entries)
        }

        #[inline]
        fn within(buffer: &Buffer) -> Option<&[Self]> {
            match buffer {
                Buffer::$variant(entries) => Some(entries),
                _ => None,
            }
        }

        #[inline]
        fn within_mut(buffer: &mut Buffer) -> Option<&mut [Self]> {
            match buffer {
                Buffer::$variant(entries) => Some(entries),
                _ => None,
            }
        }
    };
}

impl Entry for i64 {
    stored_as!(Integers);

    #[inline]
    fn read(expr: &Expr) -> Option<Self> {
        expr.as_i64()
    }

    #[inline]
    fn expr(self) -> Expr {
        Expr::int(self)
    }

    fn settle(_: &mut [Self]) -> bool {
        true
    }
}

impl Entry for f64 {
    stored_as!(Reals);

    #[inline]
    fn read(expr: &Expr) -> Option<Self> {
        match expr.view() {
            View::Real(value) => Some(value),
            _ => None,
        }
    }

    #[inline]
    fn expr(self) -> Expr {
        Expr::real(self)
    }

    fn settle(entries: &mut [Self]) -> bool {
        entries.iter_mut().fold(true, |is_finite, entry| {
            *entry += 0.0;
            is_finite & entry.is_finite()
        })
    }
}

impl Entry for [f64; 2] {
    stored_as!(Complexes);

    fn read(expr: &Expr) -> Option<Self> {
        match expr.view() {
            View::Number(Number::Complex(parts)) => match **parts {
                (Number::Machine(re), Number::Machine(im)) => Some([re + 0.0, im + 0.0]),
                _ => None,
            },
            _ => None,
        }
    }

    fn expr(self) -> Expr {
        match self.iter().find(|part| !part.is_finite()) {
            Some(&part) => Expr::real(part),
            None => {
                let [re, im] = self.map(|part| Number::Machine(part + 0.0));
                Number::complex(re, im).into()
            }
        }
    }

    fn settle(entries: &mut [Self]) -> bool {
        f64::settle(entries.as_flattened_mut())
    }
}
