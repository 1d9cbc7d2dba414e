//! Characteristic polynomials, eigenvalues and eigenvectors of square matrices.

use ferberite_core::decide::vanishes;
use ferberite_core::eval::{Attempt, Eval, Failure, Session, optional};
use ferberite_core::expr::Expr;
use ferberite_core::functions::MathFunction;
use ferberite_core::numeric::{approximate, ball, is_numeric, precision};
use ferberite_kernel::algebra::{Outcome, if_defined};
use ferberite_kernel::flint::matrix as flint;
use ferberite_kernel::number::Precision;
use ferberite_kernel::number_theory::continued_fraction::simplest_between;
use rug::float::OrdFloat;
use rug::{Float, Rational};

use super::solve::{Zeros, determinant, null_space};
use super::{Entries, Matrix, classify, is_triangular, shifted};
use crate::roots::{Formulas, fresh_variable, roots};
use crate::sym;

/// `det(matrix - variable I)`.
pub fn characteristic_polynomial(matrix: &Matrix, variable: &Expr) -> Outcome<Expr> {
    let Entries::Rational(rationals) = classify(matrix) else {
        return determinant(&shifted(matrix, variable));
    };
    let sign = Expr::MINUS_ONE.pow(matrix.rows());
    let coefficients = flint::characteristic_polynomial(rationals)?;
    let term = |(degree, coefficient)| {
        &sign
            * Expr::from(coefficient)
            * if degree == 0 {
                Expr::ONE
            } else {
                variable.pow(degree)
            }
    };
    Ok(coefficients.iter().enumerate().map(term).sum())
}

/// The eigenvalues with their multiplicities; numeric ones by decreasing magnitude.
pub fn eigenvalues(
    session: &mut Session,
    matrix: &Matrix,
    formulas: Formulas,
) -> Attempt<Vec<Expr>> {
    let values = match classify(matrix) {
        Entries::Inexact(numbers) => numbers.eigensystem(false)?.map(|(values, _)| values),
        _ => exact_eigenvalues(session, matrix, formulas)?,
    };
    let values = values.ok_or(Failure::Unknown)?;
    Ok(by_magnitude(&values)
        .into_iter()
        .map(|index| values[index].clone())
        .collect())
}

/// The matrix with each entry that is a small fraction in disguise written as that fraction.
/// Its eigenvalues are then no roots of a polynomial in the disguises.
pub fn undisguised(matrix: &Matrix) -> Attempt<Matrix> {
    const BITS: u32 = 192;
    const MAX_FRACTION_BITS: u32 = 32;
    matrix.try_map(|entry| -> Attempt {
        let is_constant_sum =
            entry.has_head(sym::Plus) && is_numeric(entry) && precision(entry) == Precision::Exact;
        let enclosure = is_constant_sum.then(|| ball(entry, BITS)).flatten();
        let Some((low, high)) = enclosure
            .filter(|it| it.is_finite() && it.log2_magnitude().abs() < 1e4)
            .and_then(|it| it.re().bounds())
        else {
            return Ok(entry.clone());
        };
        let guess = if low <= 0 && high >= 0 {
            Rational::new()
        } else {
            simplest_between(low, high)?
        };
        let is_small = guess.denom().significant_bits() <= MAX_FRACTION_BITS;
        let guess = Expr::from(guess);
        let is_equal = is_small && optional(vanishes(&(entry - &guess)))? == Some(true);
        Ok(if is_equal { guess } else { entry.clone() })
    })
}

/// Each distinct value with its multiplicity. Values that are equal but written differently count as one.
pub fn distinct(values: &[Expr]) -> Attempt<Vec<(Expr, usize)>> {
    let mut groups: Vec<(Expr, usize)> = Vec::new();
    'values: for repeats in values.chunk_by(|left, right| left == right) {
        for (known, count) in &mut groups {
            if !are_distinct_roots(known, &repeats[0]) && vanishes(&(&repeats[0] - &*known))? {
                *count += repeats.len();
                continue 'values;
            }
        }
        groups.push((repeats[0].clone(), repeats.len()));
    }
    Ok(groups)
}

/// Two `Root` objects of one irreducible polynomial, whose coefficients can hide no relation.
fn are_distinct_roots(left: &Expr, right: &Expr) -> bool {
    let mut may_be_related =
        |part: &Expr| MathFunction::of(part).is_some() || !part.base_and_exponent().1.is_integer();
    !left.any(&mut may_be_related)
        && left.has_head(sym::Root)
        && right.has_head(sym::Root)
        && left != right
        && left.part(0) == right.part(0)
}

fn exact_eigenvalues(
    session: &mut Session,
    matrix: &Matrix,
    formulas: Formulas,
) -> Eval<Option<Vec<Expr>>> {
    let size = matrix.rows();
    if is_triangular(matrix) {
        let mut diagonal: Vec<Expr> = (0..size)
            .map(|index| matrix[(index, index)].clone())
            .collect();
        diagonal.sort();
        return Ok(Some(diagonal));
    }
    let variable = fresh_variable(session);
    let Some(polynomial) = if_defined(characteristic_polynomial(matrix, &variable))? else {
        return Ok(None);
    };
    Ok(roots(session, &polynomial, &variable, formulas)?.filter(|roots| roots.len() == size))
}

/// The indices by decreasing magnitude, then increasing real part, then decreasing imaginary part.
/// Unless all values are numeric, they stay in order.
fn by_magnitude(values: &[Expr]) -> Vec<usize> {
    const DIGITS: f64 = 60.0;
    const BITS: u32 = 200;
    // Fewer bits are compared than are known, so that equal magnitudes tie.
    const COMPARED_BITS: u32 = 160;
    let key = |value: &Expr| {
        let number = value
            .as_number()
            .map(|number| number.into_owned())
            .or_else(|| approximate(value, Precision::Digits(DIGITS)))?;
        let (re, im) = (number.re().to_float(BITS), number.im().to_float(BITS));
        Some(
            [-re.clone().hypot(&im), re, -im]
                .map(|part| OrdFloat::from(Float::with_val(COMPARED_BITS, part + 0))),
        )
    };
    let mut indices: Vec<usize> = (0..values.len()).collect();
    if let Some(keys) = values.iter().map(key).collect::<Option<Vec<_>>>() {
        indices.sort_by_key(|&index| &keys[index]);
    }
    indices
}

/// The eigenvalues, and a vector for each as the rows of a matrix. Where there are too few, the rest are zero.
pub fn eigensystem(
    session: &mut Session,
    matrix: &Matrix,
    formulas: Formulas,
) -> Attempt<(Vec<Expr>, Matrix)> {
    let size = matrix.rows();
    if let Entries::Inexact(numbers) = classify(matrix) {
        let Some((values, Some(vectors))) = numbers.eigensystem(true)? else {
            return Err(Failure::Unknown);
        };
        let order = by_magnitude(&values);
        let values = order.iter().map(|&index| values[index].clone()).collect();
        return Ok((
            values,
            vectors.submatrix(&order, &(0..size).collect::<Vec<_>>()),
        ));
    }
    let (mut values, mut entries) = (Vec::new(), Vec::new());
    for (value, count) in distinct(&eigenvalues(session, matrix, formulas)?)? {
        let basis = null_space(&shifted(matrix, &value), &Zeros::default())?;
        if basis.rows() == 0 {
            return Err(Failure::Unknown);
        }
        let padded = basis
            .entries()
            .iter()
            .cloned()
            .chain(std::iter::repeat(Expr::ZERO));
        entries.extend(padded.take(count * size));
        values.extend(std::iter::repeat_n(value, count));
    }
    Ok((values, Matrix::from_entries(size, size, entries)))
}
