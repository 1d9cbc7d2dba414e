//! Products. Sorting brings powers of one base together.

use rug::{Integer, Rational};
use smallvec::SmallVec;

use super::radicals::{self, Radicals, is_radical};
use super::{absorb_numeric, absorbing, assemble, infinity, numbers, plus, power, trigonometric};
use crate::expr::{Args, Expr, sort, sym};

pub fn times(operands: impl IntoIterator<Item = Expr>) -> Expr {
    let mut coefficients = SmallVec::<[Expr; 4]>::new();
    let mut factors = Args::new();
    let mut add = |factor: Expr| {
        if factor.is_number() {
            coefficients.push(factor)
        } else {
            factors.push(factor)
        }
    };
    for operand in operands {
        if operand.has_head(sym::Times) {
            operand.parts().for_each(&mut add)
        } else {
            add(operand)
        }
    }
    let coefficient = numbers::product(&coefficients);
    if factors.is_empty() {
        coefficient
    } else {
        combine(coefficient, factors)
    }
}

fn combine(mut coefficient: Expr, mut factors: Args) -> Expr {
    if let Some(absorbing) = absorbing(factors.iter().chain([&coefficient])) {
        return absorbing;
    }
    if factors
        .iter()
        .any(|factor| factor.has_head(sym::DirectedInfinity))
    {
        return infinity::product(coefficient, &factors);
    }
    if numbers::is_any_zero(&coefficient) {
        return coefficient;
    }
    if coefficient.is_inexact_number() {
        absorb_numeric(&mut coefficient, &mut factors, numbers::multiply);
    }
    let has_numeric_powers = factors.iter().any(|factor| {
        factor
            .as_power()
            .is_some_and(|(base, exponent)| base.is_number() || exponent.head().is(sym::Rational))
    });
    if has_numeric_powers {
        radicals::split_constants(&mut factors);
    }
    sort(&mut factors);
    if merge_bases(&mut factors) || trigonometric::merge(&mut factors) {
        return times(factors.into_iter().chain([coefficient]));
    }
    if has_numeric_powers {
        if merge_exponents(&mut factors) {
            return times(factors.into_iter().chain([coefficient]));
        }
        let (roots, others): (Args, Args) = factors.into_iter().partition(is_radical);
        let (scaled, roots) = Radicals::of(&roots).scaled_by(coefficient);
        if !scaled.is_number() {
            return scaled;
        }
        (coefficient, factors) = (scaled, others);
        factors.extend(roots);
        absorb_into_exponents(&mut coefficient, &mut factors);
        radicals::join_constants(&mut factors);
        factors.sort();
    }
    if let [sum] = factors.as_slice()
        && sum.has_head(sym::Plus)
        && coefficient.is_negative_number()
        && coefficient
            .as_rational()
            .is_some_and(|coefficient| *coefficient.numer() == -1)
    {
        // -(a + b) is -a - b, and -(a + b)/2 is (-a - b)/2.
        let negated = sum
            .packed_data()
            .and_then(|packed| packed.negate())
            .unwrap_or_else(|| plus(sum.parts().map(|term| -term)));
        return times([numbers::multiply(&Expr::MINUS_ONE, &coefficient), negated]);
    }
    if !coefficient.is_one() {
        factors.insert(0, coefficient);
    }
    assemble(sym::Times, factors, Expr::ONE)
}

/// Adds the exponents of equal bases. Whether that calls for another pass.
fn merge_bases(factors: &mut Args) -> bool {
    let same_base =
        |left: &Expr, right: &Expr| left.base_and_exponent().0 == right.base_and_exponent().0;
    if !factors.windows(2).any(|pair| same_base(&pair[0], &pair[1])) {
        return false;
    }
    let merge = |powers: &[Expr]| match powers {
        [only] => only.clone(),
        _ => power(
            powers[0].base_and_exponent().0,
            &plus(
                powers
                    .iter()
                    .map(|factor| factor.base_and_exponent().1.clone()),
            ),
        ),
    };
    *factors = factors.chunk_by(same_base).map(merge).collect();
    true
}

/// The base and exponent of a positive rational to a symbolic power.
fn as_exponential(factor: &Expr) -> Option<(&Expr, &Expr)> {
    factor.as_power().filter(|(base, exponent)| {
        base.is_rational() && !base.is_zero() && !base.is_negative_number() && !exponent.is_number()
    })
}

/// The `k` for which `power` is `base^k`, of two integers above 1.
fn logarithm(base: &Expr, power: &Expr) -> Option<u32> {
    let (rest, times) = power
        .as_integer()?
        .into_owned()
        .remove_factor(&*base.as_integer()?);
    (rest == 1).then_some(times)
}

/// `2^x 3^x` is `6^x`, `2^x 3^-x` is `(2/3)^x`, and `2^x 4^y` is `2^(x + 2 y)`. Whether there was such a pair.
fn merge_exponents(factors: &mut Args) -> bool {
    let exponentials: Vec<usize> = (0..factors.len())
        .filter(|&index| as_exponential(&factors[index]).is_some())
        .collect();
    for (count, &later) in exponentials.iter().enumerate() {
        for &earlier in &exponentials[..count] {
            let ((base, exponent), (other_base, other_exponent)) = (
                factors[earlier].base_and_exponent(),
                factors[later].base_and_exponent(),
            );
            let merged = if exponent == other_exponent {
                power(&(base * other_base), exponent)
            } else if let Some(times) = logarithm(base, other_base) {
                power(base, &(exponent + other_exponent * times))
            } else if *exponent != -other_exponent {
                continue;
            } else if super::split_coefficient(exponent).0.is_negative_number() {
                power(&(other_base / base), other_exponent)
            } else {
                power(&(base / other_base), exponent)
            };
            factors[earlier] = merged;
            factors.remove(later);
            return true;
        }
    }
    false
}

/// `6 2^x` is `3 2^(1 + x)`.
fn absorb_into_exponents(coefficient: &mut Expr, factors: &mut Args) {
    for factor in factors {
        let Some((base, exponent)) = as_exponential(factor) else {
            continue;
        };
        let (Some(divisor), Some(fraction)) = (base.as_integer(), coefficient.as_rational()) else {
            continue;
        };
        let remove = |part: &Integer| part.clone().remove_factor(&divisor);
        let ((numerator, above), (denominator, below)) =
            (remove(fraction.numer()), remove(fraction.denom()));
        if above != below {
            *coefficient = Rational::from((numerator, denominator)).into();
            *factor = Expr::call(
                sym::Power,
                [
                    base.clone(),
                    exponent + (i64::from(above) - i64::from(below)),
                ],
            );
        }
    }
}
