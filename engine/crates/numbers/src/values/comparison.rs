//! Equations and inequalities.

use std::cmp::Ordering;

use ferberite_core::assumptions::Assumptions;
use ferberite_core::eval::{Builtin, Eval, MANY, Outcome, Session};
use ferberite_core::expr::{Expr, Symbol, View};
use ferberite_core::{decide, numeric};
use ferberite_kernel::guard;

use crate::sym;

const NOT_ORDERED: &[(&str, &str)] = &[("nord", "`1` is not real, so it cannot be ordered.")];

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Equal")
        .function(0, MANY, equal)
        .shortcut(|args| quick(args, Ordering::is_eq)),
    Builtin::new("Unequal")
        .function(0, MANY, unequal)
        .shortcut(|args| quick(args, Ordering::is_ne)),
    ordering("Less").shortcut(|args| quick(args, Ordering::is_lt)),
    ordering("LessEqual").shortcut(|args| quick(args, Ordering::is_le)),
    ordering("Greater").shortcut(|args| quick(args, Ordering::is_gt)),
    ordering("GreaterEqual").shortcut(|args| quick(args, Ordering::is_ge)),
    Builtin::new("Inequality").function(0, MANY, inequality),
    Builtin::new("NumericalOrder").function(2, 2, numerical_order),
    Builtin::new("Between")
        .function(2, 2, between)
        .operator_form(0),
];

const fn ordering(name: &str) -> Builtin {
    Builtin::new(name)
        .function(0, MANY, ordered)
        .messages(NOT_ORDERED)
}

/// Compares two small integers, or two machine numbers that are not within the tolerance of equality.
#[inline]
fn quick(args: &[Expr], holds: fn(Ordering) -> bool) -> Option<Expr> {
    const CLEARLY_APART: f64 = 1e-13;
    let [left, right] = args else { return None };
    let (left, right) = match (left.view(), right.view()) {
        (View::Int(left), View::Int(right)) => return Some(holds(left.cmp(&right)).into()),
        (View::Real(left), View::Real(right)) => (left, right),
        (View::Real(left), View::Int(right)) => (left, right as f64),
        (View::Int(left), View::Real(right)) => (left as f64, right),
        _ => return None,
    };
    let clear =
        left == right || (left - right).abs() > CLEARLY_APART * left.abs() + f64::MIN_POSITIVE;
    left.partial_cmp(&right)
        .filter(|_| clear)
        .map(|order| holds(order).into())
}

/// Whether two expressions are equal, if that can be told.
pub(super) fn equality(session: &mut Session, left: &Expr, right: &Expr) -> Eval<Option<bool>> {
    let has_no_value = |side: &Expr| {
        side.is(sym::Indeterminate)
            || side.has_head(sym::Overflow)
            || *side == Expr::complex_infinity()
    };
    if left == right {
        return Ok((!has_no_value(left)).then_some(true));
    }
    if numeric::is_numeric(left) && numeric::is_numeric(right) {
        let answer = match numeric::equal(left, right)? {
            None => decide::is_zero(&(left - right), &Assumptions::default())?.proved(),
            answer => answer,
        };
        if answer.is_none() {
            session.message(sym::N, "meprec", &[left.clone() - right.clone()]);
        }
        return Ok(answer);
    }
    if left.is_atom() || right.is_atom() || left.head() != right.head() {
        let is_value = |side: &Expr| {
            side.as_str().is_some()
                || side.has_head(sym::DirectedInfinity)
                || numeric::is_numeric(side)
        };
        let is_truth = |side: &Expr| side.as_bool().is_some() || side.is(sym::Null);
        return Ok(
            (is_value(left) && is_value(right) || is_truth(left) && is_truth(right))
                .then_some(false),
        );
    }
    let keyed = left.has_head(sym::Association);
    let by_parts = keyed
        || left.has_head(sym::List)
        || left.has_head(sym::DirectedInfinity) && left.length() == right.length();
    if left.length() != right.length() {
        return Ok(by_parts.then_some(false));
    }
    let mut verdict = Some(true);
    for (first, second) in left.parts().zip(right.parts()) {
        session.tick()?;
        let answer = match first.as_rule().zip(second.as_rule()).filter(|_| keyed) {
            Some((first, second)) if first.0 != second.0 => Some(false),
            Some((first, second)) => left.descend(|| equality(session, first.1, second.1))?,
            None => left.descend(|| equality(session, &first, &second))?,
        };
        match answer {
            Some(true) => {}
            Some(false) if by_parts => return Ok(answer),
            _ if by_parts => verdict = None,
            _ => return Ok(None),
        }
    }
    Ok(verdict)
}

/// Whether all the expressions are equal, if that can be told.
pub(super) fn all_equal(session: &mut Session, sides: &[Expr]) -> Eval<Option<bool>> {
    let mut verdict = Some(true);
    for pair in sides.windows(2) {
        match equality(session, &pair[0], &pair[1])? {
            Some(false) => return Ok(Some(false)),
            answer => verdict = verdict.and(answer),
        }
    }
    let numbers: Vec<Expr> = sides
        .iter()
        .filter(|side| verdict.is_none() && side.is_number())
        .cloned()
        .collect();
    Ok(
        if numbers.len() > 1 && all_equal(session, &numbers)? == Some(false) {
            Some(false)
        } else {
            verdict
        },
    )
}

fn equal(session: &mut Session, call: &Expr) -> Outcome {
    Ok(all_equal(session, call.args())?.map(Expr::from))
}

fn unequal(session: &mut Session, call: &Expr) -> Outcome {
    let mut decided = true;
    for (index, right) in call.args().iter().enumerate() {
        for left in &call.args()[..index] {
            session.tick()?;
            match equality(session, left, right)? {
                Some(true) => return Ok(Some(Expr::FALSE)),
                answer => decided &= answer.is_some(),
            }
        }
    }
    Ok(decided.then_some(Expr::TRUE))
}

/// The direction of an ordering relation, and whether it allows equality.
fn direction(relation: Symbol) -> Option<(Ordering, bool)> {
    match relation {
        sym::Less => Some((Ordering::Less, false)),
        sym::LessEqual => Some((Ordering::Less, true)),
        sym::Greater => Some((Ordering::Greater, false)),
        sym::GreaterEqual => Some((Ordering::Greater, true)),
        _ => None,
    }
}

fn is_comparable(side: &Expr) -> bool {
    side.has_head(sym::DirectedInfinity) || numeric::is_numeric(side)
}

fn ordered(session: &mut Session, call: &Expr) -> Outcome {
    let Some((wanted, or_equal)) = call.head_symbol().and_then(direction) else {
        return Ok(None);
    };
    // Comparable sides must be in order even with symbols between them.
    let (mut previous, mut decided) = (None, true);
    for (index, side) in call.args().iter().enumerate() {
        if !is_comparable(side) {
            decided = call.length() == 1;
            continue;
        }
        let Some(earlier) = previous.replace(side) else {
            continue;
        };
        match numeric::compare(earlier, side) {
            Some(order) if order == wanted || or_equal && order.is_eq() => {}
            Some(_) => return Ok(Some(Expr::FALSE)),
            None => return undecided(session, call, &call.args()[..=index]),
        }
    }
    match call
        .args()
        .iter()
        .find(|side| !decided && side.is_number() && numeric::is_real(side) == Some(false))
    {
        Some(complex) => session.reject(call, "nord", std::slice::from_ref(complex)),
        None if decided => Ok(Some(Expr::TRUE)),
        None => {
            // Links at either end that hold are dropped.
            let (args, holds) = (call.args(), |link: &&[Expr]| link.iter().all(is_comparable));
            let (start, end) = (
                args.windows(2).take_while(holds).count(),
                args.windows(2).rev().take_while(holds).count(),
            );
            Ok((start + end > 0)
                .then(|| call.with_args(args[start..args.len() - end].iter().cloned())))
        }
    }
}

fn undecided(session: &mut Session, call: &Expr, sides: &[Expr]) -> Outcome {
    guard::poll()?;
    let is_complex = |side: &&Expr| {
        side.as_call(sym::DirectedInfinity)
            .is_some_and(|direction| !matches!(direction, [unit] if unit.is_integer()))
            || numeric::is_real(side) == Some(false)
    };
    match sides.iter().find(is_complex) {
        Some(complex) => session.reject(call, "nord", std::slice::from_ref(complex)),
        None => {
            session.message(sym::N, "meprec", std::slice::from_ref(call));
            Ok(None)
        }
    }
}

fn inequality(session: &mut Session, call: &Expr) -> Outcome {
    let args = call.args();
    if args.len().is_multiple_of(2) {
        return Ok(args.is_empty().then_some(Expr::TRUE));
    }
    // The chain breaks at each link that holds, and where it turns round.
    let mut chains: Vec<Vec<Expr>> = Vec::new();
    let (mut heading, mut open) = (None, false);
    for link in args.windows(3).step_by(2) {
        match session
            .call(&link[1], [link[0].clone(), link[2].clone()])?
            .as_bool()
        {
            Some(false) => return Ok(Some(Expr::FALSE)),
            Some(true) => open = false,
            None => {
                let towards = link[1]
                    .as_symbol()
                    .and_then(direction)
                    .map(|direction| direction.0);
                let turns = heading
                    .zip(towards)
                    .is_some_and(|(before, now)| before != now);
                let joins = open && !turns && !link[1].is(sym::Unequal);
                match chains.last_mut().filter(|_| joins) {
                    Some(chain) => chain.extend_from_slice(&link[1..]),
                    None => chains.push(link.to_vec()),
                }
                (heading, open) = (
                    towards.or(heading.filter(|_| joins)),
                    !link[1].is(sym::Unequal),
                );
            }
        }
    }
    let mut relations = chains.into_iter().map(|chain| match &chain[..] {
        [left, relation, right] => Expr::call(relation, [left.clone(), right.clone()]),
        _ => Expr::from_vec(sym::Inequality, chain),
    });
    Ok(if relations.len() == 1 {
        relations.next()
    } else {
        Some(Expr::call(sym::And, relations))
    })
}

fn between(_: &mut Session, call: &Expr) -> Outcome {
    let [value, ranges] = call.args() else {
        return Ok(None);
    };
    let within = |range: &Expr| match range.as_list()? {
        [low, high] => Some(Expr::call(
            sym::LessEqual,
            [low.clone(), value.clone(), high.clone()],
        )),
        _ => None,
    };
    let each: Option<Vec<Expr>> = ranges
        .as_list()
        .and_then(|ranges| ranges.iter().map(within).collect());
    Ok(each
        .map(|tests| Expr::from_vec(sym::Or, tests))
        .or_else(|| within(ranges)))
}

/// Numeric expressions and real infinities by value, then all else in canonical order.
fn numerical_order(session: &mut Session, call: &Expr) -> Outcome {
    let (left, right) = (&call.args()[0], &call.args()[1]);
    let has_value =
        |it: &Expr| numeric::is_numeric(it) || it.is_infinity() || *it == Expr::negative_infinity();
    let by_part =
        |part: fn(Expr) -> Expr| numeric::compare(&part(left.clone()), &part(right.clone()));
    let by_parts = || {
        let parts: [fn(Expr) -> Expr; 3] = [
            |z| {
                if z.is_finite() {
                    Expr::call(sym::Re, [z])
                } else {
                    z
                }
            },
            |z| Expr::call(sym::Abs, [Expr::call(sym::Im, [z])]),
            |z| Expr::call(sym::Im, [z]),
        ];
        let mut orders = parts.into_iter().map(by_part);
        orders
            .find(|order| *order != Some(Ordering::Equal))
            .unwrap_or(Some(Ordering::Equal))
    };
    let order = match (has_value(left), has_value(right)) {
        (true, true) => numeric::compare(left, right).or_else(by_parts),
        (first, second) => Some(second.cmp(&first).then_with(|| left.cmp(right))),
    };
    if order.is_none() {
        session.message(sym::N, "meprec", &[left - right]);
    }
    Ok(order.map(|order| Expr::int(-(order as i64))))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_shortcut_agrees_with_the_general_comparison() {
        let mut random = fastrand::Rng::with_seed(4);
        for _ in 0..2000 {
            let value = (random.f64() - 0.5) * 10f64.powi(random.i32(-5..19));
            let left = Expr::real(value * (1.0 + f64::from(random.i32(-600..600)) * f64::EPSILON));
            let right = if random.bool() {
                Expr::real(value)
            } else {
                Expr::int(value as i64)
            };
            let general = numeric::compare(&left, &right).map(|order| Expr::from(order.is_le()));
            let shortcut = quick(&[left, right], Ordering::is_le);
            assert!(shortcut.is_none() || shortcut == general, "{value}");
        }
    }
}
