//! Matrices of arbitrary expressions, as matrices of polynomials in their generators.
//!
//! Elimination treats the generators as independent. Their relations count only in the choice of pivots
//! and in the final quotients.

use ferberite_core::eval::{Attempt, optional};
use ferberite_core::expr::Expr;
use ferberite_core::rational::{Domain, Frame};
use ferberite_kernel::algebra::{Failure, Fraction, Outcome};
use ferberite_kernel::flint::modular_mpoly::Prime;
use ferberite_kernel::flint::mpoly::Polynomial;
use ferberite_kernel::fraction_free;
use ferberite_kernel::matrix::{self as kernel, Echelon};

use super::Matrix;

/// The rows multiplied by their common denominators.
struct Cleared {
    frame: Frame,
    polynomials: kernel::Matrix<Polynomial>,
    multipliers: Vec<Polynomial>,
}

fn clear_denominators(matrix: &Matrix, prime: Option<&Prime>) -> Outcome<Cleared> {
    if !matrix.entries().iter().all(Expr::is_finite) {
        return Err(Failure::DivisionByZero);
    }
    let frame = Frame::over(
        &Domain {
            prime: prime.cloned(),
            ..Domain::default()
        },
        matrix.entries(),
    )?;
    let fractions = matrix.try_map(|entry| frame.fraction(entry))?;
    let (mut entries, mut multipliers) = (Vec::new(), Vec::new());
    for row in (0..matrix.rows()).map(|row| fractions.row(row)) {
        let mut common = frame.field().one().numerator().clone();
        for fraction in row.iter().filter(|fraction| !fraction.is_polynomial()) {
            let [_, _, missing] = common.gcd_and_cofactors(fraction.denominator())?;
            common = common.mul(&missing)?;
        }
        for fraction in row {
            let cofactor = common
                .exact_quotient(fraction.denominator())?
                .expect("each denominator divides their multiple");
            entries.push(fraction.numerator().mul(&cofactor)?);
        }
        multipliers.push(common);
    }
    Ok(Cleared {
        frame,
        polynomials: kernel::Matrix::from_entries(matrix.rows(), matrix.columns(), entries),
        multipliers,
    })
}

/// A polynomial multiplied out, and anything else over one denominator.
pub fn express(frame: &Frame, value: &Fraction) -> Outcome<Expr> {
    let is_number = value
        .numerator()
        .support()
        .all(|generator| frame.field().is_number(generator));
    if value.is_polynomial() && !is_number {
        frame.expanded_expr(value)
    } else {
        frame.fraction_expr(value)
    }
}

pub fn determinant(matrix: &Matrix) -> Outcome<Expr> {
    let Cleared {
        frame,
        polynomials,
        multipliers,
    } = clear_denominators(matrix, None)?;
    let one = frame.field().one().numerator().clone();
    let denominator = multipliers
        .iter()
        .try_fold(one, |product, multiplier| product.mul(multiplier))?;
    let value = frame
        .field()
        .fraction(fraction_free::determinant(polynomials)?, denominator)?;
    if value.denominator().len() == 1 {
        frame.expanded_expr(&value)
    } else {
        frame.fraction_expr(&value)
    }
}

pub fn row_reduce(matrix: &Matrix, prime: Option<&Prime>) -> Attempt<Echelon<Expr>> {
    let Cleared {
        frame, polynomials, ..
    } = clear_denominators(matrix, prime)?;
    let vanishes = |polynomial: &Polynomial| -> Attempt<bool> {
        let reduced = frame.field().reduced(polynomial.clone())?;
        Ok(reduced.is_zero() || frame.vanishes(&reduced)?)
    };
    let (Echelon { matrix, pivots }, denominator) =
        fraction_free::row_reduce(polynomials, vanishes)?;
    // An entry that is not proved zero is right as it stands.
    let matrix = matrix.try_map(|entry| -> Attempt {
        Ok(match entry {
            _ if *entry == denominator => Expr::ONE,
            _ if optional(vanishes(entry))? == Some(true) => Expr::ZERO,
            _ => express(
                &frame,
                &frame.field().fraction(entry.clone(), denominator.clone())?,
            )?,
        })
    })?;
    Ok(Echelon { matrix, pivots })
}
