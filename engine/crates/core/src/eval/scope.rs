//! Dynamic scoping.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use smallvec::SmallVec;

use super::Session;
use crate::expr::Symbol;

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
        let restore = |session: &mut Self, saved: SmallVec<_>| {
            for (&symbol, definition) in symbols.iter().zip(saved).rev() {
                *session.definitions.get_mut(symbol) = definition;
                session.note_change(symbol);
            }
        };
        self.finally(saved, |session, _| body(session), restore)
    }

    /// Runs `body`, then `restore` however it ends.
    #[inline]
    pub(super) fn finally<S, T>(
        &mut self,
        mut state: S,
        body: impl FnOnce(&mut Self, &mut S) -> T,
        restore: impl FnOnce(&mut Self, S),
    ) -> T {
        let outcome = catch_unwind(AssertUnwindSafe(|| body(self, &mut state)));
        restore(self, state);
        outcome.unwrap_or_else(|payload| resume_unwind(payload))
    }
}
