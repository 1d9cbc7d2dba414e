//! Makes a run's changes to the pages and announces them or, under `--check`, only notes them.

use std::fs;
use std::path::Path;

use similar::TextDiff;

use super::output::Output;
use crate::error::{Error, Result};
use crate::files;
use crate::outcome::PageRun;
use crate::page::{Edit, Page};
use crate::report::{Stale, count};
use crate::select::pages_in;
use crate::update::{self, index};

const SAVED_MEANWHILE: &str = "the file was saved during the run, so it was left as it is";

pub(super) struct Rewriter<'a> {
    output: &'a Output<'a>,
    only_checks: bool,
    stale: Vec<Stale>,
}

impl<'a> Rewriter<'a> {
    pub fn new(output: &'a Output<'a>, only_checks: bool) -> Self {
        Self {
            output,
            only_checks,
            stale: Vec::new(),
        }
    }

    pub fn take_stale(&mut self) -> Vec<Stale> {
        std::mem::take(&mut self.stale)
    }

    fn note(&mut self, path: &Path, line: usize, text: impl Into<String>) {
        if self.stale.last().is_none_or(|last| last.path != path) {
            self.stale.push(Stale {
                path: path.to_owned(),
                line,
                text: text.into(),
            });
        }
    }

    /// Says whether the page changed.
    fn save(&mut self, page: &mut Page, edits: &[Edit], what: &str) -> bool {
        if edits.is_empty() {
            return false;
        }
        match update::save(page, edits) {
            Ok(true) => {
                self.output
                    .note(&format!("{}: {what}\n", page.path().display()));
                return true;
            }
            Ok(false) => self.note(page.path(), 1, SAVED_MEANWHILE),
            Err(cause) => self.note(
                page.path(),
                1,
                format!("the page could not be rewritten: {cause}"),
            ),
        }
        false
    }

    pub fn renumber(&mut self, page: &mut Page) {
        let edits = page.renumber_edits();
        self.save(
            page,
            &edits,
            &format!("renumbered {}", count(edits.len(), "prompt")),
        );
    }

    pub fn accept(&mut self, run: &mut PageRun) {
        let edits = update::accept(run);
        self.save(
            &mut run.page,
            &edits,
            &format!("changed {}", count(edits.len(), "known-failure mark")),
        );
    }

    /// Says whether the page changed.
    pub fn bless(&mut self, run: &mut PageRun, may_replace: bool) -> bool {
        let update::Blessing { edits, warnings } = update::bless(run, may_replace);
        for (line, text) in warnings {
            let path = run.page.path().display();
            self.output.warn(&format!("{path}:{line}: {text}"));
        }
        if edits.is_empty() {
            return false;
        }
        let blessed = run.page.edited(&edits);
        let text = |page: &Page| page.lines.join("\n") + "\n";
        let diff = TextDiff::from_lines(text(&run.page), text(&blessed))
            .unified_diff()
            .context_radius(1)
            .to_string();
        self.save(
            &mut run.page,
            &edits,
            &format!("blessed; review these lines\n{}", diff.trim_end()),
        )
    }

    pub fn status(&mut self, run: &mut PageRun) {
        let status = run.status();
        let edits = run.page.status_edits(status);
        if !self.only_checks {
            self.save(
                &mut run.page,
                &edits,
                &format!("now {} ({status})", status.word()),
            );
        } else if !edits.is_empty() {
            let line = run
                .page
                .status_line
                .as_ref()
                .map_or(1, |line| line.index + 1);
            self.note(
                run.page.path(),
                line,
                format!("the status should be {} ({status})", status.word()),
            );
        }
    }

    pub fn index(&mut self, folder: &Path) -> Result<()> {
        let path = folder.join("README.md");
        let (old, new) = (
            fs::read_to_string(&path).ok(),
            index::text(folder, &pages_in(folder)?),
        );
        match old {
            Some(old) if old.lines().eq(new.lines()) => return Ok(()),
            _ if self.only_checks => self.note(&path, 1, "the index is out of date"),
            Some(old) if !old.contains(index::GENERATED) => {
                return Err(Error::at(
                    &path,
                    "the index goes here, but this file was not generated; move it away",
                ));
            }
            Some(old) => {
                let new = if old.contains("\r\n") {
                    new.replace('\n', "\r\n")
                } else {
                    new
                };
                let replaced = files::replace(&path, old.as_bytes(), new.as_bytes());
                if !replaced.map_err(|cause| Error::at(&path, cause))? {
                    self.note(&path, 1, SAVED_MEANWHILE);
                }
            }
            None => files::create(&path, &new)?,
        }
        Ok(())
    }
}
