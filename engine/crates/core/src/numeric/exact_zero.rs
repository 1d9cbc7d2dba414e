//! Proves a numeric expression zero by exact arithmetic.

use ferberite_kernel::flint::exact_field::{Element, Field, Function, Operator};
use ferberite_kernel::guard::{self, Halt};
use ferberite_kernel::number::Precision;

use crate::algebraic;
use crate::expr::{Expr, Symbol, sym};
use crate::numeric::{is_numeric, precision};

/// Whether the expression is proved to be the number zero. The proof is always found for an
/// algebraic number of moderate degree, and mostly for one made with exponentials and logarithms.
pub fn is_constant_zero(expr: &Expr) -> Result<bool, Halt> {
    if !is_numeric(expr) || precision(expr) != Precision::Exact {
        return Ok(false);
    }
    let expr = expr.clone();
    guard::abandonable(move || match algebraic::from_expr(&expr) {
        Some(value) => value.is_zero(),
        None => element(&Field::new(), &expr).is_some_and(|value| value.is_zero()),
    })
}

fn element<'a>(field: &'a Field, expr: &Expr) -> Option<Element<'a>> {
    let of = |part: &Expr| expr.descend(|| element(field, part));
    let fold = |operator| {
        let (first, rest) = expr.args().split_first()?;
        rest.iter().try_fold(of(first)?, |total, next| {
            total.combine(operator, &of(next)?)
        })
    };
    let times = |factor: Expr, value: Element<'a>| value.combine(Operator::Multiply, &of(&factor)?);
    let turned = |z: &Expr| times(Expr::imaginary_unit(), of(z)?);
    let turn_back = |value| times(Expr::MINUS_ONE, times(Expr::imaginary_unit(), value)?);
    let Some(head) = expr.head_symbol().filter(|&head| head != sym::Root) else {
        return match expr.as_symbol() {
            Some(sym::Pi) => Some(field.pi()),
            Some(sym::E) => of(&Expr::ONE)?.apply(Function::Exp),
            Some(sym::Degree) => times(Expr::ratio(1, 180), field.pi()),
            _ => Some(field.algebraic(&algebraic::from_expr(expr)?)),
        };
    };
    match (head, expr.args()) {
        (sym::Plus, _) => fold(Operator::Add),
        (sym::Times, _) => fold(Operator::Multiply),
        (sym::Power, [base, exponent]) if base.is(sym::E) => of(exponent)?.apply(Function::Exp),
        (sym::Power, [_, exponent])
            if exponent.as_number().is_none_or(|number| number.bits() < 16) =>
        {
            fold(Operator::Power)
        }
        (sym::Sinh, [z]) => turn_back(turned(z)?.apply(Function::Sin)?),
        (sym::Cosh, [z]) => turned(z)?.apply(Function::Cos),
        (sym::Tanh, [z]) => turn_back(turned(z)?.apply(Function::Tan)?),
        (sym::ArcSinh, [z]) => turn_back(turned(z)?.apply(Function::ArcSin)?),
        (sym::ArcTanh, [z]) => turn_back(turned(z)?.apply(Function::ArcTan)?),
        (sym::ArcCot, [z]) => of(z)?.apply(Function::Inverse)?.apply(Function::ArcTan),
        (_, [_]) if let Some(other) = reciprocal_function(head) => {
            of(&Expr::call(other, expr.parts()))?.apply(Function::Inverse)
        }
        (_, [z]) => of(z)?.apply(function(head)?),
        _ => None,
    }
}

fn reciprocal_function(head: Symbol) -> Option<Symbol> {
    Some(match head {
        sym::Sec => sym::Cos,
        sym::Csc => sym::Sin,
        sym::Cot => sym::Tan,
        sym::Sech => sym::Cosh,
        sym::Csch => sym::Sinh,
        sym::Coth => sym::Tanh,
        _ => return None,
    })
}

fn function(head: Symbol) -> Option<Function> {
    Some(match head {
        sym::Log => Function::Log,
        sym::Sin => Function::Sin,
        sym::Cos => Function::Cos,
        sym::Tan => Function::Tan,
        sym::ArcSin => Function::ArcSin,
        sym::ArcCos => Function::ArcCos,
        sym::ArcTan => Function::ArcTan,
        sym::Abs => Function::Abs,
        sym::Re => Function::Re,
        sym::Im => Function::Im,
        sym::Arg => Function::Arg,
        sym::Conjugate => Function::Conjugate,
        sym::Gamma => Function::Gamma,
        sym::Erf => Function::Erf,
        sym::Erfc => Function::Erfc,
        _ => return None,
    })
}
