//! The pages as a manual: a static site that needs neither a server nor a network.
//!
//! A page is `pages/<its path>.html`, so none can collide with the files at the top.

pub(crate) mod check;
mod code;
mod digest;
mod frame;
mod manual;
pub(crate) mod name;
mod overview;
mod prose;
mod search;
mod status;
pub(crate) mod typeset;

use std::path::Path;

pub(crate) use manual::Manual;
use manual::{Links, breakable};

use crate::error::Result;
use crate::files;
use crate::outcome::PageRun;

const ASSETS: [(&str, &str); 3] = [
    ("copy.js", include_str!("copy.js")),
    ("search.js", include_str!("search.js")),
    ("style.css", include_str!("style.css")),
];

/// What one engine made of the manual.
pub(crate) struct Trial {
    pub engine: String,
    /// In the order of the pages that the manual was made from.
    pub runs: Vec<PageRun>,
}

/// The first of `trials` is the engine that the manual describes. The others stand beside it.
pub(crate) fn write(
    manual: &Manual,
    trials: &[Trial],
    formulas: &typeset::Formulas,
    out: &Path,
) -> Result<()> {
    let document = |links: &Links, file: &str, title: &str, body: &str| {
        files::create(&out.join(file), &frame::document(links, title, body))
    };
    for (index, entry) in manual.entries.iter().enumerate() {
        let links = Links::from_page(manual, index);
        let examples = code::examples(trials, index, formulas, &links);
        let body = format!(
            "{}<div class=\"title\"><h1>{}</h1>{}</div>\n{}{}{}",
            frame::crumb(&links),
            breakable(&entry.title),
            status::badges(trials, index),
            trials[0]
                .runs
                .get(index)
                .map(code::shortfalls)
                .unwrap_or_default(),
            prose::body(&entry.page, examples, &links),
            overview::neighbours(trials, index, &links),
        );
        document(&links, &entry.file, &entry.title, &body)?;
    }
    let top = Links::from_top(manual);
    let home = overview::home(trials, &top);
    document(&top, "index.html", "Manual", &home)?;
    document(&top, "all.html", "Index", &overview::alphabetical(&top))?;
    document(&top, "status.html", "Status", &status::body(trials, &top))?;
    files::create(&out.join("pages.js"), &search::script(manual))?;
    ASSETS
        .iter()
        .try_for_each(|(file, text)| files::create(&out.join(file), text))
}
