//! Numerals whose places have no common base: mixed radices and Roman numerals.

use ferberite_core::eval::{Attempt, Builtin, Call, Failure};
use ferberite_core::expr::Expr;
use ferberite_core::symbols;
use ferberite_kernel::guard::{self, Halt};
use rug::Integer;

use crate::arguments::integers;

symbols! { MixedRadix }

pub const NOT_ROMAN: (&str, &str) = ("nrom", "`1` is not a Roman numeral.");

pub static BUILTINS: &[Builtin] = &[
    Builtin::of(MixedRadix),
    Builtin::new("FromRomanNumeral")
        .listable()
        .typed(1, 1, from_roman_numeral)
        .messages(&[NOT_ROMAN]),
];

/// The bases of the places, the most significant first. One more place, of any size, stands before them.
pub struct Radices(Vec<Integer>);

impl Radices {
    pub fn is_meant(base: &Expr) -> bool {
        base.has_head(MixedRadix)
    }

    pub fn read(base: &Expr) -> Option<Self> {
        let [radices] = base.as_call(MixedRadix)? else {
            return None;
        };
        let radices = integers(radices.as_list()?)?;
        radices
            .iter()
            .all(Integer::is_positive)
            .then_some(Self(radices))
    }

    /// The digits without leading zeros, or the last `count` of them.
    pub fn digits(&self, n: &Integer, count: Option<usize>) -> Result<Vec<Integer>, Halt> {
        let (mut rest, mut digits) = (n.clone().abs(), Vec::new());
        for radix in self.0.iter().rev() {
            if rest.is_zero() {
                break;
            }
            guard::poll()?;
            let (quotient, digit) = rest.div_rem(radix.clone());
            digits.push(digit);
            rest = quotient;
        }
        if !rest.is_zero() || digits.is_empty() {
            digits.push(rest);
        }
        if let Some(count) = count {
            guard::check_length(count as u64)?;
            digits.resize(count, Integer::ZERO);
        }
        digits.reverse();
        Ok(digits)
    }

    /// `None` if a digit other than zero has no place.
    pub fn value(&self, digits: &[Expr]) -> Option<Expr> {
        let (excess, digits) = digits.split_at(digits.len().saturating_sub(self.0.len() + 1));
        let mut weight = Expr::ONE;
        let mut terms = Vec::new();
        let mut radices = self.0.iter().rev();
        for digit in digits.iter().rev() {
            terms.push(Expr::call(
                crate::sym::Times,
                [digit.clone(), weight.clone()],
            ));
            weight = weight * radices.next().cloned().unwrap_or_default();
        }
        let value = Expr::from_vec(crate::sym::Plus, terms);
        excess.iter().all(Expr::is_zero).then_some(value)
    }
}

/// A letter before a greater one is subtracted. `N` alone is zero.
pub fn roman_value(text: &str) -> Option<Expr> {
    if text.eq_ignore_ascii_case("N") {
        return Some(Expr::ZERO);
    }
    let (mut total, mut greatest) = (0, 0);
    for letter in text.chars().rev() {
        let value = [1, 5, 10, 50, 100, 500, 1000]["IVXLCDM".find(letter.to_ascii_uppercase())?];
        total += if value < greatest { -value } else { value };
        greatest = greatest.max(value);
    }
    (total > 0).then(|| Expr::int(total))
}

fn from_roman_numeral(call: &mut Call) -> Attempt {
    roman_value(call.get(0)?).ok_or_else(|| Failure::message(NOT_ROMAN.0, call.args.to_vec()))
}
