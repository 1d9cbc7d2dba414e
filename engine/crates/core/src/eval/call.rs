//! The one reader that turns a builtin's call into Rust values, options included.

use std::borrow::Cow;

use rug::{Integer, Rational};

use super::{Attempt, Failure, Session};
use crate::expr::{Expr, Symbol, sym};

/// A Rust type that an argument or an option can be read as.
pub trait Argument<'a>: Sized {
    /// The tag of the message about a wrong argument. Its template takes the position and the call.
    const TAG: &'static str;

    fn read(expr: &'a Expr) -> Option<Self>;
}

/// A call whose arguments are evaluated and counted, and whose options are all known to its builtin.
pub struct Call<'s, 'a> {
    pub session: &'s mut Session,
    pub expr: &'a Expr,
    /// The arguments before the options.
    pub args: &'a [Expr],
}

impl<'s, 'a> Call<'s, 'a> {
    pub fn new(session: &'s mut Session, expr: &'a Expr) -> Self {
        Self {
            args: session.positional(expr),
            session,
            expr,
        }
    }

    /// The argument at `index`, counted from zero.
    pub fn get<T: Argument<'a>>(&self, index: usize) -> Attempt<T> {
        self.read(index, T::TAG, T::read)
    }

    /// As [`Call::get`], for an argument that may be left out.
    pub fn optional<T: Argument<'a>>(&self, index: usize) -> Attempt<Option<T>> {
        self.args.get(index).map(|_| self.get(index)).transpose()
    }

    /// As [`Call::get`], for a shape that has no type of its own.
    pub fn read<T>(
        &self,
        index: usize,
        tag: &'static str,
        read: impl FnOnce(&'a Expr) -> Option<T>,
    ) -> Attempt<T> {
        let value = self.args.get(index).and_then(read);
        value.ok_or_else(|| self.wrong(index, tag))
    }

    /// A message about the argument at `index`, with its position and the call.
    pub fn wrong(&self, index: usize, tag: &'static str) -> Failure {
        Failure::message(tag, [(index + 1).into(), self.expr.clone()])
    }

    /// The value of an option: the one given, or else the default.
    pub fn option<T: for<'v> Argument<'v>>(&mut self, name: Symbol) -> Attempt<T> {
        self.read_option(name, |value| T::read(value))
    }

    /// As [`Call::option`]. A value that `read` refuses gives a message, so that none is ignored.
    pub fn read_option<T>(
        &mut self,
        name: Symbol,
        read: impl FnOnce(&Expr) -> Option<T>,
    ) -> Attempt<T> {
        let value = self.session.option(self.expr, name)?;
        read(&value).ok_or_else(|| Failure::message("optvg", [name.into(), value]))
    }

    /// Gives a message of the builtin that does not end the call.
    pub fn warn(&mut self, tag: &str, values: &[Expr]) {
        let owner = self.expr.root_symbol().unwrap_or(sym::General);
        self.session.message(owner, tag, values);
    }
}

/// Implements [`Argument`]: `impl_argument! { Type, "tag", |expr| …; }`. The expression's lifetime is `'a`.
#[macro_export]
macro_rules! impl_argument {
    ($($type:ty, $tag:literal, $read:expr;)*) => {$(
        impl<'a> $crate::eval::Argument<'a> for $type {
            const TAG: &'static str = $tag;

            fn read(expr: &'a $crate::expr::Expr) -> Option<Self> {
                let read: fn(&'a $crate::expr::Expr) -> Option<Self> = $read;
                read(expr)
            }
        }
    )*};
}

impl_argument! {
    Expr, "argx", |expr| Some(expr.clone());
    &'a [Expr], "list", Expr::as_list;
    &'a str, "string", Expr::as_str;
    String, "string", |expr| expr.as_str().map(str::to_owned);
    Symbol, "symbol", Expr::as_symbol;
    bool, "bool", Expr::as_bool;
    usize, "intnm", Expr::as_usize;
    std::num::NonZeroUsize, "intpm", |expr| expr.as_usize()?.try_into().ok();
    i64, "intm", Expr::as_i64;
    Integer, "int", |expr| expr.as_integer().map(Cow::into_owned);
    Rational, "rational", |expr| expr.as_rational().map(Cow::into_owned);
}

/// A list whose elements are all of one type.
impl<'a, T: Argument<'a>> Argument<'a> for Vec<T> {
    const TAG: &'static str = "elements";

    fn read(expr: &'a Expr) -> Option<Self> {
        expr.as_list()?.iter().map(T::read).collect()
    }
}

/// `None` stands for `Automatic`.
impl<'a, T: Argument<'a>> Argument<'a> for Option<T> {
    const TAG: &'static str = T::TAG;

    fn read(expr: &'a Expr) -> Option<Self> {
        match expr.is(sym::Automatic) {
            true => Some(None),
            false => T::read(expr).map(Some),
        }
    }
}
