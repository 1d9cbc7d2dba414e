//! Paths that pages used to have. A folder of pages lists them in `.moved`, as lines of
//! `folder: Name Name …`.

use std::fs;
use std::path::{Path, PathBuf};

/// If `path` was a page or a folder: the top folder of pages, and the names to look for in it.
pub(crate) fn pages(path: &Path) -> Option<(PathBuf, Vec<String>)> {
    let page = path.extension().and(path.file_stem());
    let folder = if page.is_some() { path.parent()? } else { path };
    let root = folder.parent().filter(|root| !root.as_os_str().is_empty());
    let root = root.unwrap_or(Path::new("."));
    let list = fs::read_to_string(root.join(".moved")).ok()?;
    let mut lines = list.lines().filter_map(|line| line.split_once(':'));
    let (_, names) = lines.find(|(former, _)| folder.ends_with(former))?;
    let names = names.split_whitespace();
    let names: Vec<String> = names
        .filter(|name| page.is_none_or(|page| page == *name))
        .map(str::to_owned)
        .collect();
    (!names.is_empty()).then(|| (root.to_owned(), names))
}
