//! What the string functions share: reading their arguments, and building strings within the limits.

use ferberite_core::eval::{Eval, Outcome, Session};
use ferberite_core::expr::Expr;
use ferberite_kernel::guard;

use crate::sym;

type Template = (&'static str, &'static str);

pub const NOT_A_STRING: Template = ("string", "Argument `1` of `2` must be a string.");
pub const NOT_STRINGS: Template = (
    "strse",
    "Argument `1` of `2` must be a string or a list of strings.",
);
pub const NOT_A_COUNT: Template = (
    "intnm",
    "Argument `1` of `2` must be a natural number below 2^63.",
);

/// Rejects the argument at `index`, counted from zero, with one of the templates above.
pub fn reject(session: &mut Session, call: &Expr, (tag, _): Template, index: usize) -> Outcome {
    session.reject(call, tag, &[(index + 1).into(), call.clone()])
}

/// Applies `function` to the first argument, which must be a string.
pub fn of_string(
    session: &mut Session,
    call: &Expr,
    function: impl FnOnce(&str) -> Expr,
) -> Outcome {
    match call.args()[0].as_str() {
        Some(text) => Ok(Some(function(text))),
        None => reject(session, call, NOT_A_STRING, 0),
    }
}

/// Applies `function` to the first argument, a string, or to each of a list of strings.
pub fn of_each_string(
    session: &mut Session,
    call: &Expr,
    mut function: impl FnMut(&mut Session, &str) -> Outcome,
) -> Outcome {
    let subject = &call.args()[0];
    let Some(texts) = subject
        .operands(sym::List)
        .iter()
        .map(Expr::as_str)
        .collect::<Option<Vec<_>>>()
    else {
        return reject(session, call, NOT_STRINGS, 0);
    };
    let mut results = Vec::with_capacity(texts.len());
    for text in texts {
        session.tick()?;
        let Some(result) = function(session, text)? else {
            return Ok(None);
        };
        results.push(result);
    }
    Ok(if subject.has_head(sym::List) {
        Some(Expr::list(results))
    } else {
        results.pop()
    })
}

/// Appends to a string, if the limits allow it to grow.
pub fn append(text: &mut String, more: &str) -> Eval<()> {
    if more.len() > text.capacity() - text.len() {
        guard::reserve(2 * (text.len() + more.len()) as u64)?;
    }
    text.push_str(more);
    Ok(())
}

/// The first `count` characters of `text` repeated without end.
pub fn cycled(text: &str, count: usize) -> Eval<String> {
    let length = text.chars().count().max(1);
    guard::reserve(((count / length + 1) as u64).saturating_mul(text.len() as u64))?;
    let mut result = text.repeat(count / length);
    result.extend(text.chars().take(count % length));
    Ok(result)
}

/// Asks whether so many short strings may be made.
pub fn reserve_strings(count: usize) -> Eval<()> {
    const STRING_BYTES: u64 = 72;
    guard::check_length(count as u64)?;
    Ok(guard::reserve(count as u64 * STRING_BYTES)?)
}
