//! The `conform` command: select, run, rewrite, report.

use std::path::Path;
use std::process::ExitCode;

use indicatif::ProgressBar;

use super::output::Output;
use super::rewrite::Rewriter;
use super::{Conform, Project, complain, exit_code, is_within, say};
use crate::baseline::Baseline;
use crate::engine::Engine;
use crate::error::{Error, Result};
use crate::interrupt;
use crate::last_run::Failures;
use crate::law::check::seed;
use crate::outcome::PageRun;
use crate::page::Page;
use crate::report::Report;
use crate::run::Task;
use crate::select::Selection;

impl Conform {
    /// Runs the command on the pages of `project`.
    pub fn run(&self, project: &Project) -> ExitCode {
        exit_code(self.try_run(project))
    }

    fn try_run(&self, project: &Project) -> Result<u8> {
        if let Some(misuse) = self.misuse() {
            return Err(Error::new(misuse));
        }
        Output::new(self).check_destinations()?;
        let selection = self.selection(project)?;
        for note in &selection.notes {
            Output::new(self).warn(note);
        }
        let tasks = selection.tasks()?;
        let may_be_empty = self.failed || self.shard.is_some() || self.watch;
        if tasks.is_empty() && !may_be_empty {
            return Err(Error::new("there are no pages to run"));
        }
        if self.coverage {
            let pages: Vec<_> = tasks.into_iter().map(|task| task.page).collect();
            say(&project.engine()?.coverage(&pages)?.to_string());
            return Ok(0);
        }
        let engines = self.chosen_engines(project)?;
        if self.watch {
            self.watch(project, &engines);
        }
        let has_examples = tasks.iter().any(|task| !task.page.examples().is_empty());
        interrupt::catch();
        let reports = self.round(project, &engines, &selection, tasks)?;
        let status = reports.iter().map(Report::exit_status).max().unwrap_or(0);
        Ok(if interrupt::is_requested() {
            interrupt::EXIT_STATUS
        } else if !has_examples && !may_be_empty {
            complain(&Error::new("no example was found, so nothing was tested"));
            status.max(1)
        } else if self.missing && status == 1 {
            0
        } else {
            status
        })
    }

    /// What another engine fails says nothing of the pages' own, so it has a record of its own.
    fn failures(&self, project: &Project) -> Failures {
        Failures::read(match self.engines.first() {
            Some(command) if !self.own => {
                let extension = format!("{:016x}.json", seed(command));
                project.failures.with_extension(extension)
            }
            _ => project.failures.clone(),
        })
    }

    pub(super) fn selection(&self, project: &Project) -> Result<Selection> {
        if self.failed && self.filters.is_empty() {
            return Selection::new(&[], &self.failures(project).pages());
        }
        let mut selection = Selection::new(&self.filters, &project.roots())?;
        if let Some(shard) = self.shard {
            shard.apply(&mut selection);
        }
        if self.failed {
            let failures = self.failures(project);
            selection.retain(|choice| failures.has(&choice.path));
        }
        Ok(selection)
    }

    fn chosen_engines(&self, project: &Project) -> Result<Vec<Engine>> {
        if self.engines.is_empty() {
            return Ok(vec![project.engine()?]);
        }
        self.engines
            .iter()
            .map(|command| Engine::command(command))
            .collect()
    }

    /// Runs `tasks` on each engine, and says what came of it.
    pub(super) fn round(
        &self,
        project: &Project,
        engines: &[Engine],
        selection: &Selection,
        mut tasks: Vec<Task>,
    ) -> Result<Vec<Report>> {
        let output = Output::new(self);
        let mut rewriter = Rewriter::new(&output, self.only_checks());
        for Task { page, .. } in &mut tasks {
            if !selection.may_rewrite(page) && (self.bless || self.accept || self.renumber) {
                output.warn(&format!(
                    "{}: this file is only read",
                    page.path().display()
                ));
            } else if self.renumber {
                rewriter.renumber(page);
            }
        }
        let (failures, mut reports) = (self.failures(project), Vec::new());
        for engine in engines {
            let baseline = self.baseline.as_deref();
            let baseline = baseline.map(|file| Baseline::read(file, engine.name()));
            let (mut baseline, mut runs) = (baseline.transpose()?, Vec::new());
            let progress = output.start_progress();
            engine.stream(tasks.clone(), &self.settings(), &progress, |mut run| {
                if !self.runs_own_engine() {
                    run.make_foreign();
                }
                if selection.may_rewrite(&run.page) && !self.recalls_a_stranger(project, &run.page)
                {
                    self.rewrite(project, engine, selection, &mut rewriter, &mut run);
                }
                // A page is run whole, so that its status is current.
                if self.failed {
                    failures.narrow(&mut run);
                }
                if let Some(baseline) = &mut baseline {
                    baseline.apply(&mut run);
                }
                if engines.len() == 1 {
                    output.page(&run);
                }
                runs.push(run);
            });
            if self.keeps_index(project) {
                rewriter.index(&project.spec)?;
            }
            reports.push(Report {
                engine: engine.name().to_owned(),
                runs,
                stale: rewriter.take_stale(),
                is_interrupted: interrupt::is_requested(),
                changes: baseline.as_ref().map(Baseline::changes),
            });
        }
        if let [report] = reports.as_slice() {
            failures.save(&report.runs);
        }
        output.reports(&reports, &project.command)?;
        Ok(reports)
    }

    /// A failure may be remembered from a linked folder, whose pages were only read.
    fn recalls_a_stranger(&self, project: &Project, page: &Page) -> bool {
        let is_ours = [Path::new("."), &project.spec]
            .iter()
            .any(|folder| is_within(page.path(), folder));
        self.failed && self.filters.is_empty() && page.status_line.is_none() && !is_ours
    }

    fn rewrite(
        &self,
        project: &Project,
        engine: &Engine,
        selection: &Selection,
        rewriter: &mut Rewriter,
        run: &mut PageRun,
    ) {
        if self.bless && rewriter.bless(run, selection.is_named(&run.page)) {
            // The page is judged as it now stands, not on trust.
            let only = Some(
                run.outcomes
                    .iter()
                    .map(|outcome| outcome.position)
                    .collect(),
            );
            let task = Task {
                page: std::mem::take(&mut run.page),
                only,
            };
            *run = engine
                .run_tasks(vec![task], &self.settings(), &ProgressBar::hidden())
                .remove(0);
        }
        if self.accept {
            rewriter.accept(run);
        }
        if self.keeps_statuses() && run.is_complete() && !project.is_guide(run.page.path()) {
            rewriter.status(run);
        }
    }

    /// The index speaks for all pages, so a run that is asked for some of them leaves it.
    fn keeps_index(&self, project: &Project) -> bool {
        let asks_for_all = self.filters.is_empty()
            || self
                .filters
                .iter()
                .any(|filter| is_within(&project.spec, filter));
        project.indexed && self.keeps_statuses() && (asks_for_all || self.failed)
    }
}
