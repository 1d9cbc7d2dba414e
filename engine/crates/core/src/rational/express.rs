//! The way from rational functions back to expressions, with the customary signs.

use ferberite_kernel::algebra::{Fraction, Outcome, Product};
use ferberite_kernel::flint::mpoly::Polynomial;
use ferberite_kernel::number::{Number, Precision};
use rug::Rational;

use super::Frame;
use crate::algebraic::slot;
use crate::arithmetic::{plus, times};
use crate::expr::{Expr, sym};
use crate::polynomial::Ring;
use crate::polynomial::expand::expand;

/// A constant, and expressions with their exponents.
pub struct Factorization {
    pub constant: Number,
    pub factors: Vec<(Expr, i64)>,
}

impl Factorization {
    pub fn into_expr(self) -> Expr {
        let powers = self
            .factors
            .into_iter()
            .map(|(base, exponent)| base.pow(exponent));
        times(powers.chain([self.constant.into()]))
    }
}

impl Frame {
    /// The polynomial as a sum.
    pub fn polynomial_expr(&self, polynomial: &Polynomial) -> Expr {
        let sum = self.ring.expr(polynomial);
        if self.is_exact() || polynomial.is_zero() {
            return sum;
        }
        plus(
            sum.operands(sym::Plus)
                .iter()
                .map(|term| self.approximated(term)),
        )
    }

    /// The term with an inexact coefficient, unless that is a mere sign.
    fn approximated(&self, term: &Expr) -> Expr {
        let factors = term
            .operands(sym::Times)
            .iter()
            .map(|factor| match factor.as_number() {
                Some(number) if term.is_number() || factor.as_i64() != Some(-1) => {
                    number.with_precision(self.precision).into()
                }
                _ => factor.clone(),
            });
        times(factors)
    }

    /// Every root in `variable`, as a `Root` object.
    pub fn root_objects(&self, polynomial: &Polynomial, variable: usize) -> Vec<Expr> {
        let mut generators = self.generators().to_vec();
        generators[variable] = slot();

        let function = Expr::call(sym::Function, [Ring::new(generators).expr(polynomial)]);
        (1..=polynomial.degree_in(variable))
            .map(|index| Expr::call(sym::Root, [function.clone(), index.into()]))
            .collect()
    }

    /// The fraction over one denominator.
    pub fn fraction_expr(&self, value: &Fraction) -> Outcome<Expr> {
        self.product_expr(&self.tidied(self.field().product(value)?)?)
    }

    /// As [`Frame::fraction_expr`], but a polynomial with integer coefficients keeps its content inside.
    pub fn value_expr(&self, value: &Fraction) -> Outcome<Expr> {
        let is_integral =
            value.is_polynomial() && value.numerator().content().to_rational().is_integer();
        if is_integral {
            self.expanded_expr(value)
        } else {
            self.fraction_expr(value)
        }
    }

    /// The fraction as a sum, each term of the numerator having its own denominator.
    pub fn expanded_expr(&self, value: &Fraction) -> Outcome<Expr> {
        if value.is_polynomial() {
            return Ok(self.polynomial_expr(value.numerator()));
        }
        let reciprocal =
            self.fraction_expr(&self.field().invert(&value.denominator().clone().into())?)?;
        let numerator = expand(&self.polynomial_expr(value.numerator()))?;
        Ok(plus(
            numerator
                .operands(sym::Plus)
                .iter()
                .map(|term| times([term.clone(), reciprocal.clone()])),
        ))
    }

    /// A polynomial in `variable` as a sum over its powers. Coefficients that are polynomials are multiplied out.
    pub fn univariate_expr(&self, value: &Fraction, variable: usize) -> Outcome<Expr> {
        if value.denominator().len() == 1 {
            return self.expanded_expr(value);
        }
        let terms = value.numerator().coefficients_in(variable).into_iter().map(
            |(exponent, coefficient)| {
                let coefficient = self.field().fraction(
                    coefficient.shifted(variable, exponent)?,
                    value.denominator().clone(),
                )?;
                if coefficient.is_polynomial() {
                    self.expanded_expr(&coefficient)
                } else {
                    self.fraction_expr(&coefficient)
                }
            },
        );
        Ok(plus(terms.collect::<Outcome<Vec<_>>>()?))
    }

    /// The constant, and each factor with its exponent. A factor leads with its canonically first
    /// generator, whose coefficient is positive; it is 1 if coefficients are inexact or residues.
    pub fn normalized(&self, product: &Product) -> Outcome<Factorization> {
        let field = self.field();
        let mut scale = Product::from(product.constant.clone());
        let mut factors = Vec::new();
        for (base, exponent) in &product.factors {
            let mut lead = field.leading_scalar(base).coefficient(0).to_rational();
            if field.prime().is_none() && self.precision == Precision::Exact {
                lead.signum_mut();
            }
            let base = if lead == 1 {
                base
            } else {
                &field
                    .scale(&base.clone().into(), &lead.clone().recip())?
                    .numerator()
                    .clone()
            };
            factors.push((self.polynomial_expr(base), *exponent));
            scale.multiply(lead.into(), *exponent)?;
        }
        let constant = field
            .constant(&scale.constant)?
            .as_rational()
            .unwrap_or_default();
        let is_sign = constant.is_zero() || !factors.is_empty() && constant.clone().abs() == 1;
        let precision = if is_sign {
            Precision::Exact
        } else {
            self.precision
        };
        Ok(Factorization {
            constant: Number::from(constant).with_precision(precision),
            factors,
        })
    }

    /// The product with its constant in front.
    pub fn factored_expr(&self, product: &Product) -> Outcome<Expr> {
        Ok(self.normalized(product)?.into_expr())
    }

    /// As [`Frame::factored_expr`], but a sum that is the whole numerator takes in a minus sign.
    pub fn product_expr(&self, product: &Product) -> Outcome<Expr> {
        self.with_sign_absorbed(product, false)
    }

    /// As [`Frame::product_expr`], and `-1/sum` becomes `1/(-sum)`.
    pub fn quotient_expr(&self, product: &Product) -> Outcome<Expr> {
        self.with_sign_absorbed(product, true)
    }

    fn with_sign_absorbed(&self, product: &Product, into_denominator: bool) -> Outcome<Expr> {
        let Factorization {
            mut constant,
            mut factors,
        } = self.normalized(product)?;
        let exact = constant.to_rational().unwrap_or_default();
        let is_bare_reciprocal =
            into_denominator && factors.len() == 1 && exact == *Rational::NEG_ONE;
        let mut hosts = factors
            .iter_mut()
            .filter(|(_, exponent)| *exponent > 0 || is_bare_reciprocal);
        if let (Some((sum, 1 | -1)), None) = (hosts.next(), hosts.next())
            && sum.has_head(sym::Plus)
        {
            if !constant.is_exact() {
                *sum = expand(&times([constant.into(), sum.clone()]))?;
                constant = 1.into();
            } else if *exact.numer() == -1 {
                *sum = times([Expr::int(-1), sum.clone()]);
                constant = constant.neg();
            }
        }
        Ok(Factorization { constant, factors }.into_expr())
    }
}
