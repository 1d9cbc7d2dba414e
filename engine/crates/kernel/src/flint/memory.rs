//! Hands FLINT's allocations to the guard.

use flint3_sys as sys;

use crate::guard::heap::{self, Caches};

/// Makes calls into the C libraries count as work, and lets abandoned ones be cut short. Any thread may call it again.
pub fn watch_allocations() {
    let caches = Caches {
        // SAFETY: the thread is about to end, and makes no more calls.
        free_all: || unsafe { sys::flint_cleanup() },
        // SAFETY: the list of spare integers is whole at every allocation. Only its capacity may be wrong, and this resets it.
        free_integers: || unsafe { sys::_fmpz_cleanup() },
    };
    // SAFETY: the old and the new functions can free each other's blocks.
    heap::install(caches, || unsafe {
        sys::__flint_set_all_memory_functions(
            Some(heap::allocate),
            Some(heap::allocate_zeros),
            Some(heap::reallocate),
            Some(heap::free),
            Some(heap::allocate_aligned),
            Some(heap::free_aligned),
        )
    });
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::Ordering;
    use std::sync::mpsc;

    use super::*;
    use crate::flint::ball::Ball;
    use crate::flint::ball_arithmetic::Constant;
    use crate::guard::{self, Guard, Halt};

    #[test]
    fn an_abandoned_call_is_cut_short_and_later_calls_are_right() {
        watch_allocations();
        let pi = |bits| Ball::constant(Constant::Pi, bits);
        for _ in 0..20 {
            let guard = Guard::new(Default::default(), Default::default());
            let (interrupt, (finished, news)) = (guard.interrupt.clone(), mpsc::channel());
            let outcome = guard.scope(|| {
                guard::abandonable(move || {
                    interrupt.store(true, Ordering::Relaxed);
                    finished.send(pi(1 << 30).bits())
                })
            });
            assert_eq!(outcome.err(), Some(Halt::Interrupted));
            assert!(news.recv().is_err(), "the call ran to its end");
        }
        let later = guard::abandonable(move || pi(100_000).midpoint()).unwrap();
        let expected = rug::Float::with_val(100_000, rug::float::Constant::Pi);
        assert!((later.unwrap() - expected).get_exp() < Some(-99_990));
    }
}
