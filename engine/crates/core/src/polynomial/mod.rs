//! Expressions as polynomials. Whatever is not a rational number, a sum, a product or a positive
//! integer power counts as a variable of its own, a *generator*.

pub mod coefficients;
mod convert;
pub mod expand;
mod factor;
pub mod nested;
mod packed;
mod ring;
mod terms;
#[cfg(test)]
mod tests;
mod truncated;
pub mod univariate;
pub mod variables;

pub use convert::check_power;
pub use factor::generator_power;
pub use packed::PackedSum;
pub use ring::Ring;
pub use terms::evaluate_shifted;

use ferberite_kernel::flint::integer::{Fmpq, Fmpz};

use crate::expr::Expr;

impl From<&Fmpz> for Expr {
    fn from(value: &Fmpz) -> Expr {
        value
            .to_small()
            .map_or_else(|| value.to_integer().into(), Expr::int)
    }
}

impl From<&Fmpq> for Expr {
    fn from(value: &Fmpq) -> Expr {
        if value.denominator().to_small() == Some(1) {
            value.numerator().into()
        } else {
            value.to_rational().into()
        }
    }
}

impl Expr {
    /// An integer or a fraction, as FLINT takes it.
    pub fn to_fmpq(&self) -> Option<Fmpq> {
        match self.as_i64() {
            Some(small) => Some(small.into()),
            None => Some(Fmpq::from(&*self.as_rational()?)),
        }
    }
}
