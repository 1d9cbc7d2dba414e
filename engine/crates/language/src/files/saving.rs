//! Writing definitions to a file, as inputs that make them again.

use ferberite_core::eval::{Attempt, Attributes, Builtin, Call, Failure, Session};
use ferberite_core::expr::{Expr, Symbol};
use ferberite_core::symbols;
use ferberite_core::syntax::{self, Form};
use indexmap::IndexSet;

use super::folders::{or_failed, path_of};
use super::writing::{append_to_file, replace_file};
use crate::evaluation::contexts::{as_context, is_package, named_symbols};
use crate::evaluation::definition::{Purpose, assignments};
use crate::sym;

symbols! { BeginPackage, EndPackage, Unprotect }

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Save")
        .hold_rest()
        .typed(2, 2, |call| or_failed(call, save)),
    Builtin::new("DumpSave")
        .hold_rest()
        .typed(2, 2, |call| or_failed(call, dump_save)),
];

/// The symbols that the second argument names. A context stands for all symbols in it and below it.
fn chosen(call: &mut Call) -> Attempt<IndexSet<Symbol>> {
    let pattern = |name: &Expr| {
        as_context(name).map_or(name.clone(), |context| {
            Expr::list([format!("{context}*"), format!("{context}*`*")].map(Expr::string))
        })
    };
    let names: Vec<Expr> = call.args[1]
        .operands(sym::List)
        .iter()
        .map(pattern)
        .collect();
    Ok(named_symbols(call.session, call.expr, &names)?
        .into_iter()
        .collect())
}

fn write(
    call: &mut Call,
    inputs: &[Expr],
    put: fn(&std::path::Path, &[u8]) -> std::io::Result<()>,
) -> Attempt<()> {
    let path = path_of(call, call.get(0)?)?;
    let mut text = String::new();
    for input in inputs {
        // Held, so that it is printed as it stands.
        let held = syntax::try_format(&Expr::call(sym::Hold, [input.clone()]), Form::Input)?;
        text += &held["Hold[".len()..held.len() - 1];
        text.push('\n');
    }
    let reason =
        |error: std::io::Error| [call.args[0].clone(), Expr::string(error.kind().to_string())];
    put(&path, text.as_bytes()).map_err(|error| Failure::message("nowrite", reason(error)))
}

/// The assignments for the symbols, and for those that they use and that `is_needed`.
fn with_dependencies(
    session: &Session,
    mut symbols: IndexSet<Symbol>,
    is_needed: impl Fn(Symbol) -> bool,
) -> Vec<Expr> {
    let (mut inputs, mut next) = (Vec::new(), 0);
    while let Some(&symbol) = symbols.get_index(next) {
        for input in assignments(session, symbol, Purpose::Reading) {
            input.any(&mut |part| {
                symbols.extend(part.as_symbol().filter(|&used| is_needed(used)));
                false
            });
            inputs.push(input);
        }
        next += 1;
    }
    inputs
}

fn save(call: &mut Call) -> Attempt {
    let symbols = chosen(call)?;
    let session = &*call.session;
    let is_needed = |used: Symbol| {
        !session.owner_of(used).is_system()
            && !session.attributes(used).contains(Attributes::PROTECTED)
    };
    let inputs = with_dependencies(session, symbols, is_needed);
    write(call, &inputs, append_to_file)?;
    Ok(Expr::NULL)
}

fn dump_save(call: &mut Call) -> Attempt {
    let symbols = chosen(call)?;
    let names = call.args[1].operands(sym::List);
    let mut inputs = Vec::new();
    for package in names.iter().filter(|name| is_package(call.session, name)) {
        if !matches!(package.as_str(), Some(Symbol::GLOBAL | Symbol::SYSTEM)) {
            inputs.extend([
                Expr::call(BeginPackage, [package.clone()]),
                Expr::call(EndPackage, []),
            ]);
        }
    }
    let is_protected = |symbol: &Symbol| {
        call.session
            .attributes(*symbol)
            .contains(Attributes::PROTECTED)
    };
    let (protected, others): (Vec<Symbol>, Vec<Symbol>) =
        symbols.iter().copied().partition(is_protected);
    // Naming every symbol makes those without a definition exist too.
    inputs.push(Expr::call(sym::Hold, others.into_iter().map(Expr::from)));
    inputs.push(Expr::call(Unprotect, protected.into_iter().map(Expr::from)));
    inputs.extend(with_dependencies(
        call.session,
        symbols,
        Symbol::is_temporary,
    ));
    inputs.push(Expr::NULL);
    write(call, &inputs, replace_file)?;
    let name = |name: &Expr| match name.as_symbol() {
        Some(_) => Expr::call(sym::HoldForm, [name.clone()]),
        None => name.clone(),
    };
    Ok(Expr::list(names.iter().map(name)))
}
