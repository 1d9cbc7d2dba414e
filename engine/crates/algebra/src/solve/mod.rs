//! Solutions of equations.
//!
//! A system is split into clauses. The equations of each are brought to polynomials, by naming radicals and
//! inverting functions, and solved generically in their parameters. Each candidate is then checked.

mod builtins;
mod clause;
mod closed_form;
mod domains;
mod eliminate;
mod inversion;
mod linear;
mod modular;
mod nonlinear;
mod polynomial_system;
mod requirement;
mod roots;
mod sift;
mod turns;
mod verify;

pub use clause::{Clause, clauses};
pub use closed_form::binomial_roots;
pub use eliminate::{eliminate, identity_conditions};
pub use ferberite_core::eval::Attempt;

use ferberite_core::assumptions::Assumptions;
use ferberite_core::eval::{Builtin, Session};
use ferberite_core::expr::{Expr, Symbol};
use ferberite_core::numeric;
use ferberite_core::polynomial::variables::arithmetic_parts;
use ferberite_core::rational::{Domain, rationalized, with_precision};
use ferberite_kernel::number::Precision;
use rug::Integer;

use crate::sym;

pub static BUILTINS: &[&[Builtin]] = &[builtins::BUILTINS, domains::BUILTINS];

/// Unknowns with their values. An unknown that is left out is free, and no value mentions one that is not.
pub type Solution = Vec<(Expr, Expr)>;

#[derive(Default)]
pub struct Settings {
    pub modulus: Option<Integer>,
    /// `Reals`, `Rationals` or `Integers`; `None` for the complex numbers.
    pub domain: Option<Symbol>,
    /// Whether irreducible cubics go into radicals. By default only those with parameters do.
    pub cubics: Option<bool>,
    pub quartics: Option<bool>,
    pub assumptions: Assumptions,
}

/// What the user should know about the solutions.
#[derive(Default)]
pub struct Caveats {
    /// A function was inverted on one branch only.
    pub inverted: bool,
    /// A solution holds for some values of the parameters only.
    pub unverified: bool,
}

pub struct Solver<'a> {
    session: &'a mut Session,
    settings: Settings,
    coefficients: Domain,
    /// The integer parameters `C[k]` of periodic solutions.
    periods: Vec<Expr>,
    /// The values of the unknowns that the current branch has eliminated.
    given: Vec<Expr>,
    /// What is known of the parameters and the periods.
    known: Assumptions,
    /// That, and what the clause says of the unknowns.
    region: Assumptions,
    /// Whether a radical or a function was undone, which may bring in false candidates.
    has_inverted: bool,
    pub caveats: Caveats,
}

impl<'a> Solver<'a> {
    pub fn new(session: &'a mut Session, settings: Settings) -> Solver<'a> {
        Solver {
            session,
            settings,
            coefficients: Domain::default(),
            periods: Vec::new(),
            given: Vec::new(),
            known: Assumptions::default(),
            region: Assumptions::default(),
            has_inverted: false,
            caveats: Caveats::default(),
        }
    }

    /// The solutions in canonical order. A multiple root of a single equation is repeated.
    pub fn solve(&mut self, clauses: &[Clause], unknowns: &[Expr]) -> Attempt<Vec<Solution>> {
        let mut solutions = Vec::new();
        for clause in clauses {
            let mut found = self.solve_clause(clause, unknowns)?;
            for solution in &mut found {
                solution.sort_by_cached_key(|(unknown, _)| {
                    unknowns.iter().position(|known| known == unknown)
                });
            }
            found.retain(|solution| !solutions.contains(solution));
            solutions.extend(found);
        }
        solutions.sort_by(|left, right| left.len().cmp(&right.len()).then_with(|| left.cmp(right)));
        Ok(solutions)
    }

    fn solve_clause(&mut self, clause: &Clause, unknowns: &[Expr]) -> Attempt<Vec<Solution>> {
        let written = Expr::list(clause.equations.iter().cloned());
        let precision = numeric::precision(&written);
        let exact = if precision == Precision::Exact {
            written
        } else {
            self.evaluate(&rationalized(&written)?)?
        };
        self.periods.clear();
        self.has_inverted = false;
        self.read_assumptions(clause, unknowns)?;
        let candidates = match self.settings.modulus.clone() {
            Some(modulus) => self.solve_modulo(exact.args(), unknowns, &modulus)?,
            None => self.solve_equations(exact.args(), unknowns)?,
        };
        for period in &self.periods {
            self.known.assume(&Expr::call(
                sym::Element,
                [period.clone(), sym::Integers.into()],
            ));
        }
        let requirements = self.requirements(clause, exact.args(), unknowns);
        let mut solutions = Vec::new();
        for candidate in candidates {
            solutions.extend(self.sift(candidate, &requirements, unknowns)?);
        }
        if self.has_inverted {
            solutions = without_repeats(solutions);
        }
        for (_, value) in solutions.iter_mut().flatten() {
            *value = with_precision(self.session, value.clone(), precision)?;
        }
        Ok(solutions)
    }

    /// Where an unknown is real, the parameters count as real too.
    fn read_assumptions(&mut self, clause: &Clause, unknowns: &[Expr]) -> Attempt<()> {
        self.known = self.settings.assumptions.clone();
        let is_real = |unknown: &&Expr| self.domain_of(unknown, &clause.conditions).is_some();
        let real: Vec<_> = unknowns.iter().filter(is_real).cloned().collect();
        if !real.is_empty() {
            let parameters = leaves(&clause.equations)
                .into_iter()
                .filter(|it| !mentions(it, unknowns));
            parameters
                .chain(real)
                .for_each(|it| self.known.assume_real(&it));
        }
        self.region = self.known.clone();
        clause
            .conditions
            .iter()
            .for_each(|it| self.region.assume(it));
        turns::bound_unknowns(&mut self.region, unknowns)
    }

    /// Trial values may well divide by zero, which is no news for the user.
    fn evaluate(&mut self, expr: &Expr) -> Attempt {
        Ok(self.session.quietly(|session| session.evaluate(expr))?)
    }

    fn substitute(&mut self, expr: &Expr, solution: &[(Expr, Expr)]) -> Attempt {
        let mut value_of = |part: &Expr| {
            solution
                .iter()
                .find(|(unknown, _)| unknown == part)
                .map(|(_, value)| value.clone())
        };
        self.evaluate(&expr.replace(&mut value_of))
    }

    /// A new unknown, which no input can mention.
    fn auxiliary(&mut self) -> Expr {
        sym::Solve.with_serial(self.session.next_serial()).into()
    }
}

/// What the expressions are built from by arithmetic and numeric functions, in canonical order.
pub fn leaves<'a>(exprs: impl IntoIterator<Item = &'a Expr>) -> Vec<Expr> {
    let mut pending: Vec<_> = exprs.into_iter().collect();
    let mut leaves = Vec::new();
    while let Some(expr) = pending.pop() {
        ferberite_kernel::guard::charge(1);
        let is_builtin_call = expr
            .head_symbol()
            .is_some_and(|head| head.is_builtin() && ![sym::Subscript, sym::C].contains(&head));
        match arithmetic_parts(expr) {
            Some(parts) => pending.extend(parts),
            None if numeric::is_numeric(expr) => {}
            None if is_builtin_call => pending.extend(expr.args()),
            None => leaves.push(expr.clone()),
        }
    }
    leaves.sort();
    leaves.dedup();
    leaves
}

fn mentions(expr: &Expr, unknowns: &[Expr]) -> bool {
    expr.any(&mut |part| unknowns.contains(part))
}

fn without_repeats(mut solutions: Vec<Solution>) -> Vec<Solution> {
    solutions.iter_mut().for_each(|solution| solution.sort());
    solutions.sort();
    solutions.dedup();
    solutions
}
