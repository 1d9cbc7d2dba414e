//! Products of large machine arrays.
//!
//! Whether an array is taken depends on its size alone, so its packed form and its tree give the same digits.

use ferberite_core::arguments::need;
use ferberite_core::eval::{Outcome, Session};
use ferberite_core::expr::array::{Array, Entry, WORTH_PACKING};
use ferberite_core::expr::{Expr, sym};
use ferberite_core::structure::array::checked_size;
use ferberite_kernel::matrix::{Matrix, floating};

pub fn apply(_: &mut Session, call: &Expr) -> Outcome {
    let is_large = |list: &Expr| {
        let first = list.part(0).map_or(1, |row| row.length().max(1));
        list.length().saturating_mul(first) >= WORTH_PACKING
    };
    let Some([left, right]) = call
        .as_call(sym::Dot)
        .filter(|factors| factors.iter().any(is_large))
    else {
        return Ok(None);
    };
    let (left, right) = (need!(Array::of(left)), need!(Array::of(right)));
    let (&length, outer) = need!(left.dimensions().split_last());
    if left.slice::<f64>().or(right.slice()).is_none() || right.dimensions()[0] != length {
        return Ok(None);
    }
    let dimensions = [outer, &right.dimensions()[1..]].concat();
    checked_size(&dimensions)?;
    let left = Matrix::from_entries(
        left.size() / length,
        length,
        need!(left.reals()).into_owned(),
    );
    let right = Matrix::from_entries(length, right.stride(), need!(right.reals()).into_owned());
    let mut entries = floating::multiply(&left, &right)?.entries().to_vec();
    // A product too small for a double is a number of arbitrary precision.
    let has_tiny = |matrix: &Matrix<f64>| {
        matrix
            .entries()
            .iter()
            .any(|x| *x != 0.0 && x.abs() < 1e-150)
    };
    let may_be_lost =
        entries.iter().any(|x| !x.is_normal()) && (has_tiny(&left) || has_tiny(&right));
    Ok((f64::settle(&mut entries) && !may_be_lost).then(|| Expr::array(&dimensions, entries)))
}
