//! Lengths and angles: norms, projections and orthonormal bases.

use ferberite_core::decide::vanishes;
use ferberite_core::eval::{Attempt, Builtin, Call, Eval, Failure, Session, optional};
use ferberite_core::expr::{Expr, Symbol};
use ferberite_core::numeric::{compare, is_numeric, precision};
use ferberite_kernel::number::{MACHINE_DIGITS, Precision};

use super::arguments::{NOT_MATRIX, as_vector, rectangular};
use crate::matrix::eigen::eigenvalues;
use crate::matrix::product::multiply;
use crate::matrix::{self, Matrix};
use crate::roots::Formulas;
use crate::{forms, sym};

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Norm").typed(1, 2, norm).options(&[]).messages(&[
        ("nvm", "Only a scalar, a vector or a matrix has a norm."),
        ("ptype", "There is no norm `1`: a vector takes p >= 1 or Infinity, and a matrix 1, 2, Infinity or \"Frobenius\"."),
    ]),
    Builtin::new("Normalize").typed(1, 2, normalize).options(&[]),
    Builtin::new("Projection").typed(2, 3, projection).options(&[]),
    Builtin::new("Orthogonalize").typed(1, 2, orthogonalize).options(&[]).messages(&[NOT_MATRIX]),
];

fn of(function: Symbol, arg: &Expr) -> Expr {
    Expr::call(function, [arg.clone()])
}

fn norm(call: &mut Call) -> Attempt {
    let order = call.optional(1)?.unwrap_or(Expr::int(2));
    norm_of(call.session, &call.args[0], order)
}

fn norm_of(session: &mut Session, expr: &Expr, order: Expr) -> Attempt {
    if !expr.has_head(sym::List) {
        return is_numeric(expr)
            .then(|| of(sym::Abs, expr))
            .ok_or(Failure::Unknown);
    }
    let norm = match (as_vector(expr), matrix::read(expr)) {
        (Some(items), _) => vector_norm(items, &order),
        (_, Some(matrix)) if order.as_str() == Some("Frobenius") => {
            vector_norm(matrix.entries(), &Expr::int(2))
        }
        (_, Some(matrix)) if order == Expr::int(2) => {
            return largest_singular_value(session, &matrix);
        }
        (_, Some(matrix)) if order.is_one() => Some(largest_row_sum(&matrix.transpose())),
        (_, Some(matrix)) => order.is_infinity().then(|| largest_row_sum(&matrix)),
        _ => return Err(Failure::message("nvm", [])),
    };
    norm.ok_or_else(|| Failure::message("ptype", [order]))
}

fn vector_norm(items: &[Expr], order: &Expr) -> Option<Expr> {
    let sizes = items.iter().map(|item| of(sym::Abs, item));
    match order {
        _ if order.is_infinity() => Some(Expr::call(sym::Max, sizes)),
        _ if order.as_str() == Some("Frobenius") => vector_norm(items, &Expr::int(2)),
        _ if order.as_symbol().is_none()
            && compare(order, &Expr::ONE).is_none_or(|order| order.is_lt()) =>
        {
            None
        }
        _ => Some(Expr::call(
            sym::Power,
            [
                Expr::call(
                    sym::Plus,
                    sizes.map(|size| Expr::call(sym::Power, [size, order.clone()])),
                ),
                order.recip(),
            ],
        )),
    }
}

fn largest_row_sum(matrix: &Matrix) -> Expr {
    let sum = |row| Expr::call(sym::Plus, matrix.row(row).iter().map(|it| of(sym::Abs, it)));
    Expr::call(sym::Max, (0..matrix.rows()).map(sum))
}

fn largest_singular_value(session: &mut Session, matrix: &Matrix) -> Attempt {
    let gram =
        multiply(&matrix::adjoint(session, matrix)?, matrix)?.try_map(|it| session.evaluate(it))?;
    let mut squares = Expr::list(eigenvalues(session, &gram, Formulas::default())?);
    if precision(&squares) != Precision::Exact {
        squares = of(sym::Abs, &squares);
    }
    Ok(of(sym::Sqrt, &of(sym::Max, &squares)))
}

fn normalize(call: &mut Call) -> Attempt {
    let vector = &call.args[0];
    let size = match call.args.get(1) {
        Some(norm) => Expr::call(norm, [vector.clone()]),
        None => optional(norm_of(call.session, vector, Expr::int(2)))?.ok_or(Failure::Unknown)?,
    };
    let size = call.session.evaluate(&size)?;
    Ok(if vanishes(&size)? {
        vector.clone()
    } else {
        Expr::call(sym::Divide, [vector.clone(), size])
    })
}

/// The given inner product, or else the standard one, which conjugates its first vector.
fn inner_product(
    session: &mut Session,
    product: Option<&Expr>,
    left: &Expr,
    right: &Expr,
) -> Eval<Expr> {
    match product {
        Some(product) => session.call(product, [left.clone(), right.clone()]),
        None => {
            let term = |(x, y)| Expr::call(sym::Times, [of(sym::Conjugate, &x), y]);
            session.call(sym::Plus, left.parts().zip(right.parts()).map(term))
        }
    }
}

/// The component of `vector` along `direction`, whose inner product with itself is `square`.
fn component(
    session: &mut Session,
    product: Option<&Expr>,
    vector: &Expr,
    direction: &Expr,
    square: &Expr,
) -> Eval<Expr> {
    let overlap = inner_product(session, product, direction, vector)?;
    session.call(
        sym::Times,
        [
            Expr::call(sym::Divide, [overlap, square.clone()]),
            direction.clone(),
        ],
    )
}

fn projection(call: &mut Call) -> Attempt {
    let (vector, direction, product) = (&call.args[0], &call.args[1], call.args.get(2));
    let lengths = as_vector(vector).zip(as_vector(direction));
    if product.is_none() && lengths.is_none_or(|(left, right)| left.len() != right.len()) {
        return Err(Failure::Unknown);
    }
    let square = inner_product(call.session, product, direction, direction)?;
    Ok(if vanishes(&square)? {
        direction.clone()
    } else {
        component(call.session, product, vector, direction, &square)?
    })
}

/// Square roots are taken last, so the elimination itself is rational.
fn orthogonalize(call: &mut Call) -> Attempt {
    let product = call.args.get(1);
    if product.is_none() {
        rectangular(call, 0)?;
    }
    let (originals, session) = (call.get::<&[Expr]>(0)?, &mut *call.session);
    let (mut basis, mut units) = (Vec::<(Expr, Expr)>::new(), Vec::new());
    for original in originals {
        let mut vector = original.clone();
        for (direction, square) in &basis {
            let along = component(session, product, &vector, direction, square)?;
            vector = forms::together(session, &Expr::call(sym::Subtract, [vector, along]))?;
        }
        let square = inner_product(session, product, &vector, &vector)?;
        let square = forms::together(session, &square)?;
        if vanishes(&square)? || is_rounding_error(session, product, original, &square)? {
            units.push(Expr::call(
                sym::Times,
                [Expr::call(sym::Subtract, [square.clone(), square]), vector],
            ));
        } else {
            units.push(Expr::call(
                sym::Divide,
                [vector.clone(), of(sym::Sqrt, &square)],
            ));
            basis.push((vector, square));
        }
    }
    Ok(Expr::list(units))
}

/// Whether an inexact squared length is all that rounding leaves of `original`.
fn is_rounding_error(
    session: &mut Session,
    product: Option<&Expr>,
    original: &Expr,
    square: &Expr,
) -> Eval<bool> {
    /// The share of the digits of a length that must have cancelled.
    const CANCELLED: f64 = 0.8;
    let Some(left) = square.as_number().filter(|number| !number.is_exact()) else {
        return Ok(false);
    };
    let whole = inner_product(session, product, original, original)?;
    let digits = precision(original)
        .digits()
        .min(left.precision().digits().max(MACHINE_DIGITS));
    Ok(whole
        .as_number()
        .is_some_and(|whole| whole.log10_abs() - left.log10_abs() > 2.0 * CANCELLED * digits))
}
