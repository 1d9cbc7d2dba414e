//! Polynomials written variable by variable: collected by powers, or in Horner's form.

use ferberite_kernel::guard::Halt;

use super::coefficients::{form_power, powers};
use crate::arithmetic::{plus, times};
use crate::expr::{Expr, deep};

/// Gathers like powers of the first form, within each those of the next, and so on.
/// `finish` is applied to the coefficients that remain.
pub fn collect<E: From<Halt>>(
    expr: &Expr,
    forms: &[Expr],
    finish: &mut impl FnMut(&Expr) -> Result<Expr, E>,
) -> Result<Expr, E> {
    let Some((form, later)) = forms.split_first().filter(|_| !expr.is_zero()) else {
        return finish(expr);
    };
    let mut terms = Vec::new();
    for (exponent, coefficient) in powers(expr, form)? {
        terms.push(times([
            deep(|| collect(&coefficient, later, finish))?,
            form_power(form, &exponent),
        ]));
    }
    Ok(plus(terms))
}

/// Horner's form in the first variable, with each coefficient in that of the others.
/// `None` if an exponent is not a rational number.
pub fn horner(expr: &Expr, variables: &[Expr]) -> Result<Option<Expr>, Halt> {
    let Some((variable, later)) = variables.split_first() else {
        return Ok(Some(expr.clone()));
    };
    let mut nested: Option<(Expr, Expr)> = None;
    let lower = |(higher, inner): (Expr, Expr), exponent: &Expr| {
        times([
            inner,
            form_power(
                variable,
                &plus([higher, times([Expr::MINUS_ONE, exponent.clone()])]),
            ),
        ])
    };
    for (exponent, coefficient) in powers(expr, variable)?.into_iter().rev() {
        let Some(coefficient) =
            deep(|| horner(&coefficient, later))?.filter(|_| exponent.is_rational())
        else {
            return Ok(None);
        };
        let inner = plus(
            nested
                .map(|higher| lower(higher, &exponent))
                .into_iter()
                .chain([coefficient]),
        );
        nested = Some((exponent, inner));
    }
    Ok(Some(
        nested.map_or(Expr::ZERO, |lowest| lower(lowest, &Expr::ZERO)),
    ))
}
