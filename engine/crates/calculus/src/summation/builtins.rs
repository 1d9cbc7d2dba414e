//! Sum and Product: term by term, or else in closed form.

use ferberite_core::arguments::need;
use ferberite_core::eval::iterate::{Iteration, Unusable};
use ferberite_core::eval::{Builtin, Eval, MANY, Outcome, Session, Silence};
use ferberite_core::expr::{Expr, Symbol, deep};
use ferberite_core::zero::possibly_zero;

use crate::summation::{self, Closed, Range};
use crate::sym;

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Sum")
        .hold_all()
        .function(2, MANY, |session, call| iterate(session, call, sym::Plus))
        .messages(&[("div", "The sum diverges.")]),
    Builtin::new("Product")
        .hold_all()
        .function(2, MANY, |session, call| iterate(session, call, sym::Times))
        .messages(&[("div", "The product diverges.")]),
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

fn iterate(session: &mut Session, call: &Expr, operation: Symbol) -> Outcome {
    let (spec, inner) = (&call.args()[1], &call.args()[2..]);
    let body = if inner.is_empty() {
        call.args()[0].clone()
    } else {
        call.with_args(call.args()[..1].iter().chain(inner).cloned())
    };
    if let Some(variable) = spec
        .as_symbol()
        .filter(|&variable| session.value(variable).is_none())
    {
        return indefinite(session, &body, variable, operation);
    }
    let iteration = match Iteration::read(session, spec)? {
        Ok(iteration) if iteration.count <= MOST_TERMS_WITHOUT_TRYING => iteration,
        Ok(iteration) if iteration.count < u64::MAX => {
            match in_closed_form(session, call, &body, operation)? {
                Some(closed) if closed.head() != call.head() => return Ok(Some(closed)),
                _ => iteration,
            }
        }
        Ok(_) | Err(Unusable::Symbolic) => return in_closed_form(session, call, &body, operation),
        Err(unusable) => {
            unusable.report(session, need!(call.head_symbol()), spec);
            return Ok(None);
        }
    };
    let mut values = Accumulator {
        operation,
        tiers: Vec::new(),
    };
    iteration.for_each(session, |session| {
        let value = deep(|| session.evaluate(&body))?;
        values.push(session, value).map(|()| true)
    })?;
    Ok(Some(values.finish()))
}

fn indefinite(session: &mut Session, body: &Expr, variable: Symbol, operation: Symbol) -> Outcome {
    let term = need!(general_term(session, body)?);
    session.quietly(|session| summation::indefinite(session, operation, &term, &variable.into()))
}

/// The value of the body while its variable has none. `None` if that gives a message.
fn general_term(session: &mut Session, body: &Expr) -> Outcome {
    let (term, complained) =
        session.quietly(|session| session.checking(Silence::All, |session| session.evaluate(body)));
    Ok(Some(term?).filter(|_| !complained))
}

/// Whether the general term gives the first few values. It does not if the body has a test such as PrimeQ.
fn is_faithful(
    session: &mut Session,
    body: &Expr,
    term: &Expr,
    variable: Symbol,
    range: &Range,
) -> Eval<bool> {
    const SAMPLES: i64 = 4;
    if body == term {
        return Ok(true);
    }
    let start = if range.first.is_number() {
        &range.first
    } else {
        &Expr::ONE
    };
    for steps in 0..SAMPLES {
        let point = session.evaluate(&(start + &range.step * Expr::int(steps)))?;
        session.set_value(variable, point);
        let values = [session.evaluate(body)?, session.evaluate(term)?];
        session.unset_value(variable);
        if values[0] != values[1] && !possibly_zero(&session.call(sym::Subtract, values)?)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// A closed form, or else the call with its parts evaluated, so that it outlives the values of outer variables.
fn in_closed_form(session: &mut Session, call: &Expr, body: &Expr, operation: Symbol) -> Outcome {
    let spec = if call.args()[1].has_head(sym::List) {
        call.args()[1].clone()
    } else {
        session.evaluate(&call.args()[1])?
    };
    let (index, bounds) = need!(spec.as_list().and_then(<[Expr]>::split_first));
    let variable = need!(index.as_symbol());
    let bounds = bounds
        .iter()
        .map(|bound| session.evaluate(bound))
        .collect::<Eval<Vec<_>>>()?;
    let range = need!(Range::from_bounds(&bounds));
    let (term, closed) = need!(session.block(&[variable], |session| -> Eval<_> {
        let term = need!(general_term(session, body)?);
        session.quietly(|session| {
            if !is_faithful(session, body, &term, variable, &range)? {
                return Ok(None);
            }
            let closed = summation::definite(session, operation, &term, index, &range)?;
            Ok(Some((term, closed)))
        })
    })?);
    match closed {
        Closed::Value(value) => Ok(Some(value)),
        Closed::Divergent => session.reject(call, "div", &[]),
        Closed::Unknown => {
            let spec = Expr::list([index.clone()].into_iter().chain(bounds));
            Ok(Some(match term.as_call(need!(call.head_symbol())) {
                Some([summand, inner @ ..]) if call.length() > 2 => call.with_args(
                    [summand.clone(), spec]
                        .into_iter()
                        .chain(inner.iter().cloned()),
                ),
                _ => call.with_args([term, spec]),
            }))
        }
    }
}
