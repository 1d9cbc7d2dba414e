//! What every command does with an input: evaluate it, say what went wrong, and show the result.

use std::time::Instant;

use ferberite::{Error, Expr, Form, Session, SyntaxError, Transcript};
use serde::Serialize;

use crate::arguments::Presentation;
use crate::console::{self, Console, Recorder, Stop, Verdict};
use crate::manual;
use crate::settings::Settings;

const ABORTED: &str = "$Aborted";

/// A session, with the worst that has happened in it.
pub struct Evaluator {
    pub session: Session,
    pub verdict: Verdict,
    /// The file that the inputs come from, for syntax errors.
    pub source: Option<String>,
    presentation: Presentation,
    transcript: Transcript,
}

/// What came of one input.
pub struct Evaluation {
    /// `$Aborted` if the work was stopped, and `$Failed` after a syntax error.
    pub value: Expr,
    pub status: Status,
    pub seconds: f64,
    syntax_error: Option<SyntaxError>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Status {
    Ok,
    Aborted,
    Limit,
    SyntaxError,
}

impl Evaluation {
    pub fn empty() -> Self {
        Self {
            value: Expr::symbol("Null"),
            status: Status::Ok,
            seconds: 0.0,
            syntax_error: None,
        }
    }

    /// Whether there is a result to show.
    pub fn has_result(&self) -> bool {
        !self.value.is_null() && self.status != Status::SyntaxError
    }
}

#[derive(Serialize)]
struct Record<'a> {
    input: &'a str,
    result: String,
    input_form: String,
    messages: Vec<MessageRecord>,
    printed: Vec<String>,
    status: Status,
    seconds: f64,
    missing: Vec<String>,
}

#[derive(Serialize)]
struct MessageRecord {
    tag: String,
    text: String,
}

impl Evaluator {
    pub fn new(presentation: Presentation, settings: &Settings) -> Self {
        let (mut session, transcript) = (settings.session(), Transcript::default());
        if presentation.json {
            session.set_output(Recorder(transcript.clone()));
        } else {
            session.set_output(Console);
        }
        Self {
            session,
            verdict: Verdict::Success,
            source: None,
            presentation,
            transcript,
        }
    }

    /// Evaluates an input, or reports that it could not be read.
    pub fn evaluate(&mut self, input: Result<Expr, SyntaxError>) -> Result<Evaluation, Stop> {
        let input = input.map(|input| manual::request(&input).unwrap_or(input));
        let (start, syntax_error) = (Instant::now(), input.as_ref().err().cloned());
        let outcome = input
            .map_err(Error::from)
            .and_then(|input| self.session.evaluate_expr(&input));
        let seconds = start.elapsed().as_secs_f64();
        let (value, status) = match outcome {
            Ok(value) if self.session.limit_reached() => (value, Status::Limit),
            Ok(value) => (value, Status::Ok),
            Err(Error::Exit(status)) => return Err(Stop::Exit(status)),
            Err(Error::Output(kind)) => return Err(Stop::Output(kind)),
            Err(Error::Limit) => (Expr::symbol(ABORTED), Status::Limit),
            Err(Error::Syntax(error)) => {
                let source = self
                    .source
                    .as_ref()
                    .map(|name| format!("{name}, "))
                    .unwrap_or_default();
                console::warn(format_args!("{}: {source}{error}", syntax_tag(&error)));
                (Expr::symbol("$Failed"), Status::SyntaxError)
            }
            Err(_) => (Expr::symbol(ABORTED), Status::Aborted),
        };
        if status >= Status::Limit {
            self.verdict = Verdict::Failure;
        }
        Ok(Evaluation {
            value,
            status,
            seconds,
            syntax_error,
        })
    }

    /// The result in the chosen form.
    pub fn show(&mut self, value: &Expr) -> String {
        self.format(value, self.presentation.form)
            .unwrap_or_else(|_| ABORTED.to_owned())
    }

    fn format(&mut self, value: &Expr, form: Form) -> Result<String, Status> {
        self.session.format(value, form).map_err(|error| {
            self.verdict = Verdict::Failure;
            match error {
                Error::Limit => Status::Limit,
                _ => Status::Aborted,
            }
        })
    }

    /// Writes an evaluation as one line of JSON, with all that was printed since the last.
    pub fn write_record(&mut self, input: &str, evaluation: &Evaluation) -> Result<(), Stop> {
        let Evaluation {
            value,
            status,
            seconds,
            syntax_error,
        } = evaluation;
        let texts = self
            .format(value, self.presentation.form)
            .and_then(|result| Ok((result, self.format(value, Form::Input)?)));
        let (result, input_form, status) = match texts {
            Ok((result, input_form)) => (result, input_form, *status),
            Err(stopped) => (ABORTED.to_owned(), ABORTED.to_owned(), stopped.max(*status)),
        };
        let given = self
            .transcript
            .take_messages()
            .into_iter()
            .map(|message| (message.tag, message.text));
        let unread = syntax_error
            .iter()
            .map(|error| (syntax_tag(error).to_owned(), error.to_string()));
        let messages = given
            .chain(unread)
            .map(|(tag, text)| MessageRecord { tag, text })
            .collect();
        let printed = self.transcript.take_lines();
        let record = Record {
            input,
            result,
            input_form,
            messages,
            printed,
            status,
            seconds: *seconds,
            missing: self.session.take_missing(),
        };
        Ok(console::print(
            serde_json::to_string(&record).map_err(std::io::Error::from)?,
        )?)
    }

    /// Ends the command. Freeing a large session would only delay the exit.
    pub fn finish(self) -> Verdict {
        std::mem::forget(self.session);
        self.verdict
    }
}

fn syntax_tag(error: &SyntaxError) -> &'static str {
    if error.is_incomplete() {
        "Syntax::sntxi"
    } else {
        "Syntax::sntx"
    }
}
