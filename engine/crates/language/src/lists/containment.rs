//! Whether collections have elements, or keys, in common.

use ferberite_core::eval::{Attempt, Builtin, Call};
use ferberite_core::expr::{Association, Expr};
use ferberite_core::structure::elements::elements;
use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use crate::sym;

const fn relation(name: &str, function: fn(&mut Call) -> Attempt) -> Builtin {
    Builtin::new(name)
        .typed(2, 2, function)
        .options(&[(sym::SameTest, "Automatic")])
}

const KEYED: &[(&str, &str)] = &[(
    "invas",
    "Argument `1` of `2` does not have the keys of an association or of rules.",
)];

pub static BUILTINS: &[Builtin] = &[
    relation("ContainsAll", |call| Ok((!has_one(call, 1, false)?).into())).operator_form(0),
    relation(
        "ContainsOnly",
        |call| Ok((!has_one(call, 0, false)?).into()),
    )
    .operator_form(0),
    relation("ContainsExactly", |call| {
        Ok((!has_one(call, 0, false)? && !has_one(call, 1, false)?).into())
    })
    .operator_form(0),
    relation("ContainsAny", |call| Ok(has_one(call, 1, true)?.into())).operator_form(0),
    relation("ContainsNone", |call| Ok((!has_one(call, 1, true)?).into())).operator_form(0),
    relation("IntersectingQ", |call| Ok(has_one(call, 1, true)?.into())),
    relation("DisjointQ", |call| Ok((!has_one(call, 1, true)?).into())),
    Builtin::new("KeyMemberQ")
        .operator_form(0)
        .typed(2, 2, |call| Ok(has_key(call)?.into()))
        .messages(KEYED),
    Builtin::new("KeyFreeQ")
        .operator_form(0)
        .typed(2, 2, |call| Ok((!has_key(call)?).into()))
        .messages(KEYED),
    Builtin::new("KeyUnion")
        .typed(1, 2, key_union)
        .messages(KEYED),
];

/// Whether the argument at `index` has an element that is, or is not, `shared` with the other.
fn has_one(call: &mut Call, index: usize, shared: bool) -> Attempt<bool> {
    let read = |index| call.read(index, "normal", |it| (!it.is_atom()).then(|| elements(it)));
    let (own, others) = (read(index)?, read(1 - index)?);
    let Some(test) = call.option::<Option<Expr>>(sym::SameTest)? else {
        let others: FxHashSet<&Expr> = others.iter().collect();
        return Ok(own.iter().any(|item| others.contains(item) == shared));
    };
    for item in own.iter() {
        let mut is_found = false;
        for other in others.iter() {
            is_found = is_found || call.session.test(&test, [item.clone(), other.clone()])?;
        }
        if is_found == shared {
            return Ok(true);
        }
    }
    Ok(false)
}

fn has_key(call: &mut Call) -> Attempt<bool> {
    let association = call.read(0, "invas", Association::from_rules)?;
    let pattern = call.session.pattern(&call.args[1]);
    for key in association.keys() {
        if pattern.matches(call.session, key)? {
            return Ok(true);
        }
    }
    Ok(false)
}

fn key_union(call: &mut Call) -> Attempt {
    let all: Vec<Association> = call.read(0, "invas", |it| {
        it.as_list()?.iter().map(Association::from_rules).collect()
    })?;
    let keys: IndexSet<&Expr> = all.iter().flat_map(Association::keys).collect();
    let absent = |key: &Expr| match call.args.get(1) {
        Some(function) => Expr::call(function, [key.clone()]),
        None => Expr::call(sym::Missing, [Expr::string("KeyAbsent"), key.clone()]),
    };
    let filled = |one: &Association| {
        let rule = |&key: &&Expr| {
            Expr::rule(
                key.clone(),
                one.get(key).cloned().unwrap_or_else(|| absent(key)),
            )
        };
        Expr::call(sym::Association, keys.iter().map(rule))
    };
    Ok(Expr::list(all.iter().map(filled)))
}
