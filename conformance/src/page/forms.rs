//! The forms that a page's Description gives, such as `Sort[list, p]`, and the calls that are of them.

use std::sync::LazyLock;

use regex::Regex;

use crate::calls::{self, Call};
use crate::lexer;

/// Deeper than this, a form's lists stand for any expression.
const MOST_DEPTH: usize = 4;

/// What a form says of an argument.
#[derive(Clone, Debug, PartialEq)]
enum Shape {
    Any,
    /// A name of the language, as in `FactorInteger[n, Automatic]`.
    Exactly(String),
    List(Sequence),
    Rule(Box<Shape>),
}

/// Arguments or elements.
#[derive(Clone, Debug, PartialEq)]
struct Sequence {
    shapes: Vec<Shape>,
    /// It has `…`, so there may be any number of them.
    is_open: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Form {
    pub text: String,
    /// The index of its line.
    pub line: usize,
    arguments: Sequence,
}

/// Each different call of `name` that is a code span under `## Description`.
pub(super) fn read(name: &str, lines: &[String], prose: &[usize]) -> Vec<Form> {
    static SPAN: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r"(?s)``(.+?)``|`([^`]+)`").expect("a valid pattern"));
    let heading = |index: &&usize| lines[**index].strip_prefix("## ").map(str::trim);
    let section: Vec<usize> = (prose.iter())
        .skip_while(|index| heading(index) != Some("Description"))
        .skip(1)
        .take_while(|index| heading(index).is_none())
        .copied()
        .collect();
    let text = Vec::from_iter(section.iter().map(|&index| lines[index].as_str())).join("\n");
    let mut forms: Vec<Form> = Vec::new();
    for span in SPAN.captures_iter(&text) {
        let Some(code) = span.get(1).or(span.get(2)) else {
            continue;
        };
        // What goes on with an operator is a formula that uses the builtin, and no form of it.
        let is_form = |(call, rest): &(Call, &str)| {
            call.name == name && (rest.is_empty() || rest.starts_with(['[', '=', '^']))
        };
        if let Some((call, _)) = calls::leading(code.as_str()).filter(is_form) {
            let arguments = Sequence::read(&call.arguments(), 0);
            if forms.iter().all(|form| form.arguments != arguments) {
                forms.push(Form {
                    text: code.as_str()[call.range].replace('\n', " "),
                    line: section[text[..code.start()].matches('\n').count()],
                    arguments,
                });
            }
        }
    }
    forms
}

/// How much a form says about some arguments, if it is true of them.
type Fit<'a> = &'a dyn Fn(&Form, &[&str]) -> Option<usize>;

/// Which of `forms` a call with these arguments is of: those that say most about it. Options at its
/// end count only if a form has them.
pub(crate) fn of_call(forms: &[Form], arguments: &[&str]) -> Vec<usize> {
    let is_option = |text: &&&str| calls::rule(text).is_some_and(|(name, _)| is_system_name(name));
    let required = arguments.len() - arguments.iter().rev().take_while(is_option).count();
    let closest = |arguments: &[&str], fit: Fit| {
        let fits: Vec<_> = forms.iter().map(|form| fit(form, arguments)).collect();
        let best = fits.iter().flatten().max();
        Vec::from_iter((0..forms.len()).filter(|&it| best.is_some() && fits[it].as_ref() == best))
    };
    let by_shape = |form: &Form, arguments: &[&str]| form.arguments.fit(arguments);
    let by_option = |form: &Form, arguments: &[&str]| {
        let has_options = matches!(form.arguments.shapes.last(), Some(Shape::Rule(_)));
        by_shape(form, arguments).filter(|_| has_options)
    };
    // A list may be given by a variable. That will do where no other form is as long.
    let by_count = |form: &Form, arguments: &[&str]| {
        let fits = |form: &&Form| form.arguments.admits(arguments.len());
        (fits(&form) && forms.iter().filter(fits).count() == 1).then_some(0)
    };
    let readings: [(_, Fit); 4] = [
        (arguments, &by_option),
        (&arguments[..required], &by_shape),
        (arguments, &by_shape),
        (&arguments[..required], &by_count),
    ];
    let mut found = readings.into_iter().map(|(given, fit)| closest(given, fit));
    found.find(|found| !found.is_empty()).unwrap_or_default()
}

fn is_system_name(text: &str) -> bool {
    lexer::is_name(text) && text.len() > 2 && text.starts_with(char::is_uppercase)
}

impl Sequence {
    fn read(parts: &[&str], depth: usize) -> Self {
        // Alone, or as in `args…`. In `x | y | …` they are within one argument.
        let is_dots = |part: &&&str| {
            let before = part.strip_suffix('…').or(part.strip_suffix("..."));
            before.is_some_and(|before| before.chars().all(char::is_alphanumeric))
        };
        // What stands after the dots may be missing too, as in `{c1, …, cn}`.
        let before = parts.iter().take_while(|part| !is_dots(part));
        Self {
            shapes: before.map(|part| Shape::read(part, depth)).collect(),
            is_open: parts.iter().any(|part| is_dots(&part)),
        }
    }

    fn admits(&self, count: usize) -> bool {
        count == self.shapes.len() || self.is_open && count > self.shapes.len()
    }

    /// How much this says about `parts`, if it is true of them.
    fn fit(&self, parts: &[&str]) -> Option<usize> {
        let pairs = self.shapes.iter().zip(parts);
        let said: Option<usize> = pairs.map(|(shape, part)| shape.fit(part)).sum();
        said.filter(|_| self.admits(parts.len()))
            .map(|said| said + usize::from(!self.is_open))
    }
}

impl Shape {
    fn read(text: &str, depth: usize) -> Self {
        if depth > MOST_DEPTH {
            Self::Any
        } else if let Some(elements) = calls::elements(text) {
            Self::List(Sequence::read(&elements, depth + 1))
        } else if let Some((left, _)) = calls::rule(text) {
            Self::Rule(Box::new(Self::read(left, depth + 1)))
        } else if is_system_name(text) {
            Self::Exactly(text.to_owned())
        } else {
            Self::Any
        }
    }

    fn fit(&self, text: &str) -> Option<usize> {
        let inner = match self {
            Self::Any => return Some(1),
            Self::Exactly(name) => (text == name).then_some(1),
            Self::List(sequence) => sequence.fit(&calls::elements(text)?),
            Self::Rule(left) => left.fit(calls::rule(text)?.0),
        };
        inner.map(|said| said + 2)
    }
}
