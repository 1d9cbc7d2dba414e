//! The rules of one symbol: a table for literal left sides, and the others by specificity.

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::Rule;
use super::pattern::{self, is_literal};
use super::rule_index::RuleIndex;
use crate::expr::{CallKey, Expr, sym};

/// Up to this many pattern rules are simply tried in turn.
const FEW: usize = 32;

#[derive(Default)]
pub(super) struct RuleSet {
    literals: IndexMap<Expr, Expr, FxBuildHasher>,
    /// Shared, so that a rule can run while it changes the set.
    patterns: Arc<Vec<Arc<Rule>>>,
    /// Takes the place of `patterns` when they are many.
    index: Option<Box<RuleIndex>>,
}

impl RuleSet {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.literals.is_empty() && self.patterns.is_empty() && self.index.is_none()
    }

    #[inline]
    pub fn look_up(&self, call: &Expr) -> Option<&Expr> {
        self.literals.get(call)
    }

    #[inline]
    pub fn look_up_parts(&self, head: &Expr, args: &[Expr]) -> Option<&Expr> {
        self.literals.get(&CallKey(head, args))
    }

    /// The pattern rules if they are few, and otherwise none.
    pub fn few_patterns(&self) -> &[Arc<Rule>] {
        &self.patterns
    }

    /// The pattern rules that might apply to a call, in order.
    #[inline]
    pub fn candidates(
        &self,
        call: &Expr,
        rearranges: impl Fn(&Expr) -> bool,
    ) -> Arc<Vec<Arc<Rule>>> {
        match &self.index {
            Some(index) => Arc::new(index.candidates(call, rearranges)),
            None => Arc::clone(&self.patterns),
        }
    }

    fn all_patterns(&self) -> Vec<Arc<Rule>> {
        let index = self.index.as_ref();
        index.map_or_else(|| self.patterns.to_vec(), |index| index.rules())
    }

    fn set_patterns(&mut self, rules: Vec<Arc<Rule>>) {
        (self.patterns, self.index) = match rules.len() {
            ..=FEW => (Arc::new(rules), None),
            _ => (Arc::default(), Some(Box::new(RuleIndex::new(rules)))),
        };
    }

    pub fn insert(&mut self, left: Expr, right: Expr, by_table: bool) {
        if by_table && is_literal(&left) && !Rule::has_condition(&right) {
            self.literals.insert(left, right);
            return;
        }
        let rule = Arc::new(Rule::new(&left, &right, true));
        if let Some(index) = &mut self.index {
            return index.insert(rule);
        }
        let mut rules = Arc::unwrap_or_clone(std::mem::take(&mut self.patterns));
        let shape = rule.anonymous_shape();
        match rules.iter().position(|old| old.anonymous_shape() == shape) {
            Some(place) => rules[place] = rule,
            None => {
                let place = rules.iter().position(|old| rule.is_more_specific_than(old));
                rules.insert(place.unwrap_or(rules.len()), rule);
            }
        }
        self.set_patterns(rules);
    }

    pub fn remove(&mut self, left: &Expr) -> bool {
        if self.literals.swap_remove(left).is_some() {
            return true;
        }
        let (shape, before) = (pattern::anonymous(left), self.patterns.len());
        let is_unwanted = |rule: &Rule| pattern::anonymous(&rule.left) == shape;
        if let Some(index) = &mut self.index {
            let is_removed = index.remove(&Rule::from_pattern(left), is_unwanted);
            self.index.take_if(|index| index.is_empty());
            return is_removed;
        }
        Arc::make_mut(&mut self.patterns).retain(|rule| !is_unwanted(rule));
        self.patterns.len() < before
    }

    /// Changes both sides of each rule, in a way that keeps their order.
    pub fn map(&mut self, change: impl Fn(&Expr) -> Expr) {
        let literals = self.literals.iter();
        self.literals = literals
            .map(|(left, right)| (change(left), change(right)))
            .collect();
        let (mut rules, mut is_changed) = (self.all_patterns(), false);
        for rule in &mut rules {
            let (left, right) = (change(&rule.left), change(&rule.right));
            if !left.is_same(&rule.left) || !right.is_same(&rule.right) {
                (*rule, is_changed) = (Arc::new(Rule::new(&left, &right, true)), true);
            }
        }
        if is_changed {
            self.set_patterns(rules);
        }
    }

    pub fn to_exprs(&self) -> Vec<Expr> {
        let mut literals: Vec<_> = self.literals.iter().collect();
        literals.sort();
        let patterns = self.all_patterns();
        let sides = literals
            .into_iter()
            .chain(patterns.iter().map(|rule| (&rule.left, &rule.right)));
        sides
            .map(|(left, right)| {
                Expr::call(
                    sym::RuleDelayed,
                    [Expr::call(sym::HoldPattern, [left.clone()]), right.clone()],
                )
            })
            .collect()
    }
}
