//! Linear systems, by sparse Gauss-Jordan elimination in a field of rational functions.

use ferberite_core::eval::Attempt;
use std::collections::BTreeMap;

use ferberite_core::rational::Frame;
use ferberite_kernel::algebra::{Field, Fraction, Outcome};
use ferberite_kernel::flint::mpoly::{Builder, Polynomial};

use super::Solution;

/// The nonzero coefficient of each variable, with the constant term under `None`.
type Row = BTreeMap<Option<usize>, Fraction>;

/// The polynomial as a row, if it is linear in the variables.
pub fn row(polynomial: &Polynomial, variables: &[usize]) -> Option<Row> {
    let mut columns = BTreeMap::new();
    for term in 0..polynomial.len() {
        let mut exponents = polynomial.exponents(term);
        let mut present = variables
            .iter()
            .copied()
            .filter(|&variable| exponents[variable] > 0);
        let (column, None) = (present.next(), present.next()) else {
            return None;
        };
        if column.is_some_and(|variable| std::mem::take(&mut exponents[variable]) > 1) {
            return None;
        }
        let entry = columns
            .entry(column)
            .or_insert_with(|| Builder::new(polynomial.variables()));
        entry.push(&polynomial.coefficient(term), &exponents);
    }
    Some(
        columns
            .into_iter()
            .map(|(column, entry)| (column, entry.finish().into()))
            .collect(),
    )
}

/// The general solution, if there is one. Where there is a choice, the earlier variables stay free.
pub fn solve(frame: &Frame, mut rows: Vec<Row>, variables: &[usize]) -> Attempt<Option<Solution>> {
    let field = frame.field();
    let mut pivots = Vec::new();
    for &variable in variables.iter().rev() {
        let Some(mut pivot) = take_pivot(frame, &mut rows, variable)? else {
            continue;
        };
        let lead = pivot.remove(&Some(variable)).unwrap_or_else(|| field.one());
        let factor = field.neg(&field.invert(&lead)?)?;
        for entry in pivot.values_mut() {
            *entry = field.mul(entry, &factor)?;
        }
        rows.iter_mut()
            .try_for_each(|row| substitute(field, row, variable, &pivot))?;
        pivots.push((variable, pivot));
    }
    for constant in rows.iter().filter_map(|row| row.get(&None)) {
        if !frame.vanishes(constant.numerator())? {
            return Ok(None);
        }
    }
    let mut solution = Solution::new();
    while let Some((variable, value)) = pivots.pop() {
        pivots
            .iter_mut()
            .try_for_each(|(_, row)| substitute(field, row, variable, &value))?;
        let mut sum = field.zero();
        for (column, entry) in &value {
            sum = field.add(
                &sum,
                &field.mul(
                    entry,
                    &column.map_or_else(|| field.one(), |free| field.variable(free)),
                )?,
            )?;
        }
        solution.push((
            frame.generators()[variable].clone(),
            frame.value_expr(&sum)?,
        ));
    }
    Ok(Some(solution))
}

/// Removes the simplest row that involves the variable.
fn take_pivot(frame: &Frame, rows: &mut Vec<Row>, variable: usize) -> Attempt<Option<Row>> {
    loop {
        let candidates = rows
            .iter()
            .enumerate()
            .filter_map(|(index, row)| Some((index, row.get(&Some(variable))?, row.len())));
        let Some((index, entry, _)) =
            candidates.min_by_key(|(_, entry, length)| (entry.size(), *length))
        else {
            return Ok(None);
        };
        if !frame.vanishes(entry.numerator())? {
            return Ok(Some(rows.swap_remove(index)));
        }
        rows[index].remove(&Some(variable));
    }
}

/// Puts the combination `value` for the variable in the row.
fn substitute(field: &Field, row: &mut Row, variable: usize, value: &Row) -> Outcome<()> {
    let Some(factor) = row.remove(&Some(variable)) else {
        return Ok(());
    };
    for (&column, entry) in value {
        let mut sum = field.mul(entry, &factor)?;
        if let Some(present) = row.remove(&column) {
            sum = field.add(&sum, &present)?;
        }
        if !sum.is_zero() {
            row.insert(column, sum);
        }
    }
    Ok(())
}
