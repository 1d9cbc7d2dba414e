//! Reading the arguments of structural builtins. Arguments are counted from zero.
//!
//! A reader that returns `None` has given the message, so the call is to stay as it is: see [`need`].

pub mod messages;

use crate::eval::{Eval, Session};
use crate::expr::{Expr, Symbol, sym};
use crate::structure::elements::is_collection;
use crate::structure::level::Levels;
use crate::structure::span::Span;

/// The value in an `Option`, or else a return that leaves the call as it is.
#[macro_export]
macro_rules! need {
    ($value:expr) => {
        match $value {
            Some(value) => value,
            None => return Ok(None),
        }
    };
}
pub use need;

/// Gives a message of the builtin that `call` calls.
pub fn complain<T>(session: &mut Session, call: &Expr, tag: &str, details: &[Expr]) -> Option<T> {
    session.message(call.root_symbol()?, tag, details);
    None
}

/// What `read` makes of an argument, or else a message with its position and the call.
pub fn argument<'a, T>(
    session: &mut Session,
    call: &'a Expr,
    index: usize,
    tag: &str,
    read: impl FnOnce(&'a Expr) -> Option<T>,
) -> Option<T> {
    read(&call.args()[index])
        .or_else(|| complain(session, call, tag, &[(index + 1).into(), call.clone()]))
}

pub fn nonatomic<'a>(session: &mut Session, call: &'a Expr, index: usize) -> Option<&'a Expr> {
    argument(session, call, index, "normal", |arg| {
        (!arg.is_atom()).then_some(arg)
    })
}

/// A normal expression that is not an association.
pub fn unkeyed<'a>(session: &mut Session, call: &'a Expr, index: usize) -> Option<&'a Expr> {
    nonatomic(session, call, index)?;
    argument(session, call, index, "list", |arg| {
        arg.as_association().is_none().then_some(arg)
    })
}

pub fn list<'a>(session: &mut Session, call: &'a Expr, index: usize) -> Option<&'a [Expr]> {
    argument(session, call, index, "list", Expr::as_list)
}

/// A list or an association.
pub fn collection<'a>(session: &mut Session, call: &Expr, arg: &'a Expr) -> Option<&'a Expr> {
    if is_collection(arg) {
        Some(arg)
    } else {
        complain(session, call, "invrp", std::slice::from_ref(arg))
    }
}

pub fn count(session: &mut Session, call: &Expr, index: usize) -> Option<usize> {
    argument(session, call, index, "intnm", Expr::as_usize)
}

/// An optional count that may be infinite.
pub fn limit(session: &mut Session, call: &Expr, index: usize, default: usize) -> Option<usize> {
    if session.positional(call).len() <= index {
        return Some(default);
    }
    argument(session, call, index, "intnm", as_limit)
}

pub fn as_limit(arg: &Expr) -> Option<usize> {
    match arg.as_call(sym::UpTo) {
        Some([limit]) if !limit.has_head(sym::UpTo) => as_limit(limit),
        _ if arg.is_infinity() || arg.is(sym::All) => Some(usize::MAX),
        _ => arg.as_usize(),
    }
}

/// One value or a list of them.
pub fn each<T>(arg: &Expr, read: impl FnMut(&Expr) -> Option<T>) -> Option<Vec<T>> {
    arg.operands(sym::List).iter().map(read).collect()
}

/// One value for all of `count` levels, or a list with one for each.
pub fn per_level<T: Clone>(
    arg: &Expr,
    count: usize,
    read: impl FnMut(&Expr) -> Option<T>,
) -> Option<Vec<T>> {
    let values = each(arg, read)?;
    match values.as_slice() {
        [value] => Some(vec![value.clone(); count]),
        _ => (values.len() == count).then_some(values),
    }
}

pub fn lengths(session: &mut Session, call: &Expr, index: usize) -> Option<Vec<usize>> {
    argument(session, call, index, "ilsmn", |arg| {
        each(arg, Expr::as_usize)
    })
}

pub fn sequence(session: &mut Session, call: &Expr, index: usize) -> Option<Span> {
    argument(session, call, index, "seqs", Span::parse_sequence)
}

/// The indices that a span names among the elements of `expr`.
pub fn fitting(
    session: &mut Session,
    call: &Expr,
    tag: &str,
    span: Span,
    expr: &Expr,
) -> Option<Vec<usize>> {
    let [first, last] = span.ends();
    let indices = span.indices(expr.length()).filter(|_| !expr.is_atom());
    indices
        .map(Iterator::collect)
        .or_else(|| complain(session, call, tag, &[first, last, expr.clone()]))
}

/// An optional level specification.
pub fn level_spec(
    session: &mut Session,
    call: &Expr,
    index: usize,
    default: Levels,
) -> Option<Levels> {
    let Some(spec) = session.positional(call).get(index) else {
        return Some(default);
    };
    Levels::parse(spec).or_else(|| complain(session, call, "level", std::slice::from_ref(spec)))
}

/// An optional level specification, with the option `Heads`.
pub fn levels(
    session: &mut Session,
    call: &Expr,
    index: usize,
    default: Levels,
) -> Eval<Option<Levels>> {
    let levels = need!(level_spec(session, call, index, default));
    Ok(Some(levels.with_heads(
        session.option(call, sym::Heads)?.is(sym::True),
    )))
}

pub const HEADS_OPTION: &[(Symbol, &str)] = &[(sym::Heads, "False")];
pub const SAME_TEST_OPTION: &[(Symbol, &str)] = &[(sym::SameTest, "Automatic")];

pub fn same_test(session: &mut Session, call: &Expr) -> Eval<Option<Expr>> {
    Ok(Some(session.option(call, sym::SameTest)?).filter(|test| !test.is(sym::Automatic)))
}

/// The first of the arguments in `range`, if none is an atom and all have one head.
pub fn alike<'a>(
    session: &mut Session,
    call: &'a Expr,
    range: std::ops::Range<usize>,
) -> Option<&'a Expr> {
    let start = range.start;
    let first = &call.args()[start];
    for index in range {
        let other = nonatomic(session, call, index)?;
        if other.head() != first.head() {
            let details = [
                first.head().clone(),
                other.head().clone(),
                (start + 1).into(),
                (index + 1).into(),
            ];
            return complain(session, call, "heads", &details);
        }
    }
    Some(first)
}

/// The value of `function` on each item.
pub fn images(session: &mut Session, function: &Expr, items: &[Expr]) -> Eval<Vec<Expr>> {
    items
        .iter()
        .map(|item| session.call(function, [item.clone()]))
        .collect()
}
