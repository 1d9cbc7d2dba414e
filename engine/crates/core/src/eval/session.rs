//! A session: definitions, limits and an output sink.

use std::any::{Any, TypeId};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use ferberite_kernel::guard::{self, Guard, Halt};
use ferberite_kernel::limits::Limits;

use rustc_hash::FxHashMap;

use super::compiled::Compiled;
use super::context::KnownSymbols;
use super::definitions::Definitions;
use super::history::History;
use super::messages::MessageState;
use super::newer_names::NewerNames;
use super::stamp::Clock;
use super::temporaries::Frame;
use super::{Builtin, Eval, Hooks, Message, Rule, Unwind};
use crate::expr::{Expr, Symbol, sym};

/// Receives what a session prints and the messages that it gives.
pub trait Output: Send {
    /// Takes one printed line. An error stops the evaluation.
    fn print(&mut self, line: &str) -> std::io::Result<()>;

    /// Takes one message.
    fn message(&mut self, message: &Message);
}

struct Discard;

impl Output for Discard {
    fn print(&mut self, _: &str) -> std::io::Result<()> {
        Ok(())
    }

    fn message(&mut self, _: &Message) {}
}

/// What evaluated code may do outside its session.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sandbox {
    /// It may read and write files, and exit.
    #[default]
    Off,
    /// It may neither touch files nor exit.
    On,
    /// It may read and write files directly in this folder, by their plain names, and may not exit.
    Scratch(PathBuf),
}

/// An active `Reap`: for each of its tag patterns, the values sown under each tag.
pub type Reaper = Vec<(Arc<Rule>, indexmap::IndexMap<Expr, Vec<Expr>>)>;

pub struct Session {
    pub hooks: &'static Hooks,
    pub limits: Limits,
    pub sandbox: Sandbox,
    pub output: Box<dyn Output>,
    pub interrupt: Arc<AtomicBool>,
    pub history: History,
    /// Set when an evaluation passes a limit or a budget. A builtin that gives up because of one sets it too.
    pub limit_reached: bool,
    pub reapers: Vec<Reaper>,
    /// `$Context` and `$ContextPath` as they were before each open `Begin` and `BeginPackage`.
    pub context_stack: Vec<(Expr, Expr)>,
    /// The state of the random generator, once it has been seeded or used.
    pub random_state: Option<[u64; 4]>,
    /// The working directories that were set, the current one last. The process's own never changes.
    pub directories: Vec<PathBuf>,
    ran_out_of_memory: bool,
    /// Written text whose line has not ended yet.
    pub(super) open_line: String,
    states: FxHashMap<TypeId, Box<dyn Any + Send>>,
    pub(super) definitions: Definitions,
    pub(super) clock: Clock,
    pub(super) compiled: Compiled,
    pub(super) messages: MessageState,
    pub(super) known_symbols: KnownSymbols,
    pub(super) newer_names: NewerNames,
    pub(super) symbols_with_up_values: u64,
    pub(super) symbols_with_sub_values: u64,
    /// The buckets of the symbols whose sums, products or powers a user's rule might apply to.
    pub(super) symbols_with_arithmetic_rules: u64,
    pub(super) last_serial: u64,
    /// The running calls of `Module`, the innermost last.
    pub(super) frames: Vec<Frame>,
    /// Counts messages and failed conditions: events that must happen again when the same code runs again.
    pub(super) side_effects: u64,
    pub(super) depth: u64,
    pub(super) recursion_limit: u64,
    pub(super) iteration_limit: u64,
    /// The steps left until the next look at the guard.
    pub(super) fuel: i64,
    /// Workers take turns at the serial numbers.
    pub(super) serial_step: u64,
}

impl Session {
    pub const DEFAULT_RECURSION_LIMIT: i64 = 1024;
    pub const DEFAULT_ITERATION_LIMIT: i64 = 4096;

    pub fn new(builtins: &[&'static Builtin], hooks: &'static Hooks) -> Self {
        ferberite_kernel::flint::memory::watch_allocations();
        let mut session = Self {
            hooks,
            limits: Limits::default(),
            sandbox: Sandbox::Off,
            output: Box::new(Discard),
            interrupt: Arc::default(),
            history: History::default(),
            limit_reached: false,
            reapers: Vec::new(),
            context_stack: Vec::new(),
            random_state: None,
            directories: Vec::new(),
            ran_out_of_memory: false,
            open_line: String::new(),
            states: FxHashMap::default(),
            definitions: Definitions::new(builtins),
            clock: Clock::new(),
            compiled: Compiled::default(),
            messages: MessageState::default(),
            known_symbols: KnownSymbols::default(),
            newer_names: NewerNames::default(),
            symbols_with_up_values: 0,
            symbols_with_sub_values: 0,
            symbols_with_arithmetic_rules: 0,
            last_serial: 0,
            frames: Vec::new(),
            side_effects: 0,
            depth: 0,
            recursion_limit: 0,
            iteration_limit: 0,
            fuel: 0,
            serial_step: 1,
        };
        session.read_system_variables();
        session
    }

    pub(super) fn read_system_variables(&mut self) {
        let read = |symbol: Symbol, default: i64| match self.value(symbol) {
            Some(value) if value.is_infinity() => u64::MAX,
            value => value
                .and_then(Expr::as_i64)
                .unwrap_or(default)
                .unsigned_abs(),
        };
        (self.recursion_limit, self.iteration_limit) = (
            read(sym::DollarRecursionLimit, Self::DEFAULT_RECURSION_LIMIT),
            read(sym::DollarIterationLimit, Self::DEFAULT_ITERATION_LIMIT),
        );
        const HISTORY_LENGTH: Symbol = Symbol::named("$HistoryLength");
        let length = self.value(HISTORY_LENGTH).and_then(Expr::as_usize);
        self.history.keep(length);
    }

    /// The stack on which an input runs. Only the part that is used takes memory.
    pub(super) fn stack_size(&self) -> usize {
        (self.limits.max_memory / 4).clamp(4 << 20, 160 << 20) as usize
    }

    pub fn print(&mut self, line: &str) -> Eval<()> {
        let line = std::mem::take(&mut self.open_line) + line;
        self.output.print(&line).map_err(|_| Unwind::OutputFailed)
    }

    /// Prints the lines that the text ends. The rest waits for the end of its line, or of the input.
    pub fn write(&mut self, text: &str) -> Eval<()> {
        for piece in text.split_inclusive('\n') {
            match piece.strip_suffix('\n') {
                Some(line) => self.print(line)?,
                None => self.open_line.push_str(piece),
            }
        }
        Ok(())
    }

    /// What a family of builtins keeps between calls, such as the open streams.
    pub fn state<T: Any + Send + Default>(&mut self) -> &mut T {
        let state = self
            .states
            .entry(TypeId::of::<T>())
            .or_insert_with(|| Box::new(T::default()));
        state
            .downcast_mut()
            .expect("each state is kept under its own type")
    }

    /// Evaluates one input under the session's limits. Whatever stopped it has given its message, and stray
    /// control flow has become a value, so the error is an abort, an exit, a limit or failed output.
    pub fn evaluate_input(&mut self, input: &Expr) -> Eval<Expr> {
        self.limit_reached = false;
        self.messages.start_input();
        self.interrupt.store(false, Ordering::Relaxed);
        let mut guard = Guard::new(self.limits, Arc::clone(&self.interrupt));
        if self.ran_out_of_memory {
            guard.allow_for_kept_pages();
        }
        let outcome =
            guard.run(|| stacker::grow(self.stack_size(), || self.evaluate_outermost(input)));
        self.depth = 0;
        self.frames.clear();
        self.reapers.clear();
        if !self.open_line.is_empty() {
            self.print("")?;
        }
        outcome
            .unwrap_or_else(|halt| Err(halt.into()))
            .or_else(|unwind| self.reach_top_level(unwind))
    }

    pub fn reach_top_level(&mut self, unwind: Unwind) -> Eval<Expr> {
        let mut stray = |symbol: Symbol, tag: &str, call: Expr| {
            self.message(symbol, tag, std::slice::from_ref(&call));
            Ok(Expr::call(sym::Hold, [call]))
        };
        let (symbol, tag, detail) = match unwind {
            Unwind::Throw(call) => {
                return stray(call.head_symbol().unwrap_or(sym::Throw), "nocatch", call);
            }
            Unwind::ReturnFrom(call) => return stray(sym::Return, "nofunc", call),
            Unwind::Break => return stray(sym::Break, "nofunc", Expr::call(sym::Break, [])),
            Unwind::Continue => {
                return stray(sym::Continue, "nofunc", Expr::call(sym::Continue, []));
            }
            Unwind::Return(value) => return Ok(Expr::call(sym::Return, [value])),
            Unwind::Abort
            | Unwind::Exit(_)
            | Unwind::OutputFailed
            | Unwind::Halt(Halt::Interrupted) => return Err(unwind),
            Unwind::RecursionLimit | Unwind::IterationLimit => {
                self.limit_reached = true;
                return Err(unwind);
            }
            Unwind::Halt(Halt::Fault) => {
                self.messages.start_input();
                self.message(sym::General, "fault", &[]);
                return Err(Unwind::Abort);
            }
            Unwind::Halt(Halt::Time) => (sym::General, "limit", "max-seconds"),
            Unwind::Halt(Halt::Memory) => (sym::General, "nomem", "max-memory"),
            Unwind::Halt(Halt::Overflow) => (sym::General, "limit", "max-integer-bits"),
            Unwind::Halt(Halt::Limit(name)) => (sym::General, "limit", name),
        };
        self.limit_reached = true;
        if matches!(unwind, Unwind::Halt(Halt::Memory)) {
            self.ran_out_of_memory = true;
            guard::return_free_pages();
        }
        self.message(symbol, tag, &[Expr::string(detail)]);
        Err(unwind)
    }
}
