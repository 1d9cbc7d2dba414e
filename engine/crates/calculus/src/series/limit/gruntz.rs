//! The leading behaviour of a prepared function, from its series in its fastest-varying part.
//!
//! D. Gruntz, "On computing limits in a symbolic manipulation system", ETH Zürich, 1996.

use std::cmp::Ordering;

use ferberite_core::eval::{Attempt, Failure};
use ferberite_core::expr::{Expr, Symbol, deep};
use ferberite_kernel::guard;

use super::prepare::log;
use super::scale::starts_with_tie;
use super::{Approach, Dominant, direction_of};
use crate::series::algebra::Series;
use crate::series::algebra::coefficient::vanishes;
use crate::series::expander::{Expander, Goal, exp};
use crate::series::hook::{Neighbourhood, Point};
use crate::sym;

/// Limits within limits end well before this depth, unless the function is outside the algorithm's class.
const DEEPEST: usize = 200;

impl Approach<'_> {
    pub(super) fn descend<T>(&mut self, step: impl FnOnce(&mut Self) -> Attempt<T>) -> Attempt<T> {
        guard::poll()?;
        if self.depth >= DEEPEST {
            return Err(Failure::Unknown);
        }
        self.depth += 1;
        let outcome = deep(|| step(self));
        self.depth -= 1;
        outcome
    }

    pub(super) fn limit_of_prepared(&mut self, expr: &Expr) -> Attempt<Point> {
        let Dominant { constant, growth } = self.leading_behaviour(expr, &Goal::LeadingOrSmall)?;
        Ok(match growth {
            Ordering::Less => Point::Finite(Expr::ZERO),
            Ordering::Equal => Point::Finite(constant),
            Ordering::Greater => Point::Infinite(direction_of(
                self.session,
                &self.knowledge.assumptions,
                &constant,
            )?),
        })
    }

    pub(super) fn dominant(&mut self, expr: &Expr) -> Attempt<Dominant> {
        self.leading_behaviour(expr, &Goal::Leading(0.into()))
    }

    /// With the goal `LeadingOrSmall`, the constant of a function that vanishes is not looked for.
    fn leading_behaviour(&mut self, expr: &Expr, goal: &Goal) -> Attempt<Dominant> {
        let vanishing = Dominant {
            constant: Expr::ZERO,
            growth: Ordering::Less,
        };
        if !self.varies(expr) {
            let constant = self.session.evaluate(expr)?;
            return Ok(if vanishes(&constant, &self.knowledge.assumptions)? {
                vanishing
            } else {
                Dominant {
                    constant,
                    growth: Ordering::Equal,
                }
            });
        }
        if *expr == self.large {
            return Ok(Dominant {
                constant: Expr::ONE,
                growth: Ordering::Greater,
            });
        }
        let needs_constant = !matches!(goal, Goal::LeadingOrSmall);
        if let Some(known) = self
            .dominants
            .get(expr)
            .filter(|known| !needs_constant || !known.constant.is_zero())
        {
            return Ok(known.clone());
        }
        let dominant = self.descend(|approach| {
            let series = approach.series_in_scale(expr, goal)?;
            if starts_with_tie(&series) {
                return Err(Failure::Unknown);
            }
            match series.terms.first() {
                Some(first) if first.exponent.is_zero() => {
                    approach.leading_behaviour(&first.coefficient, goal)
                }
                Some(first) if first.exponent.is_negative() || needs_constant => {
                    let constant = approach.dominant(&first.coefficient)?.constant;
                    let growth = first.exponent.cmp0().reverse();
                    if constant.is_zero() {
                        Err(Failure::Unknown)
                    } else {
                        Ok(Dominant { constant, growth })
                    }
                }
                _ => Ok(vanishing),
            }
        })?;
        self.dominants.insert(expr.clone(), dominant.clone());
        Ok(dominant)
    }

    /// The series in a vanishing exponential of the fastest class, whose coefficients vary more slowly.
    fn series_in_scale(&mut self, expr: &Expr, goal: &Goal) -> Attempt<Series> {
        let mut expr = self.merged(expr);
        let mut fastest = self.fastest_parts(&expr)?;
        while fastest.contains(&self.large) {
            expr = self.moved_up(&expr);
            fastest = fastest
                .iter()
                .map(|part| self.moved_up(part))
                .filter(|part| expr.contains(part))
                .collect();
            if fastest.is_empty() {
                fastest = self.fastest_parts(&expr)?;
            }
        }
        let small = Expr::from(Symbol::intern("Limit`small"));
        let (rewritten, logarithm) = self.rewrite_in_scale(&expr, fastest, &small)?;
        Expander::in_scale(self.session, &small, logarithm, &self.knowledge)
            .reach(&rewritten, goal)?
            .into_series()
    }

    /// The function with one exponential in each product. Canonical form splits them into powers,
    /// which may each vary faster than their product does.
    fn merged(&self, expr: &Expr) -> Expr {
        if !self.varies(expr) {
            return expr.clone();
        }
        let expr = expr.map_args(|part| self.merged(part));
        let (mut exponents, mut factors) = (Vec::new(), Vec::new());
        for factor in expr.operands(sym::Times) {
            match self.exponent_of(factor).filter(|_| self.varies(factor)) {
                Some(exponent) => exponents.push(exponent),
                None => factors.push(factor.clone()),
            }
        }
        if exponents.len() < 2 {
            return expr;
        }
        factors.push(Expr::call(
            sym::Power,
            [sym::E.into(), exponents.into_iter().sum()],
        ));
        Expr::call(sym::Times, factors)
    }

    /// The function of the exponential of the variable, which has the same limit. Nothing else is rearranged.
    fn moved_up(&self, expr: &Expr) -> Expr {
        expr.replace(&mut |part| match (part.head_symbol(), part.args()) {
            _ if !self.varies(part) => Some(part.clone()),
            _ if *part == self.large => Some(exp(self.large.clone())),
            (Some(sym::Log), [argument]) if *argument == self.large => Some(self.large.clone()),
            (Some(sym::Power), [base, exponent])
                if *base == self.large && !exponent.is_rational() =>
            {
                Some(Expr::call(
                    sym::Power,
                    [
                        sym::E.into(),
                        Expr::call(sym::Times, [self.moved_up(exponent), self.large.clone()]),
                    ],
                ))
            }
            _ => None,
        })
    }

    /// The exponent, if this is an exponential: any power that varies, other than a rational one.
    pub(super) fn exponent_of(&self, expr: &Expr) -> Option<Expr> {
        let (base, exponent) = expr
            .as_power()
            .filter(|(_, exponent)| !exponent.is_rational())?;
        Some(if base.is(sym::E) {
            exponent.clone()
        } else {
            exponent * log(base)
        })
    }

    /// The subexpressions of the fastest class: exponentials of unbounded arguments, and the variable.
    fn fastest_parts(&mut self, expr: &Expr) -> Attempt<Vec<Expr>> {
        if *expr == self.large {
            return Ok(vec![expr.clone()]);
        }
        let mut fastest = Vec::new();
        if !self.varies(expr) {
            return Ok(fastest);
        }
        for part in expr.args() {
            let parts = deep(|| self.fastest_parts(part))?;
            fastest = self.faster(fastest, parts)?;
        }
        if let Some(exponent) = self.exponent_of(expr)
            && let Point::Infinite(_) = self.limit_of_prepared(&exponent)?
        {
            fastest = self.faster(fastest, vec![expr.clone()])?;
        }
        Ok(fastest)
    }

    /// The set of the faster class, or the union if the classes are the same. Inner parts stay first.
    fn faster(&mut self, mut left: Vec<Expr>, right: Vec<Expr>) -> Attempt<Vec<Expr>> {
        let (Some(first), Some(second)) = (left.first(), right.first()) else {
            return Ok(if left.is_empty() { right } else { left });
        };
        if !right.iter().any(|part| left.contains(part)) {
            let [above, below] =
                [first, second].map(|part| self.exponent_of(part).unwrap_or_else(|| log(part)));
            match self
                .leading_behaviour(&(above / below), &Goal::LeadingOrSmall)?
                .growth
            {
                Ordering::Greater => return Ok(left),
                Ordering::Less => return Ok(right),
                Ordering::Equal => {}
            }
        }
        let added: Vec<Expr> = right
            .into_iter()
            .filter(|part| !left.contains(part))
            .collect();
        left.extend(added);
        Ok(left)
    }
}
