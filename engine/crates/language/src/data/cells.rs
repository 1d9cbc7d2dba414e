//! The numbers in a table, and text that a spreadsheet must not take for more.

use ferberite_core::eval::{Attempt, Session};
use ferberite_core::expr::{Expr, View};
use ferberite_core::syntax::{self, Form};
use ferberite_kernel::number::Number;

pub use crate::strings::decimal::number;

/// As [`number`], with the digits before the point in groups of three.
pub fn grouped_number(text: &str, point: char) -> Option<Expr> {
    let is_mark =
        |it: char| it != point && matches!(it, '.' | ',' | ' ' | '\'' | '\u{a0}' | '\u{202f}');
    let whole = text
        .split(point)
        .next()?
        .trim_start_matches(['+', '-', '\u{2212}']);
    let mark = whole.chars().find(|&it| is_mark(it))?;
    let (first, rest) = whole.split_once(mark)?;
    let is_grouped = (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && rest.split(mark).all(|group| group.len() == 3);
    number(&text.replace(mark, ""), point).filter(|_| is_grouped)
}

/// Whether a spreadsheet would read this text as a formula or a number.
fn needs_guard(text: &str) -> bool {
    let text = text.trim_start_matches('\'');
    text.starts_with(['\t', '\r'])
        || text.trim_start().starts_with(['=', '+', '-', '@'])
        || ['.', ','].into_iter().any(|point| {
            number(text.trim(), point)
                .or(grouped_number(text.trim(), point))
                .is_some()
        })
}

/// The text with the apostrophe that tells a spreadsheet to keep it as text.
pub fn guarded(text: &str) -> String {
    if needs_guard(text) {
        format!("'{text}")
    } else {
        text.to_owned()
    }
}

pub fn unguarded(text: &str) -> &str {
    text.strip_prefix('\'')
        .filter(|rest| needs_guard(rest))
        .unwrap_or(text)
}

/// An integer or a real, in the notation of C.
pub fn number_text(expr: &Expr) -> Option<String> {
    match expr.view() {
        View::Real(value) => Some(format!("{value:?}")),
        View::Number(Number::Big(_)) => {
            let text = syntax::format(expr, Form::Text)
                .replace("*^", "e")
                .replace(".e", ".0e");
            Some(if text.ends_with('.') {
                text + "0"
            } else {
                text
            })
        }
        _ => expr.as_integer().map(|integer| integer.to_string()),
    }
}

/// A string as it is, a number in the notation of C, and anything else so that it reads back.
pub fn text(session: &Session, expr: &Expr) -> Attempt<String> {
    match expr
        .as_str()
        .map(str::to_owned)
        .or_else(|| number_text(expr))
    {
        Some(text) => Ok(text),
        None => Ok(session.try_format(expr, Form::Input)?),
    }
}
