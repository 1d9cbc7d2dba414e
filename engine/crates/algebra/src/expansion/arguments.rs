//! Ways of reading arguments that the polynomial builtins share.

use ferberite_core::eval::{Attempt, Eval, Failure, Outcome, Session};
use ferberite_core::expr::{Expr, Symbol};
use ferberite_core::polynomial::expand::expand_modulo;
use ferberite_core::polynomial::variables::occurs;
use rug::Integer;

use crate::sym;

pub const MODULUS_OPTION: &[(Symbol, &str)] = &[(sym::Modulus, "0")];

pub const BAD_MODULUS: (&str, &str) = ("modn", "The modulus `1` is not an integer.");
pub const BAD_VARIABLE: (&str, &str) = ("ivar", "`1` is not a valid variable.");

/// Applies `leaf` inside lists, rules, relations and logic, and to the coefficients of a series.
pub fn thread<E>(expr: &Expr, leaf: &mut impl FnMut(&Expr) -> Result<Expr, E>) -> Result<Expr, E> {
    let mut only_at = |expr: &Expr, place: usize| {
        let mut places = 0..;
        expr.try_map_args(|arg| {
            if places.next() == Some(place) {
                thread(arg, leaf)
            } else {
                Ok(arg.clone())
            }
        })
    };
    match expr.head_symbol() {
        Some(sym::SeriesData) => only_at(expr, 2),
        Some(sym::Association) => expr.try_map_args(|rule| only_at(rule, 1)),
        Some(
            sym::List
            | sym::Rule
            | sym::And
            | sym::Or
            | sym::Not
            | sym::Xor
            | sym::Nand
            | sym::Nor
            | sym::Implies
            | sym::Equivalent
            | sym::Piecewise,
        ) => expr.try_map_args(|arg| thread(arg, leaf)),
        _ if expr.is_relation() => expr.try_map_args(|arg| thread(arg, leaf)),
        _ => leaf(expr),
    }
}

/// Runs `body` with the call's modulus, which is `None` for 0. Any but an integer gives a message.
pub fn with_modulus(
    session: &mut Session,
    call: &Expr,
    body: impl FnOnce(&mut Session, Option<&Integer>) -> Outcome,
) -> Outcome {
    let value = session.option(call, sym::Modulus)?;
    match value.as_integer() {
        Some(modulus) => body(
            session,
            Some(&*modulus.as_abs()).filter(|modulus| !modulus.is_zero()),
        ),
        None => session.reject(call, "modn", std::slice::from_ref(&value)),
    }
}

/// The expression, or the terms that it has so far if it is a series.
pub fn without_order_term(session: &mut Session, expr: &Expr) -> Eval<Expr> {
    if occurs(&sym::SeriesData.into(), expr) {
        let terms = (session.hooks.series.normal)(expr);
        session.evaluate(&terms)
    } else {
        Ok(expr.clone())
    }
}

/// Runs `body` on the first argument, as a polynomial reduced by the call's modulus.
pub fn with_polynomial(
    session: &mut Session,
    call: &Expr,
    body: impl FnOnce(&mut Session, Expr) -> Outcome,
) -> Outcome {
    with_modulus(session, call, |session, modulus| {
        let mut polynomial = without_order_term(session, &call.args()[0])?;
        if modulus.is_some() {
            polynomial = thread(&polynomial, &mut |part| expand_modulo(part, modulus))?;
        }
        body(session, polynomial)
    })
}

/// The first of `forms` that cannot stand for a variable.
pub fn invalid_variable(forms: &[Expr]) -> Option<&[Expr]> {
    forms
        .iter()
        .find(|form| form.is_number() || form.has_head(sym::List) || form.as_rule().is_some())
        .map(std::slice::from_ref)
}

/// Applies `leaf` to each element of nested lists.
pub fn map_lists(expr: &Expr, leaf: &mut impl FnMut(&Expr) -> Eval<Expr>) -> Eval<Expr> {
    if expr.has_head(sym::List) {
        expr.try_map_args(|element| map_lists(element, leaf))
    } else {
        leaf(expr)
    }
}

/// A call on a series about `x0` and the form `x - x0`, as one on the same series about 0 and `x`.
pub fn recentred(call: &Expr) -> Option<Expr> {
    let [series, form, rest @ ..] = call.args() else {
        return None;
    };
    if !series.has_head(sym::SeriesData) || !form.has_head(sym::Plus) {
        return None;
    }
    let [variable, centre, terms @ ..] = series.args() else {
        return None;
    };
    let series = series.with_args([variable, &Expr::ZERO].into_iter().chain(terms).cloned());
    (*form == variable - centre)
        .then(|| call.with_args([&series, variable].into_iter().chain(rest).cloned()))
}

/// The variables of a list, or the one variable that stands alone.
pub fn variables(argument: &Expr) -> Attempt<&[Expr]> {
    let variables = argument.operands(sym::List);
    let is_compound = |variable: &&Expr| variable.is_arithmetic() || variable.as_str().is_some();
    match invalid_variable(variables)
        .and_then(<[Expr]>::first)
        .or_else(|| variables.iter().find(is_compound))
    {
        Some(invalid) => Err(Failure::Message("ivar", vec![invalid.clone()])),
        None => Ok(variables),
    }
}
