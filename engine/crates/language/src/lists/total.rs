//! Arithmetic along a list: totals, differences and averages.

use ferberite_core::arguments::messages::LENGTHS;
use ferberite_core::arguments::{self, argument, complain, level_spec, need, nonatomic};
use ferberite_core::arithmetic::arrays::sums;
use ferberite_core::eval::{Attempt, Builtin, Call, Eval, Failure, Outcome, Session};
use ferberite_core::expr::{Expr, Symbol, View};
use ferberite_core::numeric;
use ferberite_core::structure::array;
use ferberite_core::structure::elements::{elements, is_collection, with_elements};
use ferberite_core::structure::level::Levels;
use ferberite_core::structure::order::sorted_indices;

use super::allowed_heads::{ALLOWED_HEADS, Rows};
use crate::sym;

ferberite_core::symbols! { Method }

const TOO_SHORT: (&str, &str) = ("shlen", "`1` has fewer than two elements.");
const TOO_DEEP: (&str, &str) = ("depth", "The orders `1` need more levels than `2` has.");

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Total")
        .typed(1, 2, total)
        .options(&[ALLOWED_HEADS, (Method, "Automatic")]),
    Builtin::new("Accumulate")
        .vectorised(super::packed::accumulate)
        .function(1, 1, accumulate),
    Builtin::new("Differences")
        .vectorised(super::packed::differences)
        .function(1, 3, |session, call| {
            compare_neighbours(session, call, sym::Subtract)
        })
        .messages(&[LENGTHS, TOO_DEEP]),
    Builtin::new("Ratios")
        .function(1, 3, |session, call| {
            compare_neighbours(session, call, sym::Divide)
        })
        .messages(&[LENGTHS, TOO_DEEP]),
    Builtin::new("Mean")
        .vectorised(super::packed::mean)
        .function(1, 1, |session, call| match sample(call) {
            Some(items) => Ok((!items.is_empty()).then(|| mean(items))),
            None => (session.hooks.arrays.on_distribution)(session, call),
        }),
    Builtin::new("Median")
        .vectorised(super::packed::median)
        .function(1, 1, median)
        .messages(&[(
            "rectn",
            "A rectangular array of real numbers is expected at position 1 in `1`.",
        )]),
    Builtin::new("Variance")
        .vectorised(super::packed::variance)
        .function(1, 1, variance)
        .messages(&[TOO_SHORT]),
    Builtin::new("StandardDeviation")
        .vectorised(|session, call| {
            let variance = super::packed::variance(session, call)?;
            Ok(variance.map(|variance| Expr::call(sym::Sqrt, [variance])))
        })
        .function(1, 1, |session, call| {
            if !is_collection(&call.args()[0]) {
                return (session.hooks.arrays.on_distribution)(session, call);
            }
            Ok(variance(session, call)?.map(|variance| Expr::call(sym::Sqrt, [variance])))
        })
        .messages(&[TOO_SHORT]),
];

fn total(call: &mut Call) -> Attempt {
    let expr = &call.args[0];
    let levels = level_spec(call.session, call.expr, 1, Levels::ELEMENTS);
    let Levels { min, max, .. } = levels.ok_or(Failure::Unknown)?;
    let is_compensated = call.read_option(Method, |method| match method.as_str() {
        Some("CompensatedSummation") => Some(true),
        _ => method.is(sym::Automatic).then_some(false),
    })?;
    let rows = match Rows::read(call)? {
        Some(rows) if rows.allow(expr) => rows,
        _ if numeric::is_numeric(expr) => return Ok(expr.clone()),
        None if is_collection(expr) => Rows::Collections,
        None if !expr.is_atom() && call.args.len() == 2 && min == 1 => {
            let list = Expr::list(expr.parts());
            return Ok(call
                .expr
                .with_args([list].into_iter().chain(call.expr.parts().skip(1))));
        }
        _ => return Err(Failure::Unknown),
    };
    if expr.length() == 0 && max != 0 {
        return Ok(Expr::ZERO);
    }
    let from_top = |level: i64| {
        if level < 0 {
            level + array::nesting(expr) as i64 + 1
        } else {
            level
        }
    };
    let how = Totalling {
        rows,
        is_compensated,
    };
    Ok(total_at(
        call.session,
        expr,
        from_top(min),
        from_top(max),
        &how,
    )?)
}

struct Totalling {
    rows: Rows,
    is_compensated: bool,
}

fn total_at(session: &mut Session, expr: &Expr, min: i64, max: i64, how: &Totalling) -> Eval<Expr> {
    if max < 1 || !how.rows.allow(expr) {
        return Ok(expr.clone());
    }
    if let Some(array) = expr.as_array().filter(|_| !how.is_compensated)
        && min <= 1
        && (max == 1 || array.rank() == 1)
        && let Some(sum) = sums(array, false)
    {
        return Ok(sum);
    }
    let below =
        |part: &Expr| part.descend(|| total_at(session, part, min.max(1) - 1, max - 1, how));
    let parts = elements(expr).iter().map(below).collect::<Eval<Vec<_>>>()?;
    if min > 1 {
        Ok(with_elements(expr, parts))
    } else if how.is_compensated {
        session.evaluate(&compensated_sum(parts)?)
    } else {
        session.evaluate(&Expr::from_vec(sym::Plus, parts))
    }
}

/// The sum, yet to be evaluated, with the machine reals added by Neumaier's method.
fn compensated_sum(terms: Vec<Expr>) -> Eval<Expr> {
    if terms.first().is_some_and(|row| row.has_head(sym::List))
        && let Some(columns) = array::transpose(&Expr::list(terms.iter().cloned()), &[1, 0])?
    {
        return columns
            .try_map_args(|column| column.descend(|| compensated_sum(column.args().to_vec())));
    }
    let (mut sum, mut lost, mut others) = (0.0_f64, 0.0, Vec::new());
    for term in &terms {
        match term.view() {
            View::Real(next) if (sum + next).is_finite() => {
                let (large, small) = if sum.abs() < next.abs() {
                    (next, sum)
                } else {
                    (sum, next)
                };
                sum = large + small;
                lost += large - sum + small;
            }
            _ => others.push(term.clone()),
        }
    }
    if others.len() < terms.len() {
        others.push(Expr::real(sum) + Expr::real(lost));
    }
    Ok(Expr::from_vec(sym::Plus, others))
}

fn accumulate(session: &mut Session, call: &Expr) -> Outcome {
    let expr = need!(nonatomic(session, call, 0));
    let mut totals = elements(expr).into_owned();
    for index in 1..totals.len() {
        totals[index] = session.call(sym::Plus, totals[index - 1..=index].iter().cloned())?;
    }
    Ok(Some(with_elements(expr, totals)))
}

fn compare_neighbours(session: &mut Session, call: &Expr, operation: Symbol) -> Outcome {
    need!(arguments::list(session, call, 0));
    let orders = if call.length() > 1 {
        need!(arguments::lengths(session, call, 1))
    } else {
        vec![1]
    };
    let step = match call.length() {
        3 => need!(argument(session, call, 2, "intpm", |step| step
            .as_usize()
            .filter(|&step| step > 0))),
        _ => 1,
    };
    let compared = compare_levels(session, &call.args()[0], &orders, step, operation)?;
    Ok(compared.or_else(|| {
        complain(
            session,
            call,
            "depth",
            &[call.args()[1].clone(), call.args()[0].clone()],
        )
    }))
}

fn compare_levels(
    session: &mut Session,
    expr: &Expr,
    orders: &[usize],
    step: usize,
    operation: Symbol,
) -> Outcome {
    let Some((&order, inner)) = orders.split_first() else {
        return Ok(Some(expr.clone()));
    };
    let mut rows = Vec::new();
    for row in need!(expr.as_list()) {
        rows.push(need!(row.descend(|| compare_levels(
            session, row, inner, step, operation
        ))?));
    }
    for _ in 0..order.min(rows.len()) {
        let pairs = rows.iter().skip(step).zip(&rows);
        rows = pairs
            .map(|(later, earlier)| session.call(operation, [later.clone(), earlier.clone()]))
            .collect::<Eval<_>>()?;
    }
    Ok(Some(Expr::list(rows)))
}

fn sample(call: &Expr) -> Option<Vec<Expr>> {
    is_collection(&call.args()[0]).then(|| elements(&call.args()[0]).into_owned())
}

fn mean(items: Vec<Expr>) -> Expr {
    Expr::call(
        sym::Times,
        [
            Expr::ratio(1, items.len() as i64),
            Expr::from_vec(sym::Plus, items),
        ],
    )
}

fn median(session: &mut Session, call: &Expr) -> Outcome {
    let Some(items) = sample(call).filter(|items| !items.is_empty()) else {
        return (session.hooks.arrays.on_distribution)(session, call);
    };
    if let Some(columns) = array::transpose(&Expr::list(items.iter().cloned()), &[1, 0])? {
        return Ok(Some(
            columns.map_args(|column| call.with_args([column.clone()])),
        ));
    }
    // The first item is compared with itself, so that a lone one is checked too.
    let in_order = |left: usize, right: usize| {
        numeric::compare(&items[left], &items[right])
            .map(|order| order.is_le())
            .ok_or(())
    };
    let Ok(sorted) = in_order(0, 0).and_then(|_| sorted_indices(items.len(), in_order)) else {
        return session.reject(call, "rectn", std::slice::from_ref(call));
    };
    let middle = &sorted[(items.len() - 1) / 2..=items.len() / 2];
    Ok(Some(mean(
        middle.iter().map(|&index| items[index].clone()).collect(),
    )))
}

fn variance(session: &mut Session, call: &Expr) -> Outcome {
    let Some(items) = sample(call) else {
        return (session.hooks.arrays.on_distribution)(session, call);
    };
    if items.len() < 2 {
        return session.reject(call, "shlen", call.args());
    }
    let centre = session.evaluate(&mean(items.clone()))?;
    let squares = items.iter().map(|item| {
        let deviation = Expr::call(sym::Subtract, [item.clone(), centre.clone()]);
        Expr::call(
            sym::Power,
            [Expr::call(sym::Abs, [deviation]), Expr::int(2)],
        )
    });
    Ok(Some(Expr::call(
        sym::Divide,
        [Expr::call(sym::Plus, squares), (items.len() - 1).into()],
    )))
}
