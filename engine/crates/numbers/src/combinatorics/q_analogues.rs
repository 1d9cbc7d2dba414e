//! The q-analogues of the rising factorial and the binomial coefficient.

use std::cmp::Ordering;

use ferberite_core::eval::{Builtin, Outcome, Session};
use ferberite_core::expr::Expr;
use ferberite_core::numeric;
use ferberite_kernel::guard;
use ferberite_kernel::number_theory::combinatorics::gaussian_binomial;

use crate::arguments::{inexact_value, of, polynomial_at, raised};
use crate::sym;

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("QPochhammer")
        .function(1, 3, q_pochhammer)
        .numeric(),
    Builtin::new("QBinomial")
        .function(3, 3, q_binomial)
        .numeric(),
];

fn q_pochhammer(session: &mut Session, call: &Expr) -> Outcome {
    match call.args() {
        [q] => Ok(Some(call.with_args([q.clone(), q.clone()]))),
        [a, ..] if a.is_zero() => Ok(Some(Expr::ONE)),
        [a, q] if a.is_one() || q.is_zero() => Ok(Some(Expr::ONE - a.clone())),
        [a, q, n] if n.is_infinity() => Ok(Some(call.with_args([a.clone(), q.clone()]))),
        [a, q, n] if let Some(length) = n.as_i64() => {
            guard::check_length(length.unsigned_abs().saturating_mul(16))?;
            let factor = |power: i64| {
                Expr::ONE
                    - if power == 0 {
                        a.clone()
                    } else {
                        a.clone() * raised(q, power.into())
                    }
            };
            let product = Expr::call(sym::Times, (length.min(0)..length.max(0)).map(factor));
            Ok(Some(raised(
                &product,
                Expr::int(if length < 0 { -1 } else { 1 }),
            )))
        }
        _ => inexact_value(session, call),
    }
}

fn q_binomial(_: &mut Session, call: &Expr) -> Outcome {
    let [n, k, q] = call.args() else {
        return Ok(None);
    };
    Ok(match (n.as_i64(), k.as_i64()) {
        _ if k.is_zero() || n == k => Some(Expr::ONE),
        _ if q.is_one() => Some(Expr::call(sym::Binomial, [n.clone(), k.clone()])),
        (Some(n @ 0..), Some(k)) if k < 0 || k > n => Some(Expr::ZERO),
        (Some(n @ 0..), Some(k)) => Some(polynomial_at(
            gaussian_binomial(n.unsigned_abs(), k.unsigned_abs())?,
            q,
        )?),
        (_, Some(1..)) if n.is_number() && q.is_number() => Some(quotient_of_products(n, k, q)),
        _ if call.args().iter().all(Expr::is_number)
            && call.args().iter().any(Expr::is_inexact_number) =>
        {
            // The infinite products converge only inside the unit circle.
            match numeric::compare(&of(sym::Abs, q), &Expr::ONE) {
                Some(Ordering::Less) => Some(quotient_of_products(n, k, q)),
                Some(Ordering::Greater) => {
                    Some(raised(q, k * (n - k)) * quotient_of_products(n, k, &q.recip()))
                }
                _ => None,
            }
        }
        _ => None,
    })
}

fn quotient_of_products(n: &Expr, k: &Expr, q: &Expr) -> Expr {
    let product = |start: Expr| Expr::call(sym::QPochhammer, [start, q.clone(), k.clone()]);
    product(raised(q, n - k + 1)) / product(q.clone())
}
