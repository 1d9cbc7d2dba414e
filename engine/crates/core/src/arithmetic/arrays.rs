//! Sums, products and powers of packed arrays.
//!
//! Each entry is rounded as it would be alone. Where one would leave the machine numbers, there is no result here.

use std::borrow::Cow;

use ferberite_kernel::number::{Number, Precision, machine_power};

use super::numbers;
use crate::expr::array::{Array, Entries, Entry, Lane, map, zip};
use crate::expr::{Expr, View, sym};
use crate::numeric::{approximate, is_numeric};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Integer,
    Real,
    Complex,
}

/// Whether an array or a number is made of machine reals.
fn is_inexact(operand: &Expr) -> bool {
    match operand.as_array() {
        Some(array) => array.slice::<i64>().is_none(),
        None => f64::read(operand).is_some() || <[f64; 2]>::read(operand).is_some(),
    }
}

fn kind(operand: &Expr) -> Option<Kind> {
    Some(
        match (
            operand.as_array().map(|array| array.entries()),
            operand.view(),
        ) {
            (Some(Entries::Integers(_)), _) | (_, View::Int(_)) => Kind::Integer,
            (Some(Entries::Reals(_)), _) | (_, View::Real(_)) => Kind::Real,
            (Some(Entries::Complexes(_)), _) => Kind::Complex,
            (_, View::Number(number)) => {
                // The nearest double of a number outside their range is not that number.
                let fits = |part: Number| part.is_zero() || part.to_f64().is_normal();
                (fits(number.re()) && fits(number.im())).then_some(())?;
                if number.is_real() {
                    Kind::Real
                } else {
                    Kind::Complex
                }
            }
            _ => return None,
        },
    )
}

/// An operand's entries in the type of the result.
enum Operand<'a, T: Clone> {
    Same(T),
    Each(Cow<'a, [T]>),
}

impl<T: Copy> Operand<'_, T> {
    fn lane(&self) -> Lane<'_, T> {
        match self {
            Self::Same(value) => Lane::Same(*value),
            Self::Each(entries) => Lane::Each(entries),
        }
    }
}

fn integers(operand: &Expr) -> Option<Lane<'_, i64>> {
    match operand.as_array() {
        Some(array) => array.slice().map(Lane::Each),
        None => operand.as_i64().map(Lane::Same),
    }
}

fn reals(operand: &Expr) -> Option<Operand<'_, f64>> {
    Some(match operand.as_array() {
        Some(array) => Operand::Each(array.reals()?),
        None => Operand::Same(operand.as_number()?.to_f64()),
    })
}

fn complexes(operand: &Expr) -> Option<Operand<'_, [f64; 2]>> {
    Some(match operand.as_array() {
        Some(array) => Operand::Each(array.complexes()),
        None => {
            let number = operand.as_number()?;
            Operand::Same([number.to_f64(), number.im().to_f64()])
        }
    })
}

/// The three loops of one operation, of which the operands choose one. One of them is an array.
fn operate(
    (left, right): (&Expr, &Expr),
    on_integers: impl Fn(i64, i64) -> (i64, bool) + Sync,
    on_reals: impl Fn(f64, f64) -> (f64, bool) + Sync,
    on_complexes: impl Fn([f64; 2], [f64; 2]) -> ([f64; 2], bool) + Sync,
) -> Option<Expr> {
    let dimensions = left.as_array().or(right.as_array())?.dimensions();
    let array = match kind(left)?.max(kind(right)?) {
        Kind::Integer => zip(dimensions, integers(left)?, integers(right)?, on_integers),
        _ if !is_inexact(left) && !is_inexact(right) => None,
        Kind::Real => zip(
            dimensions,
            reals(left)?.lane(),
            reals(right)?.lane(),
            on_reals,
        ),
        Kind::Complex => {
            let (left, right) = (complexes(left)?, complexes(right)?);
            zip(dimensions, left.lane(), right.lane(), on_complexes)
        }
    };
    array.map(Expr::from)
}

/// The sum, and whether it has not underflowed.
#[inline]
fn add_reals(x: f64, y: f64) -> (f64, bool) {
    let sum = x + y;
    (sum, (sum.abs() >= f64::MIN_POSITIVE) | (sum == 0.0))
}

#[inline]
fn multiply_reals(x: f64, y: f64) -> (f64, bool) {
    let product = x * y;
    (
        product,
        (product.abs() >= f64::MIN_POSITIVE) | (x == 0.0) | (y == 0.0),
    )
}

#[inline]
fn add_complexes(z: [f64; 2], w: [f64; 2]) -> ([f64; 2], bool) {
    let (re, im) = (add_reals(z[0], w[0]), add_reals(z[1], w[1]));
    ([re.0, im.0], re.1 & im.1)
}

#[inline]
fn multiply_complexes([a, b]: [f64; 2], [c, d]: [f64; 2]) -> ([f64; 2], bool) {
    let [ac, bd, ad, bc] = [(a, c), (b, d), (a, d), (b, c)].map(|(x, y)| multiply_reals(x, y));
    let (product, holds) = add_complexes([ac.0, ad.0], [-bd.0, bc.0]);
    (product, holds & ac.1 & bd.1 & ad.1 & bc.1)
}

/// The sum, and whether it has not overflowed.
#[inline]
fn add_integers(m: i64, n: i64) -> (i64, bool) {
    let sum = m.wrapping_add(n);
    (sum, (m ^ sum) & (n ^ sum) >= 0)
}

fn add(left: &Expr, right: &Expr) -> Option<Expr> {
    if left.is_number() && right.is_number() {
        return Some(numbers::add(left, right));
    }
    operate((left, right), add_integers, add_reals, add_complexes)
}

fn multiply(left: &Expr, right: &Expr) -> Option<Expr> {
    if left.is_number() && right.is_number() {
        return Some(numbers::multiply(left, right));
    }
    // An exact zero times a complex number is exact.
    let has_exact_zero = |operand| match integers(operand) {
        Some(Lane::Each(entries)) => entries.contains(&0),
        _ => operand.is_zero(),
    };
    if kind(left)?.max(kind(right)?) == Kind::Complex
        && [left, right].into_iter().any(has_exact_zero)
    {
        return None;
    }
    let on_integers = |m: i64, n: i64| {
        let (product, overflows) = m.overflowing_mul(n);
        (product, !overflows)
    };
    operate(
        (left, right),
        on_integers,
        multiply_reals,
        multiply_complexes,
    )
}

fn in_turn(operands: &[Expr], operation: fn(&Expr, &Expr) -> Option<Expr>) -> Option<Expr> {
    let (first, rest) = operands.split_first()?;
    rest.iter()
        .try_fold(first.clone(), |total, next| operation(&total, next))
}

/// The order in which [`numbers::product`] multiplies.
fn by_halves(factors: &[Expr]) -> Option<Expr> {
    match factors {
        [] | [_] => factors.first().cloned(),
        _ => {
            let (left, right) = factors.split_at(factors.len() / 2);
            multiply(&by_halves(left)?, &by_halves(right)?)
        }
    }
}

/// The arrays and numbers among the flattened operands, and the constants such as `Pi`.
fn split(call: &Expr) -> Option<(Vec<Expr>, Vec<Expr>)> {
    let head = call.head_symbol()?;
    let operands = call.args().iter().flat_map(|arg| arg.operands(head));
    let (plain, constants): (Vec<Expr>, Vec<Expr>) = operands
        .cloned()
        .partition(|operand| operand.is_number() || operand.as_array().is_some());
    constants
        .iter()
        .all(is_numeric)
        .then_some((plain, constants))
}

/// Machine reals take in constants one at a time.
fn absorb(
    total: Expr,
    constants: &[Expr],
    operation: fn(&Expr, &Expr) -> Option<Expr>,
) -> Option<Expr> {
    constants.iter().try_fold(total, |total, constant| {
        let value = approximate(constant, Precision::Machine)
            .filter(|value| value.is_real() && is_inexact(&total))?;
        operation(&total, &value.into())
    })
}

pub(super) fn plus(call: &Expr) -> Option<Expr> {
    let (terms, constants) = split(call)?;
    absorb(in_turn(&terms, add)?, &constants, add)
}

pub(super) fn times(call: &Expr) -> Option<Expr> {
    let (factors, constants) = split(call)?;
    let is_small = |factor: &Expr| match factor.as_array() {
        Some(array) => array.slice::<[f64; 2]>().is_none(),
        None => matches!(factor.view(), View::Int(_) | View::Real(_)),
    };
    if call.args().iter().all(is_small) {
        return in_turn(&factors, multiply);
    }
    absorb(by_halves(&factors)?, &constants, multiply)
}

pub(super) fn power(call: &Expr) -> Option<Expr> {
    let [base, exponent] = call.args() else {
        return None;
    };
    let dimensions = base.as_array().or(exponent.as_array())?.dimensions();
    if base.is(sym::E) {
        let exponents = exponent.as_array()?.slice::<f64>()?;
        let exponential = |x: f64| {
            let power = x.exp();
            (power, power.is_normal())
        };
        return map(dimensions, exponents, exponential).map(Expr::from);
    }
    let is_small = |operand: &Expr| !matches!(operand.view(), View::Number(_));
    let is_fraction = exponent.head().is(sym::Rational);
    if !is_small(base) || !is_small(exponent) && !is_fraction {
        return None;
    }
    if kind(base)?.max(kind(exponent)?) == Kind::Complex {
        return None;
    }
    let on_integers = |base: i64, count: i64| {
        let count = u32::try_from(count)
            .ok()
            .filter(|_| (base, count) != (0, 0));
        count
            .and_then(|count| base.checked_pow(count))
            .map_or((0, false), |power| (power, true))
    };
    let on_reals = |x: f64, y: f64| {
        let power = machine_power(x, y);
        let is_plain = (y.abs() <= f64::from(i32::MAX)) & !(is_fraction & (x < 0.0));
        (
            power,
            is_plain & (power.is_normal() | (x == 0.0) & (y > 0.0)) & ((x != 0.0) | (y > 0.0)),
        )
    };
    operate((base, exponent), on_integers, on_reals, |z, _| (z, false))
}

/// The sum of the elements, or with `keeps_all` each sum so far.
pub fn sums(array: &Array, keeps_all: bool) -> Option<Expr> {
    fn run<T: Entry>(
        (array, keeps_all): (&Array, bool),
        entries: &[T],
        add: impl Fn(T, T) -> (T, bool),
    ) -> Option<Expr> {
        let stride = array.stride();
        let mut all_hold = true;
        let mut add = |total: T, entry: T| {
            let (sum, holds) = add(total, entry);
            all_hold &= holds;
            sum
        };
        let mut sums = entries[..if keeps_all { entries.len() } else { stride }].to_vec();
        if keeps_all {
            for place in stride..sums.len() {
                sums[place] = add(sums[place - stride], sums[place]);
            }
        } else if stride == 1 {
            sums[0] = entries[1..].iter().copied().fold(sums[0], add);
        } else {
            for row in entries.chunks(stride).skip(1) {
                for (sum, &entry) in sums.iter_mut().zip(row) {
                    *sum = add(*sum, entry);
                }
            }
        }
        let dimensions = &array.dimensions()[usize::from(!keeps_all)..];
        (all_hold && T::settle(&mut sums)).then(|| Expr::array(dimensions, sums))
    }
    match array.entries() {
        Entries::Integers(entries) => run((array, keeps_all), entries, add_integers),
        Entries::Reals(entries) => run((array, keeps_all), entries, add_reals),
        Entries::Complexes(entries) => run((array, keeps_all), entries, add_complexes),
    }
}
