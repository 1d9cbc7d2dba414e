//! Writes exponentials of one class as powers of a single small variable.

use std::cmp::Ordering;

use ferberite_core::arithmetic::plus;
use ferberite_core::eval::{Attempt, Failure};
use ferberite_core::expr::Expr;
use ferberite_core::numeric::{approximate, is_numeric};
use ferberite_core::polynomial::expand::expand;
use ferberite_core::rational::together;
use ferberite_kernel::number::Precision;
use rug::Rational;
use rustc_hash::FxHashMap;

use super::Approach;
use super::prepare::log;
use crate::series::algebra::Series;
use crate::series::algebra::coefficient::split_rational;
use crate::series::expander::{has_complex_number, prime_factors};
use crate::series::hook::{Neighbourhood, Point};
use crate::sym;

/// The digits to which an irrational exponent is matched by a rational one.
const EXPONENT_DIGITS: f64 = 40.0;

/// Exponents that are closer than 2 to the minus this may be equal, or in the other order.
const TIE_BITS: u32 = 80;
/// A multiple of every small denominator.
const SIMPLE_DENOMINATOR: u32 = 720_720;

fn is_tie(left: &Rational, right: &Rational) -> bool {
    (left.clone() - right).abs() << TIE_BITS < 1
}

/// Whether the approximate exponents cannot tell which term comes first, or whether it grows.
pub(super) fn starts_with_tie(series: &Series) -> bool {
    let Some((first, rest)) = series.terms.split_first() else {
        return false;
    };
    let zero = Rational::new();
    let mut rivals = rest
        .iter()
        .take(1)
        .map(|term| &term.exponent)
        .chain([&zero]);
    rivals.any(|rival| *rival != first.exponent && is_tie(rival, &first.exponent))
}

impl Approach<'_> {
    /// The function in terms of `small`, and the logarithm of `small`. The first of `fastest` holds none of the others.
    pub(super) fn rewrite_in_scale(
        &mut self,
        expr: &Expr,
        fastest: Vec<Expr>,
        small: &Expr,
    ) -> Attempt<(Expr, Expr)> {
        let exponents: Vec<Expr> = fastest
            .iter()
            .map(|part| self.exponent_of(part))
            .collect::<Option<_>>()
            .ok_or(Failure::Unknown)?;
        // The scale must be positive, which an exponential with even a bounded imaginary exponent is not.
        let base = exponents
            .first()
            .filter(|base| !has_complex_number(base))
            .ok_or(Failure::Unknown)?;
        let orientation = match self.sign(base)? {
            Some(Ordering::Greater) => -1,
            Some(Ordering::Less) => 1,
            _ => return Err(Failure::Unknown),
        };
        let logarithm = base * orientation;
        let mut replacements: FxHashMap<Expr, Expr> = FxHashMap::default();
        let mut multiples = Vec::new();
        for (part, exponent) in fastest.iter().zip(&exponents) {
            let replacement = if exponent == base {
                small.pow(orientation)
            } else {
                // Multiples that may be equal are made so. Their coefficients then tell them apart exactly.
                let multiple = self.multiple(exponent, &logarithm)?;
                multiples
                    .push((multiple.clone() * SIMPLE_DENOMINATOR).round() / SIMPLE_DENOMINATOR);
                multiples.push(multiple.clone());
                let multiple = Expr::from(
                    multiples
                        .iter()
                        .find(|it| is_tie(it, &multiple))
                        .unwrap_or(&multiple)
                        .clone(),
                );
                let rest = exponent.replace(&mut |inner| replacements.get(inner).cloned())
                    - &multiple * &logarithm;
                Expr::call(
                    sym::Times,
                    [
                        small.pow(multiple),
                        Expr::call(sym::Power, [sym::E.into(), rest]),
                    ],
                )
            };
            replacements.insert(part.clone(), replacement);
        }
        Ok((
            expr.replace(&mut |part| replacements.get(part).cloned()),
            logarithm,
        ))
    }

    /// The limit of `exponent/logarithm`, or a rational so close to it that it orders the terms alike.
    /// The difference stays in the coefficients, where it cancels whenever the true powers do.
    fn multiple(&mut self, exponent: &Expr, logarithm: &Expr) -> Attempt<Rational> {
        let Point::Finite(ratio) = self.limit_of_prepared(&(exponent / logarithm))? else {
            return Err(Failure::Unknown);
        };
        let ratio = together(&ratio)?;
        if let Some(ratio) = ratio.as_rational() {
            return Ok(ratio.into_owned());
        }
        let unit = self.dominant(logarithm)?.constant;
        let unit = if is_numeric(&unit) { unit } else { Expr::ONE };
        let below = self.additive_approximation(&unit)?;
        if below.is_zero() {
            Err(Failure::Unknown)
        } else {
            Ok(self.additive_approximation(&(ratio * unit))? / below)
        }
    }

    /// A rational close to a constant, such that sums of constants get the sums of their rationals.
    fn additive_approximation(&mut self, constant: &Expr) -> Attempt<Rational> {
        let mut total = Rational::new();
        let constant = with_prime_logarithms(constant);
        for term in expand(&constant)?.operands(sym::Plus) {
            let (multiple, rest) = split_rational(term);
            let value = rest.as_rational().map(|exact| exact.into_owned());
            let value = value
                .or_else(|| approximate(&rest, Precision::Digits(EXPONENT_DIGITS))?.exact_value());
            total += value.ok_or(Failure::Unknown)?
                * &*multiple.as_rational().ok_or(Failure::Unknown)?;
        }
        Ok(total)
    }
}

fn with_prime_logarithms(constant: &Expr) -> Expr {
    constant.replace(&mut |part| {
        let factors = prime_factors(part.as_call(sym::Log)?.first()?)?;
        Some(plus(factors.map(|(prime, count)| log(&prime) * count)))
    })
}
