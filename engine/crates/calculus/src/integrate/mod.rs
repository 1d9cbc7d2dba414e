//! Antiderivatives and definite integrals.
//!
//! `structured` has the classes with a complete algorithm, and `search` tries the other methods in turn. They
//! lead to `reduction`, for algebraic and exponential weights, or to `parts`. No method is trusted: `proof`
//! checks every antiderivative. `definite` follows one along a path, and `degenerate` watches its denominators.

mod builtins;
mod change;
mod classes;
mod continuity;
mod definite;
mod degenerate;
mod exponential;
mod higher;
mod improper;
mod inverses;
mod inversion;
mod line;
mod logarithms;
mod parallel;
mod parts;
mod path;
mod piecewise;
mod poles;
mod powers;
mod proof;
mod radicals;
mod rational;
mod reduction;
mod rewriting;
mod root_sum;
mod search;
mod shapes;
mod structured;
mod substitution;
mod sym;
mod tidy;

mod trigonometric;
mod waves;
mod zeros;

use std::ops::{Deref, DerefMut};

use ferberite_algebra::roots::fresh_variable;
use ferberite_core::assumptions::Assumptions;
use ferberite_core::decide;
use ferberite_core::eval::{Attempt, Builtin, Failure, Session};
use ferberite_core::expr::Expr;
use ferberite_core::numeric::precision;
use ferberite_core::polynomial::variables::is_polynomial;
use ferberite_core::problem::Problem;
use ferberite_core::rational::{rationalized, with_precision};
use ferberite_kernel::number::Precision;
use rustc_hash::FxHashMap;

pub static BUILTINS: &[&[Builtin]] = &[builtins::BUILTINS, root_sum::BUILTINS];

/// An antiderivative if there are no limits, and else the integral along the straight path between the two.
/// The problem gains the conditions under which that holds.
pub fn integrate(
    problem: &mut Problem,
    integrand: &Expr,
    limits: &[Expr],
    takes_principal_value: bool,
) -> Attempt {
    let (variable, assumptions) = (problem.variable.clone(), problem.assumptions.clone());
    let (integral, conditions) = problem.session.quietly(|session| {
        let mut integrator = Integrator::new(session, &variable, assumptions);
        integrator.takes_principal_value = takes_principal_value;
        let integral = integrator.integral(integrand, limits);
        (integral, integrator.problem.conditions)
    });
    let integral = integral?;
    conditions.into_iter().for_each(|it| problem.require(it));
    Ok(integral)
}

/// A problem, with the state of the search on it.
struct Integrator<'s> {
    problem: Problem<'s>,
    /// As it was given, in the first variable.
    integrand: Expr,
    /// The antiderivative for each variable and integrand met, unless it failed or is still being sought.
    known: FxHashMap<(Expr, Expr), Option<Expr>>,
    depth: usize,
    /// The radicands whose roots stand for something else; see `change`.
    stand_ins: Vec<Expr>,
    /// How many hidden relations between constants have been used.
    relations: usize,
    /// Antiderivatives and values as they were before the assumptions could hide their denominators.
    unsimplified: Vec<Expr>,
    /// The last integrand for which the search failed.
    hopeless: Option<Expr>,
    takes_principal_value: bool,
}

impl<'s> Deref for Integrator<'s> {
    type Target = Problem<'s>;

    fn deref(&self) -> &Problem<'s> {
        &self.problem
    }
}

impl DerefMut for Integrator<'_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.problem
    }
}

impl<'s> Integrator<'s> {
    fn new(session: &'s mut Session, variable: &Expr, assumptions: Assumptions) -> Self {
        Integrator {
            problem: Problem::new(session, variable, assumptions),
            integrand: Expr::ZERO,
            known: FxHashMap::default(),
            depth: 0,
            stand_ins: Vec::new(),
            relations: 0,
            unsimplified: Vec::new(),
            hopeless: None,
            takes_principal_value: false,
        }
    }

    fn integral(&mut self, integrand: &Expr, limits: &[Expr]) -> Attempt {
        self.require_that(!integrand.any(&mut |part| {
            part.is(sym::Indeterminate)
                || matches!(
                    part.head_symbol(),
                    Some(sym::SeriesData | sym::DirectedInfinity | sym::ConditionalExpression)
                )
        }))?;
        let written = Expr::list([integrand].into_iter().chain(limits).cloned());
        let precision = precision(&written);
        let exact = match precision {
            Precision::Exact => written,
            _ => self.eval(&rationalized(&written)?)?,
        };
        let integral = match exact.args() {
            [_, lower, upper] if lower == upper => Expr::ZERO,
            [integrand, limits @ ..] => self.with_degenerate_cases(integrand, limits)?,
            _ => return Err(Failure::Unknown),
        };
        Ok(with_precision(self.session, integral, precision)?)
    }

    /// Gives up unless the test holds.
    fn require_that(&self, holds: bool) -> Attempt<()> {
        holds.then_some(()).ok_or(Failure::Unknown)
    }

    fn is_zero(&self, expr: &Expr) -> Attempt<bool> {
        let verdict = decide::is_zero(expr, &self.assumptions)?;
        verdict.proved().ok_or_else(|| decide::undecided(expr))
    }

    /// Evaluates, even inside the functions of a sum over roots.
    fn eval(&mut self, expr: &Expr) -> Attempt {
        let value = self.session.evaluate(expr)?;
        root_sum::with_evaluated_functions(self.session, &value)
    }

    /// The evaluated expression with `point` in place of the variable.
    fn put(&mut self, expr: &Expr, point: &Expr) -> Attempt {
        self.eval(&expr.substitute(&self.variable, point))
    }

    fn fresh(&mut self) -> Expr {
        fresh_variable(self.session)
    }

    fn with_variable<T>(&mut self, variable: &Expr, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.variable, variable.clone());
        let outcome = work(self);
        self.variable = outer;
        outcome
    }

    fn is_polynomial(&self, expr: &Expr) -> bool {
        is_polynomial(expr, std::slice::from_ref(&self.variable))
    }

    fn is_rational(&self, expr: &Expr) -> bool {
        if !self.varies(expr) || *expr == self.variable {
            return true;
        }
        let is_whole = expr.as_power().is_none_or(|(_, it)| it.is_integer());
        let of_parts = || expr.parts().all(|part| self.is_rational(&part));
        expr.is_arithmetic() && is_whole && expr.descend(of_parts)
    }

    /// The product of the rational factors, and that of the others.
    fn split_rational(&self, term: &Expr) -> (Expr, Expr) {
        let factors = term.operands(sym::Times).iter().cloned();
        let (rational, others): (Vec<_>, Vec<_>) = factors.partition(|it| self.is_rational(it));
        (rational.into_iter().product(), others.into_iter().product())
    }

    /// The slope of an expression that is linear in the variable and not constant.
    fn slope(&self, expr: &Expr) -> Attempt<Option<Expr>> {
        let slope = self.linear(expr)?.map(|line| line.slope);
        Ok(slope.filter(|it| !it.is_zero()))
    }
}
