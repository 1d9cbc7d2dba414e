//! The session: the one way to evaluate.

use std::io;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use ferberite_core::eval::{self, Output, Sandbox, Unwind};
use ferberite_core::expr::{self, Symbol, sym};
use ferberite_core::syntax::{self, Form, SyntaxError};
use ferberite_kernel::guard::{Guard, Halt};
use ferberite_kernel::limits::Limits;

use super::output::{Watched, lock};
use super::{Error, Expr, Reader};
use crate::registry;

const PRE: Symbol = Symbol::named("$Pre");
const POST: Symbol = Symbol::named("$Post");
const PRE_PRINT: Symbol = Symbol::named("$PrePrint");

/// Definitions, limits and an output sink. Sessions share no definitions, and may run on different threads.
///
/// ```
/// let mut session = ferberite::Session::new();
/// session.evaluate("double[x_] := 2 x")?;
/// assert_eq!(session.evaluate("double[y] + y")?.to_string(), "3 y");
/// # Ok::<(), ferberite::Error>(())
/// ```
pub struct Session {
    engine: eval::Session,
    output_failure: Arc<Mutex<io::ErrorKind>>,
    keeps_history: bool,
}

impl Session {
    /// A session with the default limits and no sandbox, which discards printed lines and messages.
    pub fn new() -> Self {
        let output_failure = Arc::new(Mutex::new(io::ErrorKind::Other));
        Self {
            engine: registry::session(),
            output_failure,
            keeps_history: false,
        }
    }

    /// Evaluates each input of a text in turn, up to the first that fails, and gives the last value.
    pub fn evaluate(&mut self, text: &str) -> Result<Expr, Error> {
        let (mut reader, mut value) = (Reader::new(text), Expr(expr::Expr::NULL));
        let mut limit_reached = false;
        while let Some(input) = self.read(&mut reader) {
            value = self.evaluate_expr(&input?)?;
            limit_reached |= self.engine.limit_reached;
        }
        self.engine.limit_reached = limit_reached;
        Ok(value)
    }

    /// Reads the next input in the session's current contexts, without evaluating it.
    ///
    /// ```
    /// use ferberite::{Dialect, Reader, Session};
    ///
    /// let mut session = Session::new();
    /// let mut reader = Reader::new("1 + )\nsqrt(8)").with_dialect(Dialect::Infix);
    /// assert_eq!(session.read(&mut reader).unwrap().unwrap_err().column(), 5);
    /// let input = session.read(&mut reader).unwrap()?;
    /// assert_eq!(session.evaluate_expr(&input)?.to_string(), "2 Sqrt[2]");
    /// # Ok::<(), ferberite::Error>(())
    /// ```
    pub fn read(&mut self, reader: &mut Reader) -> Option<Result<Expr, SyntaxError>> {
        let input = self
            .guard()
            .scope(|| reader.0.next_input(&mut |name| self.engine.resolve(name)));
        Some(input?.map(Expr))
    }

    /// Evaluates one input.
    pub fn evaluate_expr(&mut self, input: &Expr) -> Result<Expr, Error> {
        // After `value;` nothing is shown, but `%` is the value.
        let silent = match input.0.as_call(sym::CompoundExpression) {
            Some([steps @ .., last]) if self.keeps_history && last.is(sym::Null) => {
                Some(input.0.with_args(steps.to_vec()))
            }
            _ => None,
        };
        let mut outcome = self.evaluate_hooked(PRE, silent.as_ref().unwrap_or(&input.0));
        if self.has_hook(POST) {
            outcome = outcome.and_then(|value| self.evaluate_hooked(POST, &value));
        }
        if self.keeps_history {
            self.engine.history.push(
                outcome
                    .as_ref()
                    .map_or(sym::DollarAborted.into(), Clone::clone),
            );
        }
        let is_shown = silent.is_none() && outcome.as_ref().is_ok_and(|value| !value.is(sym::Null));
        if is_shown && self.has_hook(PRE_PRINT) {
            outcome = outcome.and_then(|value| self.evaluate_hooked(PRE_PRINT, &value));
        }
        match outcome {
            Ok(value) => Ok(Expr(if silent.is_some() {
                expr::Expr::NULL
            } else {
                value
            })),
            Err(unwind) => Err(self.error(&unwind)),
        }
    }

    fn has_hook(&self, hook: Symbol) -> bool {
        self.keeps_history && self.engine.value(hook).is_some()
    }

    /// Evaluates an expression, inside the function that is the hook's value if it has one.
    fn evaluate_hooked(&mut self, hook: Symbol, input: &expr::Expr) -> Result<expr::Expr, Unwind> {
        match self.has_hook(hook) {
            true => self
                .engine
                .evaluate_input(&expr::Expr::call(hook, [input.clone()])),
            false => self.engine.evaluate_input(input),
        }
    }

    fn error(&self, unwind: &Unwind) -> Error {
        match unwind {
            Unwind::Exit(status) => Error::Exit(*status),
            Unwind::OutputFailed => Error::Output(*lock(&self.output_failure)),
            Unwind::Abort | Unwind::Halt(Halt::Interrupted) => Error::Aborted,
            _ => Error::Limit,
        }
    }

    /// A fresh guard for work outside an evaluation.
    fn guard(&self) -> Guard {
        self.engine.interrupt.store(false, Ordering::Relaxed);
        Guard::new(self.engine.limits, Arc::clone(&self.engine.interrupt))
    }

    /// The text of an expression, made under the session's limits, with its `Format` rules, and without the
    /// contexts that it searches anyway.
    pub fn format(&mut self, expr: &Expr, form: Form) -> Result<String, Error> {
        self.limited(|engine| engine.display(&expr.0, form))
    }

    /// What is shown in place of an expression: `Format` rules are applied, and tables are laid out.
    pub fn displayed(&mut self, expr: &Expr, form: Form) -> Result<Expr, Error> {
        self.limited(|engine| engine.displayed(&expr.0, form).map(Expr))
    }

    fn limited<T>(
        &mut self,
        work: impl FnOnce(&mut eval::Session) -> eval::Eval<T>,
    ) -> Result<T, Error> {
        self.guard()
            .run(|| work(&mut self.engine))
            .unwrap_or_else(|halt| Err(halt.into()))
            .map_err(|unwind| {
                let unwind = self.engine.reach_top_level(unwind).err();
                self.error(&unwind.unwrap_or(Unwind::Abort))
            })
    }

    /// At most `length` bytes of the text, then `…` if there is more. The rest is never made.
    /// It applies no `Format` rules: see [`Session::displayed`].
    pub fn format_start(&self, expr: &Expr, form: Form, length: usize) -> String {
        self.guard()
            .run(|| syntax::format_start(&self.engine.with_short_names(&expr.0), form, length))
            .unwrap_or_else(|_| "…".to_owned())
    }

    /// Whether the last evaluation met a limit or a budget, even if it went on to give a value.
    pub fn limit_reached(&self) -> bool {
        self.engine.limit_reached
    }

    /// The functions of the language that the engine lacks and that were called since the last take, each
    /// once, whether or not a message said so.
    ///
    /// ```
    /// let mut session = ferberite::Session::new();
    /// session.evaluate("Quiet[GeoDistance[a, b]]")?;
    /// assert_eq!(session.take_missing(), ["GeoDistance"]);
    /// assert!(session.take_missing().is_empty());
    /// # Ok::<(), ferberite::Error>(())
    /// ```
    pub fn take_missing(&mut self) -> Vec<String> {
        let missing = self.engine.take_missing();
        missing.iter().map(ToString::to_string).collect()
    }

    /// The limits, to read or to change.
    ///
    /// ```
    /// use ferberite::{Error, Session};
    ///
    /// let mut session = Session::new();
    /// session.limits_mut().max_seconds = Some(0.01);
    /// assert_eq!(session.evaluate("While[True]"), Err(Error::Limit));
    /// ```
    pub fn limits_mut(&mut self) -> &mut Limits {
        &mut self.engine.limits
    }

    /// Sets whether the code may use files and exit.
    ///
    /// ```
    /// let mut session = ferberite::Session::new();
    /// session.set_sandbox(ferberite::Sandbox::On);
    /// assert!(session.evaluate("Exit[3]").is_ok());
    /// ```
    pub fn set_sandbox(&mut self, sandbox: Sandbox) {
        self.engine.sandbox = sandbox;
    }

    /// Sets where printed lines and messages go.
    pub fn set_output(&mut self, sink: impl Output + 'static) {
        self.engine.output = Box::new(Watched {
            sink,
            failure: Arc::clone(&self.output_failure),
        });
    }

    /// From now on, keeps the latest `$HistoryLength` results for `%` and `Out`.
    pub fn keep_history(&mut self) {
        self.keeps_history = true;
    }

    /// The number that `Out` will know the next result by.
    pub fn next_number(&self) -> usize {
        self.engine.history.count() + 1
    }

    /// Gives a variable a value, even if it is protected.
    pub fn set_value(&mut self, name: &str, value: Expr) {
        let symbol = self.engine.resolve(name);
        self.engine.yield_name(symbol);
        self.engine.set_value(symbol, value.0);
    }

    /// The names of the symbols that the session's inputs have introduced, in no order.
    pub fn names(&self) -> impl Iterator<Item = String> {
        self.engine
            .known_symbols()
            .map(|symbol| self.engine.shortest_name(symbol))
    }

    /// A handle with which another thread can stop this session's work.
    pub fn interrupt(&self) -> Interrupt {
        Interrupt(Arc::clone(&self.engine.interrupt))
    }
}

impl Default for Session {
    fn default() -> Self {
        Self::new()
    }
}

/// Stops a session's evaluation from another thread or a signal handler.
///
/// ```
/// use ferberite::{Error, Session};
///
/// let mut session = Session::new();
/// let interrupt = session.interrupt();
/// let worker = std::thread::spawn(move || session.evaluate("While[True]"));
/// while !worker.is_finished() {
///     interrupt.trigger();
/// }
/// assert_eq!(worker.join().unwrap(), Err(Error::Aborted));
/// ```
#[derive(Clone, Debug)]
pub struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    /// Ends the evaluation that is running, if one is, with [`Error::Aborted`]. Definitions are kept.
    pub fn trigger(&self) {
        self.0.store(true, Ordering::Relaxed);
    }
}
