//! Coefficient, CoefficientList and Exponent.

use std::collections::BTreeSet;

use ferberite_core::arithmetic::{power, times};
use ferberite_core::eval::{Builtin, Outcome, Session};
use ferberite_core::expr::{Expr, deep};
use ferberite_core::polynomial::coefficients::{self, degree, exponents, monomials};
use ferberite_kernel::guard::{self, Halt};

use super::arguments::{
    BAD_MODULUS, BAD_VARIABLE, MODULUS_OPTION, invalid_variable, map_lists, recentred,
    with_polynomial,
};
use crate::sym;

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Coefficient")
        .listable()
        .function(2, 3, coefficient)
        .options(MODULUS_OPTION)
        .messages(&[BAD_MODULUS, BAD_VARIABLE]),
    Builtin::new("CoefficientList")
        .function(2, 3, coefficient_list)
        .options(MODULUS_OPTION)
        .messages(&[
            BAD_MODULUS,
            BAD_VARIABLE,
            (
                "dims",
                "`1` is not one non-negative integer for each variable.",
            ),
        ]),
    Builtin::new("Exponent")
        .listable()
        .function(2, 3, exponent)
        .options(MODULUS_OPTION)
        .messages(&[BAD_MODULUS, BAD_VARIABLE]),
];

fn coefficient(session: &mut Session, call: &Expr) -> Outcome {
    let call = &recentred(call).unwrap_or_else(|| call.clone());
    let args = session.positional(call);
    let exponent = args.get(2).cloned().unwrap_or(Expr::ONE);
    if let Some(form) = invalid_variable(&args[1..2]) {
        return session.reject(call, "ivar", form);
    }
    with_polynomial(session, call, |_, mut rest| {
        for factor in args[1].operands(sym::Times) {
            rest = if factor.is_number() {
                times([
                    rest,
                    power(factor, &times([Expr::MINUS_ONE, exponent.clone()])),
                ])
            } else {
                coefficients::coefficient(&rest, factor, &exponent)?
            };
        }
        Ok(Some(rest))
    })
}

fn coefficient_list(session: &mut Session, call: &Expr) -> Outcome {
    let call = &recentred(call).unwrap_or_else(|| call.clone());
    let args = session.positional(call);
    let variables = args[1].operands(sym::List);
    if let Some(variable) = invalid_variable(variables) {
        return session.reject(call, "ivar", variable);
    }
    let dimensions: Option<Vec<usize>> = match args.get(2).map(|given| {
        given
            .operands(sym::List)
            .iter()
            .map(Expr::as_usize)
            .collect::<Option<Vec<_>>>()
    }) {
        None => None,
        Some(Some(dimensions)) if dimensions.len() == variables.len() => Some(dimensions),
        Some(_) => return session.reject(call, "dims", &args[2..]),
    };
    with_polynomial(session, call, |_, polynomials| {
        map_lists(&polynomials, &mut |polynomial| {
            let terms = monomials(polynomial, variables)?;
            let needed = |place: usize| {
                terms
                    .iter()
                    .map(|(exponents, _)| exponents[place] + 1)
                    .max()
                    .unwrap_or(0)
            };
            let dimensions = dimensions
                .clone()
                .unwrap_or_else(|| (0..variables.len()).map(needed).collect());
            Ok(dense_array(&dimensions, terms)?)
        })
        .map(Some)
    })
}

/// Nested lists of zeros with each value at its position, counted from 0. One outside is dropped.
pub(super) fn dense_array(
    dimensions: &[usize],
    entries: Vec<(Vec<usize>, Expr)>,
) -> Result<Expr, Halt> {
    fn nest(dimensions: &[usize], cells: &mut impl Iterator<Item = Expr>) -> Expr {
        match dimensions.split_first() {
            Some((&length, inner)) => Expr::list((0..length).map(|_| deep(|| nest(inner, cells)))),
            None => cells.next().unwrap_or(Expr::ZERO),
        }
    }
    let size = dimensions
        .iter()
        .fold(1, |size: usize, &length| size.saturating_mul(length.max(1)));
    guard::check_length(size as u64)?;
    let mut cells = vec![Expr::ZERO; size];
    for (position, value) in entries {
        let mut places = position.iter().zip(dimensions);
        if let Some(cell) = places.try_fold(0, |cell, (&index, &length)| {
            (index < length).then(|| cell * length + index)
        }) {
            cells[cell] = value;
        }
    }
    Ok(nest(dimensions, &mut cells.into_iter()))
}

fn exponent(session: &mut Session, call: &Expr) -> Outcome {
    let call = &recentred(call).unwrap_or_else(|| call.clone());
    let args = session.positional(call);
    let (form, combine) = (&args[1], args.get(2).cloned().unwrap_or(sym::Max.into()));
    if let Some(form) = invalid_variable(&args[1..2]) {
        return session.reject(call, "ivar", form);
    }
    with_polynomial(session, call, |_, expr| {
        if combine.is(sym::Max)
            && let Some(degree) = degree(&expr, form)?
        {
            return Ok(Some(degree));
        }
        Ok(Some(Expr::from_vec(
            combine,
            product_exponents(&expr, form.operands(sym::Times))?,
        )))
    })
}

/// A term holds a product as often as it holds the scarcest of its factors.
fn product_exponents(expr: &Expr, factors: &[Expr]) -> Result<Vec<Expr>, Halt> {
    let factors: Vec<Expr> = factors
        .iter()
        .filter(|factor| !factor.is_number())
        .cloned()
        .collect();
    if let [form] = &factors[..] {
        return exponents(expr, form);
    }
    let counts = monomials(expr, &factors)?
        .into_iter()
        .map(|(exponents, _)| Expr::from(exponents.into_iter().min().unwrap_or(0)));
    Ok(counts.collect::<BTreeSet<_>>().into_iter().collect())
}
