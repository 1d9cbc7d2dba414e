//! Eigenvalues, eigenvectors and the characteristic polynomial.

use ferberite_core::arguments::messages::SEQUENCE;
use ferberite_core::arguments::{complain, fitting, need, sequence};
use ferberite_core::eval::{Builtin, Eval, Outcome, Session};
use ferberite_core::expr::Expr;
use ferberite_core::structure::elements::select;
use ferberite_kernel::algebra::if_defined;

use super::arguments::{NOT_SQUARE, SINGULAR, square};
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
        .function(2, 2, characteristic_polynomial)
        .messages(&[NOT_SQUARE]),
    spectral("Eigenvalues").function(1, 2, eigenvalues),
    spectral("Eigenvectors").function(1, 2, |session, call| {
        Ok(eigensystem(session, call)?.and_then(|system| system.part(1)))
    }),
    spectral("Eigensystem").function(1, 2, eigensystem),
];

/// The matrices of a generalised problem `{m, a}`.
fn pencil(call: &Expr) -> Option<(Matrix, Matrix)> {
    let [first, second] = call.args()[0].as_list()? else {
        return None;
    };
    let pair = matrix::read(first).zip(matrix::read(second));
    pair.filter(|(first, second)| {
        first.is_square() && second.is_square() && first.rows() == second.rows()
    })
}

fn characteristic_polynomial(session: &mut Session, call: &Expr) -> Outcome {
    let variable = &call.args()[1];
    let Some((first, second)) = pencil(call) else {
        return Ok(if_defined(eigen::characteristic_polynomial(
            &need!(square(session, call)),
            variable,
        ))?);
    };
    let entry = |row, column| &first[(row, column)] - variable * &second[(row, column)];
    Ok(if_defined(solve::determinant(&Matrix::from_fn(
        first.rows(),
        first.rows(),
        entry,
    )))?)
}

/// The matrix whose spectrum is wanted, and the form for its eigenvalues.
fn problem(session: &mut Session, call: &Expr) -> Eval<Option<(Matrix, Formulas)>> {
    let formulas = Formulas {
        cubics: session.option(call, sym::Cubics)?.is(sym::True),
        quartics: session.option(call, sym::Quartics)?.is(sym::True),
    };
    let matrix = match pencil(call) {
        Some((first, second)) => {
            match need!(if_defined(solve::inverse(&second, &Zeros::default()))?) {
                Some(inverse) => Some(product::multiply(&inverse, &first)?),
                None => complain(session, call, "sing", &[second.into()]),
            }
        }
        None => square(session, call),
    };
    Ok(matrix.map(|matrix| (matrix, formulas)))
}

/// The elements that the optional second argument asks for.
fn wanted(session: &mut Session, call: &Expr, all: Expr) -> Option<Expr> {
    if session.positional(call).len() == 1 {
        return Some(all);
    }
    let span = sequence(session, call, 1)?;
    Some(select(&all, fitting(session, call, "take", span, &all)?))
}

fn eigenvalues(session: &mut Session, call: &Expr) -> Outcome {
    let (matrix, formulas) = need!(problem(session, call)?);
    let values = need!(eigen::eigenvalues(session, &matrix, formulas)?);
    Ok(wanted(session, call, Expr::list(values)))
}

fn eigensystem(session: &mut Session, call: &Expr) -> Outcome {
    let (matrix, formulas) = need!(problem(session, call)?);
    let (values, vectors) = need!(eigen::eigensystem(session, &matrix, formulas)?);
    Ok(Some(Expr::list([
        need!(wanted(session, call, Expr::list(values))),
        need!(wanted(session, call, vectors.into())),
    ])))
}
