//! The failures that `--failed` runs again.
//!
//! A failure is remembered by its page and its input, since mending a page moves its lines, and it
//! is remembered until that example is run with the expected outcome or leaves its page.
//! The record is a cache: if it cannot be read or written, there are no failures on it.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use crate::files::{self, real_path};
use crate::outcome::PageRun;

#[derive(Default)]
pub(crate) struct Failures {
    file: PathBuf,
    /// A malformed page has no inputs.
    inputs: BTreeMap<PathBuf, BTreeSet<String>>,
}

impl Failures {
    pub fn read(file: PathBuf) -> Self {
        let bytes = fs::read(&file).ok();
        let inputs = bytes.and_then(|bytes| serde_json::from_slice(&bytes).ok());
        Self {
            file,
            inputs: inputs.unwrap_or_default(),
        }
    }

    pub fn save(mut self, runs: &[PageRun]) {
        for run in runs {
            let path = real_path(run.page.path());
            let mut inputs = self.inputs.remove(&path).unwrap_or_default();
            let is_unsettled = |input: &String| {
                let judged = || run.results().filter(|it| it.0.input == *input);
                // Two examples may have one input.
                let on_page = run.page.cases().filter(|it| it.input == *input).count();
                judged().any(|it| it.1.excused) || !run.is_complete() && judged().count() < on_page
            };
            inputs.retain(|input| !run.page.problems().is_empty() || is_unsettled(input));
            let unexpected = run.results().filter(|(.., verdict)| !verdict.is_expected());
            inputs.extend(unexpected.map(|(example, ..)| example.input.clone()));
            if !inputs.is_empty() || !run.is_as_expected() {
                self.inputs.insert(path, inputs);
            }
        }
        self.inputs.retain(|path, _| path.is_file());
        if let Ok(text) = serde_json::to_string(&self.inputs) {
            files::create(&self.file, &text).ok();
        }
    }

    /// The pages that have failures, and still exist.
    pub fn pages(&self) -> Vec<PathBuf> {
        let here = std::env::current_dir().unwrap_or_default();
        let existing = self.inputs.keys().filter(|path| path.is_file());
        existing
            .map(|path| path.strip_prefix(&here).unwrap_or(path).to_owned())
            .collect()
    }

    pub fn has(&self, page: &Path) -> bool {
        self.inputs.contains_key(&real_path(page))
    }

    /// Leaves of `run` the remembered examples and any new failure. A page stays whole if one of
    /// those examples has been edited away.
    pub fn narrow(&self, run: &mut PageRun) {
        let Some(inputs) = self.inputs.get(&real_path(run.page.path())) else {
            return;
        };
        let was_run = |input: &String| run.results().any(|it| it.0.input == *input);
        if !inputs.is_empty() && inputs.iter().all(was_run) {
            let shown = run.results().map(|(example, _, verdict)| {
                inputs.contains(&example.input) || !verdict.is_expected()
            });
            let mut shown = shown.collect::<Vec<_>>().into_iter();
            run.outcomes.retain(|_| shown.next() == Some(true));
        }
    }
}
