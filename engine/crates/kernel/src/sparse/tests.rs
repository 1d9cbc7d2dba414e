//! Our kernels against FLINT's, on random polynomials.

use fastrand::Rng;
use rug::{Integer, Rational};

use super::split::{Method, Plan};
use super::{Shape, product};
use crate::flint::integer::Fmpq;
use crate::flint::mpoly::{Builder, Polynomial};
use crate::guard::Halt;

fn coefficient(random: &mut Rng, bits: u32) -> Fmpq {
    // Runs of ones make the longest carries.
    let limbs: Vec<u64> = (0..=bits / 64)
        .map(|_| {
            if random.bool() {
                u64::MAX
            } else {
                random.u64(..)
            }
        })
        .collect();
    let magnitude = Integer::from_digits(&limbs, rug::integer::Order::Lsf)
        .keep_bits(bits)
        .max(1.into());
    Fmpq::from(&Rational::from(if random.bool() {
        magnitude
    } else {
        -magnitude
    }))
}

fn polynomial(
    random: &mut Rng,
    variables: usize,
    terms: usize,
    degree: u64,
    bits: u32,
) -> Polynomial {
    let (shift, step) = (random.u64(0..3), random.u64(1..3));
    let mut builder = Builder::new(variables);
    for _ in 0..terms {
        let exponents: Vec<u64> = (0..variables)
            .map(|_| shift + step * random.u64(0..=degree))
            .collect();
        builder.push(&coefficient(random, bits), &exponents);
    }
    builder.finish().scale(&Fmpq::from(&Rational::from((
        random.i32(1..4),
        random.i32(1..4),
    ))))
}

fn pick<T: Copy>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())]
}

#[test]
fn every_method_of_multiplying_agrees_with_flint() {
    let random = &mut Rng::with_seed(1);
    let mut in_arrays = 0;
    for _ in 0..120 {
        let (variables, degree) = (pick(random, &[2, 3, 4, 10]), pick(random, &[1, 3, 7, 40]));
        let [left, right] = [(); 2].map(|()| {
            let (terms, bits) = (
                random.usize(16..70),
                pick(random, &[1, 1, 30, 59, 63, 64, 130, 800]),
            );
            polynomial(random, variables, terms, degree, bits)
        });
        let shapes = [Shape::of(&left), Shape::of(&right)];
        let shape = shapes[0].times(&shapes[1]);
        let expected = left.mul_by_flint(&right);
        assert!(expected.len() as f64 <= shape.terms);
        let Some(mut plan) = Plan::new([&left, &right], &shapes, &shape) else {
            continue;
        };
        let methods = if plan.cells < 1 << 13 {
            &[Method::Hashed, Method::Dense, Method::Marked][..]
        } else {
            &[Method::Hashed]
        };
        in_arrays += methods.len() / 3;
        for &method in methods {
            plan.method = method;
            assert_eq!(
                product::multiply(&plan, expected.content()).unwrap(),
                expected
            );
        }
    }
    assert!(in_arrays > 10);
}

#[test]
fn powers_agree_with_flint() {
    let random = &mut Rng::with_seed(2);
    for _ in 0..300 {
        let (variables, terms, exponent) = (
            pick(random, &[1, 2, 3, 5, 12]),
            random.usize(1..6),
            random.u64(0..9),
        );
        let (degree, bits) = (pick(random, &[1, 2, 1000]), pick(random, &[1, 4, 15, 70]));
        let base = polynomial(random, variables, terms, degree, bits);
        let expected = base.pow_by_flint(exponent);
        assert!(expected.len() as f64 <= Shape::of_base(&base).power(exponent).terms);
        assert_eq!(base.pow(exponent).unwrap(), expected);
    }
}

#[test]
fn powers_of_long_bases_agree_with_flint() {
    let random = &mut Rng::with_seed(3);
    for (variables, terms, degree, exponent) in [(1, 150, 200, 7), (3, 20, 3, 4)] {
        let base = polynomial(random, variables, terms, degree, 10);
        assert_eq!(base.pow(exponent).unwrap(), base.pow_by_flint(exponent));
    }
}

fn linear(coefficients: &[i64]) -> Polynomial {
    let variables = coefficients.len() - 1;
    let mut builder = Builder::new(variables);
    for (term, &coefficient) in coefficients.iter().enumerate() {
        builder.push(
            &coefficient.into(),
            &(0..variables)
                .map(|variable| u64::from(variable == term))
                .collect::<Vec<_>>(),
        );
    }
    builder.finish()
}

#[test]
fn results_of_many_jobs_are_the_same_on_any_number_of_threads() {
    let factor = linear(&[2, -1, 3, 1, 1]).pow_by_flint(9);
    let square = factor.mul_by_flint(&factor);
    let powers = [
        (linear(&[1, -2, 3, 1, 5, 1]), 19),
        (linear(&[7, -9, 11]), 150),
        (linear(&[2, -1]), 3000),
    ];
    for threads in [1, 3] {
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap()
            .install(|| {
                assert!(factor.mul(&factor).unwrap() == square);
                for (base, exponent) in &powers {
                    assert!(base.pow(*exponent).unwrap() == base.pow_by_flint(*exponent));
                }
            });
    }
}

#[test]
fn renaming_agrees_with_moving_each_exponent() {
    let random = &mut Rng::with_seed(4);
    for _ in 0..40 {
        let terms = random.usize(0..100);
        let original = polynomial(random, 3, terms, 6, 90);
        let mut targets = [0, 1, 2, 3];
        random.shuffle(&mut targets);
        let mut expected = Builder::new(4);
        for term in 0..original.len() {
            let mut exponents = [0; 4];
            original
                .exponents(term)
                .iter()
                .zip(targets)
                .for_each(|(&exponent, target)| exponents[target] = exponent);
            expected.push(&original.coefficient(term), &exponents);
        }
        assert_eq!(
            original.renamed(4, &targets.map(Some)[..3]),
            expected.finish()
        );
    }
}

#[test]
fn oversized_powers_are_refused_before_any_work() {
    assert_eq!(
        linear(&[1; 6]).pow(10_000),
        Err(Halt::Limit("max-output-terms"))
    );
    assert_eq!(
        linear(&[1, 1]).pow(10_000_000),
        Err(Halt::Limit("max-output-bytes"))
    );
}
