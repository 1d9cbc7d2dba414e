//! `InterpolatingPolynomial`: Newton's form in one variable, and the lowest total degree in several.

use ferberite_core::arithmetic::times;
use ferberite_core::eval::{Attempt, Builtin, Call, Failure};
use ferberite_core::expr::Expr;
use ferberite_core::rational::Frame;
use ferberite_kernel::algebra::Fraction;

use super::arguments::variables;
use crate::expansion::BAD_VARIABLE;
use crate::matrix::Matrix;
use crate::matrix::solve::{Zeros, solve};
use crate::sym;

pub static BUILTINS: &[Builtin] = &[Builtin::new("InterpolatingPolynomial")
    .typed(2, 2, interpolate)
    .messages(&[
        (
            "ipdata",
            "`1` is not a list of values, or of points with their values.",
        ),
        ("poised", "The point `1` is given more than once."),
        BAD_VARIABLE,
    ])];

/// A point with the value there and its first derivatives.
type Sample<'a> = (Expr, &'a [Expr]);

fn interpolate(call: &mut Call) -> Attempt {
    let args = call.args;
    let dimension = args[1].operands(sym::List).len();
    let samples = samples(&args[0], dimension)
        .ok_or_else(|| Failure::Message("ipdata", vec![args[0].clone()]))?;
    let mut points: Vec<_> = samples.iter().map(|(point, _)| point).collect();
    points.sort();
    if let Some(pair) = points.windows(2).find(|pair| pair[0] == pair[1]) {
        return Err(repeated(pair[0]));
    }
    match args[1].operands(sym::List) {
        [argument] => newton_form(&samples, argument),
        _ => lowest_degree(&samples, variables(&args[1])?),
    }
}

fn repeated(point: &Expr) -> Failure {
    Failure::Message("poised", vec![point.clone()])
}

fn samples(data: &Expr, dimension: usize) -> Option<Vec<Sample<'_>>> {
    let entries = data.as_list().filter(|entries| !entries.is_empty())?;
    let has_points = entries.iter().all(|entry| entry.has_head(sym::List));
    let sample = |(entry, position)| {
        let (point, values) = match Expr::operands(entry, sym::List) {
            values if !has_points => (Expr::int(position), values),
            [point, values] => (point.clone(), values.operands(sym::List)),
            [point, values @ ..] => (point.clone(), values),
            [] => return None,
        };
        let is_plain = |value: &Expr| !value.has_head(sym::List) && !value.is(sym::Automatic);
        let coordinates = point.operands(sym::List);
        let fits = coordinates.len() == dimension
            && (values.len() == 1 || dimension == 1 && !values.is_empty());
        (fits && values.iter().chain(coordinates).all(is_plain)).then(|| {
            (
                if dimension == 1 {
                    coordinates[0].clone()
                } else {
                    point.clone()
                },
                values,
            )
        })
    };
    entries.iter().zip(1..).map(sample).collect()
}

fn newton_form(samples: &[Sample], argument: &Expr) -> Attempt {
    let frame = Frame::of(
        samples
            .iter()
            .flat_map(|(point, values)| values.iter().chain([point])),
    )?;
    let field = frame.field();
    // A point stands once for each value given there.
    let nodes: Vec<_> = samples
        .iter()
        .flat_map(|sample| std::iter::repeat_n(sample, sample.1.len()))
        .collect();
    let points = nodes
        .iter()
        .map(|(point, _)| frame.fraction(point))
        .collect::<Result<Vec<_>, _>>()?;
    let mut differences = nodes
        .iter()
        .map(|(_, values)| frame.fraction(&values[0]))
        .collect::<Result<Vec<Fraction>, _>>()?;
    let mut factorial = rug::Rational::from(1);
    for order in 1..nodes.len() {
        factorial *= rug::Integer::from(order);
        for last in (order..nodes.len()).rev() {
            let (point, values) = nodes[last];
            let width = field.sub(&points[last], &points[last - order])?;
            differences[last] = if *point == nodes[last - order].0 {
                field.scale(&frame.fraction(&values[order])?, &factorial.clone().recip())?
            } else if frame.vanishes(width.numerator())? {
                return Err(repeated(point));
            } else {
                field.div(
                    &field.sub(&differences[last], &differences[last - 1])?,
                    &width,
                )?
            };
        }
    }
    let mut nested = Expr::ZERO;
    for ((point, _), difference) in nodes.iter().zip(&differences).rev() {
        if !(nested.is_zero() && difference.is_zero()) {
            nested = frame.value_expr(difference)? + (argument.clone() - point.clone()) * nested;
        }
    }
    Ok(nested)
}

fn lowest_degree(samples: &[Sample], variables: &[Expr]) -> Attempt {
    let values = Matrix::from_fn(samples.len(), 1, |row, _| samples[row].1[0].clone());
    // A monomial is the ascending list of the positions of its variables.
    let mut monomials: Vec<Vec<usize>> = vec![Vec::new()];
    for degree in 0..samples.len() {
        let at = |point: &[Expr], index: usize| {
            times(
                monomials[index]
                    .iter()
                    .map(|&position: &usize| point[position].clone()),
            )
        };
        let matrix = Matrix::from_fn(samples.len(), monomials.len(), |row, column| {
            at(samples[row].0.args(), column)
        });
        if let Some(solution) = solve(&matrix, &values, &Zeros::default())? {
            let terms = solution.entries().iter().enumerate();
            return Ok(terms
                .map(|(index, coefficient)| coefficient * at(variables, index))
                .sum());
        }
        let highest = monomials.iter().filter(|monomial| monomial.len() == degree);
        let raised = highest.flat_map(|monomial| {
            (monomial.last().copied().unwrap_or(0)..variables.len())
                .map(|position| [&monomial[..], &[position]].concat())
        });
        monomials.extend(raised.collect::<Vec<_>>());
    }
    Err(repeated(&samples[0].0))
}
