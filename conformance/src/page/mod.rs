//! A page: bytes in, examples and problems out.
//!
//! `source` decodes the bytes into tidy lines, `outline` sorts the lines into blocks, and `reader`
//! finds the examples in a block, or `laws` its laws. `edits` goes the other way. `notebook` and
//! `tests_file` read the two formats that are never written.
//!
//! Lines are indexed from 0 here, and
//! counted from 1 wherever a user sees them.

mod continuation;
mod edits;
mod example;
mod fence;
mod format;
pub(crate) mod forms;
mod invariants;
mod laws;
mod notebook;
mod outline;
mod prompt;
mod reader;
mod source;
mod status;
mod subject;
mod tests_file;

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

pub use example::Example;
pub(crate) use example::Kind;
pub(crate) use fence::{BlockOptions, seconds};
pub(crate) use format::Format;
pub(crate) use notebook::foreign_language;
use outline::Outline;
pub(crate) use prompt::message_tag;
use source::Source;
pub(crate) use source::{Edit, tidy};
pub(crate) use status::Status;
use status::StatusLine;

use crate::error::{Error, Result};
use crate::law::Library;

/// Something that makes a page malformed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Problem {
    /// Counted from 1.
    pub line: usize,
    /// What is wrong, and how to mend it.
    pub text: String,
}

impl Problem {
    fn new(index: usize, text: impl Into<String>) -> Self {
        Self {
            line: index + 1,
            text: text.into(),
        }
    }
}

/// A markdown or plain-text page with `In`/`Out` examples, a `.wlt` file or a Jupyter notebook.
#[derive(Clone, Debug, Default)]
pub struct Page {
    path: PathBuf,
    pub(crate) source: Source,
    pub(crate) lines: Vec<String>,
    title: Option<String>,
    examples: Vec<Example>,
    problems: Vec<Problem>,
    /// What is odd, but does not keep the page from running.
    pub(crate) warnings: Vec<Problem>,
    pub(crate) format: Format,
    pub(crate) is_in_spec: bool,
    /// The function that the page shows itself to be about.
    pub(crate) subject: Option<String>,
    /// The subject's forms. They are read only in `spec/`.
    pub(crate) forms: Vec<forms::Form>,
    /// What stands in a report for the page as a whole, and then for each form.
    demands: Vec<Example>,
    pub(crate) status_line: Option<StatusLine>,
    /// Where a status line goes if there is none.
    status_place: usize,
}

impl Page {
    /// Reads a page from a file.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        Ok(Self::parse(
            path,
            &fs::read(path).map_err(|cause| Error::at(path, cause))?,
        ))
    }

    /// Reads a page from any bytes at all. What is wrong with them is in [`Page::problems`].
    pub fn parse(path: impl Into<PathBuf>, bytes: &[u8]) -> Self {
        let path = path.into();
        let mut page = Self {
            format: Format::of(&path).unwrap_or_default(),
            is_in_spec: format::is_in_spec(&path),
            path,
            ..Self::default()
        };
        let read = Source::decode(bytes).and_then(|source| {
            page.lines = source.tidy_lines();
            match page.format {
                Format::Markdown | Format::Text => page.fill(&source),
                Format::Notebook => page.examples = notebook::read(bytes)?,
                Format::Tests => {
                    // Spaces in a test's strings are part of the test.
                    let lines = Vec::from_iter((0..page.lines.len()).map(|it| source.line(it)));
                    page.examples =
                        tests_file::read(&lines, &mut page.problems, &mut page.warnings);
                }
            }
            page.source = source;
            Ok(())
        });
        page.problems.extend(read.err());
        page
    }

    /// Stands for a file that cannot be read, so that it is reported with the others.
    pub(crate) fn unreadable(path: &Path, text: &str) -> Self {
        Self {
            path: path.to_owned(),
            problems: vec![Problem::new(0, text)],
            ..Self::default()
        }
    }

    fn fill(&mut self, source: &Source) {
        let outline = Outline::new(&self.lines, &mut self.problems);
        let mut library = Library::default();
        for block in &outline.blocks {
            self.examples
                .extend(reader::read(block, &mut library, &mut self.problems));
        }
        let is_free = |index: &usize| self.example_at(*index).is_none();
        let mut prose = outline.prose.iter().copied().filter(is_free);
        self.status_line = prose.find_map(|index| StatusLine::read(index, source.line(index)));
        let title = outline
            .title
            .filter(|(_, last)| self.example_at(*last).is_none());
        self.status_place = title
            .as_ref()
            .map_or(outline.body_start, |(_, last)| last + 1);
        let title_line = title.as_ref().map_or(0, |(_, last)| *last);
        self.title = title.map(|(text, _)| text);
        self.subject = subject::of(self);
        if let Some(name) = self.subject.as_ref().filter(|_| self.is_in_spec) {
            self.forms = forms::read(name, &self.lines, &outline.prose);
        }
        let forms = self
            .forms
            .iter()
            .map(|form| Example::demand(form.text.clone(), form.line));
        let whole = Example::demand(self.title(), title_line);
        self.demands = [whole].into_iter().chain(forms).collect();
        let misnumbered = self.misnumbered().into_iter().map(|(index, number)| {
            let text = format!("this prompt should be number {number}; --renumber mends it");
            Problem::new(index, text)
        });
        if self.is_in_spec {
            self.problems.extend(misnumbered);
        } else {
            // After one gap, all the rest are wrong as well.
            self.warnings.extend(misnumbered.take(1));
        }
        self.problems.sort_by_key(|problem| problem.line);
    }

    /// The line of each wrongly numbered prompt, and its right number.
    fn misnumbered(&self) -> Vec<(usize, usize)> {
        let (mut wrong, mut right) = (Vec::new(), 0);
        for example in self.examples.iter().filter(|example| !example.is_law()) {
            right = if example.starts_session() {
                1
            } else {
                right + 1
            };
            let out = example
                .out
                .as_ref()
                .map(|out| (out.lines.start, out.number));
            let prompts = [(example.input_lines.start, example.number)]
                .into_iter()
                .chain(out);
            wrong.extend(
                prompts
                    .filter(|&(_, number)| number != Some(right))
                    .map(|(index, _)| (index, right)),
            );
        }
        wrong
    }

    /// The position of the example that the line `index` belongs to.
    pub(crate) fn example_at(&self, index: usize) -> Option<usize> {
        let position = self
            .examples
            .partition_point(|example| example.lines().end <= index);
        self.examples
            .get(position)?
            .lines()
            .contains(&index)
            .then_some(position)
    }

    /// The path that the page was read from.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The examples, in the page's order.
    pub fn examples(&self) -> &[Example] {
        &self.examples
    }

    /// All that can have an outcome, by position.
    pub(crate) fn cases(&self) -> impl Iterator<Item = &Example> {
        self.examples.iter().chain(&self.demands)
    }

    /// What an outcome's position stands for.
    pub(crate) fn case(&self, position: usize) -> &Example {
        let demand = || &self.demands[position - self.examples.len()];
        self.examples.get(position).unwrap_or_else(demand)
    }

    /// For each position, how many before it have the same input.
    pub(crate) fn repeats(&self) -> Vec<usize> {
        let mut seen: HashMap<&str, usize> = HashMap::new();
        let counts = self.cases().map(|example| {
            let count = seen.entry(&example.input).or_default();
            std::mem::replace(count, *count + 1)
        });
        counts.collect()
    }

    /// A folder's README, a text file or a notebook is run only if it has something to run.
    pub(crate) fn is_page(&self) -> bool {
        !(self.examples.is_empty() && self.problems.is_empty())
            || self.format == Format::Markdown && self.name() != "README"
    }

    /// Whether `example` is a guide's account of the message for a missing function, and so not a
    /// claim that the function works.
    pub(crate) fn tells_of_lack(&self, example: &Example, name: &str) -> bool {
        let tag = format!("{name}::missing");
        !self.is_in_spec
            && self.subject.as_deref() != Some(name)
            && example
                .emitted
                .iter()
                .any(|line| message_tag(line) == Some(&tag))
    }

    /// What is malformed. A page with a problem is not run.
    pub fn problems(&self) -> &[Problem] {
        &self.problems
    }

    /// The file's name without its extension: for a builtin's page, the builtin.
    pub(crate) fn name(&self) -> String {
        self.path
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned()
    }

    pub(crate) fn title(&self) -> String {
        self.title.clone().unwrap_or_else(|| self.name())
    }

    /// The folder that the page is in, below `root`.
    pub(crate) fn area(&self, root: &Path) -> String {
        let folder = self.path.strip_prefix(root).ok().and_then(Path::parent);
        let named = folder.filter(|folder| !folder.as_os_str().is_empty());
        named.map_or_else(
            || "general".to_owned(),
            |folder| folder.to_string_lossy().into_owned(),
        )
    }

    /// The page after `edits`, in memory.
    pub(crate) fn edited(&self, edits: &[Edit]) -> Self {
        Self::parse(&self.path, &self.source.encode(edits))
    }

    pub(crate) fn bytes(&self) -> Vec<u8> {
        self.source.encode(&[])
    }
}
