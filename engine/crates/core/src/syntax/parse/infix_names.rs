//! The names of builtins in the infix syntax.

use crate::expr::{Symbol, sym};

/// Names that other systems have made familiar.
#[rustfmt::skip]
const ALIASES: &[(&str, Symbol)] = &[
    ("ln", sym::Log), ("diff", sym::D), ("pow", sym::Power), ("ceil", sym::Ceiling),
    ("asin", sym::ArcSin), ("acos", sym::ArcCos), ("atan", sym::ArcTan), ("acot", sym::ArcCot),
    ("asec", sym::ArcSec), ("acsc", sym::ArcCsc), ("asinh", sym::ArcSinh), ("acosh", sym::ArcCosh),
    ("atanh", sym::ArcTanh), ("acoth", sym::ArcCoth), ("asech", sym::ArcSech), ("acsch", sym::ArcCsch),
];

/// The builtin that `name` means directly before a parenthesis, whatever its case.
pub fn builtin(name: &str) -> Option<Symbol> {
    let alias = ALIASES
        .iter()
        .find(|entry| entry.0 == name)
        .map(|entry| entry.1);
    // `E`, `I`, `C` and `K` are no functions, so `e(x)`, `i(t)`, `c(n)` and `k(t)` stay the user's.
    let is_function =
        |symbol: &Symbol| symbol.is_builtin() && !matches!(&*symbol.name(), "E" | "I" | "C" | "K");
    alias.or_else(|| {
        Symbol::system_symbols()
            .filter(is_function)
            .find(|symbol| symbol.name().eq_ignore_ascii_case(name))
    })
}
