//! Functions that are defined piece by piece: the piece that holds close to the point.
//!
//! At a jump or a corner there is an answer only if the approach is from one side.

use std::cmp::Ordering;

use ferberite_core::assumptions::Assumptions;
use ferberite_core::complex_parts::parts_under;
use ferberite_core::eval::{Attempt, Failure};
use ferberite_core::expr::{Expr, Symbol, deep};
use ferberite_core::numeric::{is_numeric, real_sign};

use super::call;
use crate::series::expander::is_trigonometric;
use crate::series::hook::{Near, Point};
use crate::sym;

/// `None` if the head is not such a function.
pub fn local_form(near: &mut Near, head: Symbol, arguments: &[Expr]) -> Attempt<Option<Expr>> {
    let floor = |argument: Expr| call(sym::Floor, argument);
    Ok(Some(match (head, arguments) {
        (sym::Abs, [product]) if product.has_head(sym::Times) => {
            product.map_args(|factor| call(sym::Abs, factor.clone()))
        }
        (sym::Abs | sym::Arg | sym::Sign | sym::Re | sym::Im | sym::Conjugate, [argument])
            if let Some(mirror) = conjugate(near, argument)?
                && (mirror != *argument || !matches!(head, sym::Abs | sym::Arg | sym::Sign)) =>
        {
            complex_part(head, argument, &mirror)
        }
        (sym::Abs, [argument]) => Expr::from(sign(near, argument)? as i64) * argument,
        (sym::Sign, [argument]) => Expr::from(sign(near, argument)? as i64),
        (sym::Arg, [argument]) => {
            Expr::from(i64::from(sign(near, argument)?.is_lt())) * Expr::from(sym::Pi)
        }
        (sym::UnitStep, [argument]) => Expr::from(i64::from(sign(near, argument)?.is_ge())),
        (sym::Floor, [argument]) => local_floor(near, argument)?,
        (sym::Ceiling, [argument]) => -floor(-argument),
        (sym::Round, [argument]) => floor(argument + &Expr::ratio(1, 2)),
        (sym::IntegerPart, [argument]) if sign(near, argument)?.is_lt() => -floor(-argument),
        (sym::IntegerPart, [argument]) => floor(argument.clone()),
        (sym::FractionalPart, [argument]) => argument - &call(sym::IntegerPart, argument.clone()),
        (sym::Mod, [dividend, modulus]) => dividend - &(modulus * &floor(dividend / modulus)),
        (sym::Max | sym::Min, [first, rest @ ..]) => {
            let mut best = first;
            for candidate in rest {
                if sign(near, &(candidate - best))?.is_gt() == (head == sym::Max) {
                    best = candidate;
                }
            }
            best.clone()
        }
        (sym::Boole, [condition]) => Expr::from(i64::from(holds(near, condition)?)),
        (sym::If, [condition, then, otherwise]) => {
            let branch = if holds(near, condition)? {
                then
            } else {
                otherwise
            };
            near.session().evaluate(branch)?
        }
        (sym::Piecewise, [pieces, default @ ..]) => {
            for piece in pieces.as_list().ok_or(Failure::Unknown)? {
                let Some([value, condition]) = piece.as_list() else {
                    return Err(Failure::Unknown);
                };
                if holds(near, condition)? {
                    return Ok(Some(near.session().evaluate(value)?));
                }
            }
            default.first().map_or(Expr::ZERO, Expr::clone)
        }
        _ => return Ok(None),
    }))
}

/// The conjugate, if the expression is built of the real variable, numbers and functions without cuts.
fn conjugate(near: &mut Near, expr: &Expr) -> Attempt<Option<Expr>> {
    let is_along_reals = near.is_along_reals();
    let mut has_cut_or_parameter = |part: &Expr| match (part.head_symbol(), part.as_power()) {
        (_, Some((base, exponent))) => {
            !exponent.is_integer() && real_sign(base) != Some(Ordering::Greater)
        }
        (Some(head), _) => !matches!(head, sym::Plus | sym::Times) && !is_trigonometric(head),
        (None, _) => {
            part.as_symbol().is_some_and(|symbol| !symbol.is_reserved()) && !near.varies(part)
        }
    };
    if !is_along_reals || expr.any(&mut has_cut_or_parameter) {
        return Ok(None);
    }
    Ok(Some(
        near.session().evaluate(&with_conjugate_numbers(expr))?,
    ))
}

/// The expression with the conjugate of each constant in it.
pub fn with_conjugate_numbers(expr: &Expr) -> Expr {
    expr.replace(&mut |part| match part.as_number() {
        Some(number) => Some(number.conjugate().into()),
        None if !is_numeric(part) || part.has_head(sym::Plus) || part.has_head(sym::Times) => None,
        None => {
            let (real, imaginary) = parts_under(part, &Assumptions::default());
            Some(real - Expr::imaginary_unit() * imaginary)
        }
    })
}

fn complex_part(head: Symbol, value: &Expr, mirror: &Expr) -> Expr {
    let (real, imaginary) = (
        (value + mirror) / 2,
        (value - mirror) / 2 / Expr::imaginary_unit(),
    );
    match head {
        sym::Re => real,
        sym::Im => imaginary,
        sym::Abs => (value * mirror).sqrt(),
        sym::Sign => value / call(sym::Abs, value.clone()),
        sym::Arg => Expr::call(sym::ArcTan, [real, imaginary]),
        _ => mirror.clone(),
    }
}

fn sign(near: &mut Near, value: &Expr) -> Attempt<Ordering> {
    let may_change =
        !near.is_sided() && near.varies(value) && near.limit(value)?.is_zero_or_infinite();
    if may_change
        || !near.is_sided() && !near.is_along_reals() && near.varies(value)
        || near.imaginary_sign(value)? != Some(Ordering::Equal)
    {
        return Err(Failure::Unknown);
    }
    near.sign(value)?.ok_or(Failure::Unknown)
}

impl Point {
    fn is_zero_or_infinite(&self) -> bool {
        !matches!(self, Point::Finite(value) if !value.is_zero())
    }
}

fn local_floor(near: &mut Near, argument: &Expr) -> Attempt {
    let point = match near.limit(argument)? {
        Point::Finite(point) if is_numeric(&point) => point,
        Point::Infinite(_) => return near.unbounded_floor(argument),
        Point::Finite(_) => return Err(Failure::Unknown),
    };
    let floor = near.session().call(sym::Floor, [point])?;
    let is_below = sign(near, &(argument - &floor))?.is_lt();
    Ok(floor - Expr::from(i64::from(is_below)))
}

/// Whether a condition is true close to the point.
fn holds(near: &mut Near, condition: &Expr) -> Attempt<bool> {
    if let Some(truth) = condition.as_bool() {
        return Ok(truth);
    }
    let (head, parts) = (
        condition.head_symbol().ok_or(Failure::Unknown)?,
        condition.args(),
    );
    let links: Vec<Expr> = match (head, parts) {
        (sym::Not, [part]) => return Ok(!deep(|| holds(near, part))?),
        (sym::And | sym::Or, _) => parts.to_vec(),
        (sym::Inequality, _) => parts
            .windows(3)
            .step_by(2)
            .map(|link| Expr::call(&link[1], [link[0].clone(), link[2].clone()]))
            .collect(),
        (_, [left, right]) => return compares(near, head, &(left - right)),
        (_, [_, _, ..]) => parts
            .windows(2)
            .map(|pair| Expr::call(head, pair.to_vec()))
            .collect(),
        _ => return Err(Failure::Unknown),
    };
    let decisive = head == sym::Or;
    for link in &links {
        if deep(|| holds(near, link))? == decisive {
            return Ok(decisive);
        }
    }
    Ok(!decisive)
}

fn compares(near: &mut Near, relation: Symbol, difference: &Expr) -> Attempt<bool> {
    let test = match relation {
        sym::Less => Ordering::is_lt,
        sym::LessEqual => Ordering::is_le,
        sym::Greater => Ordering::is_gt,
        sym::GreaterEqual => Ordering::is_ge,
        // The point itself does not count, so either side gives the same answer.
        sym::Equal | sym::Unequal => {
            return Ok(
                near.sign(difference)?.ok_or(Failure::Unknown)?.is_eq() == (relation == sym::Equal)
            );
        }
        _ => return Err(Failure::Unknown),
    };
    Ok(test(sign(near, difference)?))
}
