//! Reading matrices and their options. What is not a list may stand for a matrix, so it gives no message.

use ferberite_core::arguments::messages::Template;
use ferberite_core::eval::{Attempt, Call, Failure};
use ferberite_core::expr::{Expr, Symbol};
use ferberite_kernel::flint::modular_mpoly::Prime;

use crate::matrix::solve::Zeros;
use crate::matrix::{self, Matrix};
use crate::sym;

pub const NOT_MATRIX: Template = (
    "matrix",
    "Argument `2`, `1`, must be a matrix with at least one entry.",
);
pub const NOT_SQUARE: Template = (
    "matsq",
    "Argument `2`, `1`, must be a square matrix with at least one entry.",
);
pub const NOT_VECTOR: Template = (
    "vector",
    "Argument `2`, `1`, must be a vector with at least one entry.",
);
pub const SINGULAR: Template = ("sing", "`1` has no inverse.");
pub const NOT_PRIME: Template = ("modp", "The modulus `1` is neither a prime nor 0.");
pub const BAD_TOLERANCE: Template = (
    "tol",
    "The tolerance `1` is neither Automatic nor a non-negative number.",
);

pub const MODULUS_OPTION: &[(Symbol, &str)] = &[(sym::Modulus, "0")];
pub const ZERO_OPTIONS: &[(Symbol, &str)] = &[(sym::Modulus, "0"), (sym::Tolerance, "Automatic")];

/// What `read` makes of an argument that is a list or a number.
fn read<'a, T>(
    call: &Call<'_, 'a>,
    index: usize,
    tag: &'static str,
    read: impl FnOnce(&'a Expr) -> Option<T>,
) -> Attempt<T> {
    let arg = &call.args[index];
    if !arg.has_head(sym::List) && !arg.is_number() {
        return Err(Failure::Unknown);
    }
    read(arg).ok_or_else(|| Failure::message(tag, [arg.clone(), (index + 1).into()]))
}

pub fn rectangular(call: &Call, index: usize) -> Attempt<Matrix> {
    read(call, index, "matrix", matrix::read)
}

pub fn square(call: &Call) -> Attempt<Matrix> {
    read(call, 0, "matsq", |arg| {
        matrix::read(arg).filter(Matrix::is_square)
    })
}

pub fn as_vector(arg: &Expr) -> Option<&[Expr]> {
    arg.as_list()
        .filter(|items| !items.is_empty() && !items.iter().any(|item| item.has_head(sym::List)))
}

pub fn vector<'a>(call: &Call<'_, 'a>, index: usize) -> Attempt<&'a [Expr]> {
    read(call, index, "vector", as_vector)
}

/// The options `Modulus` and `Tolerance`, where the builtin has them.
pub fn zeros(call: &mut Call) -> Attempt<Zeros> {
    let (modulus, tolerance): (Expr, Expr) =
        (call.option(sym::Modulus)?, call.option(sym::Tolerance)?);
    let prime = modulus
        .as_integer()
        .and_then(|modulus| Prime::new(&modulus));
    if prime.is_none() && !modulus.is_zero() {
        return Err(Failure::message("modp", [modulus]));
    }
    let bound = tolerance
        .as_number()
        .filter(|bound| bound.sign().is_some_and(|sign| sign.is_ge()))
        .map(|bound| bound.to_f64());
    if bound.is_none() && !tolerance.is(sym::Automatic) && !tolerance.is(sym::Tolerance) {
        return Err(Failure::message("tol", [tolerance]));
    }
    Ok(Zeros {
        prime,
        tolerance: bound,
    })
}

/// The failure for a matrix that has no inverse.
pub fn singular(matrix: Matrix) -> Failure {
    Failure::message(SINGULAR.0, [matrix.into()])
}
