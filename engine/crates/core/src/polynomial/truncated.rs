//! A low coefficient of a long product in one variable, as counting with generating functions asks for.

use ferberite_kernel::flint::mpoly::{Builder, Polynomial};
use ferberite_kernel::guard::Halt;

use super::Ring;
use super::coefficients::degree;
use super::factor::{Form, form};
use crate::expr::Expr;
use crate::polynomial::expand::is_expanded;

/// Dropping high terms pays when the degree is this many times the exponent asked for.
const WORTHWHILE_RATIO: u64 = 8;

/// The coefficient of `variable^exponent`, where it is best found without the higher terms.
pub fn low_coefficient(expr: &Expr, variable: &Expr, exponent: u64) -> Result<Option<Expr>, Halt> {
    if is_expanded(expr) {
        return Ok(None);
    }
    let ring = Ring::of([expr]);
    let threshold = Expr::from(exponent.saturating_add(1).saturating_mul(WORTHWHILE_RATIO));
    if ring.generators() != std::slice::from_ref(variable)
        || degree(expr, variable)?.is_none_or(|degree| degree < threshold)
    {
        return Ok(None);
    }
    let low = Truncation {
        ring: &ring,
        highest: exponent,
    }
    .convert(expr)?;
    Ok(Some(ring.expr(&low.coefficient_of(0, exponent))))
}

struct Truncation<'a> {
    ring: &'a Ring,
    highest: u64,
}

impl Truncation<'_> {
    fn convert(&self, expr: &Expr) -> Result<Polynomial, Halt> {
        let part = |part| expr.descend(|| self.convert(part));
        match form(expr) {
            Form::Sum(terms) if !is_expanded(expr) => terms
                .iter()
                .try_fold(Polynomial::zero(1), |sum, term| Ok(sum.add(&part(term)?))),
            Form::Product(factors) => factors
                .iter()
                .try_fold(Polynomial::constant(1, &1.into()), |product, factor| {
                    self.multiply(&product, &part(factor)?)
                }),
            Form::Power(base, exponent) if i64::try_from(exponent).is_ok() => {
                self.raise(&part(base)?, exponent)
            }
            _ => Ok(self.truncate(&self.ring.polynomial(expr)?)),
        }
    }

    fn raise(&self, base: &Polynomial, exponent: u64) -> Result<Polynomial, Halt> {
        (0..exponent.ilog2())
            .rev()
            .try_fold(base.clone(), |power, bit| {
                let square = self.multiply(&power, &power)?;
                if exponent >> bit & 1 == 1 {
                    self.multiply(&square, base)
                } else {
                    Ok(square)
                }
            })
    }

    fn multiply(&self, left: &Polynomial, right: &Polynomial) -> Result<Polynomial, Halt> {
        Ok(self.truncate(&left.mul(right)?))
    }

    fn truncate(&self, polynomial: &Polynomial) -> Polynomial {
        let mut low = Builder::new(1);
        for term in
            (0..polynomial.len()).filter(|&term| polynomial.exponents(term)[0] <= self.highest)
        {
            low.push(&polynomial.coefficient(term), &polynomial.exponents(term));
        }
        low.finish()
    }
}
