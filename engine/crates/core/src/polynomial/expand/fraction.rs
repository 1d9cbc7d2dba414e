//! The two sides of a fraction bar, as they show on the surface of an expression.

use rug::Integer;

use crate::arithmetic::{plus, power, times};
use crate::expr::{Expr, sym};

/// The factors without and with an evidently negative exponent. Nothing is put over a common denominator.
pub fn numerator_and_denominator(expr: &Expr) -> (Expr, Expr) {
    let (above, below): (Vec<_>, Vec<_>) =
        expr.operands(sym::Times).iter().map(split_factor).unzip();
    if below.iter().all(Expr::is_one) {
        (expr.clone(), Expr::ONE)
    } else {
        (times(above), times(below))
    }
}

fn split_factor(factor: &Expr) -> (Expr, Expr) {
    if let Some(denominator) = number_denominator(factor) {
        return (times([factor.clone(), denominator.clone()]), denominator);
    }
    let Some((base, exponent)) = factor.as_power() else {
        return (factor.clone(), Expr::ONE);
    };
    if let Some(denominator) = number_denominator(base).filter(|denominator| !denominator.is_one())
        && base.is_rational()
        && exponent.is_rational()
        && !exponent.is_negative_number()
    {
        return (
            power(&(base * &denominator), exponent),
            power(&denominator, exponent),
        );
    }
    let is_negative = |term: &Expr| {
        term.operands(sym::Times)
            .first()
            .is_some_and(Expr::is_negative_number)
    };
    let (negative, positive): (Vec<_>, Vec<_>) = exponent
        .operands(sym::Plus)
        .iter()
        .cloned()
        .partition(is_negative);
    if negative.is_empty() {
        return (factor.clone(), Expr::ONE);
    }
    let raise = |terms: Vec<Expr>| {
        if terms.is_empty() {
            Expr::ONE
        } else {
            power(base, &plus(terms))
        }
    };
    (
        raise(positive),
        raise(
            negative
                .into_iter()
                .map(|term| times([Expr::MINUS_ONE, term]))
                .collect(),
        ),
    )
}

/// The least positive integer that makes an exact number a Gaussian integer.
fn number_denominator(expr: &Expr) -> Option<Expr> {
    let number = expr.as_number()?;
    let [re, im] = [number.re().to_rational()?, number.im().to_rational()?];
    Some(Integer::from(re.denom().lcm_ref(im.denom())).into())
}

/// Applies `change` to the numerator and denominator of each term. Here a denominator is made of
/// integers and negative integer powers alone.
pub fn map_fractions<E>(
    expr: &Expr,
    mut change: impl FnMut(Expr, Expr) -> Result<(Expr, Expr), E>,
) -> Result<Expr, E> {
    if expr.packed_data().is_some() {
        return Ok(expr.clone());
    }
    let split = |factor: &Expr| match factor.as_power() {
        Some((_, exponent)) if !exponent.is_integer() => (factor.clone(), Expr::ONE),
        _ => split_factor(factor),
    };
    let terms = expr.operands(sym::Plus).iter().map(|term| {
        let (above, below): (Vec<_>, Vec<_>) = term.operands(sym::Times).iter().map(split).unzip();
        let (above, below) = change(times(above), times(below))?;
        Ok(times([above, below.recip()]))
    });
    Ok(plus(terms.collect::<Result<Vec<_>, E>>()?))
}
