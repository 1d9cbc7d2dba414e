//! Tries a law's cases on an engine.

use std::collections::HashMap;
use std::time::{Duration, Instant};

use fastrand::Rng;

use super::choices::Choices;
use super::guard::{IDLE, guarded};
use super::{Law, shrink};
use crate::engine::{Evaluator, Fault, Step};
use crate::page::Example;
use crate::protocol::Answer;

const CASES: usize = 50;
/// How many cases are drawn, at most, for each one that has to count.
const PATIENCE: usize = 5;
/// The most evaluations that shrinking may take. It also stops after the law's time limit.
const SHRINKING: usize = 1000;

/// Why a law does not hold.
pub(crate) enum Breach {
    /// An input that should give `True`, and what came of it.
    Counterexample(String, Box<Result<Answer, Fault>>),
    /// Too few cases showed anything, or none could be drawn.
    Vacuous(String),
}

pub(crate) struct Trial<'a> {
    pub law: &'a Law,
    pub example: &'a Example,
    /// The name of the page.
    pub subject: &'a str,
    /// For each case.
    pub limit: Duration,
    pub evaluator: &'a mut dyn Evaluator,
}

/// A case: its choices, and the assignments that they give.
type Case = (Vec<u64>, String);

impl Trial<'_> {
    pub fn check(&mut self) -> Result<(), Breach> {
        let wanted = self.example.options.cases.unwrap_or(CASES);
        let mut random = Rng::with_seed(seed(&self.example.input));
        let claim = if self.example.options.unguarded {
            self.law.claim.clone()
        } else {
            guarded(&self.law.claim, self.subject)
        };
        let (mut counted, mut drawn) = (0, 0);
        while counted < wanted {
            if drawn >= wanted * PATIENCE {
                return Err(Breach::Vacuous(format!(
                    "only {counted} of {drawn} cases show anything; in the others a condition \
                     fails, a call stays unevaluated or there is nothing to check"
                )));
            }
            // One batch is one start of another engine, so the last few are not drawn one by one.
            let size = (wanted - counted).max(wanted / PATIENCE);
            let cases = (0..size).map(|_| self.draw(Choices::random(&mut random)));
            let cases: Vec<Case> = cases.collect::<Result<_, _>>().map_err(Breach::Vacuous)?;
            counted += self.count(&cases, &claim)?;
            drawn += size;
        }
        Ok(())
    }

    fn draw(&self, mut choices: Choices) -> Result<Case, String> {
        let assignments = self.law.assignments(&mut choices)?;
        Ok((choices.made, assignments))
    }

    /// How many of `cases` show that the claim holds.
    fn count(&mut self, cases: &[Case], claim: &str) -> Result<usize, Breach> {
        let names: Vec<&str> = (self.law.variables.iter())
            .map(|(name, _)| name.as_str())
            .collect();
        let step = |(_, assignments): &Case| {
            let test = self.under_conditions(&format!("{{({claim}), {IDLE}}}"));
            self.step(format!(
                "Clear[{}]; {IDLE} = False; {assignments}{test}",
                names.join(", ")
            ))
        };
        let steps: Vec<Step> = cases.iter().map(step).collect();
        let (mut counted, mut first) = (0, 0);
        for (index, case) in cases.iter().enumerate() {
            let evaluation = self.evaluator.evaluate(&steps[first..], index - first);
            match evaluation.as_ref().map(verdict) {
                Ok("{True, False}") => counted += 1,
                Ok("{True, True}" | SKIPPED) => {}
                Err(Fault::Timeout | Fault::Memory | Fault::Interrupted) => {
                    return Err(Breach::Counterexample(
                        self.input(&case.1),
                        evaluation.into(),
                    ));
                }
                // The guards or an earlier case may be to blame, so the case is tried as it is shown.
                _ => {
                    self.refute(case)?;
                    (counted, first) = (counted + 1, index + 1);
                }
            }
        }
        Ok(counted)
    }

    fn refute(&mut self, (choices, assignments): &Case) -> Result<(), Breach> {
        let Some(failure) = self.failure(assignments) else {
            return Ok(());
        };
        // A wrong value must not shrink to a case that the claim merely cannot decide.
        let kind = |failure: &Result<Answer, Fault>| {
            let answer = failure.as_ref().map_err(std::mem::discriminant);
            answer.map(|answer| answer.input_form == "False")
        };
        let (wanted, start) = (kind(&failure), Instant::now());
        let mut tried = HashMap::from([(assignments.clone(), Some(failure))]);
        let smallest = shrink::shrink(choices.clone(), |candidate| {
            if tried.len() > SHRINKING || start.elapsed() > self.limit {
                return None;
            }
            let (used, assignments) = self.draw(Choices::recorded(candidate)).ok()?;
            let failure = tried
                .entry(assignments)
                .or_insert_with_key(|assignments| self.failure(assignments));
            (kind(failure.as_ref()?) == wanted).then_some(used)
        });
        let (_, assignments) = self
            .draw(Choices::recorded(&smallest))
            .map_err(Breach::Vacuous)?;
        let failure = tried.remove(&assignments).flatten();
        Err(Breach::Counterexample(
            self.input(&assignments),
            failure.expect("only a case that failed is kept").into(),
        ))
    }

    /// What comes of a case in a session of its own, if it fails.
    fn failure(&mut self, assignments: &str) -> Option<Result<Answer, Fault>> {
        let test = self.under_conditions(&format!("({})", self.law.claim));
        let steps = [self.step(format!("{assignments}{test}"))];
        let evaluation = self.evaluator.evaluate(&steps, 0);
        (!matches!(evaluation.as_ref().map(verdict), Ok("True" | SKIPPED))).then_some(evaluation)
    }

    fn under_conditions(&self, test: &str) -> String {
        match self.law.conditions.as_slice() {
            [] => test.to_owned(),
            all => format!("If[TrueQ[({})], {test}, {SKIPPED}]", all.join(") && (")),
        }
    }

    fn input(&self, assignments: &str) -> String {
        format!("{assignments}{}", self.law.claim)
    }

    fn step(&self, input: String) -> Step {
        Step {
            input,
            limit: self.limit,
        }
    }
}

const SKIPPED: &str = "conformSkipped";

/// An answer that needed a function which the engine lacks says nothing.
fn verdict(answer: &Answer) -> &str {
    if answer.missing.is_empty() {
        &answer.input_form
    } else {
        ""
    }
}

/// FNV-1a, which unlike the standard hasher is the same in every release.
pub(crate) fn seed(text: &str) -> u64 {
    text.bytes().fold(0xcbf2_9ce4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3)
    })
}
