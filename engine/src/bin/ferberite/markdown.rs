//! Follows a markdown page line by line, to tell its code from its prose.

use std::path::Path;

/// Labels of the blocks that hold code in the language.
const LABELS: [&str; 4] = ["wolfram", "mathematica", "wl", "mma"];

/// Where a line stands.
#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    /// In a block with the language's label.
    Code,
    /// Where only a prompt starts an example.
    Prose,
    /// A fence, a comment, a law or a block marked `ignore`.
    Skipped,
}

#[derive(Default)]
pub struct Page {
    /// The fence of the open block, and the place of the lines in it.
    block: Option<(String, Place)>,
    is_in_comment: bool,
}

/// By the file's name or, for a pipe, by a title in the first line.
pub fn is_page(path: &Path, first_line: &str) -> bool {
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    let title = first_line.strip_prefix("# ");
    ["md", "markdown", "mdx"].iter().any(|it| extension == *it)
        || title.is_some_and(|it| {
            it.starts_with(|c: char| c.is_alphabetic() || c == '$') && !it.contains('&')
        })
}

/// `line` without the marks of a quote or a list item.
pub fn without_margin(line: &str) -> &str {
    let line = line.trim_start_matches([' ', '\t', '>']);
    let item = line.trim_start_matches(|c: char| c.is_ascii_digit() || "-*+.) ".contains(c));
    if item.starts_with("In[") || item.starts_with("```") {
        item
    } else {
        line
    }
}

impl Page {
    pub fn place(&mut self, line: &str) -> Place {
        let line = without_margin(line).trim_end();
        let info = line.trim_start_matches(['`', '~']);
        let fence = &line[..line.len() - info.len()];
        match &self.block {
            Some((open, _)) if info.is_empty() && fence.starts_with(open) => self.block = None,
            Some((_, place)) => return *place,
            None if self.is_in_comment || line.starts_with("<!--") => {
                self.is_in_comment = !line.contains("-->");
            }
            None if fence.len() >= 3 && !info.contains('`') => {
                self.block = Some((fence.to_owned(), place_in_block(info)));
            }
            None => return Place::Prose,
        }
        Place::Skipped
    }
}

fn place_in_block(info: &str) -> Place {
    let info: String = info.to_lowercase().split('"').step_by(2).collect();
    let has = |wanted: &[&str]| {
        info.split([' ', ',', '.', '{', '}'])
            .any(|word| wanted.contains(&word))
    };
    if has(&["ignore", "law"]) {
        Place::Skipped
    } else if has(&LABELS) {
        Place::Code
    } else {
        Place::Prose
    }
}
