//! Sessions in a worker process that is reused until an example brings it down.

use std::collections::HashSet;
use std::path::Path;
use std::time::{Duration, Instant};

use serde::de::DeserializeOwned;
use tempfile::TempDir;

use super::process::{self, Input, Process};
use super::{Evaluator, Fault, Settings, Step};
use crate::protocol::{Agreement, Answer, Builtin, Evaluation, NO_SANDBOX, Request, SCRATCH};

/// For requests that evaluate nothing. It is long because it includes the start of the process.
const HOUSEKEEPING: Duration = Duration::from_secs(60);

pub(super) struct Worker<'a> {
    program: &'a Path,
    settings: &'a Settings,
    /// With the folder that the sandbox allows, which lives as long as the process.
    running: Option<(Process, TempDir)>,
    /// How many steps the worker's session has taken, unless the worker has been lost.
    steps_taken: Option<usize>,
    is_worn: bool,
    builtins: Option<HashSet<String>>,
}

impl<'a> Worker<'a> {
    pub fn new(program: &'a Path, settings: &'a Settings) -> Self {
        Self {
            program,
            settings,
            running: None,
            steps_taken: None,
            is_worn: false,
            builtins: None,
        }
    }

    fn start(&self) -> std::io::Result<(Process, TempDir)> {
        let scratch = tempfile::tempdir()?;
        let mut command = process::limited(self.settings.memory_megabytes, Input::Requests);
        // Every thread takes address space, and the workers fill the cores already.
        command.arg(self.program).env("RAYON_NUM_THREADS", "2");
        if self.settings.sandbox {
            command.arg(SCRATCH).arg(scratch.path());
        } else {
            command.arg(NO_SANDBOX);
        }
        Ok((Process::start(&mut command)?, scratch))
    }

    pub fn ask<T: DeserializeOwned>(&mut self, request: &Request) -> Result<T, Fault> {
        self.ask_within(request, HOUSEKEEPING)
    }

    fn ask_within<T: DeserializeOwned>(
        &mut self,
        request: &Request,
        limit: Duration,
    ) -> Result<T, Fault> {
        let steps_taken = self.steps_taken.take();
        let (mut process, scratch) = match self.running.take() {
            Some(running) => running,
            None => self.start().map_err(Fault::cannot_start)?,
        };
        process.send(&serde_json::to_string(request).expect("a request is plain data"));
        let line = process.read_line(Instant::now(), limit)?;
        // FLINT prints its last words to standard output.
        let reply = serde_json::from_str(&line)
            .map_err(|_| Fault::Crash(format!("the engine broke off\n{line}")))?;
        (self.running, self.steps_taken) = (Some((process, scratch)), steps_taken);
        Ok(reply)
    }

    fn take(&mut self, step: &Step) -> Result<Evaluation, Fault> {
        self.ask_within(&Request::Evaluate(step.input.clone()), step.limit)
    }
}

impl Evaluator for Worker<'_> {
    fn evaluate(&mut self, steps: &[Step], index: usize) -> Result<Answer, Fault> {
        let (earlier, step) = (&steps[..index], &steps[index]);
        if earlier.is_empty() || self.steps_taken != Some(earlier.len()) {
            if std::mem::take(&mut self.is_worn) {
                self.running = None;
            }
            self.ask::<()>(&Request::Reset)?;
            earlier
                .iter()
                .try_for_each(|step| self.take(step).map(drop))?;
        }
        let evaluation = self.take(step)?;
        self.steps_taken = Some(index + 1);
        // The memory that a runaway example took must not count against the next session.
        self.is_worn |= evaluation.as_ref().is_ok_and(|answer| answer.stopped);
        evaluation.map_err(Fault::Refused)
    }

    fn has_builtin(&mut self, name: &str) -> Option<bool> {
        if self.builtins.is_none() {
            let builtins: Vec<Builtin> = self.ask(&Request::Builtins).ok()?;
            self.builtins = Some(builtins.into_iter().map(|builtin| builtin.name).collect());
        }
        Some(self.builtins.as_ref()?.contains(name))
    }

    fn full_forms(&mut self, texts: &[String]) -> Vec<Option<String>> {
        self.ask(&Request::FullForms(texts.to_vec()))
            .unwrap_or_default()
    }

    fn compare(&mut self, _: &Answer, expected: &str, limit: Duration) -> Agreement {
        let reply = self.ask_within(&Request::Compare(expected.to_owned(), limit), limit);
        reply.unwrap_or(Agreement::Different)
    }
}
