//! Inversion under composition.

use ferberite_core::eval::{Session, Unwind};
use ferberite_core::expr::Expr;
use ferberite_kernel::series as kernel;
use rug::Rational;

use super::dense::Grid;
use super::functions::unit_power;
use super::{Exponent, Order, Series, coefficient, recurrence};

/// Solves `z^valuation = t^valuation (1 + small)` for `t/z` as a series in `z`, true to the order of `small`.
pub fn revert(
    session: &mut Session,
    small: &Series,
    valuation: &Exponent,
    order: &Exponent,
) -> Result<Series, Unwind> {
    let Some(grid) = Grid::holding(&[small], order)? else {
        return revert_sparse(session, small, valuation, order);
    };
    // On the grid's own variable s = t^step the equation reads z^step = s (1 + small)^(step/valuation).
    let unit = unit_power(
        session,
        small,
        &(grid.step.clone() / valuation).into(),
        order,
    )?;
    let Some(mut values) = grid.rationals(&unit) else {
        return revert_sparse(session, small, valuation, order);
    };
    values.insert(0, Rational::new());
    let inverse = kernel::revert(&values, grid.length + 1)?;
    Ok(grid.series(kernel::power(
        &inverse[1..],
        &grid.step.clone().recip(),
        grid.length,
    )?))
}

/// Lagrange's formula, which holds for fractional exponents too.
pub(super) fn revert_sparse(
    session: &mut Session,
    small: &Series,
    valuation: &Exponent,
    order: &Exponent,
) -> Result<Series, Unwind> {
    let [support] = recurrence::solve(&small.terms, [Exponent::new()], order, |_, _| {
        Ok([Expr::ONE])
    })?;
    let exponents: Vec<&Exponent> = support
        .terms
        .iter()
        .map(|term| &term.exponent)
        .chain([order])
        .collect();
    let mut terms = Vec::new();
    for pair in exponents.windows(2) {
        let degree: Exponent = pair[0].clone() + 1;
        let power = unit_power(
            session,
            small,
            &(-degree.clone() / valuation).into(),
            pair[1],
        )?;
        terms.push((
            pair[0].clone(),
            coefficient::product(session, &degree.recip().into(), &power.coefficient(pair[0]))?,
        ));
    }
    Ok(Series::new(terms, Order::At(order.clone())))
}
