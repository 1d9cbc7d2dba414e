//! Reads the examples out of one block's lines.

use std::ops::Range;

use super::Problem;
use super::continuation::Continuation;
use super::example::{Example, Mark, Out};
use super::fence::{self, BlockOptions};
use super::outline::{Block, BlockKind, Line};
use super::prompt::{Prompt, message_tag};
use crate::law::Library;
use crate::lexer::{self, Kind};

pub(super) fn read(
    block: &Block,
    library: &mut Library,
    problems: &mut Vec<Problem>,
) -> Vec<Example> {
    let is_law = matches!(&block.kind, BlockKind::Fenced(_, info) if fence::is_law(info));
    let has_no_prompt = |line: &Line| Prompt::read(line.text).is_none();
    if !is_law && block.lines.iter().all(has_no_prompt) {
        return Vec::new();
    }
    let options = match &block.kind {
        BlockKind::Unfenced => BlockOptions::default(),
        BlockKind::Fenced(line, info) => match fence::read(info) {
            Ok(Some(options)) => options,
            Ok(None) => return Vec::new(),
            Err(text) => {
                problems.push(Problem::new(*line, text));
                BlockOptions::default()
            }
        },
    };
    if is_law {
        return super::laws::read(&block.lines, options, library, problems);
    }
    let fenced = matches!(block.kind, BlockKind::Fenced(..));
    Reader {
        rest: &block.lines,
        fenced,
        options,
        problems,
    }
    .examples()
}

struct Reader<'a> {
    rest: &'a [Line<'a>],
    /// A fenced block holds nothing but examples. Elsewhere, what is not an example is prose.
    fenced: bool,
    options: BlockOptions,
    problems: &'a mut Vec<Problem>,
}

impl<'a> Reader<'a> {
    fn examples(mut self) -> Vec<Example> {
        let mut examples = Vec::new();
        let mut mark = None;
        while let Some(&line) = self.rest.split_off_first() {
            if self.skip_filler(line) {
                continue;
            }
            let prompt = Prompt::read(line.text);
            if !matches!(prompt, Some(Prompt::In { .. })) {
                self.reject(mark.take());
            }
            match prompt {
                Some(Prompt::In { number, rest }) => {
                    examples.push(Example {
                        number,
                        mark: mark.take(),
                        ..self.example(line, rest)
                    });
                }
                Some(Prompt::KnownFailure { reason }) => {
                    mark = Some(Mark {
                        line: line.index,
                        reason: reason.to_owned(),
                    })
                }
                Some(Prompt::Out { rest, .. }) => {
                    self.complain(line, "this `Out` has no `In`");
                    self.continued(line, rest);
                }
                Some(Prompt::Misspelt) => self.complain(line, MISSPELT),
                None if self.fenced => self.complain(line, STRAY),
                None => {}
            }
        }
        self.reject(mark);
        examples
    }

    fn reject(&mut self, mark: Option<Mark>) {
        self.problems.extend(
            mark.map(|mark| {
                Problem::new(mark.line, "this known-failure mark has no `In` below it")
            }),
        );
    }

    fn complain(&mut self, line: Line, text: &str) {
        self.problems.push(Problem::new(line.index, text));
    }

    /// Whether `line` is blank or holds only a comment, whose further lines are then passed over.
    fn skip_filler(&mut self, line: Line) -> bool {
        if is_filler(line.text) {
            return true;
        }
        let unclosed = line.text.starts_with("(*")
            && lexer::tokens(line.text).all(|token| token.kind == Kind::Unclosed);
        let mut free = self
            .rest
            .iter()
            .take_while(|line| Prompt::read(line.text).is_none());
        let last = unclosed
            .then(|| free.position(|line| line.text.ends_with("*)")))
            .flatten();
        last.inspect(|last| self.rest = &self.rest[last + 1..])
            .is_some()
    }

    fn example(&mut self, prompt: Line, first: &str) -> Example {
        let (input, input_lines) = self.continued(prompt, first);
        if input.is_empty() {
            self.complain(prompt, "this `In` has no input");
        }
        let (emitted, emitted_lines) = self.emitted(input_lines.end);
        Example {
            input,
            input_lines,
            emitted,
            emitted_lines,
            out: self.out(),
            options: self.options,
            ..Example::default()
        }
    }

    /// The text that starts on the line of `prompt`, with the lines that continue it.
    fn continued(&mut self, prompt: Line, first: &str) -> (String, Range<usize>) {
        let (mut text, mut lines) = (first.to_owned(), prompt.index..prompt.index + 1);
        let mut continuation = Continuation::default();
        continuation.feed(first);
        while let Some(gap) = self.rest.iter().position(|line| !line.text.is_empty()) {
            let line = self.rest[gap];
            let indented = gap == 0 && line.indent > prompt.indent;
            if !(indented || continuation.is_open()) || Prompt::read(line.text).is_some() {
                break;
            }
            text += &"\n".repeat(gap + 1);
            text += &" ".repeat(line.indent.saturating_sub(prompt.indent));
            text += line.text;
            continuation.feed(line.text);
            lines.end = line.index + 1;
            self.rest = &self.rest[gap + 1..];
        }
        (text.trim_start().to_owned(), lines)
    }

    fn emitted(&mut self, start: usize) -> (Vec<String>, Range<usize>) {
        let (mut emitted, mut lines) = (Vec::<String>::new(), start..start);
        let mut indent = usize::MAX;
        while let Some((&line, rest)) = self.rest.split_first() {
            let follows_gap = line.index > lines.end;
            let is_prose = !self.fenced
                && follows_gap
                && !line.text.is_empty()
                && message_tag(line.text).is_none();
            if is_prose || Prompt::read(line.text).is_some() {
                break;
            }
            self.rest = rest;
            if self.skip_filler(line) {
                continue;
            }
            match emitted.last_mut() {
                Some(wrapped) if !follows_gap && line.indent > indent => {
                    *wrapped += &format!("\n{}", line.text)
                }
                _ => {
                    emitted.push(line.text.to_owned());
                    indent = line.indent;
                }
            }
            lines.end = line.index + 1;
        }
        (emitted, lines)
    }

    fn out(&mut self) -> Option<Out> {
        let (&prompt, rest) = self.rest.split_first()?;
        let Prompt::Out {
            number,
            in_input_form,
            rest: first,
        } = Prompt::read(prompt.text)?
        else {
            return None;
        };
        self.rest = rest;
        let (text, lines) = self.continued(prompt, first);
        Some(Out {
            number,
            text,
            in_input_form,
            lines,
        })
    }
}

const MISSPELT: &str =
    "this looks like a prompt, but a prompt is `In[1]:=` or `Out[1]=` at the start of a line";
const STRAY: &str = "this line belongs to no example; indent it to continue the line above, or make it a (* comment *)";

/// Blank, or a comment other than a mark.
fn is_filler(text: &str) -> bool {
    lexer::tokens(text).all(|token| matches!(token.kind, Kind::Comment | Kind::Space))
        && Prompt::read(text).is_none()
}
