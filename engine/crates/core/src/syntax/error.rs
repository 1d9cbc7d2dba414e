//! Syntax errors, with the place shown under a caret.

use std::fmt;

/// How many characters of a long line are shown on each side of the caret.
const EXCERPT_RADIUS: usize = 50;

/// What is wrong with a text, and where.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    reason: String,
    line: usize,
    column: usize,
    before: String,
    after: String,
    incomplete: bool,
}

/// An error before its place is worked out: cheap to make and to pass up.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Fault {
    pub reason: String,
    pub offset: usize,
    pub incomplete: bool,
}

impl Fault {
    pub fn at(offset: usize, reason: impl Into<String>) -> Box<Fault> {
        Box::new(Fault {
            reason: reason.into(),
            offset,
            incomplete: false,
        })
    }

    /// A fault that more text could mend.
    pub fn incomplete(offset: usize, reason: impl Into<String>) -> Box<Fault> {
        Box::new(Fault {
            reason: reason.into(),
            offset,
            incomplete: true,
        })
    }

    /// Places the fault in `text`, whose first line has the number `first_line`.
    pub fn locate(self, text: &str, first_line: usize) -> SyntaxError {
        let (head, tail) = text.split_at(self.offset);
        let line_head = head.rsplit('\n').next().unwrap_or_default();
        let line_tail = tail.lines().next().unwrap_or_default();
        let width = line_head.chars().count();
        let visible = |character: char| {
            if character.is_control() {
                ' '
            } else {
                character
            }
        };
        let hidden = width.saturating_sub(EXCERPT_RADIUS);
        SyntaxError {
            reason: self.reason,
            line: first_line + head.matches('\n').count(),
            column: width + 1,
            before: line_head.chars().skip(hidden).map(visible).collect(),
            after: line_tail
                .chars()
                .take(EXCERPT_RADIUS)
                .map(visible)
                .collect(),
            incomplete: self.incomplete,
        }
    }
}

impl SyntaxError {
    /// What is wrong, without the place.
    pub fn reason(&self) -> &str {
        &self.reason
    }

    /// The line, counted from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column in characters, counted from 1.
    pub fn column(&self) -> usize {
        self.column
    }

    /// Whether the text only ended too early, so that more of it could mend the error.
    pub fn is_incomplete(&self) -> bool {
        self.incomplete
    }
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let Self {
            reason,
            line,
            column,
            before,
            after,
            ..
        } = self;
        let indent = " ".repeat(before.chars().count());
        write!(
            formatter,
            "line {line}, column {column}: {reason}\n    {before}{after}\n    {indent}^"
        )
    }
}

impl std::error::Error for SyntaxError {}
