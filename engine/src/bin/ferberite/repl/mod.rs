//! The interactive loop.

mod editing;
mod progress;

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{env, io};

use editing::Assistant;
use ferberite::{Form, Interrupt, Reader};
use progress::Progress;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Editor};

use crate::arguments::Presentation;
use crate::console::{self, Stop, Verdict};
use crate::evaluation::Evaluator;
use crate::settings::Settings;
use crate::{hints, prompts};

/// A longer result is cut off after this many bytes.
const LONGEST_RESULT: usize = 2000;
const HISTORY_LENGTH: usize = 10_000;
/// So many presses of Ctrl-C in one evaluation end the program, in case the work cannot be stopped.
const PRESSES_TO_QUIT: usize = 5;
/// The status of a program that is ended by SIGINT.
const INTERRUPTED: i32 = 130;

pub fn run(settings: &Settings) -> Result<Verdict, Stop> {
    let mut evaluator = Evaluator::new(Presentation::default(), settings);
    let progress = Progress::start();
    evaluator.session.keep_history();
    evaluator.session.set_output(progress.clone());
    let presses = handle_ctrl_c(evaluator.session.interrupt())?;
    let mut editor = editor().map_err(no_terminal)?;
    // Without a history file the REPL still works, so its failures are not reported.
    let history = history_file().unwrap_or_default();
    editor.load_history(&history).ok();
    let version = env!("CARGO_PKG_VERSION");
    console::print(format_args!(
        "Ferberite {version}. ?Name shows help, Tab completes, Ctrl-C stops, Ctrl-D quits."
    ))?;
    loop {
        editor.set_helper(Some(Assistant::new(evaluator.session.names())));
        console::print("")?;
        let text = match editor.readline(&format!("In[{}]:= ", evaluator.session.next_number())) {
            Ok(text) => text,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => break,
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                console::warn("Syntax::encoding: The line is not valid UTF-8, and is left out.");
                continue;
            }
            Err(error) => return Err(no_terminal(error)),
        };
        editor.append_history(&history).ok();
        presses.store(0, Ordering::Relaxed);
        respond(&without_prompts(&text), &mut evaluator, &progress)?;
    }
    evaluator.finish();
    Ok(Verdict::Success)
}

fn respond(text: &str, evaluator: &mut Evaluator, progress: &Progress) -> Result<(), Stop> {
    if matches!(text.trim(), "Exit" | "Quit" | "exit" | "quit") {
        return Err(Stop::Exit(0));
    }
    let mut reader = Reader::new(text);
    while let Some(input) = evaluator.session.read(&mut reader) {
        let number = evaluator.session.next_number();
        let evaluation = progress.during(|| evaluator.evaluate(input))?;
        if evaluation.has_result() {
            let result = progress.during(|| {
                let shown = evaluator
                    .session
                    .displayed(&evaluation.value, Form::Display);
                let shown = shown.as_ref().unwrap_or(&evaluation.value);
                evaluator
                    .session
                    .format_start(shown, Form::Display, LONGEST_RESULT)
            });
            console::print(format_args!("{}", prompts::output(number, &result)))?;
            if result.len() >= LONGEST_RESULT && result.ends_with('…') {
                console::warn(format_args!(
                    "The result is shortened. Print[%{number}] shows it all, and %{number} >> file.wl saves it."
                ));
            }
            hints::give(reader.last_input(), &result);
        }
    }
    Ok(())
}

/// The inputs of a pasted transcript.
fn without_prompts(text: &str) -> String {
    let inputs = text
        .split_inclusive('\n')
        .filter(|line| !prompts::is_output(line));
    inputs
        .map(|line| prompts::input(line).map_or(line, |(_, input)| input))
        .collect()
}

fn editor() -> rustyline::Result<Editor<Assistant, FileHistory>> {
    let config = Config::builder()
        .auto_add_history(true)
        .completion_type(CompletionType::List);
    Editor::with_config(config.max_history_size(HISTORY_LENGTH)?.build())
}

fn history_file() -> Option<PathBuf> {
    env::var_os("FERBERITE_HISTORY")
        .map(PathBuf::from)
        .or_else(|| Some(env::home_dir()?.join(".ferberite_history")))
}

/// Makes Ctrl-C stop the evaluation, and gives the count of presses for the caller to reset.
fn handle_ctrl_c(interrupt: Interrupt) -> Result<Arc<AtomicUsize>, Stop> {
    let presses = Arc::new(AtomicUsize::new(0));
    let counter = Arc::clone(&presses);
    let handler = move || {
        interrupt.trigger();
        if counter.fetch_add(1, Ordering::Relaxed) + 1 >= PRESSES_TO_QUIT {
            std::process::exit(INTERRUPTED);
        }
    };
    ctrlc::set_handler(handler).map_err(no_terminal)?;
    Ok(presses)
}

fn no_terminal(cause: impl std::fmt::Display) -> Stop {
    Stop::Unusable(format!("cannot use the terminal: {cause}"))
}
