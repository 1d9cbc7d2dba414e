//! Reading and rearranging associations by their keys.

use std::borrow::Cow;

use ferberite_core::arguments::messages::NOT_ASSOCIATION;
use ferberite_core::arguments::{complain, images, need};
use ferberite_core::eval::{Attributes, Builtin, Eval, Outcome, Session};
use ferberite_core::expr::{Association, Expr};
use ferberite_core::structure::elements::is_collection;
use ferberite_core::structure::order::ordering;
use rustc_hash::FxHashSet;

use crate::lists::select::indices_where;
use crate::places::part::{bare_key, missing_key};
use crate::sym;

const fn keyed(name: &str) -> Builtin {
    Builtin::new(name).messages(&[NOT_ASSOCIATION])
}

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Key").sub_function(key_operator),
    keyed("Keys").function(1, 2, |session, call| {
        Ok(sides(session, call, &call.args()[0], 0))
    }),
    keyed("Values").function(1, 2, |session, call| {
        Ok(sides(session, call, &call.args()[0], 1))
    }),
    keyed("Lookup")
        .attributes(Attributes::HOLD_ALL_COMPLETE)
        .function(2, 4, lookup)
        .operator_form(0),
    keyed("KeyExistsQ")
        .function(2, 2, key_exists)
        .operator_form(0),
    keyed("KeyDrop").function(2, 2, key_drop).operator_form(0),
    keyed("KeyTake").function(2, 2, key_take).operator_form(0),
    keyed("KeySelect")
        .function(2, 2, key_select)
        .operator_form(0),
    keyed("KeySort").function(1, 2, key_sort),
    keyed("KeySortBy")
        .function(2, 2, key_sort_by)
        .operator_form(0),
    keyed("KeyMap").function(2, 2, key_map).operator_form(1),
    keyed("KeyValueMap")
        .function(2, 2, key_value_map)
        .operator_form(1),
];

/// An association, or one made from rules.
fn table<'a>(session: &mut Session, call: &Expr, source: &'a Expr) -> Option<Cow<'a, Association>> {
    let table = source
        .as_association()
        .map(Cow::Borrowed)
        .or_else(|| Association::from_rules(source).map(Cow::Owned));
    table.or_else(|| complain(session, call, "invrl", std::slice::from_ref(source)))
}

/// Applies `action` to an association or a list of rules, or to each of a list of those.
fn for_each_table(
    session: &mut Session,
    call: &Expr,
    source: &Expr,
    action: &mut impl FnMut(&mut Session, &Association) -> Eval<Expr>,
) -> Outcome {
    match source.as_list() {
        Some(sources @ [_, ..]) if sources.iter().all(is_collection) => {
            let results = sources
                .iter()
                .map(|source| source.descend(|| for_each_table(session, call, source, action)));
            Ok(results.collect::<Eval<Option<Vec<_>>>>()?.map(Expr::list))
        }
        _ => {
            let table = need!(table(session, call, source));
            action(session, &table).map(Some)
        }
    }
}

fn key_operator(_: &mut Session, call: &Expr) -> Outcome {
    Ok(match (call.head().as_call(sym::Key), call.args()) {
        (Some([key]), [source]) if source.as_association().is_some() => {
            Some(Expr::call(source, [key.clone()]))
        }
        _ => None,
    })
}

/// The left (0) or the right (1) side of each rule.
fn sides(session: &mut Session, call: &Expr, source: &Expr, side: usize) -> Option<Expr> {
    if source.as_rule().is_some() {
        return source.part(side).map(|part| {
            call.args()[1..]
                .iter()
                .fold(part, |part, wrapper| Expr::call(wrapper, [part]))
        });
    }
    if !is_collection(source) {
        return complain(session, call, "invrl", std::slice::from_ref(source));
    }
    source
        .descend(|| {
            source
                .parts()
                .map(|part| sides(session, call, &part, side))
                .collect::<Option<Vec<_>>>()
        })
        .map(Expr::list)
}

fn lookup(session: &mut Session, call: &Expr) -> Outcome {
    let args = call.args();
    let (source, keys) = (session.evaluate(&args[0])?, session.evaluate(&args[1])?);
    let value = |table: &Association, key: &Expr| match table.get(bare_key(key)) {
        Some(value) => args.get(3).map_or_else(
            || value.clone(),
            |wrapper| Expr::call(wrapper, [value.clone()]),
        ),
        None => call.part(2).unwrap_or_else(|| missing_key(bare_key(key))),
    };
    for_each_table(session, call, &source, &mut |_, table| {
        Ok(if keys.has_head(sym::List) {
            keys.map_args(|key| value(table, key))
        } else {
            value(table, &keys)
        })
    })
}

fn key_exists(session: &mut Session, call: &Expr) -> Outcome {
    let table = table(session, call, &call.args()[0]);
    Ok(Some(
        table
            .is_some_and(|table| table.get(bare_key(&call.args()[1])).is_some())
            .into(),
    ))
}

/// Keeps the entries at the indices that `choose` gives, in that order.
fn rearrange(
    session: &mut Session,
    call: &Expr,
    mut choose: impl FnMut(&mut Session, &Association) -> Eval<Vec<usize>>,
) -> Outcome {
    for_each_table(session, call, &call.args()[0], &mut |session, table| {
        Ok(table.select(&choose(session, table)?).into())
    })
}

fn keys_of(table: &Association) -> Vec<Expr> {
    table.keys().cloned().collect()
}

fn key_drop(session: &mut Session, call: &Expr) -> Outcome {
    let dropped: FxHashSet<&Expr> = call.args()[1]
        .operands(sym::List)
        .iter()
        .map(bare_key)
        .collect();
    rearrange(session, call, |_, table| {
        Ok(table
            .keys()
            .enumerate()
            .filter(|(_, key)| !dropped.contains(key))
            .map(|(index, _)| index)
            .collect())
    })
}

fn key_take(session: &mut Session, call: &Expr) -> Outcome {
    let keys = call.args()[1].operands(sym::List);
    rearrange(session, call, |_, table| {
        Ok(keys
            .iter()
            .filter_map(|key| table.index_of(bare_key(key)))
            .collect())
    })
}

fn key_select(session: &mut Session, call: &Expr) -> Outcome {
    rearrange(session, call, |session, table| {
        indices_where(session, &keys_of(table), &call.args()[1], true, usize::MAX)
    })
}

fn key_sort(session: &mut Session, call: &Expr) -> Outcome {
    rearrange(session, call, |session, table| {
        ordering(session, &keys_of(table), call.args().get(1))
    })
}

fn key_sort_by(session: &mut Session, call: &Expr) -> Outcome {
    rearrange(session, call, |session, table| {
        let criteria = images(session, &call.args()[1], &keys_of(table))?;
        ordering(session, &criteria, None)
    })
}

fn key_map(session: &mut Session, call: &Expr) -> Outcome {
    let table = need!(table(session, call, &call.args()[1]));
    let rekeyed = |rule: &Expr| {
        rule.with_args([
            Expr::call(&call.args()[0], rule.part(0)),
            rule.args()[1].clone(),
        ])
    };
    Ok(Some(Expr::call(
        sym::Association,
        table.rules().map(rekeyed),
    )))
}

fn key_value_map(session: &mut Session, call: &Expr) -> Outcome {
    let table = need!(table(session, call, &call.args()[1]));
    Ok(Some(Expr::list(
        table
            .rules()
            .map(|rule| Expr::call(&call.args()[0], rule.parts())),
    )))
}
