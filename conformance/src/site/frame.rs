//! What surrounds every page: the header, the search field and the sidebar.

use std::fmt::Write;

use super::manual::Links;
use crate::report::escape::markup;

pub(super) fn document(links: &Links, title: &str, body: &str) -> String {
    format!(
        include_str!("document.html"),
        title = markup(title),
        name = markup(&links.manual.name),
        up = links.up,
        sidebar = sidebar(links),
        body = body
    )
}

/// A link from a page to the guide of its subject.
pub(super) fn crumb(links: &Links) -> String {
    let guide = links.subject().map(|subject| subject.guide);
    let guide = guide.filter(|&guide| Some(guide) != links.own);
    guide.map_or_else(String::new, |guide| {
        format!("<p class=\"crumb\">{}</p>\n", links.titled(guide))
    })
}

/// Every subject, and the pages of the one that is open.
fn sidebar(links: &Links) -> String {
    let open = links.subject().map(|subject| subject.guide);
    let mut html = String::new();
    for subject in &links.manual.subjects {
        let _ = write!(html, "<li>{}", links.titled(subject.guide));
        if open == Some(subject.guide) {
            html += "<ul>";
            for &page in &subject.pages {
                let _ = write!(html, "<li>{}</li>", links.titled(page));
            }
            html += "</ul>";
        }
        html += "</li>\n";
    }
    html
}
