//! The names of the language that were free in the first release: those that the engine lacks, and the
//! builtins added since. A program may take any of them for itself.
//!
//! The running input already holds the `System` symbol, so the program's definition is made there. When the
//! input ends, it moves to a symbol in the program's own context, and the builtin is put back behind it.

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::definitions::Definition;
use super::{Attributes, Builtin, Eval, Session};
use crate::expr::{Expr, Symbol, sym};

#[derive(Clone, Default)]
pub(super) struct NewerNames {
    /// For each name, the contexts in which reading it would have made a symbol, were it free.
    mentions: FxHashMap<Symbol, Vec<String>>,
    /// Whether an input has named one of them with its context.
    spelled_out: bool,
    /// Those that the program has unprotected, and so means to extend.
    opened: FxHashSet<Symbol>,
    taken: Vec<Taken>,
    /// Whether a definition has ever moved.
    has_moved: bool,
    /// The program's own symbols that were cleared, and hide nothing until they are defined again.
    lapsed: FxHashSet<Symbol>,
    announced: FxHashSet<Symbol>,
    missing: IndexSet<Symbol>,
}

/// A name that the running input has defined.
#[derive(Clone)]
struct Taken {
    name: Symbol,
    own: Symbol,
    builtin: Option<&'static Builtin>,
}

impl Session {
    pub(super) fn note_mention(&mut self, name: Symbol, is_spelled_out: bool) {
        if name.is_reserved() {
            return;
        }
        self.newer_names.spelled_out |= is_spelled_out;
        if self.mentioning_context(name).is_none() {
            let context = self.current_context().to_owned();
            let contexts = self.newer_names.mentions.entry(name).or_default();
            contexts.push(context);
        }
    }

    fn mentioning_context(&self, name: Symbol) -> Option<&str> {
        let contexts = self.newer_names.mentions.get(&name)?;
        self.searched_contexts()
            .find(|searched| contexts.iter().any(|context| context == searched))
    }

    /// Whether a definition would take the name for the program.
    #[inline]
    pub fn would_yield(&self, name: Symbol) -> bool {
        name.is_system()
            && !name.is_reserved()
            && !name.is_open()
            && !self.newer_names.opened.contains(&name)
            && self.owner_of(name) == name
            && self
                .builtin(name)
                .is_none_or(|builtin| builtin.attributes.contains(Attributes::PROTECTED))
    }

    /// To be called before the program defines a symbol.
    #[inline]
    pub fn yield_name(&mut self, name: Symbol) {
        if self.would_yield(name) {
            self.take_name(name);
        }
    }

    #[cold]
    fn take_name(&mut self, name: Symbol) {
        let builtin = self.builtin(name);
        if builtin.is_none() && name.is_builtin() {
            // `Block` has made it local.
            return;
        }
        let latest = || Some(self.newer_names.mentions.get(&name)?.last()?.as_str());
        let context = self.mentioning_context(name).or_else(latest);
        let own = Symbol::in_context(context.unwrap_or(self.current_context()), &name.name());
        if own == name {
            return;
        }
        if builtin.is_some() {
            if self.newer_names.announced.insert(own) {
                let texts = [&*name.name(), own.context()].map(Expr::string);
                self.aside(name, "yield", &texts);
            }
            let definition = self.definitions.get_mut(name);
            (definition.builtin, definition.value) = (None, None);
            self.set_attributes(name, Attributes::empty());
        }
        self.newer_names.taken.push(Taken { name, own, builtin });
    }

    /// After this, definitions for the name extend the language's symbol.
    pub fn open_name(&mut self, name: Symbol) {
        if self.would_yield(name) {
            self.newer_names.opened.insert(name);
        }
    }

    /// The program's symbol to which the name's definition will move, or else the name.
    pub fn owner_of(&self, name: Symbol) -> Symbol {
        let mut taken = self.newer_names.taken.iter();
        let taken = taken.find(|taken| taken.name == name);
        taken.map_or(name, |taken| taken.own)
    }

    /// Gives a name back to the language, when the program has cleared all that it defined.
    pub(super) fn release_name(&mut self, symbol: Symbol) {
        let taken = &mut self.newer_names.taken;
        if let Some(index) = taken.iter().position(|taken| taken.name == symbol) {
            let builtin = taken.remove(index).builtin;
            *self.definitions.get_mut(symbol) = builtin.map(Definition::of).unwrap_or_default();
        } else if self.newer_names.has_moved {
            let name = symbol.bare();
            if name != symbol && name.is_system() && !name.is_reserved() {
                self.newer_names.lapsed.insert(symbol);
            }
        }
    }

    pub(super) fn has_lapsed(&self, symbol: Symbol) -> bool {
        self.newer_names.lapsed.contains(&symbol) && self.definitions.get(symbol).is_empty()
    }

    /// Evaluates one input of a file or a text. What it takes for `Global` waits for the end of the
    /// outermost input, which may go on to use it.
    pub fn evaluate_statement(&mut self, input: &Expr) -> Eval<Expr> {
        let earlier = self.newer_names.taken.len();
        let outcome = self.evaluate(input);
        self.settle_names(earlier, outcome, |own| own.context() != Symbol::GLOBAL)
    }

    /// Evaluates an outermost input, which the embedding program may have built without reading it.
    pub(super) fn evaluate_outermost(&mut self, input: &Expr) -> Eval<Expr> {
        let spelled_out = std::mem::take(&mut self.newer_names.spelled_out);
        let as_read = |part: &Expr| {
            let name = part.as_symbol().filter(|name| name.is_system());
            let own = self.visible(name.filter(|name| !name.is_reserved())?)?;
            (!own.is_system()).then(|| own.into())
        };
        let outcome = if self.newer_names.has_moved && !spelled_out {
            self.evaluate(&input.replace(&mut { as_read }))
        } else {
            self.evaluate(input)
        };
        self.newer_names.spelled_out = false;
        self.settle_names(0, outcome, |_| true)
    }

    fn settle_names(
        &mut self,
        first: usize,
        mut outcome: Eval<Expr>,
        is_due: impl Fn(Symbol) -> bool,
    ) -> Eval<Expr> {
        let taken = &mut self.newer_names.taken;
        let due: Vec<Taken> = taken
            .extract_if(first.min(taken.len()).., |taken| is_due(taken.own))
            .collect();
        let moved: Vec<&Taken> = due.iter().filter(|taken| self.move_out(taken)).collect();
        for &Taken { name, own, .. } in moved {
            self.rename_around(name, own);
            outcome = outcome.map(|value| value.substitute(&name.into(), &own.into()));
        }
        outcome
    }

    /// Whether there was a definition to move.
    fn move_out(&mut self, &Taken { name, own, builtin }: &Taken) -> bool {
        let fresh = builtin.map(Definition::of).unwrap_or_default();
        let definition = std::mem::replace(self.definitions.get_mut(name), fresh);
        self.compiled.clear();
        self.note_change(name);
        !definition.is_empty() && {
            *self.definitions.get_mut(own) = definition;
            self.symbols_with_up_values |= own.mask();
            self.symbols_with_sub_values |= own.mask();
            if self.symbols_with_arithmetic_rules & name.mask() != 0 {
                self.symbols_with_arithmetic_rules |= own.mask();
            }
            self.known_symbols.insert(own);
            self.newer_names.lapsed.remove(&own);
            self.newer_names.has_moved = true;
            true
        }
    }

    /// Puts the program's symbol for the name in all that its package has defined so far.
    fn rename_around(&mut self, name: Symbol, own: Symbol) {
        let package = |symbol: Symbol| symbol.context().split('`').next();
        let symbols: Vec<Symbol> = self
            .known_symbols()
            .chain(self.definitions.temporaries())
            .filter(|&symbol| package(symbol) == package(own))
            .collect();
        for symbol in symbols {
            self.rename_in(symbol, name, own);
        }
    }

    /// Notes a call to which nothing applied, if it is of a function that the engine lacks.
    #[cold]
    pub(super) fn note_unapplied(&mut self, name: Symbol, call: &Expr) {
        let describes_calls = call.args().first().is_some_and(|first| {
            matches!(
                first.head_symbol(),
                Some(sym::Pattern | sym::Blank | sym::BlankSequence | sym::BlankNullSequence)
            )
        });
        if name.is_builtin() || name.is_inert() || describes_calls {
            return;
        }
        if self.owner_of(name) != name || self.definitions.get(name).has_rules() {
            return;
        }
        self.side_effects += 1;
        self.newer_names.missing.insert(name);
        if !self.newer_names.announced.contains(&name)
            && self.aside(name, "missing", &[Expr::string(name.name())])
        {
            self.newer_names.announced.insert(name);
        }
    }

    /// The functions that the engine lacks and that were called since the last time, in order.
    pub fn take_missing(&mut self) -> Vec<Symbol> {
        self.newer_names.missing.drain(..).collect()
    }
}
