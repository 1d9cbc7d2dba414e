//! Signs and denominators: how a product is taken apart for printing.

use ferberite_kernel::number::Number;
use smallvec::SmallVec;

use crate::expr::{Expr, View, sym};

pub type Factors = SmallVec<[Expr; 8]>;

/// The real `c` of a number `c I`.
fn imaginary_coefficient(expr: &Expr) -> Option<&Number> {
    match expr.view() {
        View::Number(Number::Complex(parts)) if parts.0.is_exact_zero() => Some(&parts.1),
        _ => None,
    }
}

/// The factors with a leading number `c I` written as the two factors `c` and `I`.
pub fn with_imaginary_unit(factors: &[Expr]) -> Factors {
    let mut factors: Factors = factors.iter().cloned().collect();
    if let Some(coefficient) = factors.first().and_then(imaginary_coefficient) {
        let coefficient = Expr::from(coefficient.clone());
        factors[0] = sym::I.into();
        if !coefficient.is_one() {
            factors.insert(0, coefficient);
        }
    }
    factors
}

/// The parser reads `2/3 x` as three factors and `1/y x` with a factor 1. Makes them print as typed.
pub fn join_typed_fraction(factors: &mut Factors) {
    let [first, second, _, ..] = factors.as_slice() else {
        return;
    };
    let Some((divisor, _)) = second
        .as_power()
        .filter(|(_, exponent)| exponent.as_i64() == Some(-1))
    else {
        return;
    };
    let ratio = first
        .as_i64()
        .zip(divisor.as_i64())
        .map(|(above, below)| Expr::ratio(above, below));
    if let Some(ratio) = ratio.filter(|ratio| !ratio.is_integer())
        && ratio
            .as_rational()
            .is_some_and(|ratio| Expr::from(ratio.denom().clone()) == *divisor)
    {
        factors[1] = ratio;
        factors.remove(0);
    } else if first.is_one() {
        factors.remove(0);
    }
}

/// The factors of the opposite of a product that is written with a minus sign.
pub fn without_minus(factors: &[Expr]) -> Option<Factors> {
    let (first, rest) = factors.split_first()?;
    let opposite = match first.as_i64() {
        Some(-1) if rest.first().is_some_and(|next| !next.is_number()) => None,
        Some(0..) => return None,
        _ if first.is_negative_number()
            || imaginary_coefficient(first)
                .and_then(Number::sign)
                .is_some_and(|sign| sign.is_lt()) =>
        {
            Some(first.as_number()?.neg().into())
        }
        _ if matches!(first.as_call(sym::DirectedInfinity), Some([sign]) if sign.as_i64() == Some(-1)) => {
            Some(Expr::infinity())
        }
        _ => return None,
    };
    Some(opposite.into_iter().chain(rest.iter().cloned()).collect())
}

/// The factors of a term. A product of fewer than two is not written as one.
pub fn factors_of(term: &Expr) -> &[Expr] {
    term.as_call(sym::Times)
        .filter(|factors| factors.len() > 1)
        .unwrap_or(std::slice::from_ref(term))
}

/// `base^exponent`, or the base if the exponent is 1.
pub fn raised(base: &Expr, exponent: Expr) -> Expr {
    if exponent.is_one() {
        base.clone()
    } else {
        Expr::call(sym::Power, [base.clone(), exponent])
    }
}

/// The factors above and below a fraction line.
#[derive(Default)]
pub struct Fraction {
    pub above: Factors,
    pub below: Factors,
}

impl Fraction {
    /// Puts the powers with a negative exponent below: with `symbolic`, also those like `x^-n`.
    pub fn of(factors: &[Expr], symbolic: bool) -> Fraction {
        let mut fraction = Fraction::default();
        for factor in factors {
            let inverse = factor
                .as_power()
                .filter(|(_, exponent)| symbolic || exponent.is_negative_number());
            match inverse
                .and_then(|(base, exponent)| Some((base, without_minus(factors_of(exponent))?)))
            {
                Some((base, mut exponent)) if exponent.len() == 1 => {
                    fraction.below.push(raised(base, exponent.remove(0)))
                }
                Some((base, exponent)) => fraction
                    .below
                    .push(raised(base, Expr::call(sym::Times, exponent))),
                None => fraction.above.push(factor.clone()),
            }
        }
        fraction
    }

    /// Moves the denominator of a rational coefficient below the line.
    pub fn split_coefficient(&mut self) {
        if let Some(View::Number(Number::Rational(value))) = self.above.first().map(Expr::view) {
            self.below.insert(0, value.denom().clone().into());
            self.above[0] = value.numer().clone().into();
            if self.above[0].is_one() {
                self.above.remove(0);
            }
        }
    }
}

/// A rational number or a product as it is written over a bar.
pub struct SignedFraction {
    pub is_negative: bool,
    pub above: Expr,
    pub below: Expr,
}

impl SignedFraction {
    /// `None` if nothing stands below.
    pub fn of(term: &Expr) -> Option<Self> {
        let factors = with_imaginary_unit(factors_of(term));
        let opposite = without_minus(&factors);
        let mut fraction = Fraction::of(opposite.as_ref().unwrap_or(&factors), false);
        fraction.split_coefficient();
        let product = |mut factors: Factors| match factors.len() {
            0 | 1 => factors.pop().unwrap_or(Expr::ONE),
            _ => Expr::call(sym::Times, factors),
        };
        (!fraction.below.is_empty()).then(|| Self {
            is_negative: opposite.is_some(),
            above: product(fraction.above),
            below: product(fraction.below),
        })
    }
}
