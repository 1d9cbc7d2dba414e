//! Keeps the candidates that meet the conditions other than equations.

use ferberite_core::eval::{Attempt, Failure};
use ferberite_core::expr::{Expr, Symbol};
use ferberite_core::membership::{DOMAINS, belongs};
use ferberite_core::numeric::{approximate, is_numeric, is_real};
use ferberite_core::polynomial::coefficients::coefficient;
use ferberite_core::polynomial::expand::expand;
use ferberite_core::rational::together_in;
use ferberite_core::zero::possibly_zero;
use ferberite_kernel::guard;
use ferberite_kernel::number::Precision;

use super::{Solution, Solver, mentions, without_repeats};
use crate::sym;

const ORDERINGS: [Symbol; 5] = [
    sym::Less,
    sym::LessEqual,
    sym::Greater,
    sym::GreaterEqual,
    sym::Inequality,
];

fn is_ordering(condition: &Expr) -> bool {
    condition
        .head_symbol()
        .is_some_and(|head| ORDERINGS.contains(&head))
}

impl Solver<'_> {
    pub(super) fn avoids_poles(
        &mut self,
        divisors: &[Expr],
        candidate: &Solution,
    ) -> Attempt<bool> {
        for divisor in divisors {
            let mut value = self.substitute(divisor, candidate)?;
            if self.coefficients.prime.is_some() && value.is_finite() {
                value = together_in(&value, &self.coefficients)?;
            }
            if !value.is_finite() || possibly_zero(&value)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The instances of the candidate that meet the conditions. What cannot be decided becomes part of each value.
    pub(super) fn sift(
        &mut self,
        mut candidate: Solution,
        conditions: &[Expr],
        unknowns: &[Expr],
    ) -> Attempt<Vec<Solution>> {
        let values = Expr::list(candidate.iter().map(|(_, value)| value.clone()));
        let periods: Vec<_> = self
            .periods
            .iter()
            .filter(|period| values.contains(period))
            .cloned()
            .collect();
        for period in &periods {
            if let Some(turns) = self.possible_turns(&candidate, period, conditions)? {
                let mut solutions = Vec::new();
                for turn in turns {
                    guard::poll()?;
                    let values =
                        expand(&self.substitute(&values, &[(period.clone(), turn.into())])?)?;
                    let instance = candidate
                        .iter()
                        .map(|(unknown, _)| unknown.clone())
                        .zip(values.parts());
                    solutions.extend(self.sift(instance.collect(), conditions, unknowns)?);
                }
                return Ok(without_repeats(solutions));
            }
        }

        let mut open: Vec<_> = periods
            .into_iter()
            .map(|period| Expr::call(sym::Element, [period, sym::Integers.into()]))
            .collect();
        for unknown in unknowns {
            let value = candidate
                .iter()
                .find(|(known, _)| known == unknown)
                .map_or(unknown, |(_, value)| value);
            let Some(domain) = self.domain_of(unknown, conditions) else {
                continue;
            };
            match lies_in(value, domain)? {
                Some(true) => {}
                Some(false) => return Ok(Vec::new()),
                None if domain != sym::Reals && !is_numeric(value) => return Err(Failure::Unknown),
                None => open.push(Expr::call(sym::Element, [value.clone(), domain.into()])),
            }
        }
        for condition in conditions
            .iter()
            .filter(|condition| declared_domain(condition, unknowns).is_none())
        {
            let verdict = self.substitute(condition, &candidate)?;
            match verdict.as_bool() {
                Some(false) => return Ok(Vec::new()),
                None if candidate.is_empty() && mentions(&verdict, unknowns) => {
                    return Err(Failure::Unknown);
                }
                None if !verdict.has_head(sym::Unequal) => open.push(verdict),
                _ => {}
            }
        }
        if !open.is_empty() {
            let condition = Expr::from_vec(sym::And, open);
            for (_, value) in &mut candidate {
                *value = self.session.call(
                    sym::ConditionalExpression,
                    [expand(value)?, condition.clone()],
                )?;
            }
        }
        Ok(vec![candidate])
    }

    /// The narrowest domain that the call or a condition puts the unknown in. An inequality implies the reals.
    fn domain_of(&self, unknown: &Expr, conditions: &[Expr]) -> Option<Symbol> {
        let implied = conditions
            .iter()
            .filter_map(|condition| match is_ordering(condition) {
                true => condition.contains(unknown).then_some(sym::Reals),
                false => declared_domain(condition, std::slice::from_ref(unknown)),
            });
        let domains: Vec<_> = implied.chain(self.settings.domain).collect();
        DOMAINS
            .into_iter()
            .find(|domain| *domain != sym::Complexes && domains.contains(domain))
    }

    /// The turns worth trying, if reality or bounds on some unknown leave finitely many.
    fn possible_turns(
        &mut self,
        candidate: &Solution,
        period: &Expr,
        conditions: &[Expr],
    ) -> Attempt<Option<std::ops::RangeInclusive<i64>>> {
        for (unknown, value) in candidate
            .iter()
            .filter(|(unknown, _)| self.domain_of(unknown, conditions).is_some())
        {
            let value = expand(value)?;
            let [start, step] =
                [Expr::ZERO, Expr::ONE].map(|exponent| coefficient(&value, period, &exponent));
            let (start, step) = (start?, step?);
            if expand(&(start.clone() + step.clone() * period.clone()))? != value {
                continue;
            }
            let [Some(start), Some(step)] =
                [start, step].map(|part| approximate(&part, Precision::Machine))
            else {
                continue;
            };
            let ends = if step.im().is_zero() {
                let Some(bounds) = bounds(unknown, conditions) else {
                    continue;
                };
                bounds.map(|bound| (bound - start.to_f64()) / step.to_f64())
            } else {
                [-start.im().to_f64() / step.im().to_f64(); 2]
            };
            if ends.iter().all(|end| end.abs() < 1e15) {
                let (low, high) = (
                    ends[0].min(ends[1]).floor() as i64,
                    ends[0].max(ends[1]).ceil() as i64,
                );
                guard::check_length(high.abs_diff(low))?;
                return Ok(Some(low..=high));
            }
        }
        Ok(None)
    }
}

/// The domain of `Element[x, domain]`, if it is about some of these unknowns alone.
fn declared_domain(condition: &Expr, unknowns: &[Expr]) -> Option<Symbol> {
    let [members, domain] = condition.as_call(sym::Element)? else {
        return None;
    };
    let members = members
        .as_list()
        .unwrap_or(members.operands(sym::Alternatives));
    let domain = domain.as_symbol().filter(|domain| DOMAINS.contains(domain));
    domain.filter(|_| members.iter().any(|member| unknowns.contains(member)))
}

/// As [`belongs`]. Parameters count as real, so a rational function of them with real coefficients does too.
fn lies_in(value: &Expr, domain: Symbol) -> Attempt<Option<bool>> {
    if is_numeric(value) || domain != sym::Reals {
        return Ok(belongs(value, domain)?);
    }
    let mut may_be_complex = |part: &Expr| match part.as_power() {
        _ if is_numeric(part) => is_real(part) != Some(true),
        Some((_, exponent)) => !exponent.is_integer(),
        None => {
            !part.is_atom() && !matches!(part.head_symbol(), Some(sym::Plus | sym::Times | sym::C))
        }
    };
    Ok((!value.any(&mut may_be_complex)).then_some(true))
}

/// A lower and an upper bound that the conditions state for the unknown itself.
fn bounds(unknown: &Expr, conditions: &[Expr]) -> Option<[f64; 2]> {
    let mut bounds = [None, None];
    for condition in conditions.iter().filter(|condition| is_ordering(condition)) {
        let (args, is_mixed) = (condition.args(), condition.has_head(sym::Inequality));
        let stride = 1 + usize::from(is_mixed);
        for link in args.windows(stride + 1).step_by(stride) {
            let (left, right) = (&link[0], &link[stride]);
            let ascends = match if is_mixed {
                link[1].as_symbol()
            } else {
                condition.head_symbol()
            } {
                Some(sym::Less | sym::LessEqual) => true,
                Some(sym::Greater | sym::GreaterEqual) => false,
                _ => continue,
            };
            for (side, other, is_upper) in [(left, right, ascends), (right, left, !ascends)] {
                if side == unknown
                    && let Some(bound) = approximate(other, Precision::Machine)
                {
                    bounds[usize::from(is_upper)] = Some(bound.to_f64());
                }
            }
        }
    }
    Some([bounds[0]?, bounds[1]?])
}
