//! Partial fractions of expressions.

use ferberite_kernel::algebra::{Outcome, PartialFraction, PartialFractions, Product};
use ferberite_kernel::flint::factoring::Splitting;

use super::{Domain, Extension, Frame};
use crate::arithmetic::plus;
use crate::expr::Expr;
use crate::numeric::is_numeric;

/// The partial fractions in `variable`, or else in the canonically last generator of the denominator.
pub fn apart(expr: &Expr, variable: Option<&Expr>, domain: &Domain) -> Outcome<Expr> {
    let frame = Frame::over(domain, [expr])?;
    let product = frame.tidied(frame.product(expr)?)?;
    let is_candidate = |&index: &usize| {
        let generator = &frame.generators()[index];
        match variable {
            Some(variable) => {
                generator == variable
                    || generator
                        .as_power()
                        .is_some_and(|(base, _)| base == variable)
            }
            None => !is_numeric(generator),
        }
    };
    let candidates: Vec<_> = (0..frame.generators().len()).filter(is_candidate).collect();
    let is_pole = |&&index: &&usize| product.denominators().any(|base| base.involves(index));
    let Some(&index) = candidates.iter().find(is_pole).or(candidates.first()) else {
        return Ok(expr.clone());
    };
    let parts = frame.partial_fractions(product, index)?;
    let mut terms = vec![frame.univariate_expr(&parts.polynomial, index)?];
    for term in &parts.terms {
        terms.push(frame.partial_fraction_expr(term)?);
    }
    Ok(plus(terms))
}

impl Frame {
    pub fn partial_fractions(
        &self,
        product: Product,
        variable: usize,
    ) -> Outcome<PartialFractions> {
        let (below, above) = product.factors.into_iter().partition(|factor| factor.1 < 0);
        let below = Product {
            constant: product.constant,
            factors: below,
        };
        let field = self.field().with_numbers_only();
        // Factors with algebraic coefficients may share a divisor that only those numbers reveal.
        let is_algebraic = below
            .denominators()
            .any(|base| base.involves(variable) && field.has_algebraic_numbers(base));
        let mut factored = match self.extension {
            Extension::Algebraic(_) => self.irreducible_factors(below)?,
            Extension::Gaussian if is_algebraic => {
                field.split_algebraically(below, &field.algebraic_variables())?
            }
            Extension::Gaussian => field.split(below, Splitting::Irreducible, |_| true)?,
        };
        factored.multiply(
            Product {
                constant: 1.into(),
                factors: above,
            },
            1,
        )?;
        field.partial_fractions(&factored, variable)
    }

    pub fn partial_fraction_expr(&self, term: &PartialFraction) -> Outcome<Expr> {
        let field = self.field();
        let mut product = field.split(
            self.tidied(field.product(&term.numerator)?)?,
            Splitting::Irreducible,
            |exponent| exponent < 0,
        )?;
        product.include(field, &term.factor, -term.power)?;
        self.product_expr(&product)
    }
}
