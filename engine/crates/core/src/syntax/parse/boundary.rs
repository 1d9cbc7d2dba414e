//! Tells where an input ends without parsing it, in time linear in its length.

use super::lexer::Lexer;
use super::token::Kind;
use crate::syntax::Dialect;

/// Follows a text that grows line by line, and knows whether it is a whole input yet.
#[derive(Debug, Default)]
pub struct Boundary {
    /// Where the next token starts.
    position: usize,
    open_brackets: usize,
    awaits_operand: bool,
    /// While a string or a comment is open: how much text is known not to close it.
    unclosed_through: Option<usize>,
}

impl Boundary {
    /// Whether no bracket, string, comment or operator is left open. Each call takes the text of the
    /// call before, with more whole lines after it.
    pub fn is_complete(&mut self, text: &str) -> bool {
        if let Some(seen) = self.unclosed_through.take() {
            let closer = if text[self.position..].starts_with("(*") {
                "*)"
            } else {
                "\""
            };
            if !text[seen..].contains(closer) {
                self.unclosed_through = Some(text.len());
                return false;
            }
        }
        let mut lexer = Lexer::new(text, self.position, Dialect::Wolfram);
        loop {
            let token = lexer.next_token();
            self.awaits_operand = match token.kind {
                Kind::End => break,
                Kind::Invalid(fault) if fault.incomplete => {
                    (self.position, self.unclosed_through) = (token.start, Some(text.len()));
                    return false;
                }
                Kind::Open(_) => {
                    self.open_brackets += 1;
                    false
                }
                Kind::Close(_) => {
                    self.open_brackets = self.open_brackets.saturating_sub(1);
                    false
                }
                Kind::Operator(spelling) => spelling.awaits_operand(),
                _ => false,
            };
        }
        self.position = text.len();
        // A request for help such as `?Expand*` ends with its line.
        text.trim_start().starts_with('?')
            || self.open_brackets == 0 && !self.awaits_operand && !text.ends_with("\\\n")
    }

    /// Whether the text ends inside a string or a comment.
    pub fn is_inside_text(&self) -> bool {
        self.unclosed_through.is_some()
    }
}

/// Whether `open` brackets are all closed in what the lexer has still to read.
pub fn closes(mut lexer: Lexer, mut open: usize) -> bool {
    while open > 0 {
        match lexer.next_token().kind {
            Kind::End => return false,
            Kind::Open(_) => open += 1,
            Kind::Close(_) => open -= 1,
            _ => {}
        }
    }
    true
}
