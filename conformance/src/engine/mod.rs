//! The evaluators that pages run on. Each is another process, so that an example can fail alone.

mod process;
mod script;
mod worker;

use std::env;
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::time::Duration;

use serde::de::DeserializeOwned;

use crate::error::{Error, Result};
use crate::protocol::{Agreement, Answer, OUTPUT_LIMIT, Request};
use script::Script;
use worker::Worker;

/// How pages are run.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// The time for one example, unless its block sets its own.
    pub timeout: Duration,
    /// The address space of each engine process.
    pub memory_megabytes: u64,
    /// How many sessions run at once.
    pub jobs: NonZero<usize>,
    /// Compares every example by value.
    pub by_value: bool,
    /// Keeps a worker's examples from exiting, and from any file outside a scratch folder.
    pub sandbox: bool,
}

impl Default for Settings {
    fn default() -> Self {
        let jobs = std::thread::available_parallelism().unwrap_or(NonZero::<usize>::MIN);
        Self {
            timeout: Duration::from_secs(10),
            memory_megabytes: 4096,
            jobs,
            by_value: false,
            sandbox: true,
        }
    }
}

/// An evaluator to run pages on.
#[derive(Clone, Debug)]
pub struct Engine {
    name: String,
    program: Program,
}

#[derive(Clone, Debug)]
enum Program {
    Worker(PathBuf),
    Script(Vec<String>),
}

impl Engine {
    /// Ferberite, through the `ferberite-worker` program at `path`.
    pub fn worker(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let program = Program::Worker(
            path.canonicalize()
                .map_err(|cause| Error::at(path, cause))?,
        );
        Ok(Self {
            name: "ferberite".to_owned(),
            program,
        })
    }

    /// Any command that runs the script whose path replaces `{}`, or else comes last.
    pub fn command(line: &str) -> Result<Self> {
        let mut words = shlex::split(line)
            .ok_or_else(|| Error::new(format!("unbalanced quotes in `{line}`")))?;
        let program = words
            .first()
            .ok_or_else(|| Error::new("the engine's command is empty"))?;
        if find_program(program).is_none() {
            return Err(Error::new(format!(
                "cannot find the engine's program `{program}`"
            )));
        }
        if !words.iter().any(|word| word.contains("{}")) {
            words.push("{}".to_owned());
        }
        Ok(Self {
            name: line.to_owned(),
            program: Program::Script(words),
        })
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn evaluator<'a>(&'a self, settings: &'a Settings) -> Box<dyn Evaluator + 'a> {
        match &self.program {
            Program::Worker(path) => Box::new(Worker::new(path, settings)),
            Program::Script(words) => Box::new(Script::new(words, settings)),
        }
    }

    /// Puts one question about the engine itself to a new worker.
    pub(crate) fn ask<T: DeserializeOwned>(&self, request: &Request) -> Result<T> {
        let Program::Worker(path) = &self.program else {
            return Err(Error::new(
                "only Ferberite's own worker can list its builtins",
            ));
        };
        let reply = Worker::new(path, &Settings::default()).ask(request);
        reply.map_err(|fault| Error::at(path, fault.describe(Duration::ZERO)))
    }
}

/// Looks for a program as a shell would.
fn find_program(name: &str) -> Option<PathBuf> {
    if name.contains('/') {
        return Some(PathBuf::from(name)).filter(|path| path.is_file());
    }
    env::split_paths(&env::var_os("PATH")?)
        .map(|folder| folder.join(name))
        .find(|path| path.is_file())
}

/// One input of a session.
pub(crate) struct Step {
    pub input: String,
    pub limit: Duration,
}

pub(crate) trait Evaluator {
    /// Evaluates the step at `index`. Zero starts a session, and any other follows the one before it.
    fn evaluate(&mut self, steps: &[Step], index: usize) -> std::result::Result<Answer, Fault>;

    /// How `answer`, which was the last, stands to the value of `expected` in a fresh session.
    fn compare(&mut self, answer: &Answer, expected: &str, limit: Duration) -> Agreement;

    /// `None` if the engine cannot say.
    fn has_builtin(&mut self, _name: &str) -> Option<bool> {
        None
    }

    /// The full form of each text, unevaluated, where the engine can give it.
    fn full_forms(&mut self, texts: &[String]) -> Vec<Option<String>>;

    /// False if messages may go where the harness cannot tell which example they are from.
    fn shows_messages(&self) -> bool {
        true
    }
}

/// Why an input has no answer.
#[derive(Clone, Debug)]
pub(crate) enum Fault {
    Timeout,
    Memory,
    Crash(String),
    /// The engine lives, but would not evaluate the input, as for a syntax error.
    Refused(String),
    /// The whole run is being stopped.
    Interrupted,
}

impl Fault {
    fn cannot_start(cause: std::io::Error) -> Self {
        Self::Crash(format!("the engine could not be started: {cause}"))
    }

    fn too_much_output() -> Self {
        Self::Crash(format!(
            "the engine wrote more than {} MiB",
            OUTPUT_LIMIT >> 20
        ))
    }

    pub fn describe(self, limit: Duration) -> String {
        match self {
            Self::Timeout => format!("timed out after {} s", limit.as_secs_f64()),
            Self::Memory => "ran out of memory".to_owned(),
            Self::Interrupted => "the run was interrupted".to_owned(),
            Self::Crash(text) | Self::Refused(text) => text,
        }
    }
}
