//! Sums, products and quotients.

use std::collections::BTreeMap;

use ferberite_core::arithmetic::times;
use ferberite_core::eval::{Session, Unwind};
use ferberite_core::expr::Expr;
use ferberite_kernel::{guard, series as kernel};

use super::dense::{self, is_long};
use super::recurrence::solve;
use super::{Exponent, Order, Series, coefficient};

/// Sums the coefficients gathered for each exponent.
pub fn collect(
    session: &mut Session,
    gathered: BTreeMap<Exponent, Vec<Expr>>,
    order: Order,
) -> Result<Series, Unwind> {
    let mut terms = Vec::with_capacity(gathered.len());
    for (exponent, addends) in gathered
        .into_iter()
        .take_while(|(exponent, _)| order.covers(exponent))
    {
        guard::poll()?;
        terms.push((exponent, coefficient::sum(session, addends)?));
    }
    Ok(Series::new(terms, order))
}

pub fn add(
    session: &mut Session,
    addends: impl IntoIterator<Item = Series>,
) -> Result<Series, Unwind> {
    let mut order = Order::Exact;
    let mut gathered: BTreeMap<Exponent, Vec<Expr>> = BTreeMap::new();
    for series in addends {
        order = order.min(series.order);
        for term in series.terms {
            gathered
                .entry(term.exponent)
                .or_default()
                .push(term.coefficient);
        }
    }
    collect(session, gathered, order)
}

pub fn scale(session: &mut Session, series: Series, factor: &Expr) -> Result<Series, Unwind> {
    if factor.is_one() {
        return Ok(series);
    }
    if factor.is_zero() {
        return Ok(Series::remainder(Order::Exact));
    }
    series.try_map(|term| coefficient::product(session, factor, &term.coefficient))
}

/// The product, to its true order or to `cap` if that is lower.
pub fn multiply(
    session: &mut Session,
    left: &Series,
    right: &Series,
    cap: Order,
) -> Result<Series, Unwind> {
    let order = cap.min(left.product_order(right));
    if is_long(left) && is_long(right) {
        let shift = left.terms[0].exponent.clone() + &right.terms[0].exponent;
        let end = match &order {
            Order::At(order) => order.clone(),
            Order::Exact => left.degree() + right.degree() + 1,
        };
        if let Some((product, contents)) = dense::binary(
            &left.unit(),
            &right.unit(),
            &(end - &shift),
            kernel::multiply,
        )? {
            return scale(
                session,
                Series {
                    order,
                    ..product.shifted(&shift)
                },
                &times(contents),
            );
        }
    }
    multiply_sparse(session, left, right, order)
}

pub(super) fn multiply_sparse(
    session: &mut Session,
    left: &Series,
    right: &Series,
    order: Order,
) -> Result<Series, Unwind> {
    let mut gathered: BTreeMap<Exponent, Vec<Expr>> = BTreeMap::new();
    for first in &left.terms {
        guard::poll()?;
        for second in &right.terms {
            let exponent = first.exponent.clone() + &second.exponent;
            if !order.covers(&exponent) {
                break;
            }
            gathered
                .entry(exponent)
                .or_default()
                .push(&first.coefficient * &second.coefficient);
        }
    }
    collect(session, gathered, order)
}

/// The quotient below `order`, which the operands must support. The divisor's first term must not be zero.
pub fn divide(
    session: &mut Session,
    dividend: &Series,
    divisor: &Series,
    order: &Exponent,
) -> Result<Series, Unwind> {
    let (Some(top), Some(bottom)) = (dividend.terms.first(), divisor.terms.first()) else {
        return Ok(Series::remainder(Order::At(order.clone())));
    };
    let shift = top.exponent.clone() - &bottom.exponent;
    let (dividend, divisor, order) = (dividend.unit(), divisor.unit(), order.clone() - &shift);
    let quotient = if is_long(&divisor)
        && let Some((quotient, [above, below])) =
            dense::binary(&dividend, &divisor, &order, kernel::divide)?
    {
        scale(session, quotient, &(above / below))?
    } else {
        divide_sparse(session, &dividend, &divisor, &order)?
    };
    Ok(quotient.shifted(&shift))
}

/// The divisor starts with its constant term.
pub(super) fn divide_sparse(
    session: &mut Session,
    dividend: &Series,
    divisor: &Series,
    order: &Exponent,
) -> Result<Series, Unwind> {
    let inverse = coefficient::reciprocal(session, &divisor.terms[0].coefficient)?;
    let seeds = dividend.terms.iter().map(|term| term.exponent.clone());
    let [quotient] = solve(
        &divisor.terms[1..],
        seeds,
        order,
        |exponent, contributions| {
            let corrections = contributions.iter().map(|(term, [earlier])| {
                times([
                    Expr::MINUS_ONE,
                    inverse.clone(),
                    term.coefficient.clone(),
                    earlier.clone(),
                ])
            });
            let addends = corrections
                .chain([&inverse * &dividend.coefficient(exponent)])
                .collect();
            Ok([coefficient::sum(session, addends)?])
        },
    )?;
    Ok(quotient)
}

impl Series {
    /// The order to which the product with `other` is true.
    pub fn product_order(&self, other: &Series) -> Order {
        self.order
            .plus(&other.valuation())
            .min(other.order.plus(&self.valuation()))
    }

    /// The exponent of the last term, or zero.
    pub fn degree(&self) -> Exponent {
        self.terms
            .last()
            .map(|term| term.exponent.clone())
            .unwrap_or_default()
    }

    /// The series divided by the power of `t` with which it starts.
    pub fn unit(&self) -> Series {
        self.clone().shifted(
            &self
                .terms
                .first()
                .map(|term| -term.exponent.clone())
                .unwrap_or_default(),
        )
    }
}
