//! The canonical form of a product of rational powers of rationals.
//!
//! Each prime gets one exponent, counting its share of the coefficient. The whole part, rounded towards
//! zero, goes to the coefficient, and primes whose remainders have the same size share a radical:
//! `14/Sqrt[10]` is `7 Sqrt[2/5]`. A radicand is factored only as far as is quick.

use std::cmp::Ordering::Greater;
use std::collections::BTreeMap;

use ferberite_kernel::number::Number;
use ferberite_kernel::radicand;
use rug::{Integer, Rational};

use super::power::{integer_power, power};
use super::{assemble, numbers};
use crate::expr::{Args, Expr, sym};
use crate::numeric::{is_numeric, real_sign};

/// Whether this is a rational to a fractional power.
#[inline]
pub(super) fn is_radical(factor: &Expr) -> bool {
    factor.as_power().is_some_and(|(base, exponent)| {
        exponent.head().is(sym::Rational) && base.is_rational() && exponent.is_number()
    })
}

pub(super) fn is_positive_constant(expr: &Expr) -> bool {
    let sign = || {
        super::nested_sign::nested_sign(expr)
            .or_else(|| is_numeric(expr).then(|| real_sign(expr))?)
    };
    expr.is(sym::Pi) || expr.is(sym::E) || sign() == Some(Greater)
}

#[derive(Default)]
pub(super) struct Radicals {
    /// Pairwise coprime bases with their exponents.
    powers: Vec<(Integer, Rational)>,
    /// The exponent of -1.
    phase: Rational,
}

impl Radicals {
    pub fn of(factors: &[Expr]) -> Self {
        let mut radicals = Self::default();
        for (base, exponent) in factors.iter().map(Expr::base_and_exponent) {
            if let (Some(base), Some(exponent)) = (base.as_rational(), exponent.as_rational()) {
                radicals.multiply(&base, &exponent);
            }
        }
        radicals
    }

    pub fn multiply(&mut self, base: &Rational, exponent: &Rational) {
        if base.is_negative() {
            self.phase += exponent;
        }
        for (part, sign) in [(base.numer(), 1), (base.denom(), -1)] {
            for (factor, multiplicity) in radicand::factor(part.clone().abs()) {
                self.insert(factor, exponent.clone() * (sign * i64::from(multiplicity)));
            }
        }
    }

    /// Large bases may be composite, so a common divisor with an earlier base splits both.
    fn insert(&mut self, base: Integer, exponent: Rational) {
        let mut pending = vec![(base, exponent)];
        while let Some((base, exponent)) = pending.pop() {
            let common = |(known, _): &(Integer, Rational)| Integer::from(known.gcd_ref(&base));
            match self
                .powers
                .iter()
                .map(common)
                .enumerate()
                .find(|(_, divisor)| *divisor != 1)
            {
                None => self.powers.push((base, exponent)),
                Some((index, _)) if self.powers[index].0 == base => {
                    self.powers[index].1 += exponent
                }
                Some((index, divisor)) => {
                    let (known, known_exponent) = self.powers.swap_remove(index);
                    let shared = Rational::from(&exponent + &known_exponent);
                    for (part, exponent) in [
                        (known / &divisor, known_exponent),
                        (base / &divisor, exponent),
                        (divisor, shared),
                    ] {
                        pending.extend(
                            radicand::factor(part)
                                .into_iter()
                                .map(|(factor, times)| (factor, exponent.clone() * times)),
                        );
                    }
                }
            }
        }
    }

    /// A rational and radicals of integers with exponents between 0 and 1, whose product this is.
    /// Two products that differ by a rational factor get the same radicals.
    pub fn with_positive_exponents(mut self) -> (Expr, Vec<Expr>) {
        self.powers.sort();
        let (mut scale, mut roots) = (Expr::ONE, Vec::new());
        for (base, exponent) in self
            .powers
            .into_iter()
            .chain([(Integer::from(-1), self.phase)])
        {
            let (fraction, whole) = exponent.fract_floor(Integer::new());
            scale = numbers::multiply(&scale, &integer_power(&base.clone().into(), &whole));
            if !fraction.is_zero() {
                roots.push(Expr::call(sym::Power, [base.into(), fraction.into()]));
            }
        }
        (scale, roots)
    }

    /// The canonical coefficient, which may be `Overflow[]`, and radicals of the product with a number.
    pub fn scaled_by(mut self, mut coefficient: Expr) -> (Expr, Args) {
        let content = coefficient
            .as_number()
            .and_then(|number| rational_content(&number));
        let mut groups = BTreeMap::<Rational, Rational>::new();
        for (base, exponent) in std::mem::take(&mut self.powers) {
            let multiplicity = |part: &Integer| i64::from(part.clone().remove_factor(&base).1);
            let held = content.as_ref().map_or(0, |content| {
                multiplicity(content.numer()) - multiplicity(content.denom())
            });
            let (fraction, whole) = (exponent + held).fract_trunc(Integer::new());
            coefficient = numbers::multiply(
                &coefficient,
                &integer_power(&base.clone().into(), &(whole - held)),
            );
            if !fraction.is_zero() {
                let radicand = groups
                    .entry(fraction.clone().abs())
                    .or_insert_with(|| 1.into());
                if fraction.is_positive() {
                    *radicand *= base
                } else {
                    *radicand /= base
                }
            }
        }
        let phase = self.settle_phase(&mut coefficient);
        if !phase.is_zero() {
            match groups.get_mut(&phase) {
                Some(radicand) => *radicand *= -1,
                None => drop(groups.insert(phase, Rational::from(-1))),
            }
        }
        let radical = |(exponent, radicand): (Rational, Rational)| match *radicand.numer() == 1 {
            true => Expr::call(sym::Power, [radicand.recip().into(), (-exponent).into()]),
            false => Expr::call(sym::Power, [radicand.into(), exponent.into()]),
        };
        (coefficient, groups.into_iter().map(radical).collect())
    }

    /// Moves signs and `I` between the phase and the coefficient. What is left is 0, or between 0 and 1 but not 1/2.
    fn settle_phase(self, coefficient: &mut Expr) -> Rational {
        let mut phase = self.phase;
        if phase.is_zero() {
            return phase;
        }
        if let Some(imaginary) = coefficient
            .as_number()
            .filter(|number| number.re().is_exact_zero())
            .map(|number| number.im())
        {
            *coefficient = imaginary.into();
            phase += Rational::from((1, 2));
        }
        let (fraction, whole) = phase.fract_floor(Integer::new());
        if whole.is_odd() {
            *coefficient = numbers::multiply(coefficient, &Expr::MINUS_ONE);
        }
        if *fraction.denom() != 2 {
            return fraction;
        }
        *coefficient = numbers::multiply(coefficient, &Expr::imaginary_unit());
        Rational::new()
    }
}

/// The largest rational that divides an exact number to a Gaussian integer.
fn rational_content(number: &Number) -> Option<Rational> {
    let (re, im) = (number.re().to_rational()?, number.im().to_rational()?);
    Some(Rational::from((
        re.numer().clone().gcd(im.numer()),
        re.denom().clone().lcm(im.denom()),
    )))
}

/// The base and the exponent of a fractional power.
fn as_root(factor: &Expr) -> Option<(&Expr, &Expr)> {
    factor
        .as_power()
        .filter(|(_, exponent)| exponent.is_rational() && !exponent.is_integer())
}

/// Takes `Sqrt[2 Pi]` apart into `Sqrt[2]` and `Sqrt[Pi]`, so that each can meet its like.
pub(super) fn split_constants(factors: &mut Args) {
    for index in (0..factors.len()).rev() {
        let Some((base, exponent)) = as_root(&factors[index]) else {
            continue;
        };
        let Some(parts) = base
            .as_call(sym::Times)
            .filter(|parts| parts.iter().all(is_positive_constant))
        else {
            continue;
        };
        let root = |part: &Expr| match part.as_power() {
            Some((inner, order)) if order.as_i64() == Some(-1) => {
                Expr::call(sym::Power, [inner.clone(), -exponent])
            }
            _ => Expr::call(sym::Power, [part.clone(), exponent.clone()]),
        };
        let roots: Vec<Expr> = parts.iter().map(root).collect();
        factors.swap_remove(index);
        factors.extend(roots);
    }
}

/// Puts positive constants with the same fractional exponent, up to sign, under one radical.
pub(super) fn join_constants(factors: &mut Args) {
    let is_candidate = |factor: &Expr| {
        as_root(factor).is_some_and(|(base, _)| is_numeric(base) && base.as_power().is_none())
    };
    if !factors
        .iter()
        .any(|factor| !is_radical(factor) && is_candidate(factor))
    {
        return;
    }
    let mut groups = BTreeMap::<Expr, Vec<Expr>>::new();
    for factor in std::mem::take(factors) {
        match as_root(&factor)
            .filter(|(base, _)| is_candidate(&factor) && is_positive_constant(base))
        {
            Some((_, exponent)) => groups
                .entry(if exponent.is_negative_number() {
                    -exponent
                } else {
                    exponent.clone()
                })
                .or_default()
                .push(factor),
            None => factors.push(factor),
        }
    }
    for (exponent, roots) in groups {
        let all_below = roots
            .iter()
            .all(|root| root.base_and_exponent().1.is_negative_number());
        let exponent = if all_below { -exponent } else { exponent };
        let radicand = |root: &Expr| match root.base_and_exponent() {
            (base, order) if *order == exponent => base.clone(),
            (base, _) if base.is_number() => power(base, &Expr::MINUS_ONE),
            (base, _) => Expr::call(sym::Power, [base.clone(), Expr::MINUS_ONE]),
        };
        let mut parts: Args = roots.iter().map(radicand).collect();
        parts.sort();
        factors.push(Expr::call(
            sym::Power,
            [assemble(sym::Times, parts, Expr::ONE), exponent],
        ));
    }
}
