//! From an expression to a pattern.

use super::names::{collect_names, options_name};
use super::{Avoided, Kind, Pattern, UNBOUNDED};
use crate::expr::{Expr, Symbol, deep, sym};

/// Whether the expression holds no pattern construct, and so matches only itself.
pub fn is_literal(expr: &Expr) -> bool {
    !expr.any(&mut |part| {
        matches!(
            part.head_symbol(),
            Some(
                sym::Blank
                    | sym::BlankSequence
                    | sym::BlankNullSequence
                    | sym::Pattern
                    | sym::PatternTest
                    | sym::Condition
                    | sym::Alternatives
                    | sym::Except
                    | sym::Optional
                    | sym::Repeated
                    | sym::RepeatedNull
                    | sym::PatternSequence
                    | sym::Longest
                    | sym::Shortest
                    | sym::HoldPattern
                    | sym::Verbatim
                    | sym::OptionsPattern
                    | sym::KeyValuePattern
            )
        )
    })
}

impl Pattern {
    /// `guard` is code that runs after the match and may still refuse it.
    pub fn compile(expr: &Expr, guard: Option<&Expr>) -> Self {
        let mut occurrences = Vec::new();
        let mut tests: Vec<Expr> = guard.into_iter().cloned().collect();
        expr.any(&mut |part| {
            match (part.head_symbol(), part.length()) {
                (Some(sym::Pattern), 2) => occurrences.extend(part.args()[0].as_symbol()),
                (Some(sym::Condition | sym::PatternTest), 2) => tests.push(part.args()[1].clone()),
                _ => {}
            }
            false
        });
        let compiler = Compiler { occurrences, tests };
        // The outermost call keeps its structure, so that it can match a part of a Flat expression.
        match compiler.compile(expr, false) {
            Pattern {
                kind: Kind::Literal(_),
                ..
            } if !expr.is_atom() && is_literal(expr) => compiler.call(expr, false),
            pattern => pattern,
        }
    }

    fn avoid(&mut self, subjects: &[Expr], avoided: &Avoided) {
        deep(|| match &mut self.kind {
            Kind::Named {
                name,
                inner,
                free_of,
                ..
            } if inner.is_single() && subjects.contains(&(*name).into()) => {
                free_of.push(avoided.clone())
            }
            Kind::Named { inner, .. }
            | Kind::Test(inner, _)
            | Kind::Condition(inner, _)
            | Kind::Optional(inner, _) => inner.avoid(subjects, avoided),
            Kind::Call { args, .. } => args.iter_mut().for_each(|arg| arg.avoid(subjects, avoided)),
            _ => {}
        });
    }

    fn single(kind: Kind) -> Self {
        Self {
            kind,
            least: 1,
            most: 1,
        }
    }

    fn around(inner: Pattern, wrap: impl FnOnce(Box<Pattern>) -> Kind) -> Self {
        Self {
            least: inner.least,
            most: inner.most,
            kind: wrap(Box::new(inner)),
        }
    }
}

struct Compiler {
    occurrences: Vec<Symbol>,
    tests: Vec<Expr>,
}

impl Compiler {
    /// A `held` expression may not be in canonical order, so it cannot be compared as a literal.
    fn compile(&self, expr: &Expr, held: bool) -> Pattern {
        if expr.is_atom() {
            return Pattern::single(Kind::Literal(expr.clone()));
        }
        expr.descend(|| {
            self.construct(expr, held).unwrap_or_else(|| {
                let call = self.call(expr, held);
                let unchanged = |pattern: &Pattern, part: &Expr| matches!(&pattern.kind, Kind::Literal(literal) if literal.is_same(part));
                match &call.kind {
                    Kind::Call { head, args }
                        if !held && unchanged(head, expr.head()) && args.iter().zip(expr.args()).all(|(arg, part)| unchanged(arg, part)) =>
                    {
                        Pattern::single(Kind::Literal(expr.clone()))
                    }
                    _ => call,
                }
            })
        })
    }

    fn call(&self, expr: &Expr, held: bool) -> Pattern {
        Pattern::single(Kind::Call {
            head: Box::new(self.compile(expr.head(), held)),
            args: self.all(expr.args(), held),
        })
    }

    fn all(&self, exprs: &[Expr], held: bool) -> Vec<Pattern> {
        exprs.iter().map(|expr| self.compile(expr, held)).collect()
    }

    fn named(&self, name: Symbol, inner: Pattern) -> Pattern {
        let consulted = self
            .occurrences
            .iter()
            .filter(|&&other| other == name)
            .count()
            > 1
            || self.tests.iter().any(|test| test.contains_symbol(name));
        Pattern::around(inner, |inner| Kind::Named {
            name,
            inner,
            consulted,
            free_of: Vec::new(),
        })
    }

    /// What is free of a form has only parts that are, which narrows the subsets that an Orderless match tries.
    fn note_avoided(&self, pattern: &mut Pattern, test: &Expr) {
        for clause in test.operands(sym::And) {
            if let Some([subjects, form]) = clause.as_call(sym::FreeQ) {
                let names = self
                    .occurrences
                    .iter()
                    .copied()
                    .filter(|&name| form.contains_symbol(name))
                    .collect();
                pattern.avoid(
                    subjects.operands(sym::List),
                    &Avoided {
                        form: form.clone(),
                        names,
                    },
                );
            }
        }
    }

    /// `None` unless this is a well-formed pattern construct.
    fn construct(&self, expr: &Expr, held: bool) -> Option<Pattern> {
        let compile = |inner: &Expr| self.compile(inner, held);
        let blank = |head: &[Expr], least, most| Pattern {
            kind: Kind::Blank(head.first().cloned()),
            least,
            most,
        };
        Some(match (expr.head_symbol()?, expr.args()) {
            (sym::Blank, head @ ([] | [_])) => blank(head, 1, 1),
            (sym::BlankSequence, head @ ([] | [_])) => blank(head, 1, UNBOUNDED),
            (sym::BlankNullSequence, head @ ([] | [_])) => blank(head, 0, UNBOUNDED),
            (sym::Pattern, [name, inner]) => self.named(name.as_symbol()?, compile(inner)),
            (sym::PatternTest, [inner, test]) => {
                Pattern::around(compile(inner), |inner| Kind::Test(inner, test.clone()))
            }
            (sym::Condition, [inner, test]) => {
                let mut inner = if inner.is_atom() || !is_literal(inner) {
                    compile(inner)
                } else {
                    self.call(inner, held)
                };
                self.note_avoided(&mut inner, test);
                Pattern::around(inner, |inner| Kind::Condition(inner, test.clone()))
            }
            (sym::HoldPattern, [inner]) => self.compile(inner, true),
            (sym::Verbatim, [inner]) => Pattern::single(Kind::Literal(inner.clone())),
            (sym::Alternatives, choices) => {
                let choices = self.all(choices, held);
                let least = choices.iter().map(|choice| choice.least).min().unwrap_or(1);
                let most = choices.iter().map(|choice| choice.most).max().unwrap_or(1);
                let mut names = Vec::new();
                collect_names(expr, &mut names);
                Pattern {
                    kind: Kind::Alternatives(choices, names),
                    least,
                    most,
                }
            }
            (sym::Except, [refused, wanted @ ..]) if wanted.len() <= 1 => {
                let wanted = wanted.first().map_or_else(|| blank(&[], 1, 1), compile);
                Pattern::around(wanted, |wanted| {
                    Kind::Except(Box::new(compile(refused)), wanted)
                })
            }
            (sym::Optional, [inner, default @ ..]) if default.len() <= 1 => {
                let mut optional = Pattern::around(compile(inner), |inner| {
                    Kind::Optional(inner, default.first().cloned())
                });
                optional.least = 0;
                optional
            }
            (head @ (sym::Repeated | sym::RepeatedNull), [item, count @ ..]) => {
                let times = repetitions(count, usize::from(head == sym::Repeated))?;
                let item = compile(item);
                let (least, most) = (
                    item.least.saturating_mul(times.0),
                    item.most.saturating_mul(times.1),
                );
                Pattern {
                    kind: Kind::Repeated {
                        item: Box::new(item),
                        times,
                    },
                    least,
                    most,
                }
            }
            (sym::PatternSequence, items) => {
                let items = self.all(items, held);
                let total = |size: fn(&Pattern) -> usize| {
                    items.iter().map(size).fold(0, usize::saturating_add)
                };
                Pattern {
                    least: total(|item| item.least),
                    most: total(|item| item.most),
                    kind: Kind::Sequence(items),
                }
            }
            (head @ (sym::Longest | sym::Shortest), [inner] | [inner, _]) => {
                Pattern::around(compile(inner), |inner| {
                    Kind::Preference(inner, head == sym::Longest)
                })
            }
            (sym::OptionsPattern, [] | [_]) => self.named(
                options_name(),
                Pattern {
                    kind: Kind::Options,
                    least: 0,
                    most: UNBOUNDED,
                },
            ),
            (sym::KeyValuePattern, [entries]) => {
                Pattern::single(Kind::KeyValue(self.all(entries.operands(sym::List), held)))
            }
            _ => return None,
        })
    }
}

fn repetitions(count: &[Expr], least: usize) -> Option<(usize, usize)> {
    let bound = |bound: &Expr| {
        if bound.is_infinity() {
            Some(UNBOUNDED)
        } else {
            bound.as_usize()
        }
    };
    match count {
        [] => Some((least, UNBOUNDED)),
        [count] => match count.as_list() {
            None => Some((least, bound(count)?)),
            Some([exactly]) => Some((bound(exactly)?, bound(exactly)?)),
            Some([least, most]) => Some((bound(least)?, bound(most)?)),
            Some(_) => None,
        },
        _ => None,
    }
}
