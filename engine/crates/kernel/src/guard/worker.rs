//! The thread on which calls run that cannot poll, so that the session need not wait for them.

use std::cell::Cell;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use super::{Guard, Halt, MEMORY_CHECK_INTERVAL, can_unwind, heap, poll, stop};

/// While this many abandoned calls still run, a new one waits for a place.
const MOST_ABANDONED: usize = 6;
const STACK_BYTES: usize = 16 << 20;
/// How long a call that took too much memory is given to return it, so that the next input has it.
const TIME_TO_FREE: Duration = Duration::from_millis(500);

type Job = Box<dyn FnOnce() + Send>;

struct Worker {
    jobs: Sender<Job>,
    abandoned: Arc<AtomicBool>,
    thread: JoinHandle<()>,
}

static ABANDONED: Mutex<Vec<JoinHandle<()>>> = Mutex::new(Vec::new());

thread_local! {
    static WORKER: Cell<Option<Worker>> = const { Cell::new(None) };
}

/// Runs work that cannot poll on another thread, and stops waiting for it when the guard says so.
/// Abandoned work ends at its next poll, or at its next allocation inside [`heap::cancellable`].
pub fn abandonable<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
) -> Result<T, Halt> {
    if heap::is_worker() {
        return poll().map(|()| work());
    }
    stop::stopped()?;
    let worker = WORKER.take().map_or_else(Worker::start, Ok)?;
    let (reply, outcome) = mpsc::channel();
    let guard = Guard {
        interrupt: Arc::clone(&worker.abandoned),
        ..Guard::current()
    };
    let job = move || {
        let outcome = guard.run(|| {
            let value = work();
            stop::stopped().map(|()| value)
        });
        drop(reply.send(outcome.flatten()));
    };
    worker.jobs.send(Box::new(job)).map_err(|_| Halt::Memory)?;
    let halt = loop {
        match outcome.recv_timeout(MEMORY_CHECK_INTERVAL) {
            Ok(Ok(value)) => {
                // The thread is kept because FLINT caches constants and numbers per thread.
                WORKER.set(Some(worker));
                return Ok(value);
            }
            Ok(Err(halt)) => break halt,
            Err(RecvTimeoutError::Disconnected) => break Halt::Memory,
            Err(RecvTimeoutError::Timeout) => {
                if let Err(halt) = poll() {
                    break halt;
                }
            }
        }
    };
    worker.abandon(halt);
    Err(stop::remember(halt))
}

/// As [`abandonable`], for a caller that cannot return an error: a halt unwinds to the evaluator.
pub fn interruptible<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> T {
    if can_unwind() {
        stop::insist(abandonable(work))
    } else {
        work()
    }
}

impl Worker {
    fn start() -> Result<Worker, Halt> {
        while abandoned_calls() >= MOST_ABANDONED {
            poll()?;
            thread::sleep(MEMORY_CHECK_INTERVAL);
        }
        let (jobs, queue) = mpsc::channel::<Job>();
        let abandoned = Arc::<AtomicBool>::default();
        let flag = Arc::clone(&abandoned);
        let thread = thread::Builder::new()
            .stack_size(STACK_BYTES)
            .spawn(move || heap::as_worker(&flag, || queue.into_iter().for_each(|job| job())))
            .map_err(|_| Halt::Memory)?;
        Ok(Worker {
            jobs,
            abandoned,
            thread,
        })
    }

    fn abandon(self, cause: Halt) {
        self.abandoned.store(true, Ordering::Relaxed);
        drop(self.jobs);
        let since = Instant::now();
        while cause == Halt::Memory && !self.thread.is_finished() && since.elapsed() < TIME_TO_FREE
        {
            thread::sleep(MEMORY_CHECK_INTERVAL);
        }
        let mut threads = ABANDONED.lock().unwrap_or_else(PoisonError::into_inner);
        threads.push(self.thread);
    }
}

/// How many abandoned calls still run in this process.
fn abandoned_calls() -> usize {
    let mut threads = ABANDONED.lock().unwrap_or_else(PoisonError::into_inner);
    threads.retain(|thread| !thread.is_finished());
    threads.len()
}
