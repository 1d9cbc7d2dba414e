//! Reads a system as alternatives, each a set of equations and other conditions.

use ferberite_core::arithmetic::Ratio;
use ferberite_core::eval::{Attempt, Failure, Session};
use ferberite_core::expr::Expr;
use ferberite_kernel::guard;

use crate::sym;

/// Statements that hold together.
#[derive(Clone, Default)]
pub struct Clause {
    /// Expressions that vanish.
    pub equations: Vec<Expr>,
    /// What the equations divide by as they are written, innermost first.
    pub divisors: Vec<Expr>,
    pub conditions: Vec<Expr>,
}

impl Clause {
    fn absorb(&mut self, other: &Clause) {
        self.equations.extend_from_slice(&other.equations);
        self.divisors.extend_from_slice(&other.divisors);
        self.conditions.extend_from_slice(&other.conditions);
    }

    /// Adds `left == right`. Lists are equal element by element, and series coefficient by coefficient.
    fn equate(&mut self, session: &mut Session, left: &Expr, right: &Expr) -> Attempt<()> {
        if let (Some(left), Some(right)) = (left.as_list(), right.as_list())
            && left.len() != right.len()
        {
            self.equations.push(Expr::ONE);
            return Ok(());
        }
        note_divisors(left, &mut self.divisors);
        note_divisors(right, &mut self.divisors);
        self.require_zero(&session.call(sym::Subtract, [left.clone(), right.clone()])?)
    }

    fn require_zero(&mut self, expr: &Expr) -> Attempt<()> {
        let coefficients = expr.as_call(sym::SeriesData).and_then(|parts| parts.get(2));
        match coefficients.unwrap_or(expr).as_list() {
            Some(items) => {
                return expr.descend(|| items.iter().try_for_each(|item| self.require_zero(item)));
            }
            None if !expr.is_finite() => return Err(Failure::Unknown),
            None => self.equations.push(expr.clone()),
        }
        Ok(())
    }
}

/// What must not vanish for the expression to be finite, innermost first.
pub(super) fn divisors(expr: &Expr) -> Vec<Expr> {
    let mut found = Vec::new();
    note_divisors(expr, &mut found);
    found
}

fn note_divisors(expr: &Expr, found: &mut Vec<Expr>) {
    if expr.packed_data().is_none() {
        expr.descend(|| {
            expr.args()
                .iter()
                .for_each(|part| note_divisors(part, found))
        });
    }
    let divisor = match (Ratio::of(expr), expr.head_symbol(), expr.args()) {
        (Some((ratio, angle)), ..) if ratio.sine.min(ratio.cosine) < 0 => {
            Ratio::sine_and_cosine(ratio.hyperbolic)[usize::from(ratio.cosine < 0)]
                .apply(angle.clone())
        }
        (_, Some(sym::Power), [base, exponent]) if exponent.is_negative_number() => base.clone(),
        (_, Some(sym::Log), [argument]) => argument.clone(),
        _ => return,
    };
    if !divisor.is_number() && !found.contains(&divisor) {
        found.push(divisor);
    }
}

/// The system in disjunctive normal form.
pub fn clauses(session: &mut Session, system: &Expr) -> Attempt<Vec<Clause>> {
    if let Some(truth) = system.as_bool() {
        return Ok(vec![Clause::default(); truth.into()]);
    }
    let mut clause = Clause::default();
    match system.head_symbol() {
        Some(sym::List | sym::And) => {
            return system.descend(|| conjunction(session, system.args()));
        }
        Some(sym::Or) => {
            let alternatives = system
                .args()
                .iter()
                .map(|part| system.descend(|| clauses(session, part)));
            return Ok(alternatives.collect::<Attempt<Vec<_>>>()?.concat());
        }
        Some(sym::Equal) => system
            .args()
            .windows(2)
            .try_for_each(|pair| clause.equate(session, &pair[0], &pair[1]))?,
        Some(
            sym::Unequal
            | sym::Less
            | sym::LessEqual
            | sym::Greater
            | sym::GreaterEqual
            | sym::Inequality
            | sym::Element
            | sym::Not,
        ) => clause.conditions.push(system.clone()),
        _ => return Err(Failure::message("naqs", [system.clone()])),
    }
    Ok(vec![clause])
}

fn conjunction(session: &mut Session, parts: &[Expr]) -> Attempt<Vec<Clause>> {
    let mut combined = vec![Clause::default()];
    for part in parts {
        let alternatives = clauses(session, part)?;
        guard::poll()?;
        guard::check_length((combined.len() as u64).saturating_mul(alternatives.len() as u64))?;
        let copies = combined
            .into_iter()
            .flat_map(|clause| std::iter::repeat_n(clause, alternatives.len()));
        combined = copies.collect();
        combined
            .iter_mut()
            .zip(alternatives.iter().cycle())
            .for_each(|(clause, alternative)| clause.absorb(alternative));
    }
    Ok(combined)
}
