//! Contexts: from the name that is typed to the symbol, and back.

use ferberite_kernel::guard::Halt;

use super::Session;
use crate::expr::{Expr, Symbol, sym};
use crate::syntax::{self, Form};

const GLOBAL: &str = "Global`";
const SYSTEM: &str = "System`";

impl Session {
    fn current_context(&self) -> &str {
        self.value(sym::DollarContext)
            .and_then(Expr::as_str)
            .unwrap_or(GLOBAL)
    }

    /// The contexts in which a short name is looked for, in order.
    fn searched_contexts(&self) -> impl Iterator<Item = &str> {
        let path = self
            .value(sym::DollarContextPath)
            .map_or(&[][..], Expr::args);
        path.iter()
            .filter_map(Expr::as_str)
            .chain([self.current_context()])
            .filter(|context| *context != SYSTEM)
    }

    /// The symbol that a name means now, which is created if there is none.
    pub fn resolve(&mut self, name: &str) -> Symbol {
        let symbol = self.look_up(name);
        if !symbol.is_system() {
            self.known_symbols.insert(symbol);
        }
        symbol
    }

    fn look_up(&self, name: &str) -> Symbol {
        if let Some(rest) = name.strip_prefix('`') {
            return qualified(self.current_context(), rest);
        }
        if let Some(end) = name.rfind('`') {
            return qualified(&name[..=end], &name[end + 1..]);
        }
        let short = Symbol::intern(name);
        if short.is_system() || self.searched_contexts().all(|context| context == GLOBAL) {
            return short;
        }
        let mut candidates = self
            .searched_contexts()
            .map(|context| qualified(context, name));
        candidates
            .find(|symbol| self.known_symbols.contains(symbol))
            .unwrap_or_else(|| qualified(self.current_context(), name))
    }

    pub fn is_known(&self, name: &str) -> bool {
        self.known_symbols.contains(&self.look_up(name))
    }

    /// The user's symbols that have been read and not removed.
    pub fn known_symbols(&self) -> impl Iterator<Item = Symbol> {
        self.known_symbols.iter().copied()
    }

    pub fn remove(&mut self, symbol: Symbol) {
        self.clear_all(symbol);
        self.known_symbols.remove(&symbol);
    }

    /// The context of a symbol and its name within it.
    pub fn split_name(symbol: Symbol) -> (String, String) {
        let name = symbol.name();
        let (context, short) = match name.rfind('`') {
            Some(end) => name.split_at(end + 1),
            None => (if symbol.is_system() { SYSTEM } else { GLOBAL }, &*name),
        };
        (context.to_owned(), short.to_owned())
    }

    /// The shortest name that means this symbol now.
    pub fn shortest_name(&self, symbol: Symbol) -> String {
        let (context, short) = Self::split_name(symbol);
        if self.look_up(&short) == symbol {
            short
        } else {
            context + &short
        }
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
        if self.searched_contexts().all(|context| context == GLOBAL) {
            return expr.clone();
        }
        let shorten = |symbol: Symbol| {
            if symbol.name().contains('`') {
                Symbol::intern(&self.shortest_name(symbol))
            } else {
                symbol
            }
        };
        expr.replace(&mut |part| Some(shorten(part.as_symbol()?).into()))
    }
}

fn qualified(context: &str, name: &str) -> Symbol {
    if matches!(context, GLOBAL | SYSTEM) && !name.contains('`') {
        Symbol::intern(name)
    } else {
        Symbol::intern(&format!("{context}{name}"))
    }
}
