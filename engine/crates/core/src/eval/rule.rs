//! Compiled rules.

use std::sync::OnceLock;

use super::pattern::{self, Matcher, Pattern};
use super::substitute::{Bindings, Shadowing};
use super::{Attributes, Eval, Outcome, Session, Unwind};
use crate::expr::{Expr, sym};

pub struct Rule {
    pub(super) left: Expr,
    pub(super) right: Expr,
    /// The left side with the right side's conditions.
    shape: Expr,
    anonymous_shape: OnceLock<Expr>,
    pub(super) pattern: Pattern,
    pub(super) body: Expr,
    /// Whether the body has a condition inside `Module`, `With` or `Block`, so that only evaluating it tells if the rule applies.
    pub(super) guarded: bool,
}

/// What a guarded body evaluates to when its condition fails.
fn failure() -> Expr {
    sym::Fail.renamed().into()
}

impl Rule {
    /// Only the right side of a delayed rule can carry a condition.
    pub fn new(left: &Expr, right: &Expr, delayed: bool) -> Self {
        let (mut condition, mut body) = (left.clone(), right.clone());
        while let Some([inner, test]) = body.as_call(sym::Condition).filter(|_| delayed) {
            condition = Expr::call(sym::Condition, [condition, test.clone()]);
            body = inner.clone();
        }
        let guard = if delayed { with_guard(&body) } else { None };
        let guarded = guard.is_some();
        let [condition, body] = pattern::bind_option_values([condition, guard.unwrap_or(body)]);
        let pattern = Pattern::compile(&condition, guarded.then_some(&body));
        let shape = if guarded {
            Expr::rule(condition, guard_tests(right))
        } else {
            condition
        };
        Self {
            left: left.clone(),
            right: right.clone(),
            shape,
            anonymous_shape: OnceLock::new(),
            pattern,
            body,
            guarded,
        }
    }

    /// Reads `left -> right` or `left :> right`.
    pub fn read(rule: &Expr) -> Option<Self> {
        Self::sides(rule)
            .map(|(left, right)| Self::new(left, right, rule.has_head(sym::RuleDelayed)))
    }

    /// A rule that is only used to test for a match.
    pub fn from_pattern(pattern: &Expr) -> Self {
        Self::new(pattern, &Expr::NULL, false)
    }

    pub(super) fn has_condition(right: &Expr) -> bool {
        right.has_head(sym::Condition) || with_guard(right).is_some()
    }

    /// A definition replaces the one for which this is the same.
    pub(super) fn anonymous_shape(&self) -> &Expr {
        self.anonymous_shape
            .get_or_init(|| pattern::anonymous(&self.shape))
    }

    /// The two sides of `left -> right` or `left :> right`.
    pub(super) fn sides(rule: &Expr) -> Option<(&Expr, &Expr)> {
        let (left, right) = rule.as_rule()?;
        match right.as_call(sym::Unevaluated) {
            Some([inner]) => Some((left, inner)),
            _ => Some((left, right)),
        }
    }

    pub(super) fn is_more_specific_than(&self, other: &Self) -> bool {
        let covers = |general: &Self, special: &Self| {
            !general.guarded
                && general.pattern.covers(&special.pattern)
                && !pattern::repeats_a_name(&general.left)
        };
        covers(other, self) && !covers(self, other)
    }

    /// Whether the whole of `expr` matches the left side.
    pub fn matches(&self, session: &mut Session, expr: &Expr) -> Eval<bool> {
        Matcher::new(session).match_one(&self.pattern, expr, &mut |_| Ok(true))
    }

    /// The bindings of the first match of the whole of `expr`.
    pub(super) fn bindings(&self, session: &mut Session, expr: &Expr) -> Eval<Option<Bindings>> {
        let mut matcher = Matcher::new(session);
        let matched = matcher.match_one(&self.pattern, expr, &mut |_| Ok(true))?;
        Ok(matched.then_some(matcher.bindings))
    }

    /// The result, not yet evaluated, if the whole of `expr` matches.
    #[inline]
    pub fn apply_whole(&self, session: &mut Session, expr: &Expr) -> Outcome {
        let mut result = None;
        Matcher::new(session).match_one(&self.pattern, expr, &mut |matcher| {
            result = self.instantiate(matcher.session, &matcher.bindings)?;
            Ok(result.is_some())
        })?;
        Ok(result)
    }

    /// As [`Rule::apply_whole`], but under a Flat head the rule may also replace some of the arguments.
    #[inline]
    pub fn apply(&self, session: &mut Session, expr: &Expr) -> Outcome {
        if let Some(result) = self.apply_whole(session, expr)? {
            return Ok(Some(result));
        }
        if !self.may_replace_part(session, expr) {
            return Ok(None);
        }
        let mut result = None;
        Matcher::new(session).match_part(&self.pattern, expr, &mut |matcher, before, after| {
            let replacement = self.instantiate(matcher.session, &matcher.bindings)?;
            result = replacement.map(|middle| {
                expr.with_args(
                    before
                        .iter()
                        .cloned()
                        .chain([middle])
                        .chain(after.iter().cloned()),
                )
            });
            Ok(result.is_some())
        })?;
        Ok(result)
    }

    /// Whether the left side could match some of the arguments of `expr`, by Flat.
    #[inline]
    pub fn may_replace_part(&self, session: &Session, expr: &Expr) -> bool {
        self.pattern.head_symbol().is_some_and(|head| {
            expr.has_head(head) && session.attributes(head).contains(Attributes::FLAT)
        })
    }

    /// The results of up to `most` ways of matching the whole of `expr`.
    pub fn apply_every_way(
        &self,
        session: &mut Session,
        expr: &Expr,
        most: usize,
    ) -> Eval<Vec<Expr>> {
        let mut results = Vec::new();
        if most > 0 {
            Matcher::exhaustive(session).match_one(&self.pattern, expr, &mut |matcher| {
                results.extend(self.instantiate(matcher.session, &matcher.bindings)?);
                Ok(results.len() >= most)
            })?;
        }
        Ok(results)
    }

    #[inline]
    fn instantiate(&self, session: &mut Session, bindings: &Bindings) -> Outcome {
        let body = bindings.substitute(&self.body, Shadowing::None);
        if !self.guarded {
            return Ok(Some(body));
        }
        let value = match session.evaluate(&body) {
            Err(Unwind::Return(value)) => value,
            outcome => outcome?,
        };
        session.side_effects += 1;
        Ok((value != failure()).then_some(value))
    }
}

/// The last argument of a construct whose value is that argument's.
fn tail(body: &Expr) -> Option<&Expr> {
    let passes_on = matches!(
        body.head_symbol()?,
        sym::Module | sym::With | sym::Block | sym::CompoundExpression
    );
    passes_on.then(|| body.args().last())?
}

/// The body with the condition at its end turned into a test, if it has one.
fn with_guard(body: &Expr) -> Option<Expr> {
    if let Some([value, test]) = body.as_call(sym::Condition) {
        let value = body
            .descend(|| with_guard(value))
            .unwrap_or_else(|| value.clone());
        return Some(Expr::call(
            sym::If,
            [test.clone(), value, failure(), failure()],
        ));
    }
    let guarded = body.descend(|| with_guard(tail(body)?))?;
    let mut body = body.clone();
    body.update_arg(body.length() - 1, |last| *last = guarded);
    Some(body)
}

/// What tells two guarded rules with one left side apart: the body, without the value that it guards.
fn guard_tests(body: &Expr) -> Expr {
    body.replace(&mut |part| part.as_call(sym::Condition)?.last().cloned())
}
