//! `Factor` and its relatives.

use ferberite_core::eval::{Attempt, Builtin, Call};
use ferberite_core::expr::{Expr, Symbol};
use ferberite_core::numeric::is_numeric;
use ferberite_core::rational::{self, Domain, Factorization};
use ferberite_kernel::flint::factoring::Splitting;

use super::arguments::{
    BAD_EXTENSION, EXTENSION, FIELD_OPTIONS, FRACTION_OPTIONS, MODULUS, NOT_PRIME, TRIG,
    ZERO_DIVISOR, domain, each_part, variables,
};
use crate::expansion::{BAD_VARIABLE, MODULUS_OPTION, thread};
use crate::sym;

const GAUSSIAN: (Symbol, &str) = (sym::GaussianIntegers, "False");

const fn factoring(name: &str, function: fn(&mut Call) -> Attempt) -> Builtin {
    Builtin::new(name)
        .typed(1, 1, function)
        .options(&[EXTENSION, GAUSSIAN, MODULUS])
        .messages(&[NOT_PRIME, BAD_EXTENSION, ZERO_DIVISOR])
}

pub static BUILTINS: &[Builtin] = &[
    factoring("Factor", |call| factor(call, Splitting::Irreducible))
        .listable()
        .options(&[EXTENSION, GAUSSIAN, MODULUS, TRIG]),
    factoring("FactorList", |call| {
        factor_list(call, Splitting::Irreducible)
    }),
    factoring("FactorSquareFree", |call| {
        factor(call, Splitting::SquareFree)
    })
    .listable()
    .options(FRACTION_OPTIONS),
    factoring("FactorSquareFreeList", |call| {
        factor_list(call, Splitting::SquareFree)
    })
    .options(FIELD_OPTIONS),
    factoring("IrreduciblePolynomialQ", is_irreducible).listable(),
    Builtin::new("FactorTerms")
        .typed(1, 2, factor_terms)
        .options(MODULUS_OPTION)
        .messages(&[NOT_PRIME, ZERO_DIVISOR, BAD_VARIABLE]),
];

fn factor(call: &mut Call, splitting: Splitting) -> Attempt {
    let (args, domain) = (call.args, &domain(call)?);
    each_part(call, &args[0], |part| {
        Ok(rational::factorization(part, splitting, domain)?.into_expr())
    })
}

/// The factors that are not numbers, in canonical order with the denominator last, and the product of the others.
fn proper_factors(
    expr: &Expr,
    splitting: Splitting,
    domain: &Domain,
) -> Attempt<(Expr, Vec<(Expr, i64)>)> {
    let Factorization { constant, factors } = rational::factorization(expr, splitting, domain)?;
    let (numbers, mut factors): (_, Vec<_>) =
        factors.into_iter().partition(|(base, _)| is_numeric(base));
    factors.sort_by(|left, right| (left.1 < 0, &left.0).cmp(&(right.1 < 0, &right.0)));
    Ok((
        Factorization {
            constant,
            factors: numbers,
        }
        .into_expr(),
        factors,
    ))
}

fn factor_list(call: &mut Call, splitting: Splitting) -> Attempt {
    let (args, domain) = (call.args, &domain(call)?);
    let (constant, factors) = proper_factors(&args[0], splitting, domain)?;
    let numbers = match constant.as_rational().filter(|value| !value.is_integer()) {
        Some(value) => vec![
            (value.numer().clone().into(), 1),
            (value.denom().clone().into(), -1),
        ],
        None => vec![(constant, 1)],
    };
    Ok(Expr::list(numbers.into_iter().chain(factors).map(
        |(base, exponent)| Expr::list([base, exponent.into()]),
    )))
}

fn is_irreducible(call: &mut Call) -> Attempt {
    let (args, domain) = (call.args, &domain(call)?);
    let (_, factors) = proper_factors(&args[0], Splitting::Irreducible, domain)?;
    Ok(matches!(factors[..], [(_, 1)]).into())
}

fn factor_terms(call: &mut Call) -> Attempt {
    let (args, domain) = (call.args, &domain(call)?);
    let variables = args.get(1).map(variables).transpose()?.unwrap_or_default();
    Ok(thread(&args[0], &mut |part| {
        rational::factor_terms(part, variables, domain)
    })?)
}
