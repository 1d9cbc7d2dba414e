//! Sums with exponentially small parts, which lie beyond every order of the largest.

use std::cmp::Ordering;

use ferberite_core::eval::{Attempt, Failure};
use ferberite_core::expr::Expr;

use super::{Expander, Expansion, Part};
use crate::series::algebra::{Order, Series};
use crate::sym;

impl Expander<'_> {
    /// The expansion of an argument, which must be a plain series to every order.
    pub(super) fn series(&mut self, expr: &Expr) -> Attempt<Series> {
        let expansion = self.expand(expr)?;
        Expansion(vec![self.dominant_part(expansion)?]).into_series()
    }

    /// The only part, or on an approach from one side the one beside which all others vanish exponentially.
    pub(super) fn dominant_part(&mut self, expansion: Expansion) -> Attempt<Part> {
        if expansion.0.len() == 1 || !self.frame.is_sided {
            return expansion.into_part();
        }
        'candidates: for (index, candidate) in expansion.0.iter().enumerate() {
            for (_, other) in expansion
                .0
                .iter()
                .enumerate()
                .filter(|(other, _)| *other != index)
            {
                if !self.vanishes_exponentially(&(&other.factor / &candidate.factor))? {
                    continue 'candidates;
                }
            }
            self.neglects_small_parts = true;
            let Order::At(start) = candidate.series.valuation() else {
                continue;
            };
            let order = Order::At(self.bound(candidate.series.order.clone(), &start));
            return Ok(Part {
                factor: candidate.factor.clone(),
                series: candidate.series.clone().truncated(order),
            });
        }
        Err(Failure::Unknown)
    }

    fn vanishes_exponentially(&mut self, factor: &Expr) -> Attempt<bool> {
        let Some((_, exponent)) = factor.as_power().filter(|(base, _)| base.is(sym::E)) else {
            return Ok(false);
        };
        let exponent = self.series(exponent)?;
        match exponent.terms.first() {
            Some(first) if first.exponent.is_negative() => {
                Ok(self.coefficient_sign(&first.coefficient)? == Some(Ordering::Less))
            }
            _ => Ok(false),
        }
    }
}
