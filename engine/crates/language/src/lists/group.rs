//! Sorting elements into classes and runs of those that are the same.

use ferberite_core::arguments::{argument, images, need, nonatomic};
use ferberite_core::eval::{Builtin, Eval, Outcome, Session};
use ferberite_core::expr::{Expr, deep};
use ferberite_core::structure::elements::{elements, is_collection, select};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::sym;

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("DeleteDuplicates").function(1, 2, delete_duplicates),
    Builtin::new("DeleteDuplicatesBy")
        .function(2, 2, delete_duplicates_by)
        .operator_form(0),
    Builtin::new("DuplicateFreeQ").function(1, 2, |session, call| {
        Ok(delete_duplicates(session, call)?
            .map(|distinct| (distinct.length() == call.args()[0].length()).into()))
    }),
    Builtin::new("Tally").function(1, 2, |session, call| {
        summarise_classes(session, call, |items, class| {
            Expr::list([items[class[0]].clone(), class.len().into()])
        })
    }),
    Builtin::new("Gather").function(1, 2, |session, call| {
        summarise_classes(session, call, |items, class| {
            Expr::list(class.iter().map(|&index| items[index].clone()))
        })
    }),
    Builtin::new("GatherBy").function(2, 2, gather_by),
    Builtin::new("Split").function(1, 2, split),
    Builtin::new("SplitBy").function(2, 2, split_by),
];

/// The indices of each class of items that are the same, in order of first appearance.
/// A test compares an item with the first of each class.
pub fn classes(
    session: &mut Session,
    items: &[Expr],
    test: Option<&Expr>,
) -> Eval<Vec<Vec<usize>>> {
    let Some(test) = test.filter(|test| !test.is(sym::SameQ)) else {
        let mut classes: IndexMap<&Expr, Vec<usize>, FxBuildHasher> = IndexMap::default();
        items
            .iter()
            .enumerate()
            .for_each(|(index, item)| classes.entry(item).or_default().push(index));
        return Ok(classes.into_values().collect());
    };
    let mut classes: Vec<Vec<usize>> = Vec::new();
    'items: for (index, item) in items.iter().enumerate() {
        for class in &mut classes {
            if session.test(test, [items[class[0]].clone(), item.clone()])? {
                class.push(index);
                continue 'items;
            }
        }
        classes.push(vec![index]);
    }
    Ok(classes)
}

fn first_of_each(
    session: &mut Session,
    expr: &Expr,
    keys: &[Expr],
    test: Option<&Expr>,
) -> Outcome {
    Ok(Some(select(
        expr,
        classes(session, keys, test)?.iter().map(|class| class[0]),
    )))
}

fn delete_duplicates(session: &mut Session, call: &Expr) -> Outcome {
    let expr = need!(nonatomic(session, call, 0));
    first_of_each(session, expr, &elements(expr), call.args().get(1))
}

fn delete_duplicates_by(session: &mut Session, call: &Expr) -> Outcome {
    let expr = need!(nonatomic(session, call, 0));
    let keys = images(session, &call.args()[1], &elements(expr))?;
    first_of_each(session, expr, &keys, None)
}

fn listed<'a>(session: &mut Session, call: &'a Expr) -> Option<&'a Expr> {
    argument(session, call, 0, "list", |arg| {
        is_collection(arg).then_some(arg)
    })
}

fn summarise_classes(
    session: &mut Session,
    call: &Expr,
    summary: fn(&[Expr], &[usize]) -> Expr,
) -> Outcome {
    let items = elements(need!(listed(session, call)));
    Ok(Some(Expr::list(
        classes(session, &items, call.args().get(1))?
            .iter()
            .map(|class| summary(&items, class)),
    )))
}

type Grouping = fn(&mut Session, &[Expr], Option<&Expr>) -> Eval<Vec<Vec<usize>>>;

/// The head that holds groups of the elements of `expr`.
fn outer_head(expr: &Expr) -> Expr {
    if is_collection(expr) {
        sym::List.into()
    } else {
        expr.head().clone()
    }
}

/// Groups by the values of the first function, then each group by the next.
fn group_by_each(
    session: &mut Session,
    expr: &Expr,
    functions: &[Expr],
    grouping: Grouping,
) -> Eval<Expr> {
    let Some((function, inner)) = functions.split_first() else {
        return Ok(expr.clone());
    };
    let keys = images(session, function, &elements(expr))?;
    let groups = grouping(session, &keys, None)?
        .into_iter()
        .map(|group| deep(|| group_by_each(session, &select(expr, group), inner, grouping)));
    Ok(Expr::from_vec(
        outer_head(expr),
        groups.collect::<Eval<_>>()?,
    ))
}

fn gather_by(session: &mut Session, call: &Expr) -> Outcome {
    let expr = need!(listed(session, call));
    group_by_each(session, expr, call.args()[1].operands(sym::List), classes).map(Some)
}

/// The indices of each run of neighbours that are the same.
fn runs(session: &mut Session, items: &[Expr], test: Option<&Expr>) -> Eval<Vec<Vec<usize>>> {
    let mut runs: Vec<Vec<usize>> = Vec::new();
    for (index, item) in items.iter().enumerate() {
        let continues = index > 0
            && match test {
                Some(test) => session.test(test, [items[index - 1].clone(), item.clone()])?,
                None => items[index - 1] == *item,
            };
        match runs.last_mut() {
            Some(run) if continues => run.push(index),
            _ => runs.push(vec![index]),
        }
    }
    Ok(runs)
}

fn split(session: &mut Session, call: &Expr) -> Outcome {
    let expr = need!(nonatomic(session, call, 0));
    let runs = runs(session, &elements(expr), call.args().get(1))?;
    Ok(Some(Expr::call(
        outer_head(expr),
        runs.into_iter().map(|run| select(expr, run)),
    )))
}

fn split_by(session: &mut Session, call: &Expr) -> Outcome {
    let expr = need!(nonatomic(session, call, 0));
    group_by_each(session, expr, call.args()[1].operands(sym::List), runs).map(Some)
}
