//! The digits of integers.

use ferberite_core::eval::{Builtin, Eval, Outcome, Session};
use ferberite_core::expr::Expr;
use ferberite_kernel::guard;
use ferberite_kernel::number_theory::digits;
use rug::Integer;

use crate::arguments::{BAD_BASE, integer_list, integers, raised, read_base};
use crate::sym;

const NOT_INTEGER: (&str, &str) = ("int", "`1` is not an integer.");
const LARGEST_TEXT_BASE: u32 = 36;

pub static BUILTINS: &[Builtin] = &[
    on_digits("IntegerDigits", 3, |session, call| {
        Ok(read_digits(session, call)?.map(|(digits, _)| integer_list(digits)))
    }),
    on_digits("IntegerLength", 2, |session, call| {
        Ok(read(session, call).map(|(n, base)| digits::length(&n, &base).into()))
    }),
    on_digits("IntegerExponent", 2, integer_exponent),
    on_digits("DigitCount", 3, digit_count),
    on_digits("DigitSum", 2, |session, call| {
        Ok(read_digits(session, call)?.map(|(digits, _)| digits.iter().sum::<Integer>().into()))
    }),
    on_digits("IntegerReverse", 3, integer_reverse),
    on_digits("IntegerString", 3, integer_string).messages(&[
        BAD_BASE,
        NOT_INTEGER,
        ("basf", "The base `1` is above 36."),
    ]),
    Builtin::new("FromDigits")
        .function(1, 2, from_digits)
        .messages(&[("nlst", "`1` is not a list or a string of digits.")]),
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
    let digits = digits::digits(&n, &base)?;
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
    let spelt = source.as_str().and_then(|text| {
        text.chars()
            .map(|digit| digit.to_digit(LARGEST_TEXT_BASE).map(Expr::from))
            .collect::<Option<Vec<_>>>()
    });
    match spelt.as_deref().or(source.as_list()) {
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
