//! Long lists that gain and lose elements at their ends without being copied each time.

use std::ops::Range;
use std::sync::Arc;

use ferberite_kernel::shared::Stretch;

use super::node::Summary;
use super::packed::PackedNode;
use super::{Expr, Repr, sym};

/// A shorter list is as quick to copy.
const LONG: usize = 128;

impl Expr {
    fn stretch(&self) -> Option<(&Stretch<Expr>, &Summary)> {
        match &self.0 {
            Repr::Packed(node) => Some((node.stretch.as_ref()?, &node.summary)),
            _ => None,
        }
    }

    fn from_stretch(stretch: Stretch<Expr>, summary: Summary) -> Self {
        Self(Repr::Packed(Arc::new(PackedNode::list(stretch, summary))))
    }

    fn from_pieces(pieces: &[&[Expr]]) -> Self {
        let (stretch, mut summary) = (Stretch::new(pieces), Summary::default());
        summary.include(&sym::List.into());
        stretch.iter().for_each(|element| summary.include(element));
        Self::from_stretch(stretch, summary)
    }

    /// Whether [`Expr::push_arg`] would copy nothing.
    pub fn is_sole_owner(&self) -> bool {
        matches!(&self.0, Repr::Node(node) if Arc::strong_count(node) == 1)
    }

    /// A long part of a list, which is evaluated if the list is. `None` for anything else.
    pub fn long_sublist(&self, range: Range<usize>) -> Option<Expr> {
        if range.len() < LONG || !self.has_head(sym::List) {
            return None;
        }
        if let Some(array) = self.as_array() {
            // A small part would keep the whole buffer alive.
            let dimensions = [&[range.len()], &array.dimensions()[1..]].concat();
            return (range.len() > self.length() / 2)
                .then(|| array.block(range.start * array.stride(), &dimensions));
        }
        let sublist = match self.stretch() {
            Some((stretch, summary)) => {
                Self::from_stretch(stretch.part(range), summary.unevaluated())
            }
            None => Self::from_pieces(&[&self.args()[range]]),
        };
        sublist.set_stamp(self.stamp());
        Some(sublist)
    }

    /// A long list with more elements at its ends. `None` for anything else.
    pub fn long_list_between(&self, before: &[Expr], after: &[Expr]) -> Option<Expr> {
        if !self.has_head(sym::List) || self.length() < LONG {
            return None;
        }
        let shared = self.stretch().and_then(|(stretch, old)| {
            let mut summary = old.unevaluated();
            (before.iter().chain(after)).for_each(|element| summary.include(element));
            // All lists in a buffer have one depth, so an element that holds one of them is too deep to join it.
            let longer = (summary.depth == old.depth).then(|| stretch.extended(before, after))?;
            Some(Self::from_stretch(longer?, summary))
        });
        Some(shared.unwrap_or_else(|| match self.packed_data() {
            Some(_) => Self::from_pieces(&[before, self.unpacked().args(), after]),
            None => Self::from_pieces(&[before, self.args(), after]),
        }))
    }

    /// A string with more text at its ends. `None` for anything else.
    pub fn string_between(&self, before: &str, after: &str) -> Option<Expr> {
        match &self.0 {
            Repr::String(text) => Some(Self(Repr::String(Arc::new(text.between(before, after))))),
            _ => None,
        }
    }
}
