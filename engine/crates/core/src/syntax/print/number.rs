//! Numbers in each form.

use ferberite_kernel::guard;
use ferberite_kernel::number::{BigReal, MACHINE_DIGITS, Number, bits_for_digits, large};
use rug::float::Round;
use rug::{Float, Integer};

use super::Form;
use super::printer::Printer;
use crate::expr::{Expr, sym};
use crate::syntax::operators::Precedence;
use crate::syntax::operators::precedence::{ATOM, NEGATIVE, TIMES};

const DISPLAY_DIGITS: usize = 6;
/// The powers of ten at which a real is written without an exponent.
const POSITIONAL: std::ops::Range<i64> = -5..6;

/// A real as significant digits, with the power of ten of the first.
pub struct Decimal {
    negative: bool,
    digits: String,
    exponent: i64,
}

impl Decimal {
    /// The digits that the display form shows of an inexact real.
    pub fn displayed(number: &Number) -> Decimal {
        match number {
            Number::Big(big) if big.value.is_zero() => {
                Decimal::zero(-big.accuracy().round() as i64)
            }
            Number::Big(big) if big.digits() != MACHINE_DIGITS => {
                Decimal::of_float(&big.value, Some(shown_digits(big)))
            }
            Number::Big(big) => Decimal::of_float(&big.value, Some(DISPLAY_DIGITS)).trimmed(),
            _ => Decimal::of_scientific(&format!("{:.*e}", DISPLAY_DIGITS - 1, number.to_f64())),
        }
    }

    /// Few digits that read back as the same inexact real.
    fn faithful(number: &Number) -> Decimal {
        let Number::Big(big) = number else {
            return Decimal::of_scientific(&format!("{:e}", number.to_f64()));
        };
        let short = Decimal::of_float(&big.value, Some(shown_digits(big)));
        let sign = if short.negative { "-" } else { "" };
        let read = Float::parse(format!("{sign}0.{}e{}", short.digits, short.exponent + 1));
        let is_enough = read.is_ok_and(|read| Float::with_val(big.value.prec(), read) == big.value);
        if is_enough {
            short
        } else {
            Decimal::of_float(&big.value, None)
        }
        .trimmed()
    }

    fn zero(exponent: i64) -> Decimal {
        Decimal {
            negative: false,
            digits: "0".to_owned(),
            exponent,
        }
    }

    fn of_float(value: &Float, count: Option<usize>) -> Decimal {
        const QUICK_BITS: u32 = 1 << 20;
        let text = if value.prec() > QUICK_BITS {
            let value = value.clone();
            guard::interruptible(move || value.to_sign_string_exp(10, count))
        } else {
            value.to_sign_string_exp(10, count)
        };
        match text {
            (negative, digits, Some(exponent)) => Decimal {
                negative,
                digits,
                exponent: i64::from(exponent) - 1,
            },
            _ => Decimal::zero(0),
        }
    }

    fn of_scientific(text: &str) -> Decimal {
        let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
        let digits = mantissa.replace(['-', '.'], "");
        Decimal {
            negative: text.starts_with('-'),
            digits,
            exponent: exponent.parse().unwrap_or(0),
        }
        .trimmed()
    }

    fn trimmed(mut self) -> Decimal {
        self.digits
            .truncate(self.digits.trim_end_matches('0').len().max(1));
        self
    }

    /// The signed digits with their point, and the exponent if one is needed.
    pub fn layout(&self) -> (String, Option<i64>) {
        let Decimal {
            negative,
            digits,
            exponent,
        } = self;
        let sign = if *negative { "-" } else { "" };
        let places = exponent.unsigned_abs() as usize;
        if !POSITIONAL.contains(exponent) || digits == "0" {
            (
                format!("{sign}{}.{}", &digits[..1], &digits[1..]),
                Some(*exponent).filter(|&power| power != 0),
            )
        } else if *exponent < 0 {
            (format!("{sign}0.{}{digits}", "0".repeat(places - 1)), None)
        } else {
            let (whole, fraction) = digits.split_at(digits.len().min(places + 1));
            (
                format!("{sign}{whole:0<width$}.{fraction}", width = places + 1),
                None,
            )
        }
    }
}

/// The sign and the first digits of a far longer integer, if bounds on both sides agree on them.
fn leading_digits(value: &Integer, count: usize) -> Option<String> {
    let [low, high] = [Round::Down, Round::Up].map(|round| {
        let (bound, _) = Float::with_val_round(bits_for_digits(count as f64), value, round);
        let (negative, digits, _) = bound.to_sign_string_exp_round(10, Some(count), Round::Zero);
        if negative {
            format!("-{digits}")
        } else {
            digits
        }
    });
    (low == high).then_some(low)
}

fn shown_digits(big: &BigReal) -> usize {
    (big.digits().round() as usize).max(1)
}

/// A complex number as the sum or product that it is written as.
pub fn complex_as_written(real: &Number, imaginary: &Number) -> Expr {
    let unit = Expr::from(sym::I);
    let imaginary = match Expr::from(imaginary.clone()) {
        one if one.is_one() => unit,
        coefficient => Expr::call(sym::Times, [coefficient, unit]),
    };
    if real.is_exact_zero() {
        imaginary
    } else {
        Expr::call(sym::Plus, [real.clone().into(), imaginary])
    }
}

impl Printer {
    pub fn number(&mut self, expr: &Expr, minimum: Precedence) {
        let Some(number) = expr.as_number() else {
            return;
        };
        let is_full = self.form == Form::Full;
        let signed = |positive| {
            if expr.is_negative_number() {
                NEGATIVE
            } else {
                positive
            }
        };
        match &*number {
            Number::Complex(parts) if is_full => {
                self.enclosed(
                    "Complex[",
                    [parts.0.clone().into(), parts.1.clone().into()],
                    "]",
                );
            }
            Number::Complex(parts) => {
                let held = std::mem::take(&mut self.held);
                self.write(&complex_as_written(&parts.0, &parts.1), minimum);
                self.held = held;
            }
            Number::Rational(value) if is_full => {
                let parts = [value.numer(), value.denom()].map(|part| part.clone().into());
                self.enclosed("Rational[", parts, "]");
            }
            Number::Rational(value) => self.group(signed(TIMES), minimum, |printer| {
                printer.integer(value.numer());
                printer.push("/");
                printer.integer(value.denom());
            }),
            Number::Integer(value) => {
                self.group(signed(ATOM), minimum, |printer| printer.integer(value))
            }
            inexact => self.group(signed(ATOM), minimum, |printer| printer.real(inexact)),
        }
    }

    fn integer(&mut self, value: &Integer) {
        // A digit holds over three bits, and the text is copied once.
        let most_digits = value.significant_digits::<bool>() / 3;
        let is_cut_off = most_digits / 2 > self.wanted_length;
        if is_cut_off && let Some(start) = leading_digits(value, self.wanted_length + 1) {
            self.push(&start);
            return;
        }
        match guard::reserve(2 * most_digits as u64).and_then(|()| large::decimal(value)) {
            Ok(digits) => self.push(&digits),
            Err(halt) => self.halt = Some(halt),
        }
    }

    fn real(&mut self, number: &Number) {
        let decimal = if self.is_display() {
            Decimal::displayed(number)
        } else {
            Decimal::faithful(number)
        };
        let (mantissa, exponent) = decimal.layout();
        match number {
            _ if self.is_display() => self.push(&mantissa),
            Number::Big(big) if big.value.is_zero() => self.marked("0``", big.accuracy()),
            Number::Big(big) => self.marked(&format!("{mantissa}`"), big.digits()),
            _ if self.form == Form::Full => self.show(format_args!("{mantissa}`")),
            _ => self.push(&mantissa),
        }
        if let Some(exponent) = exponent {
            self.show(format_args!("*^{exponent}"));
        }
    }

    fn marked(&mut self, mantissa: &str, digits: f64) {
        let point = if digits.fract() == 0.0 { "." } else { "" };
        self.show(format_args!("{mantissa}{digits}{point}"));
    }
}
