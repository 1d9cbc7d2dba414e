//! Conversion between expressions and exact algebraic numbers.
//!
//! FLINT cannot be interrupted here, so callers run these in `guard::abandonable`.

use ferberite_kernel::flint::algebraic::Algebraic;
use rug::{Integer, Rational};

use crate::expr::{Expr, sym};

/// The highest degree of the polynomial in a `Root` object.
pub const MAX_ROOT_DEGREE: usize = 2000;

/// The value of an expression built from rationals, radicals, `Root` objects, and exponential and
/// trigonometric functions of rational angles. `None` for anything else, or too high a degree.
pub fn from_expr(expr: &Expr) -> Option<Algebraic> {
    if let Some(value) = expr.as_rational() {
        return Some(Algebraic::rational(&value));
    }
    if let Some(number) = expr.as_number() {
        let (re, im) = (number.re().to_rational()?, number.im().to_rational()?);
        return Algebraic::rational(&im)
            .mul(&imaginary_unit()?)?
            .add(&Algebraic::rational(&re));
    }
    if expr.is(sym::GoldenRatio) {
        return Algebraic::roots(&[-1, -1, 1].map(Integer::from)).pop();
    }
    expr.descend(|| match (expr.head_symbol()?, expr.args()) {
        (sym::Plus, terms) => terms
            .iter()
            .try_fold(fraction(0, 1), |sum, term| sum.add(&from_expr(term)?)),
        (sym::Times, factors) => factors.iter().try_fold(fraction(1, 1), |product, factor| {
            product.mul(&from_expr(factor)?)
        }),
        (sym::Power, [base, exponent]) if base.is(sym::E) => {
            Algebraic::exp_pi_i(&multiple_of_pi(exponent, true)?)
        }
        (sym::Power, [base, exponent]) if base.as_i64() == Some(-1) => {
            Algebraic::exp_pi_i(&*exponent.as_rational()?)
        }
        (sym::Power, [base, exponent]) => exponent
            .as_rational()
            .and_then(|exponent| from_expr(base)?.pow(&exponent)),
        (sym::Conjugate, [z]) => Some(from_expr(z)?.conjugate()),
        (sym::Re, [z]) => real_part(&from_expr(z)?),
        (sym::Im, [z]) => real_part(&from_expr(z)?.mul(&imaginary_unit()?.conjugate())?),
        (sym::Abs, [z]) => from_expr(z)
            .and_then(|z| z.mul(&z.conjugate()))?
            .pow(&(1, 2).into()),
        (sym::Root, _) => read_root(expr)
            .map(|(coefficients, index)| Algebraic::roots(&coefficients).swap_remove(index)),
        (head, [angle]) => {
            let turns = multiple_of_pi(angle, false)?;
            let cosine = || real_part(&Algebraic::exp_pi_i(&turns)?);
            let sine = || {
                real_part(&Algebraic::exp_pi_i(
                    &(turns.clone() - Rational::from((1, 2))),
                )?)
            };
            let inverse = |value: Algebraic| value.pow(&(-1).into());
            match head {
                sym::Cos => cosine(),
                sym::Sin => sine(),
                sym::Sec => inverse(cosine()?),
                sym::Csc => inverse(sine()?),
                sym::Tan => sine()?.mul(&inverse(cosine()?)?),
                sym::Cot => cosine()?.mul(&inverse(sine()?)?),
                _ => None,
            }
        }
        _ => None,
    })
}

/// The polynomial of a `Root` object, if its coefficients are rational, and the root's index from 0.
pub fn read_root(root: &Expr) -> Option<(Vec<Integer>, usize)> {
    let [function, index, ..] = root.as_call(sym::Root)? else {
        return None;
    };
    let [body] = function.as_call(sym::Function)? else {
        return None;
    };
    let (coefficients, index) = (
        coefficients(body, &slot())?,
        index.as_usize()?.checked_sub(1)?,
    );
    (index
        < coefficients
            .iter()
            .rposition(|coefficient| !coefficient.is_zero())?)
    .then_some((coefficients, index))
}

fn fraction(numerator: i32, denominator: i32) -> Algebraic {
    Algebraic::rational(&(numerator, denominator).into())
}

fn imaginary_unit() -> Option<Algebraic> {
    Algebraic::exp_pi_i(&(1, 2).into())
}

fn real_part(value: &Algebraic) -> Option<Algebraic> {
    if value.im_sign().is_eq() {
        Some(value.clone())
    } else {
        value.add(&value.conjugate())?.mul(&fraction(1, 2))
    }
}

/// The rational `r` of `r Pi`, or of `r I Pi`.
fn multiple_of_pi(angle: &Expr, imaginary: bool) -> Option<Rational> {
    let (coefficient, unit) = match angle.operands(sym::Times) {
        [coefficient, unit] => (coefficient.as_number()?.into_owned(), unit),
        [unit] => (1.into(), unit),
        _ => return None,
    };
    let (wanted, other) = if imaginary {
        (coefficient.im(), coefficient.re())
    } else {
        (coefficient.re(), coefficient.im())
    };
    let multiple = wanted.to_rational().filter(|_| other.is_exact_zero())?;
    match unit.as_symbol()? {
        sym::Pi => Some(multiple),
        sym::Degree => Some(multiple / 180),
        _ => None,
    }
}

/// `#1`, the variable of a `Root` object.
pub fn slot() -> Expr {
    Expr::call(sym::Slot, [Expr::ONE])
}

/// The coefficients, constant first and cleared of denominators, of an expanded rational polynomial.
pub fn coefficients(polynomial: &Expr, variable: &Expr) -> Option<Vec<Integer>> {
    let mut coefficients: Vec<Rational> = Vec::new();
    for term in polynomial.operands(sym::Plus) {
        let (mut coefficient, mut degree) = (Rational::from(1), 0);
        for factor in term.operands(sym::Times) {
            match factor.base_and_exponent() {
                (base, exponent) if base == variable => {
                    degree = exponent.as_usize()?.checked_add(degree)?
                }
                _ => coefficient *= &*factor.as_rational()?,
            }
        }
        if degree > MAX_ROOT_DEGREE {
            return None;
        }
        coefficients.resize(coefficients.len().max(degree + 1), Rational::new());
        coefficients[degree] += coefficient;
    }
    let scale = coefficients
        .iter()
        .fold(Integer::from(1), |scale, coefficient| {
            scale.lcm(coefficient.denom())
        });
    Some(
        coefficients
            .into_iter()
            .map(|coefficient| (coefficient * &scale).into_numer_denom().0)
            .collect(),
    )
}

/// The polynomial with these coefficients, constant first, yet to be evaluated.
pub fn polynomial(coefficients: Vec<impl Into<Expr>>, variable: &Expr) -> Expr {
    let term = |(degree, coefficient): (usize, Expr)| {
        let power = if degree == 1 {
            variable.clone()
        } else {
            Expr::call(sym::Power, [variable.clone(), degree.into()])
        };
        match degree {
            0 => coefficient,
            _ if coefficient.is_one() => power,
            _ => Expr::call(sym::Times, [coefficient, power]),
        }
    };
    Expr::call(
        sym::Plus,
        coefficients
            .into_iter()
            .map(Into::<Expr>::into)
            .enumerate()
            .filter(|pair| !pair.1.is_zero())
            .map(term),
    )
}

/// The number, yet to be evaluated and to be put over one denominator: in radicals up to degree 2, and as a `Root` object beyond.
pub fn to_expr(value: &Algebraic) -> Expr {
    let coefficients = value.minimal_polynomial();
    if let [constant, leading] = &coefficients[..] {
        return (-Rational::from((constant, leading))).into();
    }
    let index = Algebraic::roots(&coefficients)
        .iter()
        .position(|root| root == value)
        .unwrap_or_default();
    if let [c, b, a] = &coefficients[..] {
        let centre = -Rational::from((b, a)) / 2u32;
        let square = Rational::from(centre.square_ref()) - Rational::from((c, a));
        return Expr::from(centre) + Expr::from(square).sqrt() * if index == 0 { -1 } else { 1 };
    }
    let function = Expr::call(sym::Function, [polynomial(coefficients, &slot())]);
    Expr::call(sym::Root, [function, (index + 1).into()])
}
