//! Contexts, packages and the names of symbols.

use ferberite_core::eval::{Attempt, Builtin, Call, Eval, MANY, Outcome, Session, options};
use ferberite_core::expr::{Expr, Symbol, compare_text};
use ferberite_core::syntax::is_symbol_name;

use crate::sym;

ferberite_core::symbols! { DollarPackages = "$Packages" }

const NOT_A_CONTEXT: (&str, &str) = (
    "cxt",
    "`1` is not a context name, which ends in a backquote.",
);
const NOTHING_OPEN: (&str, &str) = ("noctx", "No context is open.");

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("$Context")
        .unprotected()
        .value(|| Expr::string("Global`")),
    Builtin::new("$ContextPath")
        .unprotected()
        .value(|| Expr::list([Expr::string("System`"), Expr::string("Global`")])),
    Builtin::new("$Packages")
        .unprotected()
        .value(|| Expr::list([Expr::string("Global`"), Expr::string("System`")])),
    Builtin::new("Contexts").typed(0, 1, contexts),
    Builtin::new("NameQ").typed(1, 1, |call| {
        let symbols = call.args[0]
            .as_str()
            .map(|name| matching_symbols(call.session, name));
        Ok(symbols.is_some_and(|symbols| !symbols.is_empty()).into())
    }),
    Builtin::new("Context").hold_first().function(0, 1, context),
    Builtin::new("Names").function(0, 1, names),
    Builtin::new("Begin")
        .function(1, 1, begin)
        .messages(&[NOT_A_CONTEXT]),
    Builtin::new("BeginPackage")
        .function(1, MANY, begin_package)
        .messages(&[NOT_A_CONTEXT]),
    Builtin::new("End")
        .function(0, 0, end)
        .messages(&[NOTHING_OPEN]),
    Builtin::new("EndPackage")
        .function(0, 0, end_package)
        .messages(&[NOTHING_OPEN]),
];

/// A symbol, or the one that a string names.
pub fn named_symbol(session: &mut Session, name: &Expr) -> Option<Symbol> {
    name.as_symbol().or_else(|| {
        name.as_str()
            .filter(|name| is_symbol_name(name))
            .map(|name| session.resolve(name))
    })
}

/// The symbols meant by symbols, name patterns and lists of them. Anything else gives a message.
pub fn named_symbols(session: &mut Session, call: &Expr, names: &[Expr]) -> Eval<Vec<Symbol>> {
    let mut symbols = Vec::new();
    for name in options::flatten_rules(names) {
        match (name.as_symbol(), name.as_str()) {
            (Some(symbol), _) => symbols.push(symbol),
            (_, Some(pattern)) => symbols.extend(matching_symbols(session, pattern)),
            _ => drop(session.reject(call, "ssym", std::slice::from_ref(name))?),
        }
    }
    Ok(symbols)
}

fn matching_symbols(session: &Session, pattern: &str) -> Vec<Symbol> {
    if is_symbol_name(pattern) {
        return Vec::from_iter(session.existing(pattern));
    }
    let (context_pattern, name_pattern) = pattern
        .rfind('`')
        .map_or(("", pattern), |end| pattern.split_at(end + 1));
    let context_pattern = if context_pattern.is_empty() {
        String::new()
    } else {
        absolute(session, context_pattern)
    };
    let matches = |&symbol: &Symbol| {
        let (context, name) = (session.owner_of(symbol).context(), symbol.short_name());
        fits(name_pattern, &name)
            && if context_pattern.is_empty() {
                session.shortest_name(symbol) == name
            } else {
                fits(&context_pattern, context)
            }
    };
    let mut symbols: Vec<Symbol> = session
        .known_symbols()
        .chain(Symbol::system_symbols())
        .filter(matches)
        .collect();
    symbols.sort();
    symbols
}

/// `*` stands for any characters, and `@` for one or more that are not capitals.
pub fn fits(pattern: &str, name: &str) -> bool {
    let start = pattern.find(['*', '@']).map(|end| &pattern[..end]);
    if !start.is_some_and(|start| name.starts_with(start)) {
        return pattern == name;
    }
    let name: Vec<char> = name.chars().collect();
    // reached[n] says that the pattern so far fits the first n characters.
    let mut reached: Vec<bool> = (0..=name.len()).map(|length| length == 0).collect();
    for wanted in pattern.chars() {
        let mut next = vec![wanted == '*' && reached[0]];
        for (index, &found) in name.iter().enumerate() {
            next.push(match wanted {
                '*' => reached[index + 1] || next[index],
                '@' => (reached[index] || next[index]) && !found.is_uppercase(),
                _ => reached[index] && found == wanted,
            });
        }
        reached = next;
    }
    reached[name.len()]
}

fn names(session: &mut Session, call: &Expr) -> Outcome {
    let everything = Expr::string("*");
    let patterns = call
        .args()
        .first()
        .unwrap_or(&everything)
        .operands(sym::List);
    let Some(patterns) = patterns
        .iter()
        .map(Expr::as_str)
        .collect::<Option<Vec<_>>>()
    else {
        return session.reject(call, "string", &[Expr::ONE, call.clone()]);
    };
    let symbols = patterns
        .into_iter()
        .flat_map(|pattern| matching_symbols(session, pattern));
    let mut names: Vec<String> = symbols
        .map(|symbol| session.shortest_name(symbol))
        .collect();
    names.sort_by(|left, right| compare_text(left, right));
    names.dedup();
    Ok(Some(Expr::list(names.into_iter().map(Expr::string))))
}

fn contexts(call: &mut Call) -> Attempt {
    let pattern = call.optional(0)?.unwrap_or("*");
    let used = call.session.known_symbols().map(Symbol::context);
    let mut contexts: Vec<&str> = used.chain([Symbol::GLOBAL, Symbol::SYSTEM]).collect();
    contexts.sort_by(|left, right| compare_text(left, right));
    contexts.dedup();
    contexts.retain(|context| fits(pattern, context));
    Ok(Expr::list(contexts.into_iter().map(Expr::string)))
}

/// Whether the context has been loaded, or is on the path.
pub fn is_package(session: &Session, context: &Expr) -> bool {
    let has_it = |variable| setting(session, variable).args().contains(context);
    [DollarPackages, sym::DollarContextPath]
        .into_iter()
        .any(has_it)
}

/// Puts a context at the front of a list of them, unless it is there.
pub fn put_first(session: &mut Session, variable: Symbol, context: &Expr) {
    let list = setting(session, variable);
    if !list.args().contains(context) {
        session.set_value(
            variable,
            Expr::list([context.clone()].into_iter().chain(list.parts())),
        );
    }
}

fn setting(session: &Session, variable: Symbol) -> Expr {
    session.value(variable).cloned().unwrap_or_default()
}

fn context(session: &mut Session, call: &Expr) -> Outcome {
    let Some(name) = call.args().first() else {
        return Ok(Some(setting(session, sym::DollarContext)));
    };
    match name
        .as_symbol()
        .or_else(|| matching_symbols(session, name.as_str()?).first().copied())
    {
        Some(symbol) => Ok(Some(Expr::string(session.owner_of(symbol).context()))),
        None => session.reject(call, "ssym", call.args()),
    }
}

fn absolute(session: &Session, context: &str) -> String {
    match context.strip_prefix('`') {
        Some(rest) => format!(
            "{}{rest}",
            setting(session, sym::DollarContext)
                .as_str()
                .unwrap_or_default()
        ),
        None => context.to_owned(),
    }
}

pub fn as_context(name: &Expr) -> Option<&str> {
    name.as_str()
        .filter(|name| name.ends_with('`') && is_symbol_name(&format!("{name}x")))
}

fn begin(session: &mut Session, call: &Expr) -> Outcome {
    let Some(name) = as_context(&call.args()[0]) else {
        return session.reject(call, "cxt", call.args());
    };
    let context = Expr::string(absolute(session, name));
    session.context_stack.push((
        setting(session, sym::DollarContext),
        setting(session, sym::DollarContextPath),
    ));
    session.set_value(sym::DollarContext, context.clone());
    Ok(Some(context))
}

fn begin_package(session: &mut Session, call: &Expr) -> Outcome {
    let needed: Vec<Expr> = options::flatten_rules(&call.args()[1..])
        .into_iter()
        .cloned()
        .collect();
    if as_context(&call.args()[0]).is_some() {
        put_first(session, DollarPackages, &call.args()[0]);
    }
    let before = setting(session, sym::DollarContextPath);
    for context in &needed {
        session.call(sym::Needs, [context.clone()])?;
    }
    // What those packages need in their turn is visible too.
    let after = setting(session, sym::DollarContextPath);
    let is_gained = |context: &Expr| !before.args().contains(context) && !needed.contains(context);
    let Some(context) = begin(session, call)? else {
        return Ok(None);
    };
    let path = [context.clone()]
        .into_iter()
        .chain(needed.iter().cloned())
        .chain(after.parts().filter(is_gained))
        .chain([Expr::string("System`")]);
    session.set_value(sym::DollarContextPath, Expr::list(path));
    Ok(Some(context))
}

fn end(session: &mut Session, call: &Expr) -> Outcome {
    let Some((outer, _)) = session.context_stack.pop() else {
        return session.reject(call, "noctx", &[]);
    };
    let closed = setting(session, sym::DollarContext);
    session.set_value(sym::DollarContext, outer);
    Ok(Some(closed))
}

fn end_package(session: &mut Session, call: &Expr) -> Outcome {
    let Some((outer, path)) = session.context_stack.pop() else {
        return session.reject(call, "noctx", &[]);
    };
    let package = setting(session, sym::DollarContext);
    let others = path.parts().filter(|context| *context != package);
    session.set_value(
        sym::DollarContextPath,
        Expr::list(std::iter::once(package.clone()).chain(others)),
    );
    session.set_value(sym::DollarContext, outer);
    Ok(Some(Expr::NULL))
}
