//! Contexts: from the name that is typed to the symbol, and back.

use ferberite_kernel::guard::Halt;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Session;
use crate::expr::{Expr, Symbol, sym};
use crate::syntax::{self, Form};

/// The symbols that have been read and not removed, by their names without a context.
#[derive(Clone, Default)]
pub(super) struct KnownSymbols {
    by_name: FxHashMap<Symbol, SmallVec<[Symbol; 1]>>,
    /// Whether any of them is not what its bare name means in a new session.
    has_qualified: bool,
}

impl KnownSymbols {
    fn named(&self, name: Symbol) -> &[Symbol] {
        self.by_name.get(&name).map_or(&[], |symbols| symbols)
    }

    /// Whether the symbol is new.
    pub fn insert(&mut self, symbol: Symbol) -> bool {
        let name = symbol.bare();
        self.has_qualified |= name != symbol;
        let symbols = self.by_name.entry(name).or_default();
        !symbols.contains(&symbol) && {
            symbols.push(symbol);
            true
        }
    }
}

impl Session {
    pub fn current_context(&self) -> &str {
        self.value(sym::DollarContext)
            .and_then(Expr::as_str)
            .unwrap_or(Symbol::GLOBAL)
    }

    fn context_path(&self) -> impl Iterator<Item = &str> {
        let path = self.value(sym::DollarContextPath);
        path.map_or(&[][..], Expr::args)
            .iter()
            .filter_map(Expr::as_str)
    }

    /// The contexts in which a short name is looked for, in order.
    pub(super) fn searched_contexts(&self) -> impl Iterator<Item = &str> {
        self.context_path().chain([self.current_context()])
    }

    /// The symbol that a name means now, which is created if there is none.
    pub fn resolve(&mut self, name: &str) -> Symbol {
        let symbol = self.look_up(name);
        if symbol.is_system() {
            self.note_mention(symbol, name.contains('`'));
        } else if self.known_symbols.insert(symbol) {
            self.warn_of_shadow(symbol);
        }
        symbol
    }

    fn look_up(&self, name: &str) -> Symbol {
        let Some(end) = name.rfind('`') else {
            return self
                .visible(Symbol::intern(name))
                .unwrap_or_else(|| Symbol::in_context(self.current_context(), name));
        };
        let (context, name) = name.split_at(end + 1);
        match context.strip_prefix('`') {
            Some(inner) => Symbol::in_context(&format!("{}{inner}", self.current_context()), name),
            None => Symbol::in_context(context, name),
        }
    }

    /// The existing symbol that a bare name means. A program's own symbol hides a newer name of the
    /// language wherever its context stands on the path.
    pub(super) fn visible(&self, name: Symbol) -> Option<Symbol> {
        let known = self.known_symbols.named(name);
        let in_context = |context: &str| {
            if context == Symbol::SYSTEM && name.is_reserved() {
                return Some(name);
            }
            let mut known = known.iter().copied();
            known.find(|&symbol| symbol.context() == context && !self.has_lapsed(symbol))
        };
        let found = (!known.is_empty()).then(|| self.searched_contexts().find_map(in_context));
        found.flatten().or(name.is_system().then_some(name))
    }

    /// Says so if a new symbol shares its name with another that is, or will again be, on the path.
    fn warn_of_shadow(&mut self, symbol: Symbol) {
        let name = symbol.bare();
        let outer = self.context_stack.iter().flat_map(|(_, path)| path.args());
        let is_on_path = |context: &str| {
            self.context_path().any(|other| other == context)
                || outer.clone().any(|other| other.as_str() == Some(context))
        };
        let known = self.known_symbols.named(name).iter().copied();
        let other = known
            .chain(name.is_reserved().then_some(name))
            .find(|&other| other != symbol && is_on_path(other.context()));
        if let Some(other) = other.filter(|_| is_on_path(symbol.context())) {
            let texts = [&*symbol.short_name(), symbol.context(), other.context()];
            self.message(symbol, "shdw", &texts.map(Expr::string));
        }
    }

    /// The symbol that a name means now, if there is one.
    pub fn existing(&self, name: &str) -> Option<Symbol> {
        Some(self.look_up(name)).filter(|symbol| {
            symbol.is_system() || self.known_symbols.named(symbol.bare()).contains(symbol)
        })
    }

    pub fn is_known(&self, name: &str) -> bool {
        self.existing(name).is_some()
    }

    /// The user's symbols that have been read and not removed.
    pub fn known_symbols(&self) -> impl Iterator<Item = Symbol> {
        self.known_symbols.by_name.values().flatten().copied()
    }

    pub fn remove(&mut self, symbol: Symbol) {
        self.clear_all(symbol);
        if let Some(symbols) = self.known_symbols.by_name.get_mut(&symbol.bare()) {
            symbols.retain(|other| *other != symbol);
        }
    }

    /// The context of a symbol and its name within it.
    pub fn split_name(symbol: Symbol) -> (String, String) {
        (symbol.context().to_owned(), symbol.short_name().into())
    }

    /// The shortest name that means this symbol now.
    pub fn shortest_name(&self, symbol: Symbol) -> String {
        let is_visible = match self.visible(symbol.bare()) {
            Some(visible) => visible == symbol,
            None => symbol.context() == self.current_context(),
        };
        let context = if is_visible { "" } else { symbol.context() };
        format!("{context}{}", symbol.short_name())
    }

    /// Prints an expression, leaving out the contexts that are searched anyway.
    pub fn format(&self, expr: &Expr, form: Form) -> String {
        syntax::format(&self.with_short_names(expr), form)
    }

    /// As [`Session::format`], but a limit or an interrupt is an error.
    pub fn try_format(&self, expr: &Expr, form: Form) -> Result<String, Halt> {
        syntax::try_format(&self.with_short_names(expr), form)
    }

    /// The expression to print in place of this one: its symbols go by their shortest names.
    pub fn with_short_names(&self, expr: &Expr) -> Expr {
        if !self.known_symbols.has_qualified {
            return expr.clone();
        }
        expr.replace(&mut |part| {
            let symbol = part.as_symbol()?;
            let is_plain = symbol.bare() == symbol
                && self.visible(symbol).is_none_or(|visible| visible == symbol);
            (!is_plain).then(|| Symbol::intern(&self.shortest_name(symbol)).into())
        })
    }
}
