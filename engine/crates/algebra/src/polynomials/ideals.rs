//! Polynomials modulo ideals: `GroebnerBasis`, `PolynomialReduce` and `PolynomialMod`.

use ferberite_core::eval::{Attempt, Builtin, Call, Failure};
use ferberite_core::expr::{Expr, Symbol};
use ferberite_core::polynomial::expand::expand_modulo;
use ferberite_core::rational::{Domain, Frame};
use ferberite_kernel::algebra::groebner::{self, Order};
use ferberite_kernel::algebra::{self, Fraction};
use ferberite_kernel::flint::modular_mpoly::Prime;
use ferberite_kernel::flint::mpoly::Polynomial;
use rug::Integer;

use super::arguments::{
    MODULUS, NOT_POLYNOMIAL, NOT_PRIME, Polynomials, ZERO_DIVISOR, domain, variables,
};
use crate::expansion::{BAD_VARIABLE, thread};
use crate::sym;

const ORDER: (Symbol, &str) = (sym::MonomialOrder, "Lexicographic");
const MESSAGES: &[(&str, &str)] = &[
    NOT_PRIME,
    ZERO_DIVISOR,
    NOT_POLYNOMIAL,
    BAD_VARIABLE,
    (
        "coeff",
        "The coefficient domain `1` is neither Rationals nor RationalFunctions.",
    ),
    ("mnmord", "`1` is not a known monomial order."),
];

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("GroebnerBasis")
        .typed(2, 3, groebner_basis)
        .options(&[(sym::CoefficientDomain, "Rationals"), MODULUS, ORDER])
        .messages(MESSAGES),
    Builtin::new("PolynomialReduce")
        .typed(3, 3, polynomial_reduce)
        .options(&[MODULUS, ORDER])
        .messages(MESSAGES),
    Builtin::new("PolynomialMod")
        .typed(2, 2, polynomial_mod)
        .messages(&[ZERO_DIVISOR]),
    Builtin::new("CoefficientDomain"),
    Builtin::new("RationalFunctions"),
    Builtin::new("MonomialOrder"),
    Builtin::new("Lexicographic"),
    Builtin::new("DegreeLexicographic"),
    Builtin::new("DegreeReverseLexicographic"),
];

fn monomial_order(call: &mut Call) -> Attempt<Order> {
    let value: Expr = call.option(sym::MonomialOrder)?;
    match value.as_symbol() {
        Some(sym::Lexicographic) => Ok(Order::Lexicographic),
        Some(sym::DegreeLexicographic) => Ok(Order::DegreeLexicographic),
        Some(sym::DegreeReverseLexicographic) => Ok(Order::DegreeReverseLexicographic),
        _ => Err(Failure::Message("mnmord", vec![value])),
    }
}

/// The polynomials of a list, an equation standing for the difference of its sides.
fn generators(argument: &Expr) -> Vec<Expr> {
    let items = argument
        .as_list()
        .unwrap_or(argument.operands(sym::And))
        .iter();
    let differences = items.flat_map(|item| match (item.as_bool(), item.as_call(sym::Equal)) {
        (Some(holds), _) => vec![Expr::int((!holds).into())],
        (_, Some(sides)) => sides
            .windows(2)
            .map(|pair| pair[0].clone() - pair[1].clone())
            .collect(),
        _ => vec![item.clone()],
    });
    differences.collect()
}

fn numerators(values: &[Fraction]) -> Vec<Polynomial> {
    values
        .iter()
        .map(|value| value.numerator().clone())
        .collect()
}

fn groebner_basis(call: &mut Call) -> Attempt {
    let args = call.args;
    let (order, domain) = (monomial_order(call)?, domain(call)?);
    let eliminated = args.get(2).map(variables).transpose()?.unwrap_or_default();
    let named = [eliminated, variables(&args[1])?].concat();
    let Polynomials {
        frame,
        values,
        variables,
    } = Polynomials::read(&domain, &generators(&args[0]), &named)?;
    let coefficients = call.option::<Expr>(sym::CoefficientDomain)?;
    let mut ranking = match coefficients.as_symbol() {
        Some(sym::Rationals) => frame.ranking(&variables),
        Some(sym::RationalFunctions) => variables,
        _ => return Err(Failure::Message("coeff", vec![coefficients])),
    };
    let field = frame.field();
    let mut basis = numerators(&values);
    if !eliminated.is_empty() {
        let gone: Vec<_> = eliminated
            .iter()
            .filter_map(|variable| frame.index_of(variable))
            .collect();
        basis = groebner::eliminate(field, &basis, &ranking, &gone)?;
        ranking.retain(|variable| !gone.contains(variable));
    }
    let basis = groebner::basis(field, &basis, &ranking, order)?;
    Ok(Expr::list(
        basis.iter().map(|element| frame.polynomial_expr(element)),
    ))
}

fn polynomial_reduce(call: &mut Call) -> Attempt {
    let args = call.args;
    let (order, domain) = (monomial_order(call)?, domain(call)?);
    let reduce = |dividend: &Expr| -> Attempt {
        let exprs = [std::slice::from_ref(dividend), &generators(&args[1])].concat();
        let Polynomials {
            frame,
            values,
            variables,
        } = Polynomials::read(&domain, &exprs, variables(&args[2])?)?;
        let (field, dividend, divisors) = (frame.field(), &values[0], &values[1..]);
        let (quotients, remainder) = groebner::divide(
            field,
            dividend.numerator(),
            &numerators(divisors),
            &variables,
            order,
        )?;
        let rescaled = |part: &Fraction, scale: &Polynomial| -> algebra::Outcome<Expr> {
            frame.expanded_expr(&field.mul(
                part,
                &field.fraction(scale.clone(), dividend.denominator().clone())?,
            )?)
        };
        let quotients = quotients
            .iter()
            .zip(divisors)
            .map(|(quotient, divisor)| rescaled(quotient, divisor.denominator()));
        let quotients = Expr::list(quotients.collect::<Result<Vec<_>, _>>()?);
        Ok(Expr::list([
            quotients,
            rescaled(&remainder, field.one().numerator())?,
        ]))
    };
    if args[0].has_head(sym::List) {
        args[0].try_map_args(reduce)
    } else {
        reduce(&args[0])
    }
}

fn polynomial_mod(call: &mut Call) -> Attempt {
    let args = call.args;
    let (integers, divisors): (Vec<_>, Vec<_>) = args[1]
        .operands(sym::List)
        .iter()
        .cloned()
        .partition(Expr::is_integer);
    let modulus = integers
        .iter()
        .filter_map(Expr::as_integer)
        .fold(Integer::new(), |modulus, next| modulus.gcd(&next));

    thread(&args[0], &mut |part| {
        let remainder = if divisors.is_empty() {
            part.clone()
        } else {
            remainder(part, &divisors, &modulus)?
        };
        Ok(expand_modulo(
            &remainder,
            Some(&modulus).filter(|modulus| !modulus.is_zero()),
        )?)
    })
}

/// The numerator's normal form modulo the ideal, in the lexicographic order of the divisors' generators.
fn remainder(expr: &Expr, divisors: &[Expr], modulus: &Integer) -> Attempt {
    let domain = Domain {
        prime: Prime::new(modulus),
        ..Domain::default()
    };
    let frame = Frame::over(&domain, divisors.iter().chain([expr]))?;
    let divisors = divisors
        .iter()
        .map(|divisor| frame.fraction(divisor))
        .collect::<Result<Vec<_>, _>>()?;
    let (field, value, ranking) = (frame.field(), frame.fraction(expr)?, frame.ranking(&[]));
    let remainder = if modulus.is_zero() || domain.prime.is_some() {
        let basis = groebner::basis(
            field,
            &numerators(&divisors),
            &ranking,
            Order::Lexicographic,
        )?;
        groebner::divide(
            field,
            value.numerator(),
            &basis,
            &ranking,
            Order::Lexicographic,
        )?
        .1
    } else {
        value
            .numerator()
            .reduced_without_division(&numerators(&divisors), modulus)?
            .ok_or(Failure::DivisionByZero)?
            .into()
    };
    Ok(frame.expanded_expr(&field.div(&remainder, &value.denominator().clone().into())?)?)
}
