//! A file's contents for a builtin, within the sandbox, with the standard messages.

use std::fs::{self, File};
use std::io;
use std::path::PathBuf;

use ferberite_core::eval::{Attempt, Call, Failure};
use ferberite_core::expr::Expr;

use super::expressions::{permitted, read, regular_bytes};
use super::writing::replace_file;
use crate::sym;

/// Gives `$Failed` after a message, as the builtins on files do.
pub fn or_failed(call: &mut Call, work: impl FnOnce(&mut Call) -> Attempt) -> Attempt {
    match work(call) {
        Err(Failure::Message(tag, values)) => {
            call.warn(tag, &values);
            Ok(sym::DollarFailed.into())
        }
        outcome => outcome,
    }
}

fn path(call: &Call, name: &str) -> Attempt<PathBuf> {
    permitted(call.session, name)
        .ok_or_else(|| Failure::message("sandbox", [call.expr.head().clone()]))
}

fn unreadable(name: &str, error: &io::Error) -> Failure {
    Failure::message(
        "noopen",
        [Expr::string(name), Expr::string(error.to_string())],
    )
}

pub fn unwritable(name: &str, error: &io::Error) -> Failure {
    Failure::message(
        "nowrite",
        [Expr::string(name), Expr::string(error.kind().to_string())],
    )
}

pub fn read_bytes(call: &Call, name: &str) -> Attempt<Vec<u8>> {
    regular_bytes(&path(call, name)?).map_err(|error| unreadable(name, &error))
}

pub fn read_text(call: &Call, name: &str) -> Attempt<String> {
    read(&path(call, name)?).map_err(|error| unreadable(name, &error))
}

pub fn replace(call: &Call, name: &str, contents: &[u8]) -> Attempt<()> {
    replace_file(&path(call, name)?, contents).map_err(|error| unwritable(name, &error))
}

/// Only a regular file, since opening a pipe could wait for ever.
pub fn open_for_writing(call: &Call, name: &str, appends: bool) -> Attempt<File> {
    let path = path(call, name)?;
    let opened = match fs::metadata(&path) {
        Ok(existing) if !existing.is_file() => Err(io::ErrorKind::InvalidInput.into()),
        _ => File::options()
            .create(true)
            .write(true)
            .append(appends)
            .truncate(!appends)
            .open(path),
    };
    opened.map_err(|error| unwritable(name, &error))
}
