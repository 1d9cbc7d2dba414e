//! The changes that the harness makes to a page. Each touches only its own bytes.

use super::source::Edit;
use super::{Example, Page, Status, prompt};

impl Page {
    /// Makes the page state `status`. Empty if it does already.
    pub(crate) fn status_edits(&self, status: Status) -> Vec<Edit> {
        let Some(stated) = &self.status_line else {
            return vec![self.new_status_line(status)];
        };
        let changes = stated
            .changes(self.source.line(stated.index), status)
            .into_iter();
        changes
            .map(|(within, text)| self.source.replace_within(stated.index, within, text))
            .collect()
    }

    fn new_status_line(&self, status: Status) -> Edit {
        let index = self.status_place;
        let has_text = |index: usize| self.lines.get(index).is_some_and(|line| !line.is_empty());
        let above = index.checked_sub(1).is_some_and(has_text).then(String::new);
        let below = has_text(index).then(String::new);
        let lines: Vec<String> = above
            .into_iter()
            .chain([status.line()])
            .chain(below)
            .collect();
        self.source.replace_lines(index..index, &lines)
    }

    /// Gives every prompt the number that it should have.
    pub(crate) fn renumber_edits(&self) -> Vec<Edit> {
        let mend = |(index, number): (usize, usize)| {
            let within = prompt::number_range(self.source.line(index))?;
            Some(
                self.source
                    .replace_within(index, within, number.to_string()),
            )
        };
        self.misnumbered().into_iter().filter_map(mend).collect()
    }

    /// Adds a mark, or puts `cause` before the reason of the one that is there.
    pub(crate) fn mark_edit(&self, example: &Example, cause: Option<&str>) -> Edit {
        let index = example.input_lines.start;
        let old = example
            .mark
            .as_ref()
            .map_or(index..index, |mark| mark.line..mark.line + 1);
        let stated = example.known_failure().filter(|reason| !reason.is_empty());
        let reason = Vec::from_iter(cause.into_iter().chain(stated)).join("; ");
        let colon = if reason.is_empty() { "" } else { ": " };
        let mark = format!("(* known failure{colon}{reason} *)");
        self.source
            .replace_lines(old, &self.aligned(example, [mark.as_str()]))
    }

    pub(crate) fn unmark_edit(&self, example: &Example) -> Option<Edit> {
        let index = example.mark.as_ref()?.line;
        Some(self.source.replace_lines(index..index + 1, &[]))
    }

    /// Replaces the printed lines and messages of `example`.
    pub(crate) fn emitted_edit(&self, example: &Example, emitted: &[String]) -> Edit {
        let lines = self.aligned(example, emitted.iter().flat_map(|text| text.lines()));
        self.source
            .replace_lines(example.emitted_lines.clone(), &lines)
    }

    /// Replaces, adds or, for `None`, removes the `Out` of `example`.
    pub(crate) fn out_edit(&self, example: &Example, result: Option<&str>) -> Edit {
        let end = example.emitted_lines.end;
        let old = example
            .out
            .as_ref()
            .map_or(end..end, |out| out.lines.clone());
        let label = if example.out.as_ref().is_some_and(|out| out.in_input_form) {
            "//InputForm"
        } else {
            ""
        };
        let prompt = self.source.line(example.input_lines.start);
        let number = prompt::number_range(prompt).and_then(|range| prompt.get(range));
        let number = number.unwrap_or_default().trim();
        let text =
            result.map(|result| format!("Out[{number}]{label}= {}", result.replace('\n', "\n  ")));
        self.source.replace_lines(
            old,
            &self.aligned(example, text.unwrap_or_default().lines().map(str::trim_end)),
        )
    }

    /// Puts `lines` in the same quote or list item as the `In` of `example`.
    fn aligned<'a>(
        &self,
        example: &Example,
        lines: impl IntoIterator<Item = &'a str>,
    ) -> Vec<String> {
        let prompt = self.source.line(example.input_lines.start);
        let margin = prompt
            .chars()
            .take_while(|character| !character.is_alphabetic());
        let margin: String = margin
            .map(|c| {
                if c == '>' || c.is_whitespace() {
                    c
                } else {
                    ' '
                }
            })
            .collect();
        lines
            .into_iter()
            .map(|line| format!("{margin}{line}"))
            .collect()
    }
}
