//! Zeros that the frame's relations do not reveal, such as `Sin[x]^2 + Cos[x]^2 - 1`.

use ferberite_kernel::flint::mpoly::Polynomial;

use super::vanishes;
use crate::eval::Attempt;
use crate::expr::Expr;
use crate::rational::Frame;

impl Frame {
    /// Whether the polynomial is zero. Gives up if that is undecided.
    pub fn vanishes(&self, polynomial: &Polynomial) -> Attempt<bool> {
        let generators = || polynomial.support().map(|index| &self.generators()[index]);
        if self.field().prime().is_some() || generators().all(Expr::is_atom) {
            return Ok(polynomial.is_zero());
        }
        if polynomial.len() == 1 {
            return generators().try_fold(false, |found, it| Ok(found || vanishes(it)?));
        }
        vanishes(&self.ring.expr(polynomial))
    }

    /// The polynomial without the highest powers of `variable` whose coefficients vanish.
    pub fn with_true_degree(
        &self,
        polynomial: &Polynomial,
        variable: usize,
    ) -> Attempt<Polynomial> {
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
