//! A rough lexer for Wolfram Language text.
//!
//! The harness never parses an expression. It only needs to know where the strings, comments,
//! names and numbers are: to join continued lines, to compare reals and to highlight.

use std::sync::LazyLock;

use regex::Regex;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    String,
    Comment,
    /// A string or comment that the text ends inside.
    Unclosed,
    Name,
    Number,
    /// `%`, `%%` or `%3`.
    History,
    Space,
    /// Any other single character.
    Mark,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
}

/// Splits `text` into tokens that, joined, are `text` again.
pub(crate) fn tokens(mut text: &str) -> impl Iterator<Item = Token<'_>> {
    std::iter::from_fn(move || {
        let (kind, length) = first_token(text)?;
        let (token, rest) = text.split_at(length);
        text = rest;
        Some(Token { kind, text: token })
    })
}

/// The symbol names in `text`.
pub(crate) fn names(text: &str) -> impl Iterator<Item = &str> {
    tokens(text)
        .filter(|token| token.kind == Kind::Name)
        .map(|token| token.text)
}

pub(crate) fn is_name(text: &str) -> bool {
    first_token(text) == Some((Kind::Name, text.len()))
}

fn first_token(text: &str) -> Option<(Kind, usize)> {
    static NUMBER: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"^[0-9]+(?:\.[0-9]*)?(?:``?[0-9.]*)?(?:\*\^[+-]?[0-9]+)?")
            .expect("a valid pattern")
    });
    let run = |belongs: fn(char) -> bool| text.find(|c| !belongs(c)).unwrap_or(text.len());
    let closed =
        |kind, end: Option<usize>| end.map_or((Kind::Unclosed, text.len()), |end| (kind, end));
    Some(match text.chars().next()? {
        '"' => closed(Kind::String, string_end(text)),
        '(' if text.starts_with("(*") => closed(Kind::Comment, comment_end(text)),
        '%' if text.starts_with("%%") => (Kind::History, run(|c| c == '%')),
        '%' => (
            Kind::History,
            1 + text[1..].bytes().take_while(u8::is_ascii_digit).count(),
        ),
        '0'..='9' => (Kind::Number, NUMBER.find(text)?.end()),
        c if c.is_alphabetic() || c == '$' => {
            (Kind::Name, run(|c| c.is_alphanumeric() || c == '$'))
        }
        c if c.is_whitespace() => (Kind::Space, run(char::is_whitespace)),
        c => (Kind::Mark, c.len_utf8()),
    })
}

fn string_end(text: &str) -> Option<usize> {
    let mut bytes = text.bytes().enumerate().skip(1);
    loop {
        match bytes.next()? {
            (_, b'\\') => bytes.next()?,
            (index, b'"') => return Some(index + 1),
            _ => continue,
        };
    }
}

fn comment_end(text: &str) -> Option<usize> {
    let (mut depth, mut index) = (1_usize, 2);
    while depth > 0 {
        match text.as_bytes().get(index..index + 2)? {
            b"(*" => (depth, index) = (depth + 1, index + 2),
            b"*)" => (depth, index) = (depth - 1, index + 2),
            _ => index += 1,
        }
    }
    Some(index)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn strings_and_nested_comments_hide_names() {
        let text = r#"f["a\"b", (* c (* d *) e *) $g2] 1.5`20*^-3 %% "h"#;
        assert_eq!(names(text).collect::<Vec<_>>(), ["f", "$g2"]);
        let last: Vec<_> = tokens(text)
            .filter(|token| token.kind != Kind::Space)
            .skip(7)
            .collect();
        let last: Vec<_> = last.iter().map(|token| (token.kind, token.text)).collect();
        assert_eq!(
            last,
            [
                (Kind::Number, "1.5`20*^-3"),
                (Kind::History, "%%"),
                (Kind::Unclosed, "\"h")
            ]
        );
    }
}
