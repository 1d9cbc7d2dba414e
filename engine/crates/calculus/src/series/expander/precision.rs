//! The search for a working precision that meets a goal.
//!
//! A first attempt with few terms shows how many are lost to cancellation and division. The next
//! carries that many more, so a long expansion is usually computed only once.

use ferberite_core::eval::{Attempt, Failure, optional};
use ferberite_core::expr::Expr;
use ferberite_kernel::guard::{self, Halt};

use super::{Expander, Expansion};
use crate::series::algebra::{Exponent, Order, Series};
use crate::sym;

const FIRST_PRECISION: i32 = 2;
/// The search for a term that is not zero ends when a series of this many terms has not shown one.
const MOST_EFFORT: usize = 512;
const SYMBOLIC_TERM_EFFORT: usize = 16;

pub enum Goal {
    /// All terms below this exponent.
    Below(Exponent),
    /// The first term, and all within this distance of it.
    Leading(Exponent),
    /// The first term, or proof that it has a positive exponent.
    LeadingOrSmall,
    /// All that the series in the expression determine. This precision is likely to be enough.
    Best(Exponent),
}

/// What a series lacks of a goal.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Shortfall {
    None,
    By(Exponent),
    Unknown,
}

impl Goal {
    fn shortfall(&self, series: &Series) -> Shortfall {
        let Order::At(order) = &series.order else {
            return Shortfall::None;
        };
        let missing = match (self, series.terms.first()) {
            (Goal::Below(target), _) => target.clone() - order,
            (Goal::Leading(reach), Some(first)) => reach.clone() + &first.exponent - order,
            (Goal::LeadingOrSmall, first) if first.is_some() || order.is_positive() => {
                return Shortfall::None;
            }
            _ => return Shortfall::Unknown,
        };
        if missing.is_positive() {
            Shortfall::By(missing)
        } else {
            Shortfall::None
        }
    }
}

impl Expander<'_> {
    /// Expands until the goal is met, or as far as the series inside the expression allow.
    /// Fails as imprecise if a first term that is needed cannot be found.
    pub fn reach(&mut self, expr: &Expr, goal: &Goal) -> Attempt<Expansion> {
        let holds_series = expr.contains_symbol(sym::SeriesData);
        self.working = match goal {
            Goal::Best(precision) => precision.clone(),
            _ => FIRST_PRECISION.into(),
        };
        let mut previous_orders = Vec::new();
        loop {
            let shortfall = match self.attempt(expr, goal) {
                Ok(expansion) => {
                    let series = || expansion.0.iter().map(|part| &part.series);
                    let shortfall = series()
                        .map(|series| goal.shortfall(series))
                        .max()
                        .unwrap_or(Shortfall::None);
                    let orders: Vec<Order> = series().map(|series| series.order.clone()).collect();
                    if shortfall == Shortfall::None
                        || !self.was_capped
                        || holds_series && orders == previous_orders
                    {
                        return Ok(expansion);
                    }
                    previous_orders = orders;
                    shortfall
                }
                Err(Failure::Imprecise) if self.was_capped => Shortfall::Unknown,
                Err(failure) => return Err(failure),
            };
            self.raise_precision(
                shortfall,
                matches!(goal, Goal::Best(_)) && !previous_orders.is_empty(),
            )?;
        }
    }

    /// Repeats a step at rising precision until it no longer fails as imprecise.
    pub(super) fn persist<T>(
        &mut self,
        mut step: impl FnMut(&mut Self) -> Attempt<T>,
    ) -> Attempt<T> {
        self.working = FIRST_PRECISION.into();
        loop {
            self.expanded.clear();
            (self.was_capped, self.effort) = (false, 0);
            match step(self) {
                Err(Failure::Imprecise) if self.was_capped => {
                    self.raise_precision(Shortfall::Unknown, false)?
                }
                outcome => return outcome,
            }
        }
    }

    fn attempt(&mut self, expr: &Expr, goal: &Goal) -> Attempt<Expansion> {
        self.expanded.clear();
        (self.was_capped, self.effort) = (false, 0);
        let mut expansion = self.expand(expr)?;
        if self.neglects_small_parts
            && let Some(part) = optional(self.dominant_part(expansion.clone()))?
        {
            expansion = Expansion(vec![part]);
        }
        for part in &mut expansion.0 {
            match self.drop_leading_zeros(&mut part.series) {
                // A term that may be zero is a right term all the same, unless the first is what is wanted.
                Err(Failure::Message(..)) if matches!(goal, Goal::Below(_) | Goal::Best(_)) => {}
                outcome => outcome?,
            }
        }
        Ok(expansion)
    }

    fn raise_precision(&mut self, shortfall: Shortfall, will_settle: bool) -> Attempt<()> {
        let limit = guard::limits().max_series_order;
        match shortfall {
            Shortfall::By(missing) => self.working += missing.ceil(),
            _ if !will_settle && self.effort >= MOST_EFFORT || self.working > limit / 2 => {
                return Err(Failure::Imprecise);
            }
            _ => self.working *= 2,
        }
        if self.working > limit.saturating_add(1) {
            return Err(Halt::Limit("max-series-order").into());
        }
        Ok(())
    }

    pub(super) fn note_effort(&mut self, expansion: &Expansion) {
        for series in expansion
            .0
            .iter()
            .map(|part| &part.series)
            .filter(|series| !series.is_exact())
        {
            let weights = series.terms.iter().map(|term| {
                if term.coefficient.is_number() {
                    1
                } else {
                    SYMBOLIC_TERM_EFFORT
                }
            });
            self.effort = self.effort.max(weights.sum());
        }
    }
}
