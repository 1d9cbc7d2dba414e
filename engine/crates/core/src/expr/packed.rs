//! Normal expressions kept in a compact form of their own, with parts made on demand.

use std::any::Any;
use std::sync::{Arc, OnceLock};

use ferberite_kernel::guard::{self, Halt};
use ferberite_kernel::shared::Stretch;

use super::node::{SHALLOW, Summary};
use super::{Expr, Repr, Symbol, deep, sym};

/// To the user a packed expression is `head[part(0), part(1), …]`: it is equal to that, and hashes and sorts like it.
pub trait Packed: Any + Send + Sync {
    fn head(&self) -> Symbol;

    fn length(&self) -> usize;

    /// A part in evaluated form, for `index < length()`.
    fn part(&self, index: usize) -> Expr;

    /// The expressions from which, with numbers and arithmetic, all parts are built. Each must really occur.
    /// The evaluator unpacks the expression when one of them changes; without generators it is never evaluated again.
    fn generators(&self) -> Option<&[Expr]> {
        None
    }

    /// `None` leaves the comparison to the parts.
    fn equals(&self, _other: &dyn Packed) -> Option<bool> {
        None
    }

    /// The canonical sum with `other`, where that needs no unpacking.
    fn add(&self, _other: &Expr) -> Option<Expr> {
        None
    }

    /// The canonical form of the sum with every term negated, where that needs no unpacking.
    fn negate(&self) -> Option<Expr> {
        None
    }

    /// The value with each generator replaced by the evaluated expression at its place in `values`,
    /// where that needs no unpacking. An unchanged generator stands for itself.
    fn substitute(&self, _values: &[Expr]) -> Result<Option<Expr>, Halt> {
        Ok(None)
    }
}

pub(super) struct PackedNode {
    pub head: Expr,
    data: Option<Box<dyn Packed>>,
    /// In the place of data, the elements of a list in a shared buffer. Such a list does not count as packed.
    pub stretch: Option<Stretch<Expr>>,
    parts: OnceLock<Vec<Expr>>,
    pub summary: Summary,
}

impl PackedNode {
    pub fn new(data: Box<dyn Packed>, summary: Summary) -> Self {
        Self {
            head: data.head().into(),
            data: Some(data),
            stretch: None,
            parts: OnceLock::new(),
            summary,
        }
    }

    pub fn list(stretch: Stretch<Expr>, summary: Summary) -> Self {
        Self {
            head: sym::List.into(),
            data: None,
            stretch: Some(stretch),
            parts: OnceLock::new(),
            summary,
        }
    }

    pub fn has_tree(&self) -> bool {
        self.parts.get().is_some()
    }

    pub fn parts(&self) -> &[Expr] {
        let Some(data) = &self.data else {
            return self.stretch.as_deref().unwrap_or_default();
        };
        let part = |index| {
            guard::charge(1);
            data.part(index)
        };
        self.parts
            .get_or_init(|| (0..data.length()).map(part).collect())
    }
}

impl Drop for PackedNode {
    fn drop(&mut self) {
        if self.summary.depth > SHALLOW {
            let contents = (self.data.take(), self.stretch.take(), self.parts.take());
            deep(|| drop(contents));
        }
    }
}

impl Expr {
    pub fn packed(data: impl Packed) -> Self {
        // A generator stands at most this far down: in a power, in a product, in the whole.
        const GENERATOR_LEVEL: u32 = 3;
        let mut summary = Summary::default();
        summary.include(&data.head().into());
        match data.generators() {
            Some(generators) => {
                generators
                    .iter()
                    .for_each(|generator| summary.include(generator));
                summary.depth += GENERATOR_LEVEL;
            }
            None => (0..data.length()).for_each(|index| summary.include(&data.part(index))),
        }
        Self(Repr::Packed(Arc::new(PackedNode::new(
            Box::new(data),
            summary,
        ))))
    }

    #[inline]
    pub fn packed_data(&self) -> Option<&dyn Packed> {
        match &self.0 {
            Repr::Packed(node) => node.data.as_deref(),
            _ => None,
        }
    }

    pub fn as_packed<T: Packed>(&self) -> Option<&T> {
        (self.packed_data()? as &dyn Any).downcast_ref()
    }

    /// The same expression as a plain node.
    pub fn unpacked(&self) -> Self {
        match &self.0 {
            Repr::Packed(node) => Self::call(node.head.clone(), self.parts()),
            _ => self.clone(),
        }
    }

    /// Changes packed data in place, copying it first if it is shared. Beside its outcome, `change` returns
    /// the part that it added or changed, so that the node knows what it now mentions. The stamp is lost.
    pub fn update_packed<T: Packed + Clone, R>(
        &mut self,
        change: impl FnOnce(&mut T) -> (R, Option<Expr>),
    ) -> Option<R> {
        let Repr::Packed(shared) = &mut self.0 else {
            return None;
        };
        if Arc::get_mut(shared).is_none() {
            let copy = (shared.data.as_deref()? as &dyn Any)
                .downcast_ref::<T>()?
                .clone();
            *shared = Arc::new(PackedNode::new(
                Box::new(copy),
                shared.summary.unevaluated(),
            ));
        }
        let node = Arc::get_mut(shared).filter(|node| node.data.is_some())?;
        node.parts.take();
        node.summary = node.summary.unevaluated();
        let (outcome, part) = change((node.data.as_deref_mut()? as &mut dyn Any).downcast_mut()?);
        node.summary.include(&part.unwrap_or(sym::Null.into()));
        Some(outcome)
    }
}
