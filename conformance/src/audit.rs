//! What a page must show, beyond examples that pass, to earn its status.
//!
//! Each shortfall is an outcome that fails, so every report has it like any other.

use crate::calls;
use crate::engine::Evaluator;
use crate::lexer;
use crate::outcome::{Cause, Failure, Outcome};
use crate::page::{Example, Page, forms};

/// The outcomes to add to those of all the examples of `page`.
pub(crate) fn shortfalls(
    page: &Page,
    outcomes: &[Outcome],
    evaluator: &mut dyn Evaluator,
) -> Vec<Outcome> {
    let mut audit = Audit {
        page,
        outcomes,
        inputs: page.examples().iter().map(Example::code).collect(),
        is_builtin: false,
        name: page.subject.clone(),
    };
    let is_builtin = evaluator.has_builtin(audit.name.as_ref().unwrap_or(&page.name()));
    if is_builtin == Some(true) {
        audit.is_builtin = true;
        audit.name.get_or_insert_with(|| page.name());
    }
    let mut failures = audit.failures(is_builtin == Some(false));
    // An operator is a call too, but only the engine can tell of what.
    if !failures.is_empty() && audit.name.is_some() {
        let full_forms = evaluator.full_forms(&audit.inputs);
        for (input, full_form) in audit.inputs.iter_mut().zip(full_forms) {
            *input = full_form.unwrap_or(std::mem::take(input));
        }
        let still = audit.failures(is_builtin == Some(false));
        failures.retain(|(demand, _)| still.iter().any(|(other, _)| other == demand));
    }
    let outcome = |(demand, failure)| Outcome {
        failure: Some(failure),
        ..Outcome::new(page.examples().len() + demand)
    };
    failures.into_iter().map(outcome).collect()
}

struct Audit<'a> {
    page: &'a Page,
    outcomes: &'a [Outcome],
    inputs: Vec<String>,
    /// The builtin that the page is about.
    name: Option<String>,
    is_builtin: bool,
}

impl Audit<'_> {
    /// Each with its position among the page's demands: the page as a whole, and then its forms.
    fn failures(&self, is_absent: bool) -> Vec<(usize, Failure)> {
        let vacuous = |text: String| Failure::new(Cause::Vacuous, text);
        // A page with a failure is Partial, so it claims nothing as a whole.
        let is_claimed =
            !self.outcomes.is_empty() && self.outcomes.iter().all(|it| it.failure.is_none());
        let whole = |failure| Vec::from_iter(is_claimed.then_some((0, failure)));
        let Some(name) = &self.name else {
            let is_shown = (0..self.inputs.len()).any(|position| self.is_seen(position));
            let failure = vacuous("no example on this page shows a result".to_owned());
            return if is_shown { Vec::new() } else { whole(failure) };
        };
        if is_absent && self.page.is_in_spec && is_claimed && !self.is_defined(name) {
            let text = format!("this page is about {name}, which the engine lacks");
            return whole(Failure {
                blockers: vec![name.clone()],
                ..Failure::new(Cause::Missing, text)
            });
        }
        if self.page.forms.is_empty() {
            let is_used = (0..self.inputs.len()).any(|position| self.uses(position, name));
            let failure = vacuous(format!("no example on this page evaluates {name}"));
            return if is_used { Vec::new() } else { whole(failure) };
        }
        let mut is_met = vec![false; self.page.forms.len()];
        for position in 0..self.inputs.len() {
            let given = self.counts(&self.inputs[position], name);
            let [left, shown] = self.results(position).map(|text| self.counts(text, name));
            let has_failed = self.outcomes[position].failure.is_some();
            for (form, is_met) in is_met.iter_mut().enumerate() {
                *is_met |= given[form] > 0 && has_failed
                    || given[form] > left[form].min(shown[form]) && self.is_seen(position);
            }
        }
        let unmet = (0..is_met.len()).filter(|&form| !is_met[form]);
        let text = "no example evaluates this form of the Description; add one, as a known failure if need be";
        unmet
            .map(|form| (1 + form, vacuous(text.to_owned())))
            .collect()
    }

    /// How many calls of each form `text` has.
    fn counts(&self, text: &str, name: &str) -> Vec<usize> {
        let mut counts = vec![0; self.page.forms.len()];
        for call in calls::all(text).iter().filter(|call| call.name == name) {
            for form in forms::of_call(&self.page.forms, &call.arguments()) {
                counts[form] += 1;
            }
        }
        counts
    }

    /// A constant or an option need only be there, but a call has to do something.
    fn uses(&self, position: usize, name: &str) -> bool {
        let count = |text| lexer::names(text).filter(|other| *other == name).count();
        let input = self.inputs[position].as_str();
        let [result, shown] = self.results(position).map(count);
        let has_effect = if calls::has(input, name) {
            let is_stated = self.page.examples()[position].states_something();
            count(input) > result.min(shown) && (self.is_builtin || is_stated)
        } else {
            count(input) + result > 0
        };
        has_effect && self.is_seen(position)
    }

    /// Whether the page brings the function along itself, as the manual of a package does.
    fn is_defined(&self, name: &str) -> bool {
        let defines = |statement: &str| {
            calls::leading(statement).is_some_and(|(call, rest)| {
                call.name == name && rest.starts_with(":=") || ["Get", "Needs"].contains(&call.name)
            })
        };
        let examples = self.page.examples().iter();
        examples
            .map(Example::code)
            .any(|code| calls::split(&code, ";").into_iter().any(defines))
    }

    /// In InputForm and as displayed, since a wrapper such as `TeXForm` works only in the display.
    fn results(&self, position: usize) -> [&str; 2] {
        let answer = self.outcomes[position].answer.as_ref();
        answer.map_or([""; 2], |answer| [&answer.input_form, &answer.display])
    }

    /// Whether this example, or a later one of its session, states what came of it.
    fn is_seen(&self, position: usize) -> bool {
        let examples = self.page.examples();
        let later = examples[position + 1..].iter().filter(|it| !it.is_law());
        let mut session = later.take_while(|example| !example.starts_session());
        examples[position].states_something() || session.any(Example::states_something)
    }
}
