//! Algebraic numbers: `Root` objects, their reduction, and minimal polynomials.

use ferberite_core::algebraic::{self, slot};
use ferberite_core::eval::{Attributes, Builtin, Eval, Outcome, Session};
use ferberite_core::expr::Expr;
use ferberite_core::numeric;
use ferberite_core::zero::possibly_zero;
use ferberite_kernel::flint::algebraic::{Algebraic, MAX_DEGREE};
use ferberite_kernel::guard;
use ferberite_kernel::number::Precision;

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
        [polynomial, index] => match session
            .call(sym::Variables, [polynomial.clone()])?
            .as_list()
        {
            Some([variable]) => (polynomial.substitute(variable, &slot()), index),
            _ => return Ok(None),
        },
        _ => return Ok(None),
    };
    let polynomial = session.call(sym::Expand, [body])?;
    let precision = numeric::precision(&polynomial);
    let exact = session.call(sym::SetPrecision, [polynomial.clone(), Expr::infinity()])?;
    let Some(position) = index.as_i64() else {
        return Ok(None);
    };
    let coefficients = session.call(sym::CoefficientList, [exact.clone(), slot()])?;
    if !coefficients
        .as_list()
        .is_some_and(|list| list.iter().all(numeric::is_numeric))
    {
        return Ok(None);
    }
    let Some(position) = usize::try_from(position)
        .ok()
        .filter(|position| (1..coefficients.length()).contains(position))
    else {
        return session.reject(call, "nup", &[polynomial, index.clone()]);
    };
    let rational = algebraic::coefficients(&exact, &slot());
    if rational.is_none()
        && (coefficients.length() > MAX_DEGREE as usize
            || possibly_zero(&session.call(sym::Discriminant, [exact, slot()])?)?)
    {
        return Ok(None);
    }
    let reduced = guard::abandonable(move || {
        let roots = match rational {
            Some(integers) => Algebraic::roots(&integers),
            None => Algebraic::simple_roots(
                &coefficients
                    .args()
                    .iter()
                    .map(algebraic::from_expr)
                    .collect::<Option<Vec<_>>>()?,
            )?,
        };
        roots.get(position - 1).map(algebraic::to_expr)
    })?;
    Ok(match precision {
        Precision::Exact => reduced,
        _ => reduced.map(|root| Expr::call(sym::N, [root, of(sym::Precision, &polynomial)])),
    })
}

fn reduce(expr: &Expr) -> Eval<Expr> {
    if expr.is_number() {
        return Ok(expr.clone());
    }
    if numeric::is_numeric(expr) {
        let number = expr.clone();
        if let Some(reduced) = guard::abandonable(move || {
            algebraic::from_expr(&number)
                .as_ref()
                .map(algebraic::to_expr)
        })? {
            return Ok(reduced);
        }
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
