//! Stopping code that has no way to return an error, such as a comparison or a product.
//!
//! Such code charges its work. A halt that is met is remembered, and the evaluator finds it after the step, so
//! that no caller can take it for "unknown". If the step does not end, the stack is unwound to the evaluator.

use std::any::Any;
use std::cell::Cell;
use std::panic::resume_unwind;
use std::time::{Duration, Instant};

use super::{Guard, Halt, can_unwind, poll};

/// A unit is about one node of an expression, or one cache line of a number.
const UNITS_BETWEEN_POLLS: isize = 4096;
/// Unwinding is the last resort: it would poison a table that is being built.
const GRACE: Duration = Duration::from_millis(200);

thread_local! {
    static FUEL: Cell<isize> = const { Cell::new(UNITS_BETWEEN_POLLS) };
    static STOPPED: Cell<Option<Halt>> = const { Cell::new(None) };
    static STOPPED_AT: Cell<Option<Instant>> = const { Cell::new(None) };
}

/// The halt that the work under this guard has met, if it has met one.
#[inline]
pub fn stopped() -> Result<(), Halt> {
    STOPPED.get().map_or(Ok(()), Err)
}

/// Notes that the work under this guard must end, whatever its callers make of the error.
pub(super) fn remember(halt: Halt) -> Halt {
    if STOPPED.get().is_none() && can_unwind() {
        STOPPED.set(Some(halt));
        STOPPED_AT.set(Some(Instant::now()));
    }
    halt
}

/// Changes what is remembered, as one guard takes the place of another.
pub(super) fn exchange(halt: Option<Halt>) -> Option<Halt> {
    STOPPED.replace(halt)
}

/// Counts work, and tells whether it has just found that the work must end.
#[inline]
pub(super) fn count(units: usize) -> bool {
    let fuel = FUEL.get().wrapping_sub_unsigned(units);
    FUEL.set(fuel);
    fuel < 0 && must_end()
}

#[cold]
fn must_end() -> bool {
    FUEL.set(UNITS_BETWEEN_POLLS);
    can_unwind() && poll().is_err()
}

/// Counts work that cannot return an error. It unwinds if the work goes on long after a halt.
#[inline]
pub fn charge(units: usize) {
    if count(units) {
        unwind_if_overdue();
    }
}

#[cold]
fn unwind_if_overdue() {
    if STOPPED_AT.get().is_some_and(|at| at.elapsed() > GRACE) {
        insist(stopped());
    }
}

/// The value, or else unwinds to the evaluator. Only for where [`can_unwind`] holds.
pub(super) fn insist<T>(outcome: Result<T, Halt>) -> T {
    outcome.unwrap_or_else(|halt| resume_unwind(Box::new(halt)))
}

/// What a caught unwind stands for.
pub fn caught(payload: &(dyn Any + Send)) -> Halt {
    remember(payload.downcast_ref().copied().unwrap_or(Halt::Fault))
}

impl Guard {
    /// Unwinds at once if the work must end. For the steps of a kernel, which hold nothing that others share.
    pub(crate) fn checkpoint(&self) {
        if self.can_unwind {
            insist(self.poll());
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::Ordering;

    use super::*;

    fn interrupted() -> Guard {
        let guard = Guard::new(Default::default(), Default::default());
        guard.interrupt.store(true, Ordering::Relaxed);
        guard
    }

    #[test]
    fn a_halt_that_was_ignored_is_remembered_under_its_guard_alone() {
        let inside = interrupted().run(|| (poll().ok(), stopped()));
        assert_eq!(inside, Ok((None, Err(Halt::Interrupted))));
        assert_eq!(stopped(), Ok(()));
    }

    #[test]
    fn endless_work_that_is_charged_is_unwound() {
        let outcome = interrupted().run(|| {
            loop {
                charge(1);
            }
        });
        assert_eq!(outcome, Err::<(), _>(Halt::Interrupted));
    }
}
