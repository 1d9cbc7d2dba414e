//! Canonical order.
//!
//! Numbers come first, then strings, symbols, opaque atoms and calls. Products, powers and sums are ordered as
//! polynomials are: by their last factor or term, then by the one before, with coefficients last.

use std::cell::RefCell;
use std::cmp::Ordering::{self, Equal, Greater, Less};

use ferberite_kernel::guard;
use ferberite_kernel::number::Number;

use super::{Expr, View, deep, sym};

impl Ord for Expr {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self.view(), other.view()) {
            (View::Int(left), View::Int(right)) => left.cmp(&right),
            (View::Symbol(left), View::Symbol(right)) => left.cmp(&right),
            (View::Real(left), View::Real(right)) => left.total_cmp(&right),
            _ if self.is_same(other) => Equal,
            _ => match (self.is_number(), other.is_number()) {
                (true, true) => self
                    .as_number()
                    .zip(other.as_number())
                    .map_or(Equal, |(a, b)| compare_numbers(&a, &b)),
                (true, false) => Less,
                (false, true) => Greater,
                (false, false) if self.nesting().max(other.nesting()) > super::node::SHALLOW => {
                    compare_deep(self, other)
                }
                (false, false) => compare_symbolic(self, other),
            },
        }
    }
}

impl PartialOrd for Expr {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// A comparison may go down to the last factor of the last term, and so on to the bottom. Each level of a
/// nested polynomial repeats the comparison of the level inside it, so the latest answers are kept.
fn compare_deep(left: &Expr, right: &Expr) -> Ordering {
    const VERY_DEEP: u32 = 1000;
    thread_local! {
        static LATEST: RefCell<[(u64, u64, Ordering); 4]> = const { RefCell::new([(0, 0, Equal); 4]) };
    }
    if left.nesting().max(right.nesting()) < VERY_DEEP {
        return deep(|| compare_symbolic(left, right));
    }
    let pair = (left.fingerprint(), right.fingerprint());
    if let Some((_, _, order)) = LATEST.with_borrow(|latest| {
        latest
            .iter()
            .copied()
            .find(|known| (known.0, known.1) == pair)
    }) {
        return order;
    }
    let order = deep(|| compare_symbolic(left, right));
    LATEST.with_borrow_mut(|latest| {
        latest.rotate_right(1);
        latest[0] = (pair.0, pair.1, order);
    });
    order
}

/// Dictionary order: case matters only as a tie-break, with lower case first.
pub fn compare_text(left: &str, right: &str) -> Ordering {
    let folded = if left.is_ascii() && right.is_ascii() {
        left.bytes()
            .map(|byte| byte.to_ascii_lowercase())
            .cmp(right.bytes().map(|byte| byte.to_ascii_lowercase()))
    } else {
        left.chars()
            .flat_map(char::to_lowercase)
            .cmp(right.chars().flat_map(char::to_lowercase))
    };
    folded.then_with(|| right.cmp(left))
}

/// By real part, then by the size and the sign of the imaginary part; of equal values the inexact comes first.
fn compare_numbers(left: &Number, right: &Number) -> Ordering {
    let by_value = |a: &Number, b: &Number| a.cmp_real(b).unwrap_or(Equal);
    let by_kind = |a: &Number, b: &Number| match (a, b) {
        (Number::Big(_), Number::Big(_)) => {
            a.precision().digits().total_cmp(&b.precision().digits())
        }
        _ => (a.is_exact(), matches!(a, Number::Big(_)))
            .cmp(&(b.is_exact(), matches!(b, Number::Big(_)))),
    };
    if left.is_real() && right.is_real() {
        return by_value(left, right).then_with(|| by_kind(left, right));
    }
    let size = |part: &Number| {
        if part.sign() == Some(Less) {
            part.neg()
        } else {
            part.clone()
        }
    };
    let (left_re, left_im, right_re, right_im) = (left.re(), left.im(), right.re(), right.im());
    by_value(&left_re, &right_re)
        .then_with(|| by_value(&size(&left_im), &size(&right_im)))
        .then_with(|| by_value(&left_im, &right_im))
        .then_with(|| by_kind(&left_re, &right_re))
        .then_with(|| by_kind(&left_im, &right_im))
}

#[derive(PartialEq, Eq, PartialOrd, Ord, Clone, Copy)]
enum Shape {
    Other,
    Sum,
    Product,
}

fn shape(expr: &Expr) -> Shape {
    match expr.head_symbol() {
        Some(sym::Times) if expr.length() >= 2 => Shape::Product,
        Some(sym::Power) if expr.length() == 2 => Shape::Product,
        Some(sym::Plus) if expr.length() >= 2 => Shape::Sum,
        _ => Shape::Other,
    }
}

fn compare_symbolic(left: &Expr, right: &Expr) -> Ordering {
    guard::charge(1);
    let polynomial = match shape(left).max(shape(right)) {
        Shape::Product => compare_products(left, right),
        Shape::Sum => compare_sums(left, right),
        Shape::Other => return compare_structure(left, right),
    };
    // Only unevaluated forms, such as `x^1` and `x`, tie without being equal.
    if polynomial != Equal || left.fingerprint() == right.fingerprint() {
        polynomial
    } else {
        compare_structure(left, right)
    }
}

fn coefficient_and_factors(expr: &Expr) -> (&Expr, &[Expr]) {
    static ONE: Expr = Expr::ONE;
    match expr.as_call(sym::Times) {
        Some([coefficient, rest @ ..]) if coefficient.is_number() && !rest.is_empty() => {
            (coefficient, rest)
        }
        Some(factors @ [_, _, ..]) => (&ONE, factors),
        _ => (&ONE, std::slice::from_ref(expr)),
    }
}

fn compare_products(left: &Expr, right: &Expr) -> Ordering {
    let (left_coefficient, left) = coefficient_and_factors(left);
    let (right_coefficient, right) = coefficient_and_factors(right);
    let from_the_end = left.iter().rev().zip(right.iter().rev());
    from_the_end
        .map(|(a, b)| a.base_and_exponent().cmp(&b.base_and_exponent()))
        .find(|order| order.is_ne())
        .unwrap_or_else(|| {
            left.len()
                .cmp(&right.len())
                .then_with(|| left_coefficient.cmp(right_coefficient))
        })
}

/// A missing term counts as 0, which puts `-1 + x` before `x` and `1 + x` after it.
fn compare_sums(left: &Expr, right: &Expr) -> Ordering {
    let count = |expr: &Expr| {
        if shape(expr) == Shape::Sum {
            expr.length()
        } else {
            1
        }
    };
    let term = |expr: &Expr, from_end: usize| match count(expr).checked_sub(from_end + 1) {
        None => Expr::ZERO,
        Some(index) if shape(expr) == Shape::Sum => expr.part(index).unwrap_or_default(),
        Some(_) => expr.clone(),
    };
    (0..count(left).max(count(right)))
        .map(|from_end| term(left, from_end).cmp(&term(right, from_end)))
        .find(|order| order.is_ne())
        .unwrap_or(Equal)
}

fn compare_structure(left: &Expr, right: &Expr) -> Ordering {
    match (left.view(), right.view()) {
        (View::Normal, View::Normal) => left
            .head()
            .cmp(right.head())
            .then_with(|| left.length().cmp(&right.length()))
            .then_with(|| left.args().cmp(right.args())),
        (View::String(a), View::String(b)) => compare_text(a, b),
        (View::Opaque(a), View::Opaque(b)) => a.written().cmp(b.written()),
        (View::String(_), _) | (_, View::Normal) | (View::Symbol(_), View::Opaque(_)) => Less,
        _ => Greater,
    }
}
