//! Reading an expression.

use std::borrow::Cow;
use std::sync::Arc;

use ferberite_kernel::number::Number;
use rug::{Integer, Rational};

use super::{Expr, Repr, Symbol, View, sym};

static INTEGER: Expr = Expr::symbol(sym::Integer);
static RATIONAL: Expr = Expr::symbol(sym::Rational);
static REAL: Expr = Expr::symbol(sym::Real);
static COMPLEX: Expr = Expr::symbol(sym::Complex);
static SYMBOL: Expr = Expr::symbol(sym::Symbol);
static STRING: Expr = Expr::symbol(sym::String);

impl Expr {
    #[inline]
    pub fn view(&self) -> View<'_> {
        match &self.0 {
            Repr::Int(value) => View::Int(*value),
            Repr::Real(bits) => View::Real(f64::from_bits(*bits)),
            Repr::Symbol(symbol) => View::Symbol(*symbol),
            Repr::Number(number) => View::Number(number),
            Repr::String(text) => View::String(text),
            Repr::Opaque(atom) => View::Opaque(atom),
            Repr::Node(_) | Repr::Packed(_) => View::Normal,
        }
    }

    /// As `Head` gives it: `Integer` for `1`.
    #[inline]
    pub fn head(&self) -> &Expr {
        match &self.0 {
            Repr::Node(node) => &node.head,
            Repr::Packed(node) => &node.head,
            Repr::Int(_) => &INTEGER,
            Repr::Real(_) => &REAL,
            Repr::Symbol(_) => &SYMBOL,
            Repr::String(_) => &STRING,
            Repr::Opaque(atom) => &atom.head,
            Repr::Number(number) => match **number {
                Number::Integer(_) => &INTEGER,
                Number::Rational(_) => &RATIONAL,
                Number::Machine(_) | Number::Big(_) => &REAL,
                Number::Complex(_) => &COMPLEX,
            },
        }
    }

    /// The head of a normal expression, if it is a symbol. `None` for an atom.
    #[inline]
    pub fn head_symbol(&self) -> Option<Symbol> {
        match &self.0 {
            Repr::Node(node) => node.head.as_symbol(),
            Repr::Packed(node) => node.head.as_symbol(),
            _ => None,
        }
    }

    /// The `f` of `f`, `f[x]` and `f[x][y]`.
    pub fn root_symbol(&self) -> Option<Symbol> {
        let mut head = self;
        while !head.is_atom() {
            head = head.head();
        }
        head.as_symbol()
    }

    /// Empty for an atom. Unpacks a packed expression and keeps the result; see [`Expr::parts`].
    #[inline]
    pub fn args(&self) -> &[Expr] {
        match &self.0 {
            Repr::Node(node) => &node.args,
            Repr::Packed(node) => node.parts(),
            _ => &[],
        }
    }

    /// The number of arguments, without unpacking.
    #[inline]
    pub fn length(&self) -> usize {
        self.packed_data()
            .map_or_else(|| self.args().len(), |packed| packed.length())
    }

    /// One argument, counted from zero, without unpacking the others.
    pub fn part(&self, index: usize) -> Option<Expr> {
        match self.packed_data() {
            Some(packed) => (index < packed.length()).then(|| packed.part(index)),
            None => self.args().get(index).cloned(),
        }
    }

    /// The arguments one at a time, without keeping an unpacked form.
    pub fn parts(&self) -> impl DoubleEndedIterator<Item = Expr> + ExactSizeIterator + '_ {
        (0..self.length()).map(|index| self.part(index).unwrap_or_default())
    }

    /// Whether this is not a normal expression. An association is not an atom in this sense.
    #[inline]
    pub fn is_atom(&self) -> bool {
        !matches!(self.0, Repr::Node(_) | Repr::Packed(_))
    }

    /// Whether this is `head[…]`.
    #[inline]
    pub fn has_head(&self, head: Symbol) -> bool {
        self.head_symbol() == Some(head)
    }

    /// Whether this is a sum, a product or a power.
    #[inline]
    pub fn is_arithmetic(&self) -> bool {
        matches!(
            self.head_symbol(),
            Some(sym::Plus | sym::Times | sym::Power)
        )
    }

    /// Whether this is an equation or an inequality.
    pub fn is_relation(&self) -> bool {
        matches!(
            self.head_symbol(),
            Some(
                sym::Equal
                    | sym::Unequal
                    | sym::Less
                    | sym::LessEqual
                    | sym::Greater
                    | sym::GreaterEqual
                    | sym::Inequality
            )
        )
    }

    /// The arguments, if this is `head[…]`.
    #[inline]
    pub fn as_call(&self, head: Symbol) -> Option<&[Expr]> {
        self.has_head(head).then(|| self.args())
    }

    #[inline]
    pub fn as_list(&self) -> Option<&[Expr]> {
        self.as_call(sym::List)
    }

    /// The arguments if this is `head[…]`, and otherwise the expression alone: the terms of a sum, say.
    #[inline]
    pub fn operands(&self, head: Symbol) -> &[Expr] {
        self.as_call(head).unwrap_or(std::slice::from_ref(self))
    }

    /// The two sides of `a -> b` or `a :> b`.
    pub fn as_rule(&self) -> Option<(&Expr, &Expr)> {
        match self
            .as_call(sym::Rule)
            .or_else(|| self.as_call(sym::RuleDelayed))?
        {
            [left, right] => Some((left, right)),
            _ => None,
        }
    }

    /// The base and exponent of `a^b`.
    #[inline]
    pub fn as_power(&self) -> Option<(&Expr, &Expr)> {
        match self.as_call(sym::Power)? {
            [base, exponent] => Some((base, exponent)),
            _ => None,
        }
    }

    /// The base and exponent, with an exponent of 1 for what is not a power.
    #[inline]
    pub fn base_and_exponent(&self) -> (&Expr, &Expr) {
        static ONE: Expr = Expr::ONE;
        self.as_power().unwrap_or((self, &ONE))
    }

    #[inline]
    pub fn as_symbol(&self) -> Option<Symbol> {
        match self.0 {
            Repr::Symbol(symbol) => Some(symbol),
            _ => None,
        }
    }

    /// Whether this is the symbol itself.
    #[inline]
    pub fn is(&self, symbol: Symbol) -> bool {
        self.as_symbol() == Some(symbol)
    }

    #[inline]
    pub fn as_bool(&self) -> Option<bool> {
        match self.as_symbol()? {
            sym::True => Some(true),
            sym::False => Some(false),
            _ => None,
        }
    }

    pub fn as_str(&self) -> Option<&str> {
        match &self.0 {
            Repr::String(text) => Some(&***text),
            _ => None,
        }
    }

    #[inline]
    pub fn as_i64(&self) -> Option<i64> {
        match self.0 {
            Repr::Int(value) => Some(value),
            _ => None,
        }
    }

    pub fn as_usize(&self) -> Option<usize> {
        self.as_i64()?.try_into().ok()
    }

    #[inline]
    pub fn is_number(&self) -> bool {
        matches!(self.0, Repr::Int(_) | Repr::Real(_) | Repr::Number(_))
    }

    pub fn is_integer(&self) -> bool {
        self.is_number() && self.head().is(sym::Integer)
    }

    /// Whether this is an integer or a fraction.
    pub fn is_rational(&self) -> bool {
        self.is_number() && (self.head().is(sym::Integer) || self.head().is(sym::Rational))
    }

    pub fn is_inexact_number(&self) -> bool {
        match &self.0 {
            Repr::Real(_) => true,
            Repr::Number(number) => !number.is_exact(),
            _ => false,
        }
    }

    /// Whether this is the exact integer 0.
    #[inline]
    pub fn is_zero(&self) -> bool {
        self.as_i64() == Some(0)
    }

    /// Whether this is the exact integer 1.
    #[inline]
    pub fn is_one(&self) -> bool {
        self.as_i64() == Some(1)
    }

    /// Whether this is a real number below zero.
    pub fn is_negative_number(&self) -> bool {
        match &self.0 {
            Repr::Int(value) => *value < 0,
            Repr::Real(bits) => f64::from_bits(*bits) < 0.0,
            Repr::Number(number) => number.sign().is_some_and(|sign| sign.is_lt()),
            _ => false,
        }
    }

    pub fn as_number(&self) -> Option<Cow<'_, Number>> {
        match &self.0 {
            Repr::Int(value) => Some(Cow::Owned(Number::from(*value))),
            Repr::Real(bits) => Some(Cow::Owned(Number::Machine(f64::from_bits(*bits)))),
            Repr::Number(number) => Some(Cow::Borrowed(number)),
            _ => None,
        }
    }

    pub fn as_integer(&self) -> Option<Cow<'_, Integer>> {
        match self.view() {
            View::Int(value) => Some(Cow::Owned(value.into())),
            View::Number(Number::Integer(value)) => Some(Cow::Borrowed(value)),
            _ => None,
        }
    }

    /// An integer or a fraction.
    pub fn as_rational(&self) -> Option<Cow<'_, Rational>> {
        match self.view() {
            View::Number(Number::Rational(value)) => Some(Cow::Borrowed(value)),
            _ => Some(Cow::Owned(self.as_integer()?.into_owned().into())),
        }
    }

    /// Whether this is `Infinity`.
    pub fn is_infinity(&self) -> bool {
        matches!(self.as_call(sym::DirectedInfinity), Some([direction]) if direction.is_one())
    }

    /// Whether the two are the same atom or share their node. A quick test that implies equality.
    #[inline]
    pub fn is_same(&self, other: &Expr) -> bool {
        match (&self.0, &other.0) {
            (Repr::Node(left), Repr::Node(right)) => Arc::ptr_eq(left, right),
            (Repr::Int(left), Repr::Int(right)) => left == right,
            (Repr::Symbol(left), Repr::Symbol(right)) => left == right,
            (Repr::Real(left), Repr::Real(right)) => left == right,
            (Repr::Number(left), Repr::Number(right)) => Arc::ptr_eq(left, right),
            (Repr::String(left), Repr::String(right)) => Arc::ptr_eq(left, right),
            (Repr::Opaque(left), Repr::Opaque(right)) => Arc::ptr_eq(left, right),
            (Repr::Packed(left), Repr::Packed(right)) => Arc::ptr_eq(left, right),
            _ => false,
        }
    }
}
