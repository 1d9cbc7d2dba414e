//! Many pattern rules of one symbol, filed so that neither adding one nor applying one looks at them all.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::Rule;
use super::pattern::{Found, Path, features};
use crate::expr::Expr;

/// A rule's place in the order. It ends in `LAST`, so that there is always room directly before it.
type Rank = SmallVec<[u32; 4]>;
const LAST: u32 = u32::MAX;

const MOST_PATHS: usize = 24;

struct Slot {
    rank: Rank,
    needed_features: u128,
    /// `None` once it is removed.
    rule: Option<Arc<Rule>>,
}

/// Slots, each under one key of its pattern or under none.
#[derive(Default)]
struct Buckets {
    unkeyed: Vec<usize>,
    keyed: Vec<(Path, FxHashMap<Expr, Vec<usize>>)>,
}

impl Buckets {
    /// Takes the key that the fewest others share, and of those the last, which is the least likely to be shared.
    fn add(&mut self, slot: usize, keys: &[(Path, Expr)]) {
        let crowd = |(path, key): &(Path, Expr)| match self.place_of(path) {
            Some(place) => Some(self.keyed[place].1.get(key).map_or(0, Vec::len)),
            None => (self.keyed.len() < MOST_PATHS).then_some(0),
        };
        let usable = keys.iter().rev().filter_map(|key| Some((crowd(key)?, key)));
        let Some((_, (path, key))) = usable.min_by_key(|&(crowd, _)| crowd) else {
            return self.unkeyed.push(slot);
        };
        let place = self.place_of(path).unwrap_or(self.keyed.len());
        if place == self.keyed.len() {
            self.keyed.push((path.clone(), FxHashMap::default()));
        }
        self.keyed[place]
            .1
            .entry(key.clone())
            .or_default()
            .push(slot);
    }

    fn place_of(&self, path: &Path) -> Option<usize> {
        self.keyed.iter().position(|(other, _)| other == path)
    }

    fn select<'a>(&self, part_at: impl Fn(&[u8]) -> Found<'a>) -> Vec<usize> {
        let mut slots = self.unkeyed.clone();
        for (path, buckets) in &self.keyed {
            match part_at(path) {
                Found::Is(part) => slots.extend(buckets.get(part).into_iter().flatten()),
                Found::Unsure => slots.extend(buckets.values().flatten()),
                Found::Absent => {}
            }
        }
        slots
    }
}

#[derive(Default)]
pub(super) struct RuleIndex {
    slots: Vec<Slot>,
    by_shape: FxHashMap<Expr, usize>,
    all: Buckets,
    /// The rules that a more specific one goes before.
    general: Buckets,
}

impl RuleIndex {
    /// Of rules that are in order.
    pub fn new(rules: impl IntoIterator<Item = Arc<Rule>>) -> Self {
        let mut index = Self::default();
        rules.into_iter().for_each(|rule| index.add(rule, None));
        index
    }

    pub fn is_empty(&self) -> bool {
        self.by_shape.is_empty()
    }

    pub fn insert(&mut self, rule: Arc<Rule>) {
        if let Some(&slot) = self.by_shape.get(rule.anonymous_shape()) {
            self.slots[slot].rule = Some(rule);
            return;
        }
        let covering = self.general.select(|path| rule.pattern.at(path));
        let is_wider = |slot: &usize| {
            let old = self.slots[*slot].rule.as_ref();
            old.is_some_and(|old| rule.is_more_specific_than(old))
        };
        let wider = covering.into_iter().filter(is_wider);
        let before = wider.min_by_key(|&slot| &self.slots[slot].rank);
        self.add(rule, before);
    }

    fn add(&mut self, rule: Arc<Rule>, before: Option<usize>) {
        let (slot, keys) = (self.slots.len(), rule.pattern.keys());
        let mut rank = before.map_or(smallvec![LAST], |next| self.slots[next].rank.clone());
        rank.insert(rank.len() - 1, slot as u32);
        self.all.add(slot, &keys);
        if !rule.guarded && !rule.pattern.is_conditional() {
            self.general.add(slot, &keys);
        }
        self.by_shape.insert(rule.anonymous_shape().clone(), slot);
        self.slots.push(Slot {
            rank,
            needed_features: rule.pattern.needed_features(),
            rule: Some(rule),
        });
    }

    /// Removes the `unwanted` rules among those with the keys of `like`. Whether there were any.
    pub fn remove(&mut self, like: &Rule, unwanted: impl Fn(&Rule) -> bool) -> bool {
        let before = self.by_shape.len();
        for slot in self.all.select(|path| like.pattern.at(path)) {
            if let Some(rule) = self.slots[slot].rule.take_if(|rule| unwanted(rule)) {
                self.by_shape.remove(rule.anonymous_shape());
            }
        }
        self.by_shape.len() < before
    }

    /// The rules that might apply to a call, in order.
    pub fn candidates(&self, call: &Expr, rearranges: impl Fn(&Expr) -> bool) -> Vec<Arc<Rule>> {
        const WORTH_SIFTING: usize = 8;
        let mut slots = self.all.select(|path| Found::at(call, path, &rearranges));
        if slots.len() > WORTH_SIFTING {
            let absent = !features(call);
            slots.retain(|&slot| self.slots[slot].needed_features & absent == 0);
        }
        self.in_order(slots)
    }

    pub fn rules(&self) -> Vec<Arc<Rule>> {
        self.in_order((0..self.slots.len()).collect())
    }

    fn in_order(&self, mut slots: Vec<usize>) -> Vec<Arc<Rule>> {
        slots.sort_by_key(|&slot| &self.slots[slot].rank[..]);
        let rule = |slot: usize| self.slots[slot].rule.clone();
        slots.into_iter().filter_map(rule).collect()
    }
}
