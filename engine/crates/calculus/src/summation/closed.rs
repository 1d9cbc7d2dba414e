//! The closed form over a range, or as an indefinite sum or product.

use ferberite_algebra::roots::fresh_variable;
use ferberite_core::eval::{Attempt, Failure, optional};
use ferberite_core::expr::{Expr, Symbol};
use ferberite_core::numeric::real_sign;
use ferberite_core::polynomial::expand::expand;
use ferberite_core::problem::Problem;

use super::critical::{Critical, criticals, settled_from};
use super::tidy::tidied;
use super::{Index, defined, is_defined, join};
use crate::sym;

/// The values of an index. Either end may be infinite.
#[derive(Clone)]
pub struct Range {
    pub first: Expr,
    pub last: Expr,
    pub step: Expr,
}

impl Range {
    /// Reads what follows the variable in an iterator.
    pub fn from_bounds(bounds: &[Expr]) -> Option<Self> {
        let one = &Expr::ONE;
        let [first, last, step] = match bounds {
            _ if bounds.iter().any(|bound| bound.has_head(sym::List)) => return None,
            [last] => [one, last, one],
            [first, last] => [first, last, one],
            [first, last, step] if !step.is_zero() => [first, last, step],
            _ => return None,
        }
        .map(Expr::clone);
        Some(Self { first, last, step })
    }

    /// The number of steps from the first value to the last, which may be fractional or infinite.
    pub fn steps(&self) -> Attempt {
        Ok(expand(&((&self.last - &self.first) / &self.step))?)
    }
}

/// A closed form, and the quantities whose signs it rests on.
pub struct Closed {
    pub value: Expr,
    pub criticals: Vec<Critical>,
}

/// A sum (for `Plus`) or a product (for `Times`) to be found.
#[derive(Clone, Copy)]
pub struct Task {
    pub operation: Symbol,
    /// The least number of terms for which the closed form must hold.
    pub least_count: i64,
}

impl Task {
    /// The closed form over a range of the problem's variable, which has no value.
    pub fn definite(self, problem: &mut Problem, term: &Expr, range: &Range) -> Attempt<Closed> {
        let Range { first, last, step } = range;
        if [first, last, step]
            .iter()
            .any(|bound| problem.varies(bound))
            || !is_defined(term)
        {
            return Err(Failure::Unknown);
        }
        if term.has_head(sym::List) {
            let mut criticals = Vec::new();
            let value = term.try_map_args(|entry| {
                let closed = self.definite(problem, entry, range)?;
                criticals.extend(closed.criticals);
                Attempt::Ok(closed.value)
            })?;
            return Ok(Closed { value, criticals });
        }
        let steps = problem.session.evaluate(&range.steps()?)?;
        if is_defined(&steps) {
            let is_whole = real_sign(&steps).is_none() && is_whole(&steps, step);
            let steps = if is_whole {
                steps
            } else {
                Expr::call(sym::Floor, [steps])
            };
            let count = problem.session.evaluate(&(steps + 1))?;
            let term = problem.at(term, &(first + step * &problem.variable))?;
            return self.finite(problem, &term, &count);
        }
        let mut index = Index::new(problem, None);
        let mut ray = |start: &Expr, step: &Expr| {
            let term = index.at(term, &(start + step * &index.variable))?;
            self.with_irregular_terms_apart(&mut index, &term)
        };
        let value = match (is_defined(first), is_defined(last)) {
            _ if !steps.is_infinity() => return Err(Failure::Unknown),
            (true, _) => ray(first, step)?,
            (_, true) => ray(last, &-step)?,
            _ => join(ray(&Expr::ZERO, step), ray(&-step, &-step), self.operation)?,
        };
        Ok(Closed {
            criticals: index.criticals,
            value: tidied(problem.session, &value)?,
        })
    }

    /// Takes the terms as they come, or backwards, or with the first few apart: whichever gives a formula that holds
    /// for all large counts.
    fn finite(self, problem: &mut Problem, term: &Expr, count: &Expr) -> Attempt<Closed> {
        let mut index = Index::new(problem, Some(count.clone()));
        let backwards = index.at(term, &(count - 1 - &index.variable))?;
        let is_regular = settled_from(&criticals(term), &index.variable)? == 0;
        let mut forms = vec![(term, false)];
        if !count.is_number() {
            forms.push((&backwards, false));
        }
        if !is_regular {
            forms.push((term, true));
        }
        for (form, sets_apart) in forms {
            index.criticals = criticals(form);
            let value = match sets_apart {
                true => self.with_irregular_terms_apart(&mut index, form),
                false if count.is_number() && !is_regular => continue,
                false => self.apply(&mut index, form),
            };
            let value = value.and_then(|value| {
                index.watch(&value);
                let value = tidied(index.problem.session, &value)?;
                index.with_exceptions(self, form, value)
            });
            match value {
                Err(Failure::Unknown) => {}
                value => {
                    let criticals = index.criticals_at_the_ends()?;
                    return value.map(|value| Closed { value, criticals });
                }
            }
        }
        Err(Failure::Unknown)
    }

    /// The ratio of terms says nothing where a gamma function in them meets or leaves its poles, so the terms up to
    /// there are taken one by one.
    fn with_irregular_terms_apart(self, index: &mut Index, term: &Expr) -> Attempt {
        let apart = settled_from(&criticals(term), &index.variable)?;
        let mut parts = Vec::new();
        for place in 0..apart {
            parts.push(defined(index.at(term, &place.into())?)?);
        }
        let rest = index.at(term, &(&index.variable + apart))?;
        let count = index.count.clone();
        index.count = count.as_ref().map(|count| count - apart);
        let value = self.apply(index, &rest);
        index.count = count;
        parts.push(value?);
        Ok(Expr::call(self.operation, parts))
    }

    fn apply(self, index: &mut Index, term: &Expr) -> Attempt {
        match self.operation {
            sym::Plus => index.sum(term),
            _ => index.product(term),
        }
    }

    /// A function of the problem's variable whose forward difference, or ratio, is `term`.
    pub fn indefinite(self, problem: &mut Problem, term: &Expr) -> Attempt {
        let variable = problem.variable.clone();
        for start in [0, 1] {
            let placeholder = fresh_variable(problem.session);
            let renamed = problem.at(term, &(&placeholder + start))?;
            let value = problem.in_variable(&placeholder, |problem| {
                let value =
                    self.apply(&mut Index::new(problem, Some(&variable - start)), &renamed)?;
                tidied(problem.session, &value)
            });
            match optional(value)? {
                Some(value) if self.operation == sym::Plus => {
                    let value = expand(&value)?;
                    let varying = value
                        .operands(sym::Plus)
                        .iter()
                        .filter(|it| problem.varies(it));
                    let varying = varying.cloned().sum();
                    return tidied(problem.session, &varying);
                }
                Some(value) => return Ok(value),
                None => {}
            }
        }
        Err(Failure::Unknown)
    }
}

/// Whether a number of steps is an integer when its parameters are. With unit steps, a function such as `n!` in a
/// bound is meant to be one.
pub fn is_whole(steps: &Expr, step: &Expr) -> bool {
    let has_unit_steps = step.as_i64().is_some_and(|step| step.unsigned_abs() == 1);
    let is_whole = |factor: &Expr| {
        let (_, exponent) = factor.base_and_exponent();
        let may_be_fractional = ferberite_core::numeric::is_numeric(factor)
            || exponent.is_number() && exponent.as_usize().is_none()
            || factor.has_head(sym::Log);
        factor.is_integer()
            || factor.as_symbol().is_some_and(|it| !it.is_reserved())
            || has_unit_steps && !may_be_fractional
    };
    let mut terms = steps.operands(sym::Plus).iter();
    terms.all(|term| term.operands(sym::Times).iter().all(is_whole))
}
