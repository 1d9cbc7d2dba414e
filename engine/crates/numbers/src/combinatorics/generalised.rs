//! The permanent, the q-factorial and Nørlund's polynomials.

use std::collections::BTreeMap;

use ferberite_core::arithmetic::plus;
use ferberite_core::eval::{Attempt, Builtin, Call, Failure};
use ferberite_core::expr::Expr;
use ferberite_core::polynomial::expand::expand;
use ferberite_kernel::flint::sequences::bernoulli;
use ferberite_kernel::guard;
use ferberite_kernel::number::Number;
use rug::Integer;

use crate::sym;

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Permanent")
        .typed(1, 1, permanent)
        .messages(&[("matsq", "Argument `1` of `2` must be a square matrix.")]),
    Builtin::new("QFactorial")
        .listable()
        .typed(2, 2, q_factorial),
    Builtin::new("NorlundB").listable().typed(2, 3, norlund),
];

/// Expands along the rows, once for each set of columns that are taken. Zero entries leave most sets unreached.
fn permanent(call: &mut Call) -> Attempt {
    let rows = call.args[0].as_list().ok_or(Failure::Unknown)?;
    let is_row = |row: &Expr| {
        let is_flat = |entries: &[Expr]| !entries.iter().any(|entry| entry.has_head(sym::List));
        row.length() == rows.len() && row.as_list().is_some_and(is_flat)
    };
    if !rows.iter().all(is_row) {
        return Err(call.wrong(0, "matsq"));
    }
    let mut minors = BTreeMap::from([(Integer::new(), vec![Expr::ONE])]);
    for row in rows {
        for (taken, terms) in std::mem::take(&mut minors) {
            guard::poll()?;
            let minor = expand(&plus(terms))?;
            for (column, entry) in (0..).zip(row.args()) {
                if !entry.is_zero() && !taken.get_bit(column) {
                    let more = taken.clone() | Integer::from(1) << column;
                    minors.entry(more).or_default().push(entry * &minor);
                }
            }
        }
    }
    Ok(expand(&plus(minors.into_values().flatten()))?)
}

fn natural(call: &Call) -> Attempt<usize> {
    let n = call.args[0].as_usize().ok_or(Failure::Unknown)?;
    guard::check_length(n as u64)?;
    Ok(n)
}

fn q_factorial(call: &mut Call) -> Attempt {
    let (n, q) = (natural(call)?, &call.args[1]);
    let one = q.as_number().filter(|q| !q.is_exact());
    let one = one.map_or(Expr::ONE, |q| {
        Number::from(1).with_precision(q.precision()).into()
    });
    let (mut factors, mut sum) = (vec![one], Expr::ONE);
    for k in 1..n {
        guard::poll()?;
        sum = sum + q.pow(k as i64);
        factors.push(sum.clone());
    }
    Ok(Expr::from_vec(sym::Times, factors))
}

/// The logarithmic derivative of the generating function `(t/(E^t - 1))^a E^(x t)` gives a recurrence.
fn norlund(call: &mut Call) -> Attempt {
    let (n, order) = (natural(call)?, &call.args[1]);
    let mut values = vec![Expr::ONE];
    for m in 1..=n {
        let mut terms = vec![call.optional::<Expr>(2)?.unwrap_or(Expr::ZERO) * &values[m - 1]];
        for k in (1..=m).filter(|&k| k == 1 || k % 2 == 0) {
            guard::poll()?;
            let weight = bernoulli(k as u64)? * Integer::from(m).binomial(k as u32) / m;
            terms.push(Expr::from(if k == 1 { weight } else { -weight }) * order * &values[m - k]);
        }
        values.push(expand(&plus(terms))?);
    }
    Ok(values.swap_remove(n))
}
