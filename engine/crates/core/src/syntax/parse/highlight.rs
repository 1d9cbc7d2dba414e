//! Tokens for editors: what to colour, and where names stand.

use std::ops::Range;

use super::lexer::Lexer;
use super::token::Kind;
use crate::syntax::Dialect;

/// What a piece of source text is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TokenKind {
    /// The name of a symbol.
    Name,
    /// A number.
    Number,
    /// A string, closed or not.
    String,
    /// A blank such as `x_`, or a slot such as `#1`.
    Placeholder,
    /// One or more comments, with the spaces around them.
    Comment,
    /// An operator, a bracket or a stray character.
    Other,
}

/// The tokens of any text, valid or not, with their byte ranges.
pub fn tokens(text: &str) -> Vec<(TokenKind, Range<usize>)> {
    let mut lexer = Lexer::new(text, 0, Dialect::Wolfram);
    let mut tokens = Vec::new();
    loop {
        let previous_end = lexer.position();
        let token = lexer.next_token();
        if text[previous_end..token.start].contains("(*") {
            tokens.push((TokenKind::Comment, previous_end..token.start));
        }
        let kind = match token.kind {
            Kind::End => return tokens,
            Kind::Name(_) => TokenKind::Name,
            Kind::Number => TokenKind::Number,
            Kind::Blank { .. } | Kind::Slot | Kind::NamedSlot(_) => TokenKind::Placeholder,
            _ if text[token.start..].starts_with('"') => TokenKind::String,
            _ if text[token.start..].starts_with("(*") => TokenKind::Comment,
            _ => TokenKind::Other,
        };
        tokens.push((kind, token.start..token.end));
    }
}
