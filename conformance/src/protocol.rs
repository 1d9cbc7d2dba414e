//! What the harness and a worker process say to each other: one JSON value a line.
//!
//! The worker reads a [`Request`] from standard input and writes its answer to standard output.
//! It ends when its input does. Both sides come from one build, so this is not a stable interface.

use std::time::Duration;

use serde::{Deserialize, Serialize};

/// What the harness asks of a worker.
#[derive(Debug, Serialize, Deserialize)]
pub enum Request {
    /// Forgets everything and starts a new session. Answered with `null`.
    Reset,
    /// Evaluates an input. Answered with an [`Evaluation`].
    Evaluate(String),
    /// Evaluates this text in a session of its own, for at most this long, and holds it against the
    /// last result. Answered with an [`Agreement`].
    Compare(String, Duration),
    /// The full form of each of these texts, or `null` where it does not parse.
    FullForms(Vec<String>),
    /// Answered with a list of [`Builtin`].
    Builtins,
}

/// What came of an input, or why nothing did.
pub type Evaluation = Result<Answer, String>;

/// What an engine made of an input.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Answer {
    /// Printed lines and messages (`Symbol::tag: text`), in order.
    pub emitted: Vec<String>,
    /// The result as the engine shows it.
    pub display: String,
    /// The result as `Print` shows it, without the quotes of its strings.
    pub printed: String,
    /// The result in InputForm.
    pub input_form: String,
    /// The engine gave up at one of its own limits.
    pub stopped: bool,
    /// The functions of the language that the input called, and the engine lacks.
    pub missing: Vec<String>,
}

/// How two values stand to each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Agreement {
    /// They are one expression.
    Same,
    /// The engine has shown that they are mathematically equal.
    Equivalent,
    /// Neither.
    Different,
}

/// What the engine says of one of its builtins.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Builtin {
    /// The symbol's name.
    pub name: String,
    /// The names of its attributes.
    pub attributes: Vec<String>,
    /// The names of its options.
    pub options: Vec<String>,
    /// Its message tags, each as `Symbol::tag`.
    pub messages: Vec<String>,
}

/// The worker's option to turn the sandbox off.
pub const NO_SANDBOX: &str = "--no-sandbox";

/// The worker's option to allow files in one folder, which it empties for each session.
pub const SCRATCH: &str = "--scratch";

/// The most that one example may print and return, in bytes.
pub const OUTPUT_LIMIT: usize = 16 << 20;
