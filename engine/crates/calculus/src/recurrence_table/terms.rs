//! Computes the terms of sequences from their formulas, each once, and without recursion.

use ferberite_core::eval::{Attempt, Failure, Session};
use ferberite_core::expr::Expr;
use ferberite_core::structure::array::push_checked;
use rustc_hash::{FxHashMap, FxHashSet};

use super::equations::{Formula, Unknowns};
use crate::sym;

/// How far below the initial conditions a sequence that has none is followed.
const MARGIN: i64 = 100;

pub struct Terms {
    unknowns: Unknowns,
    formulas: Vec<Formula>,
    /// The argument for `N`, unless the terms are left as they come.
    precision: Option<Expr>,
    known: FxHashMap<Expr, Expr>,
    /// Where all indices are shifts of one variable: how many earlier terms a formula may need.
    memory: Option<i64>,
    /// The index up to which, exclusively, such sequences have been stepped.
    reached: Option<i64>,
}

impl Terms {
    pub fn new(
        unknowns: Unknowns,
        formulas: Vec<Formula>,
        precision: Option<Expr>,
        wanted: &Expr,
    ) -> Self {
        let memory = memory(&unknowns, &formulas, wanted);
        Self {
            unknowns,
            formulas,
            precision,
            known: FxHashMap::default(),
            memory,
            reached: None,
        }
    }

    /// The least index of an initial condition at this place among the indices, in one sequence or in any.
    pub fn start(&self, sequence: Option<&Expr>, place: usize) -> Option<i64> {
        let formulas = self.formulas.iter();
        formulas
            .filter(|formula| sequence.is_none_or(|sequence| *sequence == formula.sequence))
            .filter_map(|formula| formula.indices.get(place).filter(|index| index.slope == 0))
            .map(|index| index.offset)
            .min()
    }

    /// Steps up to an index and forgets old terms, so that a late term takes little memory.
    pub fn approach(&mut self, session: &mut Session, index: i64) -> Attempt<()> {
        let Some((memory, from)) = self.memory.zip(self.reached.or(self.start(None, 0))) else {
            return Ok(());
        };
        for step in from..index {
            for sequence in self.unknowns.sequences.clone() {
                if self
                    .start(Some(&sequence), 0)
                    .is_some_and(|start| start <= step)
                {
                    self.compute(session, Expr::call(&sequence, [step.into()]))?;
                }
                self.known
                    .remove(&Expr::call(sequence, [step.saturating_sub(memory).into()]));
            }
        }
        self.reached = Some(from.max(index));
        Ok(())
    }

    /// The value of an expression in terms with integer indices.
    pub fn value(&mut self, session: &mut Session, expr: &Expr) -> Attempt {
        loop {
            match self.attempt(session, expr)? {
                Ok(value) => return Ok(value),
                Err(missing) => missing
                    .into_iter()
                    .try_for_each(|term| self.compute(session, term))?,
            }
        }
    }

    fn compute(&mut self, session: &mut Session, term: Expr) -> Attempt<()> {
        let (mut pending, mut open) = (vec![term], FxHashSet::default());
        while let Some(term) = pending.pop() {
            session.tick()?;
            if self.known.contains_key(&term) {
                continue;
            }
            let undetermined = || Failure::message("undet", [term.clone()]);
            match self.attempt(session, &self.definition(&term).ok_or_else(undetermined)?)? {
                Ok(mut value) => {
                    if let Some(precision) = &self.precision {
                        value = session.call(sym::N, [value, precision.clone()])?;
                    }
                    open.remove(&term);
                    self.known.insert(term, value);
                }
                Err(missing) => {
                    open.insert(term.clone());
                    if missing.iter().any(|needed| open.contains(needed)) {
                        return Err(undetermined());
                    }
                    for next in [term].into_iter().chain(missing) {
                        push_checked(&mut pending, next)?;
                    }
                }
            }
        }
        Ok(())
    }

    /// The first formula that fits a term, with the values of its variables put in.
    fn definition(&self, term: &Expr) -> Option<Expr> {
        let indices: Vec<i64> = term
            .parts()
            .map(|index| index.as_i64())
            .collect::<Option<_>>()?;
        let is_early = |(place, &index): (usize, &i64)| {
            let any = || {
                self.start(None, place)
                    .map(|start| start.saturating_sub(MARGIN))
            };
            self.start(Some(term.head()), place)
                .or_else(any)
                .is_some_and(|start| index < start)
        };
        if indices.iter().enumerate().any(is_early) {
            return None;
        }
        let instance = |formula: &Formula| {
            let mut values = vec![None; self.unknowns.variables.len()];
            for (index, &wanted) in formula.indices.iter().zip(&indices) {
                let value = index.reaches(wanted)?;
                if index.slope != 0 && *values[index.variable].get_or_insert(value) != value {
                    return None;
                }
            }
            Some(formula.value.replace(&mut |part| {
                let variable = self
                    .unknowns
                    .variables
                    .iter()
                    .position(|variable| variable == part)?;
                values[variable].map(Expr::int)
            }))
        };
        let formulas = self.formulas.iter();
        formulas
            .filter(|formula| {
                formula.sequence == *term.head() && formula.indices.len() == indices.len()
            })
            .find_map(instance)
    }

    /// The value of an expression, or the terms that it needs first.
    fn attempt(&self, session: &mut Session, expr: &Expr) -> Attempt<Result<Expr, Vec<Expr>>> {
        let mut value = expr.clone();
        // Evaluation may bring out more terms, from a sum or a conditional.
        for round in 0.. {
            let mut missing = Vec::new();
            let filled = self.fill(session, &value, round == 0, &mut missing)?;
            if !missing.is_empty() {
                return Ok(Err(missing));
            }
            if round > 0 && filled == value {
                break;
            }
            value = session.evaluate(&filled)?;
        }
        match self.unknowns.terms_in(std::slice::from_ref(&value)).pop() {
            Some(term) => Err(Failure::message("undet", [term])),
            None => Ok(Ok(value)),
        }
    }

    /// Puts in the known terms and notes the missing ones. With `is_lazy`, it leaves those that a head holds.
    fn fill(
        &self,
        session: &mut Session,
        expr: &Expr,
        is_lazy: bool,
        missing: &mut Vec<Expr>,
    ) -> Attempt {
        let mentions = |sequence: &Expr| expr.mentions() & sequence.mentions() != 0;
        if expr.is_atom()
            || !self.unknowns.sequences.iter().any(mentions)
            || is_lazy && holds(session, expr)
        {
            return Ok(expr.clone());
        }
        let before = missing.len();
        let filled =
            expr.try_map_args(|part| part.descend(|| self.fill(session, part, is_lazy, missing)))?;
        if missing.len() > before || !self.unknowns.is_term(&filled) {
            return Ok(filled);
        }
        let term = filled.try_map_args(|index| session.evaluate(index))?;
        let value = self.known.get(&term).cloned();
        if value.is_none() && term.args().iter().all(Expr::is_integer) {
            missing.push(term.clone());
        }
        Ok(value.unwrap_or(term))
    }
}

fn holds(session: &Session, expr: &Expr) -> bool {
    use ferberite_core::eval::Attributes;
    let holding = Attributes::HOLD_ALL.union(Attributes::HOLD_REST);
    expr.head_symbol()
        .is_some_and(|head| session.attributes(head).intersects(holding))
}

/// A bound on the distance between terms that are needed together, if all are `a[n + c]`.
fn memory(unknowns: &Unknowns, formulas: &[Formula], wanted: &Expr) -> Option<i64> {
    let recurrences = || formulas.iter().filter(|formula| formula.constants() == 0);
    let values: Vec<Expr> = recurrences()
        .map(|formula| formula.value.clone())
        .chain([wanted.clone()])
        .collect();
    let used = unknowns
        .terms_in(&values)
        .into_iter()
        .map(|term| unknowns.indices(&term));
    let given = recurrences().map(|formula| Some(formula.indices.clone()));
    let mut total: i64 = 1;
    for indices in used.chain(given) {
        match indices?[..] {
            [index] if index.slope == 1 => {
                total = total.checked_add(index.offset.checked_abs()?)?
            }
            _ => return None,
        }
    }
    (unknowns.variables.len() == 1).then_some(total)
}
