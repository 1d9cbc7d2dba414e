//! Associations: rules in insertion order, found by key in constant time.

use std::sync::LazyLock;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::holes::Holes;
use super::{Expr, Packed, Symbol, sym};

/// Moving this many entries is as quick as leaving a hole.
const FEW: usize = 32;

/// No input can spell this name, so its temporaries are the keys of holes.
static HOLE: LazyLock<Symbol> = LazyLock::new(|| Symbol::intern("a hole"));

#[derive(Clone, Default)]
pub struct Association {
    /// Maps each key to its whole rule, which remembers whether it is delayed. A hole maps to `Null`.
    entries: IndexMap<Expr, Expr, FxBuildHasher>,
    holes: Holes,
}

fn value_of(rule: &Expr) -> &Expr {
    &rule.args()[1]
}

impl Association {
    /// The association of a rule, or of any nest of lists and associations of rules.
    pub fn from_rules(rules: &Expr) -> Option<Self> {
        let mut association = Self::default();
        association.extend_with(rules).then_some(association)
    }

    /// Adds what [`Association::from_rules`] accepts. On anything else it stops and returns false.
    pub fn extend_with(&mut self, rules: &Expr) -> bool {
        if let Some((key, _)) = rules.as_rule() {
            self.entries.insert(key.clone(), rules.clone());
            return true;
        }
        (rules.has_head(sym::List) || rules.has_head(sym::Association))
            && rules.descend(|| rules.parts().all(|part| self.extend_with(&part)))
    }

    pub fn get(&self, key: &Expr) -> Option<&Expr> {
        self.entries.get(key).map(value_of)
    }

    pub fn index_of(&self, key: &Expr) -> Option<usize> {
        Some(self.holes.index_at(self.entries.get_index_of(key)?))
    }

    /// The key and the value at an index below the length.
    pub fn entry(&self, index: usize) -> (&Expr, &Expr) {
        let rule = &self.entries[self.holes.place_of(index)];
        (&rule.args()[0], value_of(rule))
    }

    pub fn keys(&self) -> impl Iterator<Item = &Expr> {
        self.live().map(|(key, _)| key)
    }

    pub fn values(&self) -> impl Iterator<Item = &Expr> {
        self.rules().map(value_of)
    }

    pub fn rules(&self) -> impl Iterator<Item = &Expr> {
        self.live().map(|(_, rule)| rule)
    }

    /// It knows its length, so that collecting it allocates once.
    fn live(&self) -> impl Iterator<Item = (&Expr, &Expr)> {
        let mut live = self.entries.iter().filter(|(_, rule)| !rule.is_atom());
        (0..self.length()).map(move |_| live.next().expect("each hole is counted"))
    }

    /// A key that is present keeps its place.
    pub fn insert(&mut self, key: Expr, value: Expr) {
        self.entries.insert(key.clone(), Expr::rule(key, value));
    }

    /// The entries at the given indices, in that order.
    pub fn select(&self, indices: &[usize]) -> Self {
        let entries = indices
            .iter()
            .filter_map(|&index| self.entries.get_index(self.holes.place_of(index)));
        Self {
            entries: entries
                .map(|(key, rule)| (key.clone(), rule.clone()))
                .collect(),
            holes: Holes::default(),
        }
    }

    fn remove(&mut self, key: &Expr) {
        let Some(place) = self.entries.get_index_of(key) else {
            return;
        };
        if self.holes.count() == 0 && self.entries.len() - place <= FEW {
            self.entries.shift_remove_index(place);
            return;
        }
        let name = HOLE.with_serial(place as u64 + 1);
        drop(self.entries.replace_index(place, name.into()));
        self.entries[place] = Expr::NULL;
        self.holes.add(place);
        if 2 * self.holes.count() > self.entries.len() {
            self.entries.retain(|_, rule| !rule.is_atom());
            self.holes = Holes::default();
        }
    }
}

impl Packed for Association {
    fn head(&self) -> Symbol {
        sym::Association
    }

    fn length(&self) -> usize {
        self.entries.len() - self.holes.count()
    }

    fn part(&self, index: usize) -> Expr {
        self.entries[self.holes.place_of(index)].clone()
    }
}

impl FromIterator<(Expr, Expr)> for Association {
    fn from_iter<I: IntoIterator<Item = (Expr, Expr)>>(entries: I) -> Self {
        let mut association = Self::default();
        for (key, value) in entries {
            association.insert(key, value);
        }
        association
    }
}

impl From<Association> for Expr {
    fn from(association: Association) -> Self {
        Expr::packed(association)
    }
}

impl Expr {
    #[inline]
    pub fn as_association(&self) -> Option<&Association> {
        self.as_packed()
    }

    /// Adds a rule to an association in place. A key that is present keeps its place.
    /// False if this is not an association or that is not a rule.
    pub fn associate(&mut self, rule: Expr) -> bool {
        self.update_packed(|association: &mut Association| {
            (association.extend_with(&rule), Some(rule))
        })
        .unwrap_or(false)
    }

    /// Removes a key from an association in place. Anything else is left alone.
    pub fn dissociate(&mut self, key: &Expr) {
        self.update_packed(|association: &mut Association| (association.remove(key), None));
    }

    /// As [`Expr::update_arg`], but in an association it changes a value.
    pub fn update_element<T>(
        &mut self,
        index: usize,
        change: impl FnOnce(&mut Expr) -> T,
    ) -> Option<T> {
        if self.as_association().is_none() {
            return self.update_arg(index, change);
        }
        self.update_packed(|association: &mut Association| {
            match association
                .entries
                .get_index_mut(association.holes.place_of(index))
            {
                Some((_, rule)) => (rule.update_arg(1, change), Some(rule.clone())),
                None => (None, None),
            }
        })?
    }
}
