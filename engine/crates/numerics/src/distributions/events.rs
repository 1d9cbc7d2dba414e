//! Probabilities and expected values.

use std::cmp::Ordering;

use ferberite_core::eval::{Attempt, Builtin, Call, Failure, Session};
use ferberite_core::expr::{Expr, deep, sym};
use ferberite_core::numeric::{compare, real_sign};
use ferberite_core::polynomial::univariate::{coefficients, linear};
use ferberite_core::problem::variable;

use super::distribution::{Distribution, floor};
use crate::lists::{mean, value};

ferberite_core::symbols! { Conditioned, Distributed }

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Distributed"),
    Builtin::new("Expectation").typed(2, 2, expectation),
    Builtin::new("Probability").typed(2, 2, probability),
];

fn at(session: &mut Session, expr: &Expr, x: &Expr, point: &Expr) -> Attempt {
    Ok(session.evaluate(&expr.substitute(x, point))?)
}

/// The variable and its distribution or data.
fn distributed(spec: &Expr) -> Attempt<(&Expr, &Expr)> {
    match spec.as_call(Distributed) {
        Some([x, source]) => Ok((variable(x)?, source)),
        _ => Err(Failure::Unknown),
    }
}

fn expectation(call: &mut Call) -> Attempt {
    let specs = call.args[1].operands(sym::List);
    specs.iter().try_fold(call.args[0].clone(), |expr, spec| {
        let (x, source) = distributed(spec)?;
        expected(call.session, &expr, x, source)
    })
}

fn expected(session: &mut Session, expr: &Expr, x: &Expr, source: &Expr) -> Attempt {
    if expr.has_head(Conditioned) {
        return Err(Failure::Unknown);
    }
    if expr.has_head(sym::List) {
        return expr.try_map_args(|part| expected(session, part, x, source));
    }
    if source.has_head(sym::List) && source.length() > 0 {
        let values = source.try_map_args(|point| at(session, expr, x, point))?;
        return Ok(mean(session, &values)?);
    }
    let distribution = Distribution::read(session, source)?.ok_or(Failure::Unknown)?;
    if let Some(coefficients) = coefficients(expr, x)? {
        let present = coefficients
            .iter()
            .enumerate()
            .filter(|(_, factor)| !factor.is_zero());
        return present
            .map(|(order, factor)| Ok(factor * distribution.moment(session, order, false)?))
            .sum();
    }
    let family = distribution.family;
    let weighted = expr * distribution.at(session, family.density, x)?;
    let range = Expr::list([
        x.clone(),
        distribution.value(session, family.support[0])?,
        distribution.value(session, family.support[1])?,
    ]);
    let operation = if family.is_discrete {
        sym::Sum
    } else {
        sym::Integrate
    };
    let total = session.quietly(|session| session.call(operation, [weighted, range]))?;
    (!total.contains_symbol(operation))
        .then_some(total)
        .ok_or(Failure::Unknown)
}

fn probability(call: &mut Call) -> Attempt {
    let (x, source) = distributed(&call.args[1])?;
    let session = &mut *call.session;
    let Some([event, given]) = call.args[0].as_call(Conditioned) else {
        return chance(session, &call.args[0], x, source);
    };
    let both = chance(
        session,
        &Expr::call(sym::And, [event.clone(), given.clone()]),
        x,
        source,
    )?;
    match chance(session, given, x, source)? {
        whole if real_sign(&whole) == Some(Ordering::Equal) => Err(Failure::DivisionByZero),
        whole => Ok(both / whole),
    }
}

/// The event is settled between the points where one of its relations can change, so one test decides each stretch.
fn chance(session: &mut Session, event: &Expr, x: &Expr, source: &Expr) -> Attempt {
    let holds = |session: &mut Session, point: &Expr| {
        at(session, event, x, point)?
            .as_bool()
            .ok_or(Failure::Unknown)
    };
    if source.has_head(sym::List) && source.length() > 0 {
        let counts = source
            .try_map_args(|point| holds(session, point).map(|holds| i64::from(holds).into()))?;
        return Ok(mean(session, &counts)?);
    }
    let distribution = Distribution::read(session, source)?.ok_or(Failure::Unknown)?;
    if let Some(chance) = one_sided(session, event, x, &distribution)? {
        return Ok(chance);
    }
    let mut points = vec![Expr::negative_infinity(), Expr::infinity()];
    for root in turning_points(event, x)? {
        let orders = points
            .iter()
            .map(|point| compare(point, &root))
            .collect::<Option<Vec<_>>>();
        let orders = orders.ok_or(Failure::Unknown)?;
        if !orders.contains(&Ordering::Equal) {
            points.insert(orders.partition_point(|order| order.is_lt()), root);
        }
    }
    let mut terms = Vec::new();
    for pair in points.windows(2) {
        let (low, high) = (&pair[0], &pair[1]);
        let inside = match (low.is_finite(), high.is_finite()) {
            (true, true) => (low + high) / 2,
            (true, false) => low + Expr::ONE + low.pow(2),
            (false, true) => high - Expr::ONE - high.pow(2),
            (false, false) => Expr::ZERO,
        };
        if holds(session, &inside)? {
            terms.push(below(session, &distribution, high)? - up_to(session, &distribution, low)?);
        }
        if distribution.family.is_discrete && high.is_finite() && holds(session, high)? {
            terms.push(distribution.density(session, high)?);
        }
    }
    Ok(terms.into_iter().sum())
}

fn up_to(session: &mut Session, distribution: &Distribution, point: &Expr) -> Attempt {
    match distribution.family.is_discrete && point.is_finite() {
        true => distribution.cumulative(session, &floor(point)?),
        false => distribution.cumulative(session, point),
    }
}

/// The probability of a value less than `point`.
fn below(session: &mut Session, distribution: &Distribution, point: &Expr) -> Attempt {
    match distribution.family.is_discrete && point.is_finite() {
        true => distribution.cumulative(session, &(-floor(&-point)? - 1)),
        false => distribution.cumulative(session, point),
    }
}

/// One linear inequality, whose bound may be symbolic.
fn one_sided(
    session: &mut Session,
    event: &Expr,
    x: &Expr,
    distribution: &Distribution,
) -> Attempt<Option<Expr>> {
    let (negative, is_strict) = match (event.head_symbol(), event.args()) {
        (Some(head @ (sym::Less | sym::LessEqual)), [left, right]) => {
            (left - right, head == sym::Less)
        }
        (Some(head @ (sym::Greater | sym::GreaterEqual)), [left, right]) => {
            (right - left, head == sym::Greater)
        }
        _ => return Ok(None),
    };
    let Some(line) = linear(&negative, x)? else {
        return Ok(None);
    };
    let is_below = match real_sign(&line.slope) {
        Some(sign) if sign.is_ne() => sign.is_gt(),
        _ => return Ok(None),
    };
    let mut bound = -line.constant / line.slope;
    if distribution.family.is_discrete && is_strict == is_below {
        bound = value!(session, "Ceiling[bound] - 1", bound)?;
    }
    let share = distribution.cumulative(session, &bound)?;
    Ok(Some(if is_below { share } else { -share + 1 }))
}

/// Real numbers among which are all those where the event's truth changes.
fn turning_points(event: &Expr, x: &Expr) -> Attempt<Vec<Expr>> {
    let mut points = Vec::new();
    if event.is_relation() {
        let step = if event.has_head(sym::Inequality) {
            2
        } else {
            1
        };
        let sides: Vec<&Expr> = event.args().iter().step_by(step).collect();
        for (index, left) in sides.iter().enumerate() {
            for right in sides[..index]
                .iter()
                .filter(|right| left.is_finite() && right.is_finite())
            {
                add_roots(&(*left - *right), x, &mut points)?;
            }
        }
    } else if matches!(
        event.head_symbol(),
        Some(sym::And | sym::Or | sym::Not | sym::Xor | sym::Implies)
    ) {
        for part in event.args() {
            points.extend(deep(|| turning_points(part, x))?);
        }
    } else if event.as_bool().is_none() {
        return Err(Failure::Unknown);
    }
    Ok(points)
}

/// For polynomials of degree 2 at most, also under absolute values.
fn add_roots(expr: &Expr, x: &Expr, roots: &mut Vec<Expr>) -> Attempt<()> {
    ferberite_kernel::guard::poll()?;
    let mut absolute = None;
    expr.any(&mut |part| {
        absolute = part
            .as_call(sym::Abs)
            .filter(|args| args.len() == 1 && part.contains(x))
            .map(|_| part.clone());
        absolute.is_some()
    });
    if let Some(absolute) = absolute {
        let inner = &absolute.args()[0];
        let cases = [
            inner.clone(),
            expr.substitute(&absolute, inner),
            expr.substitute(&absolute, &-inner),
        ];
        return cases
            .iter()
            .try_for_each(|case| deep(|| add_roots(case, x, roots)));
    }
    let coefficients = coefficients(expr, x)?.ok_or(Failure::Unknown)?;
    let signs: Option<Vec<_>> = coefficients.iter().map(real_sign).collect();
    let degree = signs
        .ok_or(Failure::Unknown)?
        .iter()
        .rposition(|sign| sign.is_ne());
    match &coefficients[..degree.map_or(0, |degree| degree + 1)] {
        [] | [_] => {}
        [c, b] => roots.push(-c / b),
        [c, b, a] => {
            let discriminant = b.pow(2) - a * c * 4;
            if real_sign(&discriminant).ok_or(Failure::Unknown)?.is_ge() {
                roots.extend([-1, 1].map(|sign| (discriminant.sqrt() * sign - b) / (a * 2)));
            }
        }
        _ => return Err(Failure::Unknown),
    }
    Ok(())
}
