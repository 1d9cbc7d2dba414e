//! Whether an infinite sum converges, and under which conditions on its parameters.

use std::cmp::Ordering;

use ferberite_core::decide::{Verdict, is_non_negative, sign, undecided};
use ferberite_core::eval::{Attempt, Failure};
use ferberite_core::expr::Expr;
use ferberite_core::numeric::is_numeric;
use ferberite_core::polynomial::univariate::linear;
use ferberite_core::problem::Problem;

use super::{Index, parameters};
use crate::sym;

/// The search for parameters that meet several conditions ends after this many trials.
const MOST_TRIALS: usize = 1000;

impl Index<'_, '_> {
    /// Whether the sum of `ratio^k k^growth` converges. What that asks of parameters becomes a condition.
    pub fn converges(&mut self, ratio: &Expr, growth: &Expr) -> Attempt<bool> {
        let size = self.problem.session.call(sym::Abs, [ratio.clone()])?;
        let growth = self.problem.session.call(sym::Re, [growth.clone()])?;
        match sign(&(&size - 1), &self.problem.assumptions)? {
            Some(Ordering::Equal) => {
                let bound = if self.is_zero(&(ratio - 1))? { -1 } else { 0 };
                self.is_below(&growth, bound, true)
            }
            Some(side) => Ok(side.is_lt()),
            None => {
                let needs_decay = sign(&growth, &self.problem.assumptions)? != Some(Ordering::Less);
                let needs_more =
                    sign(&(growth + 1), &self.problem.assumptions)? != Some(Ordering::Less);
                if needs_more && !needs_decay {
                    self.require(Expr::call(sym::Unequal, [ratio.clone(), Expr::ONE]))?;
                }
                self.is_below(&size, 1, needs_decay)
            }
        }
    }

    fn is_below(&mut self, value: &Expr, bound: i64, strictly: bool) -> Attempt<bool> {
        let (gap, assumptions) = (value - bound, &self.problem.assumptions);
        match sign(&gap, assumptions)? {
            Some(side) => return Ok(side.is_lt() || side.is_eq() && !strictly),
            None if is_numeric(&gap) => return Err(undecided(&gap)),
            None if strictly && is_non_negative(&gap, assumptions)? == Verdict::Yes => {
                return Ok(false);
            }
            None => {}
        }
        let relation = if strictly { sym::Less } else { sym::LessEqual };
        self.require(Expr::call(relation, [value.clone(), bound.into()]))?;
        Ok(true)
    }

    fn require(&mut self, condition: Expr) -> Attempt<()> {
        let condition = self.problem.session.evaluate(&condition)?;
        self.problem.require(condition);
        Ok(())
    }
}

/// Gives up unless some values of the parameters meet all the conditions at once, as none do for the two halves of a
/// geometric series over all integers.
pub fn check_compatible(problem: &mut Problem) -> Attempt<()> {
    let conditions = problem
        .conditions
        .iter()
        .filter(|it| !it.has_head(sym::Unequal));
    let all = Expr::call(sym::And, conditions.cloned());
    if all.length() < 2 {
        return Ok(());
    }
    let mut choices = Vec::new();
    for parameter in parameters(&all) {
        choices.push((trial_values(&all, &parameter)?, parameter));
    }
    let combinations = choices.iter().fold(1_usize, |count, (values, _)| {
        count.saturating_mul(values.len())
    });
    for trial in 0..combinations.min(MOST_TRIALS) {
        let (mut rest, mut claim) = (trial, all.clone());
        for (values, parameter) in &choices {
            claim = claim.substitute(parameter, &values[rest % values.len()]);
            rest /= values.len();
        }
        if problem.session.evaluate(&claim)?.is(sym::True) {
            return Ok(());
        }
    }
    Err(Failure::message("cond", [all]))
}

/// Values of many sizes, and some beside the zeros of the linear sums in the conditions.
fn trial_values(conditions: &Expr, parameter: &Expr) -> Attempt<Vec<Expr>> {
    let sizes = [
        (1, 1000),
        (1000, 1),
        (1, 1),
        (2, 5),
        (5, 2),
        (3, 4),
        (4, 3),
        (1, 7),
        (7, 1),
    ];
    let sizes = sizes.map(|(above, below)| Expr::ratio(above, below));
    let mut values: Vec<Expr> = sizes
        .iter()
        .flat_map(|size| [size.clone(), -size])
        .collect();
    let mut sums = Vec::new();
    conditions.any(&mut |part| {
        sums.extend(part.has_head(sym::Plus).then(|| part.clone()));
        false
    });
    for sum in sums {
        if let Some(line) = linear(&sum, parameter)?.filter(|line| !line.slope.is_zero()) {
            values.push(&sizes[0] - line.constant / line.slope);
        }
    }
    Ok(values)
}
