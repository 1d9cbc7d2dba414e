//! Functions of a square matrix, from their Taylor coefficients at its eigenvalues.
//!
//! Let the characteristic polynomial be `(x - e)^m q(x)`. The share of the eigenvalue `e` in `f(M)` is the Taylor
//! series of `f/q` at `e`, cut off after `m` terms, taken at `M` and multiplied by `q(M)`. It involves no other
//! eigenvalue, so no relations between roots are needed.

use ferberite_core::arithmetic::split_coefficient;
use ferberite_core::decide::vanishes;
use ferberite_core::eval::{Attempt, Failure, Session, optional};
use ferberite_core::expr::Expr;
use ferberite_core::formula::formula;
use ferberite_core::numeric::is_numeric;
use ferberite_core::polynomial::expand::expand;
use ferberite_core::polynomial::univariate::coefficients;
use ferberite_core::rational::Frame;
use ferberite_kernel::algebra::{Field, Fraction, Outcome};
use ferberite_kernel::{guard, matrix as kernel};

use super::eigen::{characteristic_polynomial, distinct, eigenvalues, undisguised};
use super::symbolic::express;
use super::{Entries, Matrix, classify, is_triangular};
use crate::roots::{Formulas, fresh_variable};
use crate::{forms, sym};

pub fn exponential(session: &mut Session, matrix: &Matrix) -> Attempt<Matrix> {
    if let Entries::Inexact(numbers) = classify(matrix) {
        return numbers.exponential()?.ok_or(Failure::Unknown);
    }
    let oscillates = !is_triangular(matrix);
    let result = apply(session, matrix, |value, order, _| {
        let power = if oscillates {
            by_euler(&expand(value)?)?
        } else {
            Expr::call(sym::Exp, [value.clone()])
        };
        Ok(power * Expr::call(sym::Factorial, [order.into()]).recip())
    })?;
    Ok(
        result.try_map(|entry| match entry.contains_symbol(sym::Cos) {
            true => forms::expanded(session, entry),
            false => Ok(entry.clone()),
        })?,
    )
}

/// `Exp[exponent]`, with a cosine and a sine for the terms that have an imaginary coefficient.
fn by_euler(exponent: &Expr) -> Attempt {
    let imaginary_part = |term: &Expr| {
        let (coefficient, rest) = split_coefficient(term);
        coefficient
            .as_number()
            .map_or(Expr::ZERO, |number| number.im().into())
            * rest.iter().cloned().product::<Expr>()
    };
    let angle: Expr = exponent
        .operands(sym::Plus)
        .iter()
        .map(imaginary_part)
        .sum();
    if angle.is_zero() {
        return Ok(Expr::call(sym::Exp, [exponent.clone()]));
    }
    let growth = expand(&(exponent - Expr::imaginary_unit() * &angle))?;
    Ok(formula!(
        "Exp[growth] (Cos[angle] + I Sin[angle])",
        growth,
        angle
    ))
}

/// The principal power, for any exponent. A nilpotent block has only natural powers.
pub fn power(session: &mut Session, matrix: &Matrix, exponent: &Expr) -> Attempt<Matrix> {
    apply(session, matrix, |value, order, is_defective| {
        if is_defective && vanishes(value)? {
            let text = "ConditionalExpression[KroneckerDelta[exponent, order], Element[exponent, Integers] && exponent >= 0]";
            return Ok(if is_numeric(exponent) {
                Expr::INDETERMINATE
            } else {
                formula!(text, exponent, order)
            });
        }
        let binomial: Expr = (0..order)
            .map(|index| (exponent - Expr::from(index)) * Expr::ratio(1, index as i64 + 1))
            .product();
        Ok(binomial * value.pow(exponent - Expr::from(order)))
    })
}

/// `taylor` gives the coefficient of a given order of the function's series at an eigenvalue.
/// It is told whether that eigenvalue lacks eigenvectors.
fn apply(
    session: &mut Session,
    matrix: &Matrix,
    taylor: impl Fn(&Expr, usize, bool) -> Attempt,
) -> Attempt<Matrix> {
    let (matrix, variable) = (&undisguised(matrix)?, fresh_variable(session));
    let polynomial = characteristic_polynomial(matrix, &variable)?;
    let coefficients = coefficients(&polynomial, &variable)?.ok_or(Failure::Unknown)?;
    let mut sum = matrix.map(|_| Expr::ZERO);
    for (value, count) in distinct(&eigenvalues(session, matrix, Formulas::default())?)? {
        let mut components = components(matrix, &coefficients, &value, count)?;
        while components.len() > 1 && is_zero_matrix(&components[components.len() - 1])? {
            components.pop();
        }
        for (order, component) in components.iter().enumerate() {
            let weight = taylor(&value, order, components.len() > 1)?;
            sum = Matrix::from_fn(sum.rows(), sum.rows(), |row, column| {
                match &component[(row, column)] {
                    entry if entry.is_zero() => sum[(row, column)].clone(),
                    entry => &sum[(row, column)] + entry * &weight,
                }
            });
        }
    }
    Ok(sum)
}

fn is_zero_matrix(matrix: &Matrix) -> Attempt<bool> {
    matrix.entries().iter().try_fold(true, |all, it| {
        Ok(all && optional(vanishes(it))? == Some(true))
    })
}

type Fractions = kernel::Matrix<Fraction>;

/// The matrices that the Taylor coefficients of the function at `value` multiply.
fn components(
    matrix: &Matrix,
    polynomial: &[Expr],
    value: &Expr,
    multiplicity: usize,
) -> Outcome<Vec<Matrix>> {
    let frame = Frame::of(matrix.entries().iter().chain(polynomial).chain([value]))?;
    let (field, value) = (frame.field(), frame.fraction(value)?);
    let coefficients = polynomial
        .iter()
        .map(|coefficient| frame.fraction(coefficient))
        .collect::<Outcome<Vec<_>>>()?;
    let cofactor =
        recentred(field, coefficients, &value)?.split_off(multiplicity.min(polynomial.len()));
    let offset = plus_scalar(
        field,
        matrix.try_map(|entry| frame.fraction(entry))?,
        &field.neg(&value)?,
    )?;
    let inverse = reciprocal_series(field, &cofactor, multiplicity)?;
    let mut component = multiply(
        field,
        &evaluate(field, &cofactor, &offset)?,
        &evaluate(field, &inverse, &offset)?,
    )?;
    let mut components = Vec::new();
    for _ in 0..multiplicity {
        components.push(component.try_map(|entry| express(&frame, entry))?);
        component = multiply(field, &component, &offset)?;
    }
    Ok(components)
}

/// The coefficients of `p(x + centre)`.
fn recentred(
    field: &Field,
    mut coefficients: Vec<Fraction>,
    centre: &Fraction,
) -> Outcome<Vec<Fraction>> {
    for settled in 1..coefficients.len() {
        for degree in (settled..coefficients.len()).rev() {
            coefficients[degree - 1] = field.add(
                &coefficients[degree - 1],
                &field.mul(centre, &coefficients[degree])?,
            )?;
        }
    }
    Ok(coefficients)
}

fn inner_product<'a>(
    field: &Field,
    mut pairs: impl Iterator<Item = (&'a Fraction, &'a Fraction)>,
) -> Outcome<Fraction> {
    guard::poll()?;
    pairs.try_fold(field.zero(), |sum, (left, right)| {
        field.add(&sum, &field.mul(left, right)?)
    })
}

fn reciprocal_series(field: &Field, series: &[Fraction], terms: usize) -> Outcome<Vec<Fraction>> {
    let mut reciprocal = vec![field.invert(series.first().unwrap_or(&field.zero()))?];
    while reciprocal.len() < terms {
        let excess = inner_product(field, series[1..].iter().zip(reciprocal.iter().rev()))?;
        reciprocal.push(field.neg(&field.mul(&excess, &reciprocal[0])?)?);
    }
    Ok(reciprocal)
}

fn plus_scalar(field: &Field, mut matrix: Fractions, scalar: &Fraction) -> Outcome<Fractions> {
    for index in 0..matrix.rows() {
        matrix[(index, index)] = field.add(&matrix[(index, index)], scalar)?;
    }
    Ok(matrix)
}

fn multiply(field: &Field, left: &Fractions, right: &Fractions) -> Outcome<Fractions> {
    let places = kernel::Matrix::from_fn(left.rows(), right.columns(), |row, column| (row, column));
    places.try_map(|&(row, column)| {
        inner_product(field, left.row(row).iter().zip(right.column(column)))
    })
}

/// A polynomial at a matrix, by Horner's rule.
fn evaluate(field: &Field, coefficients: &[Fraction], matrix: &Fractions) -> Outcome<Fractions> {
    coefficients
        .iter()
        .try_rfold(matrix.map(|_| field.zero()), |sum, coefficient| {
            plus_scalar(field, multiply(field, &sum, matrix)?, coefficient)
        })
}
