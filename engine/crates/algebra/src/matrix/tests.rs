//! The kernels for rational, inexact and symbolic entries must agree with each other and with plain arithmetic.

use ferberite_core::expr::{Expr, Symbol};
use ferberite_core::rational::together;
use ferberite_kernel::flint::modular_mpoly::Prime;

use super::product::{multiply, multiply_termwise};
use super::solve::{Zeros, determinant, inverse, null_space, row_reduce};
use super::{Matrix, shifted, symbolic};

/// Small entries, so that many matrices are singular.
fn integer_matrices(square: bool) -> impl Iterator<Item = Matrix> {
    let mut random = fastrand::Rng::with_seed(11);
    (0..60).map(move |_| {
        let rows = random.usize(1..=5);
        let columns = if square { rows } else { random.usize(1..=5) };
        Matrix::from_fn(rows, columns, |_, _| random.i64(-1..=2).into())
    })
}

fn approximated(matrix: &Matrix) -> Matrix {
    matrix.map(|entry| Expr::real(real(entry)))
}

fn real(number: &Expr) -> f64 {
    number.as_number().unwrap().to_f64()
}

#[test]
fn every_kernel_finds_the_same_echelon_form() {
    let prime = Prime::new(&3.into());
    for matrix in integer_matrices(false) {
        let exact = row_reduce(&matrix, &Zeros::default()).unwrap();
        assert_eq!(
            symbolic::row_reduce(&matrix, None).unwrap().matrix,
            exact.matrix
        );
        let inexact = row_reduce(&approximated(&matrix), &Zeros::default()).unwrap();
        assert_eq!(inexact.pivots, exact.pivots);
        for (left, right) in inexact.matrix.entries().iter().zip(exact.matrix.entries()) {
            assert!((real(left) - real(right)).abs() < 1e-12);
        }
        let modular = row_reduce(
            &matrix,
            &Zeros {
                prime: prime.clone(),
                tolerance: None,
            },
        )
        .unwrap();
        assert_eq!(
            symbolic::row_reduce(&matrix, prime.as_ref())
                .unwrap()
                .matrix,
            modular.matrix
        );
    }
}

#[test]
fn every_kernel_finds_the_same_determinant_and_product() {
    for matrix in integer_matrices(true) {
        let (exact, reals) = (determinant(&matrix).unwrap(), approximated(&matrix));
        assert_eq!(symbolic::determinant(&matrix).unwrap(), exact);
        assert!((real(&determinant(&reals).unwrap()) - real(&exact)).abs() < 1e-10);
        let square = multiply_termwise(&matrix, &matrix).unwrap();
        assert_eq!(multiply(&matrix, &matrix).unwrap(), square);
        assert_eq!(multiply(&reals, &matrix).unwrap(), approximated(&square));
        let complex = Matrix::from_fn(matrix.rows(), matrix.rows(), |row, column| {
            &matrix[(row, column)] + Expr::imaginary_unit() * &square[(column, row)]
        });
        assert_eq!(
            multiply(&complex, &complex).unwrap(),
            multiply_termwise(&complex, &complex).unwrap()
        );
    }
}

#[test]
fn symbolic_inverses_and_null_vectors_satisfy_their_definitions() {
    let x = Expr::from(Symbol::intern("x"));
    let palette = [
        Expr::ZERO,
        Expr::ONE,
        x.clone(),
        (&x + Expr::ONE).recip(),
        Expr::int(2).sqrt(),
        Expr::imaginary_unit(),
    ];
    let mut random = fastrand::Rng::with_seed(5);
    let product = |left: &Matrix, right: &Matrix| multiply(left, right).unwrap();
    let vanishes = |matrix: Matrix| {
        matrix
            .entries()
            .iter()
            .all(|entry| together(entry).unwrap().is_zero())
    };
    for size in (1..=3).cycle().take(30) {
        let mut matrix =
            |rows| Matrix::from_fn(rows, size, |_, _| random.choice(&palette).unwrap().clone());
        let (square, wide) = (matrix(size), matrix(size.div_ceil(2)));
        match inverse(&square, &Zeros::default()).unwrap() {
            Some(inverse) => assert!(vanishes(shifted(&product(&square, &inverse), &Expr::ONE))),
            None => assert!(determinant(&square).unwrap().is_zero()),
        }
        let basis = null_space(&wide, &Zeros::default()).unwrap();
        assert!(basis.rows() >= size - wide.rows());
        assert!(vanishes(product(&wide, &basis.transpose())));
    }
}
