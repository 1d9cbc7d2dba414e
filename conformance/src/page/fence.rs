//! What follows an opening fence: the language label and the block's options.

use std::time::Duration;

/// Labels whose blocks hold examples. So do blocks with no label.
const LABELS: [&str; 7] = [
    "wolfram",
    "mathematica",
    "wl",
    "mma",
    "text",
    "txt",
    "plaintext",
];
/// Options of site generators, which say how a block is shown.
const PRESENTATION: [&str; 6] = [
    "title",
    "linenums",
    "hl_lines",
    "showlinenumbers",
    "copy",
    "no-copy",
];
const OPTIONS: &str = "by-value, tolerance=NUMBER, ellipsis, timeout=SECONDS and ignore, \
                       or law with cases=NUMBER, unguarded and timeout=SECONDS";
const MOST_CASES: usize = 100_000;

/// How the examples of one block are run and compared.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct BlockOptions {
    pub by_value: bool,
    /// The relative difference allowed between two reals.
    pub tolerance: Option<f64>,
    /// Whether `...` stands for any text.
    pub ellipsis: bool,
    pub timeout: Option<Duration>,
    /// How many cases of a law must show that it holds.
    pub cases: Option<usize>,
    /// Every case of a law counts, even one in which a call does nothing.
    pub unguarded: bool,
}

/// Whether the fence opens a block of laws.
pub(super) fn is_law(info: &str) -> bool {
    words(info).iter().any(|word| word == "law")
}

/// Reads the fence of a block that has prompts. `None` means that the block is to be ignored.
pub(super) fn read(info: &str) -> Result<Option<BlockOptions>, String> {
    let words = words(info);
    if words.iter().any(|word| word == "ignore") {
        return Ok(None);
    }
    let (mut options, is_law) = (BlockOptions::default(), is_law(info));
    for (position, word) in words.iter().enumerate() {
        let (key, value) = word
            .split_once('=')
            .map_or((word.as_str(), None), |(key, value)| (key, Some(value)));
        match (key, value) {
            (label, None) if position == 0 && LABELS.contains(&label) => {}
            ("law", None) => {}
            ("cases", Some(value)) if is_law => options.cases = Some(cases(value)?),
            ("unguarded", None) if is_law => options.unguarded = true,
            ("by-value", None) if !is_law => options.by_value = true,
            ("ellipsis", None) if !is_law => options.ellipsis = true,
            ("tolerance", Some(value)) if !is_law => options.tolerance = Some(tolerance(value)?),
            ("timeout", Some(value)) => options.timeout = Some(seconds(value)?),
            _ if PRESENTATION.contains(&key) => {}
            _ if position == 0 => {
                return Err(format!(
                    "this block has examples but is labelled `{word}`; label it `wolfram`, or add `ignore` after the label"
                ));
            }
            _ => {
                return Err(format!(
                    "unknown block option `{word}`; the options are {OPTIONS}"
                ));
            }
        }
    }
    Ok(Some(options))
}

/// Splits `wolfram,by-value` and `{ .wolfram title="A title" }` alike.
fn words(info: &str) -> Vec<String> {
    let unquoted: String = info.split('"').step_by(2).collect();
    let words = unquoted
        .split([' ', '\t', ',', '{', '}'])
        .map(|word| word.trim_start_matches('.'));
    words
        .filter(|word| !word.is_empty())
        .map(str::to_lowercase)
        .collect()
}

fn cases(text: &str) -> Result<usize, String> {
    let number = text.parse().ok().filter(|it| (1..=MOST_CASES).contains(it));
    number.ok_or_else(|| format!("`{text}` is not a number of cases; give 1 to {MOST_CASES}"))
}

fn tolerance(text: &str) -> Result<f64, String> {
    let number = text
        .replace("*^", "e")
        .parse()
        .ok()
        .filter(|number| (0.0..1.0).contains(number));
    number
        .ok_or_else(|| format!("`{text}` is not a tolerance; give a number below 1, such as 1e-6"))
}

/// Reads a time limit such as `30`, `30s` or `0.5`.
pub(crate) fn seconds(text: &str) -> Result<Duration, String> {
    const DAY: f64 = 86_400.0;
    let number = text.strip_suffix('s').unwrap_or(text).parse().ok();
    let limit = number
        .filter(|&number| number > 0.0 && number <= DAY)
        .map(Duration::from_secs_f64);
    limit.ok_or_else(|| {
        format!("`{text}` is not a time limit; give seconds, above 0 and up to {DAY}")
    })
}
