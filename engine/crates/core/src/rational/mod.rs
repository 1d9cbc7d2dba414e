//! Expressions as rational functions of their generators.
//!
//! Unlike a polynomial ring, a [`Frame`] knows how generators are related: `x` is the square of
//! `Sqrt[x]`, `E^(2 x)` that of `E^x`, and `I`, radicals and `Root` objects satisfy their equations.
//! It uses only identities that hold on the whole complex plane.

mod apart;
mod express;
mod factor;
mod frame;
mod generators;
mod inexact;

pub use apart::apart;
pub use express::Factorization;
pub use factor::{factor, factor_terms, factorization};
pub use frame::{Domain, Extension, Frame};
pub use inexact::{rationalized, with_precision};

use ferberite_kernel::algebra::{Outcome, Product, if_defined};
use ferberite_kernel::flint::factoring::Splitting;
use ferberite_kernel::guard::{self, Halt};

use crate::algebraic;
use crate::arithmetic::plus;
use crate::expr::{Expr, sym};

/// The expression over one denominator, in lowest terms. A hidden division by zero leaves it as it is.
pub fn together(expr: &Expr) -> Result<Expr, Halt> {
    Ok(if_defined(together_in(expr, &Domain::default()))?.unwrap_or_else(|| expr.clone()))
}

pub fn together_in(expr: &Expr, domain: &Domain) -> Outcome<Expr> {
    if expr.is_atom() && domain.prime.is_none() {
        return Ok(expr.clone());
    }
    let frame = Frame::over(domain, [expr])?;
    let product = frame.tidied(frame.product(expr)?)?;
    frame.quotient_expr(&frame.with_exponentials_outside(product)?)
}

/// The reduced form of an algebraic number, yet to be evaluated. `None` for anything else.
pub fn reduced_number(expr: &Expr) -> Result<Option<Expr>, Halt> {
    let expr = expr.clone();
    let reduced =
        guard::abandonable(move || algebraic::from_expr(&expr).as_ref().map(algebraic::to_expr))?;
    reduced.as_ref().map(over_one_denominator).transpose()
}

/// The customary form of what [`algebraic::to_expr`] gives.
pub fn over_one_denominator(number: &Expr) -> Result<Expr, Halt> {
    match number.has_head(sym::Root) {
        true => Ok(number.clone()),
        false => together(number),
    }
}

/// Each term of a sum in lowest terms.
pub fn cancel_in(expr: &Expr, domain: &Domain) -> Outcome<Expr> {
    let terms = expr
        .operands(sym::Plus)
        .iter()
        .map(|term| together_in(term, domain));
    Ok(plus(terms.collect::<Outcome<Vec<_>>>()?))
}

impl Frame {
    /// In a quotient, an exponential that divides every term of a numerator stands in front of it.
    fn with_exponentials_outside(&self, product: Product) -> Outcome<Product> {
        let is_exponential = |&index: &usize| {
            self.generators()[index]
                .as_power()
                .is_some_and(|(_, exponent)| !exponent.is_number())
        };
        if product.denominators().next().is_none()
            || !(0..self.generators().len()).any(|index| is_exponential(&index))
        {
            return Ok(product);
        }
        let mut result = Product::from(product.constant);
        for (base, exponent) in product.factors {
            let content = base.monomial_content();
            let mut common = base.one_like();
            for index in content.support().filter(is_exponential) {
                common = common.shifted(index, content.degree_in(index))?;
            }
            result.include(
                self.field(),
                &base.exact_quotient(&common)?.unwrap_or(base),
                exponent,
            )?;
            result.include(self.field(), &common, exponent)?;
        }
        Ok(result)
    }

    /// Lowest terms over the frame's numbers, with the repeated factors of the denominator shown.
    pub fn tidied(&self, product: Product) -> Outcome<Product> {
        let mut product = self.field().in_lowest_terms(product)?;
        let numbers = self.coefficient_field();
        if product
            .factors
            .iter()
            .any(|(base, _)| numbers.has_algebraic_numbers(base))
        {
            product = numbers.cancel_algebraically(product)?;
        }
        let all_numbers = self.field().with_numbers_only();
        let product = all_numbers.pair_conjugates(all_numbers.cancel_associates(product)?)?;
        self.field()
            .split(product, Splitting::SquareFree, |exponent| exponent < 0)
    }
}
