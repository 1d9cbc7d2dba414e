//! The largest, the smallest, the commonest and the nearest elements.

use std::cmp::{Ordering, Reverse};

use ferberite_core::arguments::{as_limit, images};
use ferberite_core::eval::{Attempt, Builtin, Call, Failure, Session};
use ferberite_core::expr::Expr;
use ferberite_core::formula::formula;
use ferberite_core::structure::elements::{elements, is_collection, select};
use ferberite_core::structure::order::sorted_indices;
use ferberite_core::{numeric, symbols};
use indexmap::IndexMap;

use crate::strings::distance::edit_distance;
use crate::sym;

symbols! { DistanceFunction }

const NOT_REAL: (&str, &str) = ("rvec", "`1` cannot be ranked, as it is not a real number.");
const MESSAGES: &[(&str, &str)] = &[
    NOT_REAL,
    (
        "insuff",
        "Argument `1` of `2` asks for more elements than there are.",
    ),
];

const fn ranking(name: &str, count: usize, function: fn(&mut Call) -> Attempt) -> Builtin {
    Builtin::new(name)
        .typed(count, count, function)
        .messages(MESSAGES)
}

/// `f[a, b][list]` is `f[list, a, b]`.
const fn by(name: &str, function: fn(&mut Call) -> Attempt) -> Builtin {
    Builtin::new(name)
        .typed(2, 3, function)
        .sub_function(on_operand)
        .messages(MESSAGES)
}

pub static BUILTINS: &[Builtin] = &[
    ranking("TakeLargest", 2, |call| take(call, Ordering::is_ge)).operator_form(0),
    ranking("TakeSmallest", 2, |call| take(call, Ordering::is_le)).operator_form(0),
    by("TakeLargestBy", |call| take_by(call, Ordering::is_ge)),
    by("TakeSmallestBy", |call| take_by(call, Ordering::is_le)),
    ranking("RankedMax", 2, |call| ranked(call, Ordering::is_ge)),
    ranking("RankedMin", 2, |call| ranked(call, Ordering::is_le)),
    Builtin::new("Commonest").typed(1, 2, commonest),
    Builtin::new("Nearest")
        .typed(1, 3, nearest)
        .sub_function(|_, call| {
            let (data, options) = call.head().args().split_at(call.head().length().min(1));
            Ok(Some(call.head().with_args(
                data.iter().chain(call.args()).chain(options).cloned(),
            )))
        })
        .options(&[(DistanceFunction, "Automatic")])
        .messages(&[
            NOT_REAL,
            (
                "near1",
                "Argument `1` of `2` must be a list, a list of rules, or a rule from a list.",
            ),
        ]),
];

fn on_operand(_: &mut Session, call: &Expr) -> ferberite_core::eval::Outcome {
    let operator = call.head();
    let is_operator = call.length() == 1 && operator.length() == 2 && operator.head().is_atom();
    Ok(is_operator.then(|| operator.with_args(call.parts().chain(operator.parts()))))
}

fn collection<'a>(call: &Call<'_, 'a>) -> Attempt<&'a Expr> {
    call.read(0, "list", |items| {
        Some(items).filter(|items| is_collection(items))
    })
}

fn compare(left: &Expr, right: &Expr) -> Attempt<Ordering> {
    let infinite_sign = |value: &Expr| match value.as_call(sym::DirectedInfinity) {
        Some([direction]) => direction.as_i64(),
        _ => (numeric::is_numeric(value) && numeric::is_real(value) == Some(true)).then_some(0),
    };
    let sign = |value: &Expr| {
        infinite_sign(value).ok_or_else(|| Failure::message("rvec", [value.clone()]))
    };
    match (sign(left)?, sign(right)?) {
        (0, 0) => numeric::compare(left, right).ok_or(Failure::Unknown),
        (left, right) => Ok(left.cmp(&right)),
    }
}

/// The indices of the keys in order, without those that are missing.
fn ranks(
    session: &mut Session,
    keys: &[Expr],
    is_before: fn(Ordering) -> bool,
) -> Attempt<Vec<usize>> {
    let is_absent = |key: &Expr| {
        key.has_head(sym::Missing)
            || [sym::None, sym::Null, sym::Indeterminate]
                .iter()
                .any(|&it| key.is(it))
    };
    let present: Vec<usize> = (0..keys.len())
        .filter(|&index| !is_absent(&keys[index]))
        .collect();
    let order = sorted_indices(present.len(), |a, b| {
        session.tick()?;
        compare(&keys[present[a]], &keys[present[b]]).map(is_before)
    })?;
    Ok(order.into_iter().map(|place| present[place]).collect())
}

fn take_ranked(call: &mut Call, keys: &[Expr], is_before: fn(Ordering) -> bool) -> Attempt {
    let (last, order) = (call.args.len() - 1, ranks(call.session, keys, is_before)?);
    let count = call.read(last, "innf", as_limit)?;
    if count > order.len() && call.args[last].is_integer() {
        return Err(call.wrong(last, "insuff"));
    }
    Ok(select(&call.args[0], order.into_iter().take(count)))
}

fn take(call: &mut Call, is_before: fn(Ordering) -> bool) -> Attempt {
    take_ranked(call, &elements(collection(call)?), is_before)
}

fn take_by(call: &mut Call, is_before: fn(Ordering) -> bool) -> Attempt {
    let [_, function, _] = call.args else {
        return Err(Failure::Unknown);
    };
    let items = elements(collection(call)?);
    let keys = images(call.session, function, &items)?;
    take_ranked(call, &keys, is_before)
}

fn ranked(call: &mut Call, is_before: fn(Ordering) -> bool) -> Attempt {
    let (items, rank) = (elements(collection(call)?), call.get(1)?);
    if !items
        .iter()
        .all(|item| numeric::is_numeric(item) || item.has_head(sym::DirectedInfinity))
    {
        return Err(Failure::Unknown);
    }
    let order = ranks(call.session, &items, is_before)?;
    let place = ferberite_core::structure::span::index_at(rank, order.len());
    Ok(items[order[place.ok_or_else(|| call.wrong(1, "insuff"))?]].clone())
}

fn commonest(call: &mut Call) -> Attempt {
    let items = elements(collection(call)?);
    let mut counts = IndexMap::<&Expr, usize>::new();
    items
        .iter()
        .for_each(|item| *counts.entry(item).or_default() += 1);
    let mut order: Vec<usize> = (0..counts.len()).collect();
    order.sort_by_key(|&index| Reverse(counts[index]));
    let wanted = match call.args.len() {
        1 => order.partition_point(|&index| counts[index] == counts[order[0]]),
        _ => call.read(1, "innf", as_limit)?,
    };
    order.truncate(wanted);
    order.sort_unstable();
    let distinct: Vec<&Expr> = counts.into_keys().collect();
    Ok(Expr::list(
        order.into_iter().map(|index| distinct[index].clone()),
    ))
}

/// The points, and a list of their labels or the names of the properties to give.
fn labelled(data: &Expr) -> Option<(Vec<Expr>, Expr)> {
    if let Some((points, labels)) = data.as_rule() {
        return Some((points.as_list()?.to_vec(), labels.clone()));
    }
    let rules: Option<Vec<_>> = data.as_list()?.iter().map(Expr::as_rule).collect();
    Some(match rules {
        Some(rules) => (
            rules.iter().map(|it| it.0.clone()).collect(),
            Expr::list(rules.iter().map(|it| it.1.clone())),
        ),
        None => (data.args().to_vec(), Expr::string("Element")),
    })
}

fn distance(session: &mut Session, function: Option<&Expr>, a: &Expr, b: &Expr) -> Attempt {
    Ok(match (function, a.as_str().zip(b.as_str())) {
        (Some(function), _) => session.call(function, [a.clone(), b.clone()])?,
        (None, Some((a, b))) => {
            edit_distance(&Vec::from_iter(a.chars()), &Vec::from_iter(b.chars()))?.into()
        }
        _ if a.has_head(sym::List) => {
            session.evaluate(&formula!("Sqrt[Plus @@ (Abs[a - b]^2)]", a, b))?
        }
        _ => session.evaluate(&formula!("Abs[a - b]", a, b))?,
    })
}

fn nearest(call: &mut Call) -> Attempt {
    let (points, labels) = call.read(0, "near1", labelled)?;
    let target = call.args.get(1).ok_or(Failure::Unknown)?;
    let depth =
        |point: &Expr| std::iter::successors(Some(point), |it| it.as_list()?.first()).count();
    if points
        .first()
        .is_some_and(|point| depth(target) > depth(point))
    {
        let with = |target: Expr| {
            call.expr.with_args(
                call.expr
                    .parts()
                    .take(1)
                    .chain([target])
                    .chain(call.expr.parts().skip(2)),
            )
        };
        return Ok(Expr::list(target.parts().map(with)));
    }
    let function: Option<Expr> = call.option(DistanceFunction)?;
    let measure = |point| distance(call.session, function.as_ref(), target, point);
    let distances: Vec<Expr> = points.iter().map(measure).collect::<Attempt<_>>()?;
    let order = ranks(call.session, &distances, Ordering::is_le)?;
    let (most, radius) = match call.args.get(2).map(|spec| spec.operands(sym::List)) {
        None => (
            Some(usize::MAX),
            order.first().map(|&best| &distances[best]),
        ),
        Some([most]) => (as_limit(most), None),
        Some([most, radius]) => (as_limit(most), Some(radius)),
        Some(_) => (None, None),
    };
    let mut found = Vec::new();
    for index in order
        .into_iter()
        .take(most.ok_or_else(|| call.wrong(2, "innf"))?)
    {
        if compare(&distances[index], radius.unwrap_or(&distances[index]))?.is_gt() {
            break;
        }
        let property = |name: &Expr| match name.as_str() {
            Some("Element") => Some(points[index].clone()),
            Some("Distance") => Some(distances[index].clone()),
            name_text => {
                (name_text == Some("Index") || name.is(sym::Automatic)).then(|| (index + 1).into())
            }
        };
        let properties = labels
            .as_list()
            .and_then(|names| names.iter().map(property).collect::<Option<Vec<_>>>());
        let label = property(&labels).or(properties.map(Expr::list));
        let label = label.or_else(|| {
            labels
                .part(index)
                .filter(|_| labels.length() == points.len())
        });
        found.push(label.ok_or_else(|| call.wrong(0, "near1"))?);
    }
    Ok(Expr::list(found))
}
