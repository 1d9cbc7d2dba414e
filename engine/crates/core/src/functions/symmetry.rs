//! Taking a sign or a factor of `I` out of a function's argument.

use std::cmp::Ordering;

use ferberite_kernel::number::Number;

use super::{MathFunction, Parity};
use crate::expr::{Expr, sym};

/// The number in front of a product, the direction of an infinity, or a number itself.
fn coefficient(term: &Expr) -> Option<Number> {
    let factors = term
        .as_call(sym::DirectedInfinity)
        .unwrap_or(term.operands(sym::Times));
    Some(factors.first()?.as_number()?.into_owned())
}

/// Whether the expression is written with a leading minus. Of `z` and `-z`, at most one is.
pub fn looks_negative(z: &Expr) -> bool {
    let first = if z.has_head(sym::Plus) {
        z.part(0)
    } else {
        Some(z.clone())
    };
    first.as_ref().and_then(coefficient).is_some_and(|number| {
        let leading = if number.re().is_zero() {
            number.im()
        } else {
            number.re()
        };
        leading.sign() == Some(Ordering::Less)
    })
}

/// Whether the coefficient of the term is a multiple of `I`.
pub(super) fn is_imaginary(term: &Expr) -> bool {
    coefficient(term).is_some_and(|number| !number.is_real() && number.re().is_zero())
}

/// `-I z`, term by term.
pub(super) fn divided_by_i(z: &Expr) -> Expr {
    let minus_i = Expr::from(Number::i().neg());
    let terms = z.operands(sym::Plus).iter();
    Expr::call(
        sym::Plus,
        terms.map(|term| Expr::call(sym::Times, [minus_i.clone(), term.clone()])),
    )
}

fn negated(z: &Expr) -> Expr {
    Expr::call(sym::Times, [Expr::MINUS_ONE, z.clone()])
}

impl Parity {
    /// The value at `-z`, given that at `z`.
    pub(super) fn reflect(self, value: Expr) -> Expr {
        match self {
            Parity::Even => value,
            Parity::Odd => negated(&value),
        }
    }
}

/// The call in terms of one whose main argument has no leading minus and no factor of `I`.
pub(super) fn normalise(function: &MathFunction, call: &Expr) -> Option<Expr> {
    let position = function.main_position()?;
    let z = call.args().get(position)?;
    let with_main = |main: Expr| {
        let mut arguments = call.args().to_vec();
        arguments[position] = main;
        arguments
    };
    if let Some(rotated) = function.rotated
        && z.operands(sym::Plus).iter().all(is_imaginary)
    {
        return Some(
            function
                .bind(&with_main(divided_by_i(z)))
                .instantiate(rotated),
        );
    }
    let parity = function.parity.filter(|_| looks_negative(z))?;
    let positive = Expr::call(sym::Plus, z.operands(sym::Plus).iter().map(negated));
    Some(parity.reflect(call.with_args(with_main(positive))))
}
