//! Matching one pattern against one expression.
//!
//! Each function takes the rest of the match as a continuation. `Ok(true)` means that the whole match is
//! accepted; on `Ok(false)` the bindings are as they were, and the caller tries its next choice.

use std::ops::Range;

use ferberite_kernel::number::Number;

use super::{Kind, Pattern};
use crate::eval::evaluate::Scope;
use crate::eval::substitute::{Bindings, Bound, Shadowing};
use crate::eval::{Attributes, Eval, Session};
use crate::expr::{Expr, Symbol, View, deep, sym};

pub struct Matcher<'s> {
    pub session: &'s mut Session,
    pub bindings: Bindings,
    /// Whether every way of matching is wanted, even those that cannot change the verdict.
    pub(super) exhaustive: bool,
}

pub(super) type Next<'a, 's> = &'a mut dyn FnMut(&mut Matcher<'s>) -> Eval<bool>;

/// Consecutive arguments of `source`.
#[derive(Clone)]
pub(super) struct Run<'e> {
    pub source: &'e Expr,
    pub range: Range<usize>,
}

impl<'e> Run<'e> {
    pub fn all(source: &'e Expr) -> Self {
        Self {
            source,
            range: 0..source.length(),
        }
    }

    pub fn items(&self) -> &'e [Expr] {
        &self.source.args()[self.range.clone()]
    }

    pub fn split_at(&self, count: usize) -> (Self, Self) {
        let middle = self.range.start + count;
        (
            Self {
                source: self.source,
                range: self.range.start..middle,
            },
            Self {
                source: self.source,
                range: middle..self.range.end,
            },
        )
    }
}

/// The call among whose arguments a pattern stands.
#[derive(Clone, Copy)]
pub(super) struct Place<'e> {
    pub head: &'e Expr,
    pub attributes: Attributes,
    /// The pattern's index and the number of patterns, for `Default`.
    pub position: (usize, usize),
}

impl Place<'_> {
    pub const NOWHERE: Place<'static> = Place {
        head: &NO_HEAD,
        attributes: Attributes::empty(),
        position: (0, 1),
    };

    #[inline]
    pub fn is_flat(&self) -> bool {
        self.attributes.contains(Attributes::FLAT)
    }

    /// The most arguments that a pattern can take here.
    #[inline]
    pub fn most(&self, pattern: &Pattern) -> usize {
        if self.is_flat() && pattern.can_group(self.head) {
            super::UNBOUNDED
        } else {
            pattern.most
        }
    }
}

static NO_HEAD: Expr = Expr::NULL;

impl<'s> Matcher<'s> {
    #[inline]
    pub fn new(session: &'s mut Session) -> Self {
        Self {
            session,
            bindings: Bindings::default(),
            exhaustive: false,
        }
    }

    pub fn exhaustive(session: &'s mut Session) -> Self {
        Self {
            exhaustive: true,
            ..Self::new(session)
        }
    }

    /// Runs `attempt`, and undoes its bindings if it fails.
    #[inline]
    pub(super) fn attempt(&mut self, attempt: impl FnOnce(&mut Self) -> Eval<bool>) -> Eval<bool> {
        let mark = self.bindings.0.len();
        let accepted = attempt(self)?;
        if !accepted {
            self.bindings.0.truncate(mark);
        }
        Ok(accepted)
    }

    /// Goes on with the rest of the match from inside a continuation. These chain as deep as the pattern is.
    #[inline]
    pub(super) fn resume(&mut self, next: Next<'_, 's>) -> Eval<bool> {
        deep(|| next(self))
    }

    /// Whether the pattern can match by itself. Leaves no bindings.
    pub(super) fn probe(&mut self, pattern: &Pattern, expr: &Expr) -> Eval<bool> {
        let mark = self.bindings.0.len();
        let matched = self.match_one(pattern, expr, &mut |_| Ok(true))?;
        self.bindings.0.truncate(mark);
        Ok(matched)
    }

    pub(super) fn passes(&mut self, test: &Expr) -> Eval<bool> {
        let passed = self
            .session
            .evaluate_in(test, Scope::of(&self.bindings))?
            .is(sym::True);
        self.session.side_effects += u64::from(!passed);
        Ok(passed)
    }

    pub(super) fn passes_for(&mut self, test: &Expr, item: &Expr) -> Eval<bool> {
        let test = self.bindings.substitute(test, Shadowing::None);
        let passed = self.session.test(test, [item.clone()])?;
        self.session.side_effects += u64::from(!passed);
        Ok(passed)
    }

    pub fn match_one(&mut self, pattern: &Pattern, expr: &Expr, next: Next<'_, 's>) -> Eval<bool> {
        self.attempt(
            |matcher| match pattern.match_simple(expr, &mut matcher.bindings) {
                Some(matched) => Ok(matched && next(matcher)?),
                None => deep(|| matcher.match_compound(pattern, expr, next)),
            },
        )
    }

    fn match_compound(&mut self, pattern: &Pattern, expr: &Expr, next: Next<'_, 's>) -> Eval<bool> {
        match &pattern.kind {
            Kind::Call { head, args } => self.match_call(head, args, expr, next),
            Kind::Named { name, inner, .. } => {
                Ok(self.bindings.bind(*name, Bound::One(expr.clone()))
                    && self.match_one(inner, expr, next)?)
            }
            Kind::Test(inner, test) => self.match_one(inner, expr, &mut |matcher| {
                Ok(matcher.passes_for(test, expr)? && matcher.resume(next)?)
            }),
            Kind::Condition(inner, test) => self.match_one(inner, expr, &mut |matcher| {
                Ok(matcher.passes(test)? && matcher.resume(next)?)
            }),
            Kind::Alternatives(choices, names) => {
                self.match_choices(choices, names, next, |matcher, choice, next| {
                    matcher.match_one(choice, expr, next)
                })
            }
            Kind::Except(refused, wanted) => {
                Ok(!self.probe(refused, expr)? && self.match_one(wanted, expr, next)?)
            }
            Kind::Optional(inner, _) | Kind::Preference(inner, _) => {
                self.match_one(inner, expr, next)
            }
            Kind::KeyValue(entries) => {
                let is_rules = matches!(expr.head_symbol(), Some(sym::List | sym::Association))
                    && expr.args().iter().all(|entry| entry.as_rule().is_some());
                Ok(is_rules && self.match_some_of(entries, expr, next)?)
            }
            _ => self.match_sequence_pattern(
                pattern,
                Run::all(&Expr::list([expr.clone()])),
                Place::NOWHERE,
                next,
            ),
        }
    }

    pub(super) fn match_choices(
        &mut self,
        choices: &[Pattern],
        names: &[Symbol],
        next: Next<'_, 's>,
        mut match_choice: impl FnMut(&mut Self, &Pattern, Next<'_, 's>) -> Eval<bool>,
    ) -> Eval<bool> {
        let mut bind_the_others = |matcher: &mut Self| {
            matcher.attempt(|matcher| {
                for &name in names {
                    if matcher.bindings.get(name).is_none() {
                        matcher.bindings.bind(name, Bound::Run(Expr::NULL, 0..0));
                    }
                }
                matcher.resume(next)
            })
        };
        for choice in choices {
            if match_choice(self, choice, &mut bind_the_others)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn match_call(
        &mut self,
        head: &Pattern,
        args: &[Pattern],
        expr: &Expr,
        next: Next<'_, 's>,
    ) -> Eval<bool> {
        let matched = match (&head.kind, expr.view()) {
            (Kind::Literal(wanted), View::Normal) => {
                wanted == expr.head() && self.match_arguments(args, expr, next)?
            }
            (_, View::Normal) => self.match_one(head, expr.head(), &mut |matcher| {
                matcher.match_arguments(args, expr, next)
            })?,
            (Kind::Literal(wanted), View::Number(number)) if wanted == expr.head() => {
                match number_parts(number) {
                    Some(parts) => self.match_arguments(args, &Expr::call(wanted, parts), next)?,
                    None => false,
                }
            }
            _ => false,
        };
        if matched {
            return Ok(true);
        }
        // By OneIdentity, `x` can be `1 x` or `x^1` when the other arguments are optional.
        let Kind::Literal(head) = &head.kind else {
            return Ok(false);
        };
        let optional = args
            .iter()
            .filter(|arg| matches!(arg.core().kind, Kind::Optional(..)))
            .count();
        let Some(symbol) = head
            .as_symbol()
            .filter(|_| optional > 0 && args.len() - optional <= 1)
        else {
            return Ok(false);
        };
        let attributes = self.session.attributes(symbol);
        let tried_already = attributes.contains(Attributes::FLAT) && expr.has_head(symbol);
        Ok(attributes.contains(Attributes::ONE_IDENTITY)
            && !tried_already
            && self.match_arguments(args, &Expr::call(head, [expr.clone()]), next)?)
    }

    #[inline]
    pub(super) fn place<'e>(&self, call: &'e Expr, patterns: usize) -> Place<'e> {
        let attributes = call.head_symbol().map_or(Attributes::empty(), |symbol| {
            self.session.attributes(symbol)
        });
        Place {
            head: call.head(),
            attributes,
            position: (0, patterns),
        }
    }

    #[inline]
    fn match_arguments(
        &mut self,
        patterns: &[Pattern],
        call: &Expr,
        next: Next<'_, 's>,
    ) -> Eval<bool> {
        let place = self.place(call, patterns.len());
        if place.attributes.contains(Attributes::ORDERLESS) {
            self.match_orderless(patterns, call, place, false, &mut |matcher, _| {
                matcher.resume(next)
            })
        } else {
            self.match_ordered(patterns, Run::all(call), place, next)
        }
    }
}

/// What `Rational[a_, b_]` and `Complex[a_, b_]` see in a number.
fn number_parts(number: &Number) -> Option<[Expr; 2]> {
    match number {
        Number::Rational(fraction) => Some([
            fraction.numer().clone().into(),
            fraction.denom().clone().into(),
        ]),
        Number::Complex(_) => Some([number.re().into(), number.im().into()]),
        _ => None,
    }
}
