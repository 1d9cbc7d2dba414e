//! What integrals, sums, limits, series and equations all work within.

use crate::assumptions::Assumptions;
use crate::eval::{Attempt, Call, Eval, Failure, Session};
use crate::expr::{Expr, Symbol, sym};
use crate::numeric::is_numeric;
use crate::polynomial::univariate::{self, Linear};

/// The option through which a builtin takes its assumptions.
pub const ASSUMPTIONS: (Symbol, &str) = (sym::Assumptions, "$Assumptions");

impl Assumptions {
    /// The value of the option `Assumptions` in a builtin's call.
    pub fn of_call(session: &mut Session, call: &Expr) -> Eval<Self> {
        Ok(Self::new(&session.option(call, sym::Assumptions)?))
    }
}

/// An expression that can stand for an unknown, such as `x` or `c[1]`.
pub fn variable(expr: &Expr) -> Attempt<&Expr> {
    let is_compound = expr.is_arithmetic()
        || expr.as_rule().is_some()
        || matches!(
            expr.head_symbol(),
            Some(sym::List | sym::DirectedInfinity | sym::SeriesData)
        );
    if is_compound || is_numeric(expr) || expr.as_str().is_some() {
        return Err(Failure::message("ivar", [expr.clone()]));
    }
    Ok(expr)
}

/// A question about one variable. An algorithm on it gives up with a [`Failure`].
pub struct Problem<'s> {
    pub session: &'s mut Session,
    pub variable: Expr,
    pub assumptions: Assumptions,
    /// What the parameters must satisfy for the result to hold.
    pub conditions: Vec<Expr>,
}

impl<'s> Problem<'s> {
    pub fn new(session: &'s mut Session, variable: &Expr, assumptions: Assumptions) -> Self {
        Self {
            session,
            variable: variable.clone(),
            assumptions,
            conditions: Vec::new(),
        }
    }

    /// The problem of a builtin that has the option [`ASSUMPTIONS`].
    pub fn of_call(call: &'s mut Call, unknown: &Expr) -> Attempt<Self> {
        let assumptions = Assumptions::of_call(call.session, call.expr)?;
        Ok(Self::new(call.session, variable(unknown)?, assumptions))
    }

    /// Works in another variable under the same assumptions. The conditions of a result are kept.
    pub fn in_variable<T>(
        &mut self,
        variable: &Expr,
        work: impl FnOnce(&mut Problem) -> Attempt<T>,
    ) -> Attempt<T> {
        let mut inner = Problem::new(self.session, variable, self.assumptions.clone());
        let result = work(&mut inner)?;
        let found = inner.conditions;
        found.into_iter().for_each(|it| self.require(it));
        Ok(result)
    }

    /// Notes that the result holds only under this condition.
    pub fn require(&mut self, condition: Expr) {
        if !condition.is(sym::True) && !self.conditions.contains(&condition) {
            self.conditions.push(condition);
        }
    }

    /// The result with the conditions found, yet to be evaluated.
    pub fn conditional(&self, result: Expr) -> Expr {
        if self.conditions.is_empty() {
            return result;
        }
        let all = Expr::call(sym::And, self.conditions.iter().cloned());
        Expr::call(sym::ConditionalExpression, [result, all])
    }

    pub fn varies(&self, expr: &Expr) -> bool {
        expr.contains(&self.variable)
    }

    /// The evaluated expression with `point` in place of the variable.
    pub fn at(&mut self, expr: &Expr, point: &Expr) -> Eval<Expr> {
        self.session
            .evaluate(&expr.substitute(&self.variable, point))
    }

    /// The product of the factors that are free of the variable, and that of the others.
    pub fn split_constant(&self, term: &Expr) -> (Expr, Expr) {
        let factors = term.operands(sym::Times).iter().cloned();
        let (varying, constant): (Vec<_>, Vec<_>) = factors.partition(|it| self.varies(it));
        (
            constant.into_iter().product(),
            varying.into_iter().product(),
        )
    }

    /// See [`univariate::coefficients`].
    pub fn coefficients(&self, expr: &Expr) -> Eval<Option<Vec<Expr>>> {
        Ok(univariate::coefficients(expr, &self.variable)?)
    }

    /// See [`univariate::linear`].
    pub fn linear(&self, expr: &Expr) -> Eval<Option<Linear>> {
        Ok(univariate::linear(expr, &self.variable)?)
    }
}
