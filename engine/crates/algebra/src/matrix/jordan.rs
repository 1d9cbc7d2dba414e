//! The Jordan form, from the null spaces of the powers of `matrix - eigenvalue`.

use ferberite_core::eval::{Attempt, Failure, Session};
use ferberite_core::expr::Expr;
use ferberite_core::numeric::approximate;
use ferberite_core::rational::together;
use ferberite_kernel::number::{Number, Precision};

use super::eigen::{distinct, eigensystem, eigenvalues};
use super::factorise::{precision, uniform};
use super::product::multiply;
use super::solve::{Zeros, null_space, row_reduce};
use super::{Matrix, shifted};
use crate::roots::Formulas;

type Vector = Vec<Expr>;

fn rows(matrix: &Matrix) -> Vec<Vector> {
    (0..matrix.rows())
        .map(|row| matrix.row(row).to_vec())
        .collect()
}

fn as_columns(vectors: &[Vector], length: usize) -> Matrix {
    Matrix::from_entries(vectors.len(), length, vectors.concat()).transpose()
}

/// The chains of an eigenvalue, longest first, each from its eigenvector up.
fn chains(nilpotent: &Matrix, multiplicity: usize) -> Attempt<Vec<Vec<Vector>>> {
    let (size, zeros) = (nilpotent.rows(), Zeros::default());
    let (mut kernels, mut power) = (vec![Vec::new()], nilpotent.clone());
    loop {
        let kernel = rows(&null_space(&power, &zeros)?);
        if kernel.len() <= kernels[kernels.len() - 1].len() {
            return Err(Failure::Unknown);
        }
        kernels.push(kernel);
        if kernels[kernels.len() - 1].len() >= multiplicity {
            break;
        }
        power = multiply(&power, nilpotent)?;
    }
    let mut chains: Vec<Vec<Vector>> = Vec::new();
    for pair in kernels.windows(2).rev() {
        let mut known = pair[0].clone();
        for chain in &mut chains {
            let image = multiply(nilpotent, &as_columns(&chain[..1], size))?.try_map(together)?;
            chain.insert(0, image.entries().to_vec());
            known.push(chain[0].clone());
        }
        let all = [&known[..], &pair[1]].concat();
        let independent = row_reduce(&as_columns(&all, size), &zeros)?.pivots;
        chains.extend(
            independent
                .into_iter()
                .filter(|&index| index >= known.len())
                .map(|index| vec![all[index].clone()]),
        );
    }
    Ok(chains)
}

/// `[s, j]` with `matrix s = s j`.
pub fn decompose(session: &mut Session, matrix: &Matrix) -> Attempt<[Matrix; 2]> {
    let size = matrix.rows();
    if precision(matrix) != Precision::Exact {
        return of_inexact(session, matrix);
    }
    let (mut vectors, mut form) = (Vec::new(), matrix.map(|_| Expr::ZERO));
    for (value, multiplicity) in distinct(&eigenvalues(session, matrix, Formulas::default())?)? {
        for chain in chains(&shifted(matrix, &value), multiplicity)? {
            for (depth, vector) in chain.into_iter().enumerate() {
                let place = Some(vectors.len())
                    .filter(|&place| place < size)
                    .ok_or(Failure::Unknown)?;
                form[(place, place)] = value.clone();
                if depth > 0 {
                    form[(place - 1, place)] = Expr::ONE;
                }
                vectors.push(vector);
            }
        }
    }
    Ok([as_columns(&vectors, size), form])
}

/// Where the eigenvectors are dependent, the entries are taken as the exact numbers that they hold.
fn of_inexact(session: &mut Session, matrix: &Matrix) -> Attempt<[Matrix; 2]> {
    let (size, precision) = (matrix.rows(), precision(matrix));
    let (values, vectors) = eigensystem(session, matrix, Formulas::default())?;
    if row_reduce(&vectors, &Zeros::default())?.pivots.len() == size {
        let diagonal = |row: usize, column| {
            if row == column {
                values[row].clone()
            } else {
                Expr::ZERO
            }
        };
        return Ok([
            vectors.transpose(),
            uniform(&Matrix::from_fn(size, size, diagonal)),
        ]);
    }
    let exact = uniform(matrix).convert(|entry| {
        let number = entry.as_number()?;
        Some(
            Number::complex(
                number.re().exact_value()?.into(),
                number.im().exact_value()?.into(),
            )
            .into(),
        )
    });
    let [basis, form] = decompose(session, &exact.ok_or(Failure::Unknown)?)?
        .map(|factor| factor.convert(|entry| approximate(entry, precision).map(Expr::from)));
    basis.zip(form).map(Into::into).ok_or(Failure::Unknown)
}
