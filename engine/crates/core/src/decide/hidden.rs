//! Zeros that the frame's relations do not reveal, such as `Sin[x]^2 + Cos[x]^2 - 1`.

use ferberite_kernel::flint::mpoly::Polynomial;
use ferberite_kernel::guard::Halt;

use super::{Verdict, is_zero};
use crate::assumptions::Assumptions;
use crate::rational::Frame;

impl Frame {
    /// Whether the polynomial is zero, or cannot be told from zero.
    pub fn vanishes(&self, polynomial: &Polynomial) -> Result<bool, Halt> {
        let is_independent = |index: usize| self.generators()[index].is_atom();
        if polynomial.len() <= 1
            || self.field().prime().is_some()
            || polynomial.support().all(is_independent)
        {
            return Ok(polynomial.is_zero());
        }
        Ok(is_zero(&self.ring.expr(polynomial), &Assumptions::default())? != Verdict::No)
    }

    /// The polynomial without the highest powers of `variable` whose coefficients vanish.
    pub fn with_true_degree(
        &self,
        polynomial: &Polynomial,
        variable: usize,
    ) -> Result<Polynomial, Halt> {
        let mut rest = polynomial.clone();
        while !rest.is_zero() && self.vanishes(&rest.leading_in(variable))? {
            rest = rest.sub(
                &rest
                    .leading_in(variable)
                    .shifted(variable, rest.degree_in(variable))?,
            );
        }
        Ok(rest)
    }
}
