//! Multiplies an expression out into a polynomial.

use std::borrow::Cow;

use ferberite_kernel::flint::integer::Fmpq;
use ferberite_kernel::flint::mpoly::{Builder, Exponents, Polynomial};
use ferberite_kernel::guard::{self, Halt};
use ferberite_kernel::number::Number;
use ferberite_kernel::sparse::{Shape, check_terms};
use smallvec::smallvec;

use super::Ring;
use super::factor::{Form, form};
use crate::expr::Expr;

/// A product of at most this many terms is held to the budget only once it is made.
const CHEAP_PRODUCT: f64 = 4096.0;

/// A coefficient times a monomial times powers of polynomials.
struct Product<'a> {
    coefficient: Fmpq,
    exponents: Exponents,
    powers: Vec<(Cow<'a, Polynomial>, u64)>,
}

/// Whether the budget allows multiplying out a power of a sum of so many terms.
pub fn check_power(base_terms: usize, exponent: u64) -> Result<(), Halt> {
    let limits = guard::limits();
    if exponent > limits.max_exp {
        Err(Halt::Limit("max-exp"))
    } else if base_terms as u64 > limits.max_base_terms {
        Err(Halt::Limit("max-base-terms"))
    } else {
        Ok(())
    }
}

impl Ring {
    /// The expression multiplied out. The ring must hold it, as one made by [`Ring::of`] does.
    pub fn polynomial(&self, expr: &Expr) -> Result<Polynomial, Halt> {
        self.convert(expr).map(Cow::into_owned)
    }

    /// As [`Ring::polynomial`], without copying a packed sum that is already in this ring.
    pub fn convert<'a>(&self, expr: &'a Expr) -> Result<Cow<'a, Polynomial>, Halt> {
        let terms = match form(expr) {
            Form::Packed(sum) if sum.generators() == self.generators() => {
                return Ok(Cow::Borrowed(sum.polynomial()));
            }
            Form::Packed(sum) => {
                return Ok(Cow::Owned(self.adopt(sum.generators(), sum.polynomial())));
            }
            Form::Complex(re, im) => return Ok(Cow::Owned(self.complex(re, im))),
            Form::Sum(terms) => terms,
            _ => std::slice::from_ref(expr),
        };
        let mut monomials = None;
        let mut partial_sums = Vec::new();
        for term in terms {
            let mut product = Product {
                coefficient: 1.into(),
                exponents: smallvec![0; self.generators().len()],
                powers: Vec::new(),
            };
            expr.descend(|| self.gather(term, &mut product))?;
            if product.powers.is_empty() {
                let builder =
                    monomials.get_or_insert_with(|| Builder::new(self.generators().len()));
                builder.push(&product.coefficient, &product.exponents);
            } else {
                accumulate(&mut partial_sums, product.multiply_out()?);
            }
        }
        if let Some(builder) = monomials {
            builder.check_size()?;
            partial_sums.push(Cow::Owned(builder.finish()));
        }
        let sum = partial_sums
            .into_iter()
            .rev()
            .reduce(|sum, term| Cow::Owned(sum.add(&term)));
        Ok(sum.unwrap_or_else(|| Cow::Owned(Polynomial::zero(self.generators().len()))))
    }

    fn gather<'a>(&self, factor: &'a Expr, product: &mut Product<'a>) -> Result<(), Halt> {
        match form(factor) {
            Form::Rational => {
                product.coefficient = product
                    .coefficient
                    .mul(&factor.to_fmpq().unwrap_or_default())
            }
            Form::Generator(generator, exponent) => {
                product.exponents[self.variable(&generator)] += exponent
            }
            Form::Product(factors) => factor.descend(|| {
                factors
                    .iter()
                    .try_for_each(|factor| self.gather(factor, product))
            })?,
            Form::Power(base, exponent) => {
                let base = factor.descend(|| self.convert(base))?;
                check_power(base.len(), exponent)?;
                product.powers.push((base, exponent));
            }
            Form::Sum(_) | Form::Packed(_) | Form::Complex(..) => {
                product.powers.push((self.convert(factor)?, 1))
            }
        }
        Ok(())
    }

    fn variable(&self, generator: &Expr) -> usize {
        self.index_of(generator)
            .expect("the ring holds the expression")
    }

    fn complex(&self, re: &Number, im: &Number) -> Polynomial {
        let [re, im] = [re, im].map(|part| Fmpq::from(&part.to_rational().unwrap_or_default()));
        let variables = self.generators().len();
        let unit = Polynomial::variable(variables, self.variable(&Expr::imaginary_unit()));
        unit.scale(&im).add(&Polynomial::constant(variables, &re))
    }
}

/// Adds only sums of like length, so that no term is copied more than a logarithmic number of times.
fn accumulate<'a>(partial_sums: &mut Vec<Cow<'a, Polynomial>>, mut term: Cow<'a, Polynomial>) {
    while let Some(earlier) = partial_sums.pop_if(|earlier| earlier.len() <= 2 * term.len()) {
        term = Cow::Owned(earlier.add(&term));
    }
    partial_sums.push(term);
}

impl<'a> Product<'a> {
    fn multiply_out(self) -> Result<Cow<'a, Polynomial>, Halt> {
        self.check_budget()?;
        let mut factors = Vec::with_capacity(self.powers.len() + 1);
        if self.coefficient.to_small() != Some(1)
            || self.exponents.iter().any(|&exponent| exponent > 0)
        {
            let mut monomial = Builder::new(self.exponents.len());
            monomial.push(&self.coefficient, &self.exponents);
            factors.push(Cow::Owned(monomial.finish()));
        }
        for (base, exponent) in self.powers {
            factors.push(if exponent == 1 {
                base
            } else {
                Cow::Owned(base.pow(exponent)?)
            });
        }
        factors.sort_by_key(|factor| factor.len());
        let product = multiply_all(factors, self.exponents.len())?;
        check_terms(product.len() as f64)?;
        Ok(product)
    }

    /// Refuses a long product before its first factors are multiplied. One step checks itself.
    fn check_budget(&self) -> Result<(), Halt> {
        let terms: f64 = self
            .powers
            .iter()
            .map(|(base, exponent)| (base.len() as f64).powf(*exponent as f64))
            .product();
        let one_step = matches!(self.powers[..], [_] | [(_, 1), (_, 1)]);
        if one_step || terms <= CHEAP_PRODUCT || self.powers.iter().any(|(base, _)| base.is_zero())
        {
            return Ok(());
        }
        let shapes = self
            .powers
            .iter()
            .map(|(base, exponent)| Shape::of_base(base).power(*exponent));
        shapes
            .reduce(|product, factor| product.times(&factor))
            .map_or(Ok(()), |shape| shape.check())
    }
}

/// In one variable, fast multiplication rewards factors of equal length. In several, products grow
/// so quickly that it is less work to take in one short factor at a time.
fn multiply_all(
    mut factors: Vec<Cow<'_, Polynomial>>,
    variables: usize,
) -> Result<Cow<'_, Polynomial>, Halt> {
    if variables == 1 && factors.len() > 3 {
        let longer = factors.split_off(factors.len() / 2);
        factors = vec![
            multiply_all(factors, variables)?,
            multiply_all(longer, variables)?,
        ];
    }
    let mut factors = factors.into_iter();
    let first = factors
        .next()
        .unwrap_or_else(|| Cow::Owned(Polynomial::constant(variables, &1.into())));
    factors.try_fold(first, |product, factor| {
        product.mul(&factor).map(Cow::Owned)
    })
}
