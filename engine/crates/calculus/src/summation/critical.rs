//! The quantities at whose zeros and poles a formula may fail, and the point from which they have none.

use ferberite_core::assumptions::Assumptions;
use ferberite_core::decide::sign;
use ferberite_core::eval::{Attempt, Failure};
use ferberite_core::expr::Expr;
use ferberite_core::numeric::to_f64;
use ferberite_core::polynomial::univariate::{Linear, linear};
use ferberite_core::polynomial::variables::is_polynomial;
use ferberite_core::rational::factor;

use super::{as_integer, parameters};
use crate::sym;

/// No more terms than this are taken one by one, or compared with a formula.
pub const MOST_IRREGULAR: i64 = 300;

#[derive(Clone, PartialEq)]
pub struct Critical {
    pub quantity: Expr,
    /// Whether it is the argument of a gamma function, for which every integer up to 0 matters, and not just 0.
    pub is_gamma: bool,
}

/// The divisors in an expression, and the arguments of the gamma functions that it is made of.
pub fn criticals(expr: &Expr) -> Vec<Critical> {
    let mut found = Vec::new();
    expr.any(&mut |part| {
        let quantities = match (part.head_symbol(), part.args()) {
            (Some(sym::Power), [base, exponent]) if exponent.as_usize().is_none() => {
                vec![base.clone()]
            }
            (Some(sym::Gamma), [z]) | (Some(sym::PolyGamma), [_, z]) => vec![z.clone()],
            (Some(sym::Factorial | sym::HarmonicNumber), [z, ..]) => vec![z + 1],
            (Some(sym::Factorial2), [z]) => vec![z / 2 + 1],
            (Some(sym::Pochhammer), [start, count]) => vec![start.clone(), start + count],
            (Some(sym::Binomial), [top, bottom]) => vec![top + 1, bottom + 1, top - bottom + 1],
            (Some(sym::CatalanNumber), [z]) => vec![z + 1, z + 2],
            _ => Vec::new(),
        };
        for quantity in quantities.into_iter().filter(|it| !it.is_number()) {
            let is_gamma = !part.has_head(sym::Power);
            let critical = Critical { quantity, is_gamma };
            if !found.contains(&critical) {
                found.push(critical);
            }
        }
        false
    });
    found
}

/// A natural number from which, as the variable counts on, no divisor vanishes and no gamma function meets or leaves
/// its poles. What depends on another parameter is generic. What is not polynomial is left to [`apart_from_zero`].
pub fn settled_from(criticals: &[Critical], variable: &Expr) -> Attempt<i64> {
    let mut settled = 0;
    for Critical { quantity, is_gamma } in
        criticals.iter().filter(|it| it.quantity.contains(variable))
    {
        let is_product = !is_gamma && linear(quantity, variable)?.is_none();
        let factors = if is_product {
            factor(quantity)?
        } else {
            quantity.clone()
        };
        let factors = if is_product {
            factors.operands(sym::Times)
        } else {
            std::slice::from_ref(&factors)
        };
        for part in factors {
            let Some(Linear { constant, slope }) = linear(part.base_and_exponent().0, variable)?
            else {
                continue;
            };
            if slope.is_zero() {
                continue;
            }
            let root = -&constant / &slope;
            let meets_poles = *is_gamma
                && slope.is_rational()
                && (!slope.is_integer() || as_integer(&constant)?.is_some());
            let past = match to_f64(&root).filter(|_| meets_poles) {
                Some(root) if slope.is_negative_number() => root.ceil() as i64,
                Some(root) => (root.floor() as i64).saturating_add(1),
                None if *is_gamma => 0,
                None => as_integer(&root)?.map_or(0, |root| root.saturating_add(1)),
            };
            settled = settled.max(past);
        }
    }
    if settled > MOST_IRREGULAR {
        Err(Failure::Unknown)
    } else {
        Ok(settled)
    }
}

/// A natural number, at least `start`, from which no divisor that is transcendental in the variable vanishes.
pub fn apart_from_zero(criticals: &[Critical], variable: &Expr, mut start: i64) -> Attempt<i64> {
    let only = std::slice::from_ref(variable);
    let divisors = criticals
        .iter()
        .filter(|it| !it.is_gamma && !is_polynomial(&it.quantity, only));
    for divisor in divisors {
        for part in factor(&divisor.quantity)?.operands(sym::Times) {
            let base = part.base_and_exponent().0;
            let may_vanish = matches!(
                base.head_symbol(),
                Some(sym::Plus | sym::Sin | sym::Cos | sym::Tan | sym::Cot | sym::Mod | sym::Log)
            );
            if !may_vanish || is_polynomial(base, only) || parameters(base) != only {
                continue;
            }
            let beyond =
                Assumptions::new(&Expr::call(sym::Greater, [variable.clone(), start.into()]));
            if sign(base, &beyond)?.is_none_or(|sign| sign.is_eq()) {
                start = start.max(within_half_turn(base, variable)?);
            }
        }
    }
    if start > MOST_IRREGULAR {
        Err(Failure::Unknown)
    } else {
        Ok(start)
    }
}

/// For `1 + E^w` or `1 - E^w`, where `1/w` is linear in the variable, a point from which `w` is too small for a zero.
fn within_half_turn(sum: &Expr, variable: &Expr) -> Attempt<i64> {
    let Some([left, right]) = sum.as_call(sym::Plus) else {
        return Err(Failure::Unknown);
    };
    let quotient = left / right;
    let power = if quotient.has_head(sym::Times) {
        -quotient
    } else {
        quotient
    };
    let half_turns = match power.as_power() {
        Some((base, exponent)) if base.is(sym::E) => exponent / sym::Pi,
        Some((base, exponent)) if *base == Expr::MINUS_ONE => exponent.clone(),
        _ => return Err(Failure::Unknown),
    };
    let line = linear(&half_turns.recip(), variable)?.ok_or(Failure::Unknown)?;
    let size = |value: Expr| to_f64(&Expr::call(sym::Abs, [value])).ok_or(Failure::Unknown);
    Ok((((1.0 + size(line.constant)?) / size(line.slope)?) as i64).saturating_add(2))
}
