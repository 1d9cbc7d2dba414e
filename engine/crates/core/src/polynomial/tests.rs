//! Packed sums against the same sums as trees, and coefficients against their definition.

use std::hash::BuildHasher;

use fastrand::Rng;
use ferberite_kernel::guard::Halt;
use rustc_hash::FxBuildHasher;

use super::coefficients::{coefficient, degree, exponents, powers};
use super::nested::{collect, horner};
use super::{PackedSum, Ring};
use crate::arithmetic::{plus, power, times};
use crate::expr::{Expr, Packed, sym};
use crate::polynomial::expand::expand;
use crate::polynomial::expand::tests::{plain_leaves, random_expr, symbol};

fn packed_sum(random: &mut Rng) -> Expr {
    let mut leaves = plain_leaves();
    random.shuffle(&mut leaves);
    let terms = leaves
        .into_iter()
        .take(4)
        .map(|leaf| times([Expr::ratio(random.i64(1..9), random.i64(1..3)), leaf]));
    let sum = expand(&power(&plus(terms.chain([Expr::MINUS_ONE])), &Expr::int(7))).unwrap();
    assert!(sum.as_packed::<PackedSum>().is_some());
    sum
}

#[test]
fn a_packed_sum_is_equal_to_its_tree_and_hashes_and_sorts_like_it() {
    let random = &mut Rng::with_seed(1);
    for _ in 0..10 {
        let (sum, other) = (packed_sum(random), packed_sum(random));
        let tree = plus(sum.parts().rev());
        assert_eq!(sum, tree);
        assert_eq!(FxBuildHasher.hash_one(&sum), FxBuildHasher.hash_one(&tree));
        assert_eq!(sum.cmp(&other), tree.cmp(&other.unpacked()));
    }
}

#[test]
fn arithmetic_on_packed_sums_agrees_with_trees() {
    let random = &mut Rng::with_seed(2);
    for _ in 0..10 {
        let (sum, other) = (packed_sum(random), packed_sum(random));
        let packed: &PackedSum = sum.as_packed().unwrap();
        assert_eq!(
            packed.add(&other).unwrap(),
            plus(sum.parts().chain(other.parts()))
        );
        let negated = packed.negate().unwrap();
        assert_eq!(
            negated,
            plus(sum.parts().map(|term| times([Expr::MINUS_ONE, term])))
        );
        assert_eq!(packed.add(&negated), Some(Expr::ZERO));
    }
}

#[test]
fn substituting_into_a_packed_sum_agrees_with_substituting_into_each_term() {
    let random = &mut Rng::with_seed(3);
    let choices = [
        Expr::ZERO,
        Expr::ratio(-2, 3),
        Expr::imaginary_unit(),
        symbol("b"),
        symbol("x"),
    ];
    for _ in 0..25 {
        let sum = packed_sum(random);
        let packed: &PackedSum = sum.as_packed().unwrap();
        let values: Vec<Expr> = packed
            .generators()
            .iter()
            .map(|own| choices.get(random.usize(..9)).unwrap_or(own).clone())
            .collect();
        let factor = |factor: &Expr| {
            let (base, exponent) = factor.base_and_exponent();
            power(
                packed
                    .ring()
                    .index_of(base)
                    .map_or(base, |index| &values[index]),
                exponent,
            )
        };
        let expected = plus(
            sum.parts()
                .map(|term| times(term.operands(sym::Times).iter().map(factor))),
        );
        assert_eq!(packed.substitute(&values).unwrap(), Some(expected));
    }
}

#[test]
fn coefficients_and_derivatives_of_a_packed_sum_agree_with_its_tree() {
    let sum = packed_sum(&mut Rng::with_seed(4));
    let packed: &PackedSum = sum.as_packed().unwrap();
    for variable in packed.generators() {
        let expected = powers(&sum.unpacked(), variable).unwrap();
        assert_eq!(powers(&sum, variable).unwrap(), expected);
        assert_eq!(
            coefficient(&sum, variable, &Expr::int(2)).unwrap(),
            expected[2].1
        );
        let derivative = plus(expected.into_iter().skip(1).map(|(exponent, coefficient)| {
            times([
                coefficient,
                power(variable, &plus([exponent.clone(), Expr::MINUS_ONE])),
                exponent,
            ])
        }));
        let rates: Vec<Expr> = packed
            .generators()
            .iter()
            .map(|other| Expr::int((other == variable).into()))
            .collect();
        assert_eq!(packed.derivative(&rates), expand(&derivative).ok());
    }
}

#[test]
fn nested_forms_and_other_rings_keep_the_value() {
    let (random, leaves) = (&mut Rng::with_seed(5), plain_leaves());
    for _ in 0..30 {
        let expr = random_expr(random, &leaves, 3);
        let expanded = expand(&expr).unwrap();
        let collected = collect(&expr, &leaves[..2], &mut |coefficient| {
            Ok::<_, Halt>(coefficient.clone())
        })
        .unwrap();
        assert_eq!(expand(&collected).unwrap(), expanded);
        assert_eq!(
            expand(&horner(&expr, &leaves[..2]).unwrap().unwrap()).unwrap(),
            expanded
        );
        assert_eq!(
            degree(&expr, &leaves[1]).unwrap(),
            exponents(&expanded, &leaves[1]).unwrap().pop()
        );
        let ring = Ring::with_leading(&leaves[..2], [&expr]);
        assert_eq!(ring.expr(&ring.polynomial(&expr).unwrap()), expanded);
    }
}

#[test]
fn low_coefficients_agree_with_the_whole_expansion() {
    let (random, x) = (&mut Rng::with_seed(6), symbol("x"));
    for _ in 0..10 {
        let expr = power(
            &random_expr(random, std::slice::from_ref(&x), 3),
            &Expr::int(11),
        );
        let expanded = expand(&expr).unwrap();
        for exponent in (0..4).map(Expr::int) {
            assert_eq!(
                coefficient(&expr, &x, &exponent),
                coefficient(&expanded, &x, &exponent)
            );
        }
    }
}
