//! Sends each report where the options say.

use std::cell::RefCell;
use std::env;
use std::fs::{self, OpenOptions};
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use indicatif::ProgressBar;

use super::options::is_set;
use super::{Conform, progress_bar, say};
use crate::error::{Error, Result};
use crate::files::{self, real_path};
use crate::outcome::PageRun;
use crate::page::{Format, Page};
use crate::report::escape::printable;
use crate::report::{Paint, Report, console, github, json, junit, missing, table};

pub(super) struct Output<'a> {
    options: &'a Conform,
    for_github: bool,
    /// Standard output carries a report for a program, so people read standard error.
    output_is_taken: bool,
    /// It steps aside for what is written.
    progress: RefCell<ProgressBar>,
}

fn is_standard_output(path: &Path) -> bool {
    path.as_os_str() == "-"
}

impl<'a> Output<'a> {
    pub fn new(options: &'a Conform) -> Self {
        let output_is_taken = [&options.json, &options.junit]
            .into_iter()
            .flatten()
            .any(|path| is_standard_output(path));
        Self {
            options,
            for_github: options.github || is_set("GITHUB_ACTIONS"),
            output_is_taken,
            progress: RefCell::new(ProgressBar::hidden()),
        }
    }

    /// Refuses, before anything is run, to put a report in the place of a page.
    pub fn check_destinations(&self) -> Result<()> {
        let mut files = [&self.options.json, &self.options.junit]
            .into_iter()
            .flatten();
        match files.find(|path| holds_a_page(path)) {
            Some(path) => Err(Error::at(
                path,
                "a report would replace this page; name a file for the report",
            )),
            None => Ok(()),
        }
    }

    pub fn start_progress(&self) -> ProgressBar {
        self.progress.replace(progress_bar());
        self.progress.borrow().clone()
    }

    pub fn warn(&self, text: &str) {
        self.note(&format!("warning: {text}\n"));
    }

    /// Says what is amiss with a page, as soon as it has run.
    pub fn page(&self, run: &PageRun) {
        for warning in &run.page.warnings {
            let path = run.page.path().display();
            self.warn(&format!("{path}:{}: {}", warning.line, warning.text));
        }
        let is_wanted = !self.options.missing || run.is_newly_malformed();
        if is_wanted && !run.is_as_expected() {
            self.show(&console::complaints(run, self.paint()));
        }
    }

    fn paint(&self) -> Paint {
        Paint(!self.output_is_taken && io::stdout().is_terminal() && !is_set("NO_COLOR"))
    }

    /// Tells the user something that may quote a page.
    pub fn note(&self, text: &str) {
        self.show(&printable(text));
    }

    fn show(&self, text: &str) {
        self.write(&if self.for_github {
            github::inert(text)
        } else {
            text.to_owned()
        });
    }

    fn write(&self, text: &str) {
        self.progress.borrow().suspend(|| {
            if self.output_is_taken {
                drop(io::stderr().write_all(text.as_bytes()))
            } else {
                say(text)
            }
        })
    }

    pub fn reports(&self, reports: &[Report], command: &str) -> Result<()> {
        self.show(&self.for_people(reports, command));
        if self.for_github {
            self.for_github(reports)?;
        }
        write_report(self.options.json.as_ref(), || json::text(reports))?;
        write_report(self.options.junit.as_ref(), || junit::text(reports))
    }

    fn for_people(&self, reports: &[Report], command: &str) -> String {
        let paint = self.paint();
        if self.options.missing {
            let is_worker = self.options.engines.is_empty();
            return reports
                .iter()
                .map(|it| missing::text(it, is_worker))
                .collect();
        }
        let changes: String = reports
            .iter()
            .flat_map(|it| it.changes.as_deref())
            .collect();
        let [report] = reports else {
            let malformed = reports
                .iter()
                .take(1)
                .flat_map(|report| &report.runs)
                .filter(|run| !run.page.problems().is_empty());
            return malformed
                .map(|run| console::complaints(run, paint))
                .collect::<String>()
                + &table::text(reports)
                + &changes;
        };
        let mut text = console::stale(report, paint) + &changes;
        text += &console::summary(report);
        text.push('\n');
        if self.options.engines.is_empty() && self.options.baseline.is_none() {
            text += &console::advice(report, command);
        }
        text
    }

    fn for_github(&self, reports: &[Report]) -> Result<()> {
        self.write(&github::annotations(reports));
        let Some(path) = env::var_os("GITHUB_STEP_SUMMARY").map(PathBuf::from) else {
            return Ok(());
        };
        let file = OpenOptions::new().create(true).append(true).open(&path);
        file.and_then(|mut file| file.write_all(github::job_summary(reports).as_bytes()))
            .map_err(|cause| Error::at(&path, cause))
    }
}

/// Whatever its name, which may be a link, and unless it holds an earlier report.
fn holds_a_page(path: &Path) -> bool {
    if is_standard_output(path) || !path.is_file() {
        return false;
    }
    let bytes = fs::read(path).unwrap_or_default();
    if bytes.starts_with(json::START.as_bytes()) || bytes.starts_with(junit::START.as_bytes()) {
        return false;
    }
    let is_named_so = |path: &Path| Format::of(path).is_some_and(|it| it != Format::Text);
    is_named_so(path)
        || is_named_so(&real_path(path))
        || !Page::parse(path, &bytes).examples().is_empty()
}

fn write_report(path: Option<&PathBuf>, text: impl FnOnce() -> String) -> Result<()> {
    match path {
        Some(path) if is_standard_output(path) => say(&text()),
        Some(path) => files::create(path, &text())?,
        None => {}
    }
    Ok(())
}
