//! The results that `Out` gives: the latest `$HistoryLength` of them.

use std::collections::VecDeque;

use crate::expr::Expr;

#[derive(Clone, Default)]
pub struct History {
    results: VecDeque<Expr>,
    forgotten: usize,
    length: Option<usize>,
}

impl History {
    /// How many results there have been.
    pub fn count(&self) -> usize {
        self.forgotten + self.results.len()
    }

    /// The result at an index from zero, if it is still kept.
    pub fn get(&self, index: usize) -> Option<&Expr> {
        self.results.get(index.checked_sub(self.forgotten)?)
    }

    pub fn push(&mut self, result: Expr) {
        self.results.push_back(result);
        self.keep(self.length);
    }

    pub(super) fn keep(&mut self, length: Option<usize>) {
        self.length = length;
        let excess = length.map_or(0, |length| self.results.len().saturating_sub(length));
        self.results.drain(..excess);
        self.forgotten += excess;
    }
}
