//! What the builtins of this topic share in reading arguments and building results.

use ferberite_core::eval::{Eval, Outcome, Session};
use ferberite_core::expr::{Expr, Symbol};
use ferberite_core::numeric;
use ferberite_kernel::guard::{self, Halt};
use ferberite_kernel::number::{Number, Precision};
use ferberite_kernel::number_theory::gaussian::Gaussian;
use rug::{Integer, Rational};

use crate::sym;

pub const NOT_EXACT: (&str, &str) = ("exact", "`1` is not an exact number.");
pub const BAD_BASE: (&str, &str) = ("ibase", "The base `1` is not an integer greater than 1.");
pub const GAUSSIAN_OPTION: &[(Symbol, &str)] = &[(sym::GaussianIntegers, "False")];

/// `head[argument]`, yet to be evaluated.
pub fn of(head: Symbol, argument: &Expr) -> Expr {
    Expr::call(head, [argument.clone()])
}

/// `base^exponent`, yet to be evaluated.
pub fn raised(base: &Expr, exponent: Expr) -> Expr {
    Expr::call(sym::Power, [base.clone(), exponent])
}

pub fn is_indeterminate(expr: &Expr) -> bool {
    expr.is(sym::Indeterminate)
}

pub fn integers(items: &[Expr]) -> Option<Vec<Integer>> {
    items
        .iter()
        .map(|item| Some(item.as_integer()?.into_owned()))
        .collect()
}

pub fn integer_list(items: Vec<Integer>) -> Expr {
    Expr::list(items.into_iter().map(Expr::from))
}

/// A non-negative integer that sets the size of a result, which overflows if this does not fit a word.
pub fn count(n: &Integer) -> Result<u64, Halt> {
    n.to_i64().map(i64::unsigned_abs).ok_or(Halt::Overflow)
}

pub fn gaussian(expr: &Expr) -> Option<Gaussian> {
    Gaussian::from_number(&*expr.as_number()?)
}

/// The argument as a Gaussian integer, if it is complex or the call's option asks for that.
pub fn gaussian_argument(
    session: &mut Session,
    call: &Expr,
    position: usize,
) -> Eval<Option<Gaussian>> {
    let argument = &call.args()[position];
    let wanted =
        !argument.is_integer() || session.option(call, sym::GaussianIntegers)?.is(sym::True);
    Ok(gaussian(argument).filter(|_| wanted))
}

/// The base in a call's second argument, or 10.
pub fn read_base(session: &mut Session, call: &Expr) -> Option<Integer> {
    let given = call.part(1).unwrap_or(Expr::int(10));
    let base = given
        .as_integer()
        .filter(|base| **base > 1)
        .map(|base| base.into_owned());
    if base.is_none() && given.is_number() {
        session.message(call.head_symbol()?, BAD_BASE.0, &[given]);
    }
    base
}

/// The value of a numeric call with an inexact argument. At a pole of its formula, the exact
/// rules decide. A call on a series gives a series.
pub fn inexact_value(session: &mut Session, call: &Expr) -> Outcome {
    if call.args().iter().any(is_indeterminate) {
        return Ok(Some(Expr::INDETERMINATE));
    }
    if numeric::precision(call) == Precision::Exact || !numeric::is_numeric(call) {
        return (session.hooks.series.apply_function)(session, call);
    }
    if let Some(value) = numeric::evaluate_inexact(call) {
        return Ok(Some(value.into()));
    }
    guard::poll()?;
    let exact =
        call.try_map_args(|arg| session.call(sym::SetPrecision, [arg.clone(), Expr::infinity()]))?;
    let value = session.evaluate(&exact)?;
    Ok((value.head() != call.head()).then(|| {
        Expr::call(
            sym::N,
            [value, of(sym::Precision, &Expr::list(call.parts()))],
        )
    }))
}

/// The polynomial with these coefficients, constant first, at `x`.
pub fn polynomial_at(coefficients: Vec<Rational>, x: &Expr) -> Eval<Expr> {
    if let Some(x) = x.as_number().filter(|x| x.is_exact()) {
        guard::check_bits(x.bits().saturating_mul(coefficients.len() as u64))?;
        let step =
            |value: Number, next: Rational| guard::poll().map(|()| value.mul(&x).add(&next.into()));
        return Ok(coefficients
            .into_iter()
            .rev()
            .try_fold(0.into(), step)?
            .into());
    }
    let sum = ferberite_core::algebraic::polynomial(coefficients, x);
    Ok(numeric::evaluate_inexact(&sum).map_or(sum, Expr::from))
}

/// The list of the calls that have each of the items as their first argument.
pub fn threaded(call: &Expr, items: &[Expr]) -> Expr {
    let on = |item: &Expr| call.with_args([item.clone()].into_iter().chain(call.parts().skip(1)));
    Expr::list(items.iter().map(on))
}
