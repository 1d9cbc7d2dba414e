//! Patterns: compiled once, then matched by backtracking with continuations.

mod compile;
mod flat;
mod keys;
mod matcher;
mod names;
mod ordered;
mod orderless;
mod run;
mod simple;
mod specificity;

pub use compile::is_literal;
pub(super) use keys::{Found, Path, features};
pub(super) use matcher::Matcher;
pub(super) use names::{anonymous, bind_option_values, collect_names, repeats_a_name};

use crate::expr::{Expr, Symbol, deep, sym};

const UNBOUNDED: usize = usize::MAX;

pub(super) struct Pattern {
    kind: Kind,
    /// The least and the most arguments that the pattern takes, Flat aside.
    least: usize,
    most: usize,
}

enum Kind {
    Literal(Expr),
    /// One or more expressions, as `least` and `most` say, each with this head if one is given.
    Blank(Option<Expr>),
    Named {
        name: Symbol,
        inner: Box<Pattern>,
        /// Whether a condition or another occurrence depends on what the name is bound to.
        consulted: bool,
        /// What the conditions around the name demand that it be free of.
        free_of: Vec<Avoided>,
    },
    Test(Box<Pattern>, Expr),
    Condition(Box<Pattern>, Expr),
    /// The names bound in any alternative; those that the chosen one lacks are bound to nothing.
    Alternatives(Vec<Pattern>, Vec<Symbol>),
    Except(Box<Pattern>, Box<Pattern>),
    /// Without a default of its own, it takes the head's.
    Optional(Box<Pattern>, Option<Expr>),
    Repeated {
        item: Box<Pattern>,
        times: (usize, usize),
    },
    Sequence(Vec<Pattern>),
    /// `Longest` when the flag is set, otherwise `Shortest`.
    Preference(Box<Pattern>, bool),
    Options,
    KeyValue(Vec<Pattern>),
    Call {
        head: Box<Pattern>,
        args: Vec<Pattern>,
    },
}

/// The `form` of a condition `FreeQ[name, form]`, and the pattern's names in it.
#[derive(Clone)]
struct Avoided {
    form: Expr,
    names: Vec<Symbol>,
}

impl Drop for Pattern {
    fn drop(&mut self) {
        if !matches!(self.kind, Kind::Literal(_) | Kind::Blank(_) | Kind::Options) {
            let kind = std::mem::replace(&mut self.kind, Kind::Options);
            deep(|| drop(kind));
        }
    }
}

impl Pattern {
    #[inline]
    fn is_single(&self) -> bool {
        self.least == 1 && self.most == 1
    }

    /// The pattern without the names, tests and conditions around it.
    #[inline]
    fn core(&self) -> &Pattern {
        let mut pattern = self;
        while let Kind::Named { inner, .. } | Kind::Test(inner, _) | Kind::Condition(inner, _) =
            &pattern.kind
        {
            pattern = inner;
        }
        pattern
    }

    /// The `f` of a pattern for `f[…]`.
    #[inline]
    pub fn head_symbol(&self) -> Option<Symbol> {
        match &self.core().kind {
            Kind::Call { head, .. } if let Kind::Literal(head) = &head.kind => head.as_symbol(),
            _ => None,
        }
    }

    /// Whether under a Flat head the pattern could take several arguments as one `head[…]`.
    fn can_group(&self, head: &Expr) -> bool {
        match &self.kind {
            Kind::Blank(wanted) => {
                self.is_single() && wanted.as_ref().is_none_or(|wanted| wanted == head)
            }
            Kind::Test(_, test) if holds_for_atoms_alone(test) => false,
            Kind::Named { inner, .. }
            | Kind::Test(inner, _)
            | Kind::Condition(inner, _)
            | Kind::Except(_, inner)
            | Kind::Optional(inner, _)
            | Kind::Preference(inner, _) => deep(|| inner.can_group(head)),
            Kind::Alternatives(choices, _) => {
                deep(|| choices.iter().any(|choice| choice.can_group(head)))
            }
            Kind::Call { head: wanted, .. } => {
                matches!(&wanted.kind, Kind::Literal(wanted) if wanted == head)
            }
            Kind::Literal(literal) => !literal.is_atom() && literal.head() == head,
            _ => false,
        }
    }
}

fn holds_for_atoms_alone(test: &Expr) -> bool {
    crate::symbols! { BooleanQ, CompositeQ, ExactNumberQ, InexactNumberQ, MachineNumberQ }
    [
        BooleanQ,
        CompositeQ,
        ExactNumberQ,
        InexactNumberQ,
        MachineNumberQ,
    ]
    .into_iter()
    .any(|name| test.is(name))
        || matches!(
            test.as_symbol(),
            Some(
                sym::AtomQ
                    | sym::EvenQ
                    | sym::IntegerQ
                    | sym::NumberQ
                    | sym::OddQ
                    | sym::PrimeQ
                    | sym::StringQ
            )
        )
}
