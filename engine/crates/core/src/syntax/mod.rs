//! Text to expressions and back: the parser and the printers, on one operator table.
//!
//! What [`Form::Input`] prints reads back as the same value, and inside `Hold` as the same expression.

mod boxes;
mod characters;
mod decode;
mod error;
mod named_operators;
mod operators;
mod parse;
mod print;
#[cfg(test)]
mod tests;

pub use boxes::text_of_boxes;
pub use characters::is_symbol_name;
pub use decode::{DecodeError, decode};
pub use error::SyntaxError;
pub use parse::{Boundary, Reader, TokenKind, parse, tokens};
pub use print::{Form, SignedFraction, format, format_start, template_pieces, try_format};

/// The notation that an input is written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    /// The Wolfram Language: `Expand[(1 + x)^2]`.
    #[default]
    Wolfram,
    /// The same operators with calls as in mathematics: `expand((1 + x)^2)`, `sin(pi/2)`, `[1, 2]`.
    Infix,
}
