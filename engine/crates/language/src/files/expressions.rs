//! Reading and writing files of expressions.

use std::fs;
use std::io;
use std::path::{Component, Path, PathBuf};

use ferberite_core::eval::{Builtin, MANY, Outcome, Sandbox, Session};
use ferberite_core::expr::Expr;
use ferberite_core::syntax::{self, Form};
use ferberite_kernel::guard;

use super::writing::{append_to_file, replace_file};
use crate::sym;

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Put").function(1, MANY, put),
    Builtin::new("PutAppend").function(1, MANY, put),
];

/// The path for a file name, unless the sandbox forbids it.
pub(super) fn permitted(session: &Session, name: &str) -> Option<PathBuf> {
    match &session.sandbox {
        Sandbox::Off => Some(
            match (
                Path::new(name).strip_prefix("~"),
                session.directories.last(),
            ) {
                (Ok(rest), _) if let Some(home) = std::env::home_dir() => home.join(rest),
                (_, Some(folder)) if !name.is_empty() => folder.join(name),
                _ => name.into(),
            },
        ),
        Sandbox::Scratch(folder)
            if matches!(
                Path::new(name).components().collect::<Vec<_>>()[..],
                [Component::Normal(_)]
            ) =>
        {
            Some(folder.join(name))
        }
        _ => None,
    }
}

fn fail(session: &mut Session, call: &Expr, tag: &str, args: &[Expr]) -> Outcome {
    session.reject(call, tag, args)?;
    Ok(Some(sym::DollarFailed.into()))
}

pub(super) fn regular_bytes(path: &Path) -> io::Result<Vec<u8>> {
    let metadata = fs::metadata(path)?;
    if !metadata.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    guard::reserve(metadata.len())
        .map_err(|_| io::Error::other("it is larger than the memory limit"))?;
    fs::read(path)
}

pub(super) fn read(path: &Path) -> io::Result<String> {
    syntax::decode(&regular_bytes(path)?).map_err(|error| io::Error::other(error.to_string()))
}

fn put(session: &mut Session, call: &Expr) -> Outcome {
    let Some((name, exprs)) = call.args().split_last() else {
        return Ok(None);
    };
    let Some(file) = name.as_str() else {
        return session.reject(call, "string", &[call.length().into(), call.clone()]);
    };
    let Some(path) = permitted(session, file) else {
        return fail(session, call, "sandbox", &[call.head().clone()]);
    };
    let mut text = String::new();
    for expr in exprs {
        text += &syntax::try_format(expr, Form::Input)?;
        text.push('\n');
    }
    let written = if call.has_head(sym::Put) {
        replace_file(&path, text.as_bytes())
    } else {
        append_to_file(&path, text.as_bytes())
    };
    match written {
        Ok(()) => Ok(Some(Expr::NULL)),
        Err(error) => fail(
            session,
            call,
            "nowrite",
            &[name.clone(), Expr::string(error.kind().to_string())],
        ),
    }
}
