//! Structural equality, hashing, and a plain form for debugging.

use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::atomic::Ordering::Relaxed;

use rustc_hash::{FxBuildHasher, FxHasher};

use super::{Expr, Repr, View};

impl PartialEq for Expr {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Repr::Int(left), Repr::Int(right)) => left == right,
            (Repr::Symbol(left), Repr::Symbol(right)) => left == right,
            (Repr::Real(left), Repr::Real(right)) => left == right,
            (Repr::Number(left), Repr::Number(right)) => left == right,
            (Repr::String(left), Repr::String(right)) => ***left == ***right,
            (Repr::Opaque(left), Repr::Opaque(right)) => {
                self.is_same(other) || left.written() == right.written()
            }
            _ => {
                !self.is_atom()
                    && !other.is_atom()
                    && (self.is_same(other) || normal_equal(self, other))
            }
        }
    }
}

impl Eq for Expr {}

fn normal_equal(left: &Expr, right: &Expr) -> bool {
    let known_hash = |expr: &Expr| {
        expr.summary()
            .map(|summary| summary.hash.load(Relaxed))
            .filter(|&hash| hash != 0)
    };
    if left.length() != right.length()
        || known_hash(left)
            .zip(known_hash(right))
            .is_some_and(|(a, b)| a != b)
    {
        return false;
    }
    left.descend_into_all(|| {
        left.head() == right.head()
            && match (left.packed_data(), right.packed_data()) {
                (None, None) => left.args() == right.args(),
                (Some(a), Some(b)) if let Some(equal) = a.equals(b) => equal,
                _ => left.parts().eq(right.parts()),
            }
    })
}

impl Expr {
    #[inline]
    pub(super) fn fingerprint(&self) -> u64 {
        let summary = match &self.0 {
            Repr::Int(value) => return *value as u64,
            Repr::Real(value) => return value.rotate_right(32),
            Repr::Symbol(symbol) => return !FxBuildHasher.hash_one(symbol),
            Repr::Number(number) => return FxBuildHasher.hash_one(number),
            Repr::String(text) => return FxBuildHasher.hash_one::<&str>(text),
            Repr::Opaque(atom) => return atom.written().fingerprint(),
            Repr::Node(node) => &node.summary,
            Repr::Packed(node) => &node.summary,
        };
        let mut hash = summary.hash.load(Relaxed);
        if hash == 0 {
            hash = self.descend(|| match self.packed_data() {
                Some(_) => call_fingerprint(self.head(), self.parts()),
                None => call_fingerprint(self.head(), self.args().iter()),
            });
            summary.hash.store(hash, Relaxed);
        }
        hash
    }
}

#[inline]
fn call_fingerprint(head: &Expr, args: impl Iterator<Item = impl Hash>) -> u64 {
    let mut hasher = FxHasher::default();
    head.hash(&mut hasher);
    args.for_each(|arg| arg.hash(&mut hasher));
    hasher.finish().max(1)
}

/// Finds `head[args…]` in a table without building it.
pub struct CallKey<'a>(pub &'a Expr, pub &'a [Expr]);

impl Hash for CallKey<'_> {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(call_fingerprint(self.0, self.1.iter()));
    }
}

impl indexmap::Equivalent<Expr> for CallKey<'_> {
    #[inline]
    fn equivalent(&self, call: &Expr) -> bool {
        !call.is_atom() && call.head() == self.0 && call.args() == self.1
    }
}

impl Hash for Expr {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.fingerprint());
    }
}

impl fmt::Debug for Expr {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.view() {
            View::Int(value) => value.fmt(out),
            View::Real(value) => value.fmt(out),
            View::Number(number) => number.fmt(out),
            View::Symbol(symbol) => symbol.fmt(out),
            View::String(text) => text.fmt(out),
            View::Opaque(atom) => atom.written().fmt(out),
            View::Normal => self.descend(|| {
                self.head().fmt(out)?;
                out.debug_list().entries(self.parts()).finish()
            }),
        }
    }
}
