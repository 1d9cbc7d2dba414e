//! Dynamic scoping, and the life of the locals of `Module`.

use smallvec::SmallVec;

use super::{Eval, Session, Unwind};
use crate::expr::{Expr, Symbol};

const TEMPORARIES: u64 = u64::MAX << Symbol::TEMPORARY_BUCKETS.start;

impl Session {
    /// Runs `body` with the symbols cleared, and restores them however it ends. The result is not evaluated again.
    pub fn block<T>(&mut self, symbols: &[Symbol], body: impl FnOnce(&mut Self) -> T) -> T {
        let mut saved = SmallVec::<[_; 2]>::new();
        for &symbol in symbols {
            let definition = self.definitions.take(symbol);
            if let Some(variable) = definition.builtin.filter(|builtin| builtin.value.is_some()) {
                self.definitions.get_mut(symbol).builtin = Some(variable);
            }
            saved.push(definition);
            self.note_change(symbol);
        }
        let outcome = body(self);
        for (&symbol, definition) in symbols.iter().zip(saved).rev() {
            *self.definitions.get_mut(symbol) = definition;
            self.note_change(symbol);
        }
        outcome
    }

    /// A number that no temporary of this session has had.
    pub fn next_serial(&mut self) -> u64 {
        self.last_serial += self.serial_step;
        self.last_serial
    }

    /// Runs `body`, in which temporaries with this serial number live, then frees their definitions
    /// unless one of them may still be reached.
    pub fn with_temporaries(
        &mut self,
        locals: &[Symbol],
        body: impl FnOnce(&mut Self) -> Eval<Expr>,
    ) -> Eval<Expr> {
        let Some(first) = locals.first() else {
            return body(self);
        };
        let escapes = self.escapes[first.bucket()];
        let outcome = body(self);
        let leaving = match &outcome {
            Ok(value)
            | Err(Unwind::Return(value) | Unwind::ReturnFrom(value) | Unwind::Throw(value)) => {
                Some(value)
            }
            Err(_) => None,
        };
        let is_leaving =
            |&local: &Symbol| leaving.is_some_and(|value| value.contains_symbol(local));
        if self.escapes[first.bucket()] == escapes && !locals.iter().any(is_leaving) {
            for &local in locals {
                self.definitions.take(local);
            }
        }
        outcome
    }

    /// Notes that a value is being kept, so that no temporary in it is freed.
    #[inline]
    pub fn note_escape(&mut self, value: &Expr) {
        let mut buckets = value.mentions() & TEMPORARIES;
        while buckets != 0 {
            self.escapes[buckets.trailing_zeros() as usize] += 1;
            buckets &= buckets - 1;
        }
    }
}
