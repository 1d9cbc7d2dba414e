//! `SymmetricPolynomial` and `SymmetricReduction`.

use ferberite_core::arithmetic::{plus, times};
use ferberite_core::eval::{Builtin, Eval, Outcome, Session};
use ferberite_core::expr::Expr;
use ferberite_core::polynomial::coefficients::monomials;
use ferberite_core::polynomial::expand::expand;
use ferberite_core::polynomial::variables::is_polynomial;
use ferberite_core::structure::array::push_checked;
use ferberite_core::structure::choose::subsets;

use crate::sym;

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("SymmetricPolynomial").function(2, 2, symmetric_polynomial),
    Builtin::new("SymmetricReduction").function(2, 3, symmetric_reduction),
];

fn elementary(degree: usize, variables: &[Expr]) -> Eval<Expr> {
    let mut terms = Vec::new();
    for subset in subsets(variables.len(), degree) {
        push_checked(
            &mut terms,
            times(subset.iter().map(|&it| variables[it].clone())),
        )?;
    }
    Ok(plus(terms))
}

fn symmetric_polynomial(_: &mut Session, call: &Expr) -> Outcome {
    let [degree, variables] = call.args() else {
        return Ok(None);
    };
    let degree = degree
        .as_usize()
        .filter(|&degree| variables.has_head(sym::List) && degree <= variables.length());
    degree
        .map(|degree| elementary(degree, variables.args()))
        .transpose()
}

/// Gauss's algorithm: a leading term with falling exponents also leads a product of elementary polynomials.
fn symmetric_reduction(_: &mut Session, call: &Expr) -> Outcome {
    let [polynomial, variables, names @ ..] = call.args() else {
        return Ok(None);
    };
    let count = variables.length();
    let is_list = |list: &Expr| list.has_head(sym::List) && list.length() == count && count > 0;
    if !is_list(variables)
        || !names.iter().all(is_list)
        || !is_polynomial(polynomial, variables.args())
    {
        return Ok(None);
    }
    let basis = (1..=count).map(|degree| elementary(degree, variables.args()));
    let basis = Expr::list(basis.collect::<Eval<Vec<_>>>()?);
    let names = names.first().unwrap_or(&basis);
    let (mut symmetric, mut rest, mut previous) = (Expr::ZERO, polynomial.clone(), None);
    loop {
        let leading = monomials(&rest, variables.args())?
            .into_iter()
            .find(|(exponents, _)| {
                previous
                    .as_ref()
                    .is_none_or(|previous| exponents < previous)
                    && exponents.is_sorted_by(|a, b| a >= b)
            });
        let Some((exponents, coefficient)) = leading else {
            return Ok(Some(Expr::list([symmetric, rest])));
        };
        let term = |factors: &Expr| {
            let next = exponents.iter().skip(1).chain(&[0]);
            let powers = exponents.iter().zip(next).map(|(a, b)| a - b);
            &coefficient * times(factors.parts().zip(powers).map(|(it, power)| it.pow(power)))
        };
        symmetric = symmetric + term(names);
        rest = expand(&(rest - term(&basis)))?;
        previous = Some(exponents);
    }
}
