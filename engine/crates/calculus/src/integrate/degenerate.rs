//! Constants that a method divided by, and that are zero after all: in disguise, or for some integer.

use ferberite_core::decide::{self, Verdict};
use ferberite_core::eval::{Attempt, Failure, optional};
use ferberite_core::expr::Expr;
use ferberite_core::numeric::is_numeric;
use ferberite_core::polynomial::univariate;
use ferberite_core::polynomial::variables::variables;
use ferberite_core::rational::Frame;
use indexmap::IndexSet;

use super::Integrator;
use super::shapes::{normal, parts_where};
use super::sym;

impl Integrator<'_> {
    /// A constant denominator that is zero, or else the factors of those that have integer parameters.
    fn divisors(&self, expr: &Expr) -> Attempt<IndexSet<Expr>> {
        let is_quotient = |part: &Expr| {
            part.as_power().is_some_and(|(base, exponent)| {
                exponent.is_negative_number()
                    && !base.is_number()
                    && !self.varies(base)
                    && !base.contains_symbol(sym::Slot)
            })
        };
        let mut divisors = IndexSet::new();
        for quotient in parts_where(expr, is_quotient) {
            let base = quotient.base_and_exponent().0;
            if self.is_zero(base)? {
                return Ok([base.clone()].into());
            }
            if self.has_integer_parameter(base) {
                let factors = normal(base)?;
                let factors = factors.operands(sym::Times).iter();
                divisors.extend(factors.map(|it| it.base_and_exponent().0.clone()));
            }
        }
        Ok(divisors)
    }

    fn has_integer_parameter(&self, expr: &Expr) -> bool {
        expr.any(&mut |part| part.as_symbol().is_some() && self.assumptions.is_integer(part))
    }

    /// The integral, computed again wherever a constant in its denominators is zero.
    pub(super) fn with_degenerate_cases(&mut self, integrand: &Expr, limits: &[Expr]) -> Attempt {
        let known = self.conditions.len();
        self.unsimplified.clear();
        let generic = match limits {
            [lower, upper] => self.definite(integrand, lower, upper)?,
            _ => self.antiderivative(integrand)?,
        };
        let problem = Expr::list([integrand].into_iter().chain(limits).cloned());
        let again = |it: &mut Self, problem: &Expr| {
            it.require_that(problem.args()[0].is_finite())?;
            it.with_degenerate_cases(&problem.args()[0], &problem.args()[1..])
        };
        let mut cases = Vec::new();
        let seen = Expr::list(self.unsimplified.drain(..).chain([generic.clone()]));
        for divisor in self.divisors(&seen)? {
            if self.is_zero(&divisor)? {
                self.conditions.truncate(known);
                return self.without_hidden_zero(&problem, &divisor, again);
            }
            if limits.is_empty() || !self.may_vanish_at_integers(&divisor)? {
                continue;
            }
            let condition =
                |head, left: &Expr, right: &Expr| Expr::call(head, [left.clone(), right.clone()]);
            let Some((parameter, value)) = self.solved_for(&divisor, &problem)? else {
                self.demand(condition(sym::Unequal, &divisor, &Expr::ZERO))?;
                continue;
            };
            let is_there = self.under_assumptions(condition(sym::Equal, &parameter, &value))?;
            if is_there.is(sym::False) || value.is_number() && !value.is_integer() {
                continue;
            }
            let special = self.eval(&problem.substitute(&parameter, &value))?;
            match optional(again(self, &special))? {
                Some(special) => cases.push(Expr::list([special, is_there])),
                None => self.require(condition(sym::Unequal, &parameter, &value)),
            }
        }
        if limits.is_empty() {
            return Ok(generic);
        }
        let generic = self.simplified_value(&generic)?;
        Ok(match cases.is_empty() {
            true => generic,
            false => Expr::call(sym::Piecewise, [Expr::list(cases), generic]),
        })
    }

    /// Parameters are generic, unless the assumptions make them all integers.
    fn may_vanish_at_integers(&self, divisor: &Expr) -> Attempt<bool> {
        let parameters = variables(divisor);
        let mut parameters = parameters.iter().filter(|it| !is_numeric(it));
        let is_integral = parameters.clone().next().is_some()
            && parameters.all(|it| self.assumptions.is_integer(it));
        Ok(is_integral && decide::sign(divisor, &self.assumptions)?.is_none())
    }

    /// A generator of the problem in which the expression is linear, and the value at which it vanishes.
    fn solved_for(&self, zero: &Expr, problem: &Expr) -> Attempt<Option<(Expr, Expr)>> {
        let frame = Frame::of([zero])?;
        let mut numerator = frame.polynomial_expr(frame.fraction(zero)?.numerator());
        for factor in normal(&numerator)?.operands(sym::Times) {
            let base = factor.base_and_exponent().0;
            if self.is_zero(base)? {
                numerator = base.clone();
            }
        }
        for generator in frame.generators() {
            if let Some(line) = univariate::linear(&numerator, generator)?
                && problem.contains(generator)
                && !generator.is_number()
                && decide::is_zero(&line.slope, &self.assumptions)? == Verdict::No
            {
                let value = normal(&(-line.constant / line.slope))?;
                return Ok(Some((generator.clone(), value)));
            }
        }
        Ok(None)
    }

    /// Does the work on an equal expression, from which a proved zero has eliminated a generator.
    pub(super) fn without_hidden_zero(
        &mut self,
        expr: &Expr,
        zero: &Expr,
        work: impl FnOnce(&mut Self, &Expr) -> Attempt,
    ) -> Attempt {
        const MAX_RELATIONS: usize = 8;
        let (generator, value) = self.solved_for(zero, expr)?.ok_or(Failure::Unknown)?;
        let rewritten = self.eval(&expr.substitute(&generator, &value))?;
        self.relations += 1;
        self.require_that(rewritten != *expr && self.relations <= MAX_RELATIONS)?;
        work(self, &rewritten)
    }
}
