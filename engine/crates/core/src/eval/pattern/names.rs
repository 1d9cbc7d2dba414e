//! The variables of a pattern.

use crate::expr::{Expr, Symbol, sym};

fn pattern_name(expr: &Expr) -> Option<Symbol> {
    expr.as_call(sym::Pattern)?.first()?.as_symbol()
}

/// Adds each name that the pattern binds, once.
pub fn collect_names(pattern: &Expr, names: &mut Vec<Symbol>) {
    pattern.any(&mut |part| {
        names.extend(pattern_name(part).filter(|name| !names.contains(name)));
        false
    });
}

pub fn repeats_a_name(pattern: &Expr) -> bool {
    let mut seen = rustc_hash::FxHashSet::default();
    pattern.any(&mut |part| pattern_name(part).is_some_and(|name| !seen.insert(name)))
}

/// The pattern without the names that occur once, and with the others numbered, so that `f[_]`, `f[x_]` and
/// `f[y_]` become equal.
pub fn anonymous(pattern: &Expr) -> Expr {
    let mut names = Vec::new();
    collect_names(pattern, &mut names);
    let mut counts = vec![0; names.len()];
    pattern.any(&mut |part| {
        if let Some(index) = names.iter().position(|&name| part.is(name)) {
            counts[index] += 1;
        }
        false
    });
    let mut counts = counts.into_iter();
    names.retain(|_| counts.next() > Some(1));
    numbered(pattern, &names)
}

fn numbered(pattern: &Expr, names: &[Symbol]) -> Expr {
    pattern.replace(&mut |part| {
        if let Some(name) = pattern_name(part).filter(|_| part.length() == 2) {
            return (!names.contains(&name))
                .then(|| part.descend(|| numbered(&part.args()[1], names)));
        }
        let index = names.iter().position(|&name| part.is(name))?;
        Some(sym::Pattern.with_serial(index as u64 + 1).into())
    })
}

/// The hidden variable to which `OptionsPattern[]` binds the options given.
pub(super) fn options_name() -> Symbol {
    sym::OptionsPattern.renamed()
}

/// Rewrites `OptionValue[name]` in the two sides of a rule to look among the options that its left side matches.
pub fn bind_option_values(sides: [Expr; 2]) -> [Expr; 2] {
    if !sides[0].contains_symbol(sym::OptionsPattern) {
        return sides;
    }
    let mut owner = None;
    let mut enclosing = None;
    sides[0].any(&mut |part| {
        let is_options = |arg: &Expr| arg.any(&mut |inner| inner.has_head(sym::OptionsPattern));
        if let Some(defaults) = part.as_call(sym::OptionsPattern) {
            owner = defaults
                .first()
                .or(enclosing.as_ref())
                .cloned()
                .or_else(|| Some(Expr::list([])));
        } else if !part.is_atom()
            && part.root_symbol().is_some_and(|root| !root.is_reserved())
            && part.args().iter().any(is_options)
        {
            enclosing = part.root_symbol().map(Expr::from);
        }
        owner.is_some()
    });
    match owner {
        Some(owner) => sides.map(|side| with_explicit_options(&side, &owner)),
        None => sides,
    }
}

fn with_explicit_options(expr: &Expr, owner: &Expr) -> Expr {
    let expr = expr.map_parts(|part| with_explicit_options(part, owner));
    let given = || Expr::list([options_name().into()]);
    match expr.as_call(sym::OptionValue) {
        Some([name]) => expr.with_args([owner.clone(), given(), name.clone()]),
        Some([owner, name]) => expr.with_args([owner.clone(), given(), name.clone()]),
        _ => expr,
    }
}
