//! Gröbner bases, with the rest of a field as coefficients.

mod buchberger;
mod change_of_order;
mod distributed;

use super::{Field, Fraction, Outcome};
use crate::flint::mpoly::Polynomial;
pub use distributed::Order;
use distributed::Ring;

/// The reduced basis, in ascending order and without denominators. The first variable is the greatest.
pub fn basis(
    field: &Field,
    generators: &[Polynomial],
    variables: &[usize],
    order: Order,
) -> Outcome<Vec<Polynomial>> {
    let ring = Ring {
        field,
        variables,
        order,
    };
    let graded = Ring {
        order: Order::DegreeReverseLexicographic,
        ..ring
    };
    let basis_in = |ring: &Ring| {
        ring.buchberger(
            generators
                .iter()
                .map(|generator| ring.distribute(generator))
                .collect(),
        )
    };
    // A lexicographic basis is far cheaper by way of a graded one, if the solutions are finitely many.
    let mut converted = None;
    if order == Order::Lexicographic && variables.len() > 1 && generators.len() >= variables.len() {
        converted = graded.change_order(&basis_in(&graded)?, &ring)?;
    }
    let basis = converted.map_or_else(|| basis_in(&ring), Ok)?;
    // A monic element times its least common denominator keeps a positive leading coefficient.
    let cleared = |element| {
        let numerator = ring.gather(element)?.numerator().clone();
        let content = numerator.content().to_rational().abs();
        Ok(if field.prime().is_some() {
            numerator
        } else {
            numerator.times_rational(&content.recip())
        })
    };
    basis.iter().map(cleared).collect()
}

/// A basis of the polynomials in the ideal that are free of `eliminated`, which are the first of the variables.
pub fn eliminate(
    field: &Field,
    generators: &[Polynomial],
    variables: &[usize],
    eliminated: &[usize],
) -> Outcome<Vec<Polynomial>> {
    let mut basis = basis(field, generators, variables, Order::Lexicographic)?;
    basis.retain(|element| {
        !eliminated
            .iter()
            .any(|&variable| element.involves(variable))
    });
    Ok(basis)
}

/// The quotients by each divisor in turn, and a remainder of which no term is divisible by a leading term.
pub fn divide(
    field: &Field,
    dividend: &Polynomial,
    divisors: &[Polynomial],
    variables: &[usize],
    order: Order,
) -> Outcome<(Vec<Fraction>, Fraction)> {
    let ring = Ring {
        field,
        variables,
        order,
    };
    let divisors: Vec<_> = divisors
        .iter()
        .map(|divisor| ring.distribute(divisor))
        .collect();
    let mut quotients = vec![distributed::Terms::new(); divisors.len()];
    let remainder = ring.reduce(
        ring.distribute(dividend),
        &divisors,
        |index, monomial, coefficient| {
            quotients[index].insert(monomial, coefficient);
        },
    )?;
    let quotients = quotients
        .iter()
        .map(|quotient| ring.gather(quotient))
        .collect::<Outcome<_>>()?;
    Ok((quotients, ring.gather(&remainder)?))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::flint::mpoly::Builder;

    #[test]
    fn changing_the_order_agrees_with_the_direct_lexicographic_basis() {
        let mut random = fastrand::Rng::with_seed(5);
        let (field, variables) = (Field::new(2, None), [0, 1]);
        let ring = Ring {
            field: &field,
            variables: &variables,
            order: Order::Lexicographic,
        };
        for _ in 0..30 {
            let generators = [(); 2].map(|()| {
                let mut terms = Builder::new(2);
                (0..4).for_each(|_| {
                    terms.push(
                        &random.i64(-5..6).into(),
                        &[random.u64(0..3), random.u64(0..3)],
                    )
                });
                terms.finish()
            });
            let direct = ring
                .buchberger(
                    generators
                        .iter()
                        .map(|generator| ring.distribute(generator))
                        .collect(),
                )
                .unwrap();
            let direct: Vec<_> = direct
                .iter()
                .map(|element| ring.gather(element).unwrap().numerator().primitive())
                .collect();
            assert_eq!(
                basis(&field, &generators, &variables, Order::Lexicographic).unwrap(),
                direct
            );
        }
    }
}
