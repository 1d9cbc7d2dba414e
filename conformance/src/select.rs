//! Which pages and examples a run covers.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use walkdir::{DirEntry, WalkDir};

use crate::error::{Error, Result};
use crate::moved;
use crate::page::Page;
use crate::run::Task;

/// How a file was asked for.
#[derive(Clone, Debug, Default)]
pub(crate) struct Choice {
    pub path: PathBuf,
    /// By its own path or name, and not only through its folder.
    pub named: bool,
    whole: bool,
    lines: Vec<usize>,
}

/// Files by their real paths, so that each is run once and in a fixed order.
#[derive(Debug, Default)]
pub(crate) struct Selection(BTreeMap<PathBuf, Choice>);

impl Selection {
    /// Each filter is a path, `path:LINE`, or the name of a page below one of `roots`.
    pub fn new(filters: &[PathBuf], roots: &[PathBuf]) -> Result<Self> {
        let mut selection = Self::default();
        for filter in filters {
            selection.add_filter(filter, roots)?;
        }
        if filters.is_empty() {
            for path in files_below(roots)? {
                selection.add(path, false, None)?;
            }
        }
        Ok(selection)
    }

    fn add_filter(&mut self, filter: &Path, roots: &[PathBuf]) -> Result<()> {
        if filter.is_dir() {
            return files_below(&[filter.to_owned()])?
                .into_iter()
                .try_for_each(|path| self.add(path, false, None));
        }
        let at_line = filter
            .to_str()
            .and_then(|text| text.rsplit_once(':'))
            .filter(|_| !filter.exists());
        let at_line =
            at_line.and_then(|(path, line)| Some((Path::new(path), Some(line.parse().ok()?))));
        let (path, line) = at_line.unwrap_or((filter, None));
        let paths = if path.is_file() {
            vec![path.to_owned()]
        } else if let Some((root, names)) = moved::pages(path) {
            let is_page = path.extension().is_some();
            let mut found = files_below(&[root])?;
            found.retain(|file| {
                names
                    .iter()
                    .any(|name| file.file_stem() == Some(name.as_ref()))
            });
            return found
                .into_iter()
                .try_for_each(|path| self.add(path, is_page, line));
        } else {
            pages_named(path, roots)?
        };
        paths
            .into_iter()
            .try_for_each(|path| self.add(path, true, line))
    }

    fn add(&mut self, path: PathBuf, named: bool, line: Option<usize>) -> Result<()> {
        let real = path
            .canonicalize()
            .map_err(|cause| Error::at(&path, cause))?;
        let choice = self.0.entry(real).or_insert(Choice {
            path,
            ..Choice::default()
        });
        choice.named |= named;
        choice.whole |= line.is_none();
        choice.lines.extend(line);
        Ok(())
    }

    pub fn choices(&self) -> impl Iterator<Item = &Choice> {
        self.0.values()
    }

    pub fn retain(&mut self, mut keep: impl FnMut(&Choice) -> bool) {
        self.0.retain(|_, choice| keep(choice));
    }

    pub fn is_named(&self, page: &Page) -> bool {
        page.path()
            .canonicalize()
            .is_ok_and(|real| self.0.get(&real).is_some_and(|choice| choice.named))
    }

    /// Reads the pages.
    pub fn tasks(&self) -> Result<Vec<Task>> {
        let mut tasks = Vec::new();
        for choice in self.choices() {
            let page = Page::read(&choice.path)?;
            if choice.named || is_page(&page) {
                let only = (!choice.whole && page.problems().is_empty())
                    .then(|| positions(&page, &choice.lines));
                tasks.push(Task {
                    only: only.transpose()?,
                    page,
                });
            }
        }
        Ok(tasks)
    }
}

fn positions(page: &Page, lines: &[usize]) -> Result<Vec<usize>> {
    let at = |&line: &usize| {
        let position = line.checked_sub(1).and_then(|index| page.example_at(index));
        position
            .ok_or_else(|| Error::at(page.path(), format!("there is no example at line {line}")))
    };
    let mut positions = lines.iter().map(at).collect::<Result<Vec<_>>>()?;
    positions.sort_unstable();
    Ok(positions)
}

/// A folder's README, or a text file, is a page only if it has something to run.
fn is_page(page: &Page) -> bool {
    let is_text = page
        .path()
        .extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("txt"));
    !(page.examples().is_empty()
        && page.problems().is_empty()
        && (is_text || page.name() == "README"))
}

/// The pages in a folder, in a fixed order.
pub(crate) fn pages_in(folder: &Path) -> Result<Vec<Page>> {
    let tasks = Selection::new(&[], &[folder.to_owned()])?.tasks()?;
    Ok(tasks.into_iter().map(|task| task.page).collect())
}

fn pages_named(name: &Path, roots: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let all = files_below(roots)?;
    let is_it = |path: &&PathBuf| path.ends_with(name) || path.with_extension("").ends_with(name);
    let found: Vec<PathBuf> = all.iter().filter(is_it).cloned().collect();
    if !found.is_empty() {
        return Ok(found);
    }
    let names: Vec<&str> = all
        .iter()
        .filter_map(|path| path.file_stem()?.to_str())
        .collect();
    let near = similar::get_close_matches(&*name.to_string_lossy(), &names, 1, 0.7);
    let hint = near
        .first()
        .map(|near| format!("; did you mean {near}?"))
        .unwrap_or_default();
    Err(Error::at(
        name,
        format!("there is no such file, folder or page{hint}"),
    ))
}

fn files_below(roots: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let is_skipped = |entry: &DirEntry| {
        let name = entry.file_name().to_string_lossy();
        entry.depth() > 0 && (name.starts_with('.') || name == "target" || name == "node_modules")
    };
    let mut files = Vec::new();
    for root in roots.iter().filter(|root| root.exists()) {
        for entry in WalkDir::new(root)
            .sort_by_file_name()
            .into_iter()
            .filter_entry(|entry| !is_skipped(entry))
        {
            let path = entry.map_err(|cause| Error::at(root, cause))?.into_path();
            let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
            if ["md", "markdown", "mdx", "txt"]
                .iter()
                .any(|known| extension == *known)
                && path.is_file()
            {
                files.push(path);
            }
        }
    }
    Ok(files)
}

/// One of several parts of a run, counted from 1.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shard {
    part: usize,
    parts: usize,
}

impl Shard {
    /// Deals the files out in turn. A page stays whole, so that its status can be checked.
    pub fn apply(self, selection: &mut Selection) {
        let mut turns = (1..=self.parts).cycle();
        selection.retain(|_| turns.next() == Some(self.part));
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> std::result::Result<Self, Self::Err> {
        let numbers = text
            .split_once('/')
            .and_then(|(part, parts)| part.parse().ok().zip(parts.parse().ok()));
        let shard = numbers.map(|(part, parts)| Self { part, parts });
        shard
            .filter(|shard| (1..=shard.parts).contains(&shard.part))
            .ok_or("give I/N, with I from 1 to N")
    }
}
