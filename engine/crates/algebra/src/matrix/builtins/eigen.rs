//! Eigenvalues, eigenvectors and the characteristic polynomial.

use ferberite_core::arguments::fitting;
use ferberite_core::arguments::messages::SEQUENCE;
use ferberite_core::eval::{Attempt, Builtin, Call, Failure};
use ferberite_core::expr::Expr;
use ferberite_core::structure::elements::select;
use ferberite_core::structure::span::Span;

use super::arguments::{NOT_SQUARE, SINGULAR, singular, square};
use crate::matrix::solve::{self, Zeros};
use crate::matrix::{self, Matrix, eigen, product};
use crate::roots::Formulas;
use crate::sym;

const fn spectral(name: &str) -> Builtin {
    Builtin::new(name)
        .options(&[(sym::Cubics, "False"), (sym::Quartics, "False")])
        .messages(&[NOT_SQUARE, SEQUENCE, SINGULAR])
}

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("CharacteristicPolynomial")
        .typed(2, 2, characteristic_polynomial)
        .messages(&[NOT_SQUARE]),
    spectral("Eigenvalues").typed(1, 2, eigenvalues),
    spectral("Eigenvectors").typed(1, 2, |call| Ok(eigensystem(call)?.args()[1].clone())),
    spectral("Eigensystem").typed(1, 2, eigensystem),
];

/// The matrices of a generalised problem `{m, a}`.
fn pencil(call: &Call) -> Option<(Matrix, Matrix)> {
    let [first, second] = call.args[0].as_list()? else {
        return None;
    };
    let pair = matrix::read(first).zip(matrix::read(second));
    pair.filter(|(first, second)| {
        first.is_square() && second.is_square() && first.rows() == second.rows()
    })
}

fn characteristic_polynomial(call: &mut Call) -> Attempt {
    let variable = &call.args[1];
    let Some((first, second)) = pencil(call) else {
        return Ok(eigen::characteristic_polynomial(&square(call)?, variable)?);
    };
    let entry = |row, column| &first[(row, column)] - variable * &second[(row, column)];
    Ok(solve::determinant(&Matrix::from_fn(
        first.rows(),
        first.rows(),
        entry,
    ))?)
}

/// The matrix whose spectrum is wanted, and the form for its eigenvalues.
fn problem(call: &mut Call) -> Attempt<(Matrix, Formulas)> {
    let formulas = Formulas {
        cubics: call.option(sym::Cubics)?,
        quartics: call.option(sym::Quartics)?,
    };
    let Some((first, second)) = pencil(call) else {
        return Ok((eigen::undisguised(&square(call)?)?, formulas));
    };
    let inverse = solve::inverse(&second, &Zeros::default())?.ok_or_else(|| singular(second))?;
    Ok((product::multiply(&inverse, &first)?, formulas))
}

/// The elements that the optional second argument asks for.
fn wanted(call: &mut Call, all: Expr) -> Attempt {
    if call.args.len() == 1 {
        return Ok(all);
    }
    let span = call.read(1, "seqs", Span::parse_sequence)?;
    let indices = fitting(call.session, call.expr, "take", span, &all);
    Ok(select(&all, indices.ok_or(Failure::Unknown)?))
}

fn eigenvalues(call: &mut Call) -> Attempt {
    let (matrix, formulas) = problem(call)?;
    let values = eigen::eigenvalues(call.session, &matrix, formulas)?;
    wanted(call, Expr::list(values))
}

fn eigensystem(call: &mut Call) -> Attempt {
    let (matrix, formulas) = problem(call)?;
    let (values, vectors) = eigen::eigensystem(call.session, &matrix, formulas)?;
    Ok(Expr::list([
        wanted(call, Expr::list(values))?,
        wanted(call, vectors.into())?,
    ]))
}
