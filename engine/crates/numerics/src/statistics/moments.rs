//! Statistics that are sums over the data: moments, means of other kinds, and covariances.

use ferberite_core::arguments::each;
use ferberite_core::arithmetic::numbers::is_any_zero;
use ferberite_core::eval::{Attempt, Builtin, Call, Eval, Failure, Session};
use ferberite_core::expr::{Expr, sym};
use ferberite_core::structure::array::checked_size;
use ferberite_core::structure::elements::{is_collection, with_elements};

use super::sample::{NOT_DATA, by_columns, data, has_rows, map_columns, transposed};
use crate::distributions::{Distribution, summary};
use crate::lists::{mean, total, value};

const TOO_SHORT: (&str, &str) = ("shlen", "`1` has fewer than two elements.");
const UNPAIRED: (&str, &str) = (
    "vctmat",
    "The arguments of `1` are not two vectors, or two matrices, of one length.",
);
const ORDERS: (&str, &str) = (
    "orders",
    "One order for each column is expected at position `1` in `2`.",
);

const fn statistic(name: &str) -> Builtin {
    Builtin::new(name).messages(&[NOT_DATA, TOO_SHORT, UNPAIRED, ORDERS])
}

pub static BUILTINS: &[Builtin] = &[
    statistic("Moment").typed(2, 2, |call| moment(call, false)),
    statistic("CentralMoment").typed(2, 2, |call| moment(call, true)),
    statistic("Skewness").typed(1, 1, |call| standardised_moment(call, 3)),
    statistic("Kurtosis").typed(1, 1, |call| standardised_moment(call, 4)),
    statistic("RootMeanSquare").typed(1, 1, root_mean_square),
    statistic("GeometricMean").typed(1, 1, |call| of_columns(call, geometric_mean)),
    statistic("HarmonicMean").typed(1, 1, |call| of_columns(call, harmonic_mean)),
    statistic("Standardize").typed(1, 3, standardize),
    statistic("Covariance").typed(1, 2, |call| paired(call, false)),
    statistic("Correlation").typed(1, 2, |call| paired(call, true)),
];

fn of_columns(call: &mut Call, statistic: impl Fn(&mut Session, &Expr) -> Eval<Expr>) -> Attempt {
    by_columns(&data(call, 0)?, &mut |column| {
        Ok(statistic(call.session, column)?)
    })
}

fn centred(session: &mut Session, values: &Expr) -> Eval<Expr> {
    let centre = mean(session, values)?;
    value!(session, "values - centre", values, centre)
}

/// The powers of order 0 are 1, even that of zero.
fn powers(session: &mut Session, values: &Expr, order: &Expr) -> Eval<Expr> {
    match order.is_zero() {
        true => Ok(values.map_args(|_| Expr::ONE)),
        false => value!(session, "values^order", values, order),
    }
}

fn mean_power(session: &mut Session, values: &Expr, order: &Expr) -> Eval<Expr> {
    let powers = powers(session, values, order)?;
    mean(session, &powers)
}

fn moment(call: &mut Call, is_central: bool) -> Attempt {
    let order = &call.args[1];
    if let Some(distribution) = Distribution::read(call.session, &call.args[0])? {
        return distribution.moment(
            call.session,
            order.as_usize().ok_or(Failure::Unknown)?,
            is_central,
        );
    }
    let shifted = |session: &mut Session, column: &Expr| match is_central {
        true => centred(session, column),
        false => Ok(column.clone()),
    };
    if !order.has_head(sym::List) {
        return of_columns(call, |session, column| {
            let values = shifted(session, column)?;
            mean_power(session, &values, order)
        });
    }
    let data = data(call, 0)?;
    let width = data
        .part(0)
        .filter(|row| row.has_head(sym::List) && !has_rows(row))
        .map(|row| row.length());
    let orders = call.read(1, "orders", |arg| {
        each(arg, |order| Some(order.clone())).filter(|all| Some(all.len()) == width)
    })?;
    let mut factors = Vec::new();
    for (column, order) in transposed(&data)?.parts().zip(&orders) {
        let values = shifted(call.session, &column)?;
        factors.push(powers(call.session, &values, order)?);
    }
    let products = call.session.call(sym::Times, factors)?;
    Ok(mean(call.session, &products)?)
}

fn standardised_moment(call: &mut Call, order: i64) -> Attempt {
    if !is_collection(&call.args[0]) {
        return summary(call.session, call.expr)?.ok_or(Failure::Unknown);
    }
    of_columns(call, |session, column| {
        let values = centred(session, column)?;
        let (high, spread) = (
            mean_power(session, &values, &order.into())?,
            mean_power(session, &values, &2.into())?,
        );
        value!(session, "high/spread^(order/2)", high, spread, order)
    })
}

fn root_mean_square(call: &mut Call) -> Attempt {
    if let Some(distribution) = Distribution::read(call.session, &call.args[0])? {
        return Ok(distribution.moment(call.session, 2, false)?.sqrt());
    }
    of_columns(call, |session, column| {
        Ok(mean_power(session, column, &2.into())?.sqrt())
    })
}

fn geometric_mean(session: &mut Session, values: &Expr) -> Eval<Expr> {
    // A long product of machine reals would leave their range.
    let is_positive_real =
        |value: Expr| matches!(value.view(), ferberite_core::expr::View::Real(x) if x > 0.0);
    if values.parts().all(is_positive_real) && values.length() > 16 {
        let logarithms = value!(session, "Log[values]", values)?;
        let exponent = mean(session, &logarithms)?;
        return value!(session, "E^exponent", exponent);
    }
    Ok(values
        .parts()
        .product::<Expr>()
        .pow(Expr::ratio(1, values.length() as i64)))
}

fn harmonic_mean(session: &mut Session, values: &Expr) -> Eval<Expr> {
    if let Some(zero) = values.parts().find(is_any_zero) {
        return Ok(zero);
    }
    let reciprocals = powers(session, values, &Expr::MINUS_ONE)?;
    let (sum, count) = (total(session, &reciprocals)?, values.length());
    value!(session, "count/sum", count, sum)
}

/// The sum of products of two centred columns.
fn scatter(session: &mut Session, left: &Expr, right: &Expr) -> Eval<Expr> {
    let is_real = right
        .as_array()
        .is_some_and(|array| array.slice::<[f64; 2]>().is_none());
    let products = match is_real {
        true => value!(session, "left right", left, right)?,
        false => value!(session, "left Conjugate[right]", left, right)?,
    };
    total(session, &products)
}

fn enough_data(call: &Call, index: usize) -> Attempt {
    match data(call, index)? {
        data if data.length() < 2 => Err(Failure::message("shlen", [data])),
        data => Ok(data),
    }
}

fn standardize(call: &mut Call) -> Attempt {
    let data = enough_data(call, 0)?;
    let (session, args) = (&mut *call.session, call.args);
    let standardised = map_columns(&data, &mut |column| {
        let centre = match args.get(1) {
            Some(function) => session.call(function, [column.clone()])?,
            None => mean(session, column)?,
        };
        let scale = match args.get(2) {
            Some(function) => session.call(function, [column.clone()])?,
            None => {
                let values = centred(session, column)?;
                (scatter(session, &values, &values)? / (column.length() - 1)).sqrt()
            }
        };
        Ok(value!(
            session,
            "(column - centre)/scale",
            column,
            centre,
            scale
        )?)
    })?;
    Ok(match args[0].as_association() {
        Some(_) => with_elements(&args[0], standardised.parts()),
        None => standardised,
    })
}

fn paired(call: &mut Call, is_scaled: bool) -> Attempt {
    let (left, right) = (
        enough_data(call, 0)?,
        enough_data(call, call.args.len() - 1)?,
    );
    let is_deep = |data: &Expr| data.part(0).is_some_and(|row| has_rows(&row));
    if left.length() != right.length()
        || has_rows(&left) != has_rows(&right)
        || is_deep(&left)
        || is_deep(&right)
    {
        return Err(Failure::message("vctmat", [call.expr.clone()]));
    }
    let session = &mut *call.session;
    // Each centred column, with what its products are divided by.
    let mut prepare = |data: &Expr| -> Attempt<Vec<(Expr, Expr)>> {
        let columns = if has_rows(data) {
            transposed(data)?
        } else {
            Expr::list([data.clone()])
        };
        let prepared = columns.parts().map(|column| {
            let values = centred(session, &column)?;
            let square = if is_scaled {
                scatter(session, &values, &values)?
            } else {
                Expr::ONE
            };
            Ok((values, square))
        });
        prepared.collect()
    };
    let (rows, columns) = (prepare(&left)?, prepare(&right)?);
    let mut entries = Vec::with_capacity(checked_size(&[rows.len(), columns.len()])?);
    for (row, first) in &rows {
        for (column, second) in &columns {
            let (sum, freedom) = (scatter(session, row, column)?, left.length() - 1);
            entries.push(match is_scaled {
                true if row == column => value!(session, "sum/first", sum, first)?,
                true => value!(
                    session,
                    "sum/(Sqrt[first] Sqrt[second])",
                    sum,
                    first,
                    second
                )?,
                false => sum / freedom,
            });
        }
    }
    let dimensions = [rows.len(), columns.len()];
    Ok(Expr::nested(
        if has_rows(&left) { &dimensions } else { &[] },
        entries,
    ))
}
