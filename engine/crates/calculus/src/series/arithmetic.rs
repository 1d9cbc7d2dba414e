//! Series as values: sums, products, powers, functions and substitution.
//!
//! Each entry gives `None` when nothing can be absorbed, so that the evaluator comes to rest.

use ferberite_core::arithmetic::{plus, times};
use ferberite_core::assumptions::Assumptions;
use ferberite_core::eval::{Eval, Outcome, Session, optional};
use ferberite_core::expr::Expr;
use ferberite_core::polynomial::variables::variables;

use super::algebra::{self, Exponent, Order, Series};
use super::data::SeriesData;
use super::expand::tidied;
use super::expander::{Expander, Expansion, Goal, Knowledge};
use super::frame::Frame;
use crate::derivative::differentiate;
use crate::sym;

/// The series in the outermost variable, and the other operands. `None` if the points differ.
fn separate(operands: &[Expr]) -> Option<(Vec<SeriesData>, Vec<&Expr>)> {
    let variable = |expr: &'_ Expr| expr.as_call(sym::SeriesData)?.first().cloned();
    let holds = |outer: &Expr, inner: &Expr| {
        variable(outer) != variable(inner)
            && outer
                .args()
                .get(2)
                .is_some_and(|list| list.any(&mut |part| variable(part) == variable(inner)))
    };
    let all: Vec<&Expr> = operands
        .iter()
        .filter(|operand| operand.has_head(sym::SeriesData))
        .collect();
    let outermost = all
        .iter()
        .filter(|inner| !all.iter().any(|outer| holds(outer, inner)))
        .filter_map(|series| variable(series))
        .min();
    let outermost = outermost.or_else(|| variable(all.first()?))?;
    let (series, others): (Vec<_>, Vec<_>) = operands
        .iter()
        .partition(|operand| variable(operand).as_ref() == Some(&outermost));
    let series: Vec<SeriesData> = series
        .into_iter()
        .map(SeriesData::read)
        .collect::<Option<_>>()?;
    let is_finite =
        |other: &&Expr| !other.has_head(sym::DirectedInfinity) && !other.is(sym::Indeterminate);
    let agree = series
        .iter()
        .all(|data| data.frame.point == series[0].frame.point);
    (agree && !outermost.is_number() && others.iter().all(is_finite)).then_some((series, others))
}

fn expansion(
    session: &mut Session,
    frame: &Frame,
    expr: &Expr,
    goal: &Goal,
) -> Eval<Option<Expansion>> {
    optional(Expander::new(session, frame, &Knowledge::default()).reach(expr, goal))
}

/// The series of an operand, in powers of the frame's base, if it has one without a factor.
fn operand_series(
    session: &mut Session,
    frame: &Frame,
    operand: &Expr,
    goal: &Goal,
) -> Eval<Option<Series>> {
    let series = expansion(session, frame, operand, goal)?
        .and_then(|expansion| expansion.into_series().ok());
    Ok(series.map(|series| SeriesData::from_local(frame, series).series))
}

pub fn add(session: &mut Session, terms: &[Expr]) -> Outcome {
    let Some((series, others)) = separate(terms) else {
        return Ok(None);
    };
    let first = series[0].with_series(Series::one());
    let goal = Goal::Below(
        series
            .iter()
            .map(SeriesData::order)
            .min()
            .unwrap_or_default(),
    );
    let mut addends: Vec<Series> = series.into_iter().map(|data| data.series).collect();
    let mut left_over = Vec::new();
    // The terms go together first, since their singularities may cancel.
    let together = plus(others.iter().copied().cloned());
    match operand_series(session, &first.frame, &together, &goal)? {
        Some(series) if !others.is_empty() => addends.push(series),
        _ => {
            for other in others {
                match operand_series(session, &first.frame, other, &goal)? {
                    Some(series) => addends.push(series),
                    None => left_over.push(other.clone()),
                }
            }
        }
    }
    if addends.len() < 2 {
        return Ok(None);
    }
    let sum = tidied(&algebra::add(session, addends)?, &Assumptions::default())?;
    left_over.push(first.with_series(sum).to_expr()?);
    Ok(Some(plus(left_over)))
}

pub fn multiply(session: &mut Session, factors: &[Expr]) -> Outcome {
    let Some((series, others)) = separate(factors) else {
        return Ok(None);
    };
    let first = series[0].with_series(Series::one());
    let goal = Goal::Leading(series.iter().map(span).min().unwrap_or_default());
    let mut operands: Vec<Series> = series.into_iter().map(|data| data.series).collect();
    let mut left_over = Vec::new();
    for other in others {
        match operand_series(session, &first.frame, other, &goal)? {
            Some(series) => operands.push(series),
            None => left_over.push(other.clone()),
        }
    }
    let Some((product, rest @ [_, ..])) = operands.split_first() else {
        return Ok(None);
    };
    let mut product = product.clone();
    for operand in rest {
        product = algebra::multiply(session, &product, operand, Order::Exact)?;
    }
    left_over.push(
        first
            .with_series(tidied(&product, &Assumptions::default())?)
            .to_expr()?,
    );
    Ok(Some(times(left_over)))
}

/// The distance from the first term to the order.
fn span(data: &SeriesData) -> Exponent {
    data.series
        .terms
        .first()
        .map_or_else(Exponent::new, |first| data.order() - &first.exponent)
}

pub fn power(session: &mut Session, base: &Expr, exponent: &Expr) -> Outcome {
    // O[x]^n is notation, for an n of either sign.
    if let Some(data) = base
        .args()
        .get(2)
        .filter(|terms| terms.length() == 0)
        .and_then(|_| SeriesData::read(base))
        && data.order() == 1
        && let Some(order) = exponent.as_rational()
    {
        return data
            .with_series(Series::remainder(Order::At(order.into_owned())))
            .to_expr()
            .map(Some);
    }
    apply_function(
        session,
        &Expr::call(sym::Power, [base.clone(), exponent.clone()]),
    )
}

/// A call among whose arguments is a series.
pub fn apply_function(session: &mut Session, call: &Expr) -> Outcome {
    let Some((series, _)) = separate(call.args()) else {
        return Ok(None);
    };
    let reach = series
        .iter()
        .map(|data| span(data).max(data.order().abs()))
        .max()
        .unwrap_or_default();
    best_expansion(session, &series[0].frame, call, reach * 2 + 1)
}

fn best_expansion(
    session: &mut Session,
    frame: &Frame,
    expr: &Expr,
    precision: Exponent,
) -> Outcome {
    let Some(Expansion(parts)) = expansion(session, frame, expr, &Goal::Best(precision))? else {
        return Ok(None);
    };
    let terms = parts.into_iter().map(|part| {
        Ok(part.factor
            * SeriesData::from_local(frame, tidied(&part.series, &Assumptions::default())?)
                .to_expr()?)
    });
    Ok(Some(plus(terms.collect::<Eval<Vec<_>>>()?)))
}

/// A series whose variable has been replaced: by another series, or by an expression in one symbol
/// that reaches the series' point at zero, at infinity or where it is linear.
pub fn substitute(session: &mut Session, call: &Expr) -> Outcome {
    let Some(data) = SeriesData::read(call) else {
        return Ok(None);
    };
    let inner = &data.frame.variable;
    let precision: Exponent = span(&data).max(data.order().abs()) + 1;
    if let Some(inner) = SeriesData::read(inner) {
        return best_expansion(session, &inner.frame, call, precision + span(&inner));
    }
    if !inner.is_arithmetic() {
        return Ok(None);
    }
    let [symbol] = &variables(inner)[..] else {
        return Ok(None);
    };
    let mut points = vec![Expr::ZERO, Expr::infinity()];
    let slope = differentiate(session, inner, symbol)?;
    if !slope.contains(symbol) && !data.frame.is_infinite() {
        let offset = session.evaluate(&inner.substitute(symbol, &Expr::ZERO))?;
        points = vec![(&data.frame.point - offset) / slope];
    }
    for point in points {
        if let Some(result) = best_expansion(
            session,
            &Frame::new(symbol, &point),
            call,
            precision.clone(),
        )? {
            return Ok(Some(result));
        }
    }
    Ok(None)
}
