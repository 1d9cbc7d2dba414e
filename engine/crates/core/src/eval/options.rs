//! Options: a symbol's defaults, and the rules that a call gives.

use super::{Eval, Session};
use crate::expr::{Expr, Symbol, sym};
use crate::syntax;

/// Whether this is a rule for a name, or nested lists of such rules.
pub fn is_option(expr: &Expr) -> bool {
    match expr.as_list() {
        Some(items) => expr.descend(|| items.iter().all(is_option)),
        None => expr
            .as_rule()
            .is_some_and(|(name, _)| name.as_symbol().is_some() || name.as_str().is_some()),
    }
}

/// The elements of nested lists, in order.
pub fn flatten_rules(rules: &[Expr]) -> Vec<&Expr> {
    let (mut flat, mut pending) = (Vec::new(), rules.iter().rev().collect::<Vec<_>>());
    while let Some(item) = pending.pop() {
        ferberite_kernel::guard::charge(1);
        match item.as_list() {
            Some(items) => pending.extend(items.iter().rev()),
            None => flat.push(item),
        }
    }
    flat
}

/// An option may be named by a symbol in any context or by a string.
pub fn same_name(left: &Expr, right: &Expr) -> bool {
    let text = |name: &Expr| match name.as_symbol() {
        Some(symbol) => symbol.name().rsplit('`').next().map(str::to_owned),
        None => name.as_str().map(str::to_owned),
    };
    left == right || text(left).is_some_and(|name| Some(name) == text(right))
}

/// The right side of the first rule for `name`.
pub fn find<'a>(rules: &'a [Expr], name: &Expr) -> Option<&'a Expr> {
    flatten_rules(rules)
        .into_iter()
        .filter_map(Expr::as_rule)
        .find(|(key, _)| same_name(key, name))
        .map(|(_, value)| value)
}

/// Defaults are read at every call, so the commonest do without the parser.
fn read_default(text: &str) -> Expr {
    match text {
        "True" => Expr::TRUE,
        "False" => Expr::FALSE,
        "Automatic" => sym::Automatic.into(),
        "0" => Expr::ZERO,
        _ => syntax::parse(text, &mut Symbol::intern).unwrap_or_default(),
    }
}

impl Session {
    /// `Options[symbol]`.
    pub fn default_options(&self, symbol: Symbol) -> Expr {
        let definition = self.definitions.get(symbol);
        if let Some(options) = definition
            .extras
            .as_ref()
            .and_then(|extras| extras.options.clone())
        {
            return options;
        }
        let rule = |&(name, text): &(Symbol, &str)| {
            // A default such as `$Assumptions` is read when it is used.
            let head = if text.starts_with('$') {
                sym::RuleDelayed
            } else {
                sym::Rule
            };
            Expr::call(head, [name.into(), read_default(text)])
        };
        Expr::list(
            definition
                .builtin
                .into_iter()
                .flat_map(|builtin| builtin.options)
                .map(rule),
        )
    }

    pub fn set_default_options(&mut self, symbol: Symbol, options: Expr) {
        self.note_escape(&options);
        self.definitions.get_mut(symbol).extras_mut().options = Some(options);
        self.note_change(symbol);
    }

    /// The arguments of a builtin's call, without its trailing options.
    pub fn positional<'a>(&self, call: &'a Expr) -> &'a [Expr] {
        let builtin = call.head_symbol().and_then(|symbol| self.builtin(symbol));
        builtin.map_or(call.args(), |builtin| builtin.positional(call.args()))
    }

    /// The evaluated value of an option in a builtin's call: the one given, or else the default.
    pub fn option(&mut self, call: &Expr, name: Symbol) -> Eval<Expr> {
        let name = Expr::from(name);
        if let Some(value) = find(&call.args()[self.positional(call).len()..], &name) {
            return self.evaluate(value);
        }
        let owner = call.head_symbol().unwrap_or(sym::General);
        let definition = self.definitions.get(owner);
        let is_changed = definition
            .extras
            .as_ref()
            .is_some_and(|extras| extras.options.is_some());
        let recorded = definition
            .builtin
            .filter(|_| !is_changed)
            .and_then(|builtin| builtin.options.iter().find(|(option, _)| name.is(*option)));
        if let Some((_, text)) = recorded {
            return self.evaluate(&read_default(text));
        }
        let defaults = self.default_options(owner);
        self.evaluate(find(defaults.args(), &name).unwrap_or(&name))
    }

    /// Whether the builtin has all the options that its call gives. Gives the message if not.
    pub(super) fn knows_options(&mut self, builtin: &super::Builtin, args: &[Expr]) -> bool {
        let given = flatten_rules(&args[builtin.positional(args).len()..]);
        let is_known = |name: &Expr| {
            builtin
                .options
                .iter()
                .any(|&(option, _)| same_name(name, &option.into()))
        };
        let unknown = given
            .into_iter()
            .filter_map(Expr::as_rule)
            .find(|(name, _)| !is_known(name));
        if let Some((name, _)) = unknown {
            self.message(
                builtin.symbol,
                "optx",
                &[name.clone(), builtin.symbol.into()],
            );
        }
        unknown.is_none()
    }
}
