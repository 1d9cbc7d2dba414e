//! The form in which a closed form is shown.

use ferberite_core::arithmetic::{plus, power, times};
use ferberite_core::eval::{Attempt, Eval, Session};
use ferberite_core::expr::Expr;
use ferberite_core::polynomial::expand::expand;
use ferberite_core::rational::factor;

use super::defined;
use crate::sym;

/// The shortest of a few forms of the value, if it is defined. A polynomial is factored.
pub fn tidied(session: &mut Session, value: &Expr) -> Attempt {
    let value = defined(session.evaluate(value)?)?;
    let expanded = session.evaluate(&expand(&value)?)?;
    let factored = session.evaluate(&factor(&expanded)?)?;
    let is_monomial = |term: &Expr| {
        term.operands(sym::Times).iter().all(|factor| {
            let (base, exponent) = factor.base_and_exponent();
            base.is_number() && exponent.is_one()
                || base.as_symbol().is_some_and(|symbol| !symbol.is_reserved())
                    && exponent.as_usize().is_some()
        })
    };
    if expanded.operands(sym::Plus).iter().all(is_monomial) {
        return Ok(factored);
    }
    let flattened = session.evaluate(&expanded_throughout(&factored)?)?;
    let forms = [expanded, value, factored, flattened];
    defined(forms.into_iter().min_by_key(size).unwrap_or_default())
}

/// The number of leaves, where a fraction or a complex number has three.
fn size(expr: &Expr) -> usize {
    match expr.as_number() {
        Some(number) if !number.is_real() || expr.is_rational() && !expr.is_integer() => 3,
        _ => expr.descend(|| 1 + expr.args().iter().map(size).sum::<usize>()),
    }
}

/// Multiplies out at every level, denominators included. Functions are yet to be evaluated.
pub fn expanded_throughout(expr: &Expr) -> Eval<Expr> {
    let inside = expr.try_map_args(expanded_throughout)?;
    Ok(match (inside.head_symbol(), inside.args()) {
        (Some(sym::Plus), terms) => plus(terms.to_vec()),
        (Some(sym::Times), factors) => {
            let product = times(factors.to_vec());
            let (below, above): (Vec<_>, Vec<_>) = product
                .operands(sym::Times)
                .iter()
                .cloned()
                .partition(|it| it.base_and_exponent().1.is_negative_number());
            expand(&(times(above) / expand(&times(below).recip())?))?
        }
        (Some(sym::Power), [base, exponent]) => expand(&power(base, exponent))?,
        _ => inside,
    })
}
