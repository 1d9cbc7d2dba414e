//! The discrete Fourier, cosine and sine transforms, along every axis of an array.

use ferberite_core::arguments::each;
use ferberite_core::eval::{Attempt, Builtin, Call, Failure, Session};
use ferberite_core::expr::array::Array;
use ferberite_core::expr::{Expr, sym};
use ferberite_core::formula::formula;
use ferberite_core::numeric::{self, approximate, is_numeric, to_f64};
use ferberite_core::structure::array::{flatten, full_dimensions};
use ferberite_kernel::guard;
use ferberite_kernel::number::Precision;
use rustfft::FftPlanner;
use rustfft::num_complex::Complex64;

use super::fft::{along_axes, shifted_sums, transform};
use crate::lists::value;

ferberite_core::symbols! { FourierParameters }

const fn transforming(name: &str) -> Builtin {
    Builtin::new(name).messages(&[
        (
            "fftl",
            "A rectangular array of numbers is expected at position `1` in `2`.",
        ),
        (
            "psl",
            "A list of positions in the array is expected at position `1` in `2`.",
        ),
        (
            "type",
            "A type from 1 to 4 that fits the data is expected at position `1` in `2`.",
        ),
    ])
}

pub static BUILTINS: &[Builtin] = &[
    transforming("Fourier")
        .typed(1, 2, |call| fourier(call, 1))
        .options(&[(FourierParameters, "{0, 1}")]),
    transforming("InverseFourier")
        .typed(1, 2, |call| fourier(call, -1))
        .options(&[(FourierParameters, "{0, 1}")]),
    transforming("FourierDCT").typed(1, 2, |call| trigonometric(call, false)),
    transforming("FourierDST").typed(1, 2, |call| trigonometric(call, true)),
];

enum Samples {
    Machine(Vec<Complex64>),
    /// Of arbitrary precision, or beyond the range of doubles.
    Precise(Vec<Expr>),
}

fn samples(call: &Call) -> Attempt<(Vec<usize>, Samples)> {
    let list = &call.args[0];
    if let Some(array) = Array::of(list) {
        guard::reserve(array.size() as u64 * 64)?;
        let entries = match array.reals() {
            Some(reals) => reals.iter().map(Complex64::from).collect(),
            None => array
                .complexes()
                .iter()
                .map(|&[re, im]| Complex64::new(re, im))
                .collect(),
        };
        return Ok((array.dimensions().to_vec(), Samples::Machine(entries)));
    }
    if !list.has_head(sym::List) && !is_numeric(list) {
        return Err(Failure::Unknown);
    }
    let dimensions = call.read(0, "fftl", |list| {
        full_dimensions(list).filter(|all| !all.contains(&0))
    })?;
    let precision = match numeric::precision(list) {
        Precision::Exact => Precision::Machine,
        inexact => inexact,
    };
    let numbers = flatten(list, list.head(), usize::MAX)?;
    let numbers: Option<Vec<_>> = numbers
        .iter()
        .map(|entry| approximate(entry, precision))
        .collect();
    let numbers = numbers.ok_or_else(|| call.wrong(0, "fftl"))?;
    let samples = match precision == Precision::Machine
        && numbers.iter().all(|z| z.precision() == Precision::Machine)
    {
        true => Samples::Machine(
            numbers
                .iter()
                .map(|z| Complex64::new(z.to_f64(), z.im().to_f64()))
                .collect(),
        ),
        false => Samples::Precise(numbers.into_iter().map(Expr::from).collect()),
    };
    Ok((dimensions, samples))
}

/// The transform from its definition: `weight` gets the length and the two indices, from zero.
fn by_definition(
    session: &mut Session,
    (dimensions, entries): (&[usize], Vec<Expr>),
    weight: &dyn Fn(usize, usize, usize) -> Expr,
) -> Attempt {
    let precision = match entries
        .iter()
        .map(numeric::precision)
        .reduce(Precision::min)
    {
        Some(Precision::Digits(digits)) => Precision::Digits(digits + 10.0),
        _ => Precision::Machine,
    };
    let (mut entries, mut stride) = (entries, dimensions.iter().product::<usize>());
    for &length in dimensions {
        stride /= length;
        let mut sums = vec![Expr::ZERO; entries.len()];
        for (r, s) in (0..length).flat_map(|r| (0..length).map(move |s| (r, s))) {
            let factor = session.evaluate(&weight(length, r, s))?;
            let factor = Expr::from(approximate(&factor, precision).ok_or(Failure::Unknown)?);
            for line in 0..entries.len() / length {
                session.tick()?;
                let start = line / stride * stride * length + line % stride;
                sums[start + s * stride] =
                    &sums[start + s * stride] + &entries[start + r * stride] * &factor;
            }
        }
        entries = sums;
    }
    Ok(Expr::nested(dimensions, entries))
}

/// The place of the entry whose indices are the negatives of those at `place`.
fn mirrored(mut place: usize, dimensions: &[usize]) -> usize {
    if let [length] = dimensions {
        return if place == 0 { 0 } else { length - place };
    }
    let (mut mirror, mut stride) = (0, 1);
    for &length in dimensions.iter().rev() {
        mirror += (length - place % length) % length * stride;
        (place, stride) = (place / length, stride * length);
    }
    mirror
}

fn expressed(dimensions: &[usize], entries: Vec<Complex64>, is_real: bool) -> Expr {
    match is_real {
        true => Expr::array(dimensions, entries.into_iter().map(|z| z.re).collect()),
        false => Expr::array(
            dimensions,
            entries.into_iter().map(|z| [z.re, z.im]).collect(),
        ),
    }
}

/// Real data give a result that mirrors to its conjugate, and the other way round. Both hold exactly.
fn fast_fourier(dimensions: &[usize], mut entries: Vec<Complex64>, a: f64, b: i64) -> Attempt {
    let was_real = entries.iter().all(|z| z.im == 0.0);
    let was_mirrored = (0..entries.len())
        .all(|place| entries[mirrored(place, dimensions)] == entries[place].conj());
    let mut planner = FftPlanner::new();
    along_axes(&mut entries, dimensions, |lines, length| {
        transform(&mut planner, lines, length, b)
    })?;
    let divisor = (entries.len() as f64).powf((1.0 - a) / 2.0);
    entries.iter_mut().for_each(|z| *z /= divisor);
    for place in (0..entries.len()).filter(|_| was_real) {
        match mirrored(place, dimensions) {
            mirror if mirror == place => entries[place].im = 0.0,
            mirror if mirror > place => entries[mirror] = entries[place].conj(),
            _ => {}
        }
    }
    Ok(expressed(dimensions, entries, was_mirrored))
}

fn fourier(call: &mut Call, direction: i64) -> Attempt {
    let (dimensions, samples) = samples(call)?;
    let [a, b] = call.read_option(FourierParameters, |pair| match pair.as_list()? {
        [a, b] if to_f64(a).and(to_f64(b)).is_some() => Some([a * direction, b * direction]),
        _ => None,
    })?;
    let weight =
        |n: usize, r: usize, s: usize| formula!("n^((a - 1)/2) E^(2 Pi I b r s/n)", n, a, b, r, s);
    let all = match (samples, to_f64(&a).zip(b.as_i64())) {
        (Samples::Machine(entries), Some((a, b))) => fast_fourier(&dimensions, entries, a, b)?,
        (Samples::Machine(entries), None) => {
            let entries = entries
                .iter()
                .map(|z| Expr::array(&[], vec![[z.re, z.im]]))
                .collect();
            by_definition(call.session, (&dimensions, entries), &weight)?
        }
        (Samples::Precise(entries), _) => {
            by_definition(call.session, (&dimensions, entries), &weight)?
        }
    };
    if call.args.len() == 1 {
        return Ok(all);
    }
    let entry = |position: &Expr| {
        let indices = each(position, |index| index.as_usize()?.checked_sub(1))?;
        indices
            .into_iter()
            .try_fold(all.clone(), |array, index| array.part(index))
    };
    call.read(1, "psl", |positions| {
        positions
            .as_list()?
            .iter()
            .map(entry)
            .collect::<Option<Vec<_>>>()
    })
    .map(Expr::list)
}

/// A cosine or sine transform is `scale` times the sums of `u[r] cos or sin(pi (r + a) (s + b) / period)`.
struct Kind {
    /// `a` and `b`, in halves.
    shifts: [usize; 2],
    /// The period less the length.
    excess: isize,
    /// The square of the scale, times the period.
    power: usize,
    /// Whether the first and the last entry count half.
    halves: [bool; 2],
}

impl Kind {
    fn new(number: usize, is_sine: bool) -> Self {
        let (shifts, excess, power, halves) = match (number, is_sine) {
            (1, false) => ([0, 0], -1, 2, [true, true]),
            (2, false) => ([1, 0], 0, 1, [false, false]),
            (3, false) => ([0, 1], 0, 4, [true, false]),
            (1, true) => ([2, 2], 1, 2, [false, false]),
            (2, true) => ([1, 2], 0, 1, [false, false]),
            (3, true) => ([2, 1], 0, 4, [false, true]),
            _ => ([1, 1], 0, 2, [false, false]),
        };
        Self {
            shifts,
            excess,
            power,
            halves,
        }
    }

    fn period(&self, length: usize) -> usize {
        length.saturating_add_signed(self.excess)
    }

    fn divisor(&self, length: usize, r: usize) -> usize {
        1 + usize::from(self.halves[0] && r == 0 || self.halves[1] && r + 1 == length)
    }
}

fn trigonometric(call: &mut Call, is_sine: bool) -> Attempt {
    let (dimensions, samples) = samples(call)?;
    let read = |name: &Expr| {
        let named = ["I", "II", "III", "IV"]
            .iter()
            .position(|&roman| name.as_str() == Some(roman));
        let number = named
            .map(|index| index + 1)
            .or(name.as_usize())
            .filter(|number| (1..=4).contains(number))?;
        Some(Kind::new(number, is_sine))
            .filter(|kind| dimensions.iter().all(|&length| kind.period(length) > 0))
    };
    let kind = if call.args.len() == 2 {
        call.read(1, "type", read)?
    } else {
        Kind::new(2, is_sine)
    };
    let entries = match samples {
        Samples::Machine(entries) => entries,
        Samples::Precise(entries) => {
            let weight = |length: usize, r: usize, s: usize| {
                let (period, power, divisor) =
                    (kind.period(length), kind.power, kind.divisor(length, r));
                let quarters = (2 * r + kind.shifts[0]) * (2 * s + kind.shifts[1]);
                let wave = if is_sine { sym::Sin } else { sym::Cos };
                formula!(
                    "Sqrt[power/period] wave[Pi quarters/(4 period)]/divisor",
                    power,
                    period,
                    wave,
                    quarters,
                    divisor
                )
            };
            return by_definition(call.session, (&dimensions, entries), &weight);
        }
    };
    let mut planner = FftPlanner::new();
    let mut of_part = |part: fn(&Complex64) -> f64| {
        let mut reals: Vec<f64> = entries.iter().map(part).collect();
        along_axes(&mut reals, &dimensions, |lines, length| {
            let period = kind.period(length);
            let scale = (kind.power as f64 / period as f64).sqrt();
            for line in lines.chunks_mut(length) {
                line.iter_mut()
                    .enumerate()
                    .for_each(|(r, x)| *x /= kind.divisor(length, r) as f64);
                let sums = shifted_sums(
                    &mut planner,
                    line,
                    period,
                    kind.shifts.map(|halves| halves as f64 / 2.0),
                );
                line.iter_mut()
                    .zip(sums)
                    .for_each(|(x, sum)| *x = scale * if is_sine { sum.im } else { sum.re });
            }
        })?;
        Attempt::Ok(Expr::array(&dimensions, reals))
    };
    let re = of_part(|z| z.re)?;
    if entries.iter().all(|z| z.im == 0.0) {
        return Ok(re);
    }
    let im = of_part(|z| z.im)?;
    Ok(value!(call.session, "re + I im", re, im)?)
}
