//! What a session knows about each symbol, and the changes to it.

use rustc_hash::FxHashMap;

use super::rule_set::RuleSet;
use super::{Attributes, Builtin, Session};
use crate::expr::{Expr, Symbol, sym};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RuleKind {
    Down,
    Up,
    Sub,
    /// Values of the symbol itself that hold under a condition.
    Own,
    /// How the symbol and its calls are shown. The left sides are calls of `Format`.
    Format,
}

#[derive(Default)]
pub(super) struct Definition {
    pub value: Option<Expr>,
    pub attributes: Attributes,
    pub builtin: Option<&'static Builtin>,
    pub extras: Option<Box<Extras>>,
}

/// The part of a definition that a plain variable does not need.
#[derive(Default)]
pub(super) struct Extras {
    pub rules: [RuleSet; 5],
    pub options: Option<Expr>,
    pub messages: FxHashMap<String, Expr>,
}

impl Definition {
    const EMPTY: Self = Self {
        value: None,
        attributes: Attributes::empty(),
        builtin: None,
        extras: None,
    };

    /// What a builtin has in a new session.
    pub fn of(builtin: &'static Builtin) -> Self {
        Self {
            value: builtin.value.map(|value| value()),
            attributes: builtin.attributes,
            builtin: Some(builtin),
            extras: None,
        }
    }

    pub fn has_rules(&self) -> bool {
        let extras = self.extras.as_ref();
        extras.is_some_and(|extras| !extras.rules.iter().all(RuleSet::is_empty))
    }

    pub fn is_empty(&self) -> bool {
        self.value.is_none() && self.attributes.is_empty() && self.extras.is_none()
    }

    #[inline]
    pub fn rules(&self, kind: RuleKind) -> Option<&RuleSet> {
        Some(&self.extras.as_ref()?.rules[kind as usize]).filter(|rules| !rules.is_empty())
    }

    pub fn extras_mut(&mut self) -> &mut Extras {
        self.extras.get_or_insert_default()
    }
}

pub(super) struct Definitions {
    by_id: Vec<Definition>,
    temporaries: FxHashMap<Symbol, Definition>,
}

impl Definitions {
    pub fn new(builtins: &[&'static Builtin]) -> Self {
        let mut definitions = Self {
            by_id: Vec::with_capacity(Symbol::SYSTEM_IDS + 64),
            temporaries: FxHashMap::default(),
        };
        for &builtin in builtins {
            builtin.symbol.note_record();
            *definitions.get_mut(builtin.symbol) = Definition::of(builtin);
        }
        definitions
    }

    #[inline]
    pub fn get(&self, symbol: Symbol) -> &Definition {
        static UNDEFINED: Definition = Definition::EMPTY;
        let found = if symbol.is_temporary() {
            self.temporaries.get(&symbol)
        } else {
            self.by_id.get(symbol.id())
        };
        found.unwrap_or(&UNDEFINED)
    }

    #[inline]
    pub fn get_mut(&mut self, symbol: Symbol) -> &mut Definition {
        if symbol.is_temporary() {
            return self.temporaries.entry(symbol).or_default();
        }
        if symbol.id() >= self.by_id.len() {
            self.by_id.resize_with(symbol.id() + 1, Definition::default);
        }
        &mut self.by_id[symbol.id()]
    }

    /// The symbols for which something is defined.
    pub fn symbols(&self) -> impl Iterator<Item = Symbol> {
        let all = (0..self.by_id.len()).map(Symbol::with_id);
        all.chain(self.temporaries()).filter(|&symbol| {
            let definition = self.get(symbol);
            definition.builtin.is_some() || !definition.is_empty()
        })
    }

    pub fn temporaries(&self) -> impl Iterator<Item = Symbol> {
        self.temporaries.keys().copied()
    }

    pub fn take(&mut self, symbol: Symbol) -> Definition {
        if symbol.is_temporary() {
            self.temporaries.remove(&symbol).unwrap_or_default()
        } else {
            std::mem::take(self.get_mut(symbol))
        }
    }
}

impl Session {
    #[inline]
    pub fn attributes(&self, symbol: Symbol) -> Attributes {
        self.definitions.get(symbol).attributes
    }

    pub fn set_attributes(&mut self, symbol: Symbol, attributes: Attributes) {
        self.definitions.get_mut(symbol).attributes = attributes;
        self.compiled.clear();
        self.note_change(symbol);
    }

    pub fn builtin(&self, symbol: Symbol) -> Option<&'static Builtin> {
        self.definitions.get(symbol).builtin
    }

    /// The symbol's own value, as it is stored.
    #[inline]
    pub fn value(&self, symbol: Symbol) -> Option<&Expr> {
        self.definitions.get(symbol).value.as_ref()
    }

    /// Does not look at `Protected`.
    #[inline]
    pub fn set_value(&mut self, symbol: Symbol, value: Expr) {
        self.note_value(symbol, &value);
        let becomes_itself = value.is(symbol);
        let old = self.definitions.get_mut(symbol).value.replace(value);
        if becomes_itself || symbol.is_system() || old.is_none_or(|old| old.is(symbol)) {
            self.note_change(symbol);
        } else {
            self.note_new_value(symbol);
        }
    }

    /// Changes a variable's value in place, which takes no copy unless the value is shared.
    /// `None` if it has no value. While `change` runs the variable is `Null`, so evaluate operands first.
    /// A change in place loses the stamp: restore it with [`Session::mark_evaluated`] where that is true.
    pub fn update_value<T>(
        &mut self,
        symbol: Symbol,
        change: impl FnOnce(&mut Self, &mut Expr) -> T,
    ) -> Option<T> {
        let value = std::mem::take(self.definitions.get_mut(symbol).value.as_mut()?);
        Some(self.finally(value, change, |session, value| {
            session.set_value(symbol, value)
        }))
    }

    /// Whether there was a value.
    pub fn unset_value(&mut self, symbol: Symbol) -> bool {
        let had_value = self.definitions.get_mut(symbol).value.take().is_some();
        self.note_change(symbol);
        had_value
    }

    /// Adds a rule, or replaces the one with the same left side.
    pub fn define(&mut self, symbol: Symbol, kind: RuleKind, left: Expr, right: Expr) {
        self.note_kept(&left, Some(symbol));
        self.note_kept(&right, Some(symbol));
        if matches!(symbol, sym::Plus | sym::Times | sym::Power) {
            self.symbols_with_arithmetic_rules = u64::MAX;
        } else if kind == RuleKind::Up && may_match_arithmetic(&left) {
            self.symbols_with_arithmetic_rules |= symbol.mask();
        }
        match kind {
            RuleKind::Up => self.symbols_with_up_values |= symbol.mask(),
            RuleKind::Sub => self.symbols_with_sub_values |= symbol.mask(),
            RuleKind::Down | RuleKind::Own | RuleKind::Format => {}
        }
        // A rule for a Flat head also applies to a part of the arguments, which a table cannot find.
        let by_table = !left
            .head_symbol()
            .is_some_and(|head| self.attributes(head).contains(Attributes::FLAT));
        self.definitions.get_mut(symbol).extras_mut().rules[kind as usize]
            .insert(left, right, by_table);
        self.note_change(symbol);
    }

    /// Sets or removes the down value for exactly this call, and gives the one that it had.
    pub(super) fn replace_literal(&mut self, call: &Expr, value: Option<Expr>) -> Option<Expr> {
        let symbol = call.head_symbol()?;
        let rules = self.definitions.get(symbol).rules(RuleKind::Down);
        let old = rules.and_then(|rules| rules.look_up(call)).cloned();
        match value {
            Some(value) => self.define(symbol, RuleKind::Down, call.clone(), value),
            None if old.is_some() => drop(self.undefine(symbol, RuleKind::Down, call)),
            None => {}
        }
        old
    }

    /// Whether there was a rule with this left side.
    pub fn undefine(&mut self, symbol: Symbol, kind: RuleKind, left: &Expr) -> bool {
        self.note_change(symbol);
        self.definitions.get_mut(symbol).extras_mut().rules[kind as usize].remove(left)
    }

    /// The rules as `HoldPattern[left] :> right`, in the order in which they are tried.
    pub fn rules(&self, symbol: Symbol, kind: RuleKind) -> Vec<Expr> {
        self.definitions
            .get(symbol)
            .rules(kind)
            .map_or_else(Vec::new, RuleSet::to_exprs)
    }

    pub fn has_rules(&self, symbol: Symbol, kind: RuleKind) -> bool {
        self.definitions.get(symbol).rules(kind).is_some()
    }

    pub fn clear_rules(&mut self, symbol: Symbol, kind: RuleKind) {
        if let Some(extras) = &mut self.definitions.get_mut(symbol).extras {
            extras.rules[kind as usize] = RuleSet::default();
        }
        self.note_change(symbol);
    }

    /// Removes values, rules, attributes, options and messages. A builtin keeps its function.
    pub fn clear_all(&mut self, symbol: Symbol) {
        if let Some(builtin) = self.definitions.take(symbol).builtin {
            self.definitions.get_mut(symbol).builtin = Some(builtin);
        }
        self.release_name(symbol);
        self.note_change(symbol);
    }

    /// Puts `new` for `old` in all that is defined for a symbol.
    pub(super) fn rename_in(&mut self, symbol: Symbol, old: Symbol, new: Symbol) {
        let Definition { value, extras, .. } = self.definitions.get_mut(symbol);
        let rename = |expr: &Expr| match expr.contains_symbol(old) {
            true => expr.substitute(&old.into(), &new.into()),
            false => expr.clone(),
        };
        *value = value.as_ref().map(rename);
        if let Some(extras) = extras {
            extras.options = extras.options.as_ref().map(rename);
            extras.rules.iter_mut().for_each(|rules| rules.map(rename));
        }
        self.note_change(symbol);
    }
}

/// Whether a left side might be about a sum, product or power.
fn may_match_arithmetic(left: &Expr) -> bool {
    matches!(
        left.head_symbol(),
        None | Some(
            sym::Plus
                | sym::Times
                | sym::Power
                | sym::Condition
                | sym::Pattern
                | sym::PatternTest
                | sym::HoldPattern
        )
    )
}
