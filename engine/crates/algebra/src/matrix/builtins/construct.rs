//! Named matrices, and diagonals.

use ferberite_core::arguments::{argument, complain, need, per_level};
use ferberite_core::eval::{Builtin, Eval, Outcome, Session};
use ferberite_core::expr::{Expr, View};
use ferberite_core::structure::array::{self, tabulate};

use super::arguments::{NOT_MATRIX, NOT_VECTOR, vector};
use crate::sym;

const DIMENSIONS: (&str, &str) = (
    "dims",
    "The size `1` is not a positive integer or a pair of them.",
);
const OFFSET: (&str, &str) = (
    "int",
    "Argument `1` of `2` must be an integer of at most 64 bits.",
);

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("IdentityMatrix")
        .function(1, 1, |session, call| {
            by_formula(session, call, |row, column| i64::from(row == column).into())
        })
        .messages(&[DIMENSIONS]),
    Builtin::new("HilbertMatrix")
        .function(1, 1, |session, call| {
            by_formula(session, call, |row, column| {
                Expr::ratio(1, (row + column + 1) as i64)
            })
        })
        .messages(&[DIMENSIONS]),
    Builtin::new("DiagonalMatrix")
        .function(1, 3, diagonal_matrix)
        .messages(&[NOT_VECTOR, OFFSET, DIMENSIONS]),
    Builtin::new("Diagonal")
        .function(1, 2, diagonal)
        .messages(&[OFFSET, NOT_MATRIX]),
    Builtin::new("ToeplitzMatrix")
        .function(1, 2, toeplitz)
        .messages(&[NOT_VECTOR]),
    Builtin::new("HankelMatrix")
        .function(1, 2, hankel)
        .messages(&[NOT_VECTOR]),
    Builtin::new("PauliMatrix").listable().function(1, 1, pauli),
];

fn dimensions(session: &mut Session, call: &Expr, index: usize) -> Option<Vec<usize>> {
    let spec = &call.args()[index];
    (spec.is_number() || spec.has_head(sym::List)).then_some(())?;
    per_level(spec, 2, |length| {
        length.as_usize().filter(|&length| length > 0)
    })
    .or_else(|| complain(session, call, "dims", std::slice::from_ref(spec)))
}

fn by_formula(session: &mut Session, call: &Expr, entry: fn(usize, usize) -> Expr) -> Outcome {
    Ok(Some(tabulate(
        &need!(dimensions(session, call, 0)),
        |index| entry(index[0], index[1]),
    )?))
}

/// The row and the column at which the diagonal named by the second argument starts.
fn diagonal_start(session: &mut Session, call: &Expr) -> Option<(usize, usize)> {
    let offset = if call.length() > 1 {
        argument(session, call, 1, "int", Expr::as_i64)?
    } else {
        0
    };
    Some((
        offset.min(0).unsigned_abs() as usize,
        offset.max(0) as usize,
    ))
}

fn diagonal_matrix(session: &mut Session, call: &Expr) -> Outcome {
    let (items, (top, left)) = (
        need!(vector(session, call, 0)),
        need!(diagonal_start(session, call)),
    );
    let dimensions = if call.length() == 3 {
        need!(dimensions(session, call, 2))
    } else {
        vec![items.len() + top + left; 2]
    };
    let is_machine = items
        .iter()
        .all(|item| matches!(item.view(), View::Real(_)));
    let zero = if is_machine {
        Expr::real(0.0)
    } else {
        Expr::ZERO
    };
    Ok(Some(tabulate(&dimensions, |index| {
        let place = index[0]
            .checked_sub(top)
            .filter(|&place| place + left == index[1]);
        place
            .and_then(|place| items.get(place))
            .unwrap_or(&zero)
            .clone()
    })?))
}

fn diagonal(session: &mut Session, call: &Expr) -> Outcome {
    let (rows, (top, left)) = (
        need!(call.args()[0].as_list()),
        need!(diagonal_start(session, call)),
    );
    if !rows.iter().all(|row| row.has_head(sym::List)) {
        return session.reject(call, "matrix", &[call.args()[0].clone(), Expr::ONE]);
    }
    Ok(Some(Expr::list(
        rows.iter()
            .skip(top)
            .zip(left..)
            .map_while(|(row, column)| row.part(column)),
    )))
}

/// A first column, and perhaps a row.
type Edges = (Vec<Expr>, Option<Vec<Expr>>);

/// The first column, given as a vector or by its length, and the other edge if it is given.
fn edges(session: &mut Session, call: &Expr) -> Eval<Option<Edges>> {
    let column = match call.args()[0].as_usize() {
        Some(size @ 1..) => {
            array::checked_size(&[size, size]).map(|_| (1..=size).map(Expr::from).collect())?
        }
        _ => need!(vector(session, call, 0)).to_vec(),
    };
    let row = if call.length() == 2 {
        Some(need!(vector(session, call, 1)).to_vec())
    } else {
        None
    };
    Ok(Some((column, row)))
}

fn toeplitz(session: &mut Session, call: &Expr) -> Outcome {
    let (column, row) = need!(edges(session, call)?);
    let row = row.as_ref().unwrap_or(&column);
    let entry = |index: &[usize]| {
        if index[0] >= index[1] {
            &column[index[0] - index[1]]
        } else {
            &row[index[1] - index[0]]
        }
        .clone()
    };
    Ok(Some(tabulate(&[column.len(), row.len()], entry)?))
}

fn hankel(session: &mut Session, call: &Expr) -> Outcome {
    let (column, row) = need!(edges(session, call)?);
    let row = row.unwrap_or_else(|| vec![Expr::ZERO; column.len()]);
    let antidiagonals = [&column[..], &row[1..]].concat();
    Ok(Some(tabulate(&[column.len(), row.len()], |index| {
        antidiagonals[index[0] + index[1]].clone()
    })?))
}

fn pauli(_: &mut Session, call: &Expr) -> Outcome {
    let rows = match need!(call.args()[0].as_i64()) {
        0 | 4 => [[Expr::ONE, Expr::ZERO], [Expr::ZERO, Expr::ONE]],
        1 => [[Expr::ZERO, Expr::ONE], [Expr::ONE, Expr::ZERO]],
        2 => [
            [Expr::ZERO, -Expr::imaginary_unit()],
            [Expr::imaginary_unit(), Expr::ZERO],
        ],
        3 => [[Expr::ONE, Expr::ZERO], [Expr::ZERO, Expr::MINUS_ONE]],
        _ => return Ok(None),
    };
    Ok(Some(Expr::list(rows.map(Expr::list))))
}
