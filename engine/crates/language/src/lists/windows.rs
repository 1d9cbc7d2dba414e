//! A function on each block or window of a list.

use std::num::NonZeroUsize;

use ferberite_core::eval::{Attempt, Builtin, Call};
use ferberite_core::expr::Expr;
use ferberite_kernel::guard;

use crate::sym;

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("BlockMap").typed(3, 4, block_map),
    Builtin::new("MovingMap").typed(3, 4, moving_map),
];

/// `n` or `{n}`.
fn size(spec: &Expr) -> Option<usize> {
    match spec.operands(sym::List) {
        [size] => size.as_usize(),
        _ => None,
    }
}

fn on_windows(function: &Expr, items: &[Expr], width: usize, step: usize) -> Attempt {
    let windows = items.windows(width).step_by(step);
    guard::check_length((windows.len() as u64).saturating_mul(width as u64))?;
    Ok(Expr::list(windows.map(|window| {
        Expr::call(function, [Expr::list(window.iter().cloned())])
    })))
}

fn block_map(call: &mut Call) -> Attempt {
    let positive = |index| call.read(index, "intpm", |spec| NonZeroUsize::new(size(spec)?));
    let (width, step) = (positive(2)?, positive(call.args.len() - 1)?);
    on_windows(&call.args[0], call.get(1)?, width.get(), step.get())
}

/// A window reaches `reach` elements back from its last one.
fn moving_map(call: &mut Call) -> Attempt {
    let (items, reach): (&[Expr], _) = (call.get(1)?, call.read(2, "intnm", size)?);
    let padding = call
        .args
        .get(3)
        .filter(|it| !it.is(sym::None) && !it.is(sym::Automatic) && !items.is_empty());
    let mut padded = Vec::new();
    if let Some(padding) = padding {
        guard::check_length(reach as u64)?;
        let count = items.len();
        let before = |distance: usize| match padding.as_str() {
            Some("Fixed") => &items[0],
            Some("Periodic") => &items[(count - distance % count) % count],
            Some("Reflected") => {
                let period = (2 * count - 2).max(1);
                &items[(distance % period).min(period - distance % period)]
            }
            _ => padding,
        };
        padded.extend((1..=reach).rev().map(before).cloned());
    }
    padded.extend_from_slice(items);
    on_windows(&call.args[0], &padded, reach + 1, 1)
}
