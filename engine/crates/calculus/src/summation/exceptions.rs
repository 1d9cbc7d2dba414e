//! The numbers of terms at which a closed form fails.
//!
//! A formula is derived for generic parameters, but the parameter that counts the terms is an integer. The derivation
//! holds once its critical quantities have settled, which they do at a known size. Each size up to there is compared
//! with the terms themselves, and so are a few more, which show a formula that sits on a pole at every size.

use ferberite_algebra::roots::fresh_variable;
use ferberite_core::decide::is_evidently_nonzero;
use ferberite_core::eval::{Attempt, Failure};
use ferberite_core::expr::Expr;
use ferberite_core::numeric::{ball, is_numeric, precision, to_f64};
use ferberite_core::polynomial::univariate::linear;
use ferberite_kernel::number::Precision;

use super::closed::Task;
use super::critical::{Critical, MOST_IRREGULAR, apart_from_zero, criticals, settled_from};
use super::tidy::expanded_throughout;
use super::{Index, is_defined, parameters};
use crate::sym;

/// The values `start + direction size` of the parameter that counts the terms.
struct Sizes {
    parameter: Expr,
    start: Expr,
    direction: i64,
    /// The number of sizes in which the count grows by one at least.
    period: i64,
}

fn without_floors(expr: &Expr) -> Expr {
    expr.replace(&mut |part| Some(without_floors(part.as_call(sym::Floor)?.first()?)))
}

impl Sizes {
    fn of(count: &Expr, least_count: i64) -> Attempt<Option<Self>> {
        let smooth = expanded_throughout(&without_floors(count))?;
        let mut parameters = parameters(&smooth);
        for parameter in parameters.iter().rev() {
            let Some(line) = linear(&smooth, parameter)? else {
                continue;
            };
            let Some(slope) = to_f64(&line.slope).filter(|_| line.slope.is_rational()) else {
                continue;
            };
            let direction = slope.signum() as i64;
            let root = (Expr::int(least_count) - line.constant) / line.slope;
            let rounded = (&root * direction)
                .as_rational()
                .map(|it| Expr::from(it.into_owned().ceil()) * direction);
            return Ok(Some(Self {
                parameter: parameter.clone(),
                start: rounded.unwrap_or(root),
                direction,
                period: (slope.abs().recip().ceil() as i64).min(MOST_IRREGULAR),
            }));
        }
        Ok(parameters
            .pop()
            .filter(|_| parameters.is_empty())
            .map(|parameter| Self {
                parameter,
                start: Expr::ZERO,
                direction: 1,
                period: 1,
            }))
    }

    fn point(&self, size: &Expr) -> Expr {
        &self.start + size * self.direction
    }
}

impl Index<'_, '_> {
    /// Notes the critical quantities of a step in the derivation.
    pub fn watch(&mut self, expr: &Expr) {
        for critical in criticals(expr) {
            if !self.criticals.contains(&critical) {
                self.criticals.push(critical);
            }
        }
    }

    /// The critical quantities, with the first and the last value of the index put in.
    pub fn criticals_at_the_ends(&mut self) -> Attempt<Vec<Critical>> {
        let last = self.count.as_ref().map(|count| count - 1);
        let mut found = Vec::new();
        for critical in self.criticals.clone() {
            for end in [Expr::ZERO].iter().chain(&last) {
                let quantity = self.at(&critical.quantity, end)?;
                let critical = Critical {
                    quantity,
                    ..critical
                };
                if !found.contains(&critical) {
                    found.push(critical);
                }
            }
        }
        Ok(found)
    }

    /// The closed form, with a piece of its own for each size at which it fails. Gives up if it fails at large sizes.
    pub fn with_exceptions(&mut self, task: Task, term: &Expr, value: Expr) -> Attempt {
        let count = self.count.clone().ok_or(Failure::Unknown)?;
        let irregular_terms = settled_from(&self.criticals, &self.variable)?;
        if self.criticals.is_empty() || count.is_number() {
            return Ok(value);
        }
        let Some(sizes) = Sizes::of(&count, task.least_count)? else {
            return if irregular_terms == 0 {
                Ok(value)
            } else {
                Err(Failure::Unknown)
            };
        };
        let settled = self
            .settled_size(&sizes)?
            .max(irregular_terms * sizes.period);
        let (mut pieces, mut terms) = (Vec::new(), Vec::new());
        for size in 0..settled + 2 * sizes.period + 1 {
            let point = sizes.point(&size.into());
            let mut at_size = |expr: &Expr| {
                let expr = expr.substitute(&sizes.parameter, &point);
                let expr = if point.is_number() {
                    expr
                } else {
                    expanded_throughout(&expr)?
                };
                self.problem.session.evaluate(&expr)
            };
            let (length, formula, sized_term) =
                (at_size(&count)?, at_size(&value)?, at_size(term)?);
            let Some(length) = length.as_i64().filter(|&length| length >= task.least_count) else {
                continue;
            };
            if length > 4 * MOST_IRREGULAR {
                if size < settled {
                    return Err(Failure::Unknown);
                } else {
                    break;
                };
            }
            terms.truncate(if term.contains(&sizes.parameter) {
                0
            } else {
                length as usize
            });
            for place in terms.len()..length as usize {
                terms.push(self.at(&sized_term, &place.into())?);
            }
            let truth = self
                .problem
                .session
                .call(task.operation, terms.iter().cloned())?;
            if is_defined(&truth) && !fails(&formula, &truth)? {
                continue;
            }
            if size > settled {
                return Err(Failure::Unknown);
            }
            if is_defined(&truth) {
                pieces.push(Expr::list([
                    truth,
                    Expr::call(sym::Equal, [sizes.parameter.clone(), point]),
                ]));
            }
        }
        Ok(match pieces.is_empty() {
            true => value,
            false => Expr::call(sym::Piecewise, [Expr::list(pieces), value]),
        })
    }

    fn settled_size(&mut self, sizes: &Sizes) -> Attempt<i64> {
        let size = fresh_variable(self.problem.session);
        let mut criticals = self.criticals_at_the_ends()?;
        criticals.retain(|it| it.quantity.contains(&sizes.parameter));
        for critical in &mut criticals {
            let quantity = without_floors(&critical.quantity)
                .substitute(&sizes.parameter, &sizes.point(&size));
            critical.quantity = self.problem.session.evaluate(&quantity)?;
        }
        // A floor lags behind its argument by up to one period.
        let lag = if sizes.period > 1 { sizes.period } else { 0 };
        apart_from_zero(&criticals, &size, settled_from(&criticals, &size)? + lag)
    }
}

/// Whether a formula is shown not to give the value.
fn fails(formula: &Expr, truth: &Expr) -> Attempt<bool> {
    if formula == truth {
        return Ok(false);
    }
    let is_singular = is_numeric(formula) && ball(formula, 64).is_some_and(|it| !it.is_finite());
    let is_exact = precision(formula).min(precision(truth)) == Precision::Exact;
    Ok(
        !is_defined(formula)
            || is_singular
            || is_exact && is_evidently_nonzero(&(formula - truth))?,
    )
}
