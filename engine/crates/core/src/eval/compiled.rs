//! The patterns and rule lists that were compiled lately, so that a loop compiles its own once.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Rule, Rules, Session};
use crate::expr::Expr;

const CAPACITY: usize = 256;

#[derive(Default)]
pub(super) struct Compiled {
    patterns: FxHashMap<Expr, Arc<Rule>>,
    rule_lists: FxHashMap<Expr, Arc<Rules>>,
}

impl Compiled {
    pub fn clear(&mut self) {
        self.rule_lists.clear();
    }
}

fn remember<T>(cache: &mut FxHashMap<Expr, Arc<T>>, source: &Expr, compiled: T) -> Arc<T> {
    if cache.len() >= CAPACITY {
        // What comes from a long list or is in use now is the most costly to lose.
        cache.retain(|source, compiled| {
            source.length() > CAPACITY || Arc::strong_count(compiled) > 1
        });
        if cache.len() >= CAPACITY / 32 {
            cache.clear();
        }
    }
    let compiled = Arc::new(compiled);
    cache.insert(source.clone(), Arc::clone(&compiled));
    compiled
}

impl Session {
    /// A compiled pattern, to test with [`Rule::matches`].
    pub fn pattern(&mut self, pattern: &Expr) -> Arc<Rule> {
        let known = self.compiled.patterns.get(pattern).cloned();
        known.unwrap_or_else(|| {
            remember(
                &mut self.compiled.patterns,
                pattern,
                Rule::from_pattern(pattern),
            )
        })
    }

    /// A compiled rule or list of rules. `None` if it is neither.
    pub fn rule_list(&mut self, rules: &Expr) -> Option<Arc<Rules>> {
        if let Some(known) = self.compiled.rule_lists.get(rules) {
            return Some(Arc::clone(known));
        }
        let listed = match rules.head_symbol() {
            Some(crate::expr::sym::List | crate::expr::sym::Association) => rules.args(),
            _ => std::slice::from_ref(rules),
        };
        let compiled = Rules::read(self, listed).ok()?;
        Some(remember(&mut self.compiled.rule_lists, rules, compiled))
    }
}
