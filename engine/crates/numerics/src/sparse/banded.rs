//! Solving a sparse system of machine reals within its band, by elimination with row exchanges.

use ferberite_kernel::guard::{self, Halt};

/// `None` if a pivot is lost in rounding error. The cost is the size times the square of the band's width.
pub fn solve(
    entries: &[(usize, usize, f64)],
    mut right: Vec<f64>,
) -> Result<Option<Vec<f64>>, Halt> {
    let size = right.len();
    let reach = |distance: fn(usize, usize) -> usize| {
        entries
            .iter()
            .map(|&(row, column, _)| distance(row, column))
            .max()
            .unwrap_or(0)
    };
    let below = reach(usize::saturating_sub);
    // Exchanges can move a row up by the width below the diagonal.
    let above = reach(|row, column| column.saturating_sub(row)) + below;
    let width = below + above + 1;
    guard::reserve((size as u64).saturating_mul(width as u64 * 8))?;
    let at = |row: usize, column: usize| row * width + below + column - row;
    let mut band = vec![0.0; size * width];
    let mut largest = vec![0.0_f64; size];
    entries
        .iter()
        .for_each(|&(row, _, value)| largest[row] = largest[row].max(value.abs()));
    entries
        .iter()
        .for_each(|&(row, column, value)| band[at(row, column)] = value / largest[row]);
    right
        .iter_mut()
        .zip(largest)
        .for_each(|(value, largest)| *value /= largest);
    for step in 0..size {
        guard::poll()?;
        let (rows, length) = (
            step..size.min(step + below + 1),
            (above + 1).min(size - step),
        );
        let size_in = |row: usize| band[at(row, step)].abs();
        let best = rows
            .clone()
            .max_by(|&left, &right| size_in(left).total_cmp(&size_in(right)));
        let Some(best) = best.filter(|&best| size_in(best) > 64.0 * f64::EPSILON) else {
            return Ok(None);
        };
        (step..step + length).for_each(|column| band.swap(at(step, column), at(best, column)));
        right.swap(step, best);
        for row in rows.skip(1) {
            let (upper, lower) = band.split_at_mut(at(row, step));
            let pivots = &upper[at(step, step)..][..length];
            let factor = lower[0] / pivots[0];
            lower
                .iter_mut()
                .zip(pivots)
                .for_each(|(value, pivot)| *value -= factor * pivot);
            right[row] -= factor * right[step];
        }
    }
    for row in (0..size).rev() {
        let values = &band[at(row, row)..][..(above + 1).min(size - row)];
        let known: f64 = values[1..]
            .iter()
            .zip(&right[row + 1..])
            .map(|(value, x)| value * x)
            .sum();
        right[row] = (right[row] - known) / values[0];
    }
    Ok(right.iter().all(|x| x.is_finite()).then_some(right))
}
