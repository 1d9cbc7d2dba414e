//! Whether each link of the manual leads somewhere, and what its pages leave out.

use super::digest::SEE_ALSO;
use super::manual::{Manual, Target};
use crate::report::escape::printable;
use crate::update::index::is_guide;

/// A line for each name or link that leads nowhere.
pub(crate) fn broken_links(manual: &Manual) -> Vec<String> {
    let mut found = Vec::new();
    for (index, entry) in manual.entries.iter().enumerate() {
        let listed = entry.digest.listed.iter().filter(|_| is_guide(&entry.page));
        let see_also = entry.digest.see_also.iter();
        let names = listed
            .map(|listed| (listed.line, &listed.name))
            .chain(see_also.map(|(line, name)| (*line, name)))
            .filter(|(_, name)| manual.named(name).is_none())
            .map(|(line, name)| (line, format!("there is no page for `{name}`")));
        let links = entry.digest.links.iter();
        let links = links
            .filter(|(_, link)| !leads_somewhere(manual, index, link))
            .map(|(line, link)| (*line, format!("the link to `{link}` leads nowhere")));
        let faults = links.chain(names);
        found.extend(faults.map(|(line, text)| finding(manual, index, line, &text)));
    }
    found
}

/// A line for each group of examples without a caption, and each page without "See also".
pub(crate) fn omissions(manual: &Manual) -> Vec<String> {
    let mut found = Vec::new();
    for (index, entry) in manual.entries.iter().enumerate() {
        let mut note = |line, text| found.push(finding(manual, index, line, text));
        for &line in &entry.digest.uncaptioned {
            note(line, "note: these examples have no caption");
        }
        if !is_guide(&entry.page) && !entry.digest.headings.iter().any(|it| it == SEE_ALSO) {
            note(1, "note: the page has no \"See also\"");
        }
    }
    found
}

fn leads_somewhere(manual: &Manual, from: usize, link: &str) -> bool {
    let Target::Local(file, heading) = Target::of(link) else {
        return true;
    };
    let is_own = file.as_os_str().is_empty();
    match is_own.then_some(from).or(manual.linked(from, &file)) {
        Some(to) => {
            let headings = &manual.entries[to].digest.headings;
            heading.is_empty() || headings.iter().any(|it| it == heading)
        }
        None => {
            let folder = manual.entries[from].page.path().parent();
            folder.is_some_and(|folder| folder.join(file).exists())
        }
    }
}

fn finding(manual: &Manual, index: usize, line: usize, text: &str) -> String {
    let path = manual.entries[index].page.path().display();
    printable(&format!("{path}:{line}: {text}\n"))
}
