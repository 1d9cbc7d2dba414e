//! Finds the files below a folder that may have examples.

use std::fs;
use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use crate::error::{Error, Result};
use crate::files::real_path;
use crate::page::{Format, foreign_language};

#[derive(Debug, Default)]
pub(crate) struct Walk {
    /// In a fixed order. A dangling link with the name of a page is among them.
    pub files: Vec<PathBuf>,
    /// Those reached through a link to a folder, which may be somebody else's.
    pub linked: Vec<PathBuf>,
    /// What there is to say about links.
    pub notes: Vec<String>,
}

impl Walk {
    pub fn below(roots: &[PathBuf]) -> Result<Self> {
        let mut walk = Self::default();
        for root in roots.iter().filter(|root| root.exists()) {
            let mut entered = vec![real_path(root)];
            let mut links = walk.folder(root, false)?;
            while let Some(link) = links.pop() {
                let real = real_path(&link);
                let is_covered = |seen: &PathBuf| real.starts_with(seen) || seen.starts_with(&real);
                let effect = if entered.iter().any(is_covered) {
                    "that overlaps what is run already, so it is not followed"
                } else {
                    entered.push(real);
                    links.extend(walk.folder(&link, true)?);
                    "elsewhere; its pages are run, but rewritten only if you name it"
                };
                walk.note(&link, &format!("this links to a folder {effect}"));
            }
        }
        Ok(walk)
    }

    /// Gives the links to folders that it meets.
    fn folder(&mut self, root: &Path, is_linked: bool) -> Result<Vec<PathBuf>> {
        let is_skipped = |entry: &DirEntry| {
            let name = entry.file_name().to_string_lossy();
            entry.depth() > 0
                && (name.starts_with('.') || name == "target" || name == "node_modules")
        };
        let entries = WalkDir::new(root).sort_by_file_name().into_iter();
        let mut links = Vec::new();
        for entry in entries.filter_entry(|entry| !is_skipped(entry)) {
            let entry = entry.map_err(|cause| Error::at(root, cause))?;
            let is_link = entry.depth() > 0 && entry.path_is_symlink();
            let path = entry.into_path();
            let dangles = is_link && !path.exists();
            if is_link && path.is_dir() {
                links.push(path);
            } else if may_have_examples(&path) && (dangles || path.is_file()) {
                if is_linked {
                    &mut self.linked
                } else {
                    &mut self.files
                }
                .push(path);
            } else if dangles {
                self.note(&path, "this link leads nowhere");
            }
        }
        Ok(links)
    }

    fn note(&mut self, path: &Path, text: &str) {
        self.notes.push(format!("{}: {text}", path.display()));
    }
}

fn may_have_examples(path: &Path) -> bool {
    match Format::of(path) {
        Some(Format::Notebook) if path.is_file() => {
            fs::read(path).map_or(true, |bytes| foreign_language(&bytes).is_none())
        }
        format => format.is_some(),
    }
}
