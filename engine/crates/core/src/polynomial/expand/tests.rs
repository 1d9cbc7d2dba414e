//! Expansion against the distributive law applied one pair of terms at a time.

use fastrand::Rng;
use ferberite_kernel::guard::{Guard, Halt};
use ferberite_kernel::limits::Limits;
use rug::Integer;

use super::{Expander, expand, expand_modulo, is_expanded};
use crate::arithmetic::{plus, power, times};
use crate::expr::{Expr, Symbol, sym};

pub fn symbol(name: &str) -> Expr {
    Symbol::intern(name).into()
}

pub fn plain_leaves() -> Vec<Expr> {
    let [x, y, z] = ["x", "y", "z"].map(symbol);
    let calls = [
        Expr::call(symbol("f"), [x.clone()]),
        Expr::call(symbol("a"), [Expr::ONE]),
    ];
    [x, y, z, sym::Pi.into()].into_iter().chain(calls).collect()
}

fn related_leaves() -> Vec<Expr> {
    let x = symbol("x");
    let of_x = [
        Expr::MINUS_ONE,
        Expr::ratio(1, 2),
        Expr::ratio(-3, 2),
        symbol("n"),
    ]
    .map(|exponent| power(&x, &exponent));
    let radicals = [2, 6].map(|number| power(&Expr::int(number), &Expr::ratio(1, 2)));
    let exponentials =
        [1, -2].map(|multiple| power(&sym::E.into(), &times([Expr::int(multiple), x.clone()])));
    [x, symbol("y"), Expr::imaginary_unit()]
        .into_iter()
        .chain(of_x)
        .chain(radicals)
        .chain(exponentials)
        .collect()
}

pub fn random_expr(random: &mut Rng, leaves: &[Expr], depth: u32) -> Expr {
    let parts = |random: &mut Rng, count| {
        (0..count)
            .map(|_| random_expr(random, leaves, depth - 1))
            .collect::<Vec<_>>()
    };
    match depth {
        0 if random.u8(..4) == 0 => Expr::ratio(random.i64(-9..9), random.i64(1..4)),
        0 => times([
            Expr::int(random.i64(-3..4)),
            leaves[random.usize(..leaves.len())].clone(),
        ]),
        _ if depth % 2 == 1 => plus(parts(random, 3)),
        _ => {
            let factors = parts(random, 2);
            times(
                factors
                    .into_iter()
                    .map(|factor| power(&factor, &Expr::int(random.i64(1..4)))),
            )
        }
    }
}

fn naive(expr: &Expr) -> Expr {
    let multiply = |left: Expr, right: Expr| {
        let terms = left.operands(sym::Plus).iter();
        plus(terms.flat_map(|first| {
            right
                .operands(sym::Plus)
                .iter()
                .map(|second| times([first.clone(), second.clone()]))
        }))
    };
    match expr.head_symbol() {
        Some(sym::Plus) => plus(expr.args().iter().map(naive)),
        Some(sym::Times) => expr.args().iter().map(naive).fold(Expr::ONE, multiply),
        _ => match expr.as_power() {
            Some((base, exponent)) if let Some(count) = exponent.as_usize() => {
                std::iter::repeat_n(naive(base), count).fold(Expr::ONE, multiply)
            }
            _ => expr.clone(),
        },
    }
}

#[test]
fn every_route_agrees_with_the_distributive_law() {
    let random = &mut Rng::with_seed(1);
    for leaves in [plain_leaves(), related_leaves()] {
        for _ in 0..60 {
            let expr = random_expr(random, &leaves, 3);
            let expected = naive(&expr);
            assert_eq!(expand(&expr).unwrap(), expected, "{expr:?}");
            if !is_expanded(&expr) {
                assert_eq!(
                    Expander {
                        input: &expr,
                        modulus: None
                    }
                    .expand_in_steps(&expr)
                    .unwrap(),
                    expected
                );
            }
        }
    }
}

#[test]
fn high_powers_of_related_generators_agree_with_the_distributive_law() {
    let x = symbol("x");
    let root = power(&Expr::int(2), &Expr::ratio(1, 2));
    let base = plus([x.recip(), x, root, Expr::imaginary_unit()]);
    let expr = power(&base, &Expr::int(25));
    assert_eq!(expand(&expr).unwrap(), naive(&expr));
}

#[test]
fn high_powers_with_several_powers_of_one_base_agree_with_the_distributive_law() {
    let x = symbol("x");
    let exponential = |multiple| {
        power(
            &sym::E.into(),
            &times([Expr::ratio(multiple, 2), x.clone()]),
        )
    };
    let expr = plus([
        x.recip(),
        x.sqrt(),
        x.pow(Expr::ratio(2, 3)),
        exponential(-1),
        exponential(4),
        Expr::int(2),
    ])
    .pow(10);
    let steps = Expander {
        input: &expr,
        modulus: None,
    }
    .expand_in_steps(&expr);
    assert_eq!(steps.unwrap(), naive(&expr));
}

#[test]
fn a_prime_power_of_a_sum_is_the_sum_of_powers_modulo_the_prime() {
    let (terms, exponent) = (["x", "y", "z"].map(symbol), Expr::int(1 << 30));
    let expanded = expand_modulo(
        &power(&plus(terms.clone()), &exponent),
        Some(&Integer::from(2)),
    );
    assert_eq!(
        expanded.unwrap(),
        plus(terms.map(|term| power(&term, &exponent)))
    );
}

#[test]
fn each_budget_admits_its_bound_and_names_itself_past_it() {
    let expr = power(&plus(["x", "y", "z"].map(symbol)), &Expr::int(4));
    type Knob = fn(&mut Limits) -> &mut u64;
    let budgets: [(&str, u64, Knob); 4] = [
        ("max-exp", 4, |limits| &mut limits.max_exp),
        ("max-base-terms", 3, |limits| &mut limits.max_base_terms),
        ("max-vars", 3, |limits| &mut limits.max_vars),
        ("max-output-terms", 15, |limits| {
            &mut limits.max_output_terms
        }),
    ];
    for (name, needed, knob) in budgets {
        let length_within = |bound| {
            let mut guard = Guard::current();
            *knob(&mut guard.limits) = bound;
            guard.scope(|| expand(&expr)).map(|sum| sum.length())
        };
        assert_eq!(length_within(needed), Ok(15));
        assert_eq!(length_within(needed - 1), Err(Halt::Limit(name)));
    }
}
