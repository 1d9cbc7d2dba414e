//! Splitting a summand into similar terms, and choosing a method for each.

use ferberite_core::eval::Eval;
use ferberite_core::expr::Expr;
use ferberite_core::polynomial::expand::expand;
use ferberite_core::zero::possibly_zero;
use indexmap::IndexMap;

use super::{Closed, Index};
use crate::sym;

impl Index<'_> {
    pub(super) fn sum(&mut self, term: &Expr) -> Eval<Closed> {
        let (rational, kernel) = self.split(term);
        match self.sum_of_similar(&rational, &kernel)? {
            Closed::Unknown => self.sum_termwise(term),
            closed => Ok(closed),
        }
    }

    fn sum_termwise(&mut self, term: &Expr) -> Eval<Closed> {
        let mut similar: IndexMap<Expr, Vec<Expr>> = IndexMap::new();
        for term in self.session.evaluate(&expand(term)?)?.operands(sym::Plus) {
            let (rational, kernel) = self.split(term);
            similar.entry(kernel).or_default().push(rational);
        }
        let mut total = Closed::Value(Expr::ZERO);
        for (kernel, rationals) in similar {
            total = total.join(
                self.sum_of_similar(&rationals.into_iter().sum(), &kernel)?,
                sym::Plus,
            );
        }
        Ok(total)
    }

    /// The sum of a rational function of the index times a kernel.
    fn sum_of_similar(&mut self, rational: &Expr, kernel: &Expr) -> Eval<Closed> {
        if possibly_zero(rational)? {
            return Ok(Closed::Value(Expr::ZERO));
        }
        if kernel.is_one() {
            return self.rational_sum(rational);
        }
        let Some(kernel_ratio) = self.ratio(kernel)? else {
            return self.power_sum(&(rational * kernel));
        };
        let Some(ratio) = self.ratio(&(rational * kernel))? else {
            return Ok(Closed::Unknown);
        };
        if let Some(count) = self.count.clone() {
            return match self.gosper_sum(rational, kernel, ratio.clone(), &count)? {
                Some(value) => Ok(Closed::Value(value)),
                None => self.terminating_sum(&(rational * kernel), ratio, &count),
            };
        }
        if kernel_ratio.is_constant() {
            match self.weighted_rational_sum(rational, kernel, &kernel_ratio.constant)? {
                Closed::Unknown => {}
                closed => return Ok(closed),
            }
        }
        self.hypergeometric_sum(&(rational * kernel), ratio)
    }
}
