//! Algebraic numbers: `Root` objects, their reduction, and minimal polynomials.

use ferberite_core::algebraic::{self, slot};
use ferberite_core::eval::{
    Attempt, Attributes, Builtin, Eval, Failure, Outcome, Session, optional,
};
use ferberite_core::expr::Expr;
use ferberite_core::numeric;
use ferberite_core::polynomial::expand::expand;
use ferberite_core::polynomial::univariate;
use ferberite_core::polynomial::variables::variables;
use ferberite_core::rational::{Frame, over_one_denominator, reduced_number, with_precision};
use ferberite_kernel::flint::algebraic::{Algebraic, MAX_DEGREE};
use ferberite_kernel::guard;
use ferberite_kernel::number::Number;

use crate::arguments::of;
use crate::sym;

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Root")
        .function(2, 3, root)
        .attributes(Attributes::N_HOLD_ALL)
        .messages(&[("nup", "The polynomial `1` has no root number `2`.")]),
    Builtin::new("RootReduce")
        .function(1, 1, |_, call| reduce(&call.args()[0]).map(Some))
        .listable(),
    Builtin::new("MinimalPolynomial")
        .function(1, 2, minimal_polynomial)
        .options(&[])
        .listable()
        .messages(&[(
            "nalg",
            "`1` is not an explicit algebraic number of degree at most 256.",
        )]),
];

fn root(session: &mut Session, call: &Expr) -> Outcome {
    let (body, index) = match call.args() {
        [function, index, ..] if function.has_head(sym::Function) => {
            (Expr::call(function, [slot()]), index)
        }
        [polynomial, variable, index] => (polynomial.substitute(variable, &slot()), index),
        [polynomial, index] => match &variables(polynomial)[..] {
            [variable] => (polynomial.substitute(variable, &slot()), index),
            _ => return Ok(None),
        },
        _ => return Ok(None),
    };
    let polynomial = expand(&session.evaluate(&body)?)?;
    let precision = numeric::precision(&polynomial);
    let exact = session.evaluate(&polynomial.replace(&mut |part| {
        let number = part.as_number()?;
        let parts = (number.re().exact_value()?, number.im().exact_value()?);
        Some(Number::complex(parts.0.into(), parts.1.into()).into())
    }))?;
    let Some(position) = index.as_i64() else {
        return Ok(None);
    };
    let dense = univariate::coefficients(&exact, &slot())?;
    let Some(coefficients) = dense.filter(|list| list.iter().all(numeric::is_numeric)) else {
        return Ok(None);
    };
    let Some(position) = usize::try_from(position)
        .ok()
        .filter(|position| (1..coefficients.len()).contains(position))
    else {
        return session.reject(call, "nup", &[polynomial, index.clone()]);
    };
    let rational = algebraic::coefficients(&exact, &slot());
    if rational.is_none()
        && (coefficients.len() > MAX_DEGREE as usize
            || optional(has_simple_roots(&exact))? != Some(true))
    {
        return Ok(None);
    }
    let reduced = guard::abandonable(move || {
        let roots = match rational {
            Some(integers) => Algebraic::roots(&integers),
            None => Algebraic::simple_roots(
                &coefficients
                    .iter()
                    .map(algebraic::from_expr)
                    .collect::<Option<Vec<_>>>()?,
            )?,
        };
        roots.get(position - 1).map(algebraic::to_expr)
    })?;
    let reduced = reduced.as_ref().map(over_one_denominator).transpose()?;
    reduced
        .map(|root| with_precision(session, root, precision))
        .transpose()
}

/// Whether the polynomial in `#1` has no factor in common with its derivative.
fn has_simple_roots(polynomial: &Expr) -> Attempt<bool> {
    let frame = Frame::of([polynomial])?;
    let variable = frame.index_of(&slot()).ok_or(Failure::Unknown)?;
    let numerator = frame.fraction(polynomial)?.numerator().clone();
    Ok(!frame.vanishes(&numerator.resultant(&numerator.derivative(variable), variable)?)?)
}

fn reduce(expr: &Expr) -> Eval<Expr> {
    if expr.is_number() {
        return Ok(expr.clone());
    }
    if numeric::is_numeric(expr)
        && let Some(reduced) = reduced_number(expr)?
    {
        return Ok(reduced);
    }
    if matches!(expr.head_symbol(), Some(sym::Plus | sym::Times)) {
        let (numbers, mut rest): (Vec<_>, Vec<_>) = expr.parts().partition(numeric::is_numeric);
        if numbers.len() > 1 && !rest.is_empty() {
            rest.push(expr.with_args(numbers));
            return expr.with_args(rest).try_map_args(reduce);
        }
    }
    expr.try_map_args(reduce)
}

fn minimal_polynomial(session: &mut Session, call: &Expr) -> Outcome {
    let number = call.args()[0].clone();
    let Some(coefficients) = guard::abandonable(move || {
        algebraic::from_expr(&number).map(|value| value.minimal_polynomial())
    })?
    else {
        return session.reject(call, "nalg", call.args());
    };
    Ok(Some(match call.part(1) {
        Some(variable) => algebraic::polynomial(coefficients, &variable),
        None => of(
            sym::Function,
            &session.evaluate(&algebraic::polynomial(coefficients, &slot()))?,
        ),
    }))
}
