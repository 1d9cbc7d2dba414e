//! Powers whose exponent holds a logarithm or a multiple of `I Pi`.

use super::{plus, power, split_coefficient, times};
use crate::expr::{Expr, sym};

/// `E^exponent`, if it simplifies.
pub(super) fn natural(exponent: &Expr) -> Option<Expr> {
    if let Some(turns) = half_turns(exponent) {
        return root_of_unity(&turns);
    }
    if exponent
        .packed_data()
        .and_then(|packed| packed.generators())
        .is_some_and(|generators| {
            !generators
                .iter()
                .any(|generator| generator.is(sym::Pi) || generator.has_head(sym::Log))
        })
    {
        return None;
    }
    let (mut factors, mut rest) = (Vec::new(), Vec::new());
    for term in exponent.operands(sym::Plus) {
        match undo_logarithm(term) {
            Some(factor) => factors.push(factor),
            None => rest.push(term.clone()),
        }
    }
    (!factors.is_empty()).then(|| times(factors) * power(&sym::E.into(), &plus(rest)))
}

/// `x^c` for the term `c Log[x]`, where `c` has no other logarithm.
fn undo_logarithm(term: &Expr) -> Option<Expr> {
    let factors = term.operands(sym::Times);
    let mut logarithms = factors
        .iter()
        .enumerate()
        .filter(|(_, factor)| factor.has_head(sym::Log));
    let (index, logarithm) = logarithms.next().filter(|_| logarithms.next().is_none())?;
    let [argument] = logarithm.args() else {
        return None;
    };
    let others = || factors[..index].iter().chain(&factors[index + 1..]);
    let has_logarithm = |factor: &Expr| factor.base_and_exponent().0.has_head(sym::Log);
    (others().all(|factor| !has_logarithm(factor)))
        .then(|| power(argument, &times(others().cloned())))
}

/// The rational `r` of `I Pi r`.
fn half_turns(exponent: &Expr) -> Option<rug::Rational> {
    let (coefficient, [pi]) = split_coefficient(exponent) else {
        return None;
    };
    let coefficient = coefficient
        .as_number()
        .filter(|number| pi.is(sym::Pi) && number.re().is_exact_zero())?;
    coefficient.im().to_rational()
}

/// `E^(I Pi turns)`, with the angle brought between -Pi and Pi. `None` if it is there and nothing simplifies.
fn root_of_unity(turns: &rug::Rational) -> Option<Expr> {
    if *turns.denom() <= 2 {
        return Some(power(&Expr::MINUS_ONE, &turns.clone().into()));
    }
    let whole = (turns.clone() / 2_u32).round() * 2_u32;
    (!whole.is_zero()).then(|| {
        let angle = times([
            (turns.clone() - whole).into(),
            Expr::imaginary_unit(),
            sym::Pi.into(),
        ]);
        Expr::call(sym::Power, [sym::E.into(), angle])
    })
}

/// `x^c` for `b^(c Log[x]/Log[b])`.
pub(super) fn general(base: &Expr, exponent: &Expr) -> Option<Expr> {
    let divides = |factor: &Expr| {
        factor.as_power().is_some_and(|(log, order)| {
            order.as_i64() == Some(-1) && log.as_call(sym::Log) == Some(std::slice::from_ref(base))
        })
    };
    let factors = exponent
        .as_call(sym::Times)
        .filter(|factors| factors.iter().any(divides))?;
    undo_logarithm(&times(
        factors.iter().filter(|factor| !divides(factor)).cloned(),
    ))
}
