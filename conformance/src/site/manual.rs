//! The pages sorted into subjects, and the links between them. Nothing here needs an engine.

use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};

use percent_encoding::percent_decode_str;

use super::digest::Digest;
use crate::error::Result;
use crate::page::Page;
use crate::report::escape::{markup, url};
use crate::update::index::{GENERATED, GUIDE, is_guide};

pub(crate) struct Manual {
    /// The product's name.
    pub(super) name: String,
    /// The README beside the folder of pages.
    pub(super) readme: Option<Page>,
    /// The pages as they were given, and then the guides that have no example.
    pub(super) entries: Vec<Entry>,
    /// In the order of their titles.
    pub(super) subjects: Vec<Subject>,
    by_name: BTreeMap<String, usize>,
    by_path: BTreeMap<PathBuf, usize>,
}

pub(super) struct Entry {
    pub page: Page,
    pub title: String,
    pub digest: Digest,
    /// The page's file, from the top of the folder of pages.
    path: PathBuf,
    /// Its file in the site.
    pub file: String,
}

/// A folder of pages, which are given by their places among the entries.
pub(super) struct Subject {
    pub area: String,
    pub guide: usize,
    pub pages: Vec<usize>,
}

impl Subject {
    pub fn members(&self) -> impl Iterator<Item = usize> {
        std::iter::once(self.guide).chain(self.pages.iter().copied())
    }
}

impl Manual {
    pub fn new(root: &Path, pages: Vec<Page>, name: Option<String>) -> Result<Self> {
        let mut entries: Vec<Entry> = Vec::new();
        let mut folders: BTreeMap<PathBuf, Vec<usize>> = BTreeMap::new();
        for page in pages {
            let folder = page.path().parent().unwrap_or(root).to_owned();
            folders.entry(folder).or_default().push(entries.len());
            entries.push(Entry::new(root, page));
        }
        let mut subjects = Vec::new();
        for (folder, members) in folders {
            let (guides, mut pages): (Vec<_>, Vec<_>) = members
                .into_iter()
                .partition(|&index| is_guide(&entries[index].page));
            let guide = guides.first().copied().unwrap_or(entries.len());
            if guides.is_empty() {
                entries.push(Entry::new(root, guide_of(&folder)?));
            }
            pages.extend(guides.iter().skip(1));
            pages.sort_by_cached_key(|&index| entries[index].sort_key());
            let area = entries[guide].page.area(root);
            subjects.push(Subject { area, guide, pages });
        }
        subjects.sort_by_cached_key(|subject| entries[subject.guide].sort_key());
        let readme = Page::read(root.join("../README.md")).ok();
        let stated = readme.as_ref().map(Page::title);
        let numbered = || entries.iter().zip(0..);
        Ok(Self {
            name: name
                .or(stated.filter(|title| title != GUIDE))
                .unwrap_or_else(|| "Manual".to_owned()),
            readme,
            by_name: numbered()
                .filter(|(entry, _)| !is_guide(&entry.page))
                .map(|(entry, index)| (entry.page.name(), index))
                .collect(),
            by_path: numbered()
                .map(|(entry, index)| (entry.path.clone(), index))
                .collect(),
            entries,
            subjects,
        })
    }

    pub(super) fn named(&self, name: &str) -> Option<usize> {
        self.by_name.get(name).copied()
    }

    /// The entry that a relative link on the page `from` leads to.
    pub(super) fn linked(&self, from: usize, file: &Path) -> Option<usize> {
        let mut path = self.entries[from].path.parent()?.to_owned();
        for component in file.components() {
            match component {
                Component::CurDir => {}
                Component::ParentDir => path.pop().then_some(())?,
                other => path.push(other),
            }
        }
        let guide = path.join(GUIDE).with_extension("md");
        let found = self.by_path.get(&path).or(self.by_path.get(&guide));
        found.copied()
    }
}

/// A folder's README or, if it has none but the generated index, an empty one.
fn guide_of(folder: &Path) -> Result<Page> {
    let path = folder.join(GUIDE).with_extension("md");
    let written = path.is_file().then(|| Page::read(&path)).transpose()?;
    let written = written.filter(|page| page.lines.first().is_none_or(|line| line != GENERATED));
    Ok(written.unwrap_or_else(|| Page::parse(path, b"")))
}

impl Entry {
    fn new(root: &Path, page: Page) -> Self {
        let path = page.path().strip_prefix(root).unwrap_or(page.path());
        let text = path.to_string_lossy();
        let mut title = page.title();
        if title == GUIDE {
            title = page.area(root).replace(['-', '_'], " ");
            if let Some(first) = title.get_mut(..1) {
                first.make_ascii_uppercase();
            }
        }
        Self {
            file: format!("pages/{}.html", text.strip_suffix(".md").unwrap_or(&text)),
            path: path.to_owned(),
            title,
            digest: Digest::new(&page),
            page,
        }
    }

    pub fn sort_key(&self) -> String {
        self.title.trim_start_matches('$').to_lowercase()
    }
}

/// Where a link that an author wrote leads.
pub(super) enum Target<'a> {
    /// An address with a scheme.
    Outside,
    /// A heading of a file. Either may be empty.
    Local(PathBuf, &'a str),
}

impl<'a> Target<'a> {
    pub fn of(written: &'a str) -> Self {
        let (file, heading) = written.split_once('#').unwrap_or((written, ""));
        if file.contains(':') {
            return Self::Outside;
        }
        let file = percent_decode_str(file).decode_utf8_lossy();
        Self::Local(file.into_owned().into(), heading)
    }
}

/// Links from one file of the site to the others.
pub(super) struct Links<'a> {
    pub manual: &'a Manual,
    /// The entry that the file shows, if it shows one.
    pub own: Option<usize>,
    /// The way from the file up to the top.
    pub up: String,
}

impl<'a> Links<'a> {
    pub fn from_top(manual: &'a Manual) -> Self {
        Self {
            manual,
            own: None,
            up: String::new(),
        }
    }

    pub fn from_page(manual: &'a Manual, index: usize) -> Self {
        Self {
            manual,
            own: Some(index),
            up: "../".repeat(manual.entries[index].file.matches('/').count()),
        }
    }

    pub fn subject(&self) -> Option<&'a Subject> {
        let own = self.own?;
        let mut subjects = self.manual.subjects.iter();
        subjects.find(|subject| subject.members().any(|index| index == own))
    }

    pub fn address(&self, index: usize) -> String {
        format!("{}{}", self.up, url(&self.manual.entries[index].file))
    }

    /// The address of another page, by its name.
    pub fn to(&self, name: &str) -> Option<String> {
        let index = self.manual.named(name)?;
        (Some(index) != self.own).then(|| self.address(index))
    }

    /// A link that shows the entry's title.
    pub fn titled(&self, index: usize) -> String {
        let is_own = Some(index) == self.own;
        format!(
            "<a href=\"{}\"{}>{}</a>",
            self.address(index),
            if is_own { " aria-current=\"page\"" } else { "" },
            breakable(&self.manual.entries[index].title)
        )
    }
}

/// A name as HTML that, where room is short, breaks between its words.
pub(super) fn breakable(name: &str) -> String {
    let words = super::name::words(name).into_iter().map(markup);
    words.collect::<Vec<_>>().join("<wbr>")
}
