//! Expansion that leaves chosen parts as they are.

use super::power_of_sum;
use crate::arithmetic::{plus, power, times};
use crate::expr::{Expr, sym};

/// Hides sums from expansion, by wrapping each so that it counts as a generator.
pub struct Shield {
    /// The wrapper's head. It is recognised by identity, so no input can imitate it.
    head: Expr,
    used: bool,
}

impl Default for Shield {
    fn default() -> Shield {
        Shield {
            head: Expr::call(sym::Hold, [sym::Expand.into()]),
            used: false,
        }
    }
}

impl Shield {
    /// Hides the factors and terms of `expr` for which `keep` holds.
    pub fn cover<E>(
        &mut self,
        expr: &Expr,
        keep: &mut impl FnMut(&Expr) -> Result<bool, E>,
    ) -> Result<Expr, E> {
        if !expr.has_head(sym::Times) && power_of_sum(expr).is_none() {
            return Ok(expr.clone());
        }
        match expr.as_power() {
            _ if keep(expr)? => Ok(self.hide(expr)),
            Some((base, exponent)) => {
                Ok(expr.with_args([expr.descend(|| self.cover(base, keep))?, exponent.clone()]))
            }
            None if expr.packed_data().is_some() => Ok(expr.clone()),
            None => {
                let covered = expr.try_map_args(|part| self.cover(part, keep))?;
                Ok(match covered.head_symbol() {
                    _ if covered.is_same(expr) => covered,
                    Some(sym::Plus) => plus(covered.parts()),
                    _ => times(covered.parts()),
                })
            }
        }
    }

    fn hide(&mut self, expr: &Expr) -> Expr {
        if expr.has_head(sym::Times) {
            return times(expr.args().iter().map(|factor| self.hide(factor)));
        }
        let Some((sum, _)) = power_of_sum(expr) else {
            return expr.clone();
        };
        self.used = true;
        power(
            &Expr::call(&self.head, [sum.clone()]),
            expr.base_and_exponent().1,
        )
    }

    /// The sum that `factor` hides, or else `factor` itself.
    pub fn reveal<'a>(&self, factor: &'a Expr) -> &'a Expr {
        if factor.head().is_same(&self.head) {
            &factor.args()[0]
        } else {
            factor
        }
    }

    /// Brings back the hidden parts of an expanded expression.
    pub fn uncover(&self, expanded: &Expr) -> Expr {
        if !self.used {
            return expanded.clone();
        }
        let factor = |factor: &Expr| match factor.base_and_exponent() {
            (base, exponent) if !self.reveal(base).is_same(base) => {
                power(self.reveal(base), exponent)
            }
            _ => factor.clone(),
        };
        plus(
            expanded
                .operands(sym::Plus)
                .iter()
                .map(|term| times(term.operands(sym::Times).iter().map(factor))),
        )
    }
}
