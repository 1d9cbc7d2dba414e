//! A precedence-climbing parser for the whole operator syntax.

mod boundary;
mod highlight;
mod infix_names;
mod lexer;
mod literal;
mod operand;
mod operator;
mod parser;
mod token;

pub use boundary::Boundary;
pub use highlight::{TokenKind, tokens};
use parser::Parser;

use super::{Dialect, SyntaxError};
use crate::expr::{Expr, Symbol};

/// Gives the symbol that a name stands for in the current contexts.
pub type Resolve<'a> = &'a mut dyn FnMut(&str) -> Symbol;

/// Reads a text that is one expression, in which line ends are only spaces. An empty text is `Null`.
pub fn parse(text: &str, resolve: Resolve) -> Result<Expr, SyntaxError> {
    Parser::new(text, 0, Dialect::Wolfram, resolve)
        .whole()
        .map_err(|fault| fault.locate(text, 1))
}

/// Reads a text one input at a time, since each may change the contexts of the next.
pub struct Reader<'text> {
    text: &'text str,
    position: usize,
    dialect: Dialect,
    /// The start of a line at or before `position`, and its number.
    line: (usize, usize),
    last_input: &'text str,
}

impl<'text> Reader<'text> {
    /// Starts after a first line such as `#!/usr/bin/env ferberite`.
    pub fn new(text: &'text str) -> Self {
        let has_interpreter = text.starts_with("#!/") || text.starts_with("#! /");
        let position = if has_interpreter {
            line_end(text, 0)
        } else {
            0
        };
        Reader {
            text,
            position,
            dialect: Dialect::Wolfram,
            line: (0, 1),
            last_input: "",
        }
    }

    /// Reads another notation.
    pub fn with_dialect(self, dialect: Dialect) -> Self {
        Reader { dialect, ..self }
    }

    /// Numbers the lines from `number`, for a text that is part of a longer one.
    pub fn with_first_line(self, number: usize) -> Self {
        Reader {
            line: (0, number),
            ..self
        }
    }

    /// The next input, which ends with the first line on which it is complete. After an error,
    /// reading goes on below the line on which the bad input's brackets are closed.
    pub fn next_input(&mut self, resolve: Resolve) -> Option<Result<Expr, SyntaxError>> {
        let mut parser = Parser::new(self.text, self.position, self.dialect, resolve);
        let start = parser.start()?;
        let outcome = match parser.input() {
            Ok((expr, end)) => {
                self.position = end;
                Ok(expr)
            }
            Err(mut fault) => {
                self.position = self.end_of_bad_input(start, fault.offset);
                self.move_to_line_of(start);
                fault.offset -= self.line.0;
                Err(fault.locate(&self.text[self.line.0..], self.line.1))
            }
        };
        self.last_input = self.text[start..self.position].trim_end();
        Some(outcome)
    }

    /// How many bytes of the text have been read.
    pub fn offset(&self) -> usize {
        self.position
    }

    /// The text of the input that was read last.
    pub fn last_input(&self) -> &'text str {
        self.last_input
    }

    fn end_of_bad_input(&self, start: usize, fault: usize) -> usize {
        let mut boundary = Boundary::default();
        let mut end = line_end(self.text, fault);
        while end < self.text.len() && !boundary.is_complete(&self.text[start..end]) {
            end = line_end(self.text, end);
        }
        end
    }

    fn move_to_line_of(&mut self, offset: usize) {
        let (start, number) = self.line;
        let passed = &self.text[start..offset];
        let line_start = start + passed.rfind('\n').map_or(0, |index| index + 1);
        self.line = (line_start, number + passed.matches('\n').count());
    }
}

/// The offset after the line that holds `offset`.
fn line_end(text: &str, offset: usize) -> usize {
    text[offset..]
        .find('\n')
        .map_or(text.len(), |index| offset + index + 1)
}
