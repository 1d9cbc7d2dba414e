//! Whether an answer is the one that an example expects.

mod reals;
mod text;
mod vacuous;

use reals::Closeness;
pub(crate) use text::{unwrapped, with_gaps_of};

use crate::page::{BlockOptions, Example, message_tag};
use crate::protocol::{Agreement, Answer};

const NULL: &str = "Null";

/// How a result stands to the page's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Likeness {
    Same,
    /// The values agree, and only the form differs.
    SameValue,
    /// The page shows strings without their quotes, as a script prints them.
    Unquoted,
    /// Another value, but mathematically equal.
    Equivalent,
    /// The page's would do for any result.
    Vacuous,
    /// The page's has the same value because it is the input again.
    Repeated,
    Different,
}

/// Compares the result. `ask` asks the engine, and is called only if the texts differ.
pub(crate) fn result(
    example: &Example,
    answer: &Answer,
    ask: impl FnOnce(&str) -> Agreement,
) -> Likeness {
    let Some(out) = &example.out else {
        return if shown(example, answer).is_none() {
            Likeness::Same
        } else {
            Likeness::Different
        };
    };
    let BlockOptions {
        ellipsis,
        tolerance,
        ..
    } = example.options;
    let expected = unwrapped(&out.text);
    let forms = [&answer.display, &answer.input_form];
    let matches = |form: &str| text::matches(&out.text, form, ellipsis);
    let agrees = |closeness| {
        forms
            .iter()
            .any(|form| reals::agree(&expected, form, closeness))
    };
    if ellipsis && vacuous::is_only_gaps(&expected) {
        return Likeness::Vacuous;
    }
    if matches(&answer.display)
        || out.in_input_form && matches(&answer.input_form)
        || tolerance.is_some_and(|tolerance| agrees(Closeness::Within(tolerance)))
    {
        return Likeness::Same;
    }
    if matches(&answer.input_form) || tolerance.is_none() && agrees(Closeness::Rounding) {
        return Likeness::SameValue;
    }
    if vacuous::refers_to_history(&expected) && !matches(&answer.printed) {
        return Likeness::Vacuous;
    }
    match ask(&expected) {
        Agreement::Same if vacuous::repeats(&example.code(), &expected, answer) => {
            Likeness::Repeated
        }
        Agreement::Same => Likeness::SameValue,
        _ if matches(&answer.printed)
            || tolerance.is_none()
                && reals::agree(&expected, &answer.printed, Closeness::Rounding) =>
        {
            Likeness::Unquoted
        }
        Agreement::Equivalent => Likeness::Equivalent,
        Agreement::Different => Likeness::Different,
    }
}

/// The text that the example's `Out` line should have, or `None` if it needs none.
pub(crate) fn shown<'a>(example: &Example, answer: &'a Answer) -> Option<&'a str> {
    // After `// InputForm`, the display form is the input form already.
    let wants_input_form = example.out.as_ref().is_some_and(|out| out.in_input_form)
        && !answer.input_form.starts_with("InputForm[");
    let text = if wants_input_form {
        &answer.input_form
    } else {
        &answer.display
    };
    (answer.input_form != NULL).then_some(text)
}

/// What an engine emitted, as a page can hold it: trimmed, and without blank lines.
pub(crate) fn emitted_lines(emitted: &[String]) -> Vec<String> {
    let lines = emitted.iter().flat_map(|text| text.lines()).map(str::trim);
    lines
        .filter(|line| !line.is_empty())
        .map(str::to_owned)
        .collect()
}

/// Compares printed lines by their text and, if `with_messages`, messages by their tag.
pub(crate) fn emitted(example: &Example, answer: &Answer, with_messages: bool) -> bool {
    let counts = |line: &&String| with_messages || message_tag(line).is_none();
    let expected: Vec<_> = example.emitted.iter().filter(counts).collect();
    let actual: Vec<_> = answer.emitted.iter().filter(counts).collect();
    expected.len() == actual.len()
        && expected
            .iter()
            .zip(actual)
            .all(|(expected, actual)| same_line(expected, actual, example.options))
}

/// Compares the tags of the messages, and nothing that is printed.
pub(crate) fn messages(example: &Example, answer: &Answer) -> bool {
    let actual = answer.emitted.iter().filter_map(|line| message_tag(line));
    actual.eq(example.emitted.iter().filter_map(|line| message_tag(line)))
}

pub(crate) fn same_line(expected: &str, actual: &str, options: BlockOptions) -> bool {
    if let Some(tag) = message_tag(expected) {
        return message_tag(actual) == Some(tag);
    }
    text::matches(expected, actual, options.ellipsis)
        || options
            .tolerance
            .is_some_and(|tolerance| reals::agree(expected, actual, Closeness::Within(tolerance)))
}
