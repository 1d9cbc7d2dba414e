//! Joins the crates: their records, and the calls that lead from a lower crate to a higher one.

use std::sync::LazyLock;

use ferberite_core::eval::{Builtin, Hooks, Registry, Session};
use ferberite_core::expr::Symbol;
use ferberite_core::functions::{self, MathFunction};

static CRATES: [Registry; 6] = [
    ferberite_core::BUILTINS,
    ferberite_language::BUILTINS,
    ferberite_numbers::BUILTINS,
    ferberite_algebra::BUILTINS,
    ferberite_calculus::BUILTINS,
    ferberite_numerics::BUILTINS,
];

static HOOKS: Hooks = Hooks {
    interval: ferberite_numbers::apply_to_interval,
    expand: ferberite_core::polynomial::expand::expand,
    approximate: ferberite_numbers::approximate,
    arrays: ferberite_numerics::ARRAY_HOOKS,
    series: ferberite_calculus::SERIES_HOOKS,
};

fn function_records() -> impl Iterator<Item = &'static MathFunction> {
    functions::FAMILIES
        .iter()
        .chain(ferberite_numbers::FAMILIES)
        .copied()
        .flatten()
}

/// Every builtin, subject by subject.
pub fn builtins() -> &'static [&'static Builtin] {
    static ALL: LazyLock<Vec<&Builtin>> = LazyLock::new(|| {
        functions::install(function_records());
        let subjects = CRATES.iter().copied().flatten();
        let mut all: Vec<&Builtin> = subjects.copied().flatten().copied().flatten().collect();
        all.extend(&*functions::builtins(function_records(), &all).leak());
        all
    });
    &ALL
}

pub fn session() -> Session {
    let mut session = Session::new(builtins(), &HOOKS);
    // The language had it under this name first, and older packages still use that.
    let find_file = Symbol::intern("System`Private`FindFile");
    session.set_value(find_file, Symbol::named("FindFile").into());
    session
}

#[cfg(test)]
mod tests {
    use ferberite_core::expr::sym;
    use ferberite_core::formula::parsed;

    use super::*;

    #[test]
    fn no_symbol_has_two_records() {
        let mut seen = std::collections::HashSet::new();
        for builtin in builtins() {
            assert!(seen.insert(builtin.symbol), "{}", builtin.symbol);
        }
    }

    #[test]
    fn every_formula_parses_and_every_rule_is_about_its_function() {
        for function in function_records() {
            for (shape, _) in function.values {
                assert!(parsed(shape).contains_symbol(function.name), "{shape}");
            }
            for (parameter, _) in function.partials {
                assert!(function.parameters.contains(parameter), "{parameter}");
            }
            for (place, _) in function.expansions {
                assert!(parsed(place).as_rule().is_some(), "{place}");
            }
            let rules = function
                .values
                .iter()
                .chain(function.partials)
                .chain(function.expansions);
            for text in rules
                .map(|(_, text)| *text)
                .chain(function.rotated)
                .chain(function.equivalent)
            {
                assert!(!parsed(text).is(sym::Null), "{text}");
            }
        }
    }
}
