//! Measuring expressions, and telling lists, vectors and matrices from other things.

use std::ops::ControlFlow;

use ferberite_core::arguments::{HEADS_OPTION, levels, limit, need};
use ferberite_core::eval::{Attempt, Builtin, Call, Eval, Failure, Outcome, Rule, Session};
use ferberite_core::expr::{Expr, View};
use ferberite_core::structure::array;
use ferberite_core::structure::elements::elements;
use ferberite_core::structure::level::Levels;
use ferberite_kernel::number::Number;

use super::allowed_heads::{ALLOWED_HEADS, Rows};
use crate::sym;

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Dimensions")
        .typed(1, 2, |call| {
            Ok(Expr::list(dimensions(call)?.into_iter().map(Expr::from)))
        })
        .options(&[ALLOWED_HEADS]),
    Builtin::new("ArrayDepth")
        .typed(1, 1, |call| Ok(dimensions(call)?.len().into()))
        .options(&[ALLOWED_HEADS]),
    Builtin::new("Depth")
        .function(1, 1, depth)
        .options(HEADS_OPTION),
    Builtin::new("Level")
        .function(2, 3, level)
        .options(HEADS_OPTION),
    Builtin::new("LeafCount").function(1, 1, |session, call| {
        Ok(Some(leaf_count(session, &call.args()[0])?.into()))
    }),
    Builtin::new("AtomQ").function(1, 1, |_, call| {
        let expr = &call.args()[0];
        Ok(Some(
            (expr.is_atom() || expr.as_association().is_some()).into(),
        ))
    }),
    Builtin::new("ListQ").function(1, 1, |_, call| {
        Ok(Some(call.args()[0].has_head(sym::List).into()))
    }),
    Builtin::new("VectorQ").function(1, 2, |session, call| is_array_of_rank(session, call, 1)),
    Builtin::new("MatrixQ").function(1, 2, |session, call| is_array_of_rank(session, call, 2)),
    Builtin::new("ArrayQ").function(1, 3, array_q),
];

fn dimensions(call: &mut Call) -> Attempt<Vec<usize>> {
    let rank = limit(call.session, call.expr, 1, usize::MAX).ok_or(Failure::Unknown)?;
    Ok(match Rows::read(call)? {
        Some(rows) => rows
            .models(&call.args[0], rank)?
            .iter()
            .map(Expr::length)
            .collect(),
        None => array::dimensions(&call.args[0], rank),
    })
}

fn depth(session: &mut Session, call: &Expr) -> Outcome {
    let mut depth = 1;
    need!(levels(session, call, 1, Levels::ALL)?).visit(
        &call.args()[0],
        |part, position| -> Eval<ControlFlow<()>> {
            depth = depth.max(position.len() + if part.is_atom() { 1 } else { 2 });
            Ok(ControlFlow::Continue(()))
        },
    )?;
    Ok(Some(depth.into()))
}

fn level(session: &mut Session, call: &Expr) -> Outcome {
    let parts = need!(levels(session, call, 1, Levels::ALL)?).parts(&call.args()[0])?;
    Ok(Some(Expr::from_vec(
        session
            .positional(call)
            .get(2)
            .cloned()
            .unwrap_or(sym::List.into()),
        parts,
    )))
}

fn leaf_count(session: &mut Session, expr: &Expr) -> Eval<u64> {
    session.tick()?;
    Ok(match expr.view() {
        View::Number(Number::Rational(_)) => 3,
        View::Number(Number::Complex(parts)) => {
            1 + leaf_count(session, &parts.0.clone().into())?
                + leaf_count(session, &parts.1.clone().into())?
        }
        View::Normal => expr.descend(|| {
            let head = leaf_count(session, expr.head())?;
            elements(expr).iter().try_fold(head, |count, part| {
                Eval::Ok(count + leaf_count(session, part)?)
            })
        })?,
        _ => 1,
    })
}

fn all_entries_pass(session: &mut Session, array: &Expr, rank: usize, test: &Expr) -> Eval<bool> {
    for entry in array::flatten(array, array.head(), rank - 1)? {
        if !session.test(test, [entry])? {
            return Ok(false);
        }
    }
    Ok(true)
}

fn is_array_of_rank(session: &mut Session, call: &Expr, rank: usize) -> Outcome {
    let expr = &call.args()[0];
    let verdict = match call.args().get(1) {
        Some(test) => {
            expr.has_head(sym::List)
                && array::dimensions(expr, rank).len() == rank
                && all_entries_pass(session, expr, rank, test)?
        }
        None => array::full_dimensions(expr).is_some_and(|dimensions| dimensions.len() == rank),
    };
    Ok(Some(verdict.into()))
}

fn array_q(session: &mut Session, call: &Expr) -> Outcome {
    let args = call.args();
    let Some(rank) = array::full_dimensions(&args[0]).map(|dimensions| dimensions.len()) else {
        return Ok(Some(Expr::FALSE));
    };
    let verdict = (args.len() < 2
        || Rule::from_pattern(&args[1]).matches(session, &rank.into())?)
        && (args.len() < 3 || all_entries_pass(session, &args[0], rank, &args[2])?);
    Ok(Some(verdict.into()))
}
