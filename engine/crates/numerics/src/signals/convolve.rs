//! Sliding a kernel over an array.

use ferberite_core::arguments::per_level;
use ferberite_core::eval::{Attempt, Builtin, Call, Failure};
use ferberite_core::expr::array::{Array, Entries, Entry};
use ferberite_core::expr::{Expr, deep, sym};
use ferberite_core::structure::array::{
    advance, build, checked_size, cyclic, dimensions, entry, tabulate,
};
use ferberite_core::structure::span::index_at;
use ferberite_kernel::guard;
use rustfft::num_complex::Complex64;

use super::fft;

/// From a kernel of so many entries on, transforms are quicker than sums.
const WORTH_TRANSFORMS: usize = 256;

const fn sliding(name: &str) -> Builtin {
    Builtin::new(name).messages(&[
        (
            "kldims",
            "The kernel and the list of `1` are not arrays of one rank with entries.",
        ),
        (
            "ohp",
            "Positions in the kernel are expected at position `1` in `2`.",
        ),
    ])
}

pub static BUILTINS: &[Builtin] = &[
    sliding("ListConvolve").typed(2, 7, |call| slide(call, true)),
    sliding("ListCorrelate").typed(2, 7, |call| slide(call, false)),
];

struct Axis {
    kernel: usize,
    list: usize,
    /// The index in the list under the first entry of the kernel at the first step. It may be negative.
    start: i64,
    steps: usize,
}

struct Sliding<'a> {
    kernel: &'a Expr,
    list: &'a Expr,
    /// Repeated in every direction beyond the list.
    padding: &'a Expr,
    axes: Vec<Axis>,
    is_reversed: bool,
}

/// The positions in the kernel that meet the first and the last element, for each level.
fn alignments(spec: &Expr, rank: usize) -> Option<[Vec<i64>; 2]> {
    let side = |side: &Expr| per_level(side, rank, Expr::as_i64);
    match spec.operands(sym::List) {
        [both] => Some([side(both)?, side(both)?]),
        [first, last] => Some([side(first)?, side(last)?]),
        _ => None,
    }
}

fn slide(call: &mut Call, is_reversed: bool) -> Attempt {
    let args = call.args;
    let (kernel, list) = (&args[0], &args[1]);
    if !kernel.has_head(sym::List) || !list.has_head(sym::List) {
        return Err(Failure::Unknown);
    }
    let level = call.optional::<std::num::NonZeroUsize>(6)?.map(usize::from);
    let sizes = dimensions(kernel, level.unwrap_or(usize::MAX));
    let lengths = dimensions(list, sizes.len());
    if lengths.len() < level.unwrap_or(sizes.len()) || sizes.contains(&0) || lengths.contains(&0) {
        return Err(Failure::message("kldims", [call.expr.clone()]));
    }
    let sign = if is_reversed { -1 } else { 1 };
    let read_axes = |spec: &Expr| {
        let [first, last] = alignments(spec, sizes.len())?;
        let axis = |level: usize| {
            let (kernel, list) = (sizes[level], lengths[level]);
            let (first, last) = (
                index_at(first[level].checked_mul(sign)?, kernel)?,
                index_at(last[level].checked_mul(sign)?, kernel)?,
            );
            Some(Axis {
                kernel,
                list,
                start: -(first as i64),
                steps: (list + first).saturating_sub(last),
            })
        };
        (0..sizes.len()).map(axis).collect::<Option<Vec<_>>>()
    };
    let within = Expr::list([sign.into(), (-sign).into()]);
    let axes = read_axes(args.get(2).unwrap_or(&within)).ok_or_else(|| call.wrong(2, "ohp"))?;
    let sliding = Sliding {
        kernel,
        list,
        padding: args.get(3).unwrap_or(list),
        axes,
        is_reversed,
    };
    let [times, plus] = [(4, sym::Times), (5, sym::Plus)]
        .map(|(index, head)| args.get(index).cloned().unwrap_or(head.into()));
    let steps: Vec<usize> = sliding.axes.iter().map(|axis| axis.steps).collect();
    if checked_size(&steps)? == 0 {
        return Ok(tabulate(&steps, |_| Expr::NULL)?);
    }
    if times.is(sym::Times)
        && plus.is(sym::Plus)
        && let Some(sums) = sliding.of_machine_numbers(&steps)?
    {
        return Ok(sums);
    }
    build(&sym::List.into(), &steps, |step| {
        Ok(call.session.evaluate(
            &sliding
                .combination(step, &mut Vec::new(), [&times, &plus])
                .unwrap_or_default(),
        )?)
    })
}

impl Sliding<'_> {
    /// What lies at these distances from the start. `None` beyond the list, if the padding is empty.
    fn under(&self, distances: impl Iterator<Item = usize> + Clone) -> Option<Expr> {
        let indices = self
            .axes
            .iter()
            .zip(distances)
            .map(|(axis, distance)| axis.start + distance as i64);
        if self
            .axes
            .iter()
            .zip(indices.clone())
            .all(|(axis, index)| (0..axis.list as i64).contains(&index))
        {
            return Some(entry(self.list, indices.map(|index| index as usize)).clone());
        }
        let is_empty = self.padding.has_head(sym::List) && self.padding.length() == 0;
        let wrap = |row, index| {
            if Expr::has_head(row, sym::List) {
                cyclic(row, index)
            } else {
                row
            }
        };
        (!is_empty).then(|| indices.fold(self.padding, wrap).clone())
    }

    /// The unevaluated `plus[times[k, a], …]` at one step, with a `plus` for each level below `offsets`.
    fn combination(
        &self,
        step: &[usize],
        offsets: &mut Vec<usize>,
        heads @ [times, plus]: [&Expr; 2],
    ) -> Option<Expr> {
        let Some(axis) = self.axes.get(offsets.len()) else {
            let place = |(axis, &offset): (&Axis, &usize)| {
                if self.is_reversed {
                    axis.kernel - 1 - offset
                } else {
                    offset
                }
            };
            let weight = entry(self.kernel, self.axes.iter().zip(&*offsets).map(place));
            let value = self.under(
                step.iter()
                    .zip(&*offsets)
                    .map(|(step, offset)| step + offset),
            )?;
            return Some(Expr::call(times, [weight.clone(), value]));
        };
        let term = |offset| {
            offsets.push(offset);
            let term = deep(|| self.combination(step, offsets, heads));
            offsets.pop();
            term
        };
        Some(Expr::call(plus, (0..axis.kernel).filter_map(term)))
    }

    /// In the padded array, laid out flat, each entry of the kernel is at a fixed distance from the first.
    fn of_machine_numbers(&self, steps: &[usize]) -> Attempt<Option<Expr>> {
        let has_rank = |array: &std::borrow::Cow<Array>| array.rank() == self.axes.len();
        let (Some(kernel), Some(list)) = (
            Array::of(self.kernel).filter(has_rank),
            Array::of(self.list).filter(has_rank),
        ) else {
            return Ok(None);
        };
        let extents: Vec<usize> = self
            .axes
            .iter()
            .map(|axis| axis.steps + axis.kernel - 1)
            .collect();
        let is_unpadded =
            self.axes.iter().all(|axis| axis.start == 0) && extents == list.dimensions();
        let mut padded = Vec::new();
        let mut index = vec![0; extents.len()];
        for _ in (0..checked_size(&extents)?).filter(|_| !is_unpadded) {
            let value = self.under(index.iter().copied()).unwrap_or(Expr::ZERO);
            // Exact padding beside inexact data does not make the sums exact.
            padded.push(match value.as_i64() {
                Some(whole) if list.slice::<f64>().is_some() => Expr::real(whole as f64),
                _ => value,
            });
            advance(&mut index, &extents);
        }
        let padded = Expr::list(padded);
        let Some(signal) = (if is_unpadded {
            Some(list)
        } else {
            Array::of(&padded).filter(|flat| flat.rank() == 1)
        }) else {
            return Ok(None);
        };
        let (mut offsets, starts) = (
            places(kernel.dimensions(), &extents),
            places(steps, &extents),
        );
        if self.is_reversed {
            offsets.reverse();
        }
        let layout = Layout {
            offsets,
            starts,
            steps,
        };
        Ok(
            match (
                kernel.entries(),
                signal.entries(),
                kernel.reals().zip(signal.reals()),
            ) {
                (Entries::Integers(weights), Entries::Integers(signal), _) => {
                    let add = |sum: Option<i64>, weight: i64, x: i64| {
                        sum?.checked_add(weight.checked_mul(x)?)
                    };
                    let sums = layout
                        .sums(weights, signal, Some(0), add)?
                        .into_iter()
                        .collect::<Option<Vec<_>>>();
                    sums.map(|sums| Expr::array(steps, sums))
                }
                (_, _, Some((weights, signal))) if weights.len() < WORTH_TRANSFORMS => layout
                    .finite(
                        layout.sums(&weights, &signal, 0.0, |sum, weight, x| sum + weight * x)?,
                    ),
                (_, _, reals) => {
                    let sums = layout.complex_sums(&kernel, &signal)?.into_iter();
                    match reals {
                        Some(_) => layout.finite(sums.map(|z| z.re).collect()),
                        None => layout.finite(sums.map(|z| [z.re, z.im]).collect()),
                    }
                }
            },
        )
    }
}

/// The row-major places, in an array of `extents`, of the corner block of these dimensions.
fn places(dimensions: &[usize], extents: &[usize]) -> Vec<usize> {
    dimensions
        .iter()
        .zip(extents)
        .fold(vec![0], |outer, (&length, &extent)| {
            outer
                .into_iter()
                .flat_map(|place| place * extent..place * extent + length)
                .collect()
        })
}

struct Layout<'a> {
    /// For each entry of the kernel, its distance from the start.
    offsets: Vec<usize>,
    starts: Vec<usize>,
    steps: &'a [usize],
}

impl Layout<'_> {
    fn sums<T: Copy, S: Copy>(
        &self,
        weights: &[T],
        signal: &[T],
        zero: S,
        add: impl Fn(S, T, T) -> S,
    ) -> Attempt<Vec<S>> {
        const CHUNK: usize = 2048;
        let mut sums = vec![zero; self.starts.last().map_or(0, |last| last + 1)];
        for (index, chunk) in sums.chunks_mut(CHUNK).enumerate() {
            guard::poll()?;
            for (&weight, offset) in weights.iter().zip(&self.offsets) {
                let pairs = chunk.iter_mut().zip(&signal[index * CHUNK + offset..]);
                pairs.for_each(|(sum, &x)| *sum = add(*sum, weight, x));
            }
        }
        Ok(self.starts.iter().map(|&start| sums[start]).collect())
    }

    fn complex_sums(&self, kernel: &Array, signal: &Array) -> Attempt<Vec<Complex64>> {
        guard::reserve(signal.size() as u64 * 128)?;
        let [weights, signal] = [kernel, signal].map(|array| {
            array
                .complexes()
                .iter()
                .map(|&[re, im]| Complex64::new(re, im))
                .collect::<Vec<_>>()
        });
        if weights.len() < WORTH_TRANSFORMS {
            return self.sums(&weights, &signal, Complex64::ZERO, |sum, weight, x| {
                sum + weight * x
            });
        }
        let mut spread =
            vec![Complex64::ZERO; self.offsets.iter().max().map_or(0, |last| last + 1)];
        self.offsets
            .iter()
            .zip(weights)
            .for_each(|(&offset, weight)| spread[offset] = weight);
        let sums = fft::correlate(&spread, &signal);
        Ok(self.starts.iter().map(|&start| sums[start]).collect())
    }

    fn finite<T: Entry>(&self, mut sums: Vec<T>) -> Option<Expr> {
        T::settle(&mut sums).then(|| Expr::array(self.steps, sums))
    }
}
