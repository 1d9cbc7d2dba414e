//! The assignment operators, and their undoing.

use ferberite_core::eval::{Attributes, Builtin, Eval, Outcome, RuleKind, Session};
use ferberite_core::expr::{Expr, Symbol};

use super::assign::{Assignment, association_keys, evaluate_left, rule_kind, subject_of, tag_of};
use crate::sym;

const fn operator(name: &str) -> Builtin {
    Builtin::new(name).attributes(Attributes::SEQUENCE_HOLD)
}

pub static BUILTINS: &[Builtin] = &[
    operator("Set").hold_first().function(2, 2, set),
    operator("SetDelayed").hold_all().function(2, 2, set),
    operator("UpSet").hold_first().function(2, 2, up_set),
    operator("UpSetDelayed").hold_all().function(2, 2, up_set),
    operator("TagSet").hold_all().function(3, 3, tag_set),
    operator("TagSetDelayed").hold_all().function(3, 3, tag_set),
    Builtin::new("Unset")
        .hold_first()
        .listable()
        .function(1, 1, unset),
    Builtin::new("TagUnset")
        .hold_all()
        .function(2, 2, tag_unset),
];

fn assignment(call: &Expr) -> Assignment {
    Assignment {
        caller: call.head_symbol().unwrap_or(sym::Set),
    }
}

fn status(done: bool) -> Expr {
    if done {
        Expr::NULL
    } else {
        sym::DollarFailed.into()
    }
}

/// An immediate assignment gives its value, and a delayed one its status.
fn result(call: &Expr, value: Expr, done: bool) -> Outcome {
    let immediate = matches!(
        call.head_symbol(),
        Some(sym::Set | sym::UpSet | sym::TagSet)
    );
    Ok(Some(if immediate { value } else { status(done) }))
}

fn set(session: &mut Session, call: &Expr) -> Outcome {
    let (left, right) = (&call.args()[0], &call.args()[1]);
    let done = assignment(call).assign(session, left, right.clone())?;
    result(call, right.clone(), done)
}

fn up_set(session: &mut Session, call: &Expr) -> Outcome {
    let (left, right) = (evaluate_left(session, &call.args()[0])?, &call.args()[1]);
    let mut tags: Vec<Symbol> = subject_of(&left).args().iter().filter_map(tag_of).collect();
    tags.dedup();
    let mut done = !tags.is_empty();
    if !done {
        session.reject(call, "nosym", std::slice::from_ref(&left))?;
    }
    for tag in tags {
        done &= assignment(call).define(session, tag, RuleKind::Up, left.clone(), right.clone())?;
    }
    result(call, right.clone(), done)
}

/// The tag and the left side of `tag /: left`, and where their rule belongs. `None` after a message.
fn tagged(session: &mut Session, call: &Expr) -> Eval<Option<(Symbol, RuleKind, Expr)>> {
    let Some(tag) = call.args()[0].as_symbol() else {
        session.reject(call, "sym", &[call.args()[0].clone(), Expr::ONE])?;
        return Ok(None);
    };
    session.yield_name(tag);
    let left = evaluate_left(session, &call.args()[1])?;
    let subject = subject_of(&left);
    if tag_of(subject) == Some(tag) {
        return Ok(Some((tag, rule_kind(subject), left)));
    }
    if subject.args().iter().any(|arg| tag_of(arg) == Some(tag)) {
        return Ok(Some((tag, RuleKind::Up, left)));
    }
    session.reject(call, "tagnf", &[tag.into(), left])?;
    Ok(None)
}

fn tag_set(session: &mut Session, call: &Expr) -> Outcome {
    let right = if call.has_head(sym::TagSet) {
        session.evaluate(&call.args()[2])?
    } else {
        call.args()[2].clone()
    };
    let done = match tagged(session, call)? {
        Some((tag, kind, left)) => {
            assignment(call).define(session, tag, kind, left, right.clone())?
        }
        None => false,
    };
    result(call, right, done)
}

fn tag_unset(session: &mut Session, call: &Expr) -> Outcome {
    match tagged(session, call)? {
        Some((tag, kind, left)) => remove_rule(session, call, tag, kind, left),
        None => Ok(Some(status(false))),
    }
}

fn remove_rule(
    session: &mut Session,
    call: &Expr,
    tag: Symbol,
    kind: RuleKind,
    left: Expr,
) -> Outcome {
    if session.would_yield(tag) && left.is(tag) {
        return Ok(Some(status(true)));
    }
    if !assignment(call).may_change(session, tag) {
        return Ok(Some(status(false)));
    }
    let mut done = session.undefine(tag, kind, &left);
    if left.is(tag) {
        session.unset_value(tag);
        done = true;
    } else if !done {
        session.reject(call, "norep", &[left, tag.into()])?;
    }
    Ok(Some(status(done)))
}

fn unset(session: &mut Session, call: &Expr) -> Outcome {
    let left = &call.args()[0];
    match (left.head_symbol(), left.args()) {
        (Some(sym::MessageName), [symbol, tag])
            if let (Some(symbol), Some(tag)) = (symbol.as_symbol(), tag.as_str()) =>
        {
            session.set_message_template(symbol, tag, None);
            return Ok(Some(Expr::NULL));
        }
        (Some(head), [_])
            if matches!(head, sym::Attributes | sym::Options)
                || super::values::kind_of(head).is_some() =>
        {
            return Ok(Some(status(assignment(call).assign(
                session,
                left,
                Expr::list([]),
            )?)));
        }
        _ => {}
    }
    if left.head().is_atom()
        && let Some((variable, keys)) = association_keys(session, left)?
        && let [key] = keys.as_slice()
    {
        let allowed = assignment(call).may_change(session, variable);
        if allowed {
            session.update_value(variable, |_, association| {
                association.dissociate(&key.args()[0])
            });
        }
        return Ok(Some(status(allowed)));
    }
    let left = evaluate_left(session, left)?;
    let subject = subject_of(&left);
    match (
        subject.head_symbol(),
        subject.args().first().and_then(tag_of),
        tag_of(subject),
    ) {
        (Some(sym::Default), Some(tag), _) => remove_rule(session, call, tag, RuleKind::Up, left),
        (_, _, Some(tag)) => remove_rule(session, call, tag, rule_kind(subject), left),
        _ => session
            .reject(call, "nosym", &[left])
            .map(|_| Some(status(false))),
    }
}
