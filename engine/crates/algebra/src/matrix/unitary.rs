//! Decompositions with unitary factors: singular values and Schur's form.
//!
//! Inexact matrices are worked on with many more digits than they have, and the results are rounded.

use ferberite_core::eval::{Attempt, Failure, Session};
use ferberite_core::expr::Expr;
use ferberite_core::numeric::real_sign;
use ferberite_core::rational::together;
use ferberite_kernel::flint::ball::Ball;
use ferberite_kernel::flint::ball_matrix;
use ferberite_kernel::guard;
use ferberite_kernel::matrix as kernel;
use ferberite_kernel::number::{Number, Precision, bits_for_digits};
use rug::{Complex, Float};

use super::eigen::{distinct, eigenvalues};
use super::factorise::{Direction, extend_basis, precision, uniform};
use super::inexact::{midpoint, number};
use super::product::multiply;
use super::solve::{Zeros, null_space};
use super::{Matrix, adjoint, identity, shifted};
use crate::roots::Formulas;

type Vector = Vec<Complex>;

/// The matrix is `left . diagonal . adjoint(right)`. The values decrease, and there are as many as the shorter side.
pub struct Singular {
    pub left: Matrix,
    pub values: Vec<Expr>,
    pub right: Matrix,
}

struct Working {
    precision: Precision,
    bits: u32,
}

fn inner(left: &[Complex], right: &[Complex]) -> Complex {
    let products = left
        .iter()
        .zip(right)
        .map(|(left, right)| left.clone().conj() * right);
    products.fold(Complex::new(left[0].prec()), |sum, product| sum + product)
}

fn length(vector: &[Complex]) -> Float {
    inner(vector, vector).into_real_imag().0.sqrt()
}

impl Working {
    /// With the columns of the matrix.
    fn of(matrix: &Matrix, factor: u32) -> Attempt<(Self, Vec<Vector>)> {
        let precision = precision(matrix);
        let bits = bits_for_digits(precision.digits()).saturating_mul(factor);
        let side = matrix.rows().max(matrix.columns()) as u64;
        guard::reserve((side * side).saturating_mul(u64::from(bits) + 256))?;
        let read = |entry: &Expr| {
            entry
                .as_number()
                .map(|z| Complex::with_val(bits, (z.re().to_float(bits), z.im().to_float(bits))))
        };
        let columns = uniform(matrix)
            .transpose()
            .convert(read)
            .ok_or(Failure::Unknown)?;
        Ok((
            Self { precision, bits },
            (0..columns.rows())
                .map(|row| columns.row(row).to_vec())
                .collect(),
        ))
    }

    fn axes(&self, size: usize) -> Vec<Vector> {
        let axis = |axis| {
            (0..size)
                .map(|place| Complex::with_val(self.bits, u8::from(place == axis)))
                .collect()
        };
        (0..size).map(axis).collect()
    }

    /// What is below this, beside `scale`, is the rounding error of the work.
    fn noise(&self, scale: &Float) -> Float {
        scale.clone() >> (self.bits / 4 * 3)
    }

    fn rounded(&self, value: &Complex, floor: &Float) -> Expr {
        let clean = |part: &Float| {
            if *part.as_abs() <= *floor {
                Float::new(self.bits)
            } else {
                part.clone()
            }
        };
        number(
            &Complex::from((clean(value.real()), clean(value.imag()))),
            self.precision,
        )
        .into()
    }

    fn matrix(&self, columns: &[Vector], floor: &Float) -> Matrix {
        Matrix::from_fn(columns[0].len(), columns.len(), |row, column| {
            self.rounded(&columns[column][row], floor)
        })
    }

    /// An orthonormal basis that starts with the span of `vectors`.
    fn completed(&self, vectors: Vec<Vector>, size: usize) -> Attempt<Vec<Vector>> {
        let mut basis: Vec<Vector> = Vec::new();
        for mut vector in vectors.into_iter().chain(self.axes(size)) {
            guard::poll()?;
            let whole = length(&vector);
            for unit in basis.iter().chain(&basis) {
                let share = inner(unit, &vector);
                vector
                    .iter_mut()
                    .zip(unit)
                    .for_each(|(entry, unit)| *entry -= share.clone() * unit);
            }
            let rest = length(&vector);
            if basis.len() < size && rest > whole >> (self.bits / 2) {
                basis.push(vector.into_iter().map(|entry| entry / &rest).collect());
            }
        }
        Ok(basis)
    }
}

/// Turns pairs of columns until all are orthogonal, which is Jacobi's one-sided method.
fn singular_inexact(matrix: &Matrix) -> Attempt<Singular> {
    let (work, mut columns) = Working::of(matrix, 2)?;
    let mut turns = work.axes(columns.len());
    let floor = work.noise(&length(&columns.concat()));
    let (one, mut is_settled) = (Float::with_val(work.bits, 1), false);
    while !std::mem::replace(&mut is_settled, true) {
        for (i, j) in (0..turns.len()).flat_map(|j| (0..j).map(move |i| (i, j))) {
            guard::poll()?;
            let (first, second, overlap) = (
                length(&columns[i]),
                length(&columns[j]),
                inner(&columns[i], &columns[j]),
            );
            let size = overlap.clone().abs().into_real_imag().0;
            if first <= floor || second <= floor || size <= work.noise(&(first.clone() * &second)) {
                continue;
            }
            is_settled = false;
            let ratio: Float = (second.square() - first.square()) / &size / 2;
            let tangent = (ratio.clone().abs() + ratio.clone().hypot(&one))
                .recip()
                .copysign(&ratio);
            let cosine = tangent.clone().hypot(&one).recip();
            let sine = overlap / size * tangent * &cosine;
            for vectors in [&mut columns, &mut turns] {
                for place in 0..vectors[i].len() {
                    let (x, y) = (vectors[i][place].clone(), vectors[j][place].clone());
                    vectors[i][place] = x.clone() * &cosine - sine.clone().conj() * &y;
                    vectors[j][place] = x * &sine + y * &cosine;
                }
            }
        }
    }
    let mut triples: Vec<_> = columns
        .into_iter()
        .zip(turns)
        .map(|(left, right)| (length(&left), left, right))
        .collect();
    triples.sort_by(|left, right| right.0.total_cmp(&left.0));
    let values = triples
        .iter()
        .take(matrix.rows())
        .map(|triple| work.rounded(&triple.0.clone().into(), &floor))
        .collect();
    let right: Vec<Vector> = triples.iter().map(|triple| triple.2.clone()).collect();
    let left = triples
        .into_iter()
        .filter(|triple| triple.0 > floor)
        .map(|triple| triple.1)
        .collect();
    let (left, floor) = (work.completed(left, matrix.rows())?, work.noise(&one));
    Ok(Singular {
        left: work.matrix(&left, &floor),
        values,
        right: work.matrix(&right, &floor),
    })
}

/// The squares of the singular values of an exact matrix, and the matrix whose eigenvalues they are.
fn squares(session: &mut Session, matrix: &Matrix) -> Attempt<(Vec<Expr>, Matrix)> {
    let gram = multiply(&adjoint(session, matrix)?, matrix)?.try_map(together)?;
    Ok((eigenvalues(session, &gram, Formulas::default())?, gram))
}

pub fn singular_values(session: &mut Session, matrix: &Matrix) -> Attempt<Vec<Expr>> {
    let tall = if matrix.rows() < matrix.columns() {
        matrix.transpose()
    } else {
        matrix.clone()
    };
    match precision(matrix) {
        Precision::Exact => Ok(squares(session, &tall)?.0.iter().map(Expr::sqrt).collect()),
        _ => Ok(singular_inexact(&tall)?.values),
    }
}

pub fn singular(session: &mut Session, matrix: &Matrix) -> Attempt<Singular> {
    if precision(matrix) != Precision::Exact {
        return singular_inexact(matrix);
    }
    let (squares, gram) = squares(session, matrix)?;
    if squares.iter().any(|square| real_sign(square).is_none()) {
        return Err(Failure::Unknown);
    }
    let (mut left, mut right) = (Vec::<Direction>::new(), Vec::new());
    for (square, _) in distinct(&squares)? {
        let (space, mut own) = (
            null_space(&shifted(&gram, &square), &Zeros::default())?,
            Vec::new(),
        );
        for row in (0..space.rows()).rev() {
            extend_basis(session, &mut own, space.row(row))?;
        }
        for direction in own.iter().filter(|_| !square.is_zero()) {
            let image = multiply(
                matrix,
                &Matrix::from_entries(matrix.columns(), 1, direction.vector.clone()),
            )?;
            let (vector, square) = (
                image.try_map(together)?.entries().to_vec(),
                together(&(&square * &direction.square))?,
            );
            left.push(Direction { vector, square });
        }
        right.extend(own);
    }
    let axes = identity(matrix.rows());
    for axis in 0..axes.rows() {
        if left.len() < axes.rows() {
            extend_basis(session, &mut left, axes.row(axis))?;
        }
    }
    let square_of = |basis: &[Direction], size: usize| {
        let entries: Vec<Expr> = basis.iter().flat_map(Direction::unit).collect();
        (basis.len() == size)
            .then(|| Matrix::from_entries(size, size, entries).transpose())
            .ok_or(Failure::Unknown)
    };
    Ok(Singular {
        left: square_of(&left, matrix.rows())?,
        values: squares.iter().take(matrix.rows()).map(Expr::sqrt).collect(),
        right: square_of(&right, matrix.columns())?,
    })
}

/// The columns of `left . right`, with both given by their columns.
fn product(left: &[Vector], right: &[Vector]) -> Vec<Vector> {
    let entry = |row: usize, weights: &Vector| {
        let terms = left
            .iter()
            .zip(weights)
            .map(|(column, weight)| column[row].clone() * weight);
        terms.fold(Complex::new(weights[0].prec()), |sum, term| sum + term)
    };
    right
        .iter()
        .map(|weights| (0..left[0].len()).map(|row| entry(row, weights)).collect())
        .collect()
}

/// `[q, t]` for an inexact matrix, by splitting off one eigenvector after another. With `keeps_real`, a real
/// matrix gives real factors, and a block of size 2 for each pair of conjugate eigenvalues.
pub fn schur(matrix: &Matrix, keeps_real: bool) -> Attempt<[Matrix; 2]> {
    let (work, columns) = Working::of(matrix, 4)?;
    let keeps_real = keeps_real && columns.iter().flatten().all(|entry| entry.imag().is_zero());
    let (size, bits) = (matrix.rows(), work.bits);
    let floor = length(&columns.concat()) >> (bits / 3);
    let in_basis = |basis: &[Vector]| -> Vec<Vector> {
        let coordinates = |image: Vector| basis.iter().map(|unit| inner(unit, &image)).collect();
        product(&columns, basis)
            .into_iter()
            .map(coordinates)
            .collect()
    };
    let (mut basis, mut done) = (work.axes(size), 0);
    while done + 1 < size {
        guard::poll()?;
        let (rest, count) = (in_basis(&basis[done..]), size - done);
        if length(&rest[0][1..]) <= floor {
            done += 1;
            continue;
        }
        let ball = |row: usize, column: usize| {
            let (re, im) = rest[column][row].clone().into_real_imag();
            let [re, im] =
                [re, im].map(|part| Number::from(part.to_rational().unwrap_or_default()));
            Ball::from_number(&Number::complex(re, im), bits)
        };
        let system =
            ball_matrix::eigensystem(kernel::Matrix::from_fn(count, count, ball), true, bits)?;
        let vectors = system
            .and_then(|system| system.vectors?.transpose().convert(midpoint))
            .ok_or(Failure::Unknown)?;
        let mut leading = vec![vectors.row(0).to_vec()];
        if keeps_real {
            let largest = leading[0]
                .iter()
                .max_by(|left, right| left.cmp_abs(right).unwrap_or(std::cmp::Ordering::Equal));
            let largest = largest.cloned().ok_or(Failure::Unknown)?;
            let parts = leading[0]
                .iter()
                .map(|entry| (entry.clone() / &largest).into_real_imag());
            let (re, im): (Vector, Vector) = parts
                .map(|(re, im)| (Complex::from(re), Complex::from(im)))
                .unzip();
            let is_real = length(&im) <= Float::with_val(bits, 1) >> (bits / 3);
            leading = if is_real { vec![re] } else { vec![re, im] };
        }
        let found = leading.len();
        let turned = product(&basis[done..], &work.completed(leading, count)?);
        basis.splice(done.., turned);
        let split = in_basis(&basis[done..]);
        if found < count
            && split[..found]
                .iter()
                .any(|column| length(&column[found..]) > floor.clone() * 16_u32)
        {
            return Err(Failure::Unknown);
        }
        done += found;
    }
    let unit_floor = Float::with_val(bits, 1) >> (bits / 3);
    Ok([
        work.matrix(&basis, &unit_floor),
        work.matrix(&in_basis(&basis), &(floor * 16_u32)),
    ])
}
