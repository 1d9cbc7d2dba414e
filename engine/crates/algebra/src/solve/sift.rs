//! Keeps the candidates, and the turns of periodic families, that meet the requirements.

use ferberite_core::decide::{Verdict, undecided};
use ferberite_core::eval::{Attempt, Failure};
use ferberite_core::expr::{Expr, deep};
use ferberite_core::membership::belongs;
use ferberite_core::numeric::is_numeric;
use ferberite_core::polynomial::expand::expand;
use ferberite_kernel::guard;

use super::clause::divisors;
use super::requirement::{Kind, Requirement};
use super::turns::only_zero;
use super::{Solution, Solver, mentions};
use crate::sym;

/// What one requirement makes of a candidate.
enum Ruling {
    Keep,
    Drop,
    /// It is a solution where this holds.
    Where(Requirement),
    /// Only these values of a period can give solutions, and each is to be tried.
    Split(Expr, Vec<Expr>),
}

impl Solver<'_> {
    /// The instances of the candidate that meet the requirements. What cannot be decided becomes part of each value.
    pub(super) fn sift(
        &mut self,
        mut candidate: Solution,
        requirements: &[Requirement],
        unknowns: &[Expr],
    ) -> Attempt<Vec<Solution>> {
        let values = Expr::list(candidate.iter().map(|(_, value)| value.clone()));
        if self.has_inverted && !values.is_finite() {
            return Ok(Vec::new());
        }
        let periods = self.periods_in(&values);
        for period in &periods {
            for (unknown, value) in &candidate {
                if let Some(turns) = self.possible_turns(unknown, value, period)? {
                    let turns = turns.map(Expr::int).collect();
                    return self.sift_turns(&candidate, period, turns, requirements, unknowns);
                }
            }
        }
        let mut own = Vec::new();
        if !periods.is_empty() {
            let poles = divisors(&values)
                .into_iter()
                .filter(|it| mentions(it, &periods));
            own.extend(poles.map(|it| Kind::NonZero.of(it)));
        }
        let mut open = Vec::new();
        for requirement in requirements.iter().chain(&own) {
            let subject = self.substitute(&requirement.subject, &candidate)?;
            match self.rule(requirement.kind.of(subject))? {
                Ruling::Keep => {}
                Ruling::Drop => return Ok(Vec::new()),
                Ruling::Where(left) => open.push(left),
                Ruling::Split(period, turns) => {
                    return self.sift_turns(&candidate, &period, turns, requirements, unknowns);
                }
            }
        }
        let whole = |period| Kind::Member(sym::Integers).of(period).condition();
        let mut conditions: Vec<_> = periods.into_iter().map(whole).collect();
        for left in open {
            let condition = self.as_condition(&left, candidate.is_empty(), unknowns)?;
            conditions.extend(condition.filter(|it| !conditions.contains(it)));
        }
        if !conditions.is_empty() {
            let condition = Expr::from_vec(sym::And, conditions);
            for (_, value) in &mut candidate {
                let parts = [expand(value)?, condition.clone()];
                *value = self.evaluate(&Expr::call(sym::ConditionalExpression, parts))?;
            }
        }
        Ok(vec![candidate])
    }

    fn periods_in(&self, expr: &Expr) -> Vec<Expr> {
        self.periods
            .iter()
            .filter(|it| expr.contains(it))
            .cloned()
            .collect()
    }

    fn sift_turns(
        &mut self,
        family: &Solution,
        period: &Expr,
        turns: Vec<Expr>,
        requirements: &[Requirement],
        unknowns: &[Expr],
    ) -> Attempt<Vec<Solution>> {
        let mut solutions = Vec::new();
        for turn in turns {
            guard::poll()?;
            let mut instance = family.clone();
            for (_, value) in &mut instance {
                *value = expand(&self.substitute(value, &[(period.clone(), turn.clone())])?)?;
            }
            solutions.extend(deep(|| self.sift(instance, requirements, unknowns))?);
        }
        Ok(solutions)
    }

    fn rule(&mut self, requirement: Requirement) -> Attempt<Ruling> {
        let Requirement { kind, subject } = &requirement;
        let periods = self.periods_in(subject);
        for period in &periods {
            let Some(cycle) = self.cycle(subject, period)?.map(i64::from) else {
                continue;
            };
            let (mut classes, mut is_uniform) = (Vec::new(), true);
            for turn in 0..cycle {
                let instance = self.substitute(subject, &[(period.clone(), turn.into())])?;
                let ruling = self.rule(kind.of(instance))?;
                if cycle == 1 {
                    return Ok(ruling);
                }
                is_uniform &= matches!(ruling, Ruling::Keep);
                if !matches!(ruling, Ruling::Drop) {
                    classes.push(period * cycle + turn);
                }
            }
            return Ok(if is_uniform {
                Ruling::Keep
            } else {
                Ruling::Split(period.clone(), classes)
            });
        }
        match self.judge(&requirement)? {
            Verdict::Yes => return Ok(Ruling::Keep),
            Verdict::No => return Ok(Ruling::Drop),
            Verdict::Undecided => {}
        }
        if let ([period], Kind::Zero | Kind::NonZero) = (&periods[..], kind)
            && let Some(turn) = only_zero(subject, period)?
        {
            match (kind, belongs(&turn, sym::Integers)?) {
                (Kind::Zero, Some(true)) => return Ok(Ruling::Split(period.clone(), vec![turn])),
                (Kind::Zero, Some(false)) if !has_parameters(subject, period) => {
                    return Ok(Ruling::Drop);
                }
                (Kind::NonZero, Some(false)) => return Ok(Ruling::Keep),
                (Kind::NonZero, Some(true)) => {
                    let others = Expr::call(sym::Unequal, [period.clone(), turn]);
                    return Ok(Ruling::Where(Kind::True.of(others)));
                }
                _ => {}
            }
        }
        Ok(Ruling::Where(requirement))
    }

    /// The condition to put on a solution for a requirement that is left open. `None` if a caveat serves.
    fn as_condition(
        &mut self,
        open: &Requirement,
        has_no_values: bool,
        unknowns: &[Expr],
    ) -> Attempt<Option<Expr>> {
        let subject = &open.subject;
        let is_free = mentions(subject, unknowns);
        match open.kind {
            Kind::Zero | Kind::NonZero if is_numeric(subject) => return Err(undecided(subject)),
            // It may hold on a region of a free unknown, which is no list of rules.
            Kind::Zero if is_free => return Err(Failure::Unknown),
            Kind::Member(domain) if domain != sym::Reals && !is_numeric(subject) => {
                return Err(Failure::Unknown);
            }
            _ if has_no_values && is_free => return Err(Failure::Unknown),
            Kind::Zero if self.may_go_unstated(subject)? => {
                self.caveats.unverified = true;
                return Ok(None);
            }
            _ => {}
        }
        Ok(Some(open.condition()))
    }
}

fn has_parameters(expr: &Expr, period: &Expr) -> bool {
    !is_numeric(&expr.substitute(period, &Expr::ONE))
}
