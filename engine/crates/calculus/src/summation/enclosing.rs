//! The ranges of the indices around an inner sum, and what they prove about its bounds.

use ferberite_core::assumptions::Assumptions;
use ferberite_core::decide::{Verdict, is_non_negative, sign};
use ferberite_core::eval::Attempt;
use ferberite_core::expr::Expr;
use ferberite_core::numeric::real_sign;
use ferberite_core::polynomial::expand::expand;
use ferberite_core::polynomial::univariate::linear;

use super::closed::{Range, is_whole};
use super::parameters;
use crate::sym;

struct Bound {
    index: Expr,
    /// The least and the greatest value, where they are known.
    ends: Option<[Expr; 2]>,
    is_integer: bool,
}

/// Indices that stand for all their values at once, the outermost first.
#[derive(Default)]
pub struct Enclosing(Vec<Bound>);

impl Enclosing {
    pub fn push(&mut self, index: &Expr, range: Option<&Range>) {
        let ends = |Range { first, last, step }: &Range| {
            let ends = if real_sign(step)?.is_gt() {
                [first, last]
            } else {
                [last, first]
            };
            Some(ends.map(Expr::clone))
        };
        let is_integer =
            |range: &Range| range.step.is_integer() && is_whole(&range.first, &Expr::ONE);
        self.0.push(Bound {
            index: index.clone(),
            ends: range.and_then(ends),
            is_integer: range.is_some_and(is_integer),
        });
    }

    pub fn pop(&mut self) {
        self.0.pop();
    }

    pub fn indices(&self) -> impl Iterator<Item = &Expr> {
        self.0.iter().map(|bound| &bound.index)
    }

    pub fn occurs_in(&self, expr: &Expr) -> bool {
        self.indices().any(|index| expr.contains(index))
    }

    /// Whether each index in the expression takes only integer values.
    pub fn are_integers_in(&self, expr: &Expr) -> bool {
        self.0
            .iter()
            .all(|bound| bound.is_integer || !expr.contains(&bound.index))
    }

    /// The assumptions with the ranges added.
    pub fn assumptions(&self, given: &Assumptions) -> Assumptions {
        let mut assumptions = given.clone();
        for Bound {
            index,
            ends,
            is_integer,
        } in &self.0
        {
            if *is_integer {
                assumptions.assume(&Expr::call(
                    sym::Element,
                    [index.clone(), sym::Integers.into()],
                ));
            }
            let Some([least, greatest]) = ends else {
                continue;
            };
            for pair in [[least, index], [index, greatest], [least, greatest]] {
                if pair.iter().all(|end| end.is_finite()) {
                    assumptions.assume(&Expr::call(sym::LessEqual, pair.map(Expr::clone)));
                }
            }
        }
        assumptions
    }

    /// Whether the expression is proved to be at least zero. Where it is linear in an index, one end of the range decides.
    pub fn keeps_non_negative(&self, expr: &Expr, given: &Assumptions) -> Attempt<bool> {
        let (mut least, assumptions) = (expand(expr)?, self.assumptions(given));
        for bound in self.0.iter().rev() {
            if let (Some(line), Some(ends)) = (linear(&least, &bound.index)?, &bound.ends)
                && let Some(slope) = real_sign(&line.slope).filter(|slope| slope.is_ne())
                && let end = &ends[usize::from(slope.is_lt())]
                && end.is_finite()
            {
                least = expand(&(line.constant + line.slope * end))?;
            }
        }
        Ok(is_non_negative(&least, &assumptions)? == Verdict::Yes)
    }

    /// Whether the expression is proved to have no zero in the ranges, or has a generic parameter.
    pub fn keeps_from_zero(&self, expr: &Expr, given: &Assumptions) -> Attempt<bool> {
        Ok(!self.occurs_in(expr)
            || self.is_generic(expr)
            || sign(expr, &self.assumptions(given))?.is_some_and(|sign| sign.is_ne())
            || self.keeps_non_negative(&(expr - 1), given)?
            || self.keeps_non_negative(&(-expr - 1), given)?)
    }

    /// Whether the expression has a parameter that is no index and bounds none.
    pub fn is_generic(&self, expr: &Expr) -> bool {
        let is_tied = |parameter: &Expr| {
            let ties = |bound: &Bound| {
                bound
                    .ends
                    .iter()
                    .flatten()
                    .any(|end| end.contains(parameter))
                    || bound.index == *parameter
            };
            self.0.iter().any(ties)
        };
        !parameters(expr).iter().all(is_tied)
    }
}
