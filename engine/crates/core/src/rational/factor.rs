//! Factors of expressions.

use ferberite_kernel::algebra::{Outcome, Product, if_defined};
use ferberite_kernel::flint::factoring::Splitting;
use ferberite_kernel::flint::mpoly::Polynomial;
use ferberite_kernel::guard::Halt;

use super::{Domain, Extension, Factorization, Frame};
use crate::arithmetic::plus;
use crate::expr::Expr;
use crate::numeric::approximate;

/// The irreducible factors of numerator and denominator. A hidden division by zero leaves the expression as it is.
pub fn factor(expr: &Expr) -> Result<Expr, Halt> {
    let factored = if_defined(factorization(
        expr,
        Splitting::Irreducible,
        &Domain::default(),
    ))?;
    Ok(factored.map_or_else(|| expr.clone(), Factorization::into_expr))
}

pub fn factorization(expr: &Expr, splitting: Splitting, domain: &Domain) -> Outcome<Factorization> {
    let frame = Frame::over(domain, [expr])?;
    frame.check_degrees()?;
    let (field, written) = (frame.field(), frame.product(expr)?);
    let product = match splitting {
        Splitting::Irreducible => frame.irreducible_factors(written)?,
        Splitting::SquareFree => {
            let product = field.split(
                field.product(&field.multiplied_out(&written)?)?,
                splitting,
                |_| true,
            )?;
            let numbers = frame.coefficient_field();
            // Only the irreducible factors show which ones the algebraic numbers make equal.
            let is_algebraic = product
                .factors
                .iter()
                .any(|(base, _)| numbers.has_algebraic_numbers(base));
            let irreducible = is_algebraic
                .then(|| frame.irreducible_factors(product.clone()))
                .transpose()?;
            let excess = |product: &Product| {
                product
                    .factors
                    .iter()
                    .filter(|(base, _)| !numbers.is_scalar(base))
                    .map(|factor| factor.1.abs() - 1)
                    .sum::<i64>()
            };
            irreducible
                .filter(|irreducible| excess(irreducible) > excess(&product))
                .unwrap_or(product)
        }
    };
    let mut factorization = frame.normalized(&product)?;
    if splitting == Splitting::Irreducible && !frame.is_exact() {
        let pairs = product
            .factors
            .iter()
            .zip(std::mem::take(&mut factorization.factors));
        for ((base, _), (whole, exponent)) in pairs {
            let parts = frame.real_factors(base).unwrap_or_else(|| vec![whole]);
            factorization
                .factors
                .extend(parts.into_iter().map(|part| (part, exponent)));
        }
    }
    Ok(factorization)
}

/// The product of the numerical content, the content in all `variables`, that in all but the last, and so on.
pub fn factor_terms(expr: &Expr, variables: &[Expr], domain: &Domain) -> Outcome<Expr> {
    let frame = Frame::over(domain, [expr])?;
    let (field, value) = (frame.field(), frame.fraction(expr)?);
    let mut product = Product::one();
    product.include(field, value.denominator(), -1)?;
    let mut content = value.numerator().clone();
    for variable in variables {
        for index in
            (0..field.variables()).filter(|&index| frame.generators()[index].contains(variable))
        {
            let primitive;
            [content, primitive] = field.split_content(&content, index)?;
            product.include(field, &primitive, 1)?;
        }
    }
    product.include(field, &content, 1)?;
    frame.factored_expr(&product)
}

impl Frame {
    /// The monic linear and quadratic factors of a rational polynomial in one generator, to the frame's precision.
    fn real_factors(&self, polynomial: &Polynomial) -> Option<Vec<Expr>> {
        let [variable] = polynomial.support().collect::<Vec<_>>()[..] else {
            return None;
        };
        let (generator, degree) = (&self.generators()[variable], polynomial.degree_in(variable));
        if degree < 2 || self.field().is_number(variable) {
            return None;
        }
        let mut factors = Vec::new();
        for root in self.root_objects(polynomial, variable) {
            let root = approximate(&root, self.precision)?;
            let (re, im) = (Expr::from(root.re()), Expr::from(root.im()));
            if root.im().is_zero() {
                factors.push(generator.clone() - re);
            } else if !im.is_negative_number() {
                let linear =
                    (!root.re().is_zero()).then(|| Expr::int(-2) * re.clone() * generator.clone());
                factors.push(plus(
                    [generator.pow(2), re.pow(2), im.pow(2)]
                        .into_iter()
                        .chain(linear),
                ));
            }
        }
        Some(factors)
    }

    /// The product with every factor irreducible over the frame's numbers.
    pub fn irreducible_factors(&self, product: Product) -> Outcome<Product> {
        let numbers = self.coefficient_field();
        if numbers.algebraic_variables().is_empty() || numbers.prime().is_some() {
            return numbers.split(product, Splitting::Irreducible, |_| true);
        }
        let adjoined = match &self.extension {
            Extension::Algebraic(adjoined) if !adjoined.is_empty() => adjoined
                .iter()
                .map(|number| Ok(self.fraction(number)?.numerator().clone()))
                .collect::<Outcome<_>>()?,
            _ => numbers.algebraic_variables(),
        };
        numbers.split_algebraically(product, &adjoined)
    }
}
