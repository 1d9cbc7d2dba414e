//! Builds the terms of a polynomial as expressions.

use std::sync::OnceLock;

use ferberite_kernel::flint::mpoly::Polynomial;
use ferberite_kernel::guard::{self, Halt};
use rug::Integer;
use rustc_hash::FxHashMap;

use crate::arithmetic::{plus, power, times};
use crate::expr::{Args, Expr, sym};

/// Powers below this are made once for each generator, and shared among the terms.
const SHARED_POWERS: usize = 128;
/// With fewer terms, the table costs more than it saves.
const MIN_SHARING_TERMS: usize = 64;

/// A maker of one polynomial's terms. Each call must give it the same polynomial and generators.
pub struct Terms {
    powers: Vec<OnceLock<Vec<OnceLock<Expr>>>>,
}

impl Terms {
    pub fn new(polynomial: &Polynomial) -> Terms {
        let shared = if polynomial.len() < MIN_SHARING_TERMS {
            0
        } else {
            polynomial.variables()
        };
        Terms {
            powers: vec![OnceLock::new(); shared],
        }
    }

    /// A term's coefficient, unless it is 1, and its powers of the generators, last generator first.
    fn factors(
        &self,
        generators: &[Expr],
        polynomial: &Polynomial,
        term: usize,
        raise: impl Fn(&Expr, Expr) -> Expr,
    ) -> Args {
        let exponents = polynomial.exponents(term);
        let mut factors =
            Args::with_capacity(1 + exponents.iter().filter(|&&exponent| exponent > 0).count());
        let coefficient = match polynomial.content().to_small() {
            Some(1) => Expr::from(&polynomial.primitive_coefficients()[term]),
            _ => Expr::from(&polynomial.coefficient(term)),
        };
        factors.extend(Some(coefficient).filter(|coefficient| !coefficient.is_one()));
        for (variable, &exponent) in exponents
            .iter()
            .enumerate()
            .rev()
            .filter(|&(_, &exponent)| exponent > 0)
        {
            let make = || raise(&generators[variable], Expr::int(exponent as i64));
            let table = self
                .powers
                .get(variable)
                .map(|table| table.get_or_init(|| vec![OnceLock::new(); SHARED_POWERS]));
            factors.push(match table.and_then(|table| table.get(exponent as usize)) {
                _ if exponent == 1 => generators[variable].clone(),
                Some(shared) => shared.get_or_init(make).clone(),
                None => make(),
            });
        }
        factors
    }

    /// A term in plain generators that descend, which is canonical as it is built.
    pub fn plain(&self, generators: &[Expr], polynomial: &Polynomial, term: usize) -> Expr {
        let mut factors = self.factors(generators, polynomial, term, |base, exponent| {
            Expr::call(sym::Power, [base.clone(), exponent])
        });
        if factors.len() > 1 {
            Expr::from_args(sym::Times.into(), factors)
        } else {
            factors.pop().unwrap_or(Expr::ONE)
        }
    }

    /// A term in any generators, multiplied together.
    pub fn combined(&self, generators: &[Expr], polynomial: &Polynomial, term: usize) -> Expr {
        times(
            self.factors(generators, polynomial, term, |base, exponent| {
                power(base, &exponent)
            }),
        )
    }
}

/// The polynomial with any expressions for its variables, built term by term under the guard.
pub fn evaluate(polynomial: &Polynomial, values: &[Expr]) -> Result<Expr, Halt> {
    let terms = Terms::new(polynomial);
    add_up(polynomial, |term| terms.combined(values, polynomial, term))
}

/// As [`evaluate`], with `shift` added to the exponents of every term.
pub fn evaluate_shifted(
    polynomial: &Polynomial,
    values: &[Expr],
    shift: &[i128],
) -> Result<Expr, Halt> {
    let mut powers = FxHashMap::default();
    add_up(polynomial, |term| {
        let factors =
            polynomial
                .exponents(term)
                .into_iter()
                .enumerate()
                .map(|(variable, exponent)| {
                    let make = || {
                        power(
                            &values[variable],
                            &(Integer::from(shift[variable]) + exponent).into(),
                        )
                    };
                    Expr::clone(powers.entry((variable, exponent)).or_insert_with(make))
                });
        times(factors.chain([Expr::from(&polynomial.coefficient(term))]))
    })
}

fn add_up(polynomial: &Polynomial, mut make_term: impl FnMut(usize) -> Expr) -> Result<Expr, Halt> {
    const BATCH_TERMS: usize = 4096;
    let mut batches = Vec::new();
    for start in (0..polynomial.len()).step_by(BATCH_TERMS).rev() {
        guard::poll()?;
        batches.push(plus(
            (start..polynomial.len().min(start + BATCH_TERMS))
                .rev()
                .map(&mut make_term),
        ));
    }
    Ok(if batches.len() == 1 {
        batches.remove(0)
    } else {
        plus(batches)
    })
}
