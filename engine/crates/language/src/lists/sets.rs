//! Expressions as sets of their arguments.

use ferberite_core::arguments::messages::HEADS;
use ferberite_core::arguments::{SAME_TEST_OPTION, alike, need, same_test};
use ferberite_core::eval::{Attributes, Builtin, Eval, MANY, Outcome, Session};
use ferberite_core::expr::Expr;
use ferberite_core::structure::elements::{elements, with_parts};
use rustc_hash::FxHashSet;

use super::group::classes;

const ASSOCIATIVE: Attributes = Attributes::FLAT.union(Attributes::ONE_IDENTITY);

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Union")
        .attributes(ASSOCIATIVE)
        .function(0, MANY, |session, call| combine(session, call, union))
        .options(SAME_TEST_OPTION)
        .messages(&[HEADS]),
    Builtin::new("Intersection")
        .attributes(ASSOCIATIVE)
        .function(0, MANY, |session, call| {
            combine(session, call, |session, sets, test| {
                filter_by_others(session, sets, test, true)
            })
        })
        .options(SAME_TEST_OPTION)
        .messages(&[HEADS]),
    Builtin::new("Complement")
        .function(1, MANY, |session, call| {
            combine(session, call, |session, sets, test| {
                filter_by_others(session, sets, test, false)
            })
        })
        .options(SAME_TEST_OPTION)
        .messages(&[HEADS]),
    Builtin::new("SubsetQ")
        .function(2, 2, subset_q)
        .messages(&[HEADS]),
    Builtin::new("SameTest"),
];

fn sorted_set(session: &mut Session, mut items: Vec<Expr>, test: Option<&Expr>) -> Eval<Vec<Expr>> {
    items.sort_unstable();
    items.dedup();
    if test.is_none() {
        return Ok(items);
    }
    Ok(classes(session, &items, test)?
        .iter()
        .map(|class| items[class[0]].clone())
        .collect())
}

/// Finds the elements of the result, in any order and with repeats, given the sets and the test for sameness.
type Operation = fn(&mut Session, &[Expr], Option<&Expr>) -> Eval<Vec<Expr>>;

fn combine(session: &mut Session, call: &Expr, operation: Operation) -> Outcome {
    let sets = session.positional(call);
    if sets.is_empty() {
        return Ok(Some(Expr::list([])));
    }
    let (first, test) = (
        need!(alike(session, call, 0..sets.len())),
        same_test(session, call)?,
    );
    let items = operation(session, sets, test.as_ref())?;
    Ok(Some(with_parts(
        first,
        sorted_set(session, items, test.as_ref())?,
    )))
}

fn union(_: &mut Session, sets: &[Expr], _: Option<&Expr>) -> Eval<Vec<Expr>> {
    Ok(sets.iter().flat_map(Expr::parts).collect())
}

/// The elements of the first set that are in every other (`wanted`), or in none.
fn filter_by_others(
    session: &mut Session,
    sets: &[Expr],
    test: Option<&Expr>,
    wanted: bool,
) -> Eval<Vec<Expr>> {
    let mut items = sets[0].args().to_vec();
    for other in &sets[1..] {
        let mut present = memberships(session, &items, other.args(), test)?.into_iter();
        items.retain(|_| present.next() == Some(wanted));
    }
    Ok(items)
}

/// For each item, whether it is in the set.
fn memberships(
    session: &mut Session,
    items: &[Expr],
    set: &[Expr],
    test: Option<&Expr>,
) -> Eval<Vec<bool>> {
    let Some(test) = test else {
        let set: FxHashSet<&Expr> = set.iter().collect();
        return Ok(items.iter().map(|item| set.contains(item)).collect());
    };
    let is_member = |item: &Expr| {
        let mut verdicts = set
            .iter()
            .map(|member| session.test(test, [item.clone(), member.clone()]));
        verdicts
            .find(|verdict| !matches!(verdict, Ok(false)))
            .unwrap_or(Ok(false))
    };
    items.iter().map(is_member).collect()
}

fn subset_q(session: &mut Session, call: &Expr) -> Outcome {
    let all = need!(alike(session, call, 0..2));
    let present = memberships(session, &elements(&call.args()[1]), &elements(all), None)?;
    Ok(Some((!present.contains(&false)).into()))
}
