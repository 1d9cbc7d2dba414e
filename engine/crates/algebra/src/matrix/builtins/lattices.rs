//! Lattices, integer relations, and the normal forms of integer matrices.

use ferberite_core::assumptions::Assumptions;
use ferberite_core::decide::{Verdict, is_zero};
use ferberite_core::eval::{Attempt, Builtin, Call, Failure};
use ferberite_core::expr::Expr;
use ferberite_core::numeric::{self, approximate, to_f64};
use ferberite_core::structure::array::checked_size;
use ferberite_kernel::flint::lattice;
use ferberite_kernel::matrix::Matrix;
use ferberite_kernel::number::{Number, Precision};
use rug::ops::Pow;
use rug::{Integer, Rational};

use super::arguments::{NOT_MATRIX, NOT_VECTOR, rectangular, vector};
use crate::matrix::solve::{Zeros, row_reduce};

/// The precisions at which a relation between exact numbers is sought.
const DIGITS: [f64; 4] = [30.0, 100.0, 300.0, 1000.0];

const fn of_rationals(name: &str) -> Builtin {
    Builtin::new(name).messages(&[
        NOT_MATRIX,
        ("latm", "The entries of `1` are not all rational numbers."),
    ])
}

pub static BUILTINS: &[Builtin] = &[
    of_rationals("LatticeReduce").typed(1, 1, lattice_reduce),
    of_rationals("HermiteDecomposition").typed(1, 1, |call| {
        let (integers, scale) = cleared(call)?;
        let [u, h] = lattice::hermite(&integers)?;
        Ok(Expr::list([divided(&u, &1.into()), divided(&h, &scale)]))
    }),
    of_rationals("SmithDecomposition").typed(1, 1, |call| {
        let (integers, scale) = cleared(call)?;
        let [u, s, v] = lattice::smith(&integers)?;
        Ok(Expr::list([
            divided(&u, &1.into()),
            divided(&s, &scale),
            divided(&v, &1.into()),
        ]))
    }),
    Builtin::new("FindIntegerNullVector")
        .typed(1, 2, find_relation)
        .messages(&[
            NOT_VECTOR,
            (
                "rnum",
                "A list of two or more numbers is expected at position `1` in `2`.",
            ),
            (
                "bound",
                "A positive bound is expected at position `1` in `2`.",
            ),
            ("rnfu", "No integer relation was found for `1`."),
            (
                "ztest",
                "The relation holds to `1` digits, but was not proved.",
            ),
        ]),
];

/// The matrix times its common denominator, and that.
fn cleared(call: &Call) -> Attempt<(Matrix<Integer>, Integer)> {
    let rationals = rectangular(call, 0)?.convert(|entry| Some(entry.as_rational()?.into_owned()));
    let rationals = rationals.ok_or_else(|| Failure::message("latm", [call.args[0].clone()]))?;
    let scale = rationals
        .entries()
        .iter()
        .fold(Integer::from(1), |scale, entry| scale.lcm(entry.denom()));
    Ok((
        rationals.map(|entry| (entry.clone() * &scale).into_numer_denom().0),
        scale,
    ))
}

fn divided(matrix: &Matrix<Integer>, scale: &Integer) -> Expr {
    matrix
        .map(|entry| Expr::from(Rational::from((entry, scale))))
        .into()
}

fn lattice_reduce(call: &mut Call) -> Attempt {
    let (mut basis, scale) = cleared(call)?;
    let rank = row_reduce(&basis.map(|entry| entry.clone().into()), &Zeros::default())?
        .pivots
        .len();
    if rank == 0 {
        return Ok(Expr::list([]));
    }
    if rank < basis.rows() {
        let [_, form] = lattice::hermite(&basis)?;
        basis = Matrix::from_fn(rank, form.columns(), |row, column| {
            form[(row, column)].clone()
        });
    }
    Ok(divided(&lattice::reduce(&basis)?, &scale))
}

/// Small integers, Gaussian if the numbers are complex, whose combination of the numbers is small at this precision.
/// The last that is not zero has a positive real part, where it has one.
fn candidate(numbers: &[Number], digits: f64) -> Attempt<Vec<Number>> {
    let mut rows = numbers.to_vec();
    if !numbers.iter().all(Number::is_real) {
        rows.extend(numbers.iter().map(|number| number.mul(&Number::i())));
    }
    let largest = numbers
        .iter()
        .map(Number::log10_abs)
        .fold(f64::NEG_INFINITY, f64::max);
    let scale = Rational::from(10).pow(if largest.is_finite() {
        (digits - largest) as i32
    } else {
        0
    });
    let scaled = |part: Number| {
        (part.exact_value().unwrap_or_default() * &scale)
            .round()
            .into_numer_denom()
            .0
    };
    let count = rows.len();
    checked_size(&[count, count])?;
    let reduced = lattice::reduce(&Matrix::from_fn(
        count,
        count + 2,
        |row, column| match column.checked_sub(count) {
            None => u8::from(row == column).into(),
            Some(0) => scaled(rows[row].re()),
            Some(_) => scaled(rows[row].im()),
        },
    ))?;
    let (re, im) = reduced.row(0)[..count].split_at(numbers.len());
    let coefficient = |index: usize| {
        Number::complex(
            re[index].clone().into(),
            im.get(index).cloned().unwrap_or_default().into(),
        )
    };
    let is_negative = re
        .iter()
        .rfind(|part| !part.is_zero())
        .is_some_and(Integer::is_negative);
    Ok((0..re.len())
        .map(coefficient)
        .map(|it| if is_negative { it.neg() } else { it })
        .collect())
}

fn find_relation(call: &mut Call) -> Attempt {
    let values = vector(call, 0)?;
    let bound = match call.args.len() {
        2 => call.read(1, "bound", |bound| {
            to_f64(bound).filter(|&bound| bound > 0.0)
        })?,
        _ => f64::INFINITY,
    };
    let at = |precision: Precision| {
        let numbers: Option<Vec<Number>> = values
            .iter()
            .map(|value| approximate(value, precision))
            .collect();
        numbers
            .filter(|numbers| numbers.len() > 1)
            .ok_or_else(|| call.wrong(0, "rnum"))
    };
    let is_short = |relation: &[Number]| {
        let squares = relation
            .iter()
            .map(|it| it.to_f64().powi(2) + it.im().to_f64().powi(2));
        squares.sum::<f64>().sqrt() <= bound
    };
    let precision = numeric::precision(&call.args[0]);
    if precision != Precision::Exact {
        let relation = candidate(&at(precision)?, precision.digits() - 1.0)?;
        if is_short(&relation) {
            return Ok(Expr::list(relation.into_iter().map(Expr::from)));
        }
    }
    for digits in DIGITS.into_iter().filter(|_| precision == Precision::Exact) {
        let relation = candidate(&at(Precision::Digits(digits + 5.0))?, digits)?;
        // A chance relation is only as good as the digits that found it.
        let finer = at(Precision::Digits(4.0 * digits))?;
        let products = || {
            relation
                .iter()
                .zip(&finer)
                .map(|(factor, value)| factor.mul(value))
        };
        let largest = products()
            .map(|product| product.log10_abs())
            .fold(f64::NEG_INFINITY, f64::max);
        let residue = products().fold(Number::from(0), |sum, product| sum.add(&product));
        if !is_short(&relation) || residue.log10_abs() > largest - 3.0 * digits {
            continue;
        }
        let relation: Vec<Expr> = relation.into_iter().map(Expr::from).collect();
        let sum: Expr = relation
            .iter()
            .zip(values)
            .map(|(factor, value)| factor * value)
            .sum();
        match is_zero(&sum, &Assumptions::default())? {
            Verdict::No => continue,
            Verdict::Undecided => call.warn("ztest", &[((3.0 * digits) as i64).into()]),
            Verdict::Yes => {}
        }
        return Ok(Expr::list(relation));
    }
    Err(Failure::message("rnfu", [call.args[0].clone()]))
}
