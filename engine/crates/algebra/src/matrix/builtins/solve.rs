//! Determinants, inverses and linear systems.

use ferberite_core::arguments::as_limit;
use ferberite_core::eval::{Attempt, Builtin, Call, Failure};
use ferberite_core::expr::Expr;
use ferberite_core::polynomial::expand::expand_modulo;
use ferberite_core::structure::array::checked_size;
use ferberite_core::structure::choose::subsets;
use ferberite_kernel::guard;

use super::arguments::{
    BAD_TOLERANCE, MODULUS_OPTION, NOT_MATRIX, NOT_PRIME, NOT_SQUARE, SINGULAR, ZERO_OPTIONS,
    as_vector, rectangular, singular, square, zeros,
};
use crate::matrix::least_squares::pseudo_solve;
use crate::matrix::solve::{self, Zeros};
use crate::matrix::{self, Matrix, product};
use crate::sym;

const MISMATCH: (&str, &str) = (
    "lslc",
    "The right side needs as many rows as the matrix has.",
);

const fn reducing(name: &str) -> Builtin {
    Builtin::new(name)
        .options(ZERO_OPTIONS)
        .messages(&[NOT_MATRIX, NOT_PRIME, BAD_TOLERANCE])
}

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Tolerance"),
    Builtin::new("Det")
        .typed(1, 1, det)
        .options(MODULUS_OPTION)
        .messages(&[
            NOT_SQUARE,
            ("mod", "The modulus `1` is not a natural number."),
        ]),
    Builtin::new("Minors")
        .typed(1, 2, minors)
        .options(&[])
        .messages(&[NOT_MATRIX]),
    Builtin::new("Adjugate")
        .typed(1, 1, adjugate)
        .messages(&[NOT_SQUARE]),
    Builtin::new("Inverse")
        .typed(1, 1, inverse)
        .options(MODULUS_OPTION)
        .messages(&[NOT_SQUARE, SINGULAR, NOT_PRIME]),
    Builtin::new("LinearSolve")
        .typed(2, 2, linear_solve)
        .operator_form(1)
        .options(MODULUS_OPTION)
        .messages(&[
            NOT_MATRIX,
            NOT_PRIME,
            MISMATCH,
            ("nosol", "The equations contradict each other."),
        ]),
    Builtin::new("PseudoInverse")
        .typed(1, 1, pseudo_inverse)
        .messages(&[NOT_MATRIX]),
    Builtin::new("LeastSquares")
        .typed(2, 2, least_squares)
        .messages(&[NOT_MATRIX, MISMATCH]),
    reducing("RowReduce").typed(1, 1, |call| {
        reduce(call, |matrix, zeros| {
            Ok(solve::row_reduce(matrix, zeros)?.matrix.into())
        })
    }),
    reducing("MatrixRank").typed(1, 1, |call| {
        reduce(call, |matrix, zeros| {
            Ok(solve::row_reduce(matrix, zeros)?.pivots.len().into())
        })
    }),
    reducing("NullSpace").typed(1, 1, |call| {
        reduce(call, |matrix, zeros| {
            Ok(solve::null_space(matrix, zeros)?.into())
        })
    }),
];

fn det(call: &mut Call) -> Attempt {
    let (matrix, option) = (square(call)?, call.option::<Expr>(sym::Modulus)?);
    let modulus = option.as_integer().filter(|modulus| !modulus.is_negative());
    let modulus = modulus.ok_or_else(|| Failure::message("mod", [option.clone()]))?;
    let value = solve::determinant(&matrix)?;
    Ok(if modulus.is_zero() {
        value
    } else {
        expand_modulo(&value, Some(&modulus))?
    })
}

fn all_minors(matrix: &Matrix, size: usize) -> Attempt<Matrix> {
    let count = |length: usize| {
        rug::Integer::from(length)
            .binomial(size as u32)
            .to_usize()
            .unwrap_or(usize::MAX)
    };
    checked_size(&[
        count(matrix.rows()),
        count(matrix.columns()).max(1),
        size.max(1),
    ])?;
    let [rows, columns] =
        [matrix.rows(), matrix.columns()].map(|length| subsets(length, size).collect::<Vec<_>>());
    let places =
        ferberite_kernel::matrix::Matrix::from_fn(rows.len(), columns.len(), |row, column| {
            (&rows[row], &columns[column])
        });
    Ok(places.try_map(|(rows, columns)| {
        guard::poll()?;
        solve::determinant(&matrix.submatrix(rows, columns))
    })?)
}

fn minors(call: &mut Call) -> Attempt {
    let matrix = rectangular(call, 0)?;
    let shorter = matrix.rows().min(matrix.columns());
    match call
        .args
        .get(1)
        .map_or(Ok(shorter - 1), |_| call.read(1, "intnm", as_limit))?
    {
        size if size > shorter => Ok(Expr::list([])),
        size => Ok(all_minors(&matrix, size)?.into()),
    }
}

fn adjugate(call: &mut Call) -> Attempt {
    let matrix = square(call)?;
    let last = matrix.rows() - 1;
    let minors = all_minors(&matrix, last)?;
    let cofactor =
        |row, column| Expr::MINUS_ONE.pow(row + column) * &minors[(last - column, last - row)];
    Ok(Matrix::from_fn(last + 1, last + 1, cofactor).into())
}

fn inverse(call: &mut Call) -> Attempt {
    let matrix = square(call)?;
    let inverse = solve::inverse(&matrix, &zeros(call)?)?;
    inverse.map(Expr::from).ok_or_else(|| singular(matrix))
}

/// The matrix, and the right-hand sides as columns.
fn system(call: &Call) -> Attempt<(Matrix, Matrix)> {
    let (matrix, targets) = (rectangular(call, 0)?, &call.args[1]);
    targets.as_list().ok_or(Failure::Unknown)?;
    let columns = as_vector(targets)
        .map(|items| Matrix::from_entries(items.len(), 1, items.to_vec()))
        .or_else(|| matrix::read(targets))
        .filter(|columns| columns.rows() == matrix.rows());
    Ok((matrix, columns.ok_or_else(|| Failure::message("lslc", []))?))
}

/// The solution as a vector, if the right-hand side is one.
fn shaped(solution: Matrix, call: &Call) -> Expr {
    match as_vector(&call.args[1]) {
        Some(_) => Expr::list(solution.entries().iter().cloned()),
        None => solution.into(),
    }
}

fn linear_solve(call: &mut Call) -> Attempt {
    let (matrix, targets) = system(call)?;
    let solution = solve::solve(&matrix, &targets, &zeros(call)?)?;
    Ok(shaped(
        solution.ok_or_else(|| Failure::message("nosol", []))?,
        call,
    ))
}

fn pseudo_inverse(call: &mut Call) -> Attempt {
    let matrix = rectangular(call, 0)?;
    Ok(pseudo_solve(call.session, &matrix, None)?.into())
}

fn least_squares(call: &mut Call) -> Attempt {
    let (matrix, targets) = system(call)?;
    let solution = match targets.entries().iter().all(Expr::is_number) {
        true => pseudo_solve(call.session, &matrix, Some(&targets))?,
        false => product::multiply(&pseudo_solve(call.session, &matrix, None)?, &targets)?,
    };
    Ok(shaped(solution, call))
}

fn reduce(call: &mut Call, result: fn(&Matrix, &Zeros) -> Attempt) -> Attempt {
    result(&rectangular(call, 0)?, &zeros(call)?)
}
