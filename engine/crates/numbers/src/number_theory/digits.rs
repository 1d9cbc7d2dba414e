//! The digits of integers.

use ferberite_core::arguments::need;
use ferberite_core::eval::{Builtin, Eval, Outcome, Session};
use ferberite_core::expr::Expr;
use ferberite_kernel::guard;
use ferberite_kernel::number_theory::digits;
use rug::Integer;

use super::numerals::{NOT_ROMAN, Radices, roman_value};
use crate::arguments::{BAD_BASE, integer_list, integers, raised, read_base};
use crate::sym;

ferberite_core::symbols! { RomanNumeral }

const NOT_INTEGER: (&str, &str) = ("int", "`1` is not an integer.");
const LARGEST_TEXT_BASE: u32 = 36;

pub static BUILTINS: &[Builtin] = &[
    on_digits("IntegerDigits", 3, |session, call| {
        Ok(digits_in_any_base(session, call)?.map(integer_list))
    }),
    on_digits("IntegerLength", 2, |session, call| {
        if call.args().get(1).is_some_and(Radices::is_meant) {
            let digits = need!(digits_in_any_base(session, call)?);
            return Ok(Some(
                digits
                    .iter()
                    .skip_while(|digit| digit.is_zero())
                    .count()
                    .into(),
            ));
        }
        Ok(read(session, call).map(|(n, base)| digits::length(&n, &base).into()))
    }),
    on_digits("IntegerExponent", 2, integer_exponent),
    on_digits("DigitCount", 4, digit_count),
    on_digits("DigitSum", 2, |session, call| {
        Ok(digits_in_any_base(session, call)?.map(|digits| digits.iter().sum::<Integer>().into()))
    }),
    on_digits("IntegerReverse", 3, integer_reverse),
    on_digits("IntegerString", 3, integer_string).messages(&[
        BAD_BASE,
        NOT_INTEGER,
        ("basf", "The base `1` is above 36."),
    ]),
    Builtin::new("FromDigits")
        .function(1, 2, from_digits)
        .messages(&[
            ("nlst", "`1` is not a list or a string of digits."),
            NOT_ROMAN,
            BAD_BASE,
        ]),
];

const fn on_digits(
    name: &str,
    most: usize,
    function: fn(&mut Session, &Expr) -> Outcome,
) -> Builtin {
    Builtin::new(name)
        .function(1, most, function)
        .listable()
        .messages(&[BAD_BASE, NOT_INTEGER])
}

/// The integer and the base.
fn read(session: &mut Session, call: &Expr) -> Option<(Integer, Integer)> {
    let n = &call.args()[0];
    if n.is_number() && !n.is_integer() {
        session.message(call.head_symbol()?, "int", call.args());
    }
    Some((n.as_integer()?.into_owned(), read_base(session, call)?))
}

/// The digits, as many as a third argument asks for, and the base.
fn read_digits(session: &mut Session, call: &Expr) -> Eval<Option<(Vec<Integer>, Integer)>> {
    let Some((n, base)) = read(session, call) else {
        return Ok(None);
    };
    Ok(match call.part(2).map(|count| count.as_usize()) {
        Some(Some(count)) => Some((digits::last_digits(&n, &base, count)?, base)),
        Some(None) => None,
        None => Some((digits::digits(&n, &base)?, base)),
    })
}

/// As [`read_digits`], where the base may be a mixed radix.
fn digits_in_any_base(session: &mut Session, call: &Expr) -> Eval<Option<Vec<Integer>>> {
    let Some(base) = call.args().get(1).filter(|base| Radices::is_meant(base)) else {
        return Ok(read_digits(session, call)?.map(|(digits, _)| digits));
    };
    let (n, radices) = (
        need!(call.args()[0].as_integer()),
        need!(Radices::read(base)),
    );
    let count = match call.args().get(2) {
        Some(count) => Some(need!(count.as_usize())),
        None => None,
    };
    Ok(Some(radices.digits(&n, count)?))
}

fn integer_exponent(session: &mut Session, call: &Expr) -> Outcome {
    Ok(read(session, call).map(|(n, base)| {
        if n.is_zero() {
            Expr::infinity()
        } else {
            ferberite_kernel::number::large::remove_factor(&n, &base)
                .1
                .into()
        }
    }))
}

fn digit_count(session: &mut Session, call: &Expr) -> Outcome {
    let Some((n, base)) = read(session, call) else {
        return Ok(None);
    };
    let digits = match call.part(3) {
        Some(length) => digits::last_digits(&n, &base, need!(length.as_usize()))?,
        None => digits::digits(&n, &base)?,
    };
    if let Some(wanted) = call.part(2) {
        return Ok(wanted.as_integer().map(|wanted| {
            digits
                .iter()
                .filter(|&digit| *digit == *wanted)
                .count()
                .into()
        }));
    }
    guard::check_length(base.to_u64().unwrap_or(u64::MAX))?;
    let mut counts = vec![0usize; base.to_usize_wrapping()];
    digits
        .iter()
        .for_each(|digit| counts[digit.to_usize_wrapping()] += 1);
    counts.rotate_left(1);
    Ok(Some(Expr::list(counts.into_iter().map(Expr::from))))
}

fn integer_reverse(session: &mut Session, call: &Expr) -> Outcome {
    let Some((mut digits, base)) = read_digits(session, call)? else {
        return Ok(None);
    };
    digits.reverse();
    Ok(Some(digits::from_digits(&digits, &base)?.into()))
}

fn integer_string(session: &mut Session, call: &Expr) -> Outcome {
    if let [n, system] = call.args()
        && system.as_str() == Some("Roman")
    {
        return Ok(n
            .is_integer()
            .then(|| Expr::call(RomanNumeral, [n.clone()])));
    }
    let Some((digits, base)) = read_digits(session, call)? else {
        return Ok(None);
    };
    if base > LARGEST_TEXT_BASE {
        return session.reject(call, "basf", &[base.into()]);
    }
    let text: String = digits
        .iter()
        .filter_map(|digit| char::from_digit(digit.to_u32()?, LARGEST_TEXT_BASE))
        .collect();
    Ok(Some(Expr::string(text)))
}

fn from_digits(session: &mut Session, call: &Expr) -> Outcome {
    let (source, base) = (&call.args()[0], call.part(1).unwrap_or(Expr::int(10)));
    match (
        base.as_str(),
        base.as_str().and(source.as_str()).and_then(roman_value),
    ) {
        (Some("Roman"), None) => return session.reject(call, NOT_ROMAN.0, call.args()),
        (Some("Roman"), value) => return Ok(value),
        (Some(_), _) => return session.reject(call, BAD_BASE.0, &[base]),
        (None, _) => {}
    }
    let spelt = source.as_str().and_then(|text| {
        text.chars()
            .map(|digit| digit.to_digit(LARGEST_TEXT_BASE).map(Expr::from))
            .collect::<Option<Vec<_>>>()
    });
    match spelt.as_deref().or(source.as_list()) {
        Some(digits) if Radices::is_meant(&base) => Ok(need!(Radices::read(&base)).value(digits)),
        Some([digits, exponent]) if digits.has_head(sym::List) && exponent.is_integer() => {
            let known: Vec<Expr> = digits
                .parts()
                .filter(|digit| !digit.is(sym::Indeterminate))
                .collect();
            let (leading, period) = match known.split_last() {
                Some((period, leading)) if period.has_head(sym::List) => (leading, period.args()),
                _ => (&known[..], &[][..]),
            };
            let mut value = positional_value(leading, &base)?;
            if !period.is_empty() {
                value = value
                    + positional_value(period, &base)?
                        / (raised(&base, period.len().into()) - Expr::ONE);
            }
            Ok(Some(
                value * raised(&base, exponent.clone() - Expr::from(leading.len())),
            ))
        }
        Some(digits) => positional_value(digits, &base).map(Some),
        None => session.reject(call, "nlst", call.args()),
    }
}

fn positional_value(digits: &[Expr], base: &Expr) -> Eval<Expr> {
    if let Some((digits, base)) = integers(digits).zip(base.as_integer()) {
        return Ok(digits::from_digits(&digits, &base)?.into());
    }
    let term = |(place, digit): (usize, &Expr)| match place {
        0 => digit.clone(),
        _ => Expr::call(sym::Times, [digit.clone(), raised(base, place.into())]),
    };
    Ok(Expr::call(
        sym::Plus,
        digits.iter().rev().enumerate().map(term),
    ))
}
