//! Lengths and angles: norms, projections and orthonormal bases.

use ferberite_core::arguments::{self, complain, need};
use ferberite_core::eval::{Builtin, Eval, Outcome, Session};
use ferberite_core::expr::{Expr, Symbol};
use ferberite_core::numeric::{compare, is_numeric, precision};
use ferberite_core::zero::possibly_zero;
use ferberite_kernel::number::{MACHINE_DIGITS, Precision};

use super::arguments::{NOT_MATRIX, as_vector, rectangular};
use crate::{matrix, sym};

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Norm").function(1, 2, norm).messages(&[
        ("nvm", "Only a scalar, a vector or a matrix has a norm."),
        ("ptype", "There is no norm `1`: a vector takes p >= 1 or Infinity, and a matrix 1, 2, Infinity or \"Frobenius\"."),
    ]),
    Builtin::new("Normalize").function(1, 2, normalize),
    Builtin::new("Projection").function(2, 3, projection),
    Builtin::new("Orthogonalize").function(1, 2, orthogonalize).messages(&[NOT_MATRIX]),
];

fn of(function: Symbol, arg: &Expr) -> Expr {
    Expr::call(function, [arg.clone()])
}

fn norm(session: &mut Session, call: &Expr) -> Outcome {
    let (expr, order) = (&call.args()[0], call.part(1).unwrap_or(Expr::int(2)));
    if !expr.has_head(sym::List) {
        return Ok(is_numeric(expr).then(|| of(sym::Abs, expr)));
    }
    let norm = match (as_vector(expr), matrix::read(expr)) {
        (Some(items), _) => vector_norm(items, &order),
        (_, Some(matrix)) if order.as_str() == Some("Frobenius") => {
            vector_norm(matrix.entries(), &Expr::int(2))
        }
        (_, Some(_)) if order == Expr::int(2) => return largest_singular_value(session, expr),
        (_, Some(matrix)) if order.is_one() => Some(largest_row_sum(&matrix.transpose().into())),
        (_, Some(_)) => order.is_infinity().then(|| largest_row_sum(expr)),
        _ => return session.reject(call, "nvm", &[]),
    };
    Ok(norm.or_else(|| complain(session, call, "ptype", &[order])))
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

fn largest_row_sum(matrix: &Expr) -> Expr {
    Expr::call(
        sym::Max,
        matrix
            .args()
            .iter()
            .map(|row| of(sym::Total, &of(sym::Abs, row))),
    )
}

fn largest_singular_value(session: &mut Session, matrix: &Expr) -> Outcome {
    let gram = Expr::call(
        sym::Dot,
        [of(sym::ConjugateTranspose, matrix), matrix.clone()],
    );
    let mut squares = session.call(sym::Eigenvalues, [gram])?;
    need!(squares.as_list());
    if precision(&squares) != Precision::Exact {
        squares = of(sym::Abs, &squares);
    }
    Ok(Some(of(sym::Sqrt, &of(sym::Max, &squares))))
}

fn normalize(session: &mut Session, call: &Expr) -> Outcome {
    let vector = &call.args()[0];
    let size = session.call(call.part(1).unwrap_or(sym::Norm.into()), [vector.clone()])?;
    if call.length() == 1 && size.has_head(sym::Norm) {
        return Ok(None);
    }
    Ok(Some(if possibly_zero(&size)? {
        vector.clone()
    } else {
        Expr::call(sym::Divide, [vector.clone(), size])
    }))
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
        None => session.call(sym::Dot, [of(sym::Conjugate, left), right.clone()]),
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

fn projection(session: &mut Session, call: &Expr) -> Outcome {
    let (vector, direction, product) = (&call.args()[0], &call.args()[1], call.args().get(2));
    if product.is_none() && need!(as_vector(vector)).len() != need!(as_vector(direction)).len() {
        return Ok(None);
    }
    let square = inner_product(session, product, direction, direction)?;
    Ok(Some(if possibly_zero(&square)? {
        direction.clone()
    } else {
        component(session, product, vector, direction, &square)?
    }))
}

/// Square roots are taken last, so the elimination itself is rational.
fn orthogonalize(session: &mut Session, call: &Expr) -> Outcome {
    let product = call.args().get(1);
    if product.is_none() {
        need!(rectangular(session, call, 0));
    }
    let (mut basis, mut units) = (Vec::<(Expr, Expr)>::new(), Vec::new());
    for original in need!(arguments::list(session, call, 0)) {
        let mut vector = original.clone();
        for (direction, square) in &basis {
            let along = component(session, product, &vector, direction, square)?;
            vector = session.call(sym::Together, [Expr::call(sym::Subtract, [vector, along])])?;
        }
        let square = inner_product(session, product, &vector, &vector)?;
        let square = session.call(sym::Together, [square])?;
        if possibly_zero(&square)? || is_rounding_error(session, product, original, &square)? {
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
    Ok(Some(Expr::list(units)))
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
