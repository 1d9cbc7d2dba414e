//! Sum and Product: term by term, or else in closed form.

use ferberite_algebra::roots::fresh_variable;
use ferberite_core::assumptions::Assumptions;
use ferberite_core::eval::iterate::{Iteration, Unusable};
use ferberite_core::eval::{
    Attempt, Builtin, Call, Eval, Failure, MANY, RuleKind, Session, optional,
};
use ferberite_core::expr::{Expr, Symbol, deep};
use ferberite_core::problem::{ASSUMPTIONS, Problem};

use super::closed::{Range, Task};
use super::convergence::check_compatible;
use super::summand::{Summand, body_of, operation_of};
use crate::sym;

ferberite_core::symbols! { GenerateConditions }

const OPTIONS: &[(Symbol, &str)] = &[ASSUMPTIONS, (GenerateConditions, "False")];
const NO_COMMON_REGION: (&str, &str) = (
    "cond",
    "The parts converge only where `1`, and no such values were found.",
);

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Sum")
        .hold_all()
        .typed(2, MANY, iterate)
        .options(OPTIONS)
        .messages(&[("div", "The sum diverges."), NO_COMMON_REGION]),
    Builtin::new("Product")
        .hold_all()
        .typed(2, MANY, iterate)
        .options(OPTIONS)
        .messages(&[("div", "The product diverges."), NO_COMMON_REGION]),
];

/// Past this many terms a closed form is tried first.
const MOST_TERMS_WITHOUT_TRYING: u64 = 100_000_000;

/// Combines values in a balanced tree, which keeps big numbers of like size and few values in memory.
struct Accumulator {
    operation: Symbol,
    tiers: Vec<Vec<Expr>>,
}

impl Accumulator {
    const FAN_IN: usize = 64;

    fn push(&mut self, session: &mut Session, mut value: Expr) -> Eval<()> {
        for tier in &mut self.tiers {
            tier.push(value);
            if tier.len() < Self::FAN_IN {
                return Ok(());
            }
            value = session.call(self.operation, tier.drain(..))?;
        }
        self.tiers.push(vec![value]);
        Ok(())
    }

    fn finish(self) -> Expr {
        Expr::call(self.operation, self.tiers.into_iter().rev().flatten())
    }
}

fn iterate(call: &mut Call) -> Attempt {
    if let Some((name, _)) = call.args[1..].iter().find_map(Expr::as_rule) {
        let details = [name.clone(), call.expr.head().clone()];
        return Err(Failure::message("optx", details));
    }
    let (spec, body) = (&call.args[1], body_of(call.session, call.expr));
    if spec
        .as_symbol()
        .is_some_and(|variable| call.session.value(variable).is_none())
    {
        return solve(call, &body, spec, None, &mut None);
    }
    let iteration = match Iteration::read(call.session, spec)? {
        Ok(iteration) if iteration.count <= MOST_TERMS_WITHOUT_TRYING => iteration,
        Ok(iteration) if iteration.count < u64::MAX => match optional(in_closed_form(call, &body))?
        {
            Some(closed) if closed.head() != call.expr.head() => return Ok(closed),
            _ => iteration,
        },
        Ok(_) | Err(Unusable::Symbolic) => return in_closed_form(call, &body),
        Err(Unusable::NotAVariable)
            if let Some(name) = spec.part(0).and_then(|it| indexed_name(&it)) =>
        {
            return with_indexed_variable(call, name);
        }
        Err(unusable) => {
            unusable.report(
                call.session,
                call.expr.root_symbol().unwrap_or(sym::Sum),
                spec,
            );
            return Err(Failure::Unknown);
        }
    };
    let mut values = Accumulator {
        operation: operation_of(call.expr),
        tiers: Vec::new(),
    };
    iteration.for_each(call.session, |session| {
        let value = deep(|| session.evaluate(&body))?;
        values.push(session, value).map(|()| true)
    })?;
    Ok(values.finish())
}

/// The head of an index such as `c[1]`.
fn indexed_name(index: &Expr) -> Option<Symbol> {
    index
        .head_symbol()
        .filter(|&name| !index.is_atom() && (!name.is_builtin() || name == sym::Subscript))
}

/// While the call is worked out, the index is defined as a new symbol, so that it is seen however the body arrives at it.
fn with_indexed_variable(call: &mut Call, name: Symbol) -> Attempt {
    let mut spec = match call.args[1].has_head(sym::List) {
        true => call.args[1].args().to_vec(),
        false => call.session.evaluate(&call.args[1])?.args().to_vec(),
    };
    let variable = fresh_variable(call.session);
    let index = std::mem::replace(spec.first_mut().ok_or(Failure::Unknown)?, variable.clone());
    let index = index.try_map_args(|part| call.session.evaluate(part))?;
    let spec = Expr::list(spec).try_map_args(|part| call.session.evaluate(part))?;
    let left = Expr::call(sym::HoldPattern, [index.clone()]);
    let rules = call.session.rules(name, RuleKind::Down);
    let earlier = rules
        .iter()
        .filter_map(Expr::as_rule)
        .find(|(it, _)| **it == left);
    let mut parts = call.expr.args().to_vec();
    parts[1] = spec;
    call.session
        .define(name, RuleKind::Down, index.clone(), variable.clone());
    let value = call.session.evaluate(&call.expr.with_args(parts));
    match earlier {
        Some((_, right)) => call
            .session
            .define(name, RuleKind::Down, index.clone(), right.clone()),
        None => _ = call.session.undefine(name, RuleKind::Down, &index),
    }
    Ok(value?.substitute(&variable, &index))
}

/// The closed form over a range, or without one the indefinite form. The general term is kept, if one is found.
fn solve(
    call: &mut Call,
    body: &Expr,
    index: &Expr,
    range: Option<&Range>,
    kept: &mut Option<Expr>,
) -> Attempt {
    let assumptions = Assumptions::of_call(call.session, call.expr)?;
    let shows_conditions: bool = call.option(GenerateConditions)?;
    let task = Task {
        operation: operation_of(call.expr),
        least_count: 1,
    };
    call.session.block(index.as_symbol().as_slice(), |session| {
        session.quietly(|session| {
            let mut summand = Summand::new(assumptions.clone());
            let term = kept.insert(summand.general_term(session, body, index, range)?);
            let mut problem = Problem::new(session, index, assumptions);
            summand
                .conditions
                .into_iter()
                .for_each(|it| problem.require(it));
            let value = match range {
                Some(range) => task.definite(&mut problem, term, range)?.value,
                None => task.indefinite(&mut problem, term)?,
            };
            check_compatible(&mut problem)?;
            Ok(if shows_conditions {
                problem.conditional(value)
            } else {
                value
            })
        })
    })
}

/// A closed form, or else the call with its parts evaluated, so that it outlives the values of outer variables.
fn in_closed_form(call: &mut Call, body: &Expr) -> Attempt {
    let spec = match call.args[1].has_head(sym::List) {
        true => call.args[1].clone(),
        false => call.session.evaluate(&call.args[1])?,
    };
    let (index, bounds) = spec
        .as_list()
        .and_then(<[Expr]>::split_first)
        .ok_or(Failure::Unknown)?;
    let bounds = bounds
        .iter()
        .map(|bound| call.session.evaluate(bound))
        .collect::<Eval<Vec<_>>>()?;
    let (range, mut term) = (Range::from_bounds(&bounds).ok_or(Failure::Unknown)?, None);
    match solve(call, body, index, Some(&range), &mut term) {
        Err(Failure::Unknown) => {}
        outcome => return outcome,
    }
    let mut parts = call.expr.args().to_vec();
    parts[1] = Expr::list([index.clone()].into_iter().chain(bounds));
    if let Some(term) = term {
        let inner = Some(call.session.positional(&term))
            .filter(|_| call.args.len() > 2 && term.head() == call.expr.head());
        let (summand, iterators) = inner
            .and_then(<[Expr]>::split_first)
            .unwrap_or((&term, &[][..]));
        parts[0] = summand.clone();
        parts.splice(2..call.args.len(), iterators.to_vec());
    }
    Ok(call.expr.with_args(parts))
}
