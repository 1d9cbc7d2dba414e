//! Why an input has no value.

use std::{fmt, io};

use ferberite_core::syntax::SyntaxError;

/// Why an input has no value. The session stays usable after each of these.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The text could not be read.
    Syntax(SyntaxError),
    /// The work passed a limit. A message has named it.
    Limit,
    /// `Abort[]` was evaluated, or the session was interrupted.
    Aborted,
    /// `Exit[status]` was evaluated. The engine never ends the process itself.
    Exit(i32),
    /// The output sink refused a line.
    Output(io::ErrorKind),
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Syntax(error) => write!(formatter, "syntax error at {error}"),
            Self::Limit => write!(formatter, "the evaluation passed a limit"),
            Self::Aborted => write!(formatter, "the evaluation was aborted"),
            Self::Exit(status) => write!(formatter, "the code asked to exit with status {status}"),
            Self::Output(kind) => write!(formatter, "the output could not be written: {kind}"),
        }
    }
}

impl std::error::Error for Error {}

impl From<SyntaxError> for Error {
    fn from(error: SyntaxError) -> Self {
        Self::Syntax(error)
    }
}
