//! Arithmetic, functions and comparisons of intervals.

use std::cmp::Ordering;

use ferberite_core::arithmetic::{Ratio, plus, times};
use ferberite_core::eval::{Attempt, Failure, Outcome, Session, optional};
use ferberite_core::expr::{Expr, Symbol};
use ferberite_core::numeric::{self, precision};
use ferberite_kernel::number::{Precision, Rounding};

use super::ranges::{Range, Ranges, hull, infinite_sign, is_end, order};
use crate::sym;

ferberite_core::symbols! { Negative, NonNegative, NonPositive, Positive }

/// The value of a builtin's call that has an interval among its arguments. The call itself says that it must stay,
/// and `None` leaves it to the builtin.
pub fn apply(session: &mut Session, call: &Expr) -> Outcome {
    let Some(head) = call.head_symbol() else {
        return Ok(None);
    };
    let attempt = match (head, call.args()) {
        (sym::Plus | sym::Times, operands) => return combined(session, call, operands),
        (sym::Min | sym::Max, _) => call.try_map_args(|arg| match arg.has_head(sym::Interval) {
            true => Ok(Ranges::written(arg)?.ends()?[usize::from(head == sym::Max)].clone()),
            false => Ok(arg.clone()),
        }),
        (sym::Less, [a, b]) | (sym::Greater, [b, a]) => is_below(a, b, Ordering::is_lt),
        (sym::LessEqual, [a, b]) | (sym::GreaterEqual, [b, a]) => is_below(a, b, Ordering::is_le),
        (Positive, [x]) => is_below(&Expr::ZERO, x, Ordering::is_lt),
        (NonNegative, [x]) => is_below(&Expr::ZERO, x, Ordering::is_le),
        (Negative, [x]) => is_below(x, &Expr::ZERO, Ordering::is_lt),
        (NonPositive, [x]) => is_below(x, &Expr::ZERO, Ordering::is_le),
        (sym::Equal | sym::Unequal, [a, b]) => {
            let common = Ranges::of(a).and_then(|a| a.meet(&Ranges::of(b)?));
            let is_apart = optional(common)?.is_some_and(|common| common.0.is_empty());
            return Ok(is_apart.then(|| (head == sym::Unequal).into()));
        }
        (sym::Floor | sym::Ceiling | sym::Round | sym::Sign, [x]) => Ranges::of(x)
            .and_then(|x| monotone(session, head, &x))
            .map(Expr::from),
        (sym::Power, [base, exponent]) => finished(call, power(session, base, exponent)),
        (_, [x]) => {
            let image = Ranges::of(x).and_then(|x| function(session, head, &x));
            return optional(finished(call, image));
        }
        _ => return Ok(None),
    };
    Ok(Some(optional(attempt)?.unwrap_or_else(|| call.clone())))
}

fn finished(call: &Expr, result: Attempt<Ranges>) -> Attempt {
    Ok(result?.rounded_outwards(precision(call))?.into())
}

fn is_below(left: &Expr, right: &Expr, holds: fn(Ordering) -> bool) -> Attempt {
    let (left, right) = (Ranges::of(left)?, Ranges::of(right)?);
    let ([a, b], [c, d]) = (left.ends()?, right.ends()?);
    match (holds(order(b, c)?), holds(order(a, d)?)) {
        (true, _) => Ok(Expr::TRUE),
        (_, false) => Ok(Expr::FALSE),
        _ => Err(Failure::Unknown),
    }
}

/// Joins the intervals and the real numbers among the terms or factors.
fn combined(session: &mut Session, call: &Expr, operands: &[Expr]) -> Outcome {
    let is_real = |operand: &Expr| is_end(operand) || Ranges::written(operand).is_ok();
    let (real, mut others): (Vec<Expr>, Vec<Expr>) = operands.iter().cloned().partition(is_real);
    if real.len() < 2 || !real.iter().any(|operand| operand.has_head(sym::Interval)) {
        return Ok(None);
    }
    let mut join = || {
        let mut total = Ranges::of(&real[0])?;
        for operand in &real[1..] {
            let operand = Ranges::of(operand)?;
            total = match call.has_head(sym::Plus) {
                true => pairwise(&total, &operand, |[a, b], [c, d]| hull(&[a + c, b + d]))?,
                false => product(session, &total, &operand)?,
            };
        }
        Ok(total)
    };
    let Some(total) = optional(finished(&Expr::list(real.iter().cloned()), join()))? else {
        return Ok(Some(call.clone()));
    };
    others.push(total);
    Ok(Some(if call.has_head(sym::Plus) {
        plus(others)
    } else {
        times(others)
    }))
}

fn pairwise(
    left: &Ranges,
    right: &Ranges,
    mut join: impl FnMut(&Range, &Range) -> Attempt<Range>,
) -> Attempt<Ranges> {
    let pairs = left
        .0
        .iter()
        .flat_map(|a| right.0.iter().map(move |b| (a, b)));
    Ranges::new(pairs.map(|(a, b)| join(a, b)).collect::<Attempt<_>>()?)
}

/// The range of a function that is monotone in each of two arguments.
fn over_corners(
    left: &Ranges,
    right: &Ranges,
    mut corner: impl FnMut(&Expr, &Expr) -> Attempt,
) -> Attempt<Ranges> {
    pairwise(left, right, |[a, b], [c, d]| {
        hull(&[corner(a, c)?, corner(a, d)?, corner(b, c)?, corner(b, d)?])
    })
}

fn product(session: &mut Session, left: &Ranges, right: &Ranges) -> Attempt<Ranges> {
    // An infinite end is not itself in the range, so zero times it is zero.
    over_corners(left, right, |a, b| match a.is_zero() || b.is_zero() {
        true => Ok(Expr::ZERO),
        false => Ok(session.call(sym::Times, [a.clone(), b.clone()])?),
    })
}

fn between(low: Expr, high: Expr) -> Ranges {
    Ranges(vec![[low, high]])
}

fn reciprocal(x: &Ranges) -> Attempt<Ranges> {
    let mut pieces = Vec::new();
    for infinity in [Expr::negative_infinity(), Expr::infinity()] {
        let inverse = |end: &Expr| {
            if end.is_zero() {
                infinity.clone()
            } else {
                end.recip()
            }
        };
        for [low, high] in x
            .meet(&Ranges(vec![hull(&[Expr::ZERO, infinity.clone()])?]))?
            .0
        {
            if !(low.is_zero() && high.is_zero()) {
                pieces.push(hull(&[inverse(&low), inverse(&high)])?);
            }
        }
    }
    if pieces.is_empty() && !x.0.is_empty() {
        return Err(Failure::Unknown);
    }
    Ranges::new(pieces)
}

fn size(x: &Ranges) -> Attempt<Ranges> {
    let piece = |[low, high]: &Range| match (order(low, &Expr::ZERO)?, order(high, &Expr::ZERO)?) {
        (Ordering::Less, Ordering::Greater) => hull(&[Expr::ZERO, -low, high.clone()]),
        (Ordering::Less, _) => Ok([-high, -low]),
        _ => Ok([low.clone(), high.clone()]),
    };
    Ranges::new(x.0.iter().map(piece).collect::<Attempt<_>>()?)
}

fn power(session: &mut Session, base: &Expr, exponent: &Expr) -> Attempt<Ranges> {
    // The exact power of a machine number's fraction would be a radical of enormous degree.
    let is_inexact = precision(&Expr::list([base.clone(), exponent.clone()])) != Precision::Exact;
    let mut raised = |a: &Expr, b: &Expr| -> Attempt {
        let call = Expr::call(sym::Power, [a.clone(), b.clone()]);
        match is_inexact && !a.is_zero() && call.is_finite() && !b.is_integer() {
            true => Ok(call),
            false => Ok(session.quietly(|session| session.evaluate(&call))?),
        }
    };
    let (base, exponents) = (Ranges::of(base)?, Ranges::of(exponent)?);
    let is_odd = exponent.as_integer().map(|whole| whole.is_odd());
    let base = if is_odd == Some(false) {
        size(&base)?
    } else {
        base
    };
    if is_odd.is_none() && order(base.ends()?[0], &Expr::ZERO)?.is_lt() {
        return Err(Failure::Unknown);
    }
    match exponent.is_negative_number() {
        true => reciprocal(&over_corners(&base, &exponents, |a, b| raised(a, &-b))?),
        false => over_corners(&base, &exponents, raised),
    }
}

/// Only where the function is real at both ends.
fn monotone(session: &mut Session, head: Symbol, x: &Ranges) -> Attempt<Ranges> {
    let mut piece = |[low, high]: &Range| {
        hull(&[
            session.call(head, [low.clone()])?,
            session.call(head, [high.clone()])?,
        ])
    };
    Ranges::new(x.0.iter().map(&mut piece).collect::<Attempt<_>>()?)
}

fn function(session: &mut Session, head: Symbol, x: &Ranges) -> Attempt<Ranges> {
    match head {
        sym::Abs => size(x),
        sym::Cosh => monotone(session, head, &size(x)?),
        sym::Log
        | sym::Sinh
        | sym::Tanh
        | sym::ArcSin
        | sym::ArcCos
        | sym::ArcTan
        | sym::ArcSinh
        | sym::ArcCosh
        | sym::ArcTanh
        | sym::Erf
        | sym::Erfc => monotone(session, head, x),
        sym::Sin | sym::Cos | sym::Tan | sym::Cot => {
            let mut pieces = Vec::new();
            for range in &x.0 {
                pieces.extend(periodic(session, head, range)?);
            }
            Ranges::new(pieces)
        }
        _ => {
            let (ratio, _) = Ratio::of(&Expr::call(head, [Expr::ZERO])).ok_or(Failure::Unknown)?;
            let inverse = Ratio {
                sine: -ratio.sine,
                cosine: -ratio.cosine,
                ..ratio
            };
            let head = inverse
                .apply(Expr::ZERO)
                .head_symbol()
                .ok_or(Failure::Unknown)?;
            reciprocal(&function(session, head, x)?)
        }
    }
}

/// The extrema of the sine and cosine, and the poles of the others, are `Pi` apart.
fn periodic(session: &mut Session, head: Symbol, [low, high]: &Range) -> Attempt<Vec<Range>> {
    let has_poles = matches!(head, sym::Tan | sym::Cot);
    let whole = match has_poles {
        true => between(Expr::negative_infinity(), Expr::infinity()).0,
        false => between(Expr::MINUS_ONE, Expr::ONE).0,
    };
    if infinite_sign(low) != 0 || infinite_sign(high) != 0 {
        return Ok(whole);
    }
    let offset = Expr::ratio(matches!(head, sym::Sin | sym::Tan).into(), 2);
    let index = |end: &Expr, rounding| -> Attempt {
        let turns = end / Expr::from(sym::Pi) - &offset;
        Ok(numeric::round(&turns, rounding)?
            .ok_or(Failure::Unknown)?
            .into())
    };
    let first = index(low, Rounding::Ceiling)?;
    let count = index(high, Rounding::Floor)? - &first + 1;
    if !count.is_zero() && !count.is_one() {
        return Ok(whole);
    }
    let mut values = vec![
        session.call(head, [low.clone()])?,
        session.call(head, [high.clone()])?,
    ];
    if count.is_one() && has_poles {
        let rising = if head == sym::Tan { 1 } else { -1 };
        let branches = values.into_iter().zip([rising, -rising]);
        let finite = branches.filter(|(value, _)| value.is_finite());
        let to_pole = |(value, side): (Expr, i64)| hull(&[value, Expr::infinity() * side]);
        let pieces: Vec<Range> = finite.map(to_pole).collect::<Attempt<_>>()?;
        return if pieces.is_empty() {
            Err(Failure::Unknown)
        } else {
            Ok(pieces)
        };
    }
    values.extend(count.is_one().then(|| Expr::MINUS_ONE.pow(first)));
    Ok(vec![hull(&values)?])
}
