//! Holds an engine's answer against an example, and names the cause of a failure.

use std::time::Duration;

use crate::compare::{self, Likeness};
use crate::engine::Fault;
use crate::law::check::Breach;
use crate::outcome::{Cause, Failure, Outcome};
use crate::page::{Example, Kind};
use crate::protocol::Answer;
use crate::{calls, lexer};

/// An example with its answer.
pub(crate) struct Hearing<'a> {
    pub example: &'a Example,
    pub answer: &'a Answer,
    pub likeness: Likeness,
    pub with_messages: bool,
}

impl Hearing<'_> {
    /// By value, only what the page states is compared: an `In` alone is set-up.
    pub fn failure(&self, by_value: bool) -> Option<Failure> {
        let Self {
            example, answer, ..
        } = *self;
        if let Some(failure) = missing(answer) {
            return Some(failure);
        }
        let is_wrong = matches!(self.likeness, Likeness::Different | Likeness::Equivalent);
        if is_wrong && let Some(failure) = unevaluated(example, answer) {
            return Some(failure);
        }
        let output_differs = match example.kind {
            Kind::Test(_) => self.with_messages && !compare::messages(example, answer),
            _ if by_value && example.emitted.is_empty() => false,
            _ => !compare::emitted(example, answer, self.with_messages),
        };
        let (cause, text) = match self.likeness {
            _ if is_wrong && answer.stopped => (Cause::Limit, "the engine stopped at a limit"),
            Likeness::Vacuous => (
                Cause::Vacuous,
                "this `Out` states no result: it is only `...`, or refers to `%`",
            ),
            Likeness::Equivalent => (
                Cause::Equivalent,
                "the result is another expression, but mathematically equal",
            ),
            Likeness::Different if example.out.is_some() => (Cause::Result, "the result differs"),
            Likeness::Different if !by_value => (Cause::Result, "there is a result, but no `Out`"),
            Likeness::SameValue | Likeness::Repeated if !by_value => {
                (Cause::Form, "the values agree, and only the form differs")
            }
            Likeness::Repeated => (
                Cause::Vacuous,
                "this `Out` only repeats the work of its `In`",
            ),
            Likeness::Unquoted if !by_value => (
                Cause::Form,
                "the result has strings where the page has no quotes",
            ),
            _ if output_differs => (Cause::Output, "the printed lines or messages differ"),
            _ => return None,
        };
        Some(Failure::new(cause, text))
    }
}

fn missing(answer: &Answer) -> Option<Failure> {
    (!answer.missing.is_empty()).then(|| Failure {
        blockers: answer.missing.clone(),
        ..Failure::new(
            Cause::Missing,
            format!("the engine lacks {}", answer.missing.join(", ")),
        )
    })
}

fn unevaluated(example: &Example, answer: &Answer) -> Option<Failure> {
    let expected = example.expected()?;
    let name = left_unevaluated(&example.code(), answer).filter(|name| !calls::has(expected, name));
    name.map(left_as_it_is)
}

fn left_as_it_is(name: String) -> Failure {
    let text = format!("the call of {name} came back unevaluated");
    Failure {
        blockers: vec![name],
        ..Failure::new(Cause::Unevaluated, text)
    }
}

/// A function whose call in `input` is still there in the answer: one that the input applies last,
/// or a solver anywhere.
pub(crate) fn left_unevaluated(input: &str, answer: &Answer) -> Option<String> {
    let left = calls::outermost(&answer.input_form);
    let mut applied = calls::outermost(input).into_iter();
    let mut solvers = lexer::names(input).filter(|name| calls::SOLVERS.contains(name));
    let name = applied
        .find(|name| left.contains(name))
        .or_else(|| solvers.find(|name| calls::has(&answer.input_form, name)));
    name.map(str::to_owned)
}

pub(crate) fn fault(fault: Fault, limit: Duration) -> Failure {
    let cause = match fault {
        Fault::Timeout => Cause::Timeout,
        Fault::Memory => Cause::Memory,
        Fault::Crash(_) | Fault::Interrupted => Cause::Crash,
        Fault::Refused(_) => Cause::Refused,
    };
    Failure::new(cause, fault.describe(limit))
}

/// Writes into `outcome` why its law does not hold.
pub(crate) fn breach(outcome: &mut Outcome, breach: Breach, limit: Duration) {
    let (input, evaluation) = match breach {
        Breach::Counterexample(input, evaluation) => (input, *evaluation),
        Breach::Vacuous(text) => {
            outcome.failure = Some(Failure::new(Cause::Vacuous, text));
            return;
        }
    };
    let failure = match evaluation {
        Err(cause) => fault(cause, limit),
        Ok(answer) => {
            let answer = outcome.answer.insert(answer);
            let stopped = || Failure::new(Cause::Limit, "the engine stopped at a limit");
            missing(answer)
                .or_else(|| answer.stopped.then(stopped))
                .or_else(|| left_unevaluated(&input, answer).map(left_as_it_is))
                .unwrap_or_else(|| Failure::new(Cause::Result, "the law does not hold"))
        }
    };
    outcome.failure = Some(Failure {
        counterexample: Some(input),
        ..failure
    });
}
