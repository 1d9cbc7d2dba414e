//! The classical number sequences and their polynomials.

use ferberite_core::eval::{Builtin, Outcome, Session};
use ferberite_core::expr::{Expr, deep};
use ferberite_core::numeric;
use ferberite_kernel::flint::sequences;
use ferberite_kernel::guard::{self, Halt};
use ferberite_kernel::number_theory::combinatorics;
use rug::{Integer, Rational};

use crate::arguments::{count, inexact_value, of, polynomial_at, raised};
use crate::sym;

const BAD_INDEX: &[(&str, &str)] = &[("intnm", "`1` is not a non-negative integer.")];
/// A harmonic number whose order is not an integer is written out up to this many terms.
const MAX_WRITTEN_TERMS: u64 = 100;

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Fibonacci")
        .function(1, 2, fibonacci_or_lucas)
        .numeric(),
    Builtin::new("LucasL")
        .function(1, 2, fibonacci_or_lucas)
        .numeric(),
    Builtin::new("BernoulliB")
        .function(1, 2, bernoulli)
        .listable()
        .messages(BAD_INDEX),
    Builtin::new("EulerE")
        .function(1, 2, euler)
        .listable()
        .messages(BAD_INDEX),
    Builtin::new("BellB")
        .function(1, 2, bell)
        .listable()
        .messages(BAD_INDEX),
    Builtin::new("StirlingS1")
        .function(2, 2, |session, call| {
            stirling(session, call, sequences::stirling_first)
        })
        .listable()
        .messages(BAD_INDEX),
    Builtin::new("StirlingS2")
        .function(2, 2, |session, call| {
            stirling(session, call, sequences::stirling_second)
        })
        .listable()
        .messages(BAD_INDEX),
    Builtin::new("HarmonicNumber")
        .function(1, 2, harmonic_number)
        .numeric(),
    Builtin::new("BellY").function(1, 3, bell_y),
];

/// A non-negative integer argument. Any other number there gives a message.
fn read_index(session: &mut Session, call: &Expr, position: usize) -> Option<Integer> {
    let argument = &call.args()[position];
    let index = argument.as_integer().filter(|index| !index.is_negative());
    if index.is_none() && argument.is_number() {
        session.message(
            call.head_symbol()?,
            BAD_INDEX[0].0,
            std::slice::from_ref(argument),
        );
    }
    Some(index?.into_owned())
}

fn fibonacci_or_lucas(session: &mut Session, call: &Expr) -> Outcome {
    let Some(n) = call.args()[0].as_integer() else {
        return inexact_value(session, call);
    };
    let (index, lucas) = (count(&n.as_abs())?, call.has_head(sym::LucasL));
    let value = match (call.part(1), lucas) {
        (None, false) => sequences::fibonacci(index)?.into(),
        (None, true) => (sequences::fibonacci(index.saturating_add(1))? * 2u32
            - sequences::fibonacci(index)?)
        .into(),
        (Some(x), false) => polynomial_at(combinatorics::fibonacci_polynomial(index)?, &x)?,
        (Some(x), true) => polynomial_at(combinatorics::lucas_polynomial(index)?, &x)?,
    };
    Ok(Some(if n.is_negative() && n.is_odd() == lucas {
        -value
    } else {
        value
    }))
}

type Polynomials = fn(u64) -> Result<Vec<Rational>, Halt>;

fn number_or_polynomial(
    session: &mut Session,
    call: &Expr,
    number: fn(Integer) -> Result<Expr, Halt>,
    polynomial: Polynomials,
) -> Outcome {
    let Some(n) = read_index(session, call, 0) else {
        return Ok(None);
    };
    Ok(Some(match call.part(1) {
        Some(x) => polynomial_at(polynomial(count(&n)?)?, &x)?,
        None => number(n)?,
    }))
}

fn bernoulli(session: &mut Session, call: &Expr) -> Outcome {
    let number = |n: Integer| {
        Ok(if n.is_odd() && n > 1 {
            Expr::ZERO
        } else {
            sequences::bernoulli(count(&n)?)?.into()
        })
    };
    number_or_polynomial(session, call, number, combinatorics::bernoulli_polynomial)
}

fn euler(session: &mut Session, call: &Expr) -> Outcome {
    let number = |n: Integer| {
        Ok(if n.is_odd() {
            Expr::ZERO
        } else {
            sequences::euler(count(&n)?)?.into()
        })
    };
    number_or_polynomial(session, call, number, combinatorics::euler_polynomial)
}

fn bell(session: &mut Session, call: &Expr) -> Outcome {
    number_or_polynomial(
        session,
        call,
        |n| Ok(sequences::bell(count(&n)?)?.into()),
        combinatorics::bell_polynomial,
    )
}

fn stirling(
    session: &mut Session,
    call: &Expr,
    number: fn(u64, u64) -> Result<Integer, Halt>,
) -> Outcome {
    let Some((n, k)) = read_index(session, call, 0).zip(read_index(session, call, 1)) else {
        return Ok(None);
    };
    Ok(Some(number(count(&n)?, count(&k)?)?.into()))
}

fn harmonic_number(session: &mut Session, call: &Expr) -> Outcome {
    let (n, order) = (&call.args()[0], call.part(1).unwrap_or(Expr::ONE));
    if n.is_infinity() {
        return Ok(numeric::compare(&order, &Expr::ONE).map(|side| {
            if side.is_gt() {
                of(sym::Zeta, &order)
            } else {
                n.clone()
            }
        }));
    }
    match (n.as_integer(), order.as_i64()) {
        (_, Some(order @ ..=0)) => polynomial_at(
            combinatorics::power_sum_polynomial(order.unsigned_abs())?,
            n,
        )
        .map(Some),
        (Some(n), Some(_)) if n.is_negative() => Ok(Some(Expr::complex_infinity())),
        (Some(n), Some(order)) => {
            let size = n.to_u64().zip(order.try_into().ok()).ok_or(Halt::Overflow);
            match size.and_then(|(n, order)| combinatorics::harmonic(n, order)) {
                // Too long a fraction to write out still has a numerical value.
                Err(Halt::Overflow) => Ok(None),
                sum => Ok(Some(sum?.into())),
            }
        }
        (Some(n), None) if let Some(terms @ ..=MAX_WRITTEN_TERMS) = n.to_u64() => {
            Ok(Some(Expr::call(
                sym::Plus,
                (1..=terms).map(|k| raised(&k.into(), -order.clone())),
            )))
        }
        _ => inexact_value(session, call),
    }
}

fn bell_y(_: &mut Session, call: &Expr) -> Outcome {
    match call.args() {
        [rows] => {
            let pair = |row: &Expr| {
                row.as_list()
                    .filter(|row| row.len() == 2)
                    .map(|row| (row[0].clone(), row[1].clone()))
            };
            let Some((outer, inner)) = rows
                .as_list()
                .and_then(|rows| rows.iter().map(pair).collect::<Option<(Vec<_>, Vec<_>)>>())
            else {
                return Ok(None);
            };
            let mut terms = Vec::new();
            for (blocks, factor) in (1..).zip(outer) {
                partial_bell(inner.len(), blocks, &inner, factor, &mut terms)?;
            }
            Ok(Some(Expr::from_vec(sym::Plus, terms)))
        }
        [n, k, values] => {
            let (Some(n), Some(k), Some(values)) = (n.as_usize(), k.as_usize(), values.as_list())
            else {
                return Ok(None);
            };
            let mut terms = Vec::new();
            partial_bell(n, k, values, Expr::ONE, &mut terms)?;
            Ok(Some(Expr::from_vec(sym::Plus, terms)))
        }
        _ => Ok(None),
    }
}

/// Adds `factor` times each term of the partial Bell polynomial: one for each way to put `n` things
/// in `blocks` blocks, of which `values` weighs each allowed size.
fn partial_bell(
    n: usize,
    blocks: usize,
    values: &[Expr],
    factor: Expr,
    terms: &mut Vec<Expr>,
) -> Result<(), Halt> {
    let size = values.len().min((n + 1).saturating_sub(blocks));
    if blocks == 0 || size.saturating_mul(blocks) < n || size == 0 {
        terms.extend((n == 0 && blocks == 0).then_some(factor));
        return Ok(());
    }
    let mut factor = factor;
    for taken in 0..=blocks.min(n / size) {
        guard::poll()?;
        let rest = n - taken * size;
        deep(|| {
            partial_bell(
                rest,
                blocks - taken,
                &values[..size - 1],
                factor.clone(),
                terms,
            )
        })?;
        let choices = Rational::from((
            combinatorics::binomial(&rest.into(), &size.into())?,
            taken + 1,
        ));
        factor = factor * Expr::from(choices) * values[size - 1].clone();
    }
    Ok(())
}
