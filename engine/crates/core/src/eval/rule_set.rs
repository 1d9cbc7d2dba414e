//! The rules of one symbol: a table for literal left sides, and the others by specificity.

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::Rule;
use super::pattern::{self, is_literal};
use crate::expr::{CallKey, Expr, sym};

#[derive(Default)]
pub(super) struct RuleSet {
    literals: IndexMap<Expr, Expr, FxBuildHasher>,
    /// Shared, so that a rule can run while it changes the set.
    patterns: Arc<Vec<Arc<Rule>>>,
}

impl RuleSet {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.literals.is_empty() && self.patterns.is_empty()
    }

    #[inline]
    pub fn look_up(&self, call: &Expr) -> Option<&Expr> {
        self.literals.get(call)
    }

    #[inline]
    pub fn look_up_parts(&self, head: &Expr, args: &[Expr]) -> Option<&Expr> {
        self.literals.get(&CallKey(head, args))
    }

    pub fn patterns(&self) -> &Arc<Vec<Arc<Rule>>> {
        &self.patterns
    }

    pub fn insert(&mut self, left: Expr, right: Expr, by_table: bool) {
        if by_table && is_literal(&left) && !Rule::has_condition(&right) {
            self.literals.insert(left, right);
            return;
        }
        let rule = Rule::new(&left, &right, true);
        let rules = Arc::make_mut(&mut self.patterns);
        match rules.iter().position(|old| old.has_same_left_side(&rule)) {
            Some(index) => rules[index] = Arc::new(rule),
            None => {
                let index = rules.iter().position(|old| rule.is_more_specific_than(old));
                rules.insert(index.unwrap_or(rules.len()), Arc::new(rule));
            }
        }
    }

    pub fn remove(&mut self, left: &Expr) -> bool {
        if self.literals.swap_remove(left).is_some() {
            return true;
        }
        let (shape, before) = (pattern::anonymous(left), self.patterns.len());
        Arc::make_mut(&mut self.patterns).retain(|rule| pattern::anonymous(&rule.left) != shape);
        self.patterns.len() < before
    }

    /// Changes both sides of each rule, in a way that keeps their order.
    pub fn map(&mut self, change: impl Fn(&Expr) -> Expr) {
        let literals = self.literals.iter();
        self.literals = literals
            .map(|(left, right)| (change(left), change(right)))
            .collect();
        for rule in Arc::make_mut(&mut self.patterns) {
            let (left, right) = (change(&rule.left), change(&rule.right));
            if !left.is_same(&rule.left) || !right.is_same(&rule.right) {
                *rule = Arc::new(Rule::new(&left, &right, true));
            }
        }
    }

    pub fn to_exprs(&self) -> Vec<Expr> {
        let mut literals: Vec<_> = self.literals.iter().collect();
        literals.sort();
        let sides = literals
            .into_iter()
            .chain(self.patterns.iter().map(|rule| (&rule.left, &rule.right)));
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
