//! Series that stand in the expression: as leaves, with their variable replaced, or as arguments.

use std::sync::LazyLock;

use ferberite_core::arithmetic::{plus, times};
use ferberite_core::eval::{Attempt, Failure};
use ferberite_core::expr::{Expr, Symbol};

use super::{Expander, Expansion};
use crate::series::algebra::{self, Exponent, Order, Series};
use crate::series::data::SeriesData;
use crate::sym;

/// The head of an index and the variable, which stand for a series that the evaluator leaves alone.
pub(super) static GIVEN: LazyLock<Symbol> = LazyLock::new(|| Symbol::intern("Series`Given"));

impl Expander<'_> {
    /// Hides the series in a call, so that a function's rule can evaluate expressions in its arguments.
    pub(super) fn conceal(&mut self, call: &Expr) -> Expr {
        call.replace(
            &mut |part| match part.has_head(sym::SeriesData) && self.depends(part) {
                true => {
                    self.given.push(part.clone());
                    Some(Expr::call(
                        *GIVEN,
                        [(self.given.len() - 1).into(), self.frame.variable.clone()],
                    ))
                }
                false => (!part.contains_symbol(sym::SeriesData)).then(|| part.clone()),
            },
        )
    }

    pub(super) fn expand_concealed(&mut self, index: &Expr) -> Attempt<Expansion> {
        let series = index
            .as_usize()
            .and_then(|index| self.given.get(index).cloned());
        self.expand(&series.ok_or(Failure::Unknown)?)
    }

    /// A series about this point, or one whose variable has been replaced by something that tends to its point.
    pub(super) fn expand_data(&mut self, call: &Expr) -> Attempt<Expansion> {
        let data = SeriesData::read(call).ok_or(Failure::Unknown)?;
        if data.frame.variable == self.frame.variable && data.frame.point == self.frame.point {
            return Ok(data.local_series(&self.frame).into());
        }
        if !self.depends(&data.frame.variable) {
            return Ok(Series::constant(call.clone()).into());
        }
        let base = data.frame.base();
        let mut base_series = self.series(&base)?;
        self.drop_leading_zeros(&mut base_series)?;
        let valuation = match base_series.valuation() {
            Order::At(valuation) if valuation.is_positive() => valuation,
            _ => {
                return Err(if base_series.terms.is_empty() {
                    Failure::Imprecise
                } else {
                    Failure::Unknown
                });
            }
        };
        let known = self.substituted_terms(&data.series, &base);
        let remainder = Series::remainder(data.series.stretched(&valuation).order);
        let known = self.series(&known)?;
        Ok(algebra::add(self.session, [known, remainder])?.into())
    }

    /// The terms of a series in powers of `base`, as one composition where the coefficients are constant.
    fn substituted_terms(&self, series: &Series, base: &Expr) -> Expr {
        let base_power = |exponent: Exponent| base.pow(exponent);
        let Some(first) = series.terms.first() else {
            return Expr::ZERO;
        };
        if series
            .terms
            .iter()
            .any(|term| self.depends(&term.coefficient))
        {
            return plus(
                series
                    .terms
                    .iter()
                    .map(|term| &term.coefficient * &base_power(term.exponent.clone())),
            );
        }
        let (unit, step) = (series.unit(), Exponent::from(series.ramification()).recip());
        let root = base_power(step.clone());
        let rule = move |_: &mut _, index: i64| Ok(unit.coefficient(&(step.clone() * index)));
        times([
            base_power(first.exponent.clone()),
            self.knowledge.stand_ins.register(root, Box::new(rule)),
        ])
    }
}
