//! Sorting, and questions about order.

use std::cmp::Ordering;

use ferberite_core::arguments::messages::SEQUENCE;
use ferberite_core::arguments::{argument, as_limit, fitting, images, need, nonatomic, sequence};
use ferberite_core::eval::{Builtin, Eval, Outcome, Session};
use ferberite_core::expr::Expr;
use ferberite_core::numeric;
use ferberite_core::structure::elements::{elements, select};
use ferberite_core::structure::order::{is_in_order, ordering, signature, sorted_indices};

use crate::sym;

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Sort")
        .vectorised(super::packed::sort)
        .function(1, 2, sort),
    Builtin::new("ReverseSort").function(1, 2, |session, call| {
        Ok(sort(session, call)?.as_ref().map(reversed))
    }),
    Builtin::new("SortBy")
        .function(2, 3, sort_by)
        .operator_form(0),
    Builtin::new("ReverseSortBy")
        .function(2, 3, |session, call| {
            Ok(sort_by(session, call)?.as_ref().map(reversed))
        })
        .operator_form(0),
    Builtin::new("Ordering")
        .function(1, 3, sorted_positions)
        .messages(&[SEQUENCE]),
    Builtin::new("Order").function(2, 2, |_, call| {
        Ok(Some(Expr::int(call.args()[1].cmp(&call.args()[0]) as i64)))
    }),
    Builtin::new("OrderedQ").function(1, 2, ordered_q),
    Builtin::new("Signature").function(1, 1, |session, call| {
        Ok(nonatomic(session, call, 0).map(|expr| signature(&elements(expr)).into()))
    }),
    Builtin::new("MinimalBy")
        .function(2, 3, |session, call| {
            extreme_by(session, call, |order| order)
        })
        .operator_form(0),
    Builtin::new("MaximalBy")
        .function(2, 3, |session, call| {
            extreme_by(session, call, Ordering::reverse)
        })
        .operator_form(0),
];

fn reversed(expr: &Expr) -> Expr {
    select(expr, (0..expr.length()).rev())
}

fn sort(session: &mut Session, call: &Expr) -> Outcome {
    let expr = need!(nonatomic(session, call, 0));
    if call.length() == 1 && expr.as_association().is_none() {
        let mut items = expr.args().to_vec();
        items.sort_unstable();
        return Ok(Some(Expr::from_vec(expr.head(), items)));
    }
    Ok(Some(select(
        expr,
        ordering(session, &elements(expr), call.args().get(1))?,
    )))
}

fn sort_by(session: &mut Session, call: &Expr) -> Outcome {
    let expr = need!(nonatomic(session, call, 0));
    let (items, criterion, order) = (elements(expr), &call.args()[1], call.args().get(2));
    let key = |item: &Expr| -> Eval<Expr> {
        let image = |function: &Expr| Expr::call(function, [item.clone()]);
        match criterion.as_list() {
            Some(functions) => session.call(sym::List, functions.iter().map(image)),
            None => session.evaluate(&image(criterion)),
        }
    };
    let keys = items.iter().map(key).collect::<Eval<Vec<_>>>()?;
    if order.is_some() || criterion.has_head(sym::List) {
        return Ok(Some(select(expr, ordering(session, &keys, order)?)));
    }
    let mut indices: Vec<usize> = (0..items.len()).collect();
    indices.sort_by_key(|&index| (&keys[index], &items[index]));
    Ok(Some(select(expr, indices)))
}

fn sorted_positions(session: &mut Session, call: &Expr) -> Outcome {
    let expr = need!(nonatomic(session, call, 0));
    let sorted = ordering(session, &elements(expr), call.args().get(2))?;
    let positions = Expr::list(sorted.into_iter().map(|index| (index + 1).into()));
    if call.length() == 1 {
        return Ok(Some(positions));
    }
    let span = need!(sequence(session, call, 1));
    Ok(fitting(session, call, "take", span, expr).map(|taken| select(&positions, taken)))
}

fn ordered_q(session: &mut Session, call: &Expr) -> Outcome {
    for pair in elements(need!(nonatomic(session, call, 0))).windows(2) {
        if !is_in_order(session, call.args().get(1), &pair[0], &pair[1])? {
            return Ok(Some(Expr::FALSE));
        }
    }
    Ok(Some(Expr::TRUE))
}

fn extreme_by(session: &mut Session, call: &Expr, orient: fn(Ordering) -> Ordering) -> Outcome {
    let expr = need!(nonatomic(session, call, 0));
    let keys = images(session, &call.args()[1], &elements(expr))?;
    let compare = |left: &Expr, right: &Expr| orient(by_size(left, right));
    if call.length() == 2 {
        let best = keys.iter().min_by(|left, right| compare(left, right));
        let is_best = |&index: &usize| best.is_some_and(|best| compare(&keys[index], best).is_eq());
        return Ok(Some(select(expr, (0..keys.len()).filter(is_best))));
    }
    let count = need!(argument(session, call, 2, "intnm", as_limit));
    let sorted = sorted_indices(keys.len(), |left, right| {
        session
            .tick()
            .map(|()| compare(&keys[left], &keys[right]).is_le())
    })?;
    Ok(Some(select(expr, sorted.into_iter().take(count))))
}

/// Real values by size, infinite ones included, and anything else in canonical order.
fn by_size(left: &Expr, right: &Expr) -> Ordering {
    let infinite_sign = |expr: &Expr| {
        expr.as_call(sym::DirectedInfinity)
            .and_then(|direction| direction.first()?.as_i64())
            .unwrap_or(0)
    };
    infinite_sign(left)
        .cmp(&infinite_sign(right))
        .then_with(|| numeric::compare(left, right).unwrap_or_else(|| left.cmp(right)))
}
