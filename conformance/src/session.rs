//! Runs the examples of one session, or one law.

use std::time::{Duration, Instant};

use crate::compare;
use crate::engine::{Evaluator, Fault, Settings, Step};
use crate::interrupt;
use crate::judge::{self, Hearing};
use crate::law::check::Trial;
use crate::lexer;
use crate::outcome::Outcome;
use crate::page::{Example, Kind, Page};
use crate::protocol::Answer;

/// The outcome of each example at `positions`, as far as the run is not interrupted.
pub(crate) fn run(
    evaluator: &mut dyn Evaluator,
    page: &Page,
    positions: &[usize],
    settings: &Settings,
) -> Vec<Outcome> {
    let examples: Vec<&Example> = positions.iter().map(|&it| &page.examples()[it]).collect();
    let limit = |example: &Example| example.options.timeout.unwrap_or(settings.timeout);
    let steps = (0..examples.len()).flat_map(|index| {
        let limit = limit(examples[index]);
        let inputs = inputs(examples[index], &examples[..index]).into_iter();
        inputs.map(move |input| Step { input, limit })
    });
    let mut session = Session {
        page,
        evaluator,
        steps: steps.collect(),
        taken: 0,
    };
    let mut outcomes = Vec::new();
    for (&position, example) in positions.iter().zip(examples.iter().copied()) {
        let (start, limit) = (Instant::now(), limit(example));
        let mut outcome = Outcome::new(position);
        if let Kind::Law(law) = &example.kind {
            let mut trial = Trial {
                law,
                example,
                subject: &page.name(),
                limit,
                evaluator: session.evaluator,
            };
            if let Err(breach) = trial.check() {
                judge::breach(&mut outcome, breach, limit);
            }
            outcome.time = start.elapsed();
        } else if let Err(fault) = session.judge(example, &mut outcome, limit, settings.by_value) {
            outcome.failure = Some(judge::fault(fault, limit));
            outcome.time = start.elapsed();
        }
        if interrupt::is_requested() {
            break;
        }
        outcomes.push(outcome);
    }
    outcomes
}

/// What is evaluated for `example`, which follows the `earlier` ones of its session.
fn inputs(example: &Example, earlier: &[&Example]) -> Vec<String> {
    match &example.kind {
        Kind::Law(_) => Vec::new(),
        Kind::Test(test) => {
            // After `value;` the result is `Null`, but `%` would be the value.
            let input = format!("Identity[{}]", example.input);
            let expected = example.expected().unwrap_or("True");
            let check = format!("({})[%, {expected}]", test.same_test);
            test.set_up.iter().cloned().chain([input, check]).collect()
        }
        _ if example.number == Some(earlier.len() + 1) => vec![example.code()],
        _ => vec![with_true_numbers(&example.code(), earlier)],
    }
}

/// Where the prompts' numbers have a gap, `%7` is not the seventh result.
fn with_true_numbers(code: &str, earlier: &[&Example]) -> String {
    let renumbered = lexer::tokens(code).map(|token| {
        let number = token.text.strip_prefix('%').and_then(|it| it.parse().ok());
        let index =
            number.and_then(|it| earlier.iter().rposition(|other| other.number == Some(it)));
        index.map_or_else(|| token.text.to_owned(), |index| format!("%{}", index + 1))
    });
    renumbered.collect()
}

struct Session<'a> {
    page: &'a Page,
    evaluator: &'a mut dyn Evaluator,
    steps: Vec<Step>,
    taken: usize,
}

impl Session<'_> {
    fn take(&mut self) -> Result<Answer, Fault> {
        let evaluation = self.evaluator.evaluate(&self.steps, self.taken);
        if evaluation.is_err() {
            // The session is rebuilt without this input, and keeps its numbering.
            self.steps[self.taken].input = "$Aborted".to_owned();
        }
        self.taken += 1;
        evaluation
    }

    /// Takes all the steps of `example`. Gives its answer and, for a test, whether that is right.
    fn answer(&mut self, example: &Example) -> Result<(Answer, Option<bool>), Fault> {
        let Kind::Test(test) = &example.kind else {
            return Ok((self.take()?, None));
        };
        let set_up: Vec<_> = test.set_up.iter().map(|_| self.take()).collect();
        let (answer, check) = (self.take(), self.take());
        set_up.into_iter().try_for_each(|step| step.map(drop))?;
        let (mut answer, check) = (answer?, check?);
        answer.missing.extend(check.missing);
        answer.missing.sort();
        answer.missing.dedup();
        Ok((answer, Some(check.input_form == "True")))
    }

    fn judge(
        &mut self,
        example: &Example,
        outcome: &mut Outcome,
        limit: Duration,
        all_by_value: bool,
    ) -> Result<(), Fault> {
        let start = Instant::now();
        let (mut answer, holds) = self.answer(example)?;
        outcome.time = start.elapsed();
        answer.emitted = compare::emitted_lines(&answer.emitted);
        answer
            .missing
            .retain(|name| !self.page.tells_of_lack(example, name));
        let ask = |expected: &str| self.evaluator.compare(&answer, expected, limit);
        let likeness = match holds {
            None => compare::result(example, &answer, ask),
            Some(true) => compare::Likeness::Same,
            Some(false) => match compare::result(example, &answer, ask) {
                compare::Likeness::Equivalent => compare::Likeness::Equivalent,
                _ => compare::Likeness::Different,
            },
        };
        let hearing = Hearing {
            example,
            answer: &answer,
            likeness,
            with_messages: self.evaluator.shows_messages(),
        };
        outcome.failure = hearing.failure(example.options.by_value);
        if all_by_value && outcome.failure.is_some() {
            outcome.failure = hearing.failure(true);
            outcome.excused = outcome.failure.is_none();
        }
        outcome.answer = Some(answer);
        Ok(())
    }
}
