//! Which pages and examples a run covers.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use crate::error::{Error, Result};
use crate::files::real_path;
use crate::moved;
use crate::page::{Format, Page};
use crate::run::Task;
use crate::walk::Walk;

const NO_PAGE: &str =
    "this is no page; the harness reads .md, .markdown, .mdx, .txt, .wlt and .ipynb";

/// How a file was asked for.
#[derive(Clone, Debug, Default)]
pub(crate) struct Choice {
    pub path: PathBuf,
    /// By its own path or name, and not only through its folder.
    pub named: bool,
    /// Only through a link to a folder.
    is_linked: bool,
    whole: bool,
    lines: Vec<usize>,
}

/// Files by their real paths, so that each is run once and in a fixed order.
#[derive(Debug, Default)]
pub(crate) struct Selection {
    choices: BTreeMap<PathBuf, Choice>,
    /// What the user should know of the folders.
    pub notes: Vec<String>,
}

impl Selection {
    /// Each filter is a path, `path:LINE`, or the name of a page below one of `roots`.
    pub fn new(filters: &[PathBuf], roots: &[PathBuf]) -> Result<Self> {
        let mut selection = Self::default();
        for filter in filters {
            selection.add_filter(filter, roots)?;
        }
        if filters.is_empty() {
            selection.add_folders(roots)?;
        }
        Ok(selection)
    }

    fn add_filter(&mut self, filter: &Path, roots: &[PathBuf]) -> Result<()> {
        if filter.is_dir() {
            return self.add_folders(&[filter.to_owned()]);
        }
        let at_line = filter
            .to_str()
            .and_then(|text| text.rsplit_once(':'))
            .filter(|_| !filter.exists());
        let at_line = at_line
            .and_then(|(path, line)| Some((Path::new(path), Some(line.parse::<usize>().ok()?))));
        let (path, line) = at_line.unwrap_or((filter, None));
        let mut is_named = true;
        let paths = if path.is_file() || path.is_symlink() {
            vec![path.to_owned()]
        } else if let Some((root, names)) = moved::pages(path) {
            is_named = path.extension().is_some();
            let mut found = Walk::below(&[root])?.files;
            found.retain(|file| {
                names
                    .iter()
                    .any(|name| file.file_stem() == Some(name.as_ref()))
            });
            found
        } else {
            pages_named(path, roots)?
        };
        for path in paths {
            if Format::of(&path).is_none() {
                return Err(Error::at(&path, NO_PAGE));
            }
            let choice = self.add(path, false);
            choice.named |= is_named;
            choice.whole |= line.is_none();
            choice.lines.extend(line);
        }
        Ok(())
    }

    fn add_folders(&mut self, folders: &[PathBuf]) -> Result<()> {
        let walk = Walk::below(folders)?;
        for (paths, is_linked) in [(walk.files, false), (walk.linked, true)] {
            for path in paths {
                self.add(path, is_linked).whole = true;
            }
        }
        self.notes.extend(walk.notes);
        Ok(())
    }

    fn add(&mut self, path: PathBuf, is_linked: bool) -> &mut Choice {
        let choice = self.choices.entry(real_path(&path)).or_insert(Choice {
            path,
            is_linked,
            ..Choice::default()
        });
        choice.is_linked &= is_linked;
        choice
    }

    pub fn choices(&self) -> impl Iterator<Item = &Choice> {
        self.choices.values()
    }

    pub fn retain(&mut self, mut keep: impl FnMut(&Choice) -> bool) {
        self.choices.retain(|_, choice| keep(choice));
    }

    pub fn is_named(&self, page: &Page) -> bool {
        let choice = self.choices.get(&real_path(page.path()));
        choice.is_some_and(|choice| choice.named)
    }

    /// Whether `page` is a page, under its real name too, and belongs to what was asked for.
    pub fn may_rewrite(&self, page: &Page) -> bool {
        let real = real_path(page.path());
        page.is_page()
            && page.format.is_prose()
            && Format::of(&real).is_some_and(Format::is_prose)
            && self.choices.get(&real).is_some_and(|it| !it.is_linked)
    }

    /// Reads the pages.
    pub fn tasks(&self) -> Result<Vec<Task>> {
        let mut tasks = Vec::new();
        for choice in self.choices() {
            let page = if choice.path.is_symlink() && !choice.path.exists() {
                Page::unreadable(&choice.path, "this link leads nowhere")
            } else {
                Page::read(&choice.path)?
            };
            if choice.named || page.is_page() {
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

/// The markdown and text pages in a folder, in a fixed order.
pub(crate) fn pages_in(folder: &Path) -> Result<Vec<Page>> {
    let mut selection = Selection::new(&[], &[folder.to_owned()])?;
    selection.retain(|choice| {
        !choice.is_linked && Format::of(&choice.path).is_some_and(Format::is_prose)
    });
    let tasks = selection.tasks()?;
    Ok(tasks.into_iter().map(|task| task.page).collect())
}

fn pages_named(name: &Path, roots: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let all = Walk::below(roots)?.files;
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
