//! Stops work that is interrupted, late or too large.
//!
//! A session lends its limits to the running thread for the length of one evaluation, so a kernel
//! can ask for them without knowing the session.

pub(crate) mod heap;
mod stop;
mod worker;

use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

pub use heap::return_free_pages;
pub use stop::{caught, charge, stopped};
pub use worker::{abandonable, interruptible};

use crate::limits::Limits;

/// Why work was stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    Interrupted,
    Time,
    Memory,
    /// An exact number would pass `max_integer_bits`. The evaluator makes the call `Overflow[]`.
    Overflow,
    /// The limit with this flag name, such as `max-list-length`, would be passed.
    Limit(&'static str),
    /// The work panicked.
    Fault,
}

#[derive(Clone, Debug)]
pub struct Guard {
    pub limits: Limits,
    pub interrupt: Arc<AtomicBool>,
    pub deadline: Option<Instant>,
    /// The largest single reservation; `MemoryConstrained` lowers it.
    pub allowance: u64,
    /// Whether [`Guard::run`] stands ready to catch a halt.
    can_unwind: bool,
}

const MEMORY_CHECK_INTERVAL: Duration = Duration::from_millis(5);
/// Smaller reservations are not worth a look at the process's memory.
const LARGE_RESERVATION: u64 = 4 << 20;

thread_local! {
    static CURRENT: RefCell<Guard> = RefCell::new(Guard::new(Limits::default(), Arc::default()));
    static LAST_MEMORY_CHECK: Cell<Option<(Instant, u64)>> = const { Cell::new(None) };
}

impl Guard {
    pub fn new(limits: Limits, interrupt: Arc<AtomicBool>) -> Self {
        let deadline = limits.max_seconds.and_then(deadline_after);
        Self {
            limits,
            interrupt,
            deadline,
            allowance: limits.max_memory,
            can_unwind: false,
        }
    }

    /// After work was stopped for memory, the allocator may keep its pages, and they still count as resident.
    /// This leaves later work some room above them, up to twice the limit.
    pub fn allow_for_kept_pages(&mut self) {
        let limit = self.limits.max_memory;
        self.limits.max_memory = resident_bytes()
            .saturating_add(limit / 4)
            .clamp(limit, limit.saturating_mul(2));
    }

    /// This thread's guard, to carry to other threads.
    pub fn current() -> Self {
        CURRENT.with_borrow(Clone::clone)
    }

    /// Runs `work` with this guard as the thread's own.
    pub fn scope<T>(self, work: impl FnOnce() -> T) -> T {
        struct Restore(Guard, Option<Halt>);
        impl Drop for Restore {
            fn drop(&mut self) {
                CURRENT.with_borrow_mut(|current| std::mem::swap(current, &mut self.0));
                stop::exchange(self.1);
            }
        }
        let _restore = Restore(CURRENT.replace(self), stop::exchange(None));
        work()
    }

    /// As [`Guard::scope`], and also stops work that cannot return an error, or that panics.
    pub fn run<T>(mut self, work: impl FnOnce() -> T) -> Result<T, Halt> {
        self.can_unwind = cfg!(panic = "unwind");
        self.scope(|| catch_unwind(AssertUnwindSafe(work)).map_err(|payload| caught(&*payload)))
    }

    pub fn poll(&self) -> Result<(), Halt> {
        if self.interrupt.load(Ordering::Relaxed) {
            return Err(Halt::Interrupted);
        }
        let now = Instant::now();
        if self.deadline.is_some_and(|deadline| now >= deadline) {
            return Err(Halt::Time);
        }
        let Some((checked, before)) = LAST_MEMORY_CHECK.get() else {
            LAST_MEMORY_CHECK.set(Some((now, 0)));
            return Ok(());
        };
        if now.duration_since(checked) >= MEMORY_CHECK_INTERVAL {
            let resident = resident_bytes();
            LAST_MEMORY_CHECK.set(Some((now, resident)));
            // The allocator keeps freed pages for a while, so only growth past the limit counts.
            if resident > self.limits.max_memory && resident > before {
                return Err(Halt::Memory);
            }
        }
        Ok(())
    }
}

/// `None` when the time is too far off to represent.
pub fn deadline_after(seconds: f64) -> Option<Instant> {
    Instant::now().checked_add(Duration::try_from_secs_f64(seconds.max(0.0)).ok()?)
}

pub fn resident_bytes() -> u64 {
    memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem as u64)
}

/// Reads the clock, so a tight loop should call it every thousand steps or so.
pub fn poll() -> Result<(), Halt> {
    stopped()?;
    CURRENT.with_borrow(Guard::poll).map_err(stop::remember)
}

/// False as well while the thread ends, when a destructor may still allocate.
fn can_unwind() -> bool {
    let ask = |current: &RefCell<Guard>| current.try_borrow().is_ok_and(|guard| guard.can_unwind);
    CURRENT.try_with(ask).unwrap_or(false)
}

pub fn limits() -> Limits {
    CURRENT.with_borrow(|guard| guard.limits)
}

/// Asks whether `bytes` more may be allocated.
pub fn reserve(bytes: u64) -> Result<(), Halt> {
    let (allowance, ceiling) =
        CURRENT.with_borrow(|guard| (guard.allowance, guard.limits.max_memory));
    if bytes > allowance
        || bytes > LARGE_RESERVATION && resident_bytes().saturating_add(bytes) > ceiling
    {
        return Err(Halt::Memory);
    }
    Ok(())
}

/// Asks whether an exact number of this many bits may be made.
pub fn check_bits(bits: u64) -> Result<(), Halt> {
    // GMP needs several times a result's size as scratch space.
    const SCRATCH_FACTOR: u64 = 4;
    if bits > CURRENT.with_borrow(|guard| guard.limits.max_integer_bits) {
        return Err(Halt::Overflow);
    }
    reserve(bits / 8 * SCRATCH_FACTOR)
}

/// Asks whether a list of this many elements may be made.
pub fn check_length(length: u64) -> Result<(), Halt> {
    const ELEMENT_BYTES: u64 = 16;
    if length > CURRENT.with_borrow(|guard| guard.limits.max_list_length) {
        return Err(Halt::Limit("max-list-length"));
    }
    reserve(length.saturating_mul(ELEMENT_BYTES))
}
