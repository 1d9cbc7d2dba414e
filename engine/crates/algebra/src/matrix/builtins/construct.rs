//! Named matrices, and diagonals.

use ferberite_core::arguments::per_level;
use ferberite_core::eval::{Attempt, Builtin, Call, Failure};
use ferberite_core::expr::{Expr, View};
use ferberite_core::formula::formula;
use ferberite_core::structure::array::{self, tabulate};

use super::arguments::{NOT_MATRIX, NOT_VECTOR, vector};
use crate::sym;

ferberite_core::symbols! { Band, SparseArray, TargetStructure, WorkingPrecision }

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
        .typed(1, 2, identity)
        .options(&[
            (TargetStructure, "Automatic"),
            (WorkingPrecision, "Infinity"),
        ])
        .messages(&[DIMENSIONS]),
    Builtin::new("HilbertMatrix")
        .typed(1, 1, |call| {
            by_formula(call, |row, column| {
                Expr::ratio(1, (row + column + 1) as i64)
            })
        })
        .messages(&[DIMENSIONS]),
    Builtin::new("ReflectionMatrix").typed(1, 1, |call| {
        let v = call.read(0, "elements", |normal| {
            let entries = normal.as_list()?;
            let is_flat = entries.iter().all(|entry| entry.as_list().is_none());
            (is_flat && !entries.iter().all(Expr::is_zero)).then(|| normal.clone())
        })?;
        Ok(formula!(
            "IdentityMatrix[Length[v]] - 2 Outer[Times, v, Conjugate[v]]/(v . Conjugate[v])",
            v
        ))
    }),
    Builtin::new("DiagonalMatrix")
        .typed(1, 3, diagonal_matrix)
        .messages(&[NOT_VECTOR, OFFSET, DIMENSIONS]),
    Builtin::new("Diagonal")
        .typed(1, 2, diagonal)
        .messages(&[OFFSET, NOT_MATRIX]),
    Builtin::new("ToeplitzMatrix")
        .typed(1, 2, toeplitz)
        .messages(&[NOT_VECTOR]),
    Builtin::new("HankelMatrix")
        .typed(1, 2, hankel)
        .messages(&[NOT_VECTOR]),
    Builtin::new("PauliMatrix").listable().typed(1, 1, pauli),
];

fn dimensions(call: &Call, index: usize) -> Attempt<Vec<usize>> {
    let spec = &call.args[index];
    if !spec.is_number() && !spec.has_head(sym::List) {
        return Err(Failure::Unknown);
    }
    per_level(spec, 2, |length| {
        length.as_usize().filter(|&length| length > 0)
    })
    .ok_or_else(|| Failure::message("dims", [spec.clone()]))
}

fn identity(call: &mut Call) -> Attempt {
    let sizes = dimensions(call, 0)?;
    let mut is_sparse =
        call.read_option(TargetStructure, |structure| match structure.as_str() {
            Some("Sparse") => Some(true),
            Some("Dense") => Some(false),
            _ => structure.is(sym::Automatic).then_some(false),
        })?;
    match call.args.get(1).map(Expr::as_symbol) {
        Some(Some(head)) if head == SparseArray => is_sparse = true,
        None | Some(Some(sym::List)) => {}
        _ => return Err(Failure::Unknown),
    }
    let precision = call.read_option(WorkingPrecision, |precision| {
        let is_valid =
            precision.is_number() || precision.is_infinity() || precision.is(sym::MachinePrecision);
        is_valid.then(|| precision.clone())
    })?;
    let matrix = if is_sparse {
        let diagonal = Expr::call(Band, [Expr::list([Expr::ONE, Expr::ONE])]);
        let sizes = Expr::list(sizes.into_iter().map(Expr::from));
        Expr::call(SparseArray, [Expr::rule(diagonal, Expr::ONE), sizes])
    } else {
        tabulate(&sizes, |index| i64::from(index[0] == index[1]).into())?
    };
    Ok(match precision.is_infinity() {
        true => matrix,
        false => Expr::call(sym::N, [matrix, precision]),
    })
}

fn by_formula(call: &mut Call, entry: fn(usize, usize) -> Expr) -> Attempt {
    Ok(tabulate(&dimensions(call, 0)?, |index| {
        entry(index[0], index[1])
    })?)
}

/// The row and the column at which the diagonal named by the second argument starts.
fn diagonal_start(call: &mut Call) -> Attempt<(usize, usize)> {
    let offset = if call.args.len() > 1 {
        call.read(1, "int", Expr::as_i64)?
    } else {
        0
    };
    Ok((
        offset.min(0).unsigned_abs() as usize,
        offset.max(0) as usize,
    ))
}

fn diagonal_matrix(call: &mut Call) -> Attempt {
    let (items, (top, left)) = (vector(call, 0)?, diagonal_start(call)?);
    let dimensions = if call.args.len() == 3 {
        dimensions(call, 2)?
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
    Ok(tabulate(&dimensions, |index| {
        let place = index[0]
            .checked_sub(top)
            .filter(|&place| place + left == index[1]);
        place
            .and_then(|place| items.get(place))
            .unwrap_or(&zero)
            .clone()
    })?)
}

fn diagonal(call: &mut Call) -> Attempt {
    let (rows, (top, left)) = (
        call.args[0].as_list().ok_or(Failure::Unknown)?,
        diagonal_start(call)?,
    );
    if !rows.iter().all(|row| row.has_head(sym::List)) {
        return Err(Failure::message(
            "matrix",
            [call.args[0].clone(), Expr::ONE],
        ));
    }
    Ok(Expr::list(
        rows.iter()
            .skip(top)
            .zip(left..)
            .map_while(|(row, column)| row.part(column)),
    ))
}

/// A first column, and perhaps a row.
type Edges = (Vec<Expr>, Option<Vec<Expr>>);

/// The first column, given as a vector or by its length, and the other edge if it is given.
fn edges(call: &Call) -> Attempt<Edges> {
    let column = match call.args[0].as_usize() {
        Some(size @ 1..) => {
            array::checked_size(&[size, size]).map(|_| (1..=size).map(Expr::from).collect())?
        }
        _ => vector(call, 0)?.to_vec(),
    };
    let row = if call.args.len() == 2 {
        Some(vector(call, 1)?.to_vec())
    } else {
        None
    };
    Ok((column, row))
}

fn toeplitz(call: &mut Call) -> Attempt {
    let (column, row) = edges(call)?;
    let row = row.as_ref().unwrap_or(&column);
    let entry = |index: &[usize]| {
        if index[0] >= index[1] {
            &column[index[0] - index[1]]
        } else {
            &row[index[1] - index[0]]
        }
        .clone()
    };
    Ok(tabulate(&[column.len(), row.len()], entry)?)
}

fn hankel(call: &mut Call) -> Attempt {
    let (column, row) = edges(call)?;
    let row = row.unwrap_or_else(|| vec![Expr::ZERO; column.len()]);
    let antidiagonals = [&column[..], &row[1..]].concat();
    Ok(tabulate(&[column.len(), row.len()], |index| {
        antidiagonals[index[0] + index[1]].clone()
    })?)
}

fn pauli(call: &mut Call) -> Attempt {
    let rows = match call.args[0].as_i64().ok_or(Failure::Unknown)? {
        0 | 4 => [[Expr::ONE, Expr::ZERO], [Expr::ZERO, Expr::ONE]],
        1 => [[Expr::ZERO, Expr::ONE], [Expr::ONE, Expr::ZERO]],
        2 => [
            [Expr::ZERO, -Expr::imaginary_unit()],
            [Expr::imaginary_unit(), Expr::ZERO],
        ],
        3 => [[Expr::ONE, Expr::ZERO], [Expr::ZERO, Expr::MINUS_ONE]],
        _ => return Err(Failure::Unknown),
    };
    Ok(Expr::list(rows.map(Expr::list)))
}
