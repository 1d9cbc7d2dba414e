//! The index of a folder of pages, by area, made from their status lines.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::Path;

use crate::page::{Page, Status};
use crate::report::escape;

/// The first line of an index. Only a file that has it is ever overwritten.
pub(crate) const GENERATED: &str =
    "<!-- Generated from the status lines of the pages. Do not edit. -->";

/// The name of the page that introduces the others in its folder.
pub(crate) const GUIDE: &str = "README";

pub(crate) fn is_guide(page: &Page) -> bool {
    page.name() == GUIDE
}

fn stated(page: &Page) -> Status {
    page.status_line
        .as_ref()
        .and_then(|line| line.stated)
        .unwrap_or_default()
}

pub(crate) fn text(root: &Path, pages: &[Page]) -> String {
    let mut areas: BTreeMap<String, Vec<&Page>> = BTreeMap::new();
    for page in pages {
        areas.entry(page.area(root)).or_default().push(page);
    }
    for pages in areas.values_mut() {
        pages.sort_by_key(|page| !is_guide(page));
    }
    let mut text = format!(
        "{GENERATED}\n\n# Specification\n\nEvery example on these pages is run as a test. \
         A page is Stable when it has examples and all of them pass.\n\n\
         | Area | Pages | Stable | Partial | Examples that pass |\n|---|--:|--:|--:|--:|\n"
    );
    for (area, pages) in &areas {
        text += &row(&escape::markdown(area), pages);
    }
    text += &row("**All**", &pages.iter().collect::<Vec<_>>());
    for (area, pages) in &areas {
        let _ = write!(
            text,
            "\n## {}\n\n| Page | Status | Examples that pass |\n|---|---|--:|\n",
            escape::markdown(area)
        );
        for page in pages {
            let link = escape::url(
                &page
                    .path()
                    .strip_prefix(root)
                    .unwrap_or(page.path())
                    .to_string_lossy(),
            );
            let status = stated(page);
            let _ = writeln!(
                text,
                "| [{}]({link}) | {} | {status} |",
                escape::markdown(&page.title()),
                status.word()
            );
        }
    }
    text
}

fn row(label: &str, pages: &[&Page]) -> String {
    let stable = pages.iter().filter(|page| stated(page).is_stable()).count();
    let examples: Status = pages.iter().map(|page| stated(page)).sum();
    format!(
        "| {label} | {} | {stable} | {} | {examples} |\n",
        pages.len(),
        pages.len() - stable
    )
}
