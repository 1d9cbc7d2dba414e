//! Distances between vectors.

use ferberite_core::arithmetic::numbers::is_any_zero;
use ferberite_core::eval::{Attempt, Builtin, Call, Eval, Failure, Session};
use ferberite_core::expr::{Expr, sym};
use ferberite_core::numeric::is_numeric;
use ferberite_core::structure::array::full_dimensions;

use crate::lists::{total, value};

const fn distance(name: &str) -> Builtin {
    Builtin::new(name).messages(&[("bldim", "The arguments of `1` are not arrays of one shape.")])
}

pub static BUILTINS: &[Builtin] = &[
    distance("EuclideanDistance").typed(2, 2, |call| Ok(of_differences(call, 2)?.sqrt())),
    distance("SquaredEuclideanDistance").typed(2, 2, |call| of_differences(call, 2)),
    distance("ManhattanDistance").typed(2, 2, |call| of_differences(call, 1)),
    distance("CosineDistance").typed(2, 2, cosine_distance),
];

/// Two numbers, or two arrays of one shape.
fn operands<'a>(call: &Call<'_, 'a>) -> Attempt<(&'a Expr, &'a Expr)> {
    let (u, v) = (&call.args[0], &call.args[1]);
    if [u, v]
        .iter()
        .any(|arg| !arg.has_head(sym::List) && !is_numeric(arg))
    {
        return Err(Failure::Unknown);
    }
    let shape = |arg: &Expr| {
        if is_numeric(arg) {
            Some(Vec::new())
        } else {
            full_dimensions(arg)
        }
    };
    match shape(u).is_some() && shape(u) == shape(v) {
        true => Ok((u, v)),
        false => Err(Failure::message("bldim", [call.expr.clone()])),
    }
}

fn grand_total(session: &mut Session, mut array: Expr) -> Eval<Expr> {
    while array.has_head(sym::List) {
        array = total(session, &array)?;
    }
    Ok(array)
}

fn sum_of_powers(session: &mut Session, array: &Expr, order: i64) -> Eval<Expr> {
    let powers = value!(session, "Abs[array]^order", array, order)?;
    grand_total(session, powers)
}

fn of_differences(call: &mut Call, order: i64) -> Attempt {
    let (u, v) = operands(call)?;
    let differences = value!(call.session, "u - v", u, v)?;
    Ok(sum_of_powers(call.session, &differences, order)?)
}

fn cosine_distance(call: &mut Call) -> Attempt {
    let (u, v) = operands(call)?;
    let session = &mut *call.session;
    let products = value!(session, "u Conjugate[v]", u, v)?;
    let inner = grand_total(session, products)?;
    let lengths = sum_of_powers(session, u, 2)?.sqrt() * sum_of_powers(session, v, 2)?.sqrt();
    Ok(if is_any_zero(&lengths) {
        lengths
    } else {
        -inner / lengths + 1
    })
}
