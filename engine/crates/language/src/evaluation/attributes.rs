//! Reading and changing attributes, and their names.

use ferberite_core::eval::{Attributes, Builtin, MANY, Outcome, Session};
use ferberite_core::expr::{Expr, Symbol};

use super::contexts::{named_symbol, named_symbols};
use crate::sym;

ferberite_core::symbols! { ClearAttributes, Unprotect }

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Attributes")
        .hold_all()
        .listable()
        .function(1, 1, attributes),
    Builtin::new("SetAttributes")
        .hold_first()
        .function(2, 2, |session, call| {
            change_each(session, call, Attributes::union)
        }),
    Builtin::new("ClearAttributes")
        .hold_first()
        .function(2, 2, |session, call| {
            change_each(session, call, Attributes::difference)
        }),
    Builtin::new("Protect")
        .hold_all()
        .function(0, MANY, |session, call| {
            protect(session, call, Attributes::union)
        }),
    Builtin::new("Unprotect")
        .hold_all()
        .function(0, MANY, |session, call| {
            protect(session, call, Attributes::difference)
        }),
    Builtin::new("Constant"),
    Builtin::new("Flat"),
    Builtin::new("HoldAll"),
    Builtin::new("HoldAllComplete"),
    Builtin::new("HoldFirst"),
    Builtin::new("HoldRest"),
    Builtin::new("Listable"),
    Builtin::new("Locked"),
    Builtin::new("NHoldAll"),
    Builtin::new("NHoldFirst"),
    Builtin::new("NHoldRest"),
    Builtin::new("NumericFunction"),
    Builtin::new("OneIdentity"),
    Builtin::new("Orderless"),
    Builtin::new("Protected"),
    Builtin::new("SequenceHold"),
];

type Combine = fn(Attributes, Attributes) -> Attributes;

fn attributes(session: &mut Session, call: &Expr) -> Outcome {
    match named_symbol(session, &call.args()[0]) {
        Some(symbol) => Ok(Some(Expr::list(
            session.attributes(symbol).symbols().map(Expr::from),
        ))),
        None => session.reject(call, "ssym", call.args()),
    }
}

/// Combines a symbol's attributes with the named ones. False after a message.
pub fn change(
    session: &mut Session,
    caller: Symbol,
    symbol: Symbol,
    names: &Expr,
    combine: Combine,
) -> bool {
    let old = session.attributes(symbol);
    match Attributes::read(names) {
        Err(unknown) => session.message(caller, "attnf", std::slice::from_ref(unknown)),
        Ok(_) if old.contains(Attributes::LOCKED) => {
            session.message(caller, "locked", &[symbol.into()])
        }
        Ok(named) => {
            session.set_attributes(symbol, combine(old, named));
            return true;
        }
    }
    false
}

fn change_each(session: &mut Session, call: &Expr, combine: Combine) -> Outcome {
    for symbol in named_symbols(session, call, &call.args()[..1])? {
        if !call.args()[1].is(sym::Protected) && !call.args()[1].is(sym::ReadProtected) {
            session.yield_name(symbol);
        } else if call.has_head(ClearAttributes) {
            session.open_name(symbol);
        }
        change(
            session,
            call.head_symbol().unwrap_or(sym::Attributes),
            symbol,
            &call.args()[1],
            combine,
        );
    }
    Ok(Some(Expr::NULL))
}

fn protect(session: &mut Session, call: &Expr, combine: Combine) -> Outcome {
    let mut changed = Vec::new();
    for symbol in named_symbols(session, call, call.args())? {
        if call.has_head(Unprotect) {
            session.open_name(symbol);
        }
        let old = session.attributes(symbol);
        change(
            session,
            call.head_symbol().unwrap_or(sym::Protect),
            symbol,
            &sym::Protected.into(),
            combine,
        );
        if session.attributes(symbol) != old {
            changed.push(Expr::string(session.shortest_name(symbol)));
        }
    }
    Ok(Some(Expr::list(changed)))
}
