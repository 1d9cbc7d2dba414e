//! The heap node of a normal expression, what it caches, and changes in place.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use smallvec::SmallVec;

use super::{Expr, Repr, deep};

/// The arguments of a node. Two fit without a second allocation.
pub type Args = SmallVec<[Expr; 2]>;

/// Recursion over an expression no deeper than this needs no look at the stack.
pub(super) const SHALLOW: u32 = 24;

pub(super) struct Node {
    pub head: Expr,
    pub args: Args,
    pub summary: Summary,
}

/// After a change in place, `mentions` and `depth` are upper bounds.
#[derive(Default)]
pub(super) struct Summary {
    pub mentions: u64,
    pub depth: u32,
    /// Zero until first used.
    pub hash: AtomicU64,
    /// Zero until evaluated.
    pub stamp: AtomicU64,
}

impl Summary {
    #[inline]
    pub fn include(&mut self, part: &Expr) {
        self.mentions |= part.mentions();
        self.depth = self.depth.max(part.nesting().saturating_add(1));
    }

    /// The summary of a copy that is about to change.
    pub fn unevaluated(&self) -> Self {
        Self {
            mentions: self.mentions,
            depth: self.depth,
            ..Self::default()
        }
    }
}

impl Clone for Node {
    fn clone(&self) -> Self {
        Self {
            head: self.head.clone(),
            args: self.args.clone(),
            summary: self.summary.unevaluated(),
        }
    }
}

impl Drop for Node {
    #[inline]
    fn drop(&mut self) {
        if self.summary.depth > SHALLOW {
            let parts = (
                std::mem::take(&mut self.head),
                std::mem::take(&mut self.args),
            );
            deep(|| drop(parts));
        }
    }
}

impl Expr {
    #[inline]
    pub fn from_args(head: Expr, args: Args) -> Self {
        let mut summary = Summary::default();
        summary.include(&head);
        args.iter().for_each(|arg| summary.include(arg));
        Self(Repr::Node(Arc::new(Node {
            head,
            args,
            summary,
        })))
    }

    #[inline]
    pub(super) fn summary(&self) -> Option<&Summary> {
        match &self.0 {
            Repr::Node(node) => Some(&node.summary),
            Repr::Packed(node) => Some(&node.summary),
            _ => None,
        }
    }

    /// The union of [`Symbol::mask`](super::Symbol::mask) over all symbols in the expression.
    #[inline]
    pub fn mentions(&self) -> u64 {
        match &self.0 {
            Repr::Symbol(symbol) => symbol.mask(),
            _ => self.summary().map_or(0, |summary| summary.mentions),
        }
    }

    /// An upper bound on the levels of nesting, heads included. Zero for an atom.
    #[inline]
    pub fn nesting(&self) -> u32 {
        self.summary().map_or(0, |summary| summary.depth)
    }

    /// The evaluator's mark on a normal expression, or zero.
    #[inline]
    pub fn stamp(&self) -> u64 {
        self.summary()
            .map_or(0, |summary| summary.stamp.load(Relaxed))
    }

    #[inline]
    pub fn set_stamp(&self, stamp: u64) {
        if let Some(summary) = self.summary() {
            summary.stamp.store(stamp, Relaxed);
        }
    }

    /// Copies the node first if it is shared or packed, and forgets its hash and stamp.
    fn node_mut(&mut self) -> Option<&mut Node> {
        if matches!(self.0, Repr::Packed(_)) {
            *self = self.unpacked();
        }
        let Repr::Node(node) = &mut self.0 else {
            return None;
        };
        let node = Arc::make_mut(node);
        node.summary = node.summary.unevaluated();
        Some(node)
    }

    /// Appends an argument, in amortised constant time when the node is not shared. An atom is left alone.
    pub fn push_arg(&mut self, arg: Expr) {
        if let Some(node) = self.node_mut() {
            node.summary.include(&arg);
            node.args.push(arg);
        }
    }

    /// Changes one argument in place. `None` if there is no such argument.
    pub fn update_arg<T>(
        &mut self,
        index: usize,
        change: impl FnOnce(&mut Expr) -> T,
    ) -> Option<T> {
        let node = self.node_mut()?;
        let arg = node.args.get_mut(index)?;
        let outcome = change(arg);
        node.summary.include(arg);
        Some(outcome)
    }
}
