//! Options of a user's functions and of builtins.

use ferberite_core::eval::options::{find, flatten_rules, is_option, same_name};
use ferberite_core::eval::{Builtin, MANY, Outcome, Session};
use ferberite_core::expr::Expr;

use crate::sym;

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Options").function(1, 2, options),
    Builtin::new("SetOptions").function(1, MANY, set_options),
    Builtin::new("OptionValue").function(1, 4, option_value),
    Builtin::new("OptionsPattern"),
    Builtin::new("OptionQ").function(1, 1, |_, call| Ok(Some(is_option(&call.args()[0]).into()))),
    Builtin::new("FilterRules").function(2, 2, filter_rules),
];

/// The default rules of a symbol, a rule, or a list of those.
fn defaults(session: &Session, owners: &Expr) -> Vec<Expr> {
    let rules = |owner: &Expr| match owner.as_symbol() {
        Some(symbol) => session.default_options(symbol),
        None => owner.clone(),
    };
    let lists: Vec<Expr> = flatten_rules(std::slice::from_ref(owners))
        .into_iter()
        .map(rules)
        .collect();
    flatten_rules(&lists)
        .into_iter()
        .filter(|rule| rule.as_rule().is_some())
        .cloned()
        .collect()
}

fn position(rules: &[Expr], name: &Expr) -> Option<usize> {
    rules
        .iter()
        .position(|rule| rule.as_rule().is_some_and(|(key, _)| same_name(key, name)))
}

fn options(session: &mut Session, call: &Expr) -> Outcome {
    let owner = &call.args()[0];
    let rules = match owner.is_atom() {
        true => defaults(session, owner),
        false => flatten_rules(owner.args())
            .into_iter()
            .filter(|arg| is_option(arg))
            .cloned()
            .collect(),
    };
    let Some(names) = call.args().get(1) else {
        return Ok(Some(Expr::list(rules)));
    };
    let mut chosen = Vec::new();
    for name in names.operands(sym::List) {
        match position(&rules, name) {
            Some(index) => chosen.push(rules[index].clone()),
            None => session.message(sym::Options, "optnf", &[name.clone(), owner.clone()]),
        }
    }
    Ok(Some(Expr::list(chosen)))
}

fn set_options(session: &mut Session, call: &Expr) -> Outcome {
    let owner = &call.args()[0];
    let Some(symbol) = owner.as_symbol() else {
        return session.reject(call, "sym", &[owner.clone(), Expr::ONE]);
    };
    let mut rules = defaults(session, owner);
    for rule in flatten_rules(&call.args()[1..]) {
        let Some((name, _)) = rule.as_rule() else {
            return session.reject(call, "options", std::slice::from_ref(rule));
        };
        match position(&rules, name) {
            Some(index) => rules[index] = rule.clone(),
            None => return session.reject(call, "optnf", &[name.clone(), owner.clone()]),
        }
    }
    let rules = Expr::list(rules);
    session.set_default_options(symbol, rules.clone());
    Ok(Some(rules))
}

fn option_value(session: &mut Session, call: &Expr) -> Outcome {
    let (owner, given, names, wrapper) = match call.args() {
        [owner, names] => (owner, &[][..], names, None),
        [owner, given, names, wrapper @ ..] => {
            (owner, std::slice::from_ref(given), names, wrapper.first())
        }
        _ => return Ok(None),
    };
    let defaults = defaults(session, owner);
    for (name, _) in flatten_rules(given).into_iter().filter_map(Expr::as_rule) {
        if owner.as_symbol().is_some() && position(&defaults, name).is_none() {
            session.message(sym::OptionValue, "optx", &[name.clone(), owner.clone()]);
        }
    }
    let mut value = |name: &Expr| {
        let value = find(given, name)
            .or_else(|| find(&defaults, name))
            .cloned()
            .unwrap_or_else(|| {
                session.message(sym::OptionValue, "optnf", &[name.clone(), owner.clone()]);
                name.clone()
            });
        match wrapper {
            Some(wrapper) => Expr::call(wrapper, [value]),
            None => value,
        }
    };
    Ok(Some(if names.has_head(sym::List) {
        names.map_args(value)
    } else {
        value(names)
    }))
}

fn filter_rules(session: &mut Session, call: &Expr) -> Outcome {
    let names = |forms: &Expr| {
        let name = |form: &Expr| form.as_rule().map_or(form, |(name, _)| name).clone();
        Expr::call(
            sym::Alternatives,
            flatten_rules(std::slice::from_ref(forms))
                .into_iter()
                .map(name),
        )
    };
    let forms = &call.args()[1];
    let pattern = session.pattern(&if forms.has_head(sym::Except) {
        forms.map_args(names)
    } else {
        names(forms)
    });
    let mut kept = Vec::new();
    for rule in flatten_rules(&call.args()[..1]) {
        let Some((name, _)) = rule.as_rule() else {
            return session.reject(call, "options", std::slice::from_ref(rule));
        };
        if pattern.matches(session, name)? {
            kept.push(rule.clone());
        }
    }
    Ok(Some(Expr::list(kept)))
}
