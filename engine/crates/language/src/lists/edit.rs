//! Adding, removing and changing parts at given positions.

use ferberite_core::arguments::messages::NOT_RULES;
use ferberite_core::arguments::{complain, need, nonatomic};
use ferberite_core::eval::{Builtin, Outcome, Session};
use ferberite_core::expr::{Association, Expr};
use ferberite_core::structure::elements::{elements, with_parts};
use ferberite_core::structure::span::index_at;

use crate::places::part::{is_settled, part};
use crate::places::position::{Path, edit, paths, positions};
use crate::sym;

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Append")
        .function(2, 2, |session, call| add_at(session, call, End::Back))
        .operator_form(0)
        .messages(&[NOT_RULES]),
    Builtin::new("Prepend")
        .function(2, 2, |session, call| add_at(session, call, End::Front))
        .operator_form(0)
        .messages(&[NOT_RULES]),
    Builtin::new("Insert")
        .function(2, 3, insert)
        .sub_function(|_, call| Ok(with_operand(call, 0)))
        .messages(&[NOT_RULES, ("ins", "Cannot insert at position `1` in `2`.")]),
    Builtin::new("Delete")
        .function(2, 2, delete)
        .operator_form(0),
    Builtin::new("FlattenAt")
        .function(2, 2, flatten_at)
        .operator_form(0),
    Builtin::new("MapAt")
        .function(2, 3, map_at)
        .sub_function(|_, call| Ok(with_operand(call, 1))),
];

/// Makes `f[a, b][x]` a call of `f` with `x` as its argument at `index`.
fn with_operand(call: &Expr, index: usize) -> Option<Expr> {
    let operator = call.head();
    (operator.head_symbol().is_some() && operator.length() == 2 && call.length() == 1).then(|| {
        let mut args = operator.args().to_vec();
        args.insert(index, call.args()[0].clone());
        operator.with_args(args)
    })
}

#[derive(Clone, Copy, PartialEq)]
pub enum End {
    Front,
    Back,
}

fn add_at(session: &mut Session, call: &Expr, end: End) -> Outcome {
    let mut expr = call.args()[0].clone();
    Ok(add(session, call, &mut expr, &call.args()[1], end).map(|()| expr))
}

/// Adds an element at one end, in place where that is possible.
pub fn add(
    session: &mut Session,
    call: &Expr,
    expr: &mut Expr,
    element: &Expr,
    end: End,
) -> Option<()> {
    if expr.is_atom() {
        return complain(session, call, "normal", &[Expr::ONE, call.clone()]);
    }
    let is_association = expr.as_association().is_some();
    let added = std::slice::from_ref(element);
    match end {
        End::Back if is_association => {
            let added = rules(session, call, element)?;
            for (key, rule) in added.keys().zip(added.rules()) {
                expr.dissociate(key);
                expr.associate(rule.clone());
            }
        }
        End::Front if is_association => {
            *expr = spliced_rules(expr, 0, &rules(session, call, element)?)
        }
        End::Back
            if !expr.is_sole_owner()
                && let Some(longer) = long_list_between(session, expr, &[], added) =>
        {
            *expr = longer
        }
        End::Front if let Some(longer) = long_list_between(session, expr, added, &[]) => {
            *expr = longer
        }
        End::Back => expr.push_arg(element.clone()),
        End::Front => *expr = expr.with_args([element.clone()].into_iter().chain(expr.parts())),
    }
    Some(())
}

/// A long list with more elements at its ends, which the evaluator need not walk again.
pub fn long_list_between(
    session: &Session,
    list: &Expr,
    before: &[Expr],
    after: &[Expr],
) -> Option<Expr> {
    let longer = list.long_list_between(before, after)?;
    let mut added = before.iter().chain(after);
    if session.is_evaluated(list) && added.all(|element| is_settled(session, element)) {
        session.mark_evaluated(&longer);
    }
    Some(longer)
}

pub fn rules(session: &mut Session, call: &Expr, rules: &Expr) -> Option<Association> {
    Association::from_rules(rules)
        .or_else(|| complain(session, call, "invdt", std::slice::from_ref(rules)))
}

/// The association with `added` put in at an index, in place of any entries with the same keys.
fn spliced_rules(association: &Expr, index: usize, added: &Association) -> Expr {
    let stays = |rule: &Expr| {
        rule.as_rule()
            .is_some_and(|(key, _)| added.get(key).is_none())
    };
    let (before, after) = (
        association.parts().take(index),
        association.parts().skip(index),
    );
    with_parts(
        association,
        before
            .filter(stays)
            .chain(added.rules().cloned())
            .chain(after.filter(stays))
            .collect(),
    )
}

/// The path of the part to insert into, the index that the new element gets, and whether it must be rules.
fn insertion_point(expr: &Expr, position: &[Expr]) -> Option<(Path, usize, bool)> {
    let (last, leading) = position.split_last()?;
    let [path] = <[Path; 1]>::try_from(paths(expr, leading)?).ok()?;
    let parent = part(expr, leading)
        .ok()
        .filter(|parent| !parent.is_atom())?;
    let index = match last.as_i64() {
        Some(place) => index_at(place, parent.length() + 1)?,
        None => paths(&parent, std::slice::from_ref(last))?
            .first()?
            .first()?
            .checked_sub(1)?,
    };
    Some((path, index, parent.as_association().is_some()))
}

fn insert(session: &mut Session, call: &Expr) -> Outcome {
    let [expr, element, spec] = call.args() else {
        return Ok(None);
    };
    let (mut edits, mut added) = (Vec::new(), None);
    for position in positions(spec) {
        let Some((path, index, takes_rules)) = insertion_point(expr, position) else {
            return session.reject(
                call,
                "ins",
                &[Expr::list(position.iter().cloned()), expr.clone()],
            );
        };
        if takes_rules {
            added = Some(need!(rules(session, call, element)));
        }
        edits.push((path, index));
    }
    edits.sort_by_key(|&(_, index)| index);
    Ok(Some(edit(expr, edits, |parent, here| {
        if parent.has_head(sym::Association)
            && let Some(added) = &added
        {
            return vec![spliced_rules(&parent, here[0].1, added)];
        }
        let mut args = Vec::with_capacity(parent.length() + here.len());
        for (inserted, &(_, index)) in here.iter().enumerate() {
            args.extend_from_slice(&parent.args()[args.len() - inserted..index]);
            args.push(element.clone());
        }
        args.extend_from_slice(&parent.args()[args.len() - here.len()..]);
        vec![parent.with_args(args)]
    })))
}

/// Replaces each part that `spec` names by what `change` makes of it and the number of times it is named.
fn edit_parts(
    session: &mut Session,
    call: &Expr,
    expr: &Expr,
    spec: &Expr,
    change: impl Fn(Expr, usize) -> Vec<Expr>,
) -> Outcome {
    let mut edits = Vec::new();
    for position in positions(spec) {
        let Some(found) = paths(expr, position) else {
            return session.reject(
                call,
                "partw",
                &[Expr::list(position.iter().cloned()), expr.clone()],
            );
        };
        edits.extend(found.into_iter().map(|path| (path, ())));
    }
    Ok(Some(edit(expr, edits, |part, here| {
        change(part, here.len())
    })))
}

fn delete(session: &mut Session, call: &Expr) -> Outcome {
    edit_parts(session, call, &call.args()[0], &call.args()[1], |_, _| {
        Vec::new()
    })
}

fn flatten_at(session: &mut Session, call: &Expr) -> Outcome {
    let expr = need!(nonatomic(session, call, 0));
    edit_parts(session, call, expr, &call.args()[1], |part, _| {
        if part.is_atom() {
            vec![part]
        } else {
            elements(&part).into_owned()
        }
    })
}

fn map_at(session: &mut Session, call: &Expr) -> Outcome {
    let [function, expr, spec] = call.args() else {
        return Ok(None);
    };
    edit_parts(session, call, expr, spec, |part, times| {
        vec![(0..times).fold(part, |part, _| Expr::call(function, [part]))]
    })
}
