//! File names as text. Nothing here touches a file.

use std::path::{MAIN_SEPARATOR, MAIN_SEPARATOR_STR, is_separator};

use ferberite_core::eval::{Attempt, Builtin, Call};
use ferberite_core::expr::Expr;

use crate::sym;

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("FileNameJoin").typed(1, 1, |call| {
        let parts = call.read(0, "elements", parts_to_join)?;
        Ok(Expr::string(join(&parts)))
    }),
    Builtin::new("FileNameSplit").typed(1, 1, |call| {
        Ok(Expr::list(
            split(call.get(0)?).into_iter().map(Expr::string),
        ))
    }),
    Builtin::new("FileNameDepth").typed(1, 1, |call| Ok(split(call.get(0)?).len().into())),
    Builtin::new("FileNameTake").typed(1, 2, |call| select(call, true)),
    Builtin::new("FileNameDrop").typed(1, 2, |call| select(call, false)),
    Builtin::new("FileBaseName").typed(1, 1, |call| {
        Ok(Expr::string(stem_and_extension(call.get(0)?).0))
    }),
    Builtin::new("FileExtension").typed(1, 1, |call| {
        Ok(Expr::string(stem_and_extension(call.get(0)?).1))
    }),
    Builtin::new("DirectoryName").typed(1, 2, directory_name),
    Builtin::new("ToFileName").typed(1, 2, to_file_name),
    Builtin::new("$PathnameSeparator").value(|| Expr::string(MAIN_SEPARATOR_STR)),
];

fn parts_to_join(parts: &Expr) -> Option<Vec<&str>> {
    parts.operands(sym::List).iter().map(Expr::as_str).collect()
}

/// An absolute name starts with an empty part.
fn split(name: &str) -> Vec<&str> {
    let root = name.starts_with(is_separator).then_some("");
    let parts = name.split(is_separator).filter(|part| !part.is_empty());
    root.into_iter().chain(parts).collect()
}

pub(super) fn join(parts: &[&str]) -> String {
    match split(&parts.join(MAIN_SEPARATOR_STR))[..] {
        [] if parts.is_empty() => String::new(),
        [] | [""] => MAIN_SEPARATOR.into(),
        ref parts => parts.join(MAIN_SEPARATOR_STR),
    }
}

fn stem_and_extension(name: &str) -> (&str, &str) {
    let last = split(name).pop().unwrap_or_default();
    let halves = last.rsplit_once('.').filter(|(stem, _)| !stem.is_empty());
    halves.unwrap_or((last, ""))
}

fn select(call: &mut Call, keeps: bool) -> Attempt {
    let parts = split(call.get(0)?);
    let count = parts.len() as i64;
    let from_start = |place: i64| if place < 0 { count + 1 + place } else { place };
    let places = |spec: &Expr| match (spec.as_i64(), spec.as_list()) {
        (Some(last @ 0..), _) => Some(1..=last),
        (Some(first), _) => Some(from_start(first)..=count),
        (_, Some([only])) => only.as_i64().map(from_start).map(|only| only..=only),
        (_, Some([first, last])) => Some(from_start(first.as_i64()?)..=from_start(last.as_i64()?)),
        _ => None,
    };
    let places = match call.args.len() {
        1 => count..=count,
        _ => call.read(1, "intm", places)?,
    };
    let numbered = (1..).zip(parts);
    let chosen = numbered.filter(|(place, _)| places.contains(place) == keeps);
    Ok(Expr::string(join(
        &chosen.map(|(_, part)| part).collect::<Vec<_>>(),
    )))
}

fn directory_name(call: &mut Call) -> Attempt {
    let mut name: &str = call.get(0)?;
    let times: usize = call.optional(1)?.unwrap_or(1);
    for _ in 0..times.min(name.len()) {
        let end = name.trim_end_matches(is_separator).rfind(is_separator);
        name = &name[..end.map_or(0, |end| end + 1)];
    }
    Ok(Expr::string(name))
}

fn to_file_name(call: &mut Call) -> Attempt {
    let folders = call.read(0, "elements", parts_to_join)?;
    let mut name = String::new();
    for folder in folders.into_iter().filter(|folder| !folder.is_empty()) {
        name += folder;
        name.extend((!folder.ends_with(is_separator)).then_some(MAIN_SEPARATOR));
    }
    Ok(Expr::string(
        name + call.optional::<&str>(1)?.unwrap_or_default(),
    ))
}
