//! Numbers with a chosen count of digits, or in another base.

use ferberite_core::arguments::as_limit;
use ferberite_core::eval::{Alignment, Attempt, Block, Builtin, Call, Failure};
use ferberite_core::expr::{Expr, Symbol};
use ferberite_core::symbols;
use ferberite_core::syntax::Form;
use ferberite_kernel::guard;
use ferberite_kernel::number::{Number, Precision};
use rug::ops::Pow;
use rug::{Integer, Rational};

use crate::sym;

symbols! { DigitBlock, ExponentFunction, NumberPadding, NumberPoint, NumberSeparator }

const fn options(padding: &'static str) -> [(Symbol, &'static str); 5] {
    [
        (DigitBlock, "Infinity"),
        (ExponentFunction, "Automatic"),
        (NumberPadding, padding),
        (NumberPoint, "\".\""),
        (NumberSeparator, "{\",\", \" \"}"),
    ]
}

const PLAIN: &[(Symbol, &str)] = &options("{\"\", \"0\"}");
const BAD_DIGITS: &[(&str, &str)] = &[(
    "iprf",
    "Argument `1` of `2` must be a positive count of digits, or that and a count of decimals.",
)];

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("NumberForm")
        .layout(1, 2, |call, _| with_digits(call, unless_moderate))
        .options(PLAIN)
        .messages(BAD_DIGITS),
    Builtin::new("PaddedForm")
        .layout(1, 2, |call, _| with_digits(call, unless_moderate))
        .options(&options("{\" \", \"0\"}"))
        .messages(BAD_DIGITS),
    Builtin::new("ScientificForm")
        .layout(1, 2, |call, _| with_digits(call, |power| power))
        .options(PLAIN)
        .messages(BAD_DIGITS),
    Builtin::new("EngineeringForm")
        .layout(1, 2, |call, _| {
            with_digits(call, |power| power - power.rem_euclid(3))
        })
        .options(PLAIN)
        .messages(BAD_DIGITS),
    Builtin::new("BaseForm")
        .layout(2, 2, base_form)
        .messages(&[("basf", "Argument `1` of `2` must be a base from 2 to 36.")]),
];

const MACHINE_DIGITS_SHOWN: u32 = 6;
const MOST_DIGITS: usize = 1 << 24;

fn unless_moderate(power: i64) -> i64 {
    if (-5..6).contains(&power) { 0 } else { power }
}

fn power_of(base: u32, exponent: i64) -> Attempt<Rational> {
    guard::check_bits(exponent.unsigned_abs().saturating_mul(6))?;
    Ok(Rational::from(base).pow(i32::try_from(exponent).map_err(|_| Failure::Unknown)?))
}

/// The power of the base at the first digit of a size, which is 0 for zero.
fn leading_power(size: &Rational, base: u32) -> Attempt<i64> {
    if size.is_zero() {
        return Ok(0);
    }
    let bits = |part: &Integer| f64::from(part.significant_bits());
    let mut power = ((bits(size.numer()) - bits(size.denom())) / f64::from(base).log2()) as i64 + 2;
    while power_of(base, power)? > *size {
        power -= 1;
    }
    Ok(power)
}

fn rounded(size: Rational, base: u32, place: i64) -> Attempt<Rational> {
    let unit = power_of(base, place)?;
    Ok((size / &unit).round() * unit)
}

/// The digits before the point and those after it, of a size that has no more than `places`.
fn digit_strings(size: Rational, base: u32, places: i64) -> Attempt<(String, String)> {
    let scaled = (size * power_of(base, places.max(0))?).round();
    let digits = scaled.numer().to_string_radix(base as i32);
    let places = places.max(0) as usize;
    let mut whole = "0".repeat((places + 1).saturating_sub(digits.len())) + &digits;
    let fraction = whole.split_off(whole.len() - places);
    Ok((whole, fraction))
}

/// How many digits in this base the display of an inexact number has.
fn shown_digits(number: &Number, base: u32) -> i64 {
    let decimal = match number.precision() {
        Precision::Digits(digits) => digits,
        _ => MACHINE_DIGITS_SHOWN.into(),
    };
    ((decimal / f64::from(base).log10()).round() as i64).max(1)
}

/// Replaces each integer and real, also in fractions and complex numbers, by its text. A sign stays a sign.
fn with_numbers(expr: &Expr, is_term: bool, write: &mut impl FnMut(&Number) -> Attempt) -> Attempt {
    let Some(number) = expr.as_number() else {
        let has_terms = expr.has_head(sym::Plus) || is_term && expr.has_head(sym::Times);
        return match expr.as_power() {
            Some((base, exponent)) if exponent.is_rational() => {
                let base = expr.descend(|| with_numbers(base, false, write))?;
                Ok(expr.with_args([base, exponent.clone()]))
            }
            _ => expr.try_map_args(|part| match part.as_i64() {
                Some(-1) if expr.has_head(sym::Times) => Ok(part.clone()),
                _ => with_numbers(part, has_terms, write),
            }),
        }
        .map(flattened_product);
    };
    match &*number {
        Number::Complex(parts) => {
            let imaginary = Expr::call(sym::Times, [parts.1.clone().into(), sym::I.into()]);
            let sum = Expr::call(sym::Plus, [parts.0.clone().into(), imaginary]);
            with_numbers(&sum, false, write)
        }
        Number::Rational(_) => Ok(expr.clone()),
        _ if is_term && expr.is_negative_number() => Ok(Expr::call(
            sym::Times,
            [Expr::MINUS_ONE, write(&number.neg())?],
        )),
        _ => write(&number),
    }
}

fn flattened_product(expr: Expr) -> Expr {
    match expr.as_call(sym::Times) {
        Some(factors) => expr.with_args(
            factors
                .iter()
                .flat_map(|it| it.operands(sym::Times))
                .cloned(),
        ),
        None => expr,
    }
}

struct Digits {
    significant: Option<usize>,
    decimals: Option<usize>,
    block: usize,
    padding: [String; 2],
    point: String,
    separators: [String; 2],
}

fn pair_of_strings(value: &Expr) -> Option<[String; 2]> {
    let (left, right) = match value.operands(sym::List) {
        [both] => (both, both),
        [left, right] => (left, right),
        _ => return None,
    };
    Some([left.as_str()?.to_owned(), right.as_str()?.to_owned()])
}

fn counts(spec: &Expr) -> Option<(Option<usize>, Option<usize>)> {
    let count = |count: &Expr| count.as_usize().filter(|&count| count <= MOST_DIGITS);
    let significant = |given: &Expr| match given.is_infinity() || given.is(sym::Automatic) {
        true => Some(None),
        false => count(given).filter(|&count| count > 0).map(Some),
    };
    match spec.operands(sym::List) {
        [digits] => Some((significant(digits)?, None)),
        [digits, decimals] => Some((significant(digits)?, Some(count(decimals)?))),
        _ => None,
    }
}

impl Digits {
    fn read(call: &mut Call) -> Attempt<Self> {
        let (significant, decimals) = match call.args.len() {
            1 => (None, None),
            _ => call.read(1, "iprf", counts)?,
        };
        Ok(Self {
            significant,
            decimals,
            block: call.read_option(DigitBlock, |it| as_limit(it).filter(|&size| size > 0))?,
            padding: call.read_option(NumberPadding, pair_of_strings)?,
            point: call.option(NumberPoint)?,
            separators: call.read_option(NumberSeparator, pair_of_strings)?,
        })
    }

    fn text(
        &self,
        number: &Number,
        exponent: &mut impl FnMut(i64) -> Attempt<i64>,
    ) -> Attempt<String> {
        let size = number.exact_value().ok_or(Failure::Unknown)?.abs();
        let (whole, mut fraction, power) = match number.is_exact() {
            true => (size.to_string(), String::new(), 0),
            false => self.real_parts(size, number, exponent)?,
        };
        let has_point = !number.is_exact() || self.decimals.is_some();
        let decimals = self.decimals.unwrap_or(fraction.len());
        let missing = decimals - fraction.len();
        let used = whole.len() + decimals;
        fraction = blocked(fraction.as_bytes().chunks(self.block), &self.separators[1]);
        let whole = blocked(
            whole.as_bytes().rchunks(self.block).rev(),
            &self.separators[0],
        );
        let sign = if number.sign().is_some_and(|it| it.is_lt()) {
            "-"
        } else {
            ""
        };
        // One more place than digits, for the sign.
        let room = self.significant.map_or(1, |count| count + 1).max(used + 1) - used - sign.len();
        Ok([
            self.padding[0].repeat(room),
            sign.to_owned() + &whole,
            if has_point {
                self.point.clone()
            } else {
                String::new()
            },
            fraction + &self.padding[1].repeat(missing),
            if power == 0 {
                String::new()
            } else {
                format!("*^{power}")
            },
        ]
        .concat())
    }

    fn real_parts(
        &self,
        size: Rational,
        number: &Number,
        exponent: &mut impl FnMut(i64) -> Attempt<i64>,
    ) -> Attempt<(String, String, i64)> {
        // Digits beyond the number's own precision would be invented.
        let known = (number.precision().digits().round() as i64).max(1);
        let count = match (self.significant, self.decimals) {
            (Some(count), _) => known.min(count as i64),
            (None, Some(_)) => known,
            (None, None) => shown_digits(number, 10),
        };
        let last = leading_power(&size, 10)? + 1 - count;
        let power = exponent(leading_power(&rounded(size.clone(), 10, last)?, 10)?)?;
        let places = (power - last).min(self.decimals.map_or(i64::MAX, |count| count as i64));
        let mantissa = rounded(size / power_of(10, power)?, 10, -places)?;
        let (whole, mut fraction) = digit_strings(mantissa, 10, places)?;
        if number.precision() == Precision::Machine {
            fraction.truncate(fraction.trim_end_matches('0').len());
        }
        Ok((whole, fraction, power))
    }
}

fn blocked<'a>(blocks: impl Iterator<Item = &'a [u8]>, separator: &str) -> String {
    let blocks: Vec<_> = blocks.map(String::from_utf8_lossy).collect();
    blocks.join(separator)
}

/// `usual` gives the exponent to write, from that of the first digit.
fn with_digits(call: &mut Call, usual: fn(i64) -> i64) -> Attempt {
    let digits = Digits::read(call)?;
    let function: Option<Expr> = call.option(ExponentFunction)?;
    let mut exponent = |power: i64| match &function {
        None => Ok(usual(power)),
        Some(function) => match call.session.call(function, [power.into()])? {
            none if none.is(sym::Null) => Ok(0),
            chosen => chosen
                .as_i64()
                .filter(|chosen| chosen.unsigned_abs() < 1 << 40)
                .ok_or_else(|| {
                    Failure::message("optvg", [ExponentFunction.into(), function.clone()])
                }),
        },
    };
    with_numbers(&call.args[0], false, &mut |number| {
        Ok(Block::line(&digits.text(number, &mut exponent)?).into())
    })
}

fn base_form(call: &mut Call, form: Form) -> Attempt {
    let is_base = |base: &i64| (2..=36).contains(base);
    let base = call.read(1, "basf", |base| base.as_i64().filter(is_base))? as u32;
    with_numbers(&call.args[0], false, &mut |number| {
        let size = number.exact_value().ok_or(Failure::Unknown)?.abs();
        let mut text = String::from(if number.sign().is_some_and(|it| it.is_lt()) {
            "-"
        } else {
            ""
        });
        if number.is_exact() {
            text += &size.numer().to_string_radix(base as i32);
        } else {
            let places = shown_digits(number, base) - 1 - leading_power(&size, base)?;
            let (whole, fraction) = digit_strings(size, base, places)?;
            text += &format!("{whole}.{}", fraction.trim_end_matches('0'));
        }
        if form == Form::TeX {
            return Ok(Expr::call(
                sym::Subscript,
                [Expr::string(text), base.into()],
            ));
        }
        let digits = Block::line(&text);
        if base == 10 {
            return Ok(digits.into());
        }
        let lowered = vec![Block::line(""), Block::line(&base.to_string())];
        Ok(Block::beside(vec![digits, Block::stacked(lowered, Alignment::Left)?])?.into())
    })
}
