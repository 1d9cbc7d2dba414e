//! One `In`, and what the page says should come of it.

use std::ops::Range;
use std::sync::Arc;

use super::continuation;
use super::fence::BlockOptions;
use crate::calls;
use crate::law::Law;

/// An input with its expected printed lines, messages and result.
#[derive(Clone, Debug, Default)]
pub struct Example {
    /// As the page has it, which may be wrong or missing.
    pub(crate) number: Option<usize>,
    pub(crate) input: String,
    pub(crate) input_lines: Range<usize>,
    /// The printed lines and messages between `In` and `Out`.
    pub(crate) emitted: Vec<String>,
    pub(crate) emitted_lines: Range<usize>,
    pub(crate) out: Option<Out>,
    pub(crate) mark: Option<Mark>,
    pub(crate) options: BlockOptions,
    pub(crate) kind: Kind,
}

#[derive(Clone, Debug, Default)]
pub(crate) enum Kind {
    /// An `In`, or a notebook's cell.
    #[default]
    Input,
    /// The input is the text of the law.
    Law(Arc<Law>),
    /// A `VerificationTest`. Its `Out` is code, to be evaluated in the same session.
    Test(Arc<Test>),
    /// Something that the page needs an example of. It is never evaluated.
    Demand,
}

#[derive(Debug)]
pub(crate) struct Test {
    /// The statements between the test before and this one.
    pub set_up: Vec<String>,
    pub same_test: String,
    pub id: Option<String>,
}

#[derive(Clone, Debug)]
pub(crate) struct Out {
    pub number: Option<usize>,
    pub text: String,
    pub in_input_form: bool,
    pub lines: Range<usize>,
}

impl Out {
    /// For a file that has no prompts. `end` is the line after the example.
    pub(super) fn stated(text: &str, end: usize) -> Self {
        Self {
            number: None,
            text: text.to_owned(),
            in_input_form: false,
            lines: end..end,
        }
    }
}

/// A `(* known failure *)` line.
#[derive(Clone, Debug)]
pub(crate) struct Mark {
    pub line: usize,
    pub reason: String,
}

impl Example {
    pub(super) fn demand(input: String, line: usize) -> Self {
        Self {
            input,
            input_lines: line..line + 1,
            emitted_lines: line + 1..line + 1,
            kind: Kind::Demand,
            ..Self::default()
        }
    }

    /// The line of the `In` prompt, counted from 1.
    pub fn line(&self) -> usize {
        self.input_lines.start + 1
    }

    /// The text after the `In` prompt.
    pub fn input(&self) -> &str {
        &self.input
    }

    /// The text after the `Out` prompt, if there is one.
    pub fn expected(&self) -> Option<&str> {
        self.out.as_ref().map(|out| out.text.as_str())
    }

    /// The reason, which may be empty, if the example is marked as a known failure.
    pub fn known_failure(&self) -> Option<&str> {
        self.mark.as_ref().map(|mark| mark.reason.as_str())
    }

    /// Whether this is a law, whose [`input`](Self::input) is its variables and its claim.
    pub fn is_law(&self) -> bool {
        matches!(self.kind, Kind::Law(_))
    }

    /// The input as one expression. For a law, its claim.
    pub(crate) fn code(&self) -> String {
        match &self.kind {
            Kind::Input => continuation::as_one_expression(&self.input),
            Kind::Law(law) => law.claim().to_owned(),
            Kind::Test(_) | Kind::Demand => self.input.clone(),
        }
    }

    pub(crate) fn is_demand(&self) -> bool {
        matches!(self.kind, Kind::Demand)
    }

    /// False for mere set-up. An `In` alone states that it gives `Null`, unless a `;` sees to that.
    pub(crate) fn states_something(&self) -> bool {
        let is_set_up = || {
            self.options.by_value
                || calls::split(&self.code(), ";")
                    .pop()
                    .is_none_or(calls::is_blank)
        };
        self.is_law() || self.out.is_some() || !self.emitted.is_empty() || !is_set_up()
    }

    pub(crate) fn starts_session(&self) -> bool {
        self.number == Some(1)
    }

    /// The indices of all its lines, from the mark to the `Out`.
    pub(crate) fn lines(&self) -> Range<usize> {
        let start = self
            .mark
            .as_ref()
            .map_or(self.input_lines.start, |mark| mark.line);
        start
            ..self
                .out
                .as_ref()
                .map_or(self.emitted_lines.end, |out| out.lines.end)
    }
}
