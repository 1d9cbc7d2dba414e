//! Reads the top of an expression as a polynomial operation.

use std::borrow::Cow;

use ferberite_kernel::number::Number;
use rug::Rational;

use super::PackedSum;
use crate::arithmetic::times;
use crate::expr::{Expr, View, sym};

/// A higher power is a generator by itself, so that exponents stay far from the end of a word.
const MAX_GENERATOR_EXPONENT: u64 = 1 << 32;

pub enum Form<'a> {
    Rational,
    /// An exact complex number: real part, and the multiple of the generator `I`.
    Complex(&'a Number, &'a Number),
    Packed(&'a PackedSum),
    Sum(&'a [Expr]),
    Product(&'a [Expr]),
    /// A positive integer power of a sum or a product. An exponent past a word is cut down to
    /// one of the same parity: only 0, 1 and -1 have such powers.
    Power(&'a Expr, u64),
    Generator(Cow<'a, Expr>, u64),
}

pub fn form(expr: &Expr) -> Form<'_> {
    match expr.view() {
        View::Int(_) | View::Number(Number::Integer(_) | Number::Rational(_)) => Form::Rational,
        View::Number(number @ Number::Complex(parts)) if number.is_exact() => {
            Form::Complex(&parts.0, &parts.1)
        }
        View::Normal if let Some(packed) = expr.as_packed() => Form::Packed(packed),
        View::Normal if let Some(terms) = expr.as_call(sym::Plus) => Form::Sum(terms),
        View::Normal if let Some(factors) = expr.as_call(sym::Times) => Form::Product(factors),
        _ => match expr.as_power() {
            Some((base, exponent))
                if (base.has_head(sym::Plus) || base.has_head(sym::Times))
                    && let Some(exponent) = exponent
                        .as_integer()
                        .filter(|exponent| exponent.is_positive()) =>
            {
                Form::Power(
                    base,
                    exponent
                        .to_u64()
                        .unwrap_or(u64::MAX - u64::from(exponent.is_even())),
                )
            }
            _ => {
                let (generator, exponent) = generator_power(expr);
                Form::Generator(generator, exponent)
            }
        },
    }
}

/// A factor as a positive integer power of a generator: `x^3` is the cube of `x`, `x^(-3/2)` that
/// of `x^(-1/2)`, and `E^(3 x)` that of `E^x`.
pub fn generator_power(factor: &Expr) -> (Cow<'_, Expr>, u64) {
    let whole = (Cow::Borrowed(factor), 1);
    let Some((base, exponent)) = factor.as_power() else {
        return whole;
    };
    if let Some(count @ 1..=MAX_GENERATOR_EXPONENT) = exponent.as_usize().map(|count| count as u64)
    {
        return (Cow::Borrowed(base), count);
    }
    let Some((multiple, rest)) = exponent.operands(sym::Times).split_first() else {
        return whole;
    };
    let Some(multiple) = multiple.as_rational() else {
        return whole;
    };
    let Some(count @ 2..=MAX_GENERATOR_EXPONENT) = multiple.numer().as_abs().to_u64() else {
        return whole;
    };
    let unit = Expr::from(Rational::from(&*multiple / count));
    let unit = times(std::iter::once(unit).chain(rest.iter().cloned()));
    (
        Cow::Owned(Expr::call(sym::Power, [base.clone(), unit])),
        count,
    )
}

/// Whether products of powers of such generators stay as they are written.
pub fn is_plain(generator: &Expr) -> bool {
    match generator.view() {
        View::Symbol(symbol) => symbol != sym::Indeterminate,
        View::String(_) => true,
        View::Normal => !matches!(
            generator.head_symbol(),
            Some(
                sym::Plus
                    | sym::Times
                    | sym::Power
                    | sym::DirectedInfinity
                    | sym::Overflow
                    | sym::List
                    | sym::SeriesData
                    | sym::Association
                    | sym::Tan
                    | sym::Cot
                    | sym::Sec
                    | sym::Csc
                    | sym::Tanh
                    | sym::Coth
                    | sym::Sech
                    | sym::Csch
            )
        ),
        _ => false,
    }
}
