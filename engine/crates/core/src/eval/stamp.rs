//! Knowing that an expression is already evaluated.
//!
//! An evaluated expression is stamped with the session's clock. The clock advances when a definition
//! changes, and the time is noted for the symbol's bucket. A stamp holds until a bucket that the
//! expression mentions changes.

use std::sync::atomic::{AtomicU64, Ordering};

use super::Session;
use crate::expr::{Expr, Symbol};

/// The low bits of a stamp are the time, the high bits tell sessions apart.
const TIME_BITS: u32 = 40;

pub(super) struct Clock {
    pub now: u64,
    started: u64,
    changed: [u64; 64],
    /// The buckets mentioned by held arguments that a builtin has looked at and left alone.
    pub watched: u64,
}

impl Clock {
    pub fn new() -> Self {
        static SESSIONS: AtomicU64 = AtomicU64::new(0);
        let started = SESSIONS.fetch_add(1, Ordering::Relaxed) << TIME_BITS | 1;
        Self {
            now: started,
            started,
            changed: [0; 64],
            watched: 0,
        }
    }

    fn still_holds(&self, stamp: u64, mut mentions: u64) -> bool {
        if !(self.started..=self.now).contains(&stamp) {
            return false;
        }
        while mentions != 0 {
            if self.changed[mentions.trailing_zeros() as usize] > stamp {
                return false;
            }
            mentions &= mentions - 1;
        }
        true
    }
}

impl Session {
    /// Whether a normal expression is known to evaluate to itself.
    #[inline]
    pub fn is_evaluated(&self, expr: &Expr) -> bool {
        let stamp = expr.stamp();
        stamp == self.clock.now
            || stamp != 0 && self.clock.still_holds(stamp, expr.mentions()) && {
                self.mark_evaluated(expr);
                true
            }
    }

    /// Promises that the expression evaluates to itself, so that the evaluator need not walk it.
    #[inline]
    pub fn mark_evaluated(&self, expr: &Expr) {
        expr.set_stamp(self.clock.now);
    }

    pub(super) fn note_change(&mut self, symbol: Symbol) {
        self.clock.now += 1;
        self.clock.changed[symbol.bucket()] = self.clock.now;
        if symbol.is_system() {
            self.read_system_variables();
        }
    }

    /// A symbol that has a value can occur in an evaluated expression only where it is held,
    /// so a new value usually leaves all stamps valid.
    #[inline]
    pub(super) fn note_new_value(&mut self, symbol: Symbol) {
        if self.clock.watched & symbol.mask() != 0 {
            self.note_change(symbol);
        }
    }
}
