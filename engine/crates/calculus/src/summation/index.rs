//! The index of a sum or a product, and how an expression depends on it.

use ferberite_algebra::roots::{Formulas, roots};
use ferberite_core::eval::{Eval, Session};
use ferberite_core::expr::Expr;

use super::as_integer;
use crate::sym;

/// An index that takes the values `0, 1, …`: `count` of them, or without end.
pub struct Index<'a> {
    pub session: &'a mut Session,
    pub variable: &'a Expr,
    pub count: Option<Expr>,
}

impl Index<'_> {
    pub fn occurs_in(&self, expr: &Expr) -> bool {
        expr.contains(self.variable)
    }

    pub fn at(&mut self, expr: &Expr, value: &Expr) -> Eval<Expr> {
        self.session
            .evaluate(&expr.substitute(self.variable, value))
    }

    /// The coefficients from the constant one up, if this is a polynomial in the index.
    pub fn coefficients(&mut self, expr: &Expr) -> Eval<Option<Vec<Expr>>> {
        if !self
            .session
            .test(sym::PolynomialQ, [expr.clone(), self.variable.clone()])?
        {
            return Ok(None);
        }
        let coefficients = self
            .session
            .call(sym::CoefficientList, [expr.clone(), self.variable.clone()])?;
        Ok(coefficients.as_list().map(<[Expr]>::to_vec))
    }

    /// The leading coefficient and the roots of a polynomial. `None` if they cannot be found, or the index meets one.
    pub fn factored(&mut self, polynomial: &Expr) -> Eval<Option<(Expr, Vec<Expr>)>> {
        let roots = roots(self.session, polynomial, self.variable, Formulas::default())?;
        let Some((roots, mut coefficients)) = roots.zip(self.coefficients(polynomial)?) else {
            return Ok(None);
        };
        for root in &roots {
            if as_integer(root)?.is_some_and(|place| place >= 0) {
                return Ok(None);
            }
        }
        Ok(coefficients
            .pop()
            .filter(|_| coefficients.len() == roots.len())
            .map(|lead| (lead, roots)))
    }

    /// Whether the index occurs only in sums, products and whole powers.
    pub fn is_rational(&self, expr: &Expr) -> bool {
        match expr.head_symbol() {
            _ if expr == self.variable || !self.occurs_in(expr) => true,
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
