//! `SymmetricPolynomial` and `SymmetricReduction`.

use ferberite_core::eval::{Builtin, Eval, Outcome, Session};
use ferberite_core::expr::Expr;
use ferberite_core::formula::formula;

use crate::sym;

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("SymmetricPolynomial").function(2, 2, symmetric_polynomial),
    Builtin::new("SymmetricReduction").function(2, 3, symmetric_reduction),
];

fn elementary(session: &mut Session, degree: usize, variables: &Expr) -> Eval<Expr> {
    session.evaluate(&formula!(
        "Total[Times @@@ Subsets[variables, {degree}]]",
        variables,
        degree
    ))
}

fn symmetric_polynomial(session: &mut Session, call: &Expr) -> Outcome {
    let [degree, variables] = call.args() else {
        return Ok(None);
    };
    let degree = degree
        .as_usize()
        .filter(|&degree| variables.has_head(sym::List) && degree <= variables.length());
    degree
        .map(|degree| elementary(session, degree, variables))
        .transpose()
}

/// Gauss's algorithm: a leading term with falling exponents also leads a product of elementary polynomials.
fn symmetric_reduction(session: &mut Session, call: &Expr) -> Outcome {
    let [polynomial, variables, names @ ..] = call.args() else {
        return Ok(None);
    };
    let count = variables.length();
    let is_list = |list: &Expr| list.has_head(sym::List) && list.length() == count && count > 0;
    if !is_list(variables)
        || !names.iter().all(is_list)
        || !session
            .call(sym::PolynomialQ, [polynomial.clone(), variables.clone()])?
            .is(sym::True)
    {
        return Ok(None);
    }
    let basis = (1..=count).map(|degree| elementary(session, degree, variables));
    let basis = Expr::list(basis.collect::<Eval<Vec<_>>>()?);
    let names = names.first().unwrap_or(&basis);
    let (mut symmetric, mut rest, mut previous) = (Expr::ZERO, polynomial.clone(), None);
    loop {
        let terms = session.call(sym::CoefficientRules, [rest.clone(), variables.clone()])?;
        let leading = terms.args().iter().find_map(|term| {
            let [exponents, coefficient] = term.as_call(sym::Rule)? else {
                return None;
            };
            let exponents: Vec<_> = exponents
                .args()
                .iter()
                .map(Expr::as_i64)
                .collect::<Option<_>>()?;
            let is_new = previous
                .as_ref()
                .is_none_or(|previous| exponents < *previous);
            (is_new && exponents.is_sorted_by(|a, b| a >= b)).then_some((exponents, coefficient))
        });
        let Some((exponents, coefficient)) = leading else {
            return Ok(Some(Expr::list([symmetric, rest])));
        };
        let next = exponents.iter().skip(1).chain(&[0]);
        let powers = Expr::list(exponents.iter().zip(next).map(|(a, b)| Expr::int(a - b)));
        let mut term = |factors: &Expr| {
            session.evaluate(&formula!(
                "coefficient Times @@ (factors^powers)",
                coefficient,
                factors,
                powers
            ))
        };
        symmetric = symmetric + term(names)?;
        let difference = rest - term(&basis)?;
        rest = session.call(sym::Expand, [difference])?;
        previous = Some(exponents);
    }
}
