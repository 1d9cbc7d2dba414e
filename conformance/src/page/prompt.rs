//! The lines that give a block its structure: prompts, known-failure marks and messages.

use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;

/// A line that no earlier line can swallow as its continuation.
#[derive(Debug, PartialEq)]
pub(super) enum Prompt<'a> {
    In {
        number: Option<usize>,
        rest: &'a str,
    },
    Out {
        number: Option<usize>,
        in_input_form: bool,
        rest: &'a str,
    },
    KnownFailure {
        reason: &'a str,
    },
    /// Something that was probably meant as a prompt.
    Misspelt,
}

impl<'a> Prompt<'a> {
    pub fn read(line: &'a str) -> Option<Self> {
        let found = well_formed(line).or_else(|| mark(line));
        found.or_else(|| looks_like_prompt(line).then_some(Self::Misspelt))
    }
}

fn well_formed(line: &str) -> Option<Prompt<'_>> {
    let (name, rest) = line.split_once('[')?;
    let (digits, rest) = rest.split_once(']')?;
    let number = match digits.trim() {
        "" | "•" => None,
        // As `4b`, for an example that was put in later.
        label
            if label.starts_with(|c: char| c.is_ascii_digit())
                && label.chars().all(|c| c.is_ascii_alphanumeric() || c == '.') =>
        {
            label.parse().ok()
        }
        _ => return None,
    };
    match name.trim_end() {
        "In" => Some(Prompt::In {
            number,
            rest: rest.trim_start().strip_prefix(":=")?.trim_start(),
        }),
        "Out" => {
            let (label, rest) = rest.split_once('=')?;
            let form = if label.trim().is_empty() {
                ""
            } else {
                label.trim().strip_prefix("//")?.trim()
            };
            let prompt = Prompt::Out {
                number,
                in_input_form: form == "InputForm",
                rest: rest.trim_start(),
            };
            form.chars().all(char::is_alphabetic).then_some(prompt)
        }
        _ => None,
    }
}

fn mark(line: &str) -> Option<Prompt<'_>> {
    let comment = line.strip_prefix("(*")?.strip_suffix("*)")?;
    let (words, reason) = comment.split_once(':').unwrap_or((comment, ""));
    let is_mark = words
        .trim()
        .replace('-', " ")
        .eq_ignore_ascii_case("known failure");
    is_mark.then(|| Prompt::KnownFailure {
        reason: reason.trim(),
    })
}

fn looks_like_prompt(line: &str) -> bool {
    static NEAR: LazyLock<Regex> = LazyLock::new(|| {
        let without_brackets = r"(?:in|out) *[\[(]? *[0-9]+ *[\])]? *:=";
        let wrong_sign = r"(?:in|out) *\[ *[0-9]+ *\]? *(?://[a-z]+ *)?(?:[:=]|$)";
        let no_sign = r"(?-i:In|Out)\[[0-9]+\] *[0-9({]";
        // Only with an input after it, since prose may speak of `In[1]:=`.
        let behind_markup = r"(?:<[a-z][ -;=?-~]*>|[*_`#]+ ?)+in\[[0-9]+\]:=[*_]* *[a-z0-9({$-]";
        Regex::new(&format!(
            "(?i-u)^(?:{without_brackets}|{wrong_sign}|{no_sign}|{behind_markup})"
        ))
        .expect("a valid pattern")
    });
    line.starts_with(['I', 'i', 'O', 'o', '<', '*', '_', '`', '#']) && NEAR.is_match(line)
}

/// Where the number stands, or should, in a line that has a prompt.
pub(super) fn number_range(line: &str) -> Option<Range<usize>> {
    Some(line.find('[')? + 1..line.find(']')?)
}

/// The tag of a line such as `Part::partw: Part 3 of {a, b} does not exist.`
pub(crate) fn message_tag(line: &str) -> Option<&str> {
    let is_name = |text: &str| {
        !text.is_empty()
            && text
                .chars()
                .all(|c| c.is_alphanumeric() || "$`".contains(c))
    };
    let (symbol, rest) = line.split_once("::")?;
    let name = rest.split(':').next()?.trim_end();
    (is_name(symbol) && is_name(name)).then(|| &line[..symbol.len() + 2 + name.len()])
}
