//! Products of vectors and matrices, and functions of a matrix.

use ferberite_core::arguments::{complain, limit, need};
use ferberite_core::eval::{Attempt, Attributes, Builtin, Call, Failure, MANY, Outcome, Session};
use ferberite_core::expr::Expr;
use ferberite_core::structure::array;
use ferberite_kernel::algebra::if_defined;

use super::arguments::{NOT_SQUARE, SINGULAR, as_vector, singular, square};
use crate::matrix::solve::{Zeros, determinant, inverse};
use crate::matrix::{Matrix, function, product};
use crate::sym;

const MISFIT: (&str, &str) = (
    "dotsh",
    "The dimensions of `1` and `2` do not fit together.",
);
const RAGGED: (&str, &str) = ("rect", "The rows of an array must have equal lengths.");

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Dot")
        .attributes(Attributes::FLAT.union(Attributes::ONE_IDENTITY))
        .function(1, MANY, dot)
        .messages(&[MISFIT, RAGGED]),
    Builtin::new("Cross")
        .function(1, MANY, cross)
        .messages(&[("nonn1", "A cross product takes n - 1 vectors of length n.")]),
    Builtin::new("Tr").function(1, 3, trace).options(&[]),
    Builtin::new("MatrixPower")
        .typed(2, 3, matrix_power)
        .options(&[])
        .messages(&[NOT_SQUARE, SINGULAR, MISFIT, RAGGED]),
    Builtin::new("MatrixExp")
        .typed(1, 2, matrix_exp)
        .options(&[])
        .messages(&[NOT_SQUARE, MISFIT, RAGGED]),
];

fn dot(session: &mut Session, call: &Expr) -> Outcome {
    let mut factors: Vec<Expr> = Vec::new();
    for right in call.args() {
        match factors.last_mut() {
            Some(left) if left.has_head(sym::List) && right.has_head(sym::List) => {
                *left = need!(contract(session, call, left, right)?)
            }
            _ => factors.push(right.clone()),
        }
    }
    Ok(if factors.len() == 1 {
        factors.pop()
    } else {
        Some(call.with_args(factors))
    })
}

/// Multiplies two tensors as matrices, with the indices that are not contracted run together.
fn contract(session: &mut Session, call: &Expr, left: &Expr, right: &Expr) -> Outcome {
    let pair = call.with_args([left.clone(), right.clone()]);
    if let Some(product) = (session.hooks.arrays.on_machine_matrix)(session, &pair)? {
        return Ok(Some(product));
    }
    let shapes = array::full_dimensions(left).zip(array::full_dimensions(right));
    let (mut outer, mut inner) = need!(shapes.or_else(|| complain(session, call, "rect", &[])));
    let length = inner.remove(0);
    if outer.pop() != Some(length) {
        return session.reject(call, "dotsh", &[left.clone(), right.clone()]);
    }
    let entries = |tensor: &Expr| array::flatten(tensor, tensor.head(), usize::MAX);
    let left = Matrix::from_entries(outer.iter().product(), length, entries(left)?);
    let right = Matrix::from_entries(length, inner.iter().product(), entries(right)?);
    let product = product::multiply(&left, &right)?;
    let mut entries = product.entries().iter().cloned();
    Ok(Some(array::tabulate(&[outer, inner].concat(), |_| {
        entries.next().unwrap_or_default()
    })?))
}

fn cross(session: &mut Session, call: &Expr) -> Outcome {
    let (vectors, size) = (call.args(), call.length() + 1);
    if !vectors.iter().all(|vector| vector.has_head(sym::List)) {
        return Ok(None);
    }
    if !vectors
        .iter()
        .all(|vector| as_vector(vector).is_some_and(|items| items.len() == size))
    {
        return session.reject(call, "nonn1", &[]);
    }
    let mut cofactors = Vec::new();
    for left_out in 0..size {
        let minor = Matrix::from_fn(size - 1, size - 1, |row, column| {
            vectors[row].args()[column + usize::from(column >= left_out)].clone()
        });
        // Small minors are written out, so that their entries keep their form.
        let value = match minor.entries() {
            [only] => only.clone(),
            [a, b, c, d] => a * d - b * c,
            _ => need!(if_defined(determinant(&minor))?),
        };
        cofactors.push(Expr::MINUS_ONE.pow(size - 1 + left_out) * value);
    }
    Ok(Some(Expr::list(cofactors)))
}

fn trace(session: &mut Session, call: &Expr) -> Outcome {
    let tensor = &call.args()[0];
    need!(tensor.as_list());
    let dimensions = array::dimensions(tensor, need!(limit(session, call, 2, usize::MAX)));
    let length = *need!(dimensions.iter().min());
    let diagonal = (0..length)
        .map(|place| array::entry(tensor, std::iter::repeat_n(place, dimensions.len())).clone());
    Ok(Some(Expr::call(
        call.part(1).unwrap_or(sym::Plus.into()),
        diagonal,
    )))
}

/// The matrix, applied to the argument at `index` if there is one.
fn applied(matrix: Matrix, call: &mut Call, index: usize) -> Attempt {
    let Some(operand) = call.args.get(index) else {
        return Ok(matrix.into());
    };
    let matrix = call.session.evaluate(&matrix.into())?;
    match operand.has_head(sym::List) {
        true => contract(call.session, call.expr, &matrix, operand)?.ok_or(Failure::Unknown),
        false => Ok(Expr::call(sym::Dot, [matrix, operand.clone()])),
    }
}

fn matrix_power(call: &mut Call) -> Attempt {
    let (matrix, exponent) = (square(call)?, &call.args[1]);
    let power = match exponent.as_integer() {
        Some(whole) if !whole.is_negative() => Some(product::power(&matrix, &whole)?),
        Some(whole) => inverse(&matrix, &Zeros::default())?
            .map(|inverse| product::power(&inverse, &whole.as_abs()))
            .transpose()?,
        None if exponent.has_head(sym::List) => return Err(Failure::Unknown),
        None => Some(function::power(call.session, &matrix, exponent)?)
            .filter(|power| power.entries().iter().all(Expr::is_finite)),
    };
    applied(power.ok_or_else(|| singular(matrix))?, call, 2)
}

fn matrix_exp(call: &mut Call) -> Attempt {
    let matrix = square(call)?;
    applied(function::exponential(call.session, &matrix)?, call, 1)
}
