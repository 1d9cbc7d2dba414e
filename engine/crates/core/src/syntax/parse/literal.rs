//! Number literals: `12`, `1.5`, `16^^ff`, `` 1.5`30 ``, ``` 1.5``30 ```, `2*^-3`.

use ferberite_kernel::guard;
use ferberite_kernel::number::{BigReal, MACHINE_BITS, Number, Precision, bits_for_digits};
use rug::{Float, Integer, Rational};

use crate::expr::Expr;
use crate::syntax::Dialect;

/// The most digits that a machine real is printed with. A longer literal has its own precision.
const MACHINE_LITERAL_DIGITS: f64 = 17.0;
const TOO_LARGE: &str = "this number is too large (see max-integer-bits)";

/// The pieces of a literal. Each is empty when it is missing.
#[derive(Default)]
struct Literal<'text> {
    base: &'text str,
    whole: &'text str,
    /// With its point.
    fraction: &'text str,
    /// One backquote for a precision, two for an accuracy.
    marks: &'text str,
    digits: &'text str,
    /// `*^`, or in the infix syntax `e`.
    scale: &'text str,
    exponent: &'text str,
    rest: &'text str,
}

/// The length of the literal that `text` starts with.
pub fn length(text: &str, dialect: Dialect) -> Option<usize> {
    starts_with_digit(text.strip_prefix('.').unwrap_or(text))
        .then(|| text.len() - Literal::split(text, dialect).rest.len())
}

/// The number that a whole literal stands for, or what is wrong with it.
pub fn value(text: &str, dialect: Dialect) -> Result<Expr, &'static str> {
    match text.parse::<i64>() {
        Ok(small) => Ok(small.into()),
        Err(_) => Literal::split(text, dialect).value().map(Expr::from),
    }
}

fn starts_with_digit(text: &str) -> bool {
    text.starts_with(|first: char| first.is_ascii_digit())
}

/// The length of a run of digits, which may go on after a backslash at the end of a line.
fn digit_run(text: &str, is_digit: fn(&u8) -> bool) -> usize {
    let mut length = 0;
    loop {
        length += text[length..].bytes().take_while(is_digit).count();
        match text[length..].strip_prefix("\\\n") {
            Some(rest) if length > 0 && starts_with_digit(rest) => length += 2,
            _ => return length,
        }
    }
}

/// The length of a point and its digits. Two points are an operator.
fn fraction_length(text: &str, is_digit: fn(&u8) -> bool) -> usize {
    let digits = text.strip_prefix('.').filter(|rest| !rest.starts_with('.'));
    digits.map_or(0, |digits| 1 + digit_run(digits, is_digit))
}

/// The length of an integer with an optional sign.
fn signed_length(text: &str) -> usize {
    let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
    match digit_run(digits, u8::is_ascii_digit) {
        0 => 0,
        length => text.len() - digits.len() + length,
    }
}

impl<'text> Literal<'text> {
    fn split(text: &'text str, dialect: Dialect) -> Self {
        let mut literal = Literal {
            rest: text,
            ..Literal::default()
        };
        let mut is_digit: fn(&u8) -> bool = u8::is_ascii_digit;
        literal.whole = literal.take(digit_run(text, is_digit));
        if literal.rest.starts_with("^^") {
            literal.take(2);
            is_digit = u8::is_ascii_alphanumeric;
            literal.base = literal.whole;
            literal.whole = literal.take(digit_run(literal.rest, is_digit));
        }
        literal.fraction = literal.take(fraction_length(literal.rest, is_digit));
        literal.marks = literal.take(
            literal
                .rest
                .bytes()
                .take(2)
                .take_while(|&next| next == b'`')
                .count(),
        );
        if literal.marks.len() == 2 || literal.marks.len() == 1 && starts_with_digit(literal.rest) {
            let whole = signed_length(literal.rest);
            literal.digits =
                literal.take(whole + fraction_length(&literal.rest[whole..], u8::is_ascii_digit));
        }
        let scales: &[&str] = if dialect == Dialect::Infix {
            &["*^", "e", "E"]
        } else {
            &["*^"]
        };
        for scale in scales {
            if let Some(length @ 1..) = literal.rest.strip_prefix(scale).map(signed_length) {
                literal.scale = literal.take(scale.len());
                literal.exponent = literal.take(length);
                break;
            }
        }
        literal
    }

    fn take(&mut self, length: usize) -> &'text str {
        let taken;
        (taken, self.rest) = self.rest.split_at(length);
        taken
    }

    fn value(&self) -> Result<Number, &'static str> {
        let base = match self.base.parse::<u8>() {
            _ if self.base.is_empty() => 10,
            Ok(base @ 2..=36) => base,
            _ => return Err("the base of a number must be from 2 to 36"),
        };
        let digits_of = |text: &str| text.replace(['.', '\\', '\n'], "");
        let (whole, fraction) = (digits_of(self.whole), digits_of(self.fraction));
        let exponent = match self.exponent {
            "" => 0,
            exponent => digits_of(exponent).parse::<i32>().map_err(|_| TOO_LARGE)?,
        };
        let bad_digit = |_| "this number has a digit that its base does not";
        if self.fraction.is_empty() && self.marks.is_empty() && matches!(self.scale, "" | "*^") {
            let mantissa =
                ferberite_kernel::number::large::parse(&whole, base.into()).map_err(bad_digit)?;
            return exact(mantissa, base, exponent);
        }
        let significant = format!("{whole}{fraction}").trim_start_matches('0').len();
        let text = format!("0{whole}.{fraction}@{exponent}");
        let float = |bits: u32| {
            let parsed = Float::parse_radix(&text, base.into())
                .map_err(|_| "this number has a digit that its base does not")?;
            let value = Float::with_val(bits, parsed);
            let in_range = value.is_finite() && value.is_zero() == (significant == 0);
            in_range
                .then_some(value)
                .ok_or("this number's exponent is out of range")
        };
        let with_digits = |digits: f64| {
            guard::check_bits((digits * 4.0) as u64).map_err(|_| TOO_LARGE)?;
            float(bits_for_digits(digits))
        };
        let digit = f64::from(base).log10();
        let (implied, places) = (significant as f64 * digit, fraction.len() as f64 * digit);
        Ok(match (self.marks.len(), self.digits.parse::<f64>()) {
            (2, Err(_)) => return Err("expected an accuracy after the two backquotes"),
            (2, Ok(accuracy)) if !accuracy.is_finite() => return Err(TOO_LARGE),
            (2, Ok(accuracy)) => {
                let magnitude =
                    Number::from_float(float(MACHINE_BITS)?, Precision::Machine).log10_abs();
                Number::Big(BigReal::with_accuracy(
                    with_digits((accuracy + magnitude).max(0.0))?,
                    accuracy,
                ))
            }
            (1, Ok(_)) if significant == 0 => 0.into(),
            (1, Ok(digits)) => Number::Big(BigReal::new(with_digits(digits)?, digits)),
            (0, _) if significant == 0 && places > MACHINE_LITERAL_DIGITS => Number::Big(
                BigReal::with_accuracy(Float::new(1), places - f64::from(exponent) * digit),
            ),
            (0, _) if implied > MACHINE_LITERAL_DIGITS => {
                Number::Big(BigReal::new(with_digits(implied)?, implied))
            }
            _ => Number::from_float(float(MACHINE_BITS)?, Precision::Machine),
        })
    }
}

fn exact(mantissa: Integer, base: u8, exponent: i32) -> Result<Number, &'static str> {
    let bits = f64::from(exponent.unsigned_abs()) * f64::from(base).log2();
    guard::check_bits(bits as u64).map_err(|_| TOO_LARGE)?;
    let scale =
        ferberite_kernel::number::large::power(&Integer::from(base), exponent.unsigned_abs());
    Ok(if exponent < 0 {
        Rational::from((mantissa, scale)).into()
    } else {
        (mantissa * scale).into()
    })
}
