//! Lists of rules, as `Replace` and `ReplaceAll` take them.

use rustc_hash::FxHashMap;

use super::pattern::is_literal;
use super::{Attributes, Eval, Outcome, Rule, Session};
use crate::expr::{Expr, sym};

/// A list of rules, of which the first that applies wins. Literal left sides are found by table.
pub struct Rules {
    rules: Vec<Entry>,
    literals: FxHashMap<Expr, usize>,
    /// The places of the rules that need the matcher.
    compiled: Vec<usize>,
    /// What an expression must mention for some rule to apply in it; `None` if there is no such bound.
    needed: Option<u64>,
}

enum Entry {
    Literal(Expr),
    Compiled(Box<Rule>),
}

impl Rules {
    /// The error is the element that is not a rule.
    pub fn read<'a>(session: &Session, rules: &'a [Expr]) -> Result<Self, &'a Expr> {
        let mut read = Self {
            rules: Vec::new(),
            literals: FxHashMap::default(),
            compiled: Vec::new(),
            needed: Some(0),
        };
        for (index, rule) in rules.iter().enumerate() {
            let (left, right) = Rule::sides(rule).ok_or(rule)?;
            let literal = is_literal(left);
            let flat = left
                .head_symbol()
                .is_some_and(|head| session.attributes(head).contains(Attributes::FLAT));
            let user_symbols = left.mentions() & !sym::List.mask();
            read.needed = read
                .needed
                .filter(|_| literal && user_symbols != 0)
                .map(|needed| needed | user_symbols);
            if literal && !flat && !Rule::has_condition(right) {
                read.literals.entry(left.clone()).or_insert(index);
                read.rules.push(Entry::Literal(right.clone()));
            } else {
                read.compiled.push(index);
                read.rules
                    .push(Entry::Compiled(Box::new(Rule::read(rule).ok_or(rule)?)));
            }
        }
        Ok(read)
    }

    /// Whether it is certain that no rule applies anywhere in `expr`.
    #[inline]
    pub fn cannot_apply_in(&self, expr: &Expr) -> bool {
        self.needed
            .is_some_and(|needed| expr.mentions() & needed == 0)
    }

    /// Whether no rule could match a number, sum, product or power, so that in a polynomial only generators change.
    pub fn only_replace_generators(&self) -> bool {
        self.compiled.is_empty()
            && self.needed.is_some()
            && !self.literals.keys().any(Expr::is_arithmetic)
    }

    /// With `in_part`, a rule may replace some of the arguments of a Flat head.
    pub fn apply(&self, session: &mut Session, expr: &Expr, in_part: bool) -> Outcome {
        let literal = if self.literals.is_empty() {
            None
        } else {
            self.literals.get(expr).copied()
        };
        let earlier = self
            .compiled
            .iter()
            .copied()
            .take_while(|&index| literal.is_none_or(|literal| index < literal));
        for index in earlier.chain(literal) {
            let result = match &self.rules[index] {
                Entry::Literal(right) => Some(right.clone()),
                Entry::Compiled(rule) if in_part => rule.apply(session, expr)?,
                Entry::Compiled(rule) => rule.apply_whole(session, expr)?,
            };
            if result.is_some() {
                return Ok(result);
            }
        }
        Ok(None)
    }

    /// `ReplaceAll`: replaces the outermost parts that match. The result is not yet evaluated.
    pub fn replace_all(&self, session: &mut Session, expr: &Expr) -> Eval<Expr> {
        self.replace_within(session, expr, false)
    }

    /// In a `held` place, a packed sum must become the tree that its terms would, with nothing added up.
    fn replace_within(&self, session: &mut Session, expr: &Expr, held: bool) -> Eval<Expr> {
        if self.cannot_apply_in(expr) {
            return Ok(expr.clone());
        }
        session.tick()?;
        if let Some(packed) = expr.packed_data()
            && let Some(generators) = packed
                .generators()
                .filter(|_| self.only_replace_generators())
        {
            let values = generators
                .iter()
                .map(|generator| self.replace_all(session, generator))
                .collect::<Eval<Vec<_>>>()?;
            if values == generators {
                return Ok(expr.clone());
            }
            if !held
                && values
                    .iter()
                    .zip(generators)
                    .all(|(value, generator)| value.is_number() || value == generator)
                && let Some(result) = packed.substitute(&values)?
            {
                return Ok(result);
            }
        } else if let Some(result) = self.apply(session, expr, true)? {
            return Ok(result);
        }
        if expr.has_head(sym::Association) && expr.packed_data().is_some() {
            return self.replace_in_values(session, expr, held);
        }
        // The head comes first.
        let mut holds = None;
        expr.try_map_parts(|part| {
            let replaced = self.replace_within(session, part, holds.unwrap_or(held))?;
            holds.get_or_insert_with(|| {
                let is_plain = |head| {
                    !session.attributes(head).intersects(Attributes::HOLDS_ANY)
                        && session.value(head).is_none()
                };
                held || !replaced.as_symbol().is_some_and(is_plain)
            });
            Ok(replaced)
        })
    }

    /// The keys of an association are not parts of it.
    fn replace_in_values(
        &self,
        session: &mut Session,
        association: &Expr,
        held: bool,
    ) -> Eval<Expr> {
        if let Some(head) = self.apply(session, association.head(), false)? {
            return Ok(Expr::call(head, association.parts()));
        }
        association.try_map_args(|entry| {
            let Some((key, value)) = entry.as_rule() else {
                return Ok(entry.clone());
            };
            let replaced =
                self.replace_within(session, value, held || entry.has_head(sym::RuleDelayed))?;
            Ok(if replaced.is_same(value) {
                entry.clone()
            } else {
                entry.with_args([key.clone(), replaced])
            })
        })
    }
}
