//! Whether a page is about one function, as far as the page itself tells.

use super::Page;
use crate::lexer;

/// The file's name or else the title, if it is a function's and the page calls it or lists
/// attributes. A guide or a tutorial does neither.
pub(super) fn of(page: &Page) -> Option<String> {
    let has_attributes = page.lines.iter().any(|line| line == "## Attributes");
    let is_called = |name: &str| {
        let call = format!("{name}[");
        let starts_name =
            |before: &str| !before.ends_with(|c: char| c.is_alphanumeric() || c == '$');
        let has_call = |line: &String| {
            line.match_indices(&call)
                .any(|(at, _)| starts_name(&line[..at]))
        };
        page.lines.iter().any(has_call)
    };
    [page.name(), page.title()].into_iter().find(|name| {
        lexer::is_name(name)
            && !name.starts_with(char::is_lowercase)
            && (has_attributes || is_called(name))
    })
}
