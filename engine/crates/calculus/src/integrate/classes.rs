//! An integrand as a sum of rational functions times weights, whose logarithmic derivatives are rational.
//!
//! A weight is a product of radicals, symbolic powers and exponentials, each as the integrand writes it.

use std::collections::BTreeMap;

use ferberite_core::arithmetic::Ratio;
use ferberite_core::eval::{Attempt, Failure};
use ferberite_core::expr::Expr;
use ferberite_core::polynomial::expand::expand;
use ferberite_core::rational::together;
use ferberite_kernel::guard;

use super::Integrator;
use super::inverses::unit;
use super::shapes::rational_term;
use super::sym;

/// More classes come only from a product that is better not multiplied out.
const MAX_CLASSES: usize = 200;

#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Weight {
    /// The exponent of each base. If the base varies, its rational term is at least 0 and below 1.
    pub powers: BTreeMap<Expr, Expr>,
    /// The angle of a factor `Cos + I Sin` under `false`, and that of `Cosh + Sinh` under `true`.
    pub waves: BTreeMap<bool, Expr>,
}

impl Weight {
    /// Without the waves.
    pub fn value(&self) -> Expr {
        let powers = self.powers.iter();
        powers.map(|(base, exponent)| base.pow(exponent)).product()
    }

    pub fn is_one(&self) -> bool {
        self.powers.is_empty() && self.waves.is_empty()
    }
}

/// The rational function that multiplies each weight.
pub type Classes = BTreeMap<Weight, Expr>;

fn rational(value: Expr) -> Classes {
    Classes::from([(Weight::default(), value)])
}

fn include(sum: &mut Classes, more: Classes) {
    for (weight, coefficient) in more {
        let total = sum.entry(weight).or_insert(Expr::ZERO);
        *total = &*total + coefficient;
    }
    sum.retain(|_, coefficient| !coefficient.is_zero());
}

impl Integrator<'_> {
    /// With `conjugates`, square roots are cleared from sums in denominators.
    pub(super) fn classes(&self, expr: &Expr, conjugates: bool) -> Attempt<Classes> {
        if self.is_rational(expr) {
            return Ok(rational(expr.clone()));
        }
        guard::poll()?;
        let of = |part: &Expr| expr.descend(|| self.classes(part, conjugates));
        if let Some((ratio, angle)) = Ratio::of(expr) {
            return self.wave_classes(ratio, angle);
        }
        match (expr.head_symbol(), expr.args()) {
            (Some(sym::Plus), terms) => terms.iter().try_fold(Classes::new(), |mut sum, term| {
                include(&mut sum, of(term)?);
                Ok(sum)
            }),
            (Some(sym::Times), factors) => {
                factors.iter().try_fold(rational(Expr::ONE), |all, it| {
                    self.multiplied(&all, &of(it)?)
                })
            }
            (Some(sym::Power), [base, exponent]) => match exponent.as_i64() {
                Some(count) => self.raised(of(base)?, count, conjugates),
                None if self.varies(base) && !self.varies(exponent) => {
                    let (weight, _) = self.single_class(base)?;
                    self.require_that(weight.waves.is_empty())?;
                    self.power_class(Weight::default(), [(base, exponent.clone())])
                }
                None if !self.varies(base) && self.is_polynomial(exponent) => {
                    self.power_class(Weight::default(), [(base, exponent.clone())])
                }
                None => Err(Failure::Unknown),
            },
            _ => Err(Failure::Unknown),
        }
    }

    pub(super) fn single_class(&self, expr: &Expr) -> Attempt<(Weight, Expr)> {
        let mut classes = self.classes(expr, false)?;
        self.require_that(classes.len() == 1)?;
        classes.pop_first().ok_or(Failure::Unknown)
    }

    fn wave_classes(&self, ratio: Ratio, angle: &Expr) -> Attempt<Classes> {
        self.require_that(ratio.sine + ratio.cosine == 1 && self.is_polynomial(angle))?;
        let part = |sign: i64| {
            let weight = Weight {
                waves: [(ratio.hyperbolic, expand(&(angle * sign))?)].into(),
                ..Weight::default()
            };
            Ok(match ratio.sine {
                1 => (weight, Expr::ratio(sign, 2) / unit(ratio.hyperbolic)),
                _ => (weight, Expr::ratio(1, 2)),
            })
        };
        [1, -1].into_iter().map(part).collect()
    }

    /// The weight times more powers. Whole powers of a radicand leave the weight.
    fn power_class<'a>(
        &self,
        mut weight: Weight,
        powers: impl IntoIterator<Item = (&'a Expr, Expr)>,
    ) -> Attempt<Classes> {
        let mut wholes = Vec::new();
        for (base, exponent) in powers {
            let known = weight.powers.remove(base).unwrap_or(Expr::ZERO);
            let mut exponent = expand(&(known + exponent))?;
            if self.varies(base) {
                let whole = rational_term(&exponent).floor();
                wholes.push((base, whole.numer().to_i64().ok_or(Failure::Unknown)?));
                exponent = exponent - Expr::from(whole);
            }
            if !exponent.is_zero() {
                weight.powers.insert(base.clone(), exponent);
            }
        }
        let mut product = Classes::from([(weight, Expr::ONE)]);
        for (base, count) in wholes.into_iter().filter(|(_, count)| *count != 0) {
            let whole = self.raised(self.classes(base, false)?, count, false)?;
            product = self.multiplied(&product, &whole)?;
        }
        Ok(product)
    }

    /// The left weight times the right one to an integer power.
    fn combined(&self, left: &Weight, right: &Weight, count: i64) -> Attempt<Classes> {
        let mut weight = left.clone();
        for (hyperbolic, angle) in &right.waves {
            let known = weight.waves.remove(hyperbolic).unwrap_or(Expr::ZERO);
            let angle = expand(&(known + angle * count))?;
            if !angle.is_zero() {
                weight.waves.insert(*hyperbolic, angle);
            }
        }
        let powers = right.powers.iter();
        self.power_class(
            weight,
            powers.map(|(base, exponent)| (base, exponent * count)),
        )
    }

    fn multiplied(&self, left: &Classes, right: &Classes) -> Attempt<Classes> {
        let mut product = Classes::new();
        for (left_weight, left) in left {
            for (right_weight, right) in right {
                guard::poll()?;
                let mut part = self.combined(left_weight, right_weight, 1)?;
                part.values_mut().for_each(|it| *it = &*it * left * right);
                include(&mut product, part);
            }
            self.require_that(product.len() <= MAX_CLASSES)?;
        }
        Ok(product)
    }

    fn raised(&self, base: Classes, count: i64, conjugates: bool) -> Attempt<Classes> {
        if let (1, Some((weight, coefficient))) = (base.len(), base.first_key_value()) {
            let mut power = self.combined(&Weight::default(), weight, count)?;
            power
                .values_mut()
                .for_each(|it| *it = &*it * coefficient.pow(count));
            return Ok(power);
        }
        self.require_that(count > 0 || conjugates)?;
        let base = if count < 0 {
            self.inverted(base)?
        } else {
            base
        };
        let mut power = base.clone();
        for _ in 1..count.unsigned_abs() {
            power = in_lowest_terms(self.multiplied(&power, &base)?)?;
        }
        Ok(power)
    }

    /// Multiplies by conjugates until one class is left.
    fn inverted(&self, mut denominator: Classes) -> Attempt<Classes> {
        const MAX_SQUARE_ROOTS: usize = 3;
        let mut numerator = rational(Expr::ONE);
        for _ in 0..MAX_SQUARE_ROOTS {
            let mut powers = denominator.keys().flat_map(|weight| &weight.powers);
            let (radicand, _) = powers
                .find(|(base, it)| **it == Expr::ratio(1, 2) && self.is_rational(base))
                .ok_or(Failure::Unknown)?;
            let mut conjugate = denominator.clone();
            for (weight, coefficient) in &mut conjugate {
                if weight.powers.contains_key(radicand) {
                    *coefficient = -&*coefficient;
                }
            }
            numerator = self.multiplied(&numerator, &conjugate)?;
            denominator = in_lowest_terms(self.multiplied(&denominator, &conjugate)?)?;
            if denominator.len() == 1 {
                return self.multiplied(&numerator, &self.raised(denominator, -1, false)?);
            }
        }
        Err(Failure::Unknown)
    }
}

fn in_lowest_terms(mut classes: Classes) -> Attempt<Classes> {
    for coefficient in classes.values_mut() {
        *coefficient = together(coefficient)?;
    }
    classes.retain(|_, coefficient| !coefficient.is_zero());
    Ok(classes)
}
