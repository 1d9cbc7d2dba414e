//! Evaluates examples for the harness. It is the only part of this package that links the engine.

use std::io::{self, Write};
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Duration;
use std::{env, fs, process, thread};

use ferberite::{Error, Expr, Form, Message, Output, Sandbox, Session};
use ferberite_conformance::protocol::{
    Agreement, Answer, Builtin, Evaluation, NO_SANDBOX, OUTPUT_LIMIT, Request, SCRATCH,
};
use serde::Serialize;

/// An answer has four texts, and JSON may lengthen them.
const TEXT_LIMIT: usize = OUTPUT_LIMIT / 8;

fn main() -> io::Result<()> {
    let sandbox = match env::args_os().nth(1) {
        Some(option) if option == SCRATCH => Sandbox::Scratch(
            env::args_os()
                .nth(2)
                .ok_or(io::ErrorKind::InvalidInput)?
                .into(),
        ),
        Some(option) if option == NO_SANDBOX => Sandbox::Off,
        _ => Sandbox::On,
    };
    let mut state = State::new(&sandbox)?;
    for line in requests() {
        match serde_json::from_str(&line)? {
            Request::Reset => {
                state = State::new(&sandbox)?;
                reply(())
            }
            Request::Evaluate(input) => reply(state.evaluate(&input)),
            Request::Compare(text, limit) => reply(state.compare(&text, limit)),
            Request::FullForms(texts) => {
                reply(texts.iter().map(|text| full_form(text)).collect::<Vec<_>>())
            }
            Request::Builtins => reply(ferberite::Builtin::all().map(describe).collect::<Vec<_>>()),
        }?;
    }
    Ok(())
}

/// Read on a thread of their own, so that even a hung evaluation ends when the harness does.
fn requests() -> Receiver<String> {
    let (sender, lines) = mpsc::channel();
    thread::spawn(move || {
        io::stdin()
            .lines()
            .map_while(Result::ok)
            .try_for_each(|line| sender.send(line))
            .ok();
        process::exit(0)
    });
    lines
}

fn reply(answer: impl Serialize) -> io::Result<()> {
    io::stdout().write_all((serde_json::to_string(&answer)? + "\n").as_bytes())
}

fn full_form(text: &str) -> Option<String> {
    Some(text.parse::<Expr>().ok()?.format(Form::Full))
}

fn describe(builtin: ferberite::Builtin) -> Builtin {
    let name = builtin.name();
    Builtin {
        attributes: builtin.attributes().collect(),
        options: builtin.options().collect(),
        messages: builtin
            .message_tags()
            .map(|tag| format!("{name}::{tag}"))
            .collect(),
        name,
    }
}

struct State {
    session: Session,
    emitted: Receiver<String>,
    last: Option<Expr>,
}

impl State {
    fn new(sandbox: &Sandbox) -> io::Result<Self> {
        if let Sandbox::Scratch(folder) = sandbox {
            for entry in fs::read_dir(folder)? {
                let path = entry?.path();
                fs::remove_file(&path).or_else(|_| fs::remove_dir(&path))?;
            }
        }
        let (lines, emitted) = mpsc::channel();
        let mut session = Session::new();
        session.keep_history();
        session.set_sandbox(sandbox.clone());
        session.set_output(Sink {
            lines,
            room: TEXT_LIMIT,
        });
        Ok(Self {
            session,
            emitted,
            last: None,
        })
    }

    fn evaluate(&mut self, input: &str) -> Evaluation {
        let evaluation = self.session.evaluate(input);
        let emitted = self.emitted.try_iter().collect();
        let missing = self.session.take_missing();
        let stopped = matches!(evaluation, Err(Error::Limit));
        let value = match evaluation {
            Ok(value) => value,
            Err(Error::Limit | Error::Aborted) => Expr::symbol("$Aborted"),
            Err(error) => return Err(error.to_string()),
        };
        let shown = self.session.displayed(&value, Form::Display);
        let shown = shown.unwrap_or_else(|_| Expr::symbol("$Aborted"));
        let [display, printed, input_form] = [
            (&shown, Form::Display),
            (&shown, Form::Text),
            (&value, Form::Input),
        ]
        .map(|(expr, form)| self.session.format_start(expr, form, TEXT_LIMIT));
        self.last = Some(value);
        Ok(Answer {
            emitted,
            display,
            printed,
            input_form,
            stopped,
            missing,
        })
    }

    /// The text is evaluated apart, so it can neither use the page's session nor change it.
    fn compare(&self, text: &str, limit: Duration) -> Agreement {
        let mut apart = Session::new();
        apart.set_sandbox(Sandbox::On);
        apart.limits_mut().max_seconds = Some(limit.as_secs_f64() / 2.0);
        let Some((expected, last)) = apart.evaluate(text).ok().zip(self.last.as_ref()) else {
            return Agreement::Different;
        };
        if expected == *last {
            return Agreement::Same;
        }
        // This only names the cause of a failure, so it gets little time.
        apart.limits_mut().max_seconds = Some(limit.as_secs_f64().min(2.0) / 4.0);
        let test = differences(&expected, last).map(|all| Expr::call("And", all));
        match test.map(|test| apart.evaluate_expr(&test)) {
            Some(Ok(verdict)) if verdict.as_bool() == Some(true) => Agreement::Equivalent,
            _ => Agreement::Different,
        }
    }
}

/// For each place where two lists, rules or equations differ, a test that the difference is zero.
fn differences(left: &Expr, right: &Expr) -> Option<Vec<Expr>> {
    let container = |expr: &Expr| {
        let head = expr.head().as_symbol();
        head.filter(|head| ["List", "Rule", "Equal", "Association"].contains(&head.as_str()))
    };
    let (mut pairs, mut tests) = (vec![(left.clone(), right.clone())], Vec::new());
    while let Some((left, right)) = pairs.pop() {
        match (container(&left), container(&right)) {
            _ if left == right => {}
            (None, None) => {
                let difference = Expr::call("Simplify", [Expr::call("Subtract", [left, right])]);
                tests.push(Expr::call("Equal", [difference, Expr::from(0)]));
            }
            (one, other) if one == other && left.parts().len() == right.parts().len() => {
                pairs.extend(left.parts().zip(right.parts()))
            }
            _ => return None,
        }
    }
    Some(tests)
}

/// Keeps printed lines and messages in their order, up to a size.
struct Sink {
    lines: Sender<String>,
    room: usize,
}

impl Output for Sink {
    fn print(&mut self, line: &str) -> io::Result<()> {
        self.room = self
            .room
            .checked_sub(line.len() + 1)
            .ok_or(io::ErrorKind::QuotaExceeded)?;
        self.lines.send(line.to_owned()).map_err(io::Error::other)
    }

    fn message(&mut self, message: &Message) {
        self.print(&message.to_string().replace('\n', " ")).ok();
    }
}
