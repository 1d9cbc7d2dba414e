//! How expressions look: their size, their apparent sign, and short forms of them.
//!
//! Nothing here proves anything. It chooses among forms that are all right, and guides searches.

use std::cmp::Ordering;
use std::hash::BuildHasher;

use ferberite_core::eval::Attempt;
use ferberite_core::expr::{Expr, Symbol};
use ferberite_core::numeric::{Encloser, is_numeric, real_sign};
use ferberite_core::polynomial::expand::expand;
use ferberite_core::rational::{factor, together};
use ferberite_kernel::flint::ball::Ball;
use indexmap::IndexSet;
use rug::{Integer, Rational};
use rustc_hash::FxBuildHasher;

use super::sym;

/// A larger fraction is not worth factoring.
const MAX_FACTORED_SIZE: usize = 1500;

pub fn apply(head: Symbol, argument: Expr) -> Expr {
    Expr::call(head, [argument])
}

pub fn log(argument: Expr) -> Expr {
    apply(sym::Log, argument)
}

pub fn exp(exponent: Expr) -> Expr {
    Expr::from(sym::E).pow(exponent)
}

pub fn size(expr: &Expr) -> usize {
    if expr.is_atom() {
        return 1 + usize::from(expr.is_number() && !expr.is_integer());
    }
    1 + expr.descend(|| expr.args().iter().map(size).sum::<usize>())
}

/// The first of the smallest.
pub fn smallest(forms: impl IntoIterator<Item = Expr>) -> Expr {
    forms.into_iter().min_by_key(size).unwrap_or(Expr::ZERO)
}

/// The distinct parts that pass a test, outer ones first.
pub fn parts_where(expr: &Expr, mut test: impl FnMut(&Expr) -> bool) -> Vec<Expr> {
    let mut found = IndexSet::new();
    expr.any(&mut |part| {
        if test(part) {
            found.insert(part.clone());
        }
        false
    });
    found.into_iter().collect()
}

/// Base and exponent of a power whose exponent is no integer.
pub fn as_radical(expr: &Expr) -> Option<(&Expr, &Expr)> {
    expr.as_power()
        .filter(|(_, exponent)| !exponent.is_integer())
}

/// The rational term of a sum.
pub fn rational_term(sum: &Expr) -> Rational {
    let number = sum.operands(sym::Plus)[0].as_number();
    number
        .and_then(|number| number.re().to_rational())
        .unwrap_or_default()
}

/// The largest rational of which all are integer multiples.
pub fn common_measure<'a>(values: impl IntoIterator<Item = &'a Rational>) -> Rational {
    let (mut numerator, mut denominator) = (Integer::new(), Integer::from(1));
    for value in values {
        numerator.gcd_mut(value.numer());
        denominator.lcm_mut(value.denom());
    }
    (numerator, denominator).into()
}

/// Lowest terms, in factors.
pub fn normal(expr: &Expr) -> Attempt {
    if expr.is_atom() {
        return Ok(expr.clone());
    }
    let joined = together(expr)?;
    let is_monomial = !joined.any(&mut |part| part.has_head(sym::Plus));
    if is_monomial || size(&joined) > MAX_FACTORED_SIZE {
        return Ok(joined);
    }
    let factored = factor(&joined)?;
    // Factors over the Gaussian rationals are seldom shorter.
    let is_complex = joined.any(&mut |part| part.as_number().is_some_and(|it| !it.is_real()));
    Ok(if is_complex {
        smallest([factored, joined])
    } else {
        factored
    })
}

pub fn shortened(expr: &Expr) -> Attempt {
    Ok(smallest([expr.clone(), normal(expr)?]))
}

/// Whether the expression is written with a minus sign in front.
pub fn looks_negative(expr: &Expr) -> bool {
    if let Some(number) = expr.as_number() {
        let leading = if number.re().is_zero() {
            number.im()
        } else {
            number.re()
        };
        return leading.sign() == Some(Ordering::Less);
    }
    if let Some(sign) = is_numeric(expr).then(|| real_sign(expr)).flatten() {
        return sign.is_lt();
    }
    expr.descend(|| match (expr.head_symbol(), expr.args()) {
        (Some(sym::Times), factors) => {
            factors.iter().filter(|it| looks_negative(it)).count() % 2 == 1
        }
        (Some(sym::Plus), [first, ..]) => looks_negative(first),
        (Some(sym::Power), [base, exponent]) => {
            exponent.as_integer().is_some_and(|it| it.is_odd()) && looks_negative(base)
        }
        _ => false,
    })
}

/// A short expression whose power of this degree is `value`. It need not be the principal root.
pub fn some_root(value: &Expr, degree: i64) -> Attempt {
    let (mut outside, mut sums, mut others) = (Vec::new(), Vec::new(), Vec::new());
    let (mut is_negative, share) = (false, Expr::ratio(1, degree));
    for factor in normal(value)?.operands(sym::Times) {
        let (base, exponent) = factor.base_and_exponent();
        let Some(count) = exponent.as_i64() else {
            outside.push(base.pow(exponent * &share));
            continue;
        };
        let flips = looks_negative(base);
        is_negative ^= flips && count % 2 != 0;
        let base = if flips { -base } else { base.clone() };
        let is_lone_sum = base.has_head(sym::Plus) && count.rem_euclid(degree) == 1;
        if degree != 2 && !is_lone_sum || is_numeric(&base) {
            outside.push(base.pow(exponent * &share));
            continue;
        }
        outside.push(base.pow(count.div_euclid(degree)));
        match (count % degree != 0, base.has_head(sym::Plus)) {
            (true, true) => sums.push(base),
            (true, false) => others.push(base),
            _ => {}
        }
    }
    let mut radicand: Expr = sums.into_iter().product();
    radicand = smallest([expand(&radicand)?, radicand]);
    if is_negative && degree % 2 == 1 {
        outside.push(Expr::MINUS_ONE);
    } else if is_negative {
        radicand = -(radicand * others.drain(..).product::<Expr>());
    }
    others.push(radicand);
    outside.extend(others.iter().map(|base| base.pow(&share)));
    Ok(outside.into_iter().product())
}

/// An enclosure where each symbol has a fixed positive value, but for one, which `point` moves.
pub fn sample(expr: &Expr, moved: &Expr, point: u64) -> Option<Ball> {
    const BITS: u32 = 96;
    let value = |_: &mut Encloser, unknown: &Expr| {
        let name = unknown.as_symbol()?.name();
        let hash = FxBuildHasher.hash_one((name, if unknown == moved { point } else { 0 }));
        let bits = (hash ^ hash >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 34;
        Some(Ball::dyadic(&Integer::from(bits + (1 << 28)), -31, BITS))
    };
    Encloser::sampling(BITS, &value)
        .ball(expr)
        .filter(Ball::is_finite)
}

/// Whether two samples show that the expression changes with the variable.
pub fn evidently_varies(expr: &Expr, variable: &Expr) -> bool {
    let difference = || Some(sample(expr, variable, 1)?.sub(&sample(expr, variable, 2)?));
    difference().is_some_and(|it| !it.contains_zero())
}
