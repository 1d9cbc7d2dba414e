//! Products and whole powers of matrices.

use ferberite_core::arithmetic::{plus, split_coefficient};
use ferberite_core::expr::{Expr, View};
use ferberite_core::numeric::is_numeric;
use ferberite_core::polynomial::expand::expand;
use ferberite_core::structure::array::checked_size;
use ferberite_kernel::flint::matrix as flint;
use ferberite_kernel::guard::{self, Halt};
use ferberite_kernel::matrix::floating;
use ferberite_kernel::number::Number;
use rug::Integer;

use super::{Matrix, identity};
use crate::sym;

/// `left` must have as many columns as `right` has rows.
pub fn multiply(left: &Matrix, right: &Matrix) -> Result<Matrix, Halt> {
    checked_size(&[left.rows(), right.columns()])?;
    if let Some(rationals) = left.convert(Expr::to_fmpq)
        && let Some(others) = right.convert(Expr::to_fmpq)
    {
        return Ok(flint::multiply(rationals, others)?.map(|entry| entry.into()));
    }
    if let Some(product) = multiply_gaussian(left, right)? {
        return Ok(product);
    }
    match multiply_machine_reals(left, right)? {
        Some(product) => Ok(product),
        None => multiply_termwise(left, right),
    }
}

/// `None` unless all entries are exact numbers. Real and imaginary parts go to FLINT side by side.
fn multiply_gaussian(left: &Matrix, right: &Matrix) -> Result<Option<Matrix>, Halt> {
    let parts = |matrix: &Matrix| {
        let part = |pick: fn(&Number) -> Number| {
            matrix.convert(|entry| Expr::from(pick(entry.as_number()?.as_ref())).to_fmpq())
        };
        Some((
            part(Number::re)?,
            part(Number::im)?,
            part(|number| number.im().neg())?,
        ))
    };
    let (Some((left_re, left_im, _)), Some((right_re, right_im, right_negated))) =
        (parts(left), parts(right))
    else {
        return Ok(None);
    };
    let upper = right_re.beside(&right_im).transpose();
    let blocks = upper
        .beside(&right_negated.beside(&right_re).transpose())
        .transpose();
    let product = flint::multiply(left_re.beside(&left_im), blocks)?;
    let part = |row, column| Number::from(product[(row, column)].to_rational());
    Ok(Some(Matrix::from_fn(
        left.rows(),
        right.columns(),
        |row, column| {
            Number::complex(part(row, column), part(row, right.columns() + column)).into()
        },
    )))
}

pub(super) fn multiply_termwise(left: &Matrix, right: &Matrix) -> Result<Matrix, Halt> {
    // A zero cannot be skipped beside an infinite or inexact entry, since their product is not 0.
    let skips_zeros = right
        .entries()
        .iter()
        .all(|entry| entry.is_zero() || (Expr::ZERO * entry).is_zero());
    let mut entries = Vec::with_capacity(left.rows() * right.columns());
    for row in 0..left.rows() {
        let factors: Vec<(usize, &Expr)> = left
            .row(row)
            .iter()
            .enumerate()
            .filter(|(_, entry)| !(skips_zeros && entry.is_zero()))
            .collect();
        for column in 0..right.columns() {
            guard::poll()?;
            entries.push(plus(
                factors
                    .iter()
                    .map(|&(inner, factor)| factor * &right[(inner, column)]),
            ));
        }
    }
    Ok(Matrix::from_entries(left.rows(), right.columns(), entries))
}

/// `None` unless every term has a machine real in it, and none can overflow or underflow.
fn multiply_machine_reals(left: &Matrix, right: &Matrix) -> Result<Option<Matrix>, Halt> {
    const SAFE: std::ops::Range<f64> = 1e-140..1e140;
    let is_inexact = |matrix: &Matrix| {
        matrix
            .entries()
            .iter()
            .all(|entry| matches!(entry.view(), View::Real(_)))
    };
    let real = |entry: &Expr| match entry.view() {
        View::Real(value) => (value == 0.0 || SAFE.contains(&value.abs())).then_some(value),
        View::Int(value) => Some(value as f64),
        _ => None,
    };
    match (left.convert(real), right.convert(real)) {
        (Some(reals), Some(others)) if is_inexact(left) || is_inexact(right) => Ok(Some(
            floating::multiply(&reals, &others)?.map(|&value| Expr::real(value)),
        )),
        _ => Ok(None),
    }
}

/// A square matrix to a power that is not negative, by repeated squaring.
pub fn power(matrix: &Matrix, exponent: &Integer) -> Result<Matrix, Halt> {
    let Some(top_bit) = exponent.significant_bits().checked_sub(1) else {
        return Ok(identity(matrix.rows()));
    };
    // Sums of radicals collapse when they are multiplied out, whereas symbols would swell.
    let collapses =
        matrix.entries().iter().all(is_numeric) && !matrix.entries().iter().all(Expr::is_number);
    let polynomial_bits =
        16 * matrix.rows() as u64 * (largest_bits(matrix) + u64::from(top_bit) + 8);
    let mut power = matrix.clone();
    for bit in (0..top_bit).rev() {
        guard::poll()?;
        check_growth(&power, polynomial_bits, bit)?;
        power = multiply(&power, &power)?;
        if exponent.get_bit(bit) {
            power = multiply(&power, matrix)?;
        }
        if collapses {
            power = power.try_map(expand)?;
        }
    }
    Ok(power)
}

fn largest_bits(matrix: &Matrix) -> u64 {
    let mut largest = 0;
    for entry in matrix.entries() {
        let coefficients = entry
            .operands(sym::Plus)
            .iter()
            .filter_map(|term| split_coefficient(term).0.as_number());
        largest = coefficients
            .filter(|number| number.is_exact())
            .map(|number| number.bits())
            .fold(largest, u64::max);
    }
    largest
}

/// Entries too large for polynomial growth double in length at each squaring, so an overflow is seen early.
fn check_growth(power: &Matrix, polynomial_bits: u64, squarings: u32) -> Result<(), Halt> {
    match largest_bits(power) {
        bits if bits > polynomial_bits => {
            guard::check_bits(bits.saturating_mul(2_u64.saturating_pow(squarings)))
        }
        _ => Ok(()),
    }
}
