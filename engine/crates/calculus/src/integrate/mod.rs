//! Integrals of rational functions, of powers and logarithms, and of polynomials times waves.
//!
//! Each class keeps its antiderivative in a structured form. From that it can tell where the path meets
//! a singularity and what an infinite limit contributes, so no limit is taken and no jump is missed.

mod builtins;
mod path;
mod poles;
mod powers;
mod rational;
mod waves;

use ferberite_core::arithmetic::{plus, times};
use ferberite_core::eval::Builtin;
use ferberite_core::eval::{Session, Unwind};
use ferberite_core::expr::Expr;
use ferberite_core::numeric::precision;
use ferberite_core::polynomial::coefficients::coefficient;
use ferberite_core::polynomial::expand::expand;
use ferberite_core::polynomial::variables::is_polynomial;
use ferberite_core::rational::{Frame, rationalized, with_precision};
use ferberite_kernel::algebra::Failure;
use ferberite_kernel::guard::Halt;
use ferberite_kernel::number::Precision;

use crate::sym;
use path::Path;

pub static BUILTINS: &[&[Builtin]] = &[builtins::BUILTINS];

/// Why there is no integral.
pub enum Obstacle {
    Unwind(Unwind),
    Divergent,
    /// No method here applies.
    Unknown,
}

impl From<Unwind> for Obstacle {
    fn from(unwind: Unwind) -> Obstacle {
        Obstacle::Unwind(unwind)
    }
}

impl From<Halt> for Obstacle {
    fn from(halt: Halt) -> Obstacle {
        Obstacle::Unwind(halt.into())
    }
}

impl From<Failure> for Obstacle {
    fn from(failure: Failure) -> Obstacle {
        match failure {
            Failure::Halt(halt) => halt.into(),
            Failure::DivisionByZero => Obstacle::Unknown,
        }
    }
}

type Integral<T = Expr> = Result<T, Obstacle>;

pub struct Integrator<'a> {
    session: &'a mut Session,
    variable: &'a Expr,
    assumptions: &'a Expr,
    /// What the parameters must satisfy for the result to hold.
    conditions: Vec<Expr>,
}

impl<'a> Integrator<'a> {
    pub fn new(
        session: &'a mut Session,
        variable: &'a Expr,
        assumptions: &'a Expr,
    ) -> Integrator<'a> {
        Integrator {
            session,
            variable,
            assumptions,
            conditions: Vec::new(),
        }
    }

    /// An antiderivative, or the integral along the straight path between two limits.
    pub fn integral(mut self, integrand: &Expr, limits: Option<&[Expr; 2]>) -> Integral {
        if integrand.contains_symbol(sym::SeriesData) {
            return Err(Obstacle::Unknown);
        }
        let written = Expr::list(
            [integrand]
                .into_iter()
                .chain(limits.into_iter().flatten())
                .cloned(),
        );
        let precision = precision(&written);
        let exact = if precision == Precision::Exact {
            written
        } else {
            self.session.evaluate(&rationalized(&written)?)?
        };
        let mut integral = match exact.args() {
            [_, lower, upper] if lower == upper => Expr::ZERO,
            [integrand, lower, upper] => {
                let mut pieces = Vec::new();
                for path in Path::between(lower, upper)? {
                    pieces.push(self.integrate(integrand, Some(&path))?);
                }
                self.tidied(plus(pieces))?
            }
            [integrand] => self.integrate(integrand, None)?,
            _ => return Err(Obstacle::Unknown),
        };
        integral = with_precision(self.session, integral, precision)?;
        if !self.conditions.is_empty() {
            integral = Expr::call(
                sym::ConditionalExpression,
                [integral, Expr::from_vec(sym::And, self.conditions)],
            );
        }
        Ok(self.session.evaluate(&integral)?)
    }

    fn tidied(&mut self, value: Expr) -> Integral {
        let value = expand(&self.session.evaluate(&value)?)?;
        self.under_assumptions(value)
    }

    fn integrate(&mut self, integrand: &Expr, path: Option<&Path>) -> Integral {
        if integrand.any(&mut |part| {
            part.has_head(sym::DirectedInfinity)
                || part.is(sym::Indeterminate)
                || part.has_head(sym::ConditionalExpression)
        }) {
            return Err(Obstacle::Unknown);
        }
        let (varying, constant): (Vec<_>, Vec<_>) = integrand
            .operands(sym::Times)
            .iter()
            .cloned()
            .partition(|factor| self.varies(factor));
        let integrand = times(varying);
        let is_lone_power = path.is_none()
            && integrand
                .as_power()
                .is_some_and(|(_, exponent)| !exponent.is_negative_number());
        let integral = match self.power_term(&integrand)? {
            Some(term) if is_lone_power || !self.is_rational(&integrand)? => {
                self.integrate_powers(&[term], path)?
            }
            _ if self.is_rational(&integrand)? => self.integrate_rational(&integrand, path)?,
            _ => self.integrate_terms(&expand(&integrand)?, path)?,
        };
        Ok(times(constant) * integral)
    }

    /// Sorts the terms into the three classes.
    fn integrate_terms(&mut self, sum: &Expr, path: Option<&Path>) -> Integral {
        let (mut rational, mut powers, mut waves) = (Vec::new(), Vec::new(), Vec::new());
        for term in sum.operands(sym::Plus) {
            if self.is_rational(term)? {
                rational.push(term.clone());
            } else if let Some(term) = self.power_term(term)? {
                powers.push(term);
            } else {
                waves.push(term.clone());
            }
        }
        let parts = [
            self.integrate_waves(&waves, path),
            self.integrate_powers(&powers, path),
            self.integrate_rational(&plus(rational), path),
        ];
        // The divergences of two classes may cancel each other.
        if parts.iter().filter(|part| part.is_err()).count() > 1
            && !parts
                .iter()
                .any(|part| matches!(part, Err(Obstacle::Unwind(_))))
        {
            return Err(Obstacle::Unknown);
        }
        Ok(plus(parts.into_iter().collect::<Integral<Vec<_>>>()?))
    }

    fn varies(&self, expr: &Expr) -> bool {
        expr.contains(self.variable)
    }

    fn is_polynomial(&self, expr: &Expr) -> bool {
        is_polynomial(expr, std::slice::from_ref(self.variable))
    }

    fn is_rational(&self, expr: &Expr) -> Integral<bool> {
        Ok(self.is_polynomial(expr)
            || Frame::of([expr, self.variable])?
                .variable(self.variable)
                .is_some())
    }

    /// The slope of an expression that is linear in the variable and not constant.
    fn slope(&self, expr: &Expr) -> Integral<Option<Expr>> {
        if !self.is_polynomial(expr) {
            return Ok(None);
        }
        let slope = coefficient(expr, self.variable, &Expr::ONE)?;
        let rest = expand(&(expr.clone() - slope.clone() * self.variable.clone()))?;
        Ok((!self.varies(&rest) && !slope.is_zero()).then_some(slope))
    }

    fn value_at(&mut self, expr: &Expr, point: &Expr) -> Integral {
        Ok(self
            .session
            .evaluate(&expr.substitute(self.variable, point))?)
    }
}
