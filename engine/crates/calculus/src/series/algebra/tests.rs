//! The dense kernels agree with the sparse recurrences.

use ferberite_core::eval::Session;
use ferberite_kernel::series::Elementary;

use super::functions::{compose_sparse, elementary_sparse, unit_power_sparse};
use super::reversion::revert_sparse;
use super::ring::{divide_sparse, multiply_sparse};
use super::*;

/// A long series with positive exponents on a random grid.
fn small_series(random: &mut fastrand::Rng, step: &Exponent) -> Series {
    let terms = (1..14).map(|index| {
        (
            step.clone() * index,
            Expr::ratio(random.i64(-3..4), random.i64(1..5)),
        )
    });
    Series::new(terms, Order::Exact)
}

#[test]
fn dense_and_sparse_algorithms_agree() -> Result<(), ferberite_core::eval::Unwind> {
    let (mut random, session) = (
        fastrand::Rng::with_seed(7),
        &mut Session::new(&[], &ferberite_core::eval::Hooks::NONE),
    );
    for _ in 0..20 {
        let step = Exponent::from((random.i32(1..4), random.i32(1..4)));
        let order = &(step.clone() * Exponent::from((random.i32(4..24), 2)));
        let (small, other) = (
            &small_series(&mut random, &step),
            &small_series(&mut random, &step),
        );
        let cap = || Order::At(order.clone());
        assert_eq!(
            multiply(session, small, other, cap())?,
            multiply_sparse(session, small, other, cap())?
        );
        let divisor = &add(session, [Series::constant(3.into()), other.clone()])?;
        assert_eq!(
            divide(session, small, divisor, order)?,
            divide_sparse(session, small, divisor, order)?
        );
        for function in [
            Elementary::Exp,
            Elementary::Cos,
            Elementary::Sinh,
            Elementary::Tan,
        ] {
            assert_eq!(
                elementary(session, function, small, order)?,
                elementary_sparse(session, function, small, order)?
            );
        }
        let exponent = &Expr::ratio(random.i64(-5..6), random.i64(1..4));
        assert_eq!(
            unit_power(session, small, exponent, order)?,
            unit_power_sparse(session, small, exponent, order)?
        );
        let outer: Vec<Expr> = (0..12).map(|_| random.i64(-3..4).into()).collect();
        assert_eq!(
            compose(session, &outer, small, order)?,
            compose_sparse(session, &outer, small, order)?
        );
        let valuation = &Exponent::from([-2, 1, 3][random.usize(..3)]);
        assert_eq!(
            revert(session, small, valuation, order)?,
            revert_sparse(session, small, valuation, order)?
        );
    }
    Ok(())
}
