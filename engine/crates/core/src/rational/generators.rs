//! Finds the fewest generators of which every power in an expression is an integer power.

use ferberite_kernel::guard::{self, Halt};
use ferberite_kernel::number::{Number, Precision};
use indexmap::{IndexMap, IndexSet};
use rug::{Integer, Rational};

use crate::arithmetic::times;
use crate::expr::{Expr, sym};
use crate::polynomial::PackedSum;

/// The powers `base^(r unit)` for rational `r`, as base and unit.
pub type Family = (Expr, Expr);

/// A larger multiple belongs to the unit, so that exponents stay far from the end of a word.
const MULTIPLE_BITS: u32 = 32;

/// An exponent as rational multiples of units. The unit of its rational part is 1.
pub fn multiples(exponent: &Expr) -> Vec<(Rational, Expr)> {
    let mut multiples = Vec::new();
    for term in exponent.operands(sym::Plus) {
        let factors = term.operands(sym::Times);
        let Some(number) = factors.first().and_then(Expr::as_number) else {
            multiples.push((1.into(), term.clone()));
            continue;
        };
        let rest = times(factors[1..].iter().cloned());
        for (part, axis) in [
            (number.re(), Expr::ONE),
            (number.im(), Expr::imaginary_unit()),
        ] {
            let (multiple, scale) = match part.to_rational() {
                Some(multiple) if multiple.is_zero() => continue,
                Some(multiple) if part.bits() <= u64::from(MULTIPLE_BITS) => (multiple, Expr::ONE),
                _ if part.to_f64() < 0.0 => ((-1).into(), part.neg().into()),
                _ => (1.into(), part.into()),
            };
            multiples.push((multiple, times([scale, axis, rest.clone()])));
        }
    }
    multiples
}

/// Whether the expression is built of generators, so that a root of it needs a relation.
pub fn is_composite(expr: &Expr) -> bool {
    expr.is_number()
        || matches!(expr.head_symbol(), Some(sym::Plus | sym::Times))
        || as_family_power(expr).is_some()
        || root_body(expr).is_some()
}

/// Base and exponent, unless the base is zero, whose powers follow no law.
pub fn as_family_power(expr: &Expr) -> Option<(&Expr, &Expr)> {
    expr.as_power()
        .filter(|(base, _)| !base.as_number().is_some_and(|number| number.is_zero()))
}

/// The polynomial in `#1` of a `Root` object with rational coefficients.
pub fn root_body(expr: &Expr) -> Option<&Expr> {
    let [body] = expr.as_call(sym::Root)?.first()?.as_call(sym::Function)? else {
        return None;
    };
    let is_rational = crate::algebraic::coefficients(body, &crate::algebraic::slot()).is_some();
    is_rational.then_some(body)
}

/// What a walk over expressions has found. Whatever a radicand needs comes before the radical.
pub struct Survey {
    /// Each family with the least common denominator of its multiples.
    pub families: IndexMap<Family, Integer>,
    /// Rational bases with fractional exponents.
    radicals: IndexSet<(Rational, Rational)>,
    pub algebraic_roots: IndexSet<Expr>,
    pub has_imaginary_unit: bool,
    pub precision: Precision,
}

impl Survey {
    pub fn of<'a>(exprs: impl IntoIterator<Item = &'a Expr>) -> Result<Survey, Halt> {
        let mut survey = Survey {
            families: IndexMap::new(),
            radicals: IndexSet::new(),
            algebraic_roots: IndexSet::new(),
            has_imaginary_unit: false,
            precision: Precision::Exact,
        };
        for expr in exprs {
            guard::poll()?;
            survey.visit(expr);
        }
        Ok(survey)
    }

    fn visit(&mut self, expr: &Expr) {
        if expr.is_rational() {
        } else if let Some(number) = expr.as_number() {
            self.precision = self.precision.min(number.precision());
            self.has_imaginary_unit |= matches!(*number, Number::Complex(_));
        } else if let Some(sum) = expr.as_packed::<PackedSum>() {
            sum.generators()
                .iter()
                .for_each(|generator| self.visit(generator));
        } else if matches!(expr.head_symbol(), Some(sym::Plus | sym::Times)) {
            expr.descend(|| expr.args().iter().for_each(|part| self.visit(part)));
        } else if let Some((base, exponent)) = as_family_power(expr) {
            expr.descend(|| self.visit_power(base, exponent));
        } else if root_body(expr).is_some() {
            self.algebraic_roots.insert(expr.clone());
        } else {
            self.families
                .entry((expr.clone(), Expr::ONE))
                .or_insert_with(|| 1.into());
        }
    }

    fn visit_power(&mut self, base: &Expr, exponent: &Expr) {
        if exponent
            .as_i64()
            .is_some_and(|whole| whole.unsigned_abs() >> MULTIPLE_BITS == 0)
        {
            return self.visit(base);
        }
        for (multiple, unit) in multiples(exponent) {
            if unit.is_one() {
                self.visit(base);
                if multiple.is_integer() {
                    continue;
                }
                if let Some(radicand) = base.as_rational() {
                    self.radicals.insert((radicand.into_owned(), multiple));
                    continue;
                }
            }
            self.families
                .entry((base.clone(), unit))
                .or_insert_with(|| 1.into())
                .lcm_mut(multiple.denom());
        }
    }

    /// Pairwise coprime integers, perhaps with -1, and the degree of the root that is needed of each.
    pub fn integer_radicals(&self) -> Vec<(Integer, Integer)> {
        let sides = self
            .radicals
            .iter()
            .flat_map(|(base, _)| [base.numer().clone().abs(), base.denom().clone()]);
        let mut basis = coprime_basis(sides.collect());
        basis.push((-1).into());
        let with_degree = |element: Integer| {
            let exponents = self
                .radicals
                .iter()
                .map(|(base, exponent)| exponent.clone() * valuation(base, &element));
            let degree = exponents.fold(Integer::from(1), |degree, exponent| {
                degree.lcm(exponent.denom())
            });
            (element, degree)
        };
        basis.into_iter().map(with_degree).collect()
    }
}

/// The generator of a family whose multiples have this common denominator.
pub fn generator((base, unit): &Family, degree: &Integer) -> Expr {
    base.pow(times([Rational::from((1, degree)).into(), unit.clone()]))
}

/// The exponent of an element of a coprime basis, or of -1, in a rational that the basis spans.
pub fn valuation(value: &Rational, element: &Integer) -> i64 {
    if element.is_negative() {
        return value.is_negative().into();
    }
    let count = |side: &Integer| i64::from(side.clone().remove_factor(element).1);
    count(value.numer()) - count(value.denom())
}

fn coprime_basis(mut pending: Vec<Integer>) -> Vec<Integer> {
    let mut basis: Vec<Integer> = Vec::new();
    while let Some(next) = pending.pop() {
        let common = |known: &Integer| known.clone().gcd(&next);
        match basis.iter().position(|known| common(known) != 1) {
            Some(index) => {
                let known = basis.swap_remove(index);
                let common = common(&known);
                pending.extend([
                    known.remove_factor(&common).0,
                    next.remove_factor(&common).0,
                    common,
                ]);
            }
            None if next > 1 => basis.push(next),
            None => {}
        }
    }
    basis
}
