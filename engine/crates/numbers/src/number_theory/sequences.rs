//! Sequences of number theory, and the convolution of arithmetic functions.

use std::num::NonZeroUsize;

use ferberite_core::eval::{Attempt, Builtin, Call, Failure};
use ferberite_core::expr::Expr;
use ferberite_core::formula::formula;
use ferberite_core::problem::variable;
use ferberite_core::structure::array::push_checked;
use ferberite_core::symbols;
use ferberite_kernel::flint::sequences;
use ferberite_kernel::guard::{self, Halt};
use ferberite_kernel::number_theory::factor::{divisors, factor};
use rug::ops::Pow;
use rug::{Integer, Rational};

use crate::sym;

symbols! { EulerPhi, MoebiusMu }

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("ThueMorse").listable().typed(1, 1, |call| {
        let ones = integer(call)?.abs().count_ones().unwrap_or(0);
        Ok((ones % 2).into())
    }),
    Builtin::new("RamanujanTau")
        .listable()
        .typed(1, 1, ramanujan_tau),
    Builtin::new("FareySequence")
        .listable()
        .typed(1, 2, farey_sequence)
        .messages(&[(
            "rank",
            "The sequence in `2` has no element at the place of argument `1`.",
        )]),
    Builtin::new("DirichletConvolve").typed(4, 4, dirichlet_convolve),
];

/// The first argument. One that is no number leaves the call without a message.
fn integer(call: &Call) -> Attempt<Integer> {
    if call.args[0].is_number() {
        call.get(0)
    } else {
        Err(Failure::Unknown)
    }
}

fn ramanujan_tau(call: &mut Call) -> Attempt {
    let n = integer(call)?;
    if n <= 0 {
        return Ok(Expr::ZERO);
    }
    let mut product = Integer::from(1);
    for (prime, exponent) in factor(&n)? {
        let at_prime = sequences::ramanujan_tau(prime.to_u64().ok_or(Halt::Overflow)?)?;
        let (weight, mut earlier, mut value) = (prime.pow(11), Integer::from(1), at_prime.clone());
        for _ in 1..exponent {
            guard::poll()?;
            (earlier, value) = (value.clone(), value * &at_prime - earlier * &weight);
        }
        product *= value;
    }
    Ok(product.into())
}

fn farey_sequence(call: &mut Call) -> Attempt {
    integer(call)?;
    let order = call.get::<NonZeroUsize>(0)?.get() as u128;
    let place: Option<NonZeroUsize> = call.optional(1)?;
    let (mut term, mut next, mut terms, mut count) = ((0, 1), (1, order), Vec::new(), 1);
    while term.0 <= term.1 {
        call.session.tick()?;
        match place {
            None => push_checked(&mut terms, Rational::from(term).into())?,
            Some(place) if place.get() == count => return Ok(Rational::from(term).into()),
            Some(_) => count += 1,
        }
        let multiple = (order + term.1) / next.1;
        (term, next) = (
            next,
            (multiple * next.0 - term.0, multiple * next.1 - term.1),
        );
    }
    if place.is_some() {
        Err(call.wrong(1, "rank"))
    } else {
        Ok(Expr::list(terms))
    }
}

fn dirichlet_convolve(call: &mut Call) -> Attempt {
    let (n, m) = (variable(&call.args[2])?, &call.args[3]);
    let (f, g) = (&call.args[0], &call.args[1]);
    if m.is_number() {
        let whole = call.read(3, "intpm", |m| m.as_integer().filter(|m| **m > 0))?;
        let term = |d: Integer| {
            let (other, d) = (Expr::from(&*whole / d.clone()), Expr::from(d));
            Expr::call(sym::Times, [f.substitute(n, &d), g.substitute(n, &other)])
        };
        return Ok(Expr::call(
            sym::Plus,
            divisors(&factor(&whole)?)?.into_iter().map(term),
        ));
    }
    let mut terms = Vec::new();
    for left in f.operands(sym::Plus) {
        for right in g.operands(sym::Plus) {
            let ((a, left), (b, right)) = (Shape::of(left, n)?, Shape::of(right, n)?);
            let closed = left
                .convolved(&right, m)
                .or_else(|| right.convolved(&left, m));
            terms.push(Expr::call(
                sym::Times,
                [a, b, closed.ok_or(Failure::Unknown)?],
            ));
        }
    }
    Ok(Expr::from_vec(sym::Plus, terms))
}

/// The functions whose Dirichlet series are quotients of zeta functions.
enum Shape {
    Power(Expr),
    Moebius,
    Totient,
}

impl Shape {
    /// The constant factor of a term, and the shape of the rest.
    fn of(term: &Expr, n: &Expr) -> Attempt<(Expr, Self)> {
        let factors = term.operands(sym::Times).iter().cloned();
        let (varying, constant): (Vec<_>, Vec<_>) = factors.partition(|factor| factor.contains(n));
        let shape = match &varying[..] {
            [] => Self::Power(Expr::ZERO),
            [only] if *only == Expr::call(MoebiusMu, [n.clone()]) => Self::Moebius,
            [only] if *only == Expr::call(EulerPhi, [n.clone()]) => Self::Totient,
            [only]
                if let (base, power) = only.base_and_exponent()
                    && base == n
                    && !power.contains(n) =>
            {
                Self::Power(power.clone())
            }
            _ => return Err(Failure::Unknown),
        };
        Ok((constant.into_iter().product(), shape))
    }

    fn convolved(&self, other: &Self, m: &Expr) -> Option<Expr> {
        Some(match (self, other) {
            (Self::Power(a), Self::Power(b)) if !(a - b).is_negative_number() => {
                formula!("m^b DivisorSigma[a - b, m]", a, b, m)
            }
            (Self::Moebius, Self::Power(a)) if a.is_zero() => formula!("KroneckerDelta[1 - m]", m),
            (Self::Moebius, Self::Power(a)) if a.is_one() => formula!("EulerPhi[m]", m),
            (Self::Totient, Self::Power(a)) if a.is_zero() => m.clone(),
            _ => return None,
        })
    }
}
