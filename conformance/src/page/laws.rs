//! Reads the laws out of a `law` block.

use std::sync::Arc;

use super::Problem;
use super::continuation::{Continuation, as_one_expression};
use super::example::{Example, Kind, Mark};
use super::fence::BlockOptions;
use super::outline::Line;
use super::prompt::Prompt;
use crate::calls::is_blank;
use crate::law::{Draft, Library, is_declaration};

/// A line with those that continue it.
struct Statement {
    first: usize,
    end: usize,
    text: String,
}

pub(super) fn read(
    lines: &[Line],
    options: BlockOptions,
    library: &mut Library,
    problems: &mut Vec<Problem>,
) -> Vec<Example> {
    let (mut laws, mut current) = (Vec::new(), Current::default());
    for Statement { first, end, text } in statements(lines) {
        let prompt = Prompt::read(&text);
        if !current.draft.claim.is_empty() && (prompt.is_some() || is_declaration(&text)) {
            laws.extend(std::mem::take(&mut current).finish(problems));
        }
        let taken = match prompt {
            Some(Prompt::KnownFailure { reason }) if current.is_blank() => {
                let reason = reason.to_owned();
                current.example.mark = Some(Mark {
                    line: first,
                    reason,
                });
                Ok(())
            }
            Some(Prompt::KnownFailure { .. }) => Err("a mark goes above a law's variables".into()),
            Some(_) => Err("a law has no prompts; put this example in a block of its own".into()),
            None if is_blank(&text) => Ok(()),
            None => library.define(&text).and_then(|is_definition| {
                if is_definition {
                    return Ok(());
                }
                let example = &mut current.example;
                if example.input.is_empty() {
                    example.input_lines.start = first;
                } else {
                    example.input.push('\n');
                }
                example.input += &text;
                (example.input_lines.end, example.emitted_lines) = (end, end..end);
                example.options = options;
                current.draft.add(&text, library)
            }),
        };
        if let Err(text) = taken {
            current.is_faulty = true;
            problems.push(Problem::new(first, text));
        }
    }
    laws.extend(current.finish(problems));
    laws
}

/// The law that is being read.
#[derive(Default)]
struct Current {
    example: Example,
    draft: Draft,
    is_faulty: bool,
}

impl Current {
    fn is_blank(&self) -> bool {
        self.example.input.is_empty() && self.example.mark.is_none()
    }

    fn finish(self, problems: &mut Vec<Problem>) -> Option<Example> {
        if self.is_blank() || self.is_faulty {
            return None;
        }
        let mark = self.example.mark.as_ref();
        let line = mark.map_or(self.example.input_lines.start, |mark| mark.line);
        let law = self.draft.finish(as_one_expression);
        let law = law.map_err(|text| problems.push(Problem::new(line, text)));
        Some(Example {
            kind: Kind::Law(Arc::new(law.ok()?)),
            ..self.example
        })
    }
}

fn statements(lines: &[Line]) -> Vec<Statement> {
    let (mut statements, mut continuation) = (Vec::<Statement>::new(), Continuation::default());
    let mut indent = 0;
    for line in lines.iter().filter(|line| !line.text.is_empty()) {
        match statements.last_mut() {
            Some(last)
                if !is_blank(&last.text) && (continuation.is_open() || line.indent > indent) =>
            {
                let margin = " ".repeat(line.indent.saturating_sub(indent));
                last.text += &format!("\n{margin}{}", line.text);
                last.end = line.index + 1;
            }
            _ => {
                (indent, continuation) = (line.indent, Continuation::default());
                statements.push(Statement {
                    first: line.index,
                    end: line.index + 1,
                    text: line.text.to_owned(),
                });
            }
        }
        continuation.feed(line.text);
    }
    statements
}
