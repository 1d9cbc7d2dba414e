//! Expressions as a library user sees them.

use std::fmt;
use std::str::FromStr;

use ferberite_core::expr::{self, Symbol, View, sym};
use ferberite_core::syntax::{self, Form, SyntaxError};

/// A number, a string, a symbol, or a head applied to parts. It is cheap to clone, never changes, and
/// may pass between sessions and threads. Equality is that of `SameQ`, and order is that of `Sort`.
///
/// ```
/// use ferberite::{Expr, Form, Session};
///
/// let power = Expr::call("Power", ["1 + x".parse()?, Expr::from(2)]);
/// let sum = Session::new().evaluate_expr(&Expr::call("Expand", [power]))?;
/// assert_eq!(sum.head().as_symbol().as_deref(), Some("Plus"));
/// assert_eq!(sum.parts().next().and_then(|term| term.as_i64()), Some(1));
/// assert_eq!(sum.to_string(), "1 + 2 x + x^2");
/// assert_eq!(sum.format(Form::TeX), "x^2+2 x+1");
/// # Ok::<(), ferberite::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Expr(pub(super) expr::Expr);

impl Expr {
    /// The symbol with this name.
    ///
    /// # Panics
    ///
    /// If the name is not one that a symbol can have. Use [`str::parse`] for text from outside.
    pub fn symbol(name: &str) -> Self {
        assert!(
            syntax::is_symbol_name(name),
            "{name:?} is not the name of a symbol"
        );
        Self(Symbol::intern(name).into())
    }

    /// A string.
    pub fn string(text: impl Into<String>) -> Self {
        Self(expr::Expr::string(text))
    }

    /// `head[parts]`, not yet evaluated. It panics where [`Expr::symbol`] does.
    pub fn call(head: &str, parts: impl IntoIterator<Item = Expr>) -> Self {
        Self(expr::Expr::call(
            Self::symbol(head).0,
            parts.into_iter().map(|part| part.0),
        ))
    }

    /// As `Head` gives it: `Integer` for `1`, and `f` for `f[x]`.
    pub fn head(&self) -> Expr {
        Self(self.0.head().clone())
    }

    /// The parts, none for an atom. A large sum makes each term only when it is asked for.
    pub fn parts(&self) -> impl DoubleEndedIterator<Item = Expr> + ExactSizeIterator {
        self.0.parts().map(Self)
    }

    /// Whether this is `Null`, the value of an input that ends in a semicolon.
    pub fn is_null(&self) -> bool {
        self.0.is(sym::Null)
    }

    /// The name, if this is a symbol.
    pub fn as_symbol(&self) -> Option<String> {
        self.0.as_symbol().map(|symbol| symbol.to_string())
    }

    /// The text, if this is a string.
    pub fn as_str(&self) -> Option<&str> {
        self.0.as_str()
    }

    /// The value, if this is `True` or `False`.
    pub fn as_bool(&self) -> Option<bool> {
        self.0.as_bool()
    }

    /// The value, if this is an integer that fits.
    pub fn as_i64(&self) -> Option<i64> {
        self.0.as_i64()
    }

    /// The nearest double, if this is a real number of any kind.
    pub fn as_f64(&self) -> Option<f64> {
        match self.0.view() {
            View::Real(value) => Some(value),
            _ => self
                .0
                .as_number()
                .filter(|number| number.is_real())
                .map(|number| number.to_f64()),
        }
    }

    /// The text in a form, with every context written out. See also [`Session::format`](super::Session::format).
    pub fn format(&self, form: Form) -> String {
        syntax::format(&self.0, form)
    }
}

/// Reads one expression without evaluating it.
impl FromStr for Expr {
    type Err = SyntaxError;

    fn from_str(text: &str) -> Result<Self, SyntaxError> {
        syntax::parse(text, &mut Symbol::intern).map(Self)
    }
}

impl From<i64> for Expr {
    fn from(value: i64) -> Self {
        Self(value.into())
    }
}

/// A machine real. An infinite value is `Overflow[]`, and NaN is `Indeterminate`.
impl From<f64> for Expr {
    fn from(value: f64) -> Self {
        Self(expr::Expr::real(value))
    }
}

impl From<bool> for Expr {
    fn from(value: bool) -> Self {
        Self(value.into())
    }
}

/// The display form.
impl fmt::Display for Expr {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(&self.format(Form::Display))
    }
}

/// The input form.
impl fmt::Debug for Expr {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.format(Form::Input))
    }
}
