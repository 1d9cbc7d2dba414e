//! The one split into real and imaginary parts. Results are yet to be evaluated.

use std::cmp::Ordering;

use crate::arithmetic::{Ratio, plus};
use crate::assumptions::Assumptions;
use crate::expr::{Expr, Symbol, sym};
use crate::numeric;

/// Each complex factor doubles the size of a product's parts, so there is a limit to their number.
const MAX_COMPLEX_FACTORS: usize = 8;

type Parts = (Expr, Expr);

/// The call, or its value where that makes a part vanish.
fn of(head: Symbol, argument: &Expr) -> Expr {
    match (head, argument.as_i64()) {
        (sym::Sin | sym::Sinh, Some(0)) | (sym::Log, Some(1)) => Expr::ZERO,
        (sym::Cos | sym::Cosh, Some(0)) => Expr::ONE,
        (sym::Log, _) if argument.is(sym::E) => Expr::ONE,
        _ => Expr::call(head, [argument.clone()]),
    }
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

/// The real and imaginary parts, if they are evident and no larger than the expression's own terms.
pub fn split(expr: &Expr) -> Option<Parts> {
    Splitter::new(&Assumptions::default(), Reach::Evident).split(expr)
}

/// The real and imaginary parts, if they can be written with `Re` and `Im` of nothing but constants.
pub fn split_under(expr: &Expr, assumptions: &Assumptions) -> Option<Parts> {
    Splitter::new(assumptions, Reach::Provable).split(expr)
}

/// As [`split_under`], with `Re[z]` and `Im[z]` for each part `z` that cannot be split.
pub fn parts_under(expr: &Expr, assumptions: &Assumptions) -> Parts {
    let parts = Splitter::new(assumptions, Reach::Total).split(expr);
    parts.unwrap_or_else(|| opaque(expr))
}

/// An angle of `base^exponent`, not reduced to the principal range.
pub fn angle_of_power(base: &Expr, exponent: &Expr) -> Option<Expr> {
    let (x, y) = split(exponent)?;
    Some(x * of(sym::Arg, base) + y * of(sym::Log, &of(sym::Abs, base)))
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Reach {
    Evident,
    Provable,
    Total,
}

struct Splitter<'a> {
    assumptions: &'a Assumptions,
    reach: Reach,
}

impl<'a> Splitter<'a> {
    fn new(assumptions: &'a Assumptions, reach: Reach) -> Self {
        Self { assumptions, reach }
    }

    fn split(&self, expr: &Expr) -> Option<Parts> {
        if let Some(number) = expr.as_number() {
            return Some((number.re().into(), number.im().into()));
        }
        if is_real_valued(expr) || self.reach > Reach::Evident && self.assumptions.is_real(expr) {
            return Some((expr.clone(), Expr::ZERO));
        }
        let may_be_opaque = || match self.reach {
            Reach::Evident => false,
            Reach::Provable => numeric::is_numeric(expr),
            Reach::Total => true,
        };
        expr.descend(|| self.split_call(expr))
            .or_else(|| may_be_opaque().then(|| opaque(expr)))
    }

    fn split_call(&self, call: &Expr) -> Option<Parts> {
        let is_thorough = self.reach > Reach::Evident;
        let each = |parts: &[Expr]| {
            parts
                .iter()
                .map(|it| self.split(it))
                .collect::<Option<Vec<_>>>()
        };
        match (call.head_symbol()?, call.args()) {
            (sym::Plus, terms) => {
                let (re, im): (Vec<_>, Vec<_>) = each(terms)?.into_iter().unzip();
                Some((plus(re), plus(im)))
            }
            (sym::Times, factors) => product(each(factors)?),
            (sym::Power, [base, exponent]) if is_thorough || numeric::is_numeric(base) => {
                self.power(base, exponent)
            }
            (sym::Log, [z]) if is_thorough || numeric::is_numeric(z) => {
                let (size, angle) = self.polar(z)?;
                Some((of(sym::Log, &size), angle))
            }
            (sym::Conjugate, [z]) if is_thorough => self.split(z).map(|(x, y)| (x, -y)),
            (sym::Sign, [z]) if is_thorough => {
                let ((x, y), (size, _)) = (self.split(z)?, self.polar(z)?);
                Some((x / &size, y / size))
            }
            _ => {
                let (ratio, z) = Ratio::of(call)?;
                (is_thorough || ratio.sine + ratio.cosine == 1).then_some(())?;
                Some(of_ratio(ratio, self.split(z)?))
            }
        }
    }

    /// The modulus and the principal angle.
    fn polar(&self, z: &Expr) -> Option<Parts> {
        if self.assumptions.is_non_negative(z) {
            return Some((z.clone(), Expr::ZERO));
        }
        if self.assumptions.is_positive(&-z) {
            return Some((-z, sym::Pi.into()));
        }
        if numeric::is_numeric(z) {
            return Some((of(sym::Abs, z), of(sym::Arg, z)));
        }
        // The angle of a real of unknown sign vanishes on a whole half line, which is no generic case.
        let (x, y) = self
            .split(z)
            .filter(|(_, y)| self.reach == Reach::Total || !y.is_zero())?;
        Some(((x.pow(2) + y.pow(2)).sqrt(), of(sym::Arg, z)))
    }

    fn power(&self, base: &Expr, exponent: &Expr) -> Option<Parts> {
        let count = exponent.as_i64();
        if let Some(count) = count.filter(|it| it.unsigned_abs() <= MAX_COMPLEX_FACTORS as u64) {
            let (mut re, mut im) = self.split(base)?;
            if count < 0 {
                let norm = re.pow(2) + im.pow(2);
                (re, im) = (re / &norm, -im / norm);
            }
            return product(vec![(re, im); count.unsigned_abs() as usize]);
        }
        if self.assumptions.is_integer(exponent) && self.assumptions.is_real(base) {
            return Some((base.pow(exponent), Expr::ZERO));
        }
        let ((x, y), (modulus, angle)) = (self.split(exponent)?, self.polar(base)?);
        let size = modulus.pow(&x) * Expr::from(sym::E).pow(-&y * &angle);
        let angle = x * angle + y * of(sym::Log, &modulus);
        Some((&size * of(sym::Cos, &angle), size * of(sym::Sin, &angle)))
    }
}

fn opaque(z: &Expr) -> Parts {
    (of(sym::Re, z), of(sym::Im, z))
}

fn product(factors: Vec<Parts>) -> Option<Parts> {
    if factors.iter().filter(|(_, im)| !im.is_zero()).count() > MAX_COMPLEX_FACTORS {
        return None;
    }
    factors
        .into_iter()
        .reduce(|(a, b), (c, d)| (&a * &c - &b * &d, a * d + b * c))
}

/// The parts of a circular or hyperbolic function, given those of its argument.
pub fn of_ratio(ratio: Ratio, (x, y): Parts) -> Parts {
    if ratio.hyperbolic {
        let circular = Ratio {
            hyperbolic: false,
            ..ratio
        };
        let (re, im) = of_ratio(circular, (-y, x));
        return match ratio.sine {
            0 => (re, im),
            sine => (im * sine, -re * sine),
        };
    }
    let pair = |first, second| of(first, &x) * of(second, &y);
    let (cosine, cosh) = (of(sym::Cos, &(&x * 2)), of(sym::Cosh, &(&y * 2)));
    let (re, im) = match (ratio.sine, ratio.cosine) {
        (1, 0) => return (pair(sym::Sin, sym::Cosh), pair(sym::Cos, sym::Sinh)),
        (0, 1) => return (pair(sym::Cos, sym::Cosh), -pair(sym::Sin, sym::Sinh)),
        (0, _) => (pair(sym::Cos, sym::Cosh) * 2, pair(sym::Sin, sym::Sinh) * 2),
        (_, 0) => (
            pair(sym::Sin, sym::Cosh) * -2,
            pair(sym::Cos, sym::Sinh) * 2,
        ),
        (sine, _) => (of(sym::Sin, &(&x * 2)) * sine, of(sym::Sinh, &(&y * 2))),
    };
    let divisor = if ratio.cosine < 0 {
        cosine + cosh
    } else {
        cosine - cosh
    };
    (re / &divisor, im / divisor)
}
