//! Uniform random numbers: reals, integers, complex numbers and primes.

use ferberite_core::eval::{Attempt, Builtin, Call, Failure, Session};
use ferberite_core::expr::{Expr, Symbol, sym};
use ferberite_core::numeric::{approximate, to_f64};
use ferberite_kernel::guard;
use ferberite_kernel::number::{Number, Precision, bits_for_digits};
use ferberite_kernel::number_theory::primes::{is_prime, next_prime};
use rug::{Integer, Rational};

use super::Generator;
use crate::lists::{DIMENSIONS, dimensions_at, fill, fill_machine};

ferberite_core::symbols! { WorkingPrecision }

const RANGE: (&str, &str) = (
    "range",
    "A bound, or a list of two, of the right kind of number is expected at position `1` in `2`.",
);
const PRECISION: &[(Symbol, &str)] = &[(WorkingPrecision, "MachinePrecision")];

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("RandomReal")
        .typed(0, 2, |call| inexact(call, false))
        .options(PRECISION)
        .messages(&[RANGE, DIMENSIONS]),
    Builtin::new("RandomComplex")
        .typed(0, 2, |call| inexact(call, true))
        .options(PRECISION)
        .messages(&[RANGE, DIMENSIONS]),
    Builtin::new("RandomInteger")
        .typed(0, 2, |call| {
            let (range, dimensions) = (integer_range(call, 0, 0)?, dimensions_at(call, 1)?);
            integers(call.session, range, &dimensions)
        })
        .messages(&[RANGE, DIMENSIONS]),
    Builtin::new("RandomPrime")
        .typed(1, 2, random_prime)
        .messages(&[
            RANGE,
            DIMENSIONS,
            ("noprime", "There is no prime in the range `1`."),
        ]),
    Builtin::new("Random").typed(0, 3, random).messages(&[
        RANGE,
        (
            "randt",
            "Real, Integer or Complex is expected at position `1` in `2`.",
        ),
        ("prec", "A precision is expected at position `1` in `2`."),
    ]),
];

/// The two ends of the range at `index`. One bound is the upper.
fn ends<T>(
    call: &Call,
    index: usize,
    [low, high]: [Expr; 2],
    read: impl Fn(&Expr) -> Option<T>,
) -> Attempt<[T; 2]> {
    let range = call.args.get(index).unwrap_or(&high);
    let pair = match range.as_list() {
        Some([low, high]) => read(low).zip(read(high)),
        _ => read(&low).zip(read(range)),
    };
    pair.map(Into::into)
        .ok_or_else(|| call.wrong(index, "range"))
}

/// In increasing order.
fn integer_range(call: &Call, index: usize, low: i64) -> Attempt<[Integer; 2]> {
    let read = |end: &Expr| Some(end.as_integer()?.into_owned());
    let mut range = ends(call, index, [low.into(), Expr::ONE], read)?;
    range.sort();
    Ok(range)
}

fn integers(session: &mut Session, [low, high]: [Integer; 2], dimensions: &[usize]) -> Attempt {
    let mut generator = Generator::of(session);
    if let (Some(low), Some(high)) = (low.to_i64(), high.to_i64()) {
        let draw = || low.wrapping_add_unsigned(generator.up_to(high.abs_diff(low)));
        return fill_machine(dimensions, draw);
    }
    let width = high - &low;
    fill(dimensions, || {
        Ok((generator.integer_up_to(&width) + &low).into())
    })
}

fn read_precision(digits: &Expr) -> Option<Precision> {
    match digits.is(sym::MachinePrecision) {
        true => Some(Precision::Machine),
        false => to_f64(digits)
            .filter(|digits| (1.0..1e9).contains(digits))
            .map(Precision::Digits),
    }
}

fn inexact(call: &mut Call, is_complex: bool) -> Attempt {
    let precision = call.read_option(WorkingPrecision, read_precision)?;
    let dimensions = dimensions_at(call, 1)?;
    inexact_numbers(call, 0, (is_complex, precision), &dimensions)
}

fn inexact_numbers(
    call: &mut Call,
    index: usize,
    (is_complex, precision): (bool, Precision),
    dimensions: &[usize],
) -> Attempt {
    let bits = bits_for_digits(precision.digits());
    guard::check_bits(bits.into())?;
    let corner = if is_complex {
        Expr::imaginary_unit() + 1
    } else {
        Expr::ONE
    };
    let read = |end: &Expr| {
        let number = end.as_number().map(|number| number.into_owned());
        number
            .or_else(|| approximate(end, precision))
            .filter(|end| is_complex || end.is_real())
    };
    let [low, high] = ends(call, index, [Expr::ZERO, corner], read)?;
    let sides = [(low.re(), high.re()), (low.im(), high.im())];
    let mut generator = Generator::of(call.session);
    let [re, im] = sides
        .each_ref()
        .map(|(low, high)| (low.to_f64(), high.to_f64() - low.to_f64()));
    if precision == Precision::Machine && re.1.is_finite() && im.1.is_finite() {
        let mut draw = |(low, width): (f64, f64)| low + width * generator.unit();
        return match is_complex {
            true => fill_machine(dimensions, || [draw(re), draw(im)]),
            false => fill_machine(dimensions, || draw(re)),
        };
    }
    let mut draw = |(low, high): &(Number, Number)| {
        let (low, high) = low
            .exact_value()
            .zip(high.exact_value())
            .ok_or(Failure::Unknown)?;
        let unit = Rational::from(generator.bits(bits)) >> bits;
        Attempt::<Number>::Ok(Number::from((high - &low) * unit + low).with_precision(precision))
    };
    fill(dimensions, || {
        let re = draw(&sides[0])?;
        Ok(if is_complex {
            Number::complex(re, draw(&sides[1])?)
        } else {
            re
        }
        .into())
    })
}

fn random(call: &mut Call) -> Attempt {
    let kind = match call.args.first().map(Expr::as_symbol) {
        None => sym::Real,
        Some(Some(kind @ (sym::Real | sym::Complex))) => kind,
        Some(Some(sym::Integer)) if call.args.len() < 3 => {
            let range = integer_range(call, 1, 0)?;
            return integers(call.session, range, &[]);
        }
        Some(_) => return Err(call.wrong(0, "randt")),
    };
    let precision = match call.args.len() {
        3 => call.read(2, "prec", read_precision)?,
        _ => Precision::Machine,
    };
    inexact_numbers(call, 1, (kind == sym::Complex, precision), &[])
}

/// Draws until a prime comes, so that each is equally likely.
fn random_prime(call: &mut Call) -> Attempt {
    let ([low, high], dimensions) = (integer_range(call, 0, 1)?, dimensions_at(call, 1)?);
    let low = next_prime(low.max(2.into()) - 1, 1)?;
    if low > high {
        return Err(Failure::message("noprime", [call.args[0].clone()]));
    }
    let width = high - &low;
    let mut generator = Generator::of(call.session);
    fill(&dimensions, || {
        loop {
            guard::poll()?;
            let candidate = generator.integer_up_to(&width) + &low;
            if is_prime(&candidate)? {
                return Ok(candidate.into());
            }
        }
    })
}
