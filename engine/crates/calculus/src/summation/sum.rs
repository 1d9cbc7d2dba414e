//! Splitting a summand into similar terms, and choosing a method for each.

use ferberite_core::decide::{Verdict, is_zero};
use ferberite_core::eval::{Attempt, Failure};
use ferberite_core::expr::Expr;
use ferberite_core::polynomial::expand::expand;
use indexmap::IndexMap;

use super::critical::{Critical, criticals, settled_from};
use super::{Index, join, parameters};
use crate::sym;

impl Index<'_, '_> {
    pub(super) fn sum(&mut self, term: &Expr) -> Attempt {
        let (rational, kernel) = self.split(term);
        match self.sum_of_similar(&rational, &kernel) {
            Err(Failure::Unknown) => self.sum_termwise(term),
            closed => closed,
        }
    }

    fn sum_termwise(&mut self, term: &Expr) -> Attempt {
        let mut similar: IndexMap<Expr, Vec<Expr>> = IndexMap::new();
        for term in self
            .problem
            .session
            .evaluate(&expand(term)?)?
            .operands(sym::Plus)
        {
            let (rational, kernel) = self.split(term);
            similar.entry(kernel).or_default().push(rational);
        }
        let mut total = Ok(Expr::ZERO);
        for (kernel, rationals) in similar {
            let part = self.sum_of_similar(&rationals.into_iter().sum(), &kernel);
            total = match join(total, part, sym::Plus) {
                going_on @ (Ok(_) | Err(Failure::Divergent)) => going_on,
                failure => return failure,
            };
        }
        total
    }

    /// The sum of a rational function of the index times a kernel.
    fn sum_of_similar(&mut self, rational: &Expr, kernel: &Expr) -> Attempt {
        if is_zero(rational, &self.problem.assumptions)? == Verdict::Yes {
            return Ok(Expr::ZERO);
        }
        if kernel.is_one() {
            return self.rational_sum(rational);
        }
        let term = rational * kernel;
        let kernel_ratio = match self.ratio(kernel) {
            Err(Failure::Unknown) => return self.power_sum(&term),
            ratio => ratio?,
        };
        // A gamma function in the denominator that stays on its poles makes every term vanish.
        let only_index = [self.variable.clone()];
        let is_plain =
            |it: &Critical| !self.occurs_in(&it.quantity) || parameters(&it.quantity) == only_index;
        let gammas = criticals(kernel);
        if gammas.iter().all(is_plain)
            && settled_from(&gammas, &self.variable)? == 0
            && self.at(kernel, &Expr::ZERO)?.is_zero()
        {
            return Ok(Expr::ZERO);
        }
        let ratio = self.ratio(&term)?;
        let first_try = match self.count.clone() {
            Some(count) => self.gosper_sum(rational, kernel, ratio.clone(), &count),
            None if kernel_ratio.is_constant() => {
                self.weighted_rational_sum(rational, kernel, &kernel_ratio.constant)
            }
            None => Err(Failure::Unknown),
        };
        match (first_try, self.count.clone()) {
            (Err(Failure::Unknown), Some(count)) => self.terminating_sum(&term, ratio, &count),
            (Err(Failure::Unknown), None) => self.hypergeometric_sum(&term, ratio),
            (closed, _) => closed,
        }
    }
}
