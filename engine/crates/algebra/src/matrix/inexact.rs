//! Matrices of numbers of which some are inexact. Results have the precision of the least precise entry.

use std::f64::consts::{LOG2_10, LOG10_2};

use ferberite_core::expr::Expr;
use ferberite_core::numeric;
use ferberite_kernel::flint::ball::Ball;
use ferberite_kernel::flint::ball_matrix;
use ferberite_kernel::guard::{self, Halt};
use ferberite_kernel::matrix::floating::{Elimination, Negligible, Scalar, eliminate};
use ferberite_kernel::matrix::{self as kernel, Echelon};
use ferberite_kernel::number::{Number, Precision, bits_for_digits};
use rug::{Complex, Float};

use super::Matrix;

pub struct Inexact {
    numbers: kernel::Matrix<Number>,
    precision: Precision,
}

/// The eigenvalues, and if asked for, a unit eigenvector for each as the rows of a matrix.
type Spectrum = (Vec<Expr>, Option<Matrix>);

const GUARD_BITS: u32 = 32;

/// Between these magnitudes, elimination in machine arithmetic stays clear of overflow and underflow.
const MACHINE_RANGE: std::ops::Range<f64> = 1e-100..1e100;

impl Inexact {
    pub fn of(matrix: &Matrix) -> Option<Self> {
        // An arbitrary-precision zero has no correct digits, and says nothing about the other entries.
        let precisions = matrix
            .entries()
            .iter()
            .map(numeric::precision)
            .filter(|precision| precision.digits() > 0.0);
        let precision = precisions
            .reduce(Precision::min)
            .filter(|&precision| precision != Precision::Exact)?;
        let numbers = matrix.convert(|entry| match entry.as_number() {
            Some(number) => Some(number.into_owned()),
            None => numeric::approximate(entry, precision),
        })?;
        Some(Self { numbers, precision })
    }

    /// The entries, each as a number.
    pub fn matrix(&self) -> Matrix {
        self.numbers.map(|number| number.clone().into())
    }

    fn bits(&self) -> u32 {
        bits_for_digits(self.precision.digits()) + GUARD_BITS
    }

    fn complexes(&self) -> Result<kernel::Matrix<Complex>, Halt> {
        let bits = self.bits();
        guard::reserve(self.numbers.entries().len() as u64 * u64::from(bits / 4 + 96))?;
        Ok(self.numbers.map(|number| {
            Complex::with_val(
                bits,
                (number.re().to_float(bits), number.im().to_float(bits)),
            )
        }))
    }

    fn eliminate(&self, negligible: Negligible) -> Result<Elimination<Number>, Halt> {
        let as_machine = |number: &Number| {
            let value = number.is_real().then(|| number.to_f64())?;
            (number.is_zero() || MACHINE_RANGE.contains(&value.abs())).then_some(value)
        };
        if self.precision == Precision::Machine
            && let Some(reals) = self.numbers.convert(as_machine)
            && let reduced = eliminate(reals, negligible)?
            && reduced
                .echelon
                .matrix
                .entries()
                .iter()
                .chain(&reduced.pivot_values)
                .all(|value| value.is_finite())
        {
            return Ok(reduced.map(|value| Number::Machine(value + 0.0)));
        }
        let reduced = eliminate(self.complexes()?, negligible)?;
        let precision = match self.precision {
            Precision::Digits(digits) => {
                Precision::Digits((digits - reduced.lost_bits * LOG10_2).max(1.0))
            }
            machine => machine,
        };
        Ok(reduced.map(|value| number(value, precision)))
    }

    /// The binary logarithm of the relative size of the rounding error in an elimination.
    fn noise(&self) -> f64 {
        let size = self.numbers.rows().max(self.numbers.columns()) as f64;
        (4.0 * size).log2() - self.precision.digits() * LOG2_10
    }

    pub fn determinant(&self) -> Result<Expr, Halt> {
        let size = self.numbers.rows();
        let reduced = self.eliminate(Negligible::WhenBalanced {
            bound: f64::NEG_INFINITY,
            columns: size,
        })?;
        if reduced.pivot_values.len() < size {
            return Ok(Number::from(0_i64).with_precision(self.precision).into());
        }
        let sign = Number::from(if reduced.odd_swaps { -1_i64 } else { 1 });
        Ok(reduced
            .pivot_values
            .iter()
            .fold(sign, |product, pivot| product.mul(pivot))
            .into())
    }

    /// With `unknowns`, the matrix is a system of equations, whose rows and columns may have any scale.
    pub fn row_reduce(
        &self,
        tolerance: Option<f64>,
        unknowns: Option<usize>,
    ) -> Result<Echelon<Expr>, Halt> {
        let bound = tolerance.map_or_else(|| self.noise(), f64::log2);
        let negligible = unknowns.map_or(Negligible::BesideLargest(bound), |columns| {
            Negligible::WhenBalanced { bound, columns }
        });
        let Echelon { matrix, pivots } = self.eliminate(negligible)?.echelon;
        let matrix = Matrix::from_fn(matrix.rows(), matrix.columns(), |row, column| match pivots
            .binary_search(&column)
        {
            Ok(pivot_row) => i64::from(pivot_row == row).into(),
            Err(earlier_pivots) if row >= earlier_pivots && unknowns.is_none() => Expr::ZERO,
            Err(_) => matrix[(row, column)].clone().into(),
        });
        Ok(Echelon { matrix, pivots })
    }

    /// Independent vectors, made orthonormal at the precision of this matrix.
    pub fn orthonormal(&self, vectors: &Matrix) -> Result<Matrix, Halt> {
        let numbers = vectors.map(|entry| {
            entry
                .as_number()
                .map_or(Number::from(0_i64), |number| number.into_owned())
        });
        let vectors = Self {
            numbers,
            precision: self.precision,
        }
        .complexes()?;
        Ok(unit_rows(vectors, true)?.map(|value| number(value, self.precision).into()))
    }

    fn balls(&self, bits: u32) -> kernel::Matrix<Ball> {
        self.numbers.map(|number| Ball::from_number(number, bits))
    }

    pub fn exponential(&self) -> Result<Option<Matrix>, Halt> {
        let bits = 2 * self.bits();
        let balls = ball_matrix::exponential(self.balls(bits), bits)?;
        Ok(balls.convert(|ball| Some(number(&midpoint(ball)?, self.precision).into())))
    }

    /// `None` if the iteration does not converge.
    pub fn eigensystem(&self, with_vectors: bool) -> Result<Option<Spectrum>, Halt> {
        // A double eigenvalue may get only half of the working digits right.
        let bits = 2 * self.bits();
        let Some(system) = ball_matrix::eigensystem(self.balls(bits), with_vectors, bits)? else {
            return Ok(None);
        };
        let Some(values) = system.values.convert(midpoint) else {
            return Ok(None);
        };
        let scale = self
            .complexes()?
            .entries()
            .iter()
            .map(Scalar::size)
            .fold(f64::NEG_INFINITY, f64::max);
        let values = values
            .entries()
            .iter()
            .map(|value| self.cleaned(value, scale))
            .collect();
        let Some(vectors) = system.vectors else {
            return Ok(Some((values, None)));
        };
        let Some(vectors) = vectors.transpose().convert(midpoint) else {
            return Ok(None);
        };
        let is_hermitian = self.numbers.transpose().map(Number::conjugate) == self.numbers;
        Ok(Some((
            values,
            Some(unit_rows(vectors, is_hermitian)?.map(|value| self.cleaned(value, 0.0))),
        )))
    }

    /// The value without parts that are rounding error: beside a matrix of size `2^scale`, or beside the value itself.
    fn cleaned(&self, value: &Complex, scale: f64) -> Expr {
        let bits = f64::from(self.bits());
        let floor = (scale - 1.75 * bits).max(value.size() + f64::from(GUARD_BITS) - bits);
        let clean = |part: &Float| match part.get_exp() {
            Some(exponent) if f64::from(exponent) > floor => part.clone(),
            _ => Float::new(part.prec()),
        };
        number(
            &Complex::from((clean(value.real()), clean(value.imag()))),
            self.precision,
        )
        .into()
    }
}

pub fn number(value: &Complex, precision: Precision) -> Number {
    match value.imag().is_zero() {
        true if value.real().is_zero() => Number::from(0_i64).with_precision(precision),
        true => Number::from_float(value.real().clone(), precision),
        false => Number::from_parts(value.real().clone(), value.imag().clone(), precision),
    }
}

pub fn midpoint(ball: &Ball) -> Option<Complex> {
    Some(Complex::with_val(
        ball.bits(),
        (ball.re().midpoint()?, ball.im().midpoint()?),
    ))
}

/// Scales each row to length 1 with a positive largest entry, after making it orthogonal to those above if asked.
fn unit_rows(
    vectors: kernel::Matrix<Complex>,
    orthogonal: bool,
) -> Result<kernel::Matrix<Complex>, Halt> {
    let inner = |left: &[Complex], right: &[Complex]| {
        left.iter()
            .zip(right)
            .fold(Complex::new(left[0].prec()), |sum, (left, right)| {
                sum + left.clone().conj() * right
            })
    };
    let mut rows: Vec<Vec<Complex>> = Vec::new();
    for index in 0..vectors.rows() {
        guard::poll()?;
        let mut row = vectors.row(index).to_vec();
        for above in rows.iter().filter(|_| orthogonal) {
            let overlap = inner(above, &row);
            row.iter_mut()
                .zip(above)
                .for_each(|(entry, unit)| entry.subtract_product(&overlap, unit));
        }
        let largest = row
            .iter()
            .max_by(|left, right| left.size().total_cmp(&right.size()))
            .unwrap_or(&row[0]);
        let divisor = inner(&row, &row).sqrt() * largest / largest.clone().abs();
        row.iter_mut().for_each(|entry| entry.divide(&divisor));
        rows.push(row);
    }
    Ok(kernel::Matrix::from_entries(
        vectors.rows(),
        vectors.columns(),
        rows.concat(),
    ))
}
