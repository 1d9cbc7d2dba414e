//! Reading data, and taking a statistic of each of its columns.

use ferberite_core::eval::{Attempt, Call, Failure};
use ferberite_core::expr::{Expr, deep, sym};
use ferberite_core::structure::array::{full_dimensions, transpose};

pub const NOT_DATA: (&str, &str) = (
    "rect",
    "A rectangular array with at least one entry is expected at position `1` in `2`.",
);

/// A rectangular array that is not empty, or such values of an association.
/// Anything else that is no list may stand for data, and gives no message.
pub fn data(call: &Call, index: usize) -> Attempt {
    let list = match call.args[index].as_association() {
        Some(association) => Expr::list(association.values().cloned()),
        None if call.args[index].has_head(sym::List) => call.args[index].clone(),
        None => return Err(Failure::Unknown),
    };
    let is_full = full_dimensions(&list).is_some_and(|dimensions| !dimensions.contains(&0));
    is_full
        .then_some(list)
        .ok_or_else(|| call.wrong(index, "rect"))
}

pub fn has_rows(data: &Expr) -> bool {
    data.part(0).is_some_and(|row| row.has_head(sym::List))
}

pub fn transposed(data: &Expr) -> Attempt {
    match data.as_array() {
        Some(array) => array.transposed(),
        None => transpose(data, &[1, 0])?,
    }
    .ok_or(Failure::Unknown)
}

/// The statistic of a vector, or the array of those of each column.
pub fn by_columns(data: &Expr, statistic: &mut dyn FnMut(&Expr) -> Attempt) -> Attempt {
    if !has_rows(data) {
        return statistic(data);
    }
    let columns = transposed(data)?;
    let values = columns
        .parts()
        .map(|column| deep(|| by_columns(&column.compacted(), statistic)));
    Ok(Expr::list(values.collect::<Attempt<Vec<_>>>()?))
}

/// As [`by_columns`], for a function that gives a new column.
pub fn map_columns(data: &Expr, change: &mut dyn FnMut(&Expr) -> Attempt) -> Attempt {
    if !has_rows(data) {
        return change(data);
    }
    let columns = transposed(data)?;
    let columns = columns
        .parts()
        .map(|column| deep(|| map_columns(&column, change)));
    transposed(&Expr::list(columns.collect::<Attempt<Vec<_>>>()?))
}
