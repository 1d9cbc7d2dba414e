//! Reads a Jupyter notebook: each code cell is an example, compared by value with its stored output.

use std::sync::LazyLock;

use regex::Regex;
use serde_json::Value;

use super::Problem;
use super::example::{Example, Out};
use super::fence::BlockOptions;
use super::prompt::{Prompt, message_tag};
use crate::calls::is_blank;

const LANGUAGES: [&str; 6] = [
    "wolfram",
    "mathematica",
    "mathics",
    "ferberite",
    "woxi",
    "wl",
];

/// The language that a notebook names, if it is not ours.
pub(crate) fn foreign_language(bytes: &[u8]) -> Option<String> {
    let notebook: Value = serde_json::from_slice(bytes).ok()?;
    let places = [
        "kernelspec/language",
        "language_info/name",
        "kernelspec/name",
    ];
    let named = places.map(|place| notebook.pointer(&format!("/metadata/{place}"))?.as_str());
    let is_ours = |name: &&str| {
        LANGUAGES
            .iter()
            .any(|it| name.to_lowercase().starts_with(it))
    };
    let first = named.iter().flatten().next()?;
    (!named.iter().flatten().any(is_ours)).then(|| (*first).to_owned())
}

pub(super) fn read(bytes: &[u8]) -> Result<Vec<Example>, Problem> {
    static CELL: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r#"[^\\]"cell_type"\s*:"#).expect("a valid pattern"));
    let notebook: Value = serde_json::from_slice(bytes).map_err(|cause| {
        let text = format!("this notebook is not JSON: {cause}");
        Problem::new(cause.line().saturating_sub(1), text)
    })?;
    if let Some(language) = foreign_language(bytes) {
        let text = format!("this notebook is in {language}, not in the Wolfram Language");
        return Err(Problem::new(0, text));
    }
    let cells = notebook["cells"].as_array();
    let cells = cells.ok_or_else(|| Problem::new(0, "this is no notebook of format 4"))?;
    let json = String::from_utf8_lossy(bytes);
    let mut lines = CELL.find_iter(&json).scan((0, 0), |(done, line), found| {
        *line += json[*done..found.end()].matches('\n').count();
        *done = found.end();
        Some(*line)
    });
    let examples = cells
        .iter()
        .filter_map(|cell| example(cell, lines.next().unwrap_or(0)));
    Ok(examples.collect())
}

fn example(cell: &Value, line: usize) -> Option<Example> {
    let input = text(&cell["source"]);
    if cell["cell_type"] != "code" || is_blank(&input) {
        return None;
    }
    let (mut emitted, mut result) = (Vec::new(), None);
    for output in cell["outputs"].as_array().into_iter().flatten() {
        let printed = text(&output["text"]) + &text(&output["traceback"]);
        let lines = printed.lines().map(str::trim).filter(|line| {
            !line.is_empty() && (output["name"] == "stdout" || message_tag(line).is_some())
        });
        emitted.extend(lines.map(str::to_owned));
        let data = output["data"].as_object();
        // The text beside a picture only says that there is one.
        let is_picture = data.is_some_and(|data| data.keys().any(|it| it.starts_with("image/")));
        let shown = text(&output["data"]["text/plain"]);
        let shown = match Prompt::read(shown.trim()) {
            Some(Prompt::Out { rest, .. }) => rest,
            _ => shown.trim(),
        };
        if !is_picture && !shown.is_empty() {
            result = Some(Out::stated(shown, line + 1));
        }
    }
    Some(Example {
        input: input.trim().to_owned(),
        input_lines: line..line + 1,
        emitted,
        emitted_lines: line + 1..line + 1,
        out: result,
        options: BlockOptions {
            by_value: true,
            ..BlockOptions::default()
        },
        ..Example::default()
    })
}

/// A notebook stores a text whole, or as a list of its lines.
fn text(value: &Value) -> String {
    match value {
        Value::Array(lines) => lines.iter().filter_map(Value::as_str).collect(),
        _ => value.as_str().unwrap_or_default().to_owned(),
    }
}
