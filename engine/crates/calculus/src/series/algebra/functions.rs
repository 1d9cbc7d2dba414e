//! Functions of a small series: one with positive exponents alone.
//!
//! Each result is computed below an order that the caller knows its argument to support.

use std::collections::BTreeMap;

use ferberite_core::arithmetic::times;
use ferberite_core::eval::{Session, Unwind};
use ferberite_core::expr::Expr;
use ferberite_kernel::guard;
use ferberite_kernel::series::{self as kernel, Elementary};
use rug::Rational;

use super::dense::{self, Grid, is_long};
use super::recurrence::{Contribution, solve};
use super::ring::{add, collect, divide, multiply};
use super::{Exponent, Order, Series, Term, coefficient};

/// `t d/dt`, with the coefficients as constants.
pub fn euler_derivative(session: &mut Session, series: &Series) -> Result<Series, Unwind> {
    series.try_map(|term| {
        coefficient::product(session, &term.exponent.clone().into(), &term.coefficient)
    })
}

/// The inverse of [`euler_derivative`] on a small series.
pub fn euler_integral(session: &mut Session, small: &Series) -> Result<Series, Unwind> {
    small.try_map(|term| {
        coefficient::product(
            session,
            &term.exponent.clone().recip().into(),
            &term.coefficient,
        )
    })
}

pub fn elementary(
    session: &mut Session,
    function: Elementary,
    small: &Series,
    order: &Exponent,
) -> Result<Series, Unwind> {
    if (is_long(small) || matches!(function, Elementary::Tan | Elementary::Tanh))
        && let Some(result) = dense::unary(small, order, |values, length| {
            kernel::elementary(function, &values, length)
        })?
    {
        return Ok(result);
    }
    elementary_sparse(session, function, small, order)
}

pub(super) fn elementary_sparse(
    session: &mut Session,
    function: Elementary,
    small: &Series,
    order: &Exponent,
) -> Result<Series, Unwind> {
    if function == Elementary::Exp {
        let [result] = solve(
            &small.terms,
            [Exponent::new()],
            order,
            |exponent, contributions| {
                Ok([if exponent.is_zero() {
                    Expr::ONE
                } else {
                    integrate_step(session, exponent, contributions, 0, 1)?
                }])
            },
        )?;
        return Ok(result);
    }
    let sign = if matches!(
        function,
        Elementary::Sin | Elementary::Cos | Elementary::Tan
    ) {
        -1
    } else {
        1
    };
    let [sine, cosine] = solve(
        &small.terms,
        [Exponent::new()],
        order,
        |exponent, contributions| {
            if exponent.is_zero() {
                return Ok([Expr::ZERO, Expr::ONE]);
            }
            Ok([
                integrate_step(session, exponent, contributions, 1, 1)?,
                integrate_step(session, exponent, contributions, 0, sign)?,
            ])
        },
    )?;
    match function {
        Elementary::Sin | Elementary::Sinh => Ok(sine),
        Elementary::Cos | Elementary::Cosh => Ok(cosine),
        _ => divide(session, &sine, &cosine, order),
    }
}

/// The next coefficient of the `y` with `y' = sign input' z`, where `z` is the unknown at `source`.
fn integrate_step<const N: usize>(
    session: &mut Session,
    exponent: &Exponent,
    contributions: &[Contribution<N>],
    source: usize,
    sign: i32,
) -> Result<Expr, Unwind> {
    let addends = contributions.iter().map(|(term, earlier)| {
        let weight = term.exponent.clone() * sign / exponent;
        times([
            weight.into(),
            term.coefficient.clone(),
            earlier[source].clone(),
        ])
    });
    coefficient::sum(session, addends.collect())
}

/// `Log[1 + small]`.
pub fn logarithm(
    session: &mut Session,
    small: &Series,
    order: &Exponent,
) -> Result<Series, Unwind> {
    let slope = euler_derivative(session, small)?;
    let argument = add(session, [Series::one(), small.clone()])?;
    let quotient = divide(session, &slope, &argument, order)?;
    euler_integral(session, &quotient)
}

/// `(1 + small)^exponent`.
pub fn unit_power(
    session: &mut Session,
    small: &Series,
    exponent: &Expr,
    order: &Exponent,
) -> Result<Series, Unwind> {
    if is_long(small)
        && let Some(exponent) = exponent.as_rational()
        && let Some(result) = dense::unary(small, order, |mut values, length| {
            values.resize(values.len().max(1), Rational::new());
            values[0] += 1;
            kernel::power(&values, &exponent, length)
        })?
    {
        return Ok(result);
    }
    unit_power_sparse(session, small, exponent, order)
}

/// J. C. P. Miller's recurrence. On a monomial it leaves each binomial coefficient as a product.
pub(super) fn unit_power_sparse(
    session: &mut Session,
    small: &Series,
    power: &Expr,
    order: &Exponent,
) -> Result<Series, Unwind> {
    let [result] = solve(
        &small.terms,
        [Exponent::new()],
        order,
        |exponent, contributions| {
            if exponent.is_zero() {
                return Ok([Expr::ONE]);
            }
            let addends = contributions.iter().map(|(term, [earlier])| {
                let steps = exponent.clone() / &term.exponent;
                let falling = power + &Expr::from(1 - steps.clone());
                times([
                    steps.recip().into(),
                    falling,
                    term.coefficient.clone(),
                    earlier.clone(),
                ])
            });
            Ok([coefficient::sum(session, addends.collect())?])
        },
    )?;
    Ok(result)
}

/// The sum of `outer[k] small^k`.
pub fn compose(
    session: &mut Session,
    outer: &[Expr],
    small: &Series,
    order: &Exponent,
) -> Result<Series, Unwind> {
    if small.terms.len() > 1
        && let Some(outer) = outer
            .iter()
            .map(|value| Some(value.as_rational()?.into_owned()))
            .collect::<Option<Vec<_>>>()
        && let Some(grid) = Grid::holding(&[small], order)?
        && let Some(inner) = grid.rationals(small)
    {
        return Ok(grid.series(kernel::compose(&outer, &inner, grid.length)?));
    }
    compose_sparse(session, outer, small, order)
}

pub(super) fn compose_sparse(
    session: &mut Session,
    outer: &[Expr],
    small: &Series,
    order: &Exponent,
) -> Result<Series, Unwind> {
    let order = Order::At(order.clone());
    let mut gathered: BTreeMap<Exponent, Vec<Expr>> = BTreeMap::new();
    let mut power = Series::one();
    for (index, factor) in outer.iter().enumerate() {
        guard::poll()?;
        if index > 0 {
            power = multiply(session, &power, small, order.clone())?;
        }
        for Term {
            exponent,
            coefficient,
        } in &power.terms
        {
            gathered
                .entry(exponent.clone())
                .or_default()
                .push(factor * coefficient);
        }
    }
    collect(session, gathered, order)
}
