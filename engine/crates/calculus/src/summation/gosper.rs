//! Gosper's algorithm: the sum of a hypergeometric term, whenever that is hypergeometric too.
//!
//! With the ratio in the form `a(k)/b(k) c(k + 1)/c(k)`, the term `t` is the difference of `b(k - 1) x(k) t(k)/c(k)`
//! exactly when a polynomial `x` solves `a(k) x(k + 1) - b(k - 1) x(k) = c(k)`.

use ferberite_algebra::matrix::Matrix;
use ferberite_algebra::matrix::solve::{Zeros, solve};
use ferberite_core::eval::{Attempt, Failure, optional};
use ferberite_core::expr::Expr;
use ferberite_core::polynomial::expand::expand;
use ferberite_core::rational::together;

use super::ratio::{Ratio, value_at};
use super::{Index, as_shift, defined};
use crate::sym;

impl Index<'_, '_> {
    /// The sum of the first `count` values of `rational` times `kernel`, whose product has this ratio.
    pub(super) fn gosper_sum(
        &mut self,
        rational: &Expr,
        kernel: &Expr,
        ratio: Ratio,
        count: &Expr,
    ) -> Attempt {
        let product = |factors: &[Vec<Expr>], point: &Expr| {
            factors
                .iter()
                .map(|factor| value_at(factor, point))
                .product::<Expr>()
        };
        let ahead = &ratio.constant * product(&ratio.upper, &self.variable);
        let behind = product(&ratio.lower, &(&self.variable - Expr::ONE));
        let solution = self.solve_difference_equation(&ahead, &behind, &ratio.polynomial)?;
        let partial_sum =
            together(&(behind * solution * rational * ratio.polynomial.recip()))? * kernel;
        self.watch(&partial_sum);
        let difference = self.at(&partial_sum, count)? - self.at(&partial_sum, &Expr::ZERO)?;
        // Where the top is a negative integer this is wrong, which the comparison with the terms then shows.
        let is_past_row = |part: &Expr| matches!(part.as_call(sym::Binomial), Some([top, bottom]) if expand(&(bottom - top)).is_ok_and(|gap| gap.as_usize() > Some(0)));
        let difference =
            defined(difference)?.replace(&mut |part| is_past_row(part).then_some(Expr::ZERO));
        defined(self.problem.session.evaluate(&difference)?)
    }

    /// A polynomial `x` with `ahead x(k + 1) - behind x(k) = target`.
    fn solve_difference_equation(&mut self, ahead: &Expr, behind: &Expr, target: &Expr) -> Attempt {
        let (above, below) = (self.coefficients(ahead)?, self.coefficients(behind)?);
        let target = self.coefficients(target)?;
        let unknowns = self.most_coefficients(&above, &below, target.len())?;
        let mut columns = Vec::new();
        for degree in 0..unknowns {
            let power = |base: Expr| {
                if degree == 0 {
                    Expr::ONE
                } else {
                    base.pow(degree)
                }
            };
            let image =
                ahead * power(&self.variable + Expr::ONE) - behind * power(self.variable.clone());
            columns.push(self.coefficients(&image)?);
        }
        let equations = columns.iter().map(Vec::len).fold(target.len(), usize::max);
        let entry = |column: &[Expr], row: usize| column.get(row).cloned().unwrap_or(Expr::ZERO);
        let system = Matrix::from_fn(equations, unknowns, |row, column| {
            entry(&columns[column], row)
        });
        let targets = Matrix::from_fn(equations, 1, |row, _| entry(&target, row));
        let solution = solve(&system, &targets, &Zeros::default());
        let solution = optional(solution)?.flatten().ok_or(Failure::Unknown)?;
        Ok(value_at(solution.entries(), &self.variable))
    }

    /// A bound on the number of coefficients of a solution, if there can be one.
    fn most_coefficients(
        &self,
        ahead: &[Expr],
        behind: &[Expr],
        target_length: usize,
    ) -> Attempt<usize> {
        let excess = target_length as i64 - ahead.len().max(behind.len()) as i64;
        let degree = match (ahead, behind) {
            ([lower @ .., lead], [other @ .., other_lead])
                if ahead.len() == behind.len() && self.is_zero(&(lead - other_lead))? =>
            {
                // The leading terms cancel, and for one degree of the solution the next ones do too.
                let special = match (lower.last(), other.last()) {
                    (Some(next), Some(other_next)) => {
                        as_shift(&((other_next - next) * lead.recip()))?
                    }
                    _ => None,
                };
                special.unwrap_or(0).max(excess + 1)
            }
            _ => excess,
        };
        Ok(usize::try_from(degree).map_err(|_| Failure::Unknown)? + 1)
    }
}
