//! The `batch` command: inputs in, a transcript out, as they arrive.

use std::path::{Path, PathBuf};

use ferberite::{Boundary, Reader};

use crate::arguments::Presentation;
use crate::console::{self, Stop, Verdict};
use crate::evaluation::Evaluator;
use crate::lines::{Line, Lines};
use crate::markdown::{self, Place};
use crate::prompts;
use crate::settings::Settings;

/// Each recovery from an input that is never closed reads the rest of the source again.
const MOST_RECOVERIES: usize = 50;

struct Batch<'settings> {
    evaluator: Evaluator,
    presentation: Presentation,
    settings: &'settings Settings,
    has_written: bool,
    recoveries: usize,
}

/// Evaluates the inputs of all files in one session.
pub fn run(
    files: &[PathBuf],
    presentation: Presentation,
    settings: &Settings,
) -> Result<Verdict, Stop> {
    let mut batch = Batch {
        evaluator: Evaluator::new(presentation, settings),
        presentation,
        settings,
        has_written: false,
        recoveries: 0,
    };
    batch.evaluator.session.keep_history();
    if files.is_empty() {
        batch.read(Path::new("-"))?;
    }
    for file in files {
        batch.evaluator.source = Some(file.display().to_string());
        batch.read(file)?;
    }
    Ok(batch.evaluator.finish())
}

impl Batch<'_> {
    fn read(&mut self, path: &Path) -> Result<(), Stop> {
        let mut lines = Lines::open(path)?;
        // Whether the lines up to the next blank one are a transcript's old output.
        let mut skipping = false;
        let mut page = None;
        while let Some(Line { number, text }) = lines.next_line()? {
            let text = match text {
                Ok(text) => text,
                Err(error) => {
                    console::warn(format_args!("Syntax::encoding: {error}"));
                    self.evaluator.verdict = Verdict::Failure;
                    continue;
                }
            };
            if number == 1 && markdown::is_page(path, &text) {
                page = Some(markdown::Page::default());
            }
            let place = page.as_mut().map(|page| page.place(&text));
            let line = if page.is_some() {
                markdown::without_margin(&text)
            } else {
                &text
            };
            if place == Some(Place::Skipped) {
                skipping = false;
            } else if let Some((count, input)) = prompts::input(line) {
                if count == 1 && self.evaluator.session.next_number() > 1 {
                    self.restart();
                }
                self.gather(input, number, &mut lines, page.is_some())?;
                skipping = true;
            } else if place == Some(Place::Prose) || place.is_some() && skipping {
                // On a page, old output goes on to the next prompt or the end of the block.
            } else if text.trim().is_empty() || prompts::is_fence(&text) {
                skipping = false;
            } else if skipping || prompts::is_output(&text) {
                skipping = true;
            } else {
                self.gather(line, number, &mut lines, page.is_some())?;
            }
        }
        Ok(())
    }

    /// Starts a fresh session, as `In[1]` does on a page.
    fn restart(&mut self) {
        let fresh = Evaluator::new(self.presentation, self.settings);
        let old = std::mem::replace(&mut self.evaluator, fresh);
        (self.evaluator.verdict, self.evaluator.source) = (old.verdict, old.source);
        self.evaluator.session.keep_history();
    }

    /// Reads on from an input's first line until it is complete, and evaluates it.
    fn gather(
        &mut self,
        first: &str,
        number: usize,
        lines: &mut Lines,
        is_page: bool,
    ) -> Result<(), Stop> {
        let (mut text, mut boundary) = (first.to_owned(), Boundary::default());
        let mut is_cut_short = false;
        while !is_cut_short && (text.trim().is_empty() || !boundary.is_complete(&text)) {
            let is_prompt = |line: &str| {
                prompts::input(line).is_some()
                    || prompts::is_output(line)
                    || is_page && prompts::is_fence(line)
            };
            match lines.next_line()? {
                Some(Line { text: Ok(line), .. })
                    if boundary.is_inside_text() || !is_prompt(&line) =>
                {
                    let is_quoted = is_page && !boundary.is_inside_text() && line.starts_with('>');
                    text += if is_quoted {
                        markdown::without_margin(&line)
                    } else {
                        &line
                    }
                }
                other => {
                    other.into_iter().for_each(|line| lines.put_back(line));
                    is_cut_short = true;
                }
            }
        }
        if is_cut_short && !is_page && self.recoveries < MOST_RECOVERIES {
            self.recoveries += 1;
            release_later_inputs(&mut text, number, lines);
        }
        self.evaluate(&text, number)
    }

    fn evaluate(&mut self, text: &str, first_line: usize) -> Result<(), Stop> {
        let mut reader = Reader::new(text)
            .with_dialect(self.presentation.syntax)
            .with_first_line(first_line);
        while let Some(input) = self.evaluator.session.read(&mut reader) {
            if self.presentation.json {
                let evaluation = self.evaluator.evaluate(input)?;
                self.evaluator
                    .write_record(reader.last_input(), &evaluation)?;
                continue;
            }
            let number = self.evaluator.session.next_number();
            if input.is_ok() {
                let gap = if std::mem::replace(&mut self.has_written, true) {
                    "\n"
                } else {
                    ""
                };
                console::print(format_args!("{gap}In[{number}]:= {}", reader.last_input()))?;
            }
            let evaluation = self.evaluator.evaluate(input)?;
            if evaluation.has_result() {
                console::print(format_args!(
                    "{}",
                    prompts::output(number, &self.evaluator.show(&evaluation.value))
                ))?;
            }
        }
        Ok(())
    }
}

/// An input that is never closed has swallowed the rest of the source. Gives back the lines from the
/// first that is not indented, since those are likely to be inputs of their own.
fn release_later_inputs(text: &mut String, number: usize, lines: &mut Lines) {
    let starts_input = |line: &str| {
        line.starts_with(|first: char| !first.is_whitespace() && !")]}".contains(first))
    };
    let all: Vec<&str> = text.split_inclusive('\n').collect();
    let kept = 1 + all
        .iter()
        .skip(1)
        .take_while(|line| !starts_input(line))
        .count();
    for (index, line) in all.iter().enumerate().skip(kept).rev() {
        lines.put_back(Line {
            number: number + index,
            text: Ok((*line).to_owned()),
        });
    }
    *text = all.into_iter().take(kept).collect();
}
