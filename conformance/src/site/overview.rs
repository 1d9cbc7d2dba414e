//! The lists that nobody writes: of the subjects, of a subject's pages, and of all pages.

use std::fmt::Write;

use super::manual::Links;
use super::{Trial, code, prose, status};
use crate::report::count;
use crate::report::escape::markup;

pub(super) fn home(trials: &[Trial], links: &Links) -> String {
    let manual = links.manual;
    let lead = manual.readme.as_ref().map(|page| prose::lead(page, links));
    let mut html = format!(
        "<h1>{}</h1>\n<div class=\"lead\">{}</div>\n<ul class=\"subjects\">\n",
        markup(&manual.name),
        lead.unwrap_or_default()
    );
    for subject in &manual.subjects {
        let _ = writeln!(
            html,
            "<li id=\"{}\"><h2>{}</h2><p>{}</p><small>{}</small></li>",
            markup(&subject.area),
            links.titled(subject.guide),
            summary(subject.guide, links),
            count(subject.pages.len(), "page")
        );
    }
    let standing = status::sentence(&trials[0]);
    html + &format!("</ul>\n<p>{standing} <a href=\"status.html\">See the status.</a></p>\n")
}

pub(super) fn alphabetical(links: &Links) -> String {
    let subjects = links.manual.subjects.iter();
    let mut pages: Vec<(String, usize)> = subjects
        .flat_map(|subject| &subject.pages)
        .map(|&index| (links.manual.entries[index].sort_key(), index))
        .collect();
    pages.sort();
    let initial = |(key, _): &(String, usize)| key.chars().next().unwrap_or_default();
    let (mut initials, mut lists) = (String::new(), String::new());
    for (number, group) in pages.chunk_by(|a, b| initial(a) == initial(b)).enumerate() {
        let letter = markup(&initial(&group[0]).to_uppercase().to_string());
        let _ = write!(initials, "<a href=\"#part-{number}\">{letter}</a> ");
        let _ = write!(
            lists,
            "<h2 id=\"part-{number}\">{letter}</h2>\n<ul class=\"names\">"
        );
        for (_, index) in group {
            let _ = write!(lists, "<li>{}</li>", links.titled(*index));
        }
        lists += "</ul>\n";
    }
    format!("<h1>Index</h1>\n<p class=\"initials\">{initials}</p>\n{lists}")
}

/// Below a guide, all the pages of its subject. Below another page, those that refer to it and
/// that it does not name itself. Either way, a new page is found without an edit to an old one.
pub(super) fn neighbours(trials: &[Trial], index: usize, links: &Links) -> String {
    match links.subject().filter(|subject| subject.guide == index) {
        Some(subject) => contents(&subject.pages, trials, links),
        None => referrers(index, links),
    }
}

fn contents(pages: &[usize], trials: &[Trial], links: &Links) -> String {
    let mut html = "<h2 id=\"all-pages\">All pages</h2>\n<dl class=\"contents\">\n".to_owned();
    for &page in pages {
        let partial = trials[0].runs[page].status();
        let _ = writeln!(
            html,
            "<dt>{}</dt><dd>{} {}</dd>",
            links.titled(page),
            summary(page, links),
            if partial.is_stable() {
                String::new()
            } else {
                status::badge(partial)
            }
        );
    }
    html + "</dl>\n"
}

fn referrers(index: usize, links: &Links) -> String {
    let manual = links.manual;
    let refers = |from: usize, to: usize| {
        let mut names = manual.entries[from].digest.see_also.iter();
        names.any(|(_, name)| manual.named(name) == Some(to))
    };
    let others: Vec<String> = (0..manual.entries.len())
        .filter(|&other| refers(other, index) && !refers(index, other))
        .map(|other| links.titled(other))
        .collect();
    if others.is_empty() {
        return String::new();
    }
    format!(
        "<p class=\"referrers\">Pages that refer to this one: {}</p>\n",
        others.join(", ")
    )
}

fn summary(index: usize, links: &Links) -> String {
    let pieces = links.manual.entries[index].digest.summary.split('`');
    let piece = |(position, text): (usize, &str)| match position % 2 {
        0 => markup(text),
        _ => format!("<code>{}</code>", code::highlighted(text, |_| None)),
    };
    pieces.enumerate().map(piece).collect()
}
