//! Elementary functions of a series by their differential equations, on coefficients scaled by `k!`.
//!
//! So scaled, products are binomial convolutions and differentiation is a shift, and the
//! coefficients of most functions are integers. No gcd is taken until the end, and the zeros of an
//! even or odd series cost nothing.

use rayon::prelude::*;
use rug::{Assign, Integer, Rational};

use super::Elementary;
use crate::flint::series::{PARALLEL_LENGTH, common_denominator, numerator_over};
use crate::guard::{self, Halt};

/// The series whose coefficient `k` is `numerators[k] / (denominator k!)`.
struct Scaled {
    numerators: Vec<Integer>,
    denominator: Integer,
}

impl Scaled {
    fn constant(value: i32) -> Scaled {
        Scaled {
            numerators: vec![value.into()],
            denominator: 1.into(),
        }
    }

    fn derivative_of(series: &[Rational], length: usize) -> Result<Scaled, Halt> {
        let scale = |(value, factorial): (&Rational, Integer)| match value.is_zero() {
            true => Rational::new(),
            false => value * Rational::from(factorial),
        };
        let values: Vec<Rational> = series
            .iter()
            .zip(factorials(1.into()))
            .take(length)
            .skip(1)
            .map(scale)
            .collect();
        let denominator = common_denominator(&values)?;
        let numerators = values
            .iter()
            .map(|value| numerator_over(value, &denominator))
            .collect();
        Ok(Scaled {
            numerators,
            denominator,
        })
    }

    fn push(&mut self, value: &Rational) -> Result<(), Halt> {
        guard::poll()?;
        if !self.denominator.is_divisible(value.denom()) {
            let extra = value.denom() / Integer::from(self.denominator.gcd_ref(value.denom()));
            self.numerators
                .iter_mut()
                .for_each(|numerator| *numerator *= &extra);
            self.denominator *= extra;
        }
        self.numerators
            .push(numerator_over(value, &self.denominator));
        Ok(())
    }

    /// The scaled coefficient of the product whose index is that of `binomials`, a row of Pascal's triangle.
    fn convolve(&self, other: &Scaled, binomials: &[Integer]) -> Rational {
        let sum = weighted_sum(
            binomials,
            &self.numerators,
            &other.numerators[..binomials.len()],
        );
        Rational::from((sum, Integer::from(&self.denominator * &other.denominator)))
    }

    /// As [`Scaled::convolve`] with itself, in half the multiplications.
    fn convolve_square(&self, binomials: &[Integer]) -> Rational {
        let (numerators, half) = (&self.numerators[..binomials.len()], binomials.len() / 2);
        let mut sum = weighted_sum(&binomials[..half], numerators, numerators) * 2u32;
        if binomials.len() % 2 == 1 {
            sum += Integer::from(numerators[half].square_ref()) * &binomials[half];
        }
        Rational::from((sum, Integer::from(self.denominator.square_ref())))
    }

    fn into_coefficients(self, length: usize) -> Vec<Rational> {
        let fractions: Vec<_> = self
            .numerators
            .into_iter()
            .zip(factorials(self.denominator))
            .take(length)
            .collect();
        let fractions = fractions.into_par_iter().with_min_len(PARALLEL_LENGTH);
        fractions
            .with_max_len(PARALLEL_LENGTH)
            .map(Rational::from)
            .collect()
    }
}

/// `first`, times 0!, 1!, 2! and so on.
fn factorials(first: Integer) -> impl Iterator<Item = Integer> {
    (0u32..).scan(first, |product, index| {
        *product *= index.max(1);
        Some(product.clone())
    })
}

/// The sum of `weights[k] rising[k] falling[last - k]`.
fn weighted_sum(weights: &[Integer], rising: &[Integer], falling: &[Integer]) -> Integer {
    let (mut sum, mut weighted) = (Integer::new(), Integer::new());
    for ((weight, left), right) in weights.iter().zip(rising).zip(falling.iter().rev()) {
        if !left.is_zero() && !right.is_zero() {
            weighted.assign(weight * left);
            sum += &weighted * right;
        }
    }
    sum
}

/// Calls `step` with the first `count` rows of Pascal's triangle.
fn for_each_row(
    count: usize,
    mut step: impl FnMut(&[Integer]) -> Result<(), Halt>,
) -> Result<(), Halt> {
    let mut row: Vec<Integer> = Vec::with_capacity(count);
    for _ in 0..count {
        for index in (1..row.len()).rev() {
            let (before, after) = row.split_at_mut(index);
            after[0] += &before[index - 1];
        }
        row.push(1.into());
        step(&row)?;
    }
    Ok(())
}

/// The function of a series whose constant term is zero.
pub fn elementary(
    function: Elementary,
    series: &[Rational],
    length: usize,
) -> Result<Vec<Rational>, Halt> {
    let slope = Scaled::derivative_of(series, length)?;
    let steps = length.saturating_sub(1);
    let result = match function {
        Elementary::Exp => exponential(&slope, steps)?,
        Elementary::Sin => sine_and_cosine(&slope, -1, steps)?.0,
        Elementary::Cos => sine_and_cosine(&slope, -1, steps)?.1,
        Elementary::Sinh => sine_and_cosine(&slope, 1, steps)?.0,
        Elementary::Cosh => sine_and_cosine(&slope, 1, steps)?.1,
        Elementary::Tan => tangent(&slope, 1, steps)?,
        Elementary::Tanh => tangent(&slope, -1, steps)?,
    };
    Ok(result.into_coefficients(length))
}

/// Solves `y' = slope y`.
fn exponential(slope: &Scaled, steps: usize) -> Result<Scaled, Halt> {
    let mut result = Scaled::constant(1);
    for_each_row(steps, |row| result.push(&slope.convolve(&result, row)))?;
    Ok(result)
}

/// Solves `s' = slope c` and `c' = sign slope s`.
fn sine_and_cosine(slope: &Scaled, sign: i32, steps: usize) -> Result<(Scaled, Scaled), Halt> {
    let (mut sine, mut cosine) = (Scaled::constant(0), Scaled::constant(1));
    for_each_row(steps, |row| {
        sine.push(&slope.convolve(&cosine, row))?;
        cosine.push(&(slope.convolve(&sine, row) * sign))
    })?;
    Ok((sine, cosine))
}

/// Solves `t' = slope (1 + sign t^2)`.
fn tangent(slope: &Scaled, sign: i32, steps: usize) -> Result<Scaled, Halt> {
    let (mut tangent, mut secant_squared) = (Scaled::constant(0), Scaled::constant(1));
    for_each_row(steps, |row| {
        if row.len() > 1 {
            secant_squared.push(&(tangent.convolve_square(row) * sign))?;
        }
        tangent.push(&slope.convolve(&secant_squared, row))
    })?;
    Ok(tangent)
}
