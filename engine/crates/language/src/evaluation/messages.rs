//! Giving, silencing and detecting messages, and the templates that all builtins share.

use ferberite_core::eval::{Builtin, MANY, Outcome, Session, Silence};
use ferberite_core::expr::{Expr, Symbol};

use crate::sym;

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("MessageName")
        .hold_first()
        .function(2, 2, |session, call| {
            Ok(read_name(call).and_then(|(symbol, tag)| session.message_template(symbol, &tag)))
        }),
    Builtin::new("Message")
        .hold_first()
        .function(1, MANY, message),
    Builtin::new("Quiet").hold_all().function(1, 2, quiet),
    Builtin::new("Check").hold_all().function(2, MANY, check),
    Builtin::new("On")
        .hold_all()
        .function(0, MANY, |session, call| switch(session, call, true)),
    Builtin::new("Off")
        .hold_all()
        .function(0, MANY, |session, call| switch(session, call, false)),
    Builtin::new("General").messages(GENERAL),
];

const GENERAL: &[(&str, &str)] = &[
    (
        "argb",
        "`1` was called with `2` arguments; between `3` and `4` are expected.",
    ),
    (
        "argm",
        "`1` was called with `2` arguments; `3` or more are expected.",
    ),
    ("argr", "`1` was called with 1 argument; `3` are expected."),
    (
        "argrx",
        "`1` was called with `2` arguments; `3` are expected.",
    ),
    (
        "argt",
        "`1` was called with `2` arguments; `3` or `4` are expected.",
    ),
    ("argx", "`1` was called with `2` arguments; 1 is expected."),
    ("attnf", "`1` is not a known attribute."),
    ("bool", "True or False is expected at position `1` in `2`."),
    ("div", "`1` does not converge."),
    ("dup", "The local variable `1` occurs twice in `2`."),
    (
        "elements",
        "Argument `1` of `2` is not a list of the expected kind.",
    ),
    (
        "fault",
        "The evaluation stopped at a fault in Ferberite itself. Please report the input.",
    ),
    (
        "innf",
        "A non-negative integer or Infinity is expected at position `1` in `2`.",
    ),
    ("int", "An integer is expected at position `1` in `2`."),
    (
        "intm",
        "A machine-sized integer is expected at position `1` in `2`.",
    ),
    (
        "intnm",
        "A non-negative machine-sized integer is expected at position `1` in `2`.",
    ),
    (
        "intpm",
        "A positive machine-sized integer is expected at position `1` in `2`.",
    ),
    ("iterb", "The iterator `1` does not have suitable bounds."),
    ("itform", "`1` does not have the form of an iterator."),
    (
        "itraw",
        "`1` is not a symbol, so it cannot be an iteration variable.",
    ),
    ("ivar", "`1` is not a valid variable."),
    (
        "level",
        "The level specification `1` is not of the form n, {n} or {m, n}.",
    ),
    ("limit", "The evaluation was stopped at the limit `1`."),
    (
        "limset",
        "`1` cannot be set to `2`; it must be Infinity or an integer of at least 20.",
    ),
    ("list", "A list is expected at position `1` in `2`."),
    ("locked", "The symbol `1` is locked."),
    ("lvlist", "The local variables `1` are not a list."),
    ("lvsym", "`1` in the local variables `2` is not a symbol."),
    (
        "missing",
        "`1` is a function of the Wolfram Language that Ferberite lacks. Its calls stay as they are.",
    ),
    ("name", "`1` is not a message name of the form symbol::tag."),
    (
        "nomem",
        "The evaluation was stopped, as it needs more memory than the limit `1` allows.",
    ),
    ("noopen", "Cannot read `1`: `2`."),
    ("norep", "No assignment for `1` was found on `2`."),
    (
        "normal",
        "An expression with parts is expected at position `1` in `2`.",
    ),
    (
        "nosym",
        "`1` has no symbol to which a rule can be attached.",
    ),
    ("noval", "The symbol `1` in a part assignment has no value."),
    ("nowrite", "Cannot write `1`: `2`."),
    ("options", "`1` is not an option rule or a list of them."),
    ("optnf", "`1` is not a known option of `2`."),
    ("optvg", "The option `1` cannot have the value `2` here."),
    ("optx", "`1` is not an option of `2`."),
    (
        "ovfl",
        "Overflow: the number would have more than `1` bits (max-integer-bits).",
    ),
    (
        "partd",
        "The part specification `1` is deeper than the expression.",
    ),
    ("partw", "Part `1` of `2` does not exist."),
    ("pkspec1", "`1` cannot be used as a part specification."),
    (
        "rational",
        "An integer or a fraction is expected at position `1` in `2`.",
    ),
    ("reps", "`1` is neither a rule nor a list of rules."),
    (
        "rvalue",
        "`1` is not a variable with a value, so its value cannot be changed.",
    ),
    ("sandbox", "`1` is not allowed in the sandbox."),
    ("setps", "`1` in a part assignment is not a symbol."),
    ("setraw", "`1` is not something that can be assigned to."),
    ("shape", "The lists `1` and `2` do not have the same shape."),
    (
        "shdw",
        "The name `1` is in both `2` and `3`, so one may hide the other.",
    ),
    ("spsym", "The system variable `1` cannot be cleared."),
    ("ssym", "`1` is not a symbol or the name of one."),
    ("stop", "`1` will not be shown again for this input."),
    ("string", "A string is expected at position `1` in `2`."),
    ("sym", "The argument `1` at position `2` is not a symbol."),
    ("symbol", "A symbol is expected at position `1` in `2`."),
    (
        "tagnf",
        "The tag `1` is not the head or an argument of `2`.",
    ),
    (
        "take",
        "Positions `1` to `2` are not there to take from `3`.",
    ),
    ("tdlen", "The lists in `1` have unequal lengths."),
    (
        "vrule",
        "The values of `1` cannot be set to `2`, which is not a list of rules.",
    ),
    ("write", "The tag `1` in `2` is protected."),
    ("wrsym", "The symbol `1` is protected."),
    (
        "yield",
        "Your definition of `1` in `2` hides the builtin of that name.",
    ),
    ("zdiv", "`1` divides by zero."),
    ("ztest", "Whether `1` is zero could not be decided."),
];

fn read_name(name: &Expr) -> Option<(Symbol, String)> {
    let [symbol, tag] = name.as_call(sym::MessageName)? else {
        return None;
    };
    Some((symbol.as_symbol()?, tag.as_str()?.to_owned()))
}

/// Message names, or lists of them. `None` after a message.
fn read_names(session: &mut Session, call: &Expr, specs: &[Expr]) -> Option<Vec<(Symbol, String)>> {
    let names = specs
        .iter()
        .flat_map(|spec| spec.operands(sym::List))
        .map(|name| read_name(name).ok_or(name));
    names
        .collect::<Result<_, _>>()
        .map_err(|name| session.reject(call, "name", std::slice::from_ref(name)))
        .ok()
}

fn read_silence(session: &mut Session, call: &Expr, specs: &[Expr]) -> Option<Silence> {
    match specs {
        [] => Some(Silence::All),
        [spec] if spec.is(sym::All) => Some(Silence::All),
        [spec] if spec.is(sym::None) => Some(Silence::Only(Vec::new())),
        _ => read_names(session, call, specs).map(Silence::Only),
    }
}

fn message(session: &mut Session, call: &Expr) -> Outcome {
    let Some((symbol, tag)) = read_name(&call.args()[0]) else {
        return session.reject(call, "name", call.args());
    };
    session.message(symbol, &tag, &call.args()[1..]);
    Ok(Some(Expr::NULL))
}

fn quiet(session: &mut Session, call: &Expr) -> Outcome {
    let Some(silence) = read_silence(session, call, &call.args()[1..]) else {
        return Ok(None);
    };
    session
        .silencing(silence, |session| session.evaluate(&call.args()[0]))
        .map(Some)
}

fn check(session: &mut Session, call: &Expr) -> Outcome {
    let Some(wanted) = read_silence(session, call, &call.args()[2..]) else {
        return Ok(None);
    };
    let (outcome, heard) = session.checking(wanted, |session| session.evaluate(&call.args()[0]));
    outcome.map(|value| if heard { call.part(1) } else { Some(value) })
}

fn switch(session: &mut Session, call: &Expr, on: bool) -> Outcome {
    if matches!(call.args(), [name] if name.is(super::watching::Assert)) {
        super::watching::switch_assertions(session, on);
        return Ok(Some(Expr::NULL));
    }
    let Some(names) = read_names(session, call, call.args()) else {
        return Ok(None);
    };
    names
        .into_iter()
        .for_each(|name| session.switch_message(name, on));
    Ok(Some(Expr::NULL))
}
