//! The expander's answers to a function's questions, read from the series of its arguments.

use std::cmp::Ordering;

use ferberite_core::arithmetic::plus;
use ferberite_core::assumptions::Assumptions;
use ferberite_core::decide::sign;
use ferberite_core::eval::{Attempt, Failure, Session};
use ferberite_core::expr::Expr;

use super::{Expander, recognised};
use crate::series::algebra::{Exponent, Series};
use crate::series::frame::Frame;
use crate::series::hook::{Neighbourhood, Point, Rule, StandIns};
use crate::series::limit;
use crate::sym;

const INVERSE_LOG_TERMS: i64 = 3;

impl Expander<'_> {
    /// The sign of a coefficient, which may hold logarithms of the variable.
    pub(super) fn coefficient_sign(&mut self, coefficient: &Expr) -> Attempt<Option<Ordering>> {
        if !self.depends(coefficient) {
            return Ok(sign(coefficient, &self.knowledge.assumptions)?);
        }
        limit::Approach::new(self.session, &self.frame, self.knowledge).eventual_sign(coefficient)
    }

    /// The series of an argument, starting with a true term. `None` if it needs a factor.
    fn argument_series(&mut self, expr: &Expr) -> Attempt<Option<Series>> {
        let mut series = match self.series(expr) {
            Err(Failure::Unknown) => return Ok(None),
            outcome => outcome?,
        };
        self.drop_leading_zeros(&mut series)?;
        Ok(Some(series))
    }
}

impl Neighbourhood for Expander<'_> {
    fn session(&mut self) -> &mut Session {
        self.session
    }

    fn stand_ins(&self) -> &StandIns {
        &self.knowledge.stand_ins
    }

    fn assumptions(&self) -> &Assumptions {
        &self.knowledge.assumptions
    }

    fn is_along_reals(&self) -> bool {
        let Frame {
            point, direction, ..
        } = &self.frame;
        let is_real = |value: &Expr| self.knowledge.assumptions.is_real(value);
        !self.is_from_all_sides
            && is_real(direction)
            && (self.frame.is_infinite() || is_real(point))
    }

    fn varies(&self, expr: &Expr) -> bool {
        self.depends(expr)
    }

    fn is_sided(&self) -> bool {
        self.frame.is_sided
    }

    fn limit(&mut self, expr: &Expr) -> Attempt<Point> {
        let series = self.argument_series(expr)?.ok_or(Failure::Unknown)?;
        let Some(first) = series
            .terms
            .first()
            .filter(|term| !term.exponent.is_positive())
        else {
            let is_small = series.order.covers(&Exponent::new());
            return if is_small {
                Ok(Point::Finite(Expr::ZERO))
            } else {
                Err(Failure::Imprecise)
            };
        };
        if self.depends(&first.coefficient) {
            // A complex logarithm turns too slowly for its limit to tell which side of a cut it is on.
            if first.exponent.is_zero()
                && super::has_complex_number(&first.coefficient)
                && !first.coefficient.has_head(sym::Plus)
            {
                return Err(Failure::Unknown);
            }
            let term = &first.coefficient * &self.frame.local_power(&first.exponent.clone().into());
            return limit::Approach::new(self.session, &self.frame, self.knowledge).point(&term);
        }
        if first.exponent.is_zero() {
            return Ok(Point::Finite(recognised(
                self.session.evaluate(&first.coefficient)?,
            )?));
        }
        Ok(Point::Infinite(limit::direction_of(
            self.session,
            &self.knowledge.assumptions,
            &first.coefficient,
        )?))
    }

    fn sign(&mut self, expr: &Expr) -> Attempt<Option<Ordering>> {
        let Some(series) = self.argument_series(expr)? else {
            return Ok(None);
        };
        match series.terms.first() {
            Some(first) => self.coefficient_sign(&first.coefficient),
            None if series.is_exact() => Ok(Some(Ordering::Equal)),
            None => Err(Failure::Imprecise),
        }
    }

    fn imaginary_sign(&mut self, expr: &Expr) -> Attempt<Option<Ordering>> {
        if self.is_from_all_sides && self.depends(expr) {
            return Ok(None);
        }
        self.argument_series(expr)?
            .map_or(Ok(None), |series| self.imaginary_sign_of(expr, &series))
    }

    fn inverse_log_rule(&mut self, argument: Expr, mut rule: Box<Rule>) -> Attempt {
        self.session
            .message(sym::Series, "asymp", &[INVERSE_LOG_TERMS.into()]);
        let mut terms = Vec::new();
        for index in 0..INVERSE_LOG_TERMS {
            let coefficient = rule(self.session, index)?;
            terms.push(self.session.evaluate(&coefficient)? * argument.pow(index));
        }
        Ok(plus(terms))
    }
}
