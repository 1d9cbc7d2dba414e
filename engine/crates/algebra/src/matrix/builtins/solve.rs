//! Determinants, inverses and linear systems.

use ferberite_core::arguments::{complain, limit, need};
use ferberite_core::eval::{Builtin, Eval, Outcome, Session};
use ferberite_core::expr::Expr;
use ferberite_core::polynomial::expand::expand_modulo;
use ferberite_core::structure::array::checked_size;
use ferberite_core::structure::choose::subsets;
use ferberite_kernel::algebra::{self, if_defined};
use ferberite_kernel::guard;

use super::arguments::{
    BAD_TOLERANCE, MODULUS_OPTION, NOT_MATRIX, NOT_PRIME, NOT_SQUARE, SINGULAR, ZERO_OPTIONS,
    as_vector, rectangular, square, zeros,
};
use crate::matrix::solve::{self, Zeros};
use crate::matrix::{self, Matrix, product};
use crate::sym;
use ::ferberite_kernel;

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
        .function(1, 1, det)
        .options(MODULUS_OPTION)
        .messages(&[
            NOT_SQUARE,
            ("mod", "The modulus `1` is not a natural number."),
        ]),
    Builtin::new("Minors")
        .function(1, 2, minors)
        .messages(&[NOT_MATRIX]),
    Builtin::new("Adjugate")
        .function(1, 1, adjugate)
        .messages(&[NOT_SQUARE]),
    Builtin::new("Inverse")
        .function(1, 1, inverse)
        .options(MODULUS_OPTION)
        .messages(&[NOT_SQUARE, SINGULAR, NOT_PRIME]),
    Builtin::new("LinearSolve")
        .function(2, 2, linear_solve)
        .operator_form(1)
        .options(MODULUS_OPTION)
        .messages(&[
            NOT_MATRIX,
            NOT_PRIME,
            MISMATCH,
            ("nosol", "The equations contradict each other."),
        ]),
    Builtin::new("PseudoInverse")
        .function(1, 1, pseudo_inverse)
        .messages(&[NOT_MATRIX]),
    Builtin::new("LeastSquares")
        .function(2, 2, least_squares)
        .messages(&[NOT_MATRIX, MISMATCH]),
    reducing("RowReduce").function(1, 1, |session, call| {
        reduce(session, call, |matrix, zeros| {
            Ok(solve::row_reduce(matrix, zeros)?.matrix.into())
        })
    }),
    reducing("MatrixRank").function(1, 1, |session, call| {
        reduce(session, call, |matrix, zeros| {
            Ok(solve::row_reduce(matrix, zeros)?.pivots.len().into())
        })
    }),
    reducing("NullSpace").function(1, 1, |session, call| {
        reduce(session, call, |matrix, zeros| {
            Ok(solve::null_space(matrix, zeros)?.into())
        })
    }),
];

fn det(session: &mut Session, call: &Expr) -> Outcome {
    let (matrix, option) = (
        need!(square(session, call)),
        session.option(call, sym::Modulus)?,
    );
    let Some(modulus) = option.as_integer().filter(|modulus| !modulus.is_negative()) else {
        return session.reject(call, "mod", &[option]);
    };
    let value = need!(if_defined(solve::determinant(&matrix))?);
    Ok(Some(if modulus.is_zero() {
        value
    } else {
        expand_modulo(&value, Some(&modulus))?
    }))
}

fn all_minors(matrix: &Matrix, size: usize) -> Eval<Option<Matrix>> {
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
    Ok(if_defined(places.try_map(|(rows, columns)| {
        guard::poll()?;
        solve::determinant(&matrix.submatrix(rows, columns))
    }))?)
}

fn minors(session: &mut Session, call: &Expr) -> Outcome {
    let matrix = need!(rectangular(session, call, 0));
    let shorter = matrix.rows().min(matrix.columns());
    match need!(limit(session, call, 1, shorter - 1)) {
        size if size > shorter => Ok(Some(Expr::list([]))),
        size => Ok(all_minors(&matrix, size)?.map(Expr::from)),
    }
}

fn adjugate(session: &mut Session, call: &Expr) -> Outcome {
    let matrix = need!(square(session, call));
    let last = matrix.rows() - 1;
    let minors = need!(all_minors(&matrix, last)?);
    let cofactor =
        |row, column| Expr::MINUS_ONE.pow(row + column) * &minors[(last - column, last - row)];
    Ok(Some(Matrix::from_fn(last + 1, last + 1, cofactor).into()))
}

fn inverse(session: &mut Session, call: &Expr) -> Outcome {
    let (matrix, zeros) = (need!(square(session, call)), need!(zeros(session, call)?));
    let inverse = need!(if_defined(solve::inverse(&matrix, &zeros))?);
    Ok(inverse
        .map(Expr::from)
        .or_else(|| complain(session, call, "sing", &call.args()[..1])))
}

/// The matrix, and the right-hand sides as columns.
fn system(session: &mut Session, call: &Expr) -> Option<(Matrix, Matrix)> {
    let (matrix, targets) = (rectangular(session, call, 0)?, &call.args()[1]);
    targets.as_list()?;
    let columns = as_vector(targets)
        .map(|items| Matrix::from_entries(items.len(), 1, items.to_vec()))
        .or_else(|| matrix::read(targets));
    let columns = columns
        .filter(|columns| columns.rows() == matrix.rows())
        .or_else(|| complain(session, call, "lslc", &[]))?;
    Some((matrix, columns))
}

fn linear_solve(session: &mut Session, call: &Expr) -> Outcome {
    let ((matrix, targets), zeros) = (need!(system(session, call)), need!(zeros(session, call)?));
    match need!(if_defined(solve::solve(&matrix, &targets, &zeros))?) {
        Some(solution) if as_vector(&call.args()[1]).is_some() => {
            Ok(Some(Expr::list(solution.entries().iter().cloned())))
        }
        Some(solution) => Ok(Some(solution.into())),
        None => session.reject(call, "nosol", &[]),
    }
}

/// With `m = c r` for factors of full rank, and `'` for the conjugate transpose, this is `r' (c' m r')^-1 c'`.
fn pseudo_inverse(session: &mut Session, call: &Expr) -> Outcome {
    let (matrix, zeros) = (need!(rectangular(session, call, 0)), Zeros::default());
    let echelon = need!(if_defined(solve::row_reduce(&matrix, &zeros))?);
    if echelon.pivots.is_empty() {
        return Ok(Some(matrix.transpose().into()));
    }
    let first = |count: usize| (0..count).collect::<Vec<_>>();
    let mut adjoint = |factor: Matrix| {
        factor
            .transpose()
            .try_map(|entry| session.call(sym::Conjugate, [entry.clone()]))
    };
    let left = adjoint(matrix.submatrix(&first(matrix.rows()), &echelon.pivots))?;
    let right = adjoint(
        echelon
            .matrix
            .submatrix(&first(echelon.pivots.len()), &first(matrix.columns())),
    )?;
    let core = product::multiply(&product::multiply(&left, &matrix)?, &right)?;
    let solved = need!(if_defined(solve::solve(&core, &left, &zeros))?.flatten());
    Ok(Some(Expr::call(
        sym::Together,
        [product::multiply(&right, &solved)?.into()],
    )))
}

fn least_squares(session: &mut Session, call: &Expr) -> Outcome {
    need!(system(session, call));
    Ok(Some(Expr::call(
        sym::Dot,
        [
            Expr::call(sym::PseudoInverse, call.part(0)),
            call.args()[1].clone(),
        ],
    )))
}

fn reduce(
    session: &mut Session,
    call: &Expr,
    result: fn(&Matrix, &Zeros) -> algebra::Outcome<Expr>,
) -> Outcome {
    let (matrix, zeros) = (
        need!(rectangular(session, call, 0)),
        need!(zeros(session, call)?),
    );
    Ok(if_defined(result(&matrix, &zeros))?)
}
