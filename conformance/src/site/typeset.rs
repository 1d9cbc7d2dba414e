//! Results as formulas: the engine writes TeX, which becomes MathML, which browsers draw themselves.

use std::collections::BTreeMap;

use pulldown_latex::config::{DisplayMode, RenderConfig};
use pulldown_latex::{Parser, Storage, push_mathml};

use crate::engine::{Engine, Settings, Step};
use crate::lexer::{self, Kind};
use crate::outcome::PageRun;
use crate::page::Example;

/// A longer result is easier to read as text, which wraps.
const LONGEST: usize = 240;
/// The text of these is the point of their examples.
const PRINTED_FORMS: [&str; 5] = [
    "FullForm",
    "InputForm",
    "OutputForm",
    "StandardForm",
    "TeXForm",
];
/// A formula without any of these looks as its text does.
const GAINS: [&str; 5] = ["\\frac", "\\sqrt", "\\binom", "^", "_"];
const MATRIX: &str = "\\begin{array}";

/// MathML, by the text of the result.
#[derive(Default)]
pub(crate) struct Formulas(BTreeMap<String, Formula>);

struct Formula {
    mathml: String,
    /// It differs from its text only in that its lists are drawn as rows.
    is_only_rows: bool,
}

impl Formulas {
    pub fn new(engine: &Engine, runs: &[PageRun]) -> Self {
        let settings = Settings::default();
        let mut evaluator = engine.evaluator(&settings);
        let mut formulas = BTreeMap::new();
        let passed = runs.iter().flat_map(PageRun::results);
        let passed = passed.filter(|(_, outcome, _)| outcome.failure().is_none());
        for text in passed.filter_map(|(example, ..)| candidate(example)) {
            // Held, so that the formula says what the page says and nothing is computed again.
            let quoted = text.replace('\n', " ");
            let step = Step {
                input: format!("TeXForm[ToExpression[\"{quoted}\", InputForm, HoldForm]]"),
                limit: settings.timeout,
            };
            let answer = evaluator.evaluate(&[step], 0).ok();
            let answer = answer.filter(|answer| answer.emitted.is_empty());
            let formula = answer.and_then(|answer| Formula::new(&answer.display));
            formulas.extend(formula.map(|formula| (text.to_owned(), formula)));
        }
        Self(formulas)
    }

    /// Most lists of lists are not matrices, so they are drawn as such only `with_matrices`.
    pub(super) fn of(&self, example: &Example, with_matrices: bool) -> Option<&str> {
        let formula = self.0.get(candidate(example)?)?;
        (with_matrices || !formula.is_only_rows).then_some(&formula.mathml)
    }
}

impl Formula {
    fn new(tex: &str) -> Option<Self> {
        let is_only_rows = !GAINS.iter().any(|gain| tex.contains(gain));
        if is_only_rows && !tex.contains(MATRIX) {
            return None;
        }
        let storage = Storage::new();
        let events: Result<Vec<_>, _> = Parser::new(tex, &storage).collect();
        let events = events.ok()?.into_iter().map(Ok::<_, std::fmt::Error>);
        let config = RenderConfig {
            display_mode: DisplayMode::Block,
            ..RenderConfig::default()
        };
        let mut mathml = String::new();
        push_mathml(&mut mathml, events, config).ok()?;
        Some(Self {
            mathml,
            is_only_rows,
        })
    }
}

/// The stated result, if it is mathematics: no strings, patterns, code or elisions.
fn candidate(example: &Example) -> Option<&str> {
    let text = example.expected()?;
    let is_printed = lexer::names(example.input()).any(|name| PRINTED_FORMS.contains(&name));
    let is_mathematics = !text.contains("..")
        && !text.contains("<|")
        && lexer::tokens(text).all(|token| match token.kind {
            Kind::Name => !token.text.starts_with("Hold"),
            Kind::Number | Kind::Space => true,
            Kind::Mark => "+-*/^()[]{},<>=!&|'".contains(token.text),
            _ => false,
        });
    // With a message, the result is mostly the call that was refused.
    (is_mathematics && !is_printed && example.emitted.is_empty() && text.len() <= LONGEST)
        .then_some(text)
}
