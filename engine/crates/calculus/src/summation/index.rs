//! The index of a sum or a product, and how an expression depends on it.

use ferberite_algebra::roots::{Formulas, roots};
use ferberite_core::decide::{is_zero, undecided};
use ferberite_core::eval::{Attempt, Eval, Failure};
use ferberite_core::expr::Expr;
use ferberite_core::problem::Problem;

use super::as_integer;
use super::critical::Critical;
use crate::derivative::differentiate;
use crate::sym;

/// An index that takes the values `0, 1, …`: `count` of them, or without end.
pub struct Index<'p, 's> {
    pub problem: &'p mut Problem<'s>,
    pub variable: Expr,
    pub count: Option<Expr>,
    /// What the derivation so far has divided by, or taken a gamma function of.
    pub criticals: Vec<Critical>,
}

impl<'p, 's> Index<'p, 's> {
    pub fn new(problem: &'p mut Problem<'s>, count: Option<Expr>) -> Self {
        Self {
            variable: problem.variable.clone(),
            problem,
            count,
            criticals: Vec::new(),
        }
    }

    pub fn occurs_in(&self, expr: &Expr) -> bool {
        self.problem.varies(expr)
    }

    pub fn at(&mut self, expr: &Expr, value: &Expr) -> Eval<Expr> {
        self.problem.at(expr, value)
    }

    pub fn is_zero(&self, expr: &Expr) -> Attempt<bool> {
        let verdict = is_zero(expr, &self.problem.assumptions)?;
        verdict.proved().ok_or_else(|| undecided(expr))
    }

    pub fn derivative(&mut self, expr: &Expr, variable: &Expr) -> Eval<Expr> {
        differentiate(self.problem.session, expr, variable)
    }

    /// The coefficients of a polynomial in the index, from the constant one up to the last that is not zero.
    pub fn coefficients(&self, expr: &Expr) -> Attempt<Vec<Expr>> {
        let mut coefficients = self.problem.coefficients(expr)?.ok_or(Failure::Unknown)?;
        while let Some(lead) = coefficients.last()
            && self.is_zero(lead)?
        {
            coefficients.pop();
        }
        Ok(coefficients)
    }

    /// The leading coefficient and the roots of a polynomial, equal ones side by side and written alike. Gives up if
    /// the index meets one.
    pub fn factored(&mut self, polynomial: &Expr) -> Attempt<(Expr, Vec<Expr>)> {
        let mut coefficients = self.coefficients(polynomial)?;
        let found = roots(
            self.problem.session,
            polynomial,
            &self.variable,
            Formulas::default(),
        )?;
        let mut roots: Vec<Expr> = Vec::new();
        'found: for root in found.ok_or(Failure::Unknown)? {
            let assumptions = &self.problem.assumptions;
            let is_met = self.count.is_none()
                && assumptions.is_integer(&root)
                && assumptions.is_non_negative(&root);
            if is_met || as_integer(&root)?.is_some_and(|place| place >= 0) {
                return Err(Failure::Unknown);
            }
            for place in 0..roots.len() {
                if self.is_zero(&(&root - &roots[place]))? {
                    roots.insert(place, roots[place].clone());
                    continue 'found;
                }
            }
            roots.push(root);
        }
        let lead = coefficients
            .pop()
            .filter(|_| coefficients.len() == roots.len());
        Ok((lead.ok_or(Failure::Unknown)?, roots))
    }

    /// Whether the index occurs only in sums, products and whole powers.
    pub fn is_rational(&self, expr: &Expr) -> bool {
        match expr.head_symbol() {
            _ if *expr == self.variable || !self.occurs_in(expr) => true,
            Some(sym::Plus | sym::Times) => {
                expr.descend(|| expr.args().iter().all(|part| self.is_rational(part)))
            }
            _ => expr.as_power().is_some_and(|(base, exponent)| {
                exponent.as_i64().is_some() && expr.descend(|| self.is_rational(base))
            }),
        }
    }

    /// The factors that are rational in the index, and the others.
    pub fn split(&self, term: &Expr) -> (Expr, Expr) {
        let (rational, others): (Vec<_>, Vec<_>) = term
            .operands(sym::Times)
            .iter()
            .cloned()
            .partition(|factor| self.is_rational(factor));
        (rational.into_iter().product(), others.into_iter().product())
    }
}
