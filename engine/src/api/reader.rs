//! Reading a text one input at a time.

use ferberite_core::expr::Symbol;
use ferberite_core::syntax::{self, Dialect, SyntaxError};

use super::Expr;

/// Reads a text one input at a time, since each may change the contexts of the next.
pub struct Reader<'text>(pub(super) syntax::Reader<'text>);

impl<'text> Reader<'text> {
    /// Starts after a first line such as `#!/usr/bin/env ferberite`.
    pub fn new(text: &'text str) -> Self {
        Self(syntax::Reader::new(text))
    }

    /// Reads another notation.
    pub fn with_dialect(self, dialect: Dialect) -> Self {
        Self(self.0.with_dialect(dialect))
    }

    /// Numbers the lines from `number`, for a text that is part of a longer one.
    pub fn with_first_line(self, number: usize) -> Self {
        Self(self.0.with_first_line(number))
    }

    /// The text of the input that was read last.
    pub fn last_input(&self) -> &'text str {
        self.0.last_input()
    }
}

/// The inputs of a text, read outside any session and so without its contexts.
impl Iterator for Reader<'_> {
    type Item = Result<Expr, SyntaxError>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(self.0.next_input(&mut Symbol::intern)?.map(Expr))
    }
}
