//! A sparse polynomial as one of far lower degree in a few monomials.
//!
//! FLINT factors in two variables by a dense method, which takes minutes on a few terms of high degree. Such a
//! polynomial is a monomial times `g(u, v, …)`, where the monomials `u, v, …` are a basis of the lattice that its
//! exponents span. The factors of `g` are factors of it, though they need not be irreducible.

use crate::flint::mpoly::{Builder, Polynomial};

const MOST_TERMS: usize = 200;
const MOST_VARIABLES: usize = 8;
const LEAST_DEGREE: u64 = 24;
/// With entries below this, no step can overflow.
const LARGEST_ENTRY: i128 = 1 << 40;

type Vector = Vec<i128>;

pub(super) struct Sublattice {
    /// The exponents of `u, v, …`.
    basis: Vec<Vector>,
    /// The polynomial `g`.
    pub image: Polynomial,
}

impl Sublattice {
    /// `None` unless the degrees fall by much.
    pub fn of(polynomial: &Polynomial) -> Option<Sublattice> {
        if !(4..=MOST_TERMS).contains(&polynomial.len()) || polynomial.variables() > MOST_VARIABLES
        {
            return None;
        }
        let degrees = polynomial.degrees();
        if degrees
            .iter()
            .filter(|&&degree| degree >= LEAST_DEGREE)
            .count()
            < 2
        {
            return None;
        }
        let origin = polynomial.exponents(0);
        let offset = |term| {
            let exponents = polynomial.exponents(term);
            let pairs = exponents.iter().zip(&origin);
            bounded(pairs.map(|(&to, &from)| i128::from(to) - i128::from(from)))
        };
        let offsets: Vec<Vector> = (0..polynomial.len()).map(offset).collect::<Option<_>>()?;
        let (mut basis, mut rows) = echelon_basis(offsets)?;
        narrow(&mut basis, &mut rows)?;
        let size = |widths: &mut dyn Iterator<Item = f64>| {
            widths.map(|width| width + 1.0).product::<f64>()
        };
        let before = size(&mut degrees.iter().map(|&degree| degree as f64));
        let after = size(&mut rows.iter().map(|row| width(row) as f64));
        (4.0 * after <= before).then(|| Sublattice {
            image: with_exponents(polynomial, &rows),
            basis,
        })
    }

    /// A factor of the image in the first variables, with no monomial dividing it.
    pub fn lift(&self, factor: &Polynomial) -> Polynomial {
        let exponents: Vec<_> = (0..factor.len())
            .map(|term| factor.exponents(term))
            .collect();
        let row = |variable: usize| {
            let exponent = |powers: &[u64]| {
                let pairs = powers.iter().zip(&self.basis);
                pairs
                    .map(|(&power, monomial)| i128::from(power) * monomial[variable])
                    .sum()
            };
            exponents.iter().map(|powers| exponent(powers)).collect()
        };
        let rows: Vec<Vector> = (0..self.basis[0].len()).map(row).collect();
        with_exponents(factor, &rows)
    }
}

fn bounded(entries: impl Iterator<Item = i128>) -> Option<Vector> {
    entries
        .map(|entry| (entry.abs() < LARGEST_ENTRY).then_some(entry))
        .collect()
}

fn minus_multiple(left: &[i128], multiple: i128, right: &[i128]) -> Option<Vector> {
    bounded(
        left.iter()
            .zip(right)
            .map(|(left, right)| left - multiple * right),
    )
}

fn lowest(row: &[i128]) -> i128 {
    row.iter().copied().min().unwrap_or(0)
}

fn width(row: &[i128]) -> i128 {
    row.iter().max().unwrap_or(&0) - lowest(row)
}

/// The polynomial's coefficients on new exponents: a row for each variable, shifted to start at zero.
fn with_exponents(polynomial: &Polynomial, rows: &[Vector]) -> Polynomial {
    let (mut terms, shifts): (_, Vector) = (
        Builder::new(rows.len()),
        rows.iter().map(|row| lowest(row)).collect(),
    );
    for term in 0..polynomial.len() {
        let shifted = rows
            .iter()
            .zip(&shifts)
            .map(|(row, shift)| (row[term] - shift) as u64);
        terms.push(&polynomial.coefficient(term), &shifted.collect::<Vec<_>>());
    }
    terms.finish()
}

/// A basis of the lattice, and for each of its vectors how often it goes into each offset.
fn echelon_basis(mut offsets: Vec<Vector>) -> Option<(Vec<Vector>, Vec<Vector>)> {
    let (mut spanning, mut basis, mut rows) = (offsets.clone(), Vec::new(), Vec::new());
    for column in 0..offsets[0].len() {
        let mut pivot = vec![0; offsets[0].len()];
        for vector in &mut spanning {
            while vector[column] != 0 {
                pivot = minus_multiple(&pivot, pivot[column] / vector[column], vector)?;
                std::mem::swap(&mut pivot, vector);
            }
        }
        if pivot[column] != 0 {
            let row: Vector = offsets
                .iter()
                .map(|offset| offset[column] / pivot[column])
                .collect();
            for (offset, &count) in offsets.iter_mut().zip(&row) {
                *offset = minus_multiple(offset, count, &pivot)?;
            }
            rows.push(row);
            basis.push(pivot);
        }
    }
    Some((basis, rows))
}

/// Changes the basis, a pair of vectors at a time, until no row gets narrower.
fn narrow(basis: &mut [Vector], rows: &mut [Vector]) -> Option<()> {
    const MOST_ROUNDS: usize = 100;
    let count = rows.len();
    for _ in 0..MOST_ROUNDS {
        let mut changed = false;
        for (this, other) in (0..count * count).map(|pair| (pair / count, pair % count)) {
            if this == other {
                continue;
            }
            let nearest = regression(&rows[this], &rows[other]).round() as i128;
            let candidates = (nearest - 1..=nearest + 1).filter_map(|multiple| {
                Some((
                    minus_multiple(&rows[this], multiple, &rows[other])?,
                    multiple,
                ))
            });
            let (row, multiple) = candidates.min_by_key(|(row, _)| width(row))?;
            if width(&row) < width(&rows[this]) {
                basis[other] = minus_multiple(&basis[other], -multiple, &basis[this])?;
                (rows[this], changed) = (row, true);
            }
        }
        if !changed {
            break;
        }
    }
    Some(())
}

/// The slope of the line that fits the points best. The abscissas are not all equal.
fn regression(ordinates: &[i128], abscissas: &[i128]) -> f64 {
    let mean = abscissas.iter().sum::<i128>() as f64 / abscissas.len() as f64;
    let moment = |values: &[i128]| {
        let pairs = values.iter().zip(abscissas);
        pairs
            .map(|(&value, &x)| value as f64 * (x as f64 - mean))
            .sum::<f64>()
    };
    moment(ordinates) / moment(abscissas)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::flint::factoring::Splitting;

    #[test]
    fn a_product_of_sparse_factors_comes_apart_into_them() {
        let mut random = fastrand::Rng::with_seed(5);
        for _ in 0..30 {
            // A binomial whose exponents are coprime is irreducible.
            let mut factors = [31, 37].map(|prime| {
                let mut terms = Builder::new(2);
                terms.push(&1.into(), &[prime, 0]);
                terms.push(&random.i64(1..9).into(), &[0, random.u64(24..31)]);
                terms.finish()
            });
            let product = factors[0].mul(&factors[1]).unwrap();
            assert!(Sublattice::of(&product).is_some());
            let mut found = product.factors(Splitting::Irreducible).unwrap();
            found.sort_by_key(|(factor, _)| factor.degree(0));
            factors.sort_by_key(|factor| factor.degree(0));
            assert_eq!(found, factors.map(|factor| (factor, 1)));
        }
    }
}
