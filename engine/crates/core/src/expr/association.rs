//! Associations: rules in insertion order, found by key in constant time.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::{Expr, Packed, Symbol, sym};

/// Maps each key to its whole rule, which remembers whether it is delayed.
#[derive(Clone, Default)]
pub struct Association(IndexMap<Expr, Expr, FxBuildHasher>);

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
            self.0.insert(key.clone(), rules.clone());
            return true;
        }
        (rules.has_head(sym::List) || rules.has_head(sym::Association))
            && rules.descend(|| rules.parts().all(|part| self.extend_with(&part)))
    }

    pub fn get(&self, key: &Expr) -> Option<&Expr> {
        self.0.get(key).map(value_of)
    }

    pub fn index_of(&self, key: &Expr) -> Option<usize> {
        self.0.get_index_of(key)
    }

    /// The key and the value at an index below the length.
    pub fn entry(&self, index: usize) -> (&Expr, &Expr) {
        let rule = &self.0[index];
        (&rule.args()[0], value_of(rule))
    }

    pub fn keys(&self) -> impl Iterator<Item = &Expr> {
        self.0.keys()
    }

    pub fn values(&self) -> impl Iterator<Item = &Expr> {
        self.0.values().map(value_of)
    }

    pub fn rules(&self) -> impl Iterator<Item = &Expr> {
        self.0.values()
    }

    /// A key that is present keeps its place.
    pub fn insert(&mut self, key: Expr, value: Expr) {
        self.0.insert(key.clone(), Expr::rule(key, value));
    }

    /// The entries at the given indices, in that order.
    pub fn select(&self, indices: &[usize]) -> Self {
        let entries = indices.iter().filter_map(|&index| self.0.get_index(index));
        Self(
            entries
                .map(|(key, rule)| (key.clone(), rule.clone()))
                .collect(),
        )
    }

    fn remove(&mut self, key: &Expr) {
        self.0.shift_remove(key);
    }
}

impl Packed for Association {
    fn head(&self) -> Symbol {
        sym::Association
    }

    fn length(&self) -> usize {
        self.0.len()
    }

    fn part(&self, index: usize) -> Expr {
        self.0[index].clone()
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
            match association.0.get_index_mut(index) {
                Some((_, rule)) => (rule.update_arg(1, change), Some(rule.clone())),
                None => (None, None),
            }
        })?
    }
}
