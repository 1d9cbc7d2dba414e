//! The commands that take one whole text: `eval` and `run`.

use std::path::Path;

use ferberite::{Dialect, Expr, Reader};

use crate::arguments::Presentation;
use crate::console::{self, Stop, Verdict};
use crate::evaluation::{Evaluation, Evaluator, Status};
use crate::settings::Settings;
use crate::{hints, lines};

/// Evaluates the inputs of `text`, up to one that cannot be read, and prints the last result.
pub fn eval(text: &str, presentation: Presentation, settings: &Settings) -> Result<Verdict, Stop> {
    let mut evaluator = Evaluator::new(presentation, settings);
    evaluator.session.keep_history();
    let mut reader = Reader::new(text).with_dialect(presentation.syntax);
    let mut whole = Evaluation::empty();
    while whole.status != Status::SyntaxError
        && let Some(input) = evaluator.session.read(&mut reader)
    {
        let (status, seconds) = (whole.status, whole.seconds);
        whole = evaluator.evaluate(input)?;
        whole.status = whole.status.max(status);
        whole.seconds += seconds;
    }
    if presentation.json {
        evaluator.write_record(text, &whole)?;
    } else if whole.has_result() {
        let result = evaluator.show(&whole.value);
        console::print(&result)?;
        if presentation.syntax == Dialect::Wolfram {
            hints::give(text, &result);
        }
    }
    Ok(evaluator.finish())
}

/// Runs a script, going on after an input that fails.
pub fn run(file: &Path, arguments: &[String], settings: &Settings) -> Result<Verdict, Stop> {
    let mut bytes = Vec::new();
    lines::open(file)?
        .read_to_end(&mut bytes)
        .map_err(|error| lines::unreadable(file, error))?;
    let text = ferberite::decode(&bytes).map_err(|error| lines::unreadable(file, error))?;
    let mut evaluator = Evaluator::new(Presentation::default(), settings);
    let name = file.display().to_string();
    let words = [&name].into_iter().chain(arguments).map(Expr::string);
    evaluator
        .session
        .set_value("$ScriptCommandLine", Expr::call("List", words));
    if let Some(path) = std::path::absolute(file).ok().filter(|path| path.is_file()) {
        let path = Expr::string(path.display().to_string());
        evaluator.session.set_value("$InputFileName", path);
    }
    evaluator.source = Some(name);
    // Results that nothing can ask for are not kept alive.
    if text.contains('%') || text.contains("Out") {
        evaluator.session.keep_history();
    }
    let mut reader = Reader::new(&text);
    while let Some(input) = evaluator.session.read(&mut reader) {
        evaluator.evaluate(input)?;
    }
    Ok(evaluator.finish())
}
