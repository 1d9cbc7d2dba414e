//! `RecurrenceTable`: the terms of sequences that recurrence equations define.

mod equations;
mod terms;

use ferberite_core::eval::iterate::Iteration;
use ferberite_core::eval::{Attempt, Builtin, Call, Failure, MANY, Session};
use ferberite_core::expr::{Expr, deep};
use ferberite_core::symbols;
use ferberite_kernel::guard;

use self::equations::{Unknowns, sides};
use self::terms::Terms;
use crate::sym;

symbols! { DependentVariables, WorkingPrecision }

pub static BUILTINS: &[&[Builtin]] = &[&[Builtin::new("RecurrenceTable")
    .typed(3, MANY, recurrence_table)
    .options(&[
        (DependentVariables, "Automatic"),
        (WorkingPrecision, "Automatic"),
    ])
    .messages(&[
        ("deqn", "`1` is not an equation or a list of equations."),
        (
            "nlnum",
            "`1` cannot be solved for a term that no other equation gives.",
        ),
        (
            "nspec",
            "`1` is not a range of integers with a known start.",
        ),
        (
            "undet",
            "The equations and initial conditions do not determine `1`.",
        ),
    ])]];

fn recurrence_table(call: &mut Call) -> Attempt {
    let specs = &call.args[2..];
    let variable = |spec: &Expr| match spec.as_list() {
        Some([variable, _, ..]) if variable.as_symbol().is_some() && spec.length() <= 4 => {
            Ok(variable.clone())
        }
        _ => Err(Failure::message("itform", [spec.clone()])),
    };
    let variables = specs.iter().map(variable).collect::<Attempt<Vec<_>>>()?;
    let mut equations = Vec::new();
    sides(&call.args[0], &mut equations)?;
    let precision = call.read_option(WorkingPrecision, |value| {
        match value.is(sym::Automatic) || value.is_infinity() {
            true => Some(None),
            false => {
                (value.is(sym::MachinePrecision) || value.is_number()).then(|| Some(value.clone()))
            }
        }
    })?;
    let named: Option<Expr> = call.option(DependentVariables)?;
    let sequences = match named {
        Some(named) => named.operands(sym::List).to_vec(),
        None => sequences(&equations, &call.args[1], &variables),
    };
    let wanted = call.args[1].replace(&mut |part| match sequences.contains(part) {
        true => Some(Expr::call(part, variables.iter().cloned())),
        false => sequences.contains(part.head()).then(|| part.clone()),
    });
    let unknowns = Unknowns {
        sequences,
        variables,
    };
    let formulas = unknowns.formulas(call.session, equations)?;
    let mut terms = Terms::new(unknowns, formulas, precision, &wanted);
    if (0..specs.len()).all(|place| terms.start(None, place).is_none()) {
        return Err(Failure::message("undet", [wanted]));
    }
    tabulate(call.session, &mut terms, &wanted, specs, 0)
}

/// The heads that are asked for, that have an initial condition, or that stand alone on the left of an equation.
fn sequences(equations: &[[Expr; 2]], wanted: &Expr, variables: &[Expr]) -> Vec<Expr> {
    let is_free = |expr: &Expr| expr.root_symbol().is_some_and(|root| !root.is_builtin());
    let is_call =
        |expr: &Expr| !expr.is_atom() && expr.length() == variables.len() && is_free(expr);
    let mut found = Vec::new();
    for item in wanted.operands(sym::List) {
        if item.is_atom() && is_free(item) && !variables.contains(item) {
            found.push(item.clone());
        } else if is_call(item) {
            found.push(item.head().clone());
        }
    }
    for [left, _] in equations {
        let is_condition = !variables.iter().any(|variable| left.contains(variable));
        left.any(&mut |part| {
            if is_call(part) && (is_condition || part == left) && !found.contains(part.head()) {
                found.push(part.head().clone());
            }
            false
        });
    }
    found
}

fn tabulate(
    session: &mut Session,
    terms: &mut Terms,
    wanted: &Expr,
    specs: &[Expr],
    place: usize,
) -> Attempt {
    let Some((spec, inner)) = specs.split_first() else {
        return terms.value(session, wanted);
    };
    let unusable = || Failure::message("nspec", [spec.clone()]);
    let range = match spec.args() {
        [variable, end] if !end.has_head(sym::List) => {
            let start = terms.start(None, place).ok_or_else(unusable)?;
            Expr::list([variable.clone(), start.into(), end.clone()])
        }
        _ => spec.clone(),
    };
    let iteration = Iteration::read(session, &range)?.map_err(|_| unusable())?;
    guard::check_length(iteration.count)?;
    let mut row = Vec::new();
    for step in 0..iteration.count {
        let index = iteration.value(session, step)?;
        terms.approach(session, index.as_i64().ok_or_else(unusable)?)?;
        let at_index = |expr: &Expr| expr.substitute(&spec.args()[0], &index);
        let inner: Vec<Expr> = inner.iter().map(at_index).collect();
        row.push(deep(|| {
            tabulate(session, terms, &at_index(wanted), &inner, place + 1)
        })?);
    }
    Ok(Expr::list(row))
}
