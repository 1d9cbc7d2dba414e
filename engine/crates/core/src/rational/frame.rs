//! Generators with their relations, and the way from expressions to rational functions in them.

use ferberite_kernel::algebra::{Field, Fraction, Outcome, Product};
use ferberite_kernel::flint::modular_mpoly::Prime;
use ferberite_kernel::flint::mpoly::Polynomial;
use ferberite_kernel::guard::Halt;
use ferberite_kernel::number::{Number, Precision};
use indexmap::IndexMap;
use rug::{Integer, Rational};

use super::generators::{
    Family, Survey, as_family_power, generator, is_composite, multiples, root_body, valuation,
};
use super::inexact::nearby_fraction;
use crate::algebraic;
use crate::expr::{Expr, sym};
use crate::polynomial::{PackedSum, Ring};

/// A root of unity of higher order is held to `t^n = -1` alone, since its minimal polynomial is long.
const MAX_CYCLOTOMIC_ORDER: u64 = 10_000;

/// Where coefficients lie, for the purpose of cancelling and factoring.
#[derive(Clone, Default)]
pub struct Domain {
    pub prime: Option<Prime>,
    pub extension: Extension,
}

#[derive(Clone, Default)]
pub enum Extension {
    /// The rationals, with `I` where it occurs.
    #[default]
    Gaussian,
    /// All algebraic numbers that occur, and these.
    Algebraic(Vec<Expr>),
}

pub struct Frame {
    pub(crate) ring: Ring,
    field: Field,
    pub(super) extension: Extension,
    /// The generator of each family, and the denominator of its exponent.
    families: IndexMap<Family, (usize, Integer)>,
    /// The integers over which rational radicands factor.
    radicands: Vec<Integer>,
    /// Inexact numbers enter as nearby fractions, and coefficients leave with this precision.
    pub(super) precision: Precision,
}

impl Frame {
    /// The smallest frame that holds the expressions.
    pub fn of<'a>(exprs: impl IntoIterator<Item = &'a Expr>) -> Outcome<Frame> {
        Frame::over(&Domain::default(), exprs.into_iter().collect::<Vec<_>>())
    }

    pub fn over<'a>(
        domain: &'a Domain,
        exprs: impl IntoIterator<Item = &'a Expr>,
    ) -> Outcome<Frame> {
        let adjoined = match &domain.extension {
            Extension::Gaussian => &[][..],
            Extension::Algebraic(numbers) => numbers,
        };
        let survey = Survey::of(exprs.into_iter().chain(adjoined))?;
        let radicals = survey.integer_radicals();
        let numeric = radicals.iter().filter(|(_, degree)| *degree > 1);
        let mut degrees: IndexMap<_, _> = numeric
            .map(|(base, degree)| ((base.clone().into(), Expr::ONE), degree.clone()))
            .collect();
        let unity = degrees.get(&(Expr::int(-1), Expr::ONE));
        let imaginary_unit = (survey.has_imaginary_unit && unity.is_none_or(Integer::is_odd))
            .then(Expr::imaginary_unit);
        degrees.extend(survey.families);

        let mut generators: Vec<_> = degrees
            .iter()
            .map(|(family, degree)| generator(family, degree))
            .collect();
        let mut sorted: Vec<_> = generators
            .iter()
            .chain(&survey.algebraic_roots)
            .chain(&imaginary_unit)
            .cloned()
            .collect();
        sorted.sort_by(|left, right| right.cmp(left));
        let ring = Ring::new(sorted);
        let indices = generators
            .drain(..)
            .filter_map(|generator| ring.index_of(&generator));
        let families = degrees
            .into_iter()
            .zip(indices)
            .map(|((family, degree), index)| (family, (index, degree)))
            .collect();
        let mut frame = Frame {
            field: Field::new(ring.generators().len(), domain.prime.clone()),
            ring,
            extension: domain.extension.clone(),
            families,
            radicands: radicals.into_iter().map(|(base, _)| base).collect(),
            precision: survey.precision,
        };
        frame.adjoin_numbers(&survey.algebraic_roots, imaginary_unit)?;
        frame.adjoin_radicals()?;
        Ok(frame)
    }

    fn adjoin_numbers<'a>(
        &mut self,
        roots: impl IntoIterator<Item = &'a Expr>,
        imaginary_unit: Option<Expr>,
    ) -> Outcome<()> {
        if let Some(index) = imaginary_unit.and_then(|unit| self.ring.index_of(&unit)) {
            self.adjoin_univariate(index, &Polynomial::cyclotomic(4)?)?;
        }
        for root in roots {
            if let Some((index, body)) = self.ring.index_of(root).zip(root_body(root)) {
                self.adjoin_univariate(index, &Ring::new([algebraic::slot()]).polynomial(body)?)?;
            }
        }
        Ok(())
    }

    fn adjoin_univariate(&mut self, index: usize, polynomial: &Polynomial) -> Outcome<()> {
        let relation = self
            .field
            .reduced(polynomial.renamed(self.field.variables(), &[Some(index)]))?;
        self.field.adjoin(index, relation);
        Ok(())
    }

    fn adjoin_radicals(&mut self) -> Outcome<()> {
        for ((base, unit), (index, degree)) in self.families.clone() {
            if !unit.is_one() || !is_composite(&base) {
                continue;
            }
            let degree = u64::from(degree.to_u32().ok_or(Halt::Overflow)?);
            if base.as_i64() == Some(-1) && degree <= MAX_CYCLOTOMIC_ORDER {
                self.adjoin_univariate(index, &Polynomial::cyclotomic(2 * degree)?)?;
            } else {
                let radicand = self.fraction(&base)?;
                let relation = radicand
                    .denominator()
                    .shifted(index, degree)?
                    .sub(radicand.numerator());
                self.field.adjoin(index, relation);
            }
        }
        Ok(())
    }

    pub fn field(&self) -> &Field {
        &self.field
    }

    pub fn generators(&self) -> &[Expr] {
        self.ring.generators()
    }

    pub fn is_exact(&self) -> bool {
        self.precision == Precision::Exact
    }

    /// Refuses a power too high to be seen as one, which would make a polynomial look irreducible.
    pub fn check_degrees(&self) -> Result<(), Halt> {
        let is_hidden = |generator: &Expr| {
            generator
                .as_power()
                .is_some_and(|(_, exponent)| exponent.is_integer())
        };
        if self.generators().iter().any(is_hidden) {
            Err(Halt::Memory)
        } else {
            Ok(())
        }
    }

    /// The `leading` variables, and then all others but the algebraic numbers in canonical order.
    pub fn ranking(&self, leading: &[usize]) -> Vec<usize> {
        let others = (0..self.generators().len())
            .rev()
            .filter(|index| !self.field.is_number(*index) && !leading.contains(index));
        leading.iter().copied().chain(others).collect()
    }

    /// The field whose algebraic numbers take part in cancelling and factoring.
    pub fn coefficient_field(&self) -> Field {
        match self.extension {
            Extension::Gaussian => self
                .field
                .keeping(|index| self.generators()[index].is_number()),
            Extension::Algebraic(_) => self.field.with_numbers_only(),
        }
    }

    pub fn index_of(&self, generator: &Expr) -> Option<usize> {
        self.ring.index_of(generator)
    }

    /// The index of `variable`, if it is a generator and no other generator contains it.
    pub fn variable(&self, variable: &Expr) -> Option<usize> {
        let dependents = self
            .generators()
            .iter()
            .filter(|generator| generator.contains(variable));
        self.ring
            .index_of(variable)
            .filter(|_| dependents.count() == 1)
    }

    /// An expression that the frame holds, multiplied out and in lowest terms.
    pub fn fraction(&self, expr: &Expr) -> Outcome<Fraction> {
        if self.is_monomial(expr) || self.is_packed_here(expr) {
            return self.field.element(self.ring.polynomial(expr)?);
        }
        self.field.multiplied_out(&self.product(expr)?)
    }

    /// An expression that the frame holds, with only its sums multiplied out.
    pub fn product(&self, expr: &Expr) -> Outcome<Product> {
        if let Some(number) = expr.as_number() {
            return self.number(&number);
        }
        if expr.has_head(sym::Plus) {
            return expr.descend(|| self.sum(expr));
        }
        let mut product = Product::one();
        if let Some(factors) = expr.as_call(sym::Times) {
            for factor in factors {
                product.multiply(expr.descend(|| self.product(factor))?, 1)?;
            }
        } else if let Some((base, exponent)) = as_family_power(expr) {
            for (multiple, unit) in multiples(exponent) {
                expr.descend(|| self.include_power(&mut product, (base.clone(), unit), multiple))?;
            }
        } else if root_body(expr).is_some() {
            return self.generator_product(expr);
        } else {
            self.include_member(&mut product, &(expr.clone(), Expr::ONE), 1.into())?;
        }
        Ok(product)
    }

    fn generator_product(&self, generator: &Expr) -> Outcome<Product> {
        let index = self
            .ring
            .index_of(generator)
            .expect("the frame holds the expression");
        self.field.product(&self.field.variable(index))
    }

    fn number(&self, number: &Number) -> Outcome<Product> {
        let real = self
            .field
            .product(&self.field.constant(&nearby_fraction(&number.re())?)?)?;
        if number.is_real() {
            return Ok(real);
        }
        let mut imaginary = self
            .field
            .product(&self.field.constant(&nearby_fraction(&number.im())?)?)?;
        match self.ring.index_of(&Expr::imaginary_unit()) {
            Some(_) => imaginary.multiply(self.generator_product(&Expr::imaginary_unit())?, 1)?,
            None => {
                self.include_member(&mut imaginary, &(Expr::int(-1), Expr::ONE), (1, 2).into())?
            }
        }
        self.field.sum(real, imaginary)
    }

    fn include_power(
        &self,
        product: &mut Product,
        family: Family,
        multiple: Rational,
    ) -> Outcome<()> {
        let (base, unit) = &family;
        if !unit.is_one() || !is_composite(base) {
            return self.include_member(product, &family, multiple);
        }
        if let Some(radicand) = base.as_rational().filter(|_| !multiple.is_integer()) {
            for element in &self.radicands {
                // Rounding down keeps the radicals of numbers out of denominators.
                let (fraction, whole) =
                    (multiple.clone() * valuation(&radicand, element)).fract_floor(Integer::new());
                product.multiply(self.number(&element.clone().into())?, word(&whole)?)?;
                self.include_member(product, &(element.clone().into(), Expr::ONE), fraction)?;
            }
            return Ok(());
        }
        let (fraction, whole) = multiple.fract_trunc(Integer::new());
        if !whole.is_zero() {
            product.multiply(self.product(base)?, word(&whole)?)?;
        }
        self.include_member(product, &family, fraction)
    }

    fn include_member(
        &self,
        product: &mut Product,
        family: &Family,
        multiple: Rational,
    ) -> Outcome<()> {
        if multiple.is_zero() {
            return Ok(());
        }
        let (index, degree) = &self.families[family];
        product.include(
            &self.field,
            self.field.variable(*index).numerator(),
            word((multiple * degree).numer())?,
        )
    }

    fn sum(&self, sum: &Expr) -> Outcome<Product> {
        if self.is_packed_here(sum) {
            let mut product = Product::one();
            // Without relations or a modulus there is nothing to reduce, and so no need for a copy.
            match self.ring.convert(sum)? {
                polynomial if self.field.is_free() => {
                    product.include(&self.field, &polynomial, 1)?
                }
                polynomial => {
                    product = self
                        .field
                        .product(&self.field.element(polynomial.into_owned())?)?
                }
            }
            return Ok(product);
        }
        let (monomials, others): (Vec<_>, Vec<_>) =
            sum.parts().partition(|term| self.is_monomial(term));
        let mut terms = others
            .iter()
            .map(|term| self.product(term))
            .collect::<Outcome<Vec<_>>>()?;
        let polynomial = self
            .ring
            .polynomial(&Expr::from_vec(sym::Plus, monomials))?;
        terms.push(self.field.product(&self.field.element(polynomial)?)?);
        // Adding in pairs keeps the two sides of each addition alike in size.
        while terms.len() > 1 {
            let mut unpaired = std::mem::take(&mut terms).into_iter();
            while let Some(left) = unpaired.next() {
                terms.push(match unpaired.next() {
                    Some(right) => self.field.sum(left, right)?,
                    None => left,
                });
            }
        }
        Ok(terms.pop().unwrap_or_else(|| Rational::new().into()))
    }

    fn is_plain_generator(&self, expr: &Expr) -> bool {
        !expr.is_number() && expr.as_power().is_none() && self.ring.index_of(expr).is_some()
    }

    fn is_packed_here(&self, expr: &Expr) -> bool {
        expr.as_packed::<PackedSum>().is_some_and(|sum| {
            sum.generators()
                .iter()
                .all(|generator| self.is_plain_generator(generator))
        })
    }

    /// Whether the term is a rational times powers of generators, which the ring reads faster.
    fn is_monomial(&self, term: &Expr) -> bool {
        term.operands(sym::Times).iter().all(|factor| {
            let (base, exponent) = factor.base_and_exponent();
            let is_count = exponent
                .as_i64()
                .is_some_and(|count| count > 0 && u32::try_from(count).is_ok());
            factor.is_rational() || is_count && self.is_plain_generator(base)
        })
    }
}

fn word(exponent: &Integer) -> Result<i64, Halt> {
    const EXPONENT_BITS: u32 = 48;
    exponent
        .to_i64()
        .filter(|_| exponent.significant_bits() <= EXPONENT_BITS)
        .ok_or(Halt::Overflow)
}
