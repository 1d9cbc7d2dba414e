//! Sessions on any evaluator that can run a script file.
//!
//! A session is one script, with markers around each input. When a script breaks off, the input
//! that was due need not be the cause: the engine may parse the whole file first, or hold its output
//! back. So an input is blamed only by a script that ends with it, and after a fault the scripts
//! grow again from a single input.

use std::fmt::Write;
use std::fs;
use std::time::{Duration, Instant};

use tempfile::TempDir;

use super::process::{self, Input, Process};
use super::{Evaluator, Fault, Settings, Step};
use crate::lexer::{self, Kind};
use crate::protocol::{Agreement, Answer, OUTPUT_LIMIT};

const BEGIN: &str = "@conform:begin@";
const DISPLAY: &str = "@conform:display@";
const INPUT_FORM: &str = "@conform:input-form@";
const END: &str = "@conform:end@";
/// With a number, the variable that holds that step's result.
const RESULT: &str = "conformResult";

pub(super) struct Script<'a> {
    /// The command, with `{}` for the script's path.
    words: &'a [String],
    settings: &'a Settings,
    running: Option<Running>,
    /// How many steps the next script reports on.
    reach: usize,
    /// How long the session's steps have taken so far.
    set_up_time: Duration,
}

struct Running {
    process: Process,
    _folder: TempDir,
    /// The step after the last one of the script.
    end: usize,
}

impl<'a> Script<'a> {
    pub fn new(words: &'a [String], settings: &'a Settings) -> Self {
        Self {
            words,
            settings,
            running: None,
            reach: usize::MAX,
            set_up_time: Duration::ZERO,
        }
    }

    /// Starts a script of `steps` that reports on those from `first` on.
    fn start(&self, steps: &[Step], first: usize) -> std::io::Result<Running> {
        let folder = tempfile::tempdir()?;
        let path = folder.path().join("example.wl");
        fs::write(&path, script(steps, first))?;
        let mut command = process::limited(self.settings.memory_megabytes, Input::Lifeline);
        command.args(
            self.words
                .iter()
                .map(|word| word.replace("{}", &path.to_string_lossy())),
        );
        Ok(Running {
            process: Process::start(&mut command)?,
            _folder: folder,
            end: steps.len(),
        })
    }

    /// The results of inputs in a session of their own, which leaves the running one alone.
    fn aside(&self, steps: &[Step]) -> impl Iterator<Item = String> {
        let mut aside = Self::new(self.words, self.settings);
        (0..steps.len()).map(move |index| {
            let answer = aside.evaluate(steps, index);
            answer.map(|answer| answer.input_form).unwrap_or_default()
        })
    }
}

impl Evaluator for Script<'_> {
    fn evaluate(&mut self, steps: &[Step], index: usize) -> Result<Answer, Fault> {
        if index == 0 {
            *self = Self::new(self.words, self.settings);
        }
        loop {
            let (start, mut limit) = (Instant::now(), steps[index].limit);
            let mut running = match self.running.take().filter(|running| index < running.end) {
                Some(running) => running,
                None => {
                    let end = index.saturating_add(self.reach).min(steps.len());
                    self.reach = self.reach.saturating_mul(2);
                    limit += self.set_up_time;
                    self.start(&steps[..end], index)
                        .map_err(Fault::cannot_start)?
                }
            };
            match next_answer(&mut running.process, limit) {
                Ok(answer) => {
                    self.set_up_time += start.elapsed().min(steps[index].limit);
                    self.running = Some(running);
                    return Ok(answer);
                }
                Err(fault) if running.end == index + 1 || matches!(fault, Fault::Interrupted) => {
                    self.reach = usize::MAX;
                    return Err(fault);
                }
                Err(_) => self.reach = 1,
            }
        }
    }

    fn compare(&mut self, answer: &Answer, expected: &str, limit: Duration) -> Agreement {
        let actual = &answer.input_form;
        // The second test catches an engine whose `===` holds of anything.
        let inputs = [
            format!("{{({actual}) === ({expected}), ({actual}) === {RESULT}}}"),
            format!("Union[Flatten[{{Simplify[({actual}) - ({expected})]}}]] === {{0}}"),
        ];
        let steps = inputs.map(|input| Step { input, limit });
        let mut results = self.aside(&steps);
        match results.next().as_deref() {
            Some("{True, False}") => Agreement::Same,
            // A list less one of its elements' kind would be threaded over it.
            Some("{False, False}")
                if actual.starts_with('{') == expected.starts_with('{')
                    && results.next().as_deref() == Some("True") =>
            {
                Agreement::Equivalent
            }
            _ => Agreement::Different,
        }
    }

    fn full_forms(&mut self, texts: &[String]) -> Vec<Option<String>> {
        let step = |text| Step {
            input: format!("ToString[FullForm[Hold[{text}]]]"),
            limit: self.settings.timeout,
        };
        let steps: Vec<Step> = texts.iter().map(step).collect();
        let read = |text: String| {
            let inside = text.strip_prefix("\"Hold[")?.strip_suffix("]\"")?;
            Some(inside.replace("\\\"", "\""))
        };
        self.aside(&steps).map(read).collect()
    }

    fn shows_messages(&self) -> bool {
        false
    }
}

/// Reads up to the end of the next step.
fn next_answer(process: &mut Process, limit: Duration) -> Result<Answer, Fault> {
    let (start, mut output) = (Instant::now(), String::new());
    loop {
        let line = process.read_line(start, limit)?;
        if line.trim_matches('"') == END {
            return answer(&output)
                .ok_or_else(|| Fault::Refused(format!("the engine printed no result\n{output}")));
        } else if line.trim_matches('"') == BEGIN {
            output.clear();
        } else if output.len() > OUTPUT_LIMIT {
            return Err(Fault::too_much_output());
        } else {
            output += &line;
            output.push('\n');
        }
    }
}

fn script(steps: &[Step], first: usize) -> String {
    let mut script = String::new();
    for (done, step) in steps.iter().enumerate() {
        let result = format!("{RESULT}{}", done + 1);
        let assignment = format!("{result} = ({});", without_history(&step.input, done));
        let _ = if done < first {
            writeln!(script, "{assignment}")
        } else {
            writeln!(
                script,
                "Print[\"{BEGIN}\"];\n{assignment}\nPrint[\"{DISPLAY}\", {result}];\n\
                 Print[\"{INPUT_FORM}\", ToString[{result}, InputForm]];\nPrint[\"{END}\"];"
            )
        };
    }
    script
}

/// A script has no `%`, so each is replaced by the variable of that step.
fn without_history(input: &str, done: usize) -> String {
    let variable = |text: &str| {
        let number = text[1..]
            .parse()
            .unwrap_or((done + 1).saturating_sub(text.len()));
        format!(" {RESULT}{number} ")
    };
    let tokens = lexer::tokens(input);
    tokens
        .map(|token| {
            if token.kind == Kind::History {
                variable(token.text)
            } else {
                token.text.to_owned()
            }
        })
        .collect()
}

fn answer(output: &str) -> Option<Answer> {
    let (emitted, rest) = output.rsplit_once(DISPLAY)?;
    let (printed, input_form) = rest.split_once(INPUT_FORM)?;
    let input_form = input_form.trim().to_owned();
    // `Print` drops the quotes that a result shows.
    let display = if input_form.contains('"') {
        input_form.clone()
    } else {
        printed.trim().to_owned()
    };
    Some(Answer {
        emitted: emitted.lines().map(str::to_owned).collect(),
        display,
        printed: printed.trim().to_owned(),
        input_form,
        ..Answer::default()
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn history_becomes_variables_outside_strings() {
        let expected = r#"{ conformResult3 , conformResult2 , conformResult1 ,"%"}"#;
        assert_eq!(without_history(r#"{%,%%,%1,"%"}"#, 3), expected);
    }
}
