//! Real and imaginary parts, where they can be told without assumptions. Results are yet to be evaluated.

use std::cmp::Ordering;

use crate::expr::{Expr, Symbol, sym};
use crate::numeric;

/// Each complex factor doubles the size of a product's parts, so there is a limit to their number.
const MAX_COMPLEX_FACTORS: usize = 8;

fn of(head: Symbol, argument: &Expr) -> Expr {
    Expr::call(head, [argument.clone()])
}

fn raised(base: Expr, exponent: Expr) -> Expr {
    Expr::call(sym::Power, [base, exponent])
}

/// Whether the function is real on the whole real axis and has no branch cut.
pub fn commutes_with_conjugation(head: Symbol) -> bool {
    matches!(
        head,
        sym::Sin
            | sym::Cos
            | sym::Tan
            | sym::Cot
            | sym::Sec
            | sym::Csc
            | sym::Sinh
            | sym::Cosh
            | sym::Tanh
            | sym::Coth
            | sym::Sech
            | sym::Csch
            | sym::Erf
            | sym::Erfc
            | sym::Erfi
            | sym::Gamma
            | sym::Sign
            | sym::Sinc
    )
}

/// Whether the expression is real for all complex values of its symbols.
pub fn is_real_valued(expr: &Expr) -> bool {
    if numeric::is_numeric(expr) {
        return numeric::is_real(expr) == Some(true);
    }
    expr.descend(|| match (expr.head_symbol(), expr.args()) {
        (Some(sym::Re | sym::Im | sym::Abs | sym::Arg), [_])
        | (Some(sym::UnitStep | sym::KroneckerDelta), _) => true,
        (Some(sym::Plus | sym::Times), args) => args.iter().all(is_real_valued),
        (Some(sym::Power), [base, exponent]) => {
            exponent.is_integer() && is_real_valued(base)
                || (is_positive(base) || base.has_head(sym::Abs)) && is_real_valued(exponent)
        }
        (Some(head), [argument]) => commutes_with_conjugation(head) && is_real_valued(argument),
        _ => false,
    })
}

pub fn is_positive(expr: &Expr) -> bool {
    numeric::real_sign(expr) == Some(Ordering::Greater)
}

/// The real and imaginary parts, if they can be written without `Re` and `Im` of anything.
pub fn split(expr: &Expr) -> Option<(Expr, Expr)> {
    if let Some(number) = expr.as_number() {
        return Some((number.re().into(), number.im().into()));
    }
    if is_real_valued(expr) {
        return Some((expr.clone(), Expr::ZERO));
    }
    expr.descend(|| match (expr.head_symbol()?, expr.args()) {
        (sym::Plus, terms) => {
            let (re, im) = terms
                .iter()
                .map(split)
                .collect::<Option<(Vec<_>, Vec<_>)>>()?;
            Some((Expr::from_vec(sym::Plus, re), Expr::from_vec(sym::Plus, im)))
        }
        (sym::Times, factors) => product(factors.iter().map(split).collect::<Option<_>>()?),
        (sym::Power, [base, exponent]) if numeric::is_numeric(base) => power(base, exponent),
        (sym::Log, [z]) if numeric::is_numeric(z) => {
            Some((of(sym::Log, &of(sym::Abs, z)), of(sym::Arg, z)))
        }
        (head @ (sym::Sin | sym::Cos | sym::Sinh | sym::Cosh), [z]) => {
            let (x, y) = split(z)?;
            let pair = |first, second| of(first, &x) * of(second, &y);
            Some(match head {
                sym::Sin => (pair(sym::Sin, sym::Cosh), pair(sym::Cos, sym::Sinh)),
                sym::Cos => (pair(sym::Cos, sym::Cosh), -pair(sym::Sin, sym::Sinh)),
                sym::Sinh => (pair(sym::Sinh, sym::Cos), pair(sym::Cosh, sym::Sin)),
                _ => (pair(sym::Cosh, sym::Cos), pair(sym::Sinh, sym::Sin)),
            })
        }
        _ => None,
    })
}

fn product(factors: Vec<(Expr, Expr)>) -> Option<(Expr, Expr)> {
    if factors.iter().filter(|(_, im)| !im.is_zero()).count() > MAX_COMPLEX_FACTORS {
        return None;
    }
    factors
        .into_iter()
        .reduce(|(a, b), (c, d)| (a.clone() * c.clone() - b.clone() * d.clone(), a * d + b * c))
}

fn power(base: &Expr, exponent: &Expr) -> Option<(Expr, Expr)> {
    if let Some(count) = exponent
        .as_i64()
        .filter(|count| count.unsigned_abs() <= MAX_COMPLEX_FACTORS as u64)
    {
        let (mut re, mut im) = split(base)?;
        if count < 0 {
            let norm = raised(re.clone(), 2.into()) + raised(im.clone(), 2.into());
            (re, im) = (re / norm.clone(), -im / norm);
        }
        return product(vec![(re, im); count.unsigned_abs() as usize]);
    }
    let (x, y) = split(exponent)?;
    let size = raised(of(sym::Abs, base), x) * raised(sym::E.into(), -y * of(sym::Arg, base));
    let angle = angle_of_power(base, exponent)?;
    Some((
        size.clone() * of(sym::Cos, &angle),
        size * of(sym::Sin, &angle),
    ))
}

/// An angle of `base^exponent`, not reduced to the principal range.
pub fn angle_of_power(base: &Expr, exponent: &Expr) -> Option<Expr> {
    let (x, y) = split(exponent)?;
    Some(x * of(sym::Arg, base) + y * of(sym::Log, &of(sym::Abs, base)))
}
