//! Turns recurrence equations and their initial conditions into formulas for their highest terms.

use ferberite_core::eval::{Attempt, Failure, Session};
use ferberite_core::expr::{Expr, Symbol, deep};
use ferberite_core::polynomial::univariate::linear;

use crate::sym;

/// One index of a term: `slope variable + offset`. A constant has the slope 0.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Index {
    pub slope: i64,
    pub offset: i64,
    pub variable: usize,
}

impl Index {
    /// Whether both run through the same values.
    fn coincides(self, other: Self) -> bool {
        self.slope == other.slope && self.reaches(other.offset).is_some()
    }

    /// The value of the variable at which the index has this value.
    pub fn reaches(self, value: i64) -> Option<i64> {
        let distance = value.checked_sub(self.offset)?;
        match self.slope {
            0 => (distance == 0).then_some(0),
            slope => (distance % slope == 0).then(|| distance / slope),
        }
    }
}

/// Gives the terms `sequence[indices…]`.
pub struct Formula {
    pub sequence: Expr,
    pub indices: Vec<Index>,
    pub value: Expr,
    term: Expr,
}

impl Formula {
    pub fn constants(&self) -> usize {
        self.indices.iter().filter(|index| index.slope == 0).count()
    }
}

/// The unknown sequences, and the variables that count their terms.
pub struct Unknowns {
    pub sequences: Vec<Expr>,
    pub variables: Vec<Expr>,
}

/// The pairs of sides of all equations in nested lists, conjunctions and chains.
pub fn sides(equations: &Expr, found: &mut Vec<[Expr; 2]>) -> Attempt<()> {
    match (equations.head_symbol(), equations.args()) {
        (Some(sym::List | sym::And), parts) => parts
            .iter()
            .try_for_each(|part| deep(|| sides(part, found))),
        (Some(sym::Equal), [others @ .., last]) => others.iter().try_for_each(|other| {
            match other.as_list().zip(last.as_list()) {
                Some((lefts, rights)) if lefts.len() == rights.len() => {
                    let pairs = lefts.iter().zip(rights);
                    let rows = pairs
                        .map(|(left, right)| equations.with_args([left.clone(), right.clone()]));
                    return deep(|| sides(&Expr::list(rows), found));
                }
                _ => found.push([other.clone(), last.clone()]),
            }
            Ok(())
        }),
        _ => Err(Failure::message("deqn", [equations.clone()])),
    }
}

impl Unknowns {
    pub fn is_term(&self, expr: &Expr) -> bool {
        !expr.is_atom() && self.sequences.contains(expr.head())
    }

    /// The distinct terms that occur, those in the indices of others included.
    pub fn terms_in(&self, exprs: &[Expr]) -> Vec<Expr> {
        let mut terms = Vec::new();
        for expr in exprs {
            expr.any(&mut |part| {
                if self.is_term(part) && !terms.contains(part) {
                    terms.push(part.clone());
                }
                false
            });
        }
        terms
    }

    pub fn indices(&self, term: &Expr) -> Option<Vec<Index>> {
        let read = |index: &Expr| {
            let mut variables = self.variables.iter();
            let variable = variables
                .position(|variable| index.contains(variable))
                .unwrap_or(0);
            let line = linear(index, &self.variables[variable]).ok()??;
            Some(Index {
                slope: line.slope.as_i64().filter(|&slope| slope >= 0)?,
                offset: line.constant.as_i64()?,
                variable,
            })
        };
        term.args().iter().map(read).collect()
    }

    /// One formula for each equation, those with more constant indices first.
    pub fn formulas(
        &self,
        session: &mut Session,
        mut equations: Vec<[Expr; 2]>,
    ) -> Attempt<Vec<Formula>> {
        // An equation in few sequences has little choice, so it chooses first.
        equations.sort_by_cached_key(|sides| {
            let occurs = |sequence: &&Expr| sides.iter().any(|side| side.contains(sequence));
            self.sequences.iter().filter(occurs).count()
        });
        let mut formulas = Vec::new();
        for sides in equations {
            let formula = self.formula(session, &sides, &formulas)?;
            formulas.push(
                formula
                    .ok_or_else(|| Failure::message("nlnum", [Expr::call(sym::Equal, sides)]))?,
            );
        }
        formulas.sort_by_key(|formula| std::cmp::Reverse(formula.constants()));
        Ok(formulas)
    }

    /// Solves for the highest term of a sequence that no earlier formula gives.
    fn formula(
        &self,
        session: &mut Session,
        sides: &[Expr; 2],
        earlier: &[Formula],
    ) -> Attempt<Option<Formula>> {
        let is_given = |term: &Expr, indices: &[Index]| {
            earlier.iter().any(|formula| {
                formula.sequence == *term.head()
                    && formula.indices.len() == indices.len()
                    && formula
                        .indices
                        .iter()
                        .zip(indices)
                        .all(|(old, &new)| old.coincides(new))
            })
        };
        let terms: Vec<(Expr, Vec<Index>)> = self
            .terms_in(sides)
            .into_iter()
            .filter_map(|term| self.indices(&term).map(|indices| (term, indices)))
            .collect();
        let is_highest = |term: &Expr, indices: &Vec<Index>| {
            terms
                .iter()
                .all(|other| other.0.head() != term.head() || other.1 <= *indices)
        };
        let has_variable = |expr: &Expr| {
            self.variables
                .iter()
                .any(|variable| expr.contains(variable))
        };
        let is_condition = !terms.iter().any(|(term, _)| has_variable(term));
        let Some((term, indices)) = terms
            .iter()
            .filter(|(term, indices)| {
                !is_given(term, indices) && (is_condition || is_highest(term, indices))
            })
            .max_by_key(|(term, indices)| {
                (
                    is_highest(term, indices),
                    *term == sides[0],
                    *term == sides[1],
                    indices,
                )
            })
        else {
            return Ok(None);
        };
        let value = match sides {
            [lone, value] | [value, lone] if lone == term && !value.contains(term) => {
                Some(value.clone())
            }
            _ => solved(session, sides, term, earlier)?,
        };
        // A variable that the term lacks would have no value.
        let is_bound = |value: &Expr| {
            self.variables
                .iter()
                .all(|variable| term.contains(variable) || !value.contains(variable))
        };
        Ok(value.filter(is_bound).map(|value| Formula {
            sequence: term.head().clone(),
            indices: indices.clone(),
            value,
            term: term.clone(),
        }))
    }
}

/// The value of a term in which an equation is linear, after the terms of earlier formulas that need it are eliminated.
fn solved(
    session: &mut Session,
    [left, right]: &[Expr; 2],
    term: &Expr,
    earlier: &[Formula],
) -> Attempt<Option<Expr>> {
    let mut difference = left - right;
    for formula in earlier
        .iter()
        .filter(|formula| formula.value.contains(term))
    {
        difference = difference.substitute(&formula.term, &formula.value);
    }
    let unknown = Expr::from(Symbol::intern("RecurrenceTable`term"));
    let difference = session.evaluate(&difference.substitute(term, &unknown))?;
    let line = linear(&difference, &unknown)?.filter(|line| !line.slope.is_zero());
    Ok(line.map(|line| -line.constant / line.slope))
}
