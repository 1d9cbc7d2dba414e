//! Reads a `.wlt` file: each `VerificationTest` is an example, and what is between them is set-up.

use std::sync::{Arc, LazyLock};

use regex::Regex;

use super::Problem;
use super::continuation::Continuation;
use super::example::{Example, Kind, Out, Test};
use super::fence::{BlockOptions, seconds};
use crate::calls::{self, Call};

const TESTS: [&str; 2] = ["VerificationTest", "TestCreate"];
/// These only group the tests in a report.
const SECTIONS: [&str; 2] = ["BeginTestSection", "EndTestSection"];
const OPTIONS: [&str; 6] = [
    "SameTest",
    "TestID",
    "TimeConstraint",
    "MemoryConstraint",
    "MetaInformation",
    "TestTags",
];

pub(super) fn read(
    lines: &[&str],
    problems: &mut Vec<Problem>,
    warnings: &mut Vec<Problem>,
) -> Vec<Example> {
    let (mut examples, mut set_up) = (Vec::new(), Vec::new());
    let (mut text, mut continuation, mut first) = (String::new(), Continuation::default(), 0);
    for (index, line) in lines.iter().enumerate() {
        text += line;
        text.push('\n');
        continuation.feed(line);
        if continuation.is_open() {
            continue;
        }
        let statements = calls::split(&text, ";").into_iter();
        let statements = statements.flat_map(|statement| match calls::elements(statement) {
            Some(elements) if has_test(statement) => elements,
            _ => vec![statement],
        });
        for statement in statements.filter(|statement| !calls::is_blank(statement)) {
            // A statement is a slice of the text, so its address tells where it starts.
            let offset = statement.as_ptr().addr() - text.as_ptr().addr();
            let line_at = |within: usize| first + text[..offset + within].matches('\n').count();
            match calls::whole(statement) {
                Some(call) if SECTIONS.contains(&call.name) => {}
                Some(call) if TESTS.contains(&call.name) => {
                    let span = line_at(call.range.start)..line_at(call.range.end) + 1;
                    match example(&call, span.clone(), std::mem::take(&mut set_up), warnings) {
                        Ok(example) => examples.push(example),
                        Err(text) => problems.push(Problem::new(span.start, text)),
                    }
                }
                _ if has_test(statement) => problems.push(Problem::new(
                    line_at(0),
                    "a test inside other code cannot be run; move it to the top level",
                )),
                _ => set_up.push(statement.to_owned()),
            }
        }
        (text, continuation, first) = (String::new(), Continuation::default(), index + 1);
    }
    if !calls::is_blank(&text) {
        problems.push(Problem::new(first, "this statement never ends"));
    }
    examples
}

fn has_test(text: &str) -> bool {
    TESTS.iter().any(|name| calls::has(text, name))
}

/// `VerificationTest[input, expected, messages, options]`
fn example(
    call: &Call,
    span: std::ops::Range<usize>,
    set_up: Vec<String>,
    warnings: &mut Vec<Problem>,
) -> Result<Example, String> {
    static TAG: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r"[\w$]+::\w+").expect("a valid pattern"));
    let mut test = Test {
        set_up,
        same_test: "SameQ".to_owned(),
        id: None,
    };
    let (mut given, mut options) = (Vec::new(), BlockOptions::default());
    for argument in call.arguments() {
        let option = calls::rule(argument).map(|(name, value)| (name.trim_matches('"'), value));
        match option.filter(|(name, _)| !given.is_empty() && OPTIONS.contains(name)) {
            Some(("SameTest", value)) => test.same_test = value.to_owned(),
            Some(("TestID", value)) => test.id = Some(value.trim_matches('"').to_owned()),
            Some(("TimeConstraint", value)) if seconds(value).is_ok() => {
                options.timeout = seconds(value).ok()
            }
            Some((name @ ("TimeConstraint" | "MemoryConstraint"), _)) => {
                warnings.push(Problem::new(
                    span.start,
                    format!("the run's own limit stands for this {name}"),
                ))
            }
            Some(_) => {}
            None => given.push(argument),
        }
    }
    let (input, expected, messages) = match *given {
        [input] => (input, "True", ""),
        [input, expected] => (input, expected, ""),
        [input, expected, messages] => (input, expected, messages),
        _ => return Err("a test has an input, a result, messages and known options".to_owned()),
    };
    Ok(Example {
        input: input.to_owned(),
        emitted: TAG
            .find_iter(messages)
            .map(|tag| tag.as_str().to_owned())
            .collect(),
        out: Some(Out::stated(expected, span.end)),
        emitted_lines: span.end..span.end,
        input_lines: span,
        options,
        kind: Kind::Test(Arc::new(test)),
        ..Example::default()
    })
}
