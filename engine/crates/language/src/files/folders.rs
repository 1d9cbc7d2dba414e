//! The working directory, and listing, making, moving and deleting files and folders.

use std::fs;
use std::io;
use std::path::{Component, Path, PathBuf};

use ferberite_core::eval::{Attempt, Builtin, Call, Failure, Sandbox, Session};
use ferberite_core::expr::{Expr, compare_text};
use ferberite_core::symbols;

use super::expressions::permitted;
use super::names::join;
use crate::evaluation::contexts::fits;
use crate::sym;

symbols! { DeleteContents, Directory, ExpandFileName, File, OverwriteTarget }

const FAILED: &[(&str, &str)] = &[("failed", "Cannot do that to `1`: `2`.")];
const MAY_OVERWRITE: &[(ferberite_core::expr::Symbol, &str)] = &[(OverwriteTarget, "False")];

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Directory").typed(0, 0, |call| {
        or_failed(call, |call| Ok(text(&working_directory(call)?)))
    }),
    Builtin::new("SetDirectory")
        .typed(0, 1, |call| or_failed(call, set_directory))
        .messages(FAILED),
    Builtin::new("ResetDirectory")
        .typed(0, 0, |call| or_failed(call, reset_directory))
        .messages(&[("dtop", "No directory was set.")]),
    Builtin::new("ParentDirectory").typed(0, 1, |call| or_failed(call, parent_directory)),
    Builtin::new("ExpandFileName").typed(1, 1, |call| {
        or_failed(call, |call| Ok(text(&expanded(call, call.get(0)?)?)))
    }),
    Builtin::new("AbsoluteFileName")
        .typed(1, 1, |call| or_failed(call, absolute_file_name))
        .messages(FAILED),
    Builtin::new("FileExistsQ").typed(1, 1, |call| test(call, Path::exists)),
    Builtin::new("DirectoryQ").typed(1, 1, |call| test(call, Path::is_dir)),
    Builtin::new("FileType").typed(1, 1, |call| or_failed(call, file_type)),
    Builtin::new("FileNames").typed(0, 3, |call| or_failed(call, file_names)),
    Builtin::new("CreateDirectory")
        .typed(1, 1, |call| or_failed(call, create_directory))
        .messages(FAILED),
    Builtin::new("DeleteDirectory")
        .typed(1, 1, |call| or_failed(call, delete_directory))
        .options(&[(DeleteContents, "False")])
        .messages(FAILED),
    Builtin::new("DeleteFile")
        .typed(1, 1, |call| or_failed(call, delete_file))
        .messages(FAILED),
    Builtin::new("CopyFile")
        .typed(2, 2, |call| {
            or_failed(call, |call| {
                transfer(call, |from, to| fs::copy(from, to).map(drop))
            })
        })
        .options(MAY_OVERWRITE)
        .messages(FAILED),
    Builtin::new("RenameFile")
        .typed(2, 2, |call| {
            or_failed(call, |call| transfer(call, |from, to| fs::rename(from, to)))
        })
        .options(MAY_OVERWRITE)
        .messages(FAILED),
    // Reading it asks the sandbox.
    Builtin::new("$HomeDirectory").value(|| Expr::call(ExpandFileName, [Expr::string("~")])),
    Builtin::new("$TemporaryDirectory").value(|| text(&std::env::temp_dir())),
];

/// What the file system or the sandbox refuses gives its message and `$Failed`.
pub(super) fn or_failed(call: &mut Call, body: impl FnOnce(&mut Call) -> Attempt) -> Attempt {
    match body(call) {
        Err(Failure::Message(
            tag @ ("sandbox" | "failed" | "dtop" | "noopen" | "nowrite"),
            values,
        )) => {
            call.warn(tag, &values);
            Ok(sym::DollarFailed.into())
        }
        outcome => outcome,
    }
}

pub(super) fn denied(call: &Call) -> Failure {
    Failure::message("sandbox", [call.expr.head().clone()])
}

pub(super) fn path_of(call: &Call, name: &str) -> Attempt<PathBuf> {
    permitted(call.session, name).ok_or_else(|| denied(call))
}

fn checked<T>(name: &str, outcome: io::Result<T>) -> Attempt<T> {
    let reason = |error: io::Error| [name, &error.kind().to_string()].map(Expr::string);
    outcome.map_err(|error| Failure::message("failed", reason(error)))
}

fn text(path: &Path) -> Expr {
    Expr::string(path.to_string_lossy())
}

/// The absolute path without `.` and `..`, by its text alone.
fn normalised(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for component in std::path::absolute(path)
        .as_deref()
        .unwrap_or(path)
        .components()
    {
        match component {
            Component::ParentDir => drop(normal.pop()),
            _ => normal.push(component),
        }
    }
    normal
}

/// The name by which a program gets a file back: its full path, but in the sandbox the name that it gave.
pub(super) fn full_name(session: &Session, name: &str) -> Expr {
    match permitted(session, name).filter(|_| session.sandbox == Sandbox::Off) {
        Some(path) => text(&normalised(&path)),
        None => Expr::string(name),
    }
}

fn expanded(call: &Call, name: &str) -> Attempt<PathBuf> {
    match call.session.sandbox {
        Sandbox::Off => Ok(normalised(&path_of(call, name)?)),
        _ => Err(denied(call)),
    }
}

fn working_directory(call: &Call) -> Attempt<PathBuf> {
    expanded(call, ".")
}

fn set_directory(call: &mut Call) -> Attempt {
    let name = call.optional(0)?.unwrap_or("~");
    let path = expanded(call, name)?;
    checked(name, fs::read_dir(&path))?;
    call.session.directories.push(path);
    Ok(text(&working_directory(call)?))
}

fn reset_directory(call: &mut Call) -> Attempt {
    working_directory(call)?;
    call.session
        .directories
        .pop()
        .ok_or(Failure::message("dtop", []))?;
    Ok(text(&working_directory(call)?))
}

fn parent_directory(call: &mut Call) -> Attempt {
    let name = call.optional(0)?.unwrap_or(".");
    let path = match Path::new(name) {
        path if path.is_absolute() => normalised(path),
        _ => expanded(call, name)?,
    };
    Ok(text(path.parent().unwrap_or(&path)))
}

fn absolute_file_name(call: &mut Call) -> Attempt {
    let name = call.get(0)?;
    Ok(text(&checked(
        name,
        fs::canonicalize(expanded(call, name)?),
    )?))
}

/// What the sandbox hides does not exist.
fn test(call: &mut Call, holds: fn(&Path) -> bool) -> Attempt {
    let path = path_of(call, call.get(0)?);
    if path.is_err() {
        let head = call.expr.head().clone();
        call.warn("sandbox", &[head]);
    }
    Ok(path.is_ok_and(|path| holds(&path)).into())
}

fn file_type(call: &mut Call) -> Attempt {
    Ok(Expr::from(
        match fs::metadata(path_of(call, call.get(0)?)?) {
            Ok(metadata) if metadata.is_dir() => Directory,
            Ok(_) => File,
            Err(_) => sym::None,
        },
    ))
}

fn strings(names: &Expr) -> Option<Vec<&str>> {
    names.operands(sym::List).iter().map(Expr::as_str).collect()
}

fn file_names(call: &mut Call) -> Attempt {
    let forms = call
        .optional::<Expr>(0)?
        .filter(|forms| !forms.is(sym::All));
    let forms = forms.unwrap_or_else(|| Expr::string("*"));
    let folders = match call.args.len() {
        ..2 => vec![""],
        _ => call.read(1, "string", strings)?,
    };
    let depth = match call.args.get(2) {
        Some(depth) if depth.is_infinity() => usize::MAX,
        _ => call.optional(2)?.unwrap_or(1),
    };
    let mut found = Vec::new();
    for form in forms.operands(sym::List) {
        // A form may start with folders, as "data/*.csv" does.
        let parted = form.as_str().and_then(|form| form.rsplit_once('/'));
        let form = parted.map_or(form.clone(), |(_, last)| Expr::string(last));
        for &folder in &folders {
            let start = parted.map_or(folder.to_owned(), |(inner, _)| {
                within(folder, &format!("{inner}/"))
            });
            search(call, start, depth, &form, &mut found)?;
        }
    }
    found.sort_by(|left, right| compare_text(left, right));
    found.dedup();
    Ok(Expr::list(found.into_iter().map(Expr::string)))
}

pub(super) fn within(folder: &str, name: &str) -> String {
    match folder {
        "" => name.to_owned(),
        _ => join(&[folder, name]),
    }
}

/// Links to folders are listed but not entered, so that the search ends.
fn search(
    call: &mut Call,
    start: String,
    depth: usize,
    form: &Expr,
    found: &mut Vec<String>,
) -> Attempt<()> {
    let mut pending = vec![(start, depth)];
    while let Some((folder, depth)) = pending.pop().filter(|&(_, depth)| depth > 0) {
        let path = match (&call.session.sandbox, folder.as_str()) {
            (Sandbox::Scratch(scratch), "") => scratch.clone(),
            (Sandbox::Off, "") => path_of(call, ".")?,
            (Sandbox::Off, _) => path_of(call, &folder)?,
            _ => return Err(denied(call)),
        };
        for entry in fs::read_dir(path).into_iter().flatten().flatten() {
            call.session.tick()?;
            let name = entry.file_name().to_string_lossy().into_owned();
            let is_wanted = match form.as_str() {
                Some(form) => fits(form, &name),
                None => call
                    .session
                    .test(sym::StringMatchQ, [Expr::string(&*name), form.clone()])?,
            };
            found.extend(is_wanted.then(|| within(&folder, &name)));
            if depth > 1 && entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                pending.push((within(&folder, &name), depth - 1));
            }
        }
    }
    Ok(())
}

fn create_directory(call: &mut Call) -> Attempt {
    let name = call.get(0)?;
    let path = path_of(call, name)?;
    checked(
        name,
        match path.exists() {
            true => Err(io::ErrorKind::AlreadyExists.into()),
            false => fs::create_dir_all(path),
        },
    )?;
    Ok(full_name(call.session, name))
}

fn delete_directory(call: &mut Call) -> Attempt {
    let name = call.get(0)?;
    let path = path_of(call, name)?;
    checked(
        name,
        match call.option(DeleteContents)? {
            _ if name.is_empty() => Err(io::ErrorKind::NotFound.into()),
            true => fs::remove_dir_all(path),
            false => fs::remove_dir(path),
        },
    )?;
    Ok(Expr::NULL)
}

fn delete_file(call: &mut Call) -> Attempt {
    for name in call.read(0, "string", strings)? {
        checked(name, fs::remove_file(path_of(call, name)?))?;
    }
    Ok(Expr::NULL)
}

fn transfer(call: &mut Call, act: fn(&Path, &Path) -> io::Result<()>) -> Attempt {
    let (source, target) = (call.get(0)?, call.get(1)?);
    let (from, to) = (path_of(call, source)?, path_of(call, target)?);
    let original = checked(source, fs::canonicalize(&from))?;
    let may_overwrite: bool = call.option(OverwriteTarget)?;
    // Copying a file onto itself would empty it.
    if fs::canonicalize(&to).is_ok_and(|existing| !may_overwrite || existing == original) {
        return checked(target, Err(io::ErrorKind::AlreadyExists.into()));
    }
    checked(source, act(&from, &to))?;
    Ok(full_name(call.session, target))
}
