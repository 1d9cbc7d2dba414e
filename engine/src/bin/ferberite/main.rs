//! The `ferberite` command. It uses the library's public interface alone, but for setting up its process.

mod arguments;
mod batch;
mod console;
mod evaluation;
mod hints;
mod lines;
mod manual;
mod markdown;
mod prompts;
mod repl;
mod settings;
mod single;

use std::io::{self, IsTerminal};
use std::path::Path;

use arguments::{Arguments, Command, Presentation};
use clap::error::ErrorKind;
use clap::{CommandFactory, Parser};
use console::{Stop, Verdict};
use ferberite::{Dialect, Form};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() {
    ferberite_kernel::fatal::explain_signals();
    std::process::exit(console::exit_status(run(Arguments::parse())));
}

fn run(Arguments { command, settings }: Arguments) -> Result<Verdict, Stop> {
    if let Some(count) = settings.threads {
        ferberite::set_threads(count);
    }
    match command {
        Some(Command::Eval {
            expression,
            presentation,
        }) => single::eval(&expression, presentation, &settings),
        Some(Command::EvalJson { expression }) => {
            let presentation = Presentation {
                form: Form::Display,
                json: true,
                syntax: Dialect::Infix,
            };
            single::eval(&expression, presentation, &settings)
        }
        Some(Command::Run { file, arguments }) => single::run(&file, &arguments, &settings),
        Some(Command::Script(words)) => match words.split_first() {
            Some((file, arguments)) if Path::new(file).is_file() => {
                single::run(Path::new(file), arguments, &settings)
            }
            _ => {
                let complaint = format!("'{}' is neither a command nor a script file", words[0]);
                Arguments::command()
                    .error(ErrorKind::InvalidSubcommand, complaint)
                    .exit()
            }
        },
        Some(Command::Batch {
            files,
            presentation,
        }) => batch::run(&files, presentation, &settings),
        Some(Command::Help { topic }) => help(topic.as_deref()),
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "ferberite", &mut script);
            console::print(String::from_utf8_lossy(&script).trim_end())?;
            Ok(Verdict::Success)
        }
        None if io::stdin().is_terminal() => repl::run(&settings),
        None => batch::run(&[], Presentation::default(), &settings),
    }
}

/// Shows the help of the program or of one command, or a builtin's page.
fn help(topic: Option<&str>) -> Result<Verdict, Stop> {
    let mut program = Arguments::command();
    program.build();
    let text = match topic {
        None => program.render_long_help().to_string(),
        Some(topic) => match program.find_subcommand_mut(topic) {
            Some(command) => command.render_long_help().to_string(),
            None => manual::page(topic).ok_or_else(|| {
                let advice =
                    hints::nearest_builtin(topic).map(|name| format!("; did you mean {name}?"));
                Stop::Unusable(format!(
                    "no command or builtin is named {topic}{}",
                    advice.unwrap_or_default()
                ))
            })?,
        },
    };
    console::print(text.trim_end())?;
    Ok(Verdict::Success)
}
