//! The status line: what it says, and how to find it in the spellings that pages have.

use std::fmt;
use std::iter::Sum;
use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;

/// How many of a page's examples pass.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Status {
    pub passed: usize,
    pub total: usize,
}

impl Status {
    pub fn is_stable(self) -> bool {
        self.total > 0 && self.passed == self.total
    }

    pub fn word(self) -> &'static str {
        if self.is_stable() {
            "Stable"
        } else {
            "Partial"
        }
    }

    /// The line for a page that has none.
    pub fn line(self) -> String {
        format!("**Status: {}** {}", self.word(), self.counts())
    }

    fn counts(self) -> String {
        format!("({self} examples pass)")
    }
}

impl fmt::Display for Status {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}/{}", self.passed, self.total)
    }
}

impl Sum for Status {
    fn sum<I: Iterator<Item = Self>>(statuses: I) -> Self {
        statuses.fold(Self::default(), |sum, next| Self {
            passed: sum.passed.saturating_add(next.passed),
            total: sum.total.saturating_add(next.total),
        })
    }
}

/// A page's own status line. Ranges are within the line as it was saved.
#[derive(Clone, Debug)]
pub(crate) struct StatusLine {
    pub index: usize,
    word: Range<usize>,
    /// Empty if the line has no counts.
    counts: Range<usize>,
    pub stated: Option<Status>,
}

impl StatusLine {
    pub(super) fn read(index: usize, line: &str) -> Option<Self> {
        static LINE: LazyLock<Regex> = LazyLock::new(|| {
            let admonition = r#"(?:(?:!!!|\?\?\?\+?) +[A-Za-z -]+"[*_]*)?"#;
            let label = format!(r"^[\s>#*_-]*{admonition}(?i-u:status)[*_]*\s*:[\s*_`]*");
            let word = r"((?i-u:stable|partial|experimental|draft|unknown|untested|todo))\b[*_`]*";
            let counts = r"(\s*\(([0-9]+)\s*/\s*([0-9]+)[^()]*\)|)";
            Regex::new(&format!("{label}{word}{counts}")).expect("a valid pattern")
        });
        let found = line.contains(':').then(|| LINE.captures(line))??;
        let number = |group| found.get(group)?.as_str().parse().ok();
        let stated = number(3)
            .zip(number(4))
            .map(|(passed, total)| Status { passed, total });
        Some(Self {
            index,
            word: found.get(1)?.range(),
            counts: found.get(2)?.range(),
            stated,
        })
    }

    /// The replacements that make `line` state `status`, in the line's own spelling.
    pub(super) fn changes(&self, line: &str, status: Status) -> Vec<(Range<usize>, String)> {
        let word = (!line[self.word.clone()].eq_ignore_ascii_case(status.word()))
            .then(|| (self.word.clone(), status.word().to_owned()));
        let counts = (self.stated != Some(status))
            .then(|| (self.counts.clone(), format!(" {}", status.counts())));
        word.into_iter().chain(counts).collect()
    }
}
