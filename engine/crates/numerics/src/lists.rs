//! What several subjects here do with lists, packed or not.

use ferberite_core::arguments::each;
use ferberite_core::arithmetic::arrays::sums;
use ferberite_core::eval::{Attempt, Call, Eval, Session};
use ferberite_core::expr::array::Entry;
use ferberite_core::expr::{Expr, sym};
use ferberite_core::structure::array::{checked_size, tabulate};

/// The evaluated formula: `value!(session, "x^2", x)`. Its arithmetic threads over lists.
macro_rules! value {
    ($session:expr, $($formula:tt)*) => {
        $session.evaluate(&ferberite_core::formula::formula!($($formula)*))
    };
}
pub(crate) use value;

pub fn total(session: &mut Session, list: &Expr) -> Eval<Expr> {
    match list.as_array().and_then(|array| sums(array, false)) {
        Some(sum) => Ok(sum),
        None => session.call(sym::Plus, list.parts()),
    }
}

pub fn mean(session: &mut Session, list: &Expr) -> Eval<Expr> {
    let share = Expr::ratio(1, list.length() as i64);
    let sum = total(session, list)?;
    session.call(sym::Times, [share, sum])
}

/// An optional length or list of lengths. Without one there are no dimensions.
pub fn dimensions_at(call: &Call, index: usize) -> Attempt<Vec<usize>> {
    match call.args.get(index) {
        Some(_) => call.read(index, "array", |arg| each(arg, Expr::as_usize)),
        None => Ok(Vec::new()),
    }
}

pub const DIMENSIONS: (&str, &str) = (
    "array",
    "A length or a list of lengths is expected at position `1` in `2`.",
);

/// Nested lists of machine numbers, made in row-major order.
pub fn fill_machine<T: Entry>(dimensions: &[usize], entry: impl FnMut() -> T) -> Attempt {
    match checked_size(dimensions)? {
        0 => Ok(tabulate(dimensions, |_| Expr::NULL)?),
        size => Ok(Expr::array(
            dimensions,
            std::iter::repeat_with(entry).take(size).collect(),
        )),
    }
}

/// As [`fill_machine`], for entries of any kind.
pub fn fill(dimensions: &[usize], mut entry: impl FnMut() -> Attempt) -> Attempt {
    let size = checked_size(dimensions)?;
    if size == 0 {
        return Ok(tabulate(dimensions, |_| Expr::NULL)?);
    }
    let mut entries = Vec::with_capacity(size);
    for place in 0..size {
        if place % 256 == 255 {
            ferberite_kernel::guard::poll()?;
        }
        entries.push(entry()?);
    }
    Ok(Expr::nested(dimensions, entries))
}
