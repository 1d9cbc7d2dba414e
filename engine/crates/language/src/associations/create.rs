//! Making associations: from rules, from keys, and by grouping.

use ferberite_core::arguments::messages::{NOT_ASSOCIATION, NOT_COLLECTION};
use ferberite_core::arguments::{collection, complain, images, need, nonatomic};
use ferberite_core::eval::{Attributes, Builtin, Eval, MANY, Outcome, Session};
use ferberite_core::expr::{Association, Expr, deep};
use ferberite_core::structure::array;
use ferberite_core::structure::elements::{elements, index_name, select, with_elements};

use crate::lists::group::classes;
use crate::places::part::{bare_key, missing_key};
use crate::sym;

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Association")
        .attributes(Attributes::HOLD_ALL_COMPLETE)
        .function(0, MANY, association)
        .sub_function(look_up),
    Builtin::new("AssociationQ").function(1, 1, |_, call| {
        Ok(Some(call.args()[0].as_association().is_some().into()))
    }),
    Builtin::new("AssociationThread")
        .function(1, 2, association_thread)
        .messages(&[("idim", "`1` and `2` must have the same length.")]),
    Builtin::new("AssociationMap")
        .function(2, 2, association_map)
        .operator_form(1)
        .messages(&[NOT_COLLECTION]),
    Builtin::new("GroupBy")
        .function(2, 3, group_by)
        .operator_form(0)
        .messages(&[NOT_COLLECTION]),
    Builtin::new("Counts")
        .function(1, 1, counts)
        .messages(&[NOT_COLLECTION]),
    Builtin::new("CountsBy")
        .function(2, 2, counts)
        .operator_form(0)
        .messages(&[NOT_COLLECTION]),
    Builtin::new("PositionIndex")
        .function(1, 1, position_index)
        .messages(&[NOT_COLLECTION]),
    Builtin::new("Merge")
        .function(2, 2, merge)
        .operator_form(0)
        .messages(&[NOT_ASSOCIATION]),
];

fn association(session: &mut Session, call: &Expr) -> Outcome {
    let rules = session.call(sym::List, call.parts())?;
    Ok(Some(
        Association::from_rules(&rules).map_or_else(|| call.with_args(rules.parts()), Expr::from),
    ))
}

/// `assoc[key1, key2, …]`.
fn look_up(_: &mut Session, call: &Expr) -> Outcome {
    let association = need!(call.head().as_association());
    let Some((key, further)) = call.args().split_first() else {
        return Ok(Some(call.head().clone()));
    };
    Ok(Some(match association.get(key) {
        Some(value) if further.is_empty() => value.clone(),
        Some(value) => Expr::call(value, further.iter().cloned()),
        None => missing_key(key),
    }))
}

fn association_thread(session: &mut Session, call: &Expr) -> Outcome {
    let (keys, values) = match call.args() {
        [keys, values] => (keys, values),
        args => need!(args[0].as_rule()),
    };
    let listed = keys.operands(sym::List);
    let values = match values.as_list().filter(|_| keys.has_head(sym::List)) {
        Some(each) if each.len() != listed.len() => {
            return session.reject(call, "idim", &[keys.clone(), values.clone()]);
        }
        Some(each) => each.to_vec(),
        None => vec![values.clone(); listed.len()],
    };
    Ok(Some(
        listed
            .iter()
            .cloned()
            .zip(values)
            .collect::<Association>()
            .into(),
    ))
}

fn association_map(session: &mut Session, call: &Expr) -> Outcome {
    let source = need!(collection(session, call, &call.args()[1]));
    let images = images(session, &call.args()[0], source.args())?;
    Ok(Some(match source.as_list() {
        Some(keys) => keys
            .iter()
            .cloned()
            .zip(images)
            .collect::<Association>()
            .into(),
        None => source.with_args(images),
    }))
}

/// Maps each distinct key to what `summary` makes of the indices at which it stands.
fn index_by(
    session: &mut Session,
    keys: &[Expr],
    mut summary: impl FnMut(&mut Session, Vec<usize>) -> Eval<Expr>,
) -> Eval<Expr> {
    let entries = classes(session, keys, None)?
        .into_iter()
        .map(|class| Ok((keys[class[0]].clone(), summary(session, class)?)));
    Ok(entries.collect::<Eval<Association>>()?.into())
}

fn group_by(session: &mut Session, call: &Expr) -> Outcome {
    let expr = need!(collection(session, call, &call.args()[0]));
    group(
        session,
        expr,
        call.args()[1].operands(sym::List),
        call.args().get(2),
    )
    .map(Some)
}

fn group(
    session: &mut Session,
    expr: &Expr,
    criteria: &[Expr],
    reducer: Option<&Expr>,
) -> Eval<Expr> {
    let Some((criterion, inner)) = criteria.split_first() else {
        return reducer.map_or_else(
            || Ok(expr.clone()),
            |reducer| session.call(reducer, [expr.clone()]),
        );
    };
    let (classifier, projection) = criterion
        .as_rule()
        .map_or((criterion, None), |(classifier, projection)| {
            (classifier, Some(projection))
        });
    let keys = images(session, classifier, &elements(expr))?;
    index_by(session, &keys, |session, class| {
        let mut members = select(expr, class);
        if let Some(projection) = projection {
            let projected =
                with_elements(&members, images(session, projection, &elements(&members))?);
            members = session.evaluate(&projected)?;
        }
        deep(|| group(session, &members, inner, reducer))
    })
}

fn counts(session: &mut Session, call: &Expr) -> Outcome {
    let mut keys = elements(need!(collection(session, call, &call.args()[0])));
    if let Some(function) = call.args().get(1) {
        keys = images(session, function, &keys)?.into();
    }
    index_by(session, &keys, |_, class| Ok(class.len().into())).map(Some)
}

fn position_index(session: &mut Session, call: &Expr) -> Outcome {
    let expr = need!(collection(session, call, &call.args()[0]));
    let name = |index| bare_key(&index_name(expr, index)).clone();
    index_by(session, &elements(expr), |_, class| {
        Ok(Expr::list(class.into_iter().map(name)))
    })
    .map(Some)
}

fn merge(session: &mut Session, call: &Expr) -> Outcome {
    let (mut keys, mut values) = (Vec::new(), Vec::new());
    for source in array::flatten(
        need!(nonatomic(session, call, 0)),
        &sym::List.into(),
        usize::MAX,
    )? {
        let entries = need!(Association::from_rules(&source).or_else(|| complain(
            session,
            call,
            "invrl",
            &call.args()[..1]
        )));
        keys.extend(entries.keys().cloned());
        values.extend(entries.values().cloned());
    }
    index_by(session, &keys, |session, class| {
        session.call(
            &call.args()[1],
            [Expr::list(
                class.into_iter().map(|index| values[index].clone()),
            )],
        )
    })
    .map(Some)
}
