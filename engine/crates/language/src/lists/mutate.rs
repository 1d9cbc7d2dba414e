//! Growing and shrinking the value of a variable in place.

use ferberite_core::arguments::messages::{NOT_ASSOCIATION, NOT_RULES};
use ferberite_core::arguments::{complain, need};
use ferberite_core::eval::{Attributes, Builtin, Eval, Outcome, Session};
use ferberite_core::expr::{Expr, Symbol};
use ferberite_core::structure::elements::is_collection;
use ferberite_core::structure::span::Span;

use super::edit::{End, add, rules};
use crate::places::part::{assign_part, bare_key, is_settled, part};
use crate::sym;

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("AppendTo")
        .hold_first()
        .function(2, 2, |session, call| add_to(session, call, End::Back))
        .messages(&[NOT_RULES]),
    Builtin::new("PrependTo")
        .hold_first()
        .function(2, 2, |session, call| add_to(session, call, End::Front))
        .messages(&[NOT_RULES]),
    Builtin::new("AssociateTo")
        .hold_first()
        .function(2, 2, associate_to)
        .messages(&[NOT_RULES, NOT_ASSOCIATION]),
    Builtin::new("KeyDropFrom")
        .hold_first()
        .function(2, 2, key_drop_from)
        .messages(&[NOT_ASSOCIATION]),
];

/// Applies `change`, which adds at most the second argument, to the value of the first. Gives the new value.
fn mutate(
    session: &mut Session,
    call: &Expr,
    change: impl FnOnce(&mut Session, &mut Expr) -> Option<()>,
) -> Outcome {
    let place = &call.args()[0];
    let located = locate(session, place)?;
    let mut value = match &located {
        Some((variable, indices)) if !indices.is_empty() => {
            let whole = session.evaluate(&(*variable).into())?;
            let part = need!(
                part(&whole, indices)
                    .map_err(|error| error.report(session, sym::Part, place))
                    .ok()
            );
            session.evaluate(&part)?
        }
        _ => session.evaluate(place)?,
    };
    if value == *place || value.has_head(sym::Missing) {
        return session.reject(call, "rvalue", std::slice::from_ref(place));
    }
    let stays_evaluated = is_collection(&value)
        && session.is_evaluated(&value)
        && is_settled(session, &call.args()[1]);
    let Some((variable, indices)) = located else {
        return Ok(
            change(session, &mut value).map(|()| Expr::call(sym::Set, [place.clone(), value]))
        );
    };
    let changed = session.update_value(variable, |session, whole| {
        // Taking the value out leaves it with one owner, so that it changes in place.
        if !assign_part(session, whole, &indices, Expr::NULL)? {
            return Ok(None);
        }
        let changed = change(session, &mut value).is_some();
        if stays_evaluated {
            session.mark_evaluated(&value);
        }
        assign_part(session, whole, &indices, value.clone())?;
        Ok(changed.then_some(value))
    });
    changed.unwrap_or(Ok(None))
}

/// The variable that holds the place, and the evaluated indices of the place in its value, if it may change there.
fn locate(session: &mut Session, place: &Expr) -> Eval<Option<(Symbol, Vec<Expr>)>> {
    let (holder, indices) = match place.as_call(sym::Part) {
        Some([holder, indices @ ..]) => (holder, indices.to_vec()),
        _ if place.is_atom() => (place, Vec::new()),
        _ => (
            place.head(),
            place
                .parts()
                .map(|key| Expr::call(sym::Key, [key]))
                .collect(),
        ),
    };
    let variable = need!(
        holder
            .as_symbol()
            .filter(|&symbol| !session.attributes(symbol).contains(Attributes::PROTECTED))
    );
    let whole = need!(session.value(variable));
    if !place.is_atom() && !place.has_head(sym::Part) && whole.as_association().is_none() {
        return Ok(None);
    }
    let indices = indices
        .iter()
        .map(|index| session.evaluate(index))
        .collect::<Eval<Vec<_>>>()?;
    let names_several = |index: &Expr| Span::parse(index).is_some() || index.has_head(sym::List);
    Ok((!indices.iter().any(names_several)).then_some((variable, indices)))
}

fn add_to(session: &mut Session, call: &Expr, end: End) -> Outcome {
    mutate(session, call, |session, value| {
        add(session, call, value, &call.args()[1], end)
    })
}

fn require_association(session: &mut Session, call: &Expr, value: &Expr) -> Option<()> {
    value
        .as_association()
        .map(|_| ())
        .or_else(|| complain(session, call, "invrl", std::slice::from_ref(value)))
}

fn associate_to(session: &mut Session, call: &Expr) -> Outcome {
    mutate(session, call, |session, value| {
        require_association(session, call, value)?;
        let added = &call.args()[1];
        if added.as_rule().is_none() {
            rules(session, call, added)?;
        }
        value.associate(added.clone()).then_some(())
    })
}

fn key_drop_from(session: &mut Session, call: &Expr) -> Outcome {
    mutate(session, call, |session, value| {
        require_association(session, call, value)?;
        call.args()[1]
            .operands(sym::List)
            .iter()
            .for_each(|key| value.dissociate(bare_key(key)));
        Some(())
    })
}
