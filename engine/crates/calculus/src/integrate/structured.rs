//! The three classes that have a complete algorithm: rational functions, powers with logarithms, and waves.
//!
//! Each class keeps its antiderivative in a structured form. From that it can tell where a path meets
//! a singularity and what an infinite limit contributes, so no limit is taken and no jump is missed.

use ferberite_core::arithmetic::plus;
use ferberite_core::eval::{Attempt, Failure};
use ferberite_core::expr::Expr;
use ferberite_core::polynomial::expand::expand;

use super::Integrator;
use super::path::Path;
use super::sym;

impl Integrator<'_> {
    pub(super) fn structured(&mut self, integrand: &Expr, path: Option<&Path>) -> Attempt {
        let (constant, integrand) = self.split_constant(integrand);
        let is_lone_power = path.is_none()
            && integrand
                .as_power()
                .is_some_and(|(_, exponent)| !exponent.is_negative_number());
        let integral = match self.power_term(&integrand)? {
            Some(term) if is_lone_power || !self.is_rational(&integrand) => {
                self.integrate_powers(&[term], path)?
            }
            _ if self.is_rational(&integrand) => self.integrate_rational(&integrand, path)?,
            _ if self.may_expand_to_classes(&integrand) => {
                self.integrate_terms(&expand(&integrand)?, path)?
            }
            _ => return Err(Failure::Unknown),
        };
        Ok(constant * integral)
    }

    /// A cheap look that spares most other integrands from being multiplied out.
    fn may_expand_to_classes(&self, integrand: &Expr) -> bool {
        !integrand.any(&mut |part| match (part.head_symbol(), part.args()) {
            _ if part.is_atom() || !self.varies(part) => false,
            (Some(sym::Plus | sym::Times), _) => false,
            (Some(sym::Power), [base, exponent]) if self.varies(base) => {
                exponent.as_usize().is_none() && !self.is_polynomial(base)
            }
            (Some(sym::Power), [_, inner])
            | (Some(sym::Sin | sym::Cos | sym::Sinh | sym::Cosh | sym::Log), [inner]) => {
                !self.is_polynomial(inner)
            }
            _ => true,
        })
    }

    /// Sorts the terms into the three classes.
    fn integrate_terms(&mut self, sum: &Expr, path: Option<&Path>) -> Attempt {
        let (mut rational, mut powers, mut waves) = (Vec::new(), Vec::new(), Vec::new());
        for term in sum.operands(sym::Plus) {
            if self.is_rational(term) {
                rational.push(term.clone());
            } else if let Some(term) = self.power_term(term)? {
                powers.push(term);
            } else {
                waves.push(term.clone());
            }
        }
        let waves = match self.integrate_waves(&waves, path) {
            Err(Failure::Divergent) => Err(Failure::Divergent),
            outcome => Ok(outcome?),
        };
        let parts = [
            waves,
            self.integrate_powers(&powers, path),
            self.integrate_rational(&plus(rational), path),
        ];
        // The divergences of two classes may cancel each other.
        if parts.iter().filter(|part| part.is_err()).count() > 1
            && !parts
                .iter()
                .any(|part| matches!(part, Err(Failure::Unwind(_))))
        {
            return Err(Failure::Unknown);
        }
        parts.into_iter().sum()
    }
}
