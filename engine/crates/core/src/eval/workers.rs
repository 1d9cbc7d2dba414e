//! Evaluation on several threads, each in a session of its own with a copy of the definitions.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use ferberite_kernel::guard::{self, Guard, Halt};
use rustc_hash::FxHashMap;

use super::{Eval, Message, Output, RuleKind, Session};
use crate::expr::{Expr, Symbol};

crate::symbols! { DollarKernelID = "$KernelID" }

const POLL_INTERVAL: Duration = Duration::from_millis(5);

/// What a worker tells the session that started it about one task.
pub(super) enum Event {
    Line(String),
    Message(Symbol, String, Vec<Expr>),
    Done(Eval<Expr>),
}

struct Relay(Sender<Event>);

impl Output for Relay {
    fn print(&mut self, line: &str) -> std::io::Result<()> {
        let sent = self.0.send(Event::Line(line.to_owned()));
        sent.map_err(|_| std::io::ErrorKind::BrokenPipe.into())
    }

    /// Messages are relayed before they become text, so that `Quiet` and `Check` know them.
    fn message(&mut self, _: &Message) {}
}

/// Copies expressions node by node. On shared nodes, threads would fight over the stamps and the reference counts.
#[derive(Default)]
struct Copier {
    /// Each original, kept so that its address stays its own, with its copy.
    copies: FxHashMap<*const Expr, [Expr; 2]>,
}

impl Copier {
    fn copy(&mut self, expr: &Expr) -> Expr {
        if expr.is_atom() || expr.packed_data().is_some() {
            return expr.clone();
        }
        let address = expr.args().as_ptr();
        if let Some([_, copy]) = self.copies.get(&address) {
            return copy.clone();
        }
        let copy = expr.descend(|| {
            let head = self.copy(expr.head());
            Expr::call(head, expr.args().iter().map(|arg| self.copy(arg)))
        });
        if expr.nesting() > 1 || expr.length() > 2 {
            self.copies.insert(address, [expr.clone(), copy.clone()]);
        }
        copy
    }
}

impl Session {
    pub fn is_worker(&self) -> bool {
        self.messages.relay.is_some()
    }

    /// The values of the tasks, found by at most `workers` threads. What they print, their messages and the first
    /// that leaves early come in the order of the tasks. What they define is dropped.
    pub fn evaluate_in_parallel(&mut self, tasks: &[Expr], workers: usize) -> Eval<Vec<Expr>> {
        let (senders, receivers): (Vec<_>, Vec<_>) = tasks.iter().map(|_| mpsc::channel()).unzip();
        let queue = Mutex::new(tasks.iter().zip(senders));
        let next = || queue.lock().ok()?.next();
        let stop = Arc::new(AtomicBool::new(false));
        let mut guard = Guard::current();
        guard.interrupt = Arc::clone(&stop);
        let count = workers.min(tasks.len());
        let copies = (1..=count).map(|number| self.worker(number, count, &stop));
        let copies = copies.collect::<Eval<Vec<_>>>()?;
        std::thread::scope(|scope| {
            let mut threads = Vec::new();
            for worker in copies {
                let (guard, next) = (guard.clone(), &next);
                let thread = std::thread::Builder::new().stack_size(self.stack_size());
                let work = move || guard.scope(|| worker.work(next));
                threads.extend(thread.spawn_scoped(scope, work).ok());
            }
            if threads.is_empty() && count > 0 {
                return Err(Halt::Memory.into());
            }
            let values: Eval<Vec<Expr>> = receivers
                .into_iter()
                .map(|events| self.follow(&events))
                .collect();
            while next().is_some() {}
            for thread in threads {
                // A task may catch the interrupt and clear it.
                while values.is_err() && !thread.is_finished() {
                    stop.store(true, Ordering::Relaxed);
                    std::thread::sleep(POLL_INTERVAL);
                }
                let serial = thread
                    .join()
                    .unwrap_or_else(|panic| std::panic::resume_unwind(panic));
                self.last_serial = self.last_serial.max(serial);
            }
            values
        })
    }

    fn worker(&self, number: usize, count: usize, stop: &Arc<AtomicBool>) -> Eval<Self> {
        let mut worker = Self::new(&[], self.hooks);
        worker.limits = self.limits;
        worker.sandbox = self.sandbox.clone();
        worker.interrupt = Arc::clone(stop);
        worker.directories = self.directories.clone();
        worker.history = self.history.clone();
        worker.messages = self.messages.for_worker();
        worker.known_symbols = self.known_symbols.clone();
        worker.newer_names = self.newer_names.clone();
        // No two workers make the same temporary.
        worker.last_serial = self.last_serial + number as u64;
        worker.serial_step = count as u64;
        let mut copier = Copier::default();
        let mut with_extras = Vec::new();
        for symbol in self.definitions.symbols() {
            let (original, copy) = (
                self.definitions.get(symbol),
                worker.definitions.get_mut(symbol),
            );
            copy.value = original.value.as_ref().map(|value| copier.copy(value));
            (copy.attributes, copy.builtin) = (original.attributes, original.builtin);
            if let Some(extras) = &original.extras {
                copy.extras_mut().options = extras.options.clone();
                copy.extras_mut().messages = extras.messages.clone();
                with_extras.push(symbol);
            }
        }
        // How a rule is stored depends on attributes, so the rules come last.
        for symbol in with_extras {
            guard::poll()?;
            for kind in [
                RuleKind::Down,
                RuleKind::Up,
                RuleKind::Sub,
                RuleKind::Own,
                RuleKind::Format,
            ] {
                for rule in self.rules(symbol, kind) {
                    let [left, right] = [&rule.args()[0].args()[0], &rule.args()[1]];
                    worker.define(symbol, kind, copier.copy(left), copier.copy(right));
                }
            }
        }
        worker.set_value(DollarKernelID, number.into());
        worker.read_system_variables();
        Ok(worker)
    }

    /// Takes tasks until none is left or one leaves early. Gives the last serial number that was used.
    fn work<'a>(mut self, next: impl Fn() -> Option<(&'a Expr, Sender<Event>)>) -> u64 {
        while let Some((task, events)) = next() {
            self.output = Box::new(Relay(events.clone()));
            self.messages.relay = Some(events.clone());
            let outcome = self.evaluate(&Copier::default().copy(task));
            if !self.open_line.is_empty() && self.print("").is_err() {
                break;
            }
            let is_last = outcome.is_err();
            if events.send(Event::Done(outcome)).is_err() || is_last {
                break;
            }
        }
        self.last_serial
    }

    /// Passes on the output of one task, and gives its value.
    fn follow(&mut self, events: &Receiver<Event>) -> Eval<Expr> {
        loop {
            guard::poll()?;
            match events.recv_timeout(POLL_INTERVAL) {
                Ok(Event::Line(line)) => self.print(&line)?,
                Ok(Event::Message(symbol, tag, args)) => self.message(symbol, &tag, &args),
                Ok(Event::Done(outcome)) => return outcome,
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return Err(super::Unwind::Abort),
            }
        }
    }
}
