//! A bounded search for the simplest form: the parts first, then whichever transformation of the whole helps most.

mod candidates;

use std::time::Instant;

use ferberite_core::assumptions::Assumptions;
use ferberite_core::eval::{Eval, Outcome, Session, Unwind};
use ferberite_core::expr::{Expr, deep};
use ferberite_core::numeric::to_f64;
use ferberite_kernel::guard::{self, Guard, Halt};
use rustc_hash::FxHashMap;

use super::complexity::complexity;
use super::refine::refine_call;
use super::{is_held, logic, map_open_parts, normal};
use crate::sym;

/// The total size of the forms tried, after which only the input's own parts are still transformed,
/// and after which the search stops. Counting leaves, not seconds, keeps results reproducible.
const NESTED_WORK: usize = 30_000;
const MAX_WORK: usize = 1_000_000;
/// How deep a transformed form's parts are themselves searched.
const MAX_NESTING: usize = 3;
/// What the full search adds to the size for a call of the gamma family, so that it prefers a form without.
const GAMMA_COST: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effort {
    /// Rational, trigonometric and radical transformations.
    Ordinary,
    /// Also those of special functions, exponentials and algebraic numbers.
    Full,
}

pub struct Search<'a> {
    session: &'a mut Session,
    assumptions: &'a Assumptions,
    effort: Effort,
    /// The user's `ComplexityFunction`.
    measure: Option<Expr>,
    /// The functions to try, with `Automatic` for our own.
    transformations: &'a [Expr],
    simplest: FxHashMap<Expr, Expr>,
    work: usize,
    nesting: usize,
    /// The seconds that the transformations of one part may take.
    pub seconds_each: f64,
    /// When all transformations end.
    pub deadline: Option<Instant>,
    /// Whether either limit cut a transformation short.
    pub is_cut_short: bool,
}

impl<'a> Search<'a> {
    pub fn new(
        session: &'a mut Session,
        assumptions: &'a Assumptions,
        effort: Effort,
        measure: Option<Expr>,
        transformations: &'a [Expr],
    ) -> Self {
        Self {
            session,
            assumptions,
            effort,
            measure,
            transformations,
            simplest: FxHashMap::default(),
            work: 0,
            nesting: 0,
            seconds_each: f64::INFINITY,
            deadline: None,
            is_cut_short: false,
        }
    }

    pub fn simplify(&mut self, expr: &Expr) -> Eval<Expr> {
        if expr.is_atom() {
            return Ok(
                refine_call(self.session, self.assumptions, expr)?.unwrap_or_else(|| expr.clone())
            );
        }
        if let Some(known) = self.simplest.get(expr) {
            return Ok(known.clone());
        }
        let start = self.in_time(|search| search.shortcut(expr))?.flatten();
        let mut best = self.with_simple_parts(start.as_ref().unwrap_or(expr))?;
        if let Some(refined) = refine_call(self.session, self.assumptions, &best)? {
            let refined = self.session.evaluate(&refined)?;
            // Splitting a power is worthwhile only if something cancels.
            let is_split = best
                .as_power()
                .is_some_and(|(base, _)| !base.has_head(sym::Abs));
            if !is_split || complexity(&refined) <= complexity(&best) {
                best = refined;
            }
        }
        if expr.has_head(sym::List) {
            return Ok(best);
        }
        self.in_time(|search| search.improve(&mut best))?;
        self.simplest.insert(expr.clone(), best.clone());
        Ok(best)
    }

    /// `None` if the time for the work runs out.
    fn in_time<T>(&mut self, work: impl FnOnce(&mut Self) -> Eval<T>) -> Eval<Option<T>> {
        let own = guard::deadline_after(self.seconds_each)
            .into_iter()
            .chain(self.deadline)
            .min();
        let mut guard = Guard::current();
        if own.is_none() || guard.deadline.is_some_and(|outer| Some(outer) <= own) {
            return work(self).map(Some);
        }
        guard.deadline = own;
        match guard.scope(|| work(self)) {
            Err(Unwind::Halt(Halt::Time)) => {
                self.is_cut_short = true;
                Ok(None)
            }
            outcome => outcome.map(Some),
        }
    }

    fn is_automatic(&self) -> bool {
        self.transformations
            .iter()
            .any(|function| function.is(sym::Automatic))
    }

    /// A much smaller form of a part of the input, found without looking into its own parts.
    fn shortcut(&mut self, expr: &Expr) -> Outcome {
        if self.nesting > 0 || self.measure.is_some() || !self.is_automatic() {
            return Ok(None);
        }
        if let Some(difference) = logic::difference(expr).filter(|_| expr.has_head(sym::Equal)) {
            return Ok(normal::vanishes(self.session, &difference)?.then_some(Expr::TRUE));
        }
        if !expr.has_head(sym::Plus) {
            return Ok(None);
        }
        if normal::vanishes(self.session, expr)? {
            return Ok(Some(Expr::ZERO));
        }
        normal::collapsed(self.session, expr)
    }

    fn with_simple_parts(&mut self, expr: &Expr) -> Eval<Expr> {
        self.session.tick()?;
        let rebuilt = map_open_parts(is_held(self.session, expr), expr, |part| {
            // Each entry of a list has a budget of its own.
            if expr.has_head(sym::List) && self.nesting == 0 {
                self.work = 0;
            }
            self.simplify(part)
        })?;
        self.session.evaluate(&rebuilt)
    }

    fn cost(&mut self, expr: &Expr) -> Eval<f64> {
        let Some(measure) = self.measure.clone() else {
            let calls = if self.effort == Effort::Full {
                gamma_calls(expr)
            } else {
                0
            };
            return Ok((complexity(expr) + GAMMA_COST * calls) as f64);
        };
        let cost = self.session.call(measure, [expr.clone()])?;
        Ok(to_f64(&cost).unwrap_or(f64::INFINITY))
    }

    fn improve(&mut self, best: &mut Expr) -> Eval<()> {
        let budget = if self.nesting == 0 {
            MAX_WORK
        } else {
            NESTED_WORK
        };
        let mut visited = Vec::new();
        while !best.is_atom() && self.work < budget && !visited.contains(best) {
            visited.push(best.clone());
            let (preferred, mut others) = if self.is_automatic() {
                self.candidates(best)?
            } else {
                Default::default()
            };
            let given = self
                .transformations
                .iter()
                .filter(|function| !function.is(sym::Automatic));
            others.extend(given.map(|function| Expr::call(function, [best.clone()])));

            let mut lowest = self.cost(best)?;
            let mut tried = vec![best.clone()];
            let tagged = preferred
                .into_iter()
                .map(|form| (form, true))
                .chain(others.into_iter().map(|form| (form, false)));
            for (candidate, wins_ties) in tagged {
                let candidate = self.session.evaluate(&candidate)?;
                self.work += complexity(&candidate);
                if tried.contains(&candidate) || candidate.contains_symbol(sym::Indeterminate) {
                    continue;
                }
                tried.push(candidate.clone());
                let (candidate, cost) = self.polished(candidate, lowest)?;
                if cost < lowest || wins_ties && cost == lowest {
                    (*best, lowest) = (candidate, cost);
                }
            }
        }
        Ok(())
    }

    /// The candidate and its cost, with its parts simplified too if it is near enough to the best so far.
    fn polished(&mut self, candidate: Expr, lowest: f64) -> Eval<(Expr, f64)> {
        let cost = self.cost(&candidate)?;
        let is_promising = cost <= lowest || self.nesting == 0 && cost <= 2.0 * lowest;
        if !is_promising || self.nesting >= MAX_NESTING || self.work >= NESTED_WORK {
            return Ok((candidate, cost));
        }
        self.nesting += 1;
        let polished = deep(|| self.with_simple_parts(&candidate));
        self.nesting -= 1;
        let polished = polished?;
        let polished_cost = self.cost(&polished)?;
        Ok(if polished_cost < cost {
            (polished, polished_cost)
        } else {
            (candidate, cost)
        })
    }
}

fn gamma_calls(expr: &Expr) -> usize {
    let mut count = 0;
    expr.any(&mut |part| {
        count += usize::from(matches!(
            part.head_symbol(),
            Some(
                sym::Gamma
                    | sym::Factorial
                    | sym::Factorial2
                    | sym::Binomial
                    | sym::Pochhammer
                    | sym::CatalanNumber
            )
        ));
        false
    });
    count
}
