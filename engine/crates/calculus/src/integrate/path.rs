//! Straight paths of integration, and the conditions under which a result holds on one.

use ferberite_algebra::simplify::simplify;
use ferberite_core::eval::{Attempt, Failure};
use ferberite_core::expr::Expr;
use ferberite_core::numeric::{is_numeric, is_real};
use ferberite_core::problem::Problem;

use super::Integrator;
use super::sym;

/// From a finite point to another, or from one off to infinity.
pub struct Path {
    pub start: Expr,
    pub end: End,
    /// Whether the path is run through from its end to its start.
    is_reversed: bool,
}

pub enum End {
    Point(Expr),
    /// The direction.
    Infinity(Expr),
}

impl Path {
    /// The pieces of the path between two limits.
    pub fn between(lower: &Expr, upper: &Expr) -> Attempt<Vec<Path>> {
        let path = |start: &Expr, end, is_reversed| Path {
            start: start.clone(),
            end,
            is_reversed,
        };
        Ok(match (End::of(lower)?, End::of(upper)?) {
            (End::Point(_), end) => vec![path(lower, end, false)],
            (end, End::Point(_)) => vec![path(upper, end, true)],
            (lower, upper) => vec![
                path(&Expr::ZERO, lower, true),
                path(&Expr::ZERO, upper, false),
            ],
        })
    }

    /// The integral, given the growth of the antiderivative from start to end.
    pub fn oriented(&self, growth: Expr) -> Expr {
        if self.is_reversed {
            Expr::int(-1) * growth
        } else {
            growth
        }
    }

    /// The end point, or the direction in which there is none.
    pub fn end_or_direction(&self) -> &Expr {
        let (End::Point(value) | End::Infinity(value)) = &self.end;
        value
    }
}

impl End {
    fn of(limit: &Expr) -> Attempt<End> {
        match limit.as_call(sym::DirectedInfinity) {
            Some([direction]) => Ok(End::Infinity(direction.clone())),
            _ if limit.contains_symbol(sym::DirectedInfinity) || limit.is(sym::Indeterminate) => {
                Err(Failure::Unknown)
            }
            _ => Ok(End::Point(limit.clone())),
        }
    }
}

impl Integrator<'_> {
    pub(super) fn under_assumptions(&mut self, expr: Expr) -> Attempt {
        if self.assumptions.stated().iter().all(|it| it.is(sym::True)) || is_numeric(&expr) {
            return Ok(expr);
        }
        let Problem {
            session,
            assumptions,
            ..
        } = &mut self.problem;
        Ok(simplify(session, assumptions, &expr)?)
    }

    /// False if the statement fails. One that depends on parameters is noted as a condition.
    pub(super) fn demand(&mut self, statement: Expr) -> Attempt<bool> {
        let verdict = self.eval(&statement)?;
        let verdict = if verdict.as_bool().is_some() {
            verdict
        } else {
            self.under_assumptions(verdict)?
        };
        if verdict.as_bool().is_none() {
            self.require(verdict.clone());
        }
        Ok(!verdict.is(sym::False))
    }

    pub(super) fn require_positive(&mut self, value: Expr) -> Attempt<bool> {
        if is_numeric(&value) && is_real(&value) == Some(false) {
            return Ok(false);
        }
        self.demand(Expr::call(sym::Greater, [value, Expr::ZERO]))
    }

    pub(super) fn require_positive_real_part(&mut self, value: Expr) -> Attempt<bool> {
        self.require_positive(Expr::call(sym::Re, [value]))
    }

    pub(super) fn require_real(&mut self, value: &Expr) -> Attempt<bool> {
        match is_real(value) {
            Some(verdict) => Ok(verdict),
            None => self.demand(Expr::call(sym::Element, [value.clone(), sym::Reals.into()])),
        }
    }
}
