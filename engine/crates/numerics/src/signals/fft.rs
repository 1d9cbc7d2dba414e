//! Fast transforms of machine numbers.

use std::f64::consts::PI;

use ferberite_kernel::guard::{self, Halt};
use rustfft::FftPlanner;
use rustfft::num_complex::Complex64;

/// Changes each line of a row-major array, along one axis after another. `change` gets whole lines end to end.
pub fn along_axes<T: Copy>(
    entries: &mut [T],
    dimensions: &[usize],
    mut change: impl FnMut(&mut [T], usize),
) -> Result<(), Halt> {
    let mut stride = entries.len();
    for &length in dimensions {
        guard::poll()?;
        stride /= length;
        if stride == 1 {
            change(entries, length);
            continue;
        }
        for block in entries.chunks_mut(length * stride) {
            let source = |place: usize| place % length * stride + place / length;
            let mut lines: Vec<T> = (0..block.len()).map(|place| block[source(place)]).collect();
            change(&mut lines, length);
            lines
                .into_iter()
                .enumerate()
                .for_each(|(place, x)| block[source(place)] = x);
        }
    }
    Ok(())
}

/// Each line `u` becomes the sums of `u[r] exp(2 pi i frequency r s / length)`.
pub fn transform(
    planner: &mut FftPlanner<f64>,
    lines: &mut [Complex64],
    length: usize,
    frequency: i64,
) {
    if frequency == -1 {
        return planner.plan_fft_forward(length).process(lines);
    }
    planner.plan_fft_inverse(length).process(lines);
    if frequency != 1 {
        let step = frequency.rem_euclid(length as i64) as usize;
        for line in lines.chunks_mut(length) {
            let moved: Vec<_> = (0..length).map(|s| line[s * step % length]).collect();
            line.copy_from_slice(&moved);
        }
    }
}

/// The sums of `u[r] exp(i pi (r + a) (s + b) / half_period)`, for each place `s` of `u`.
pub fn shifted_sums(
    planner: &mut FftPlanner<f64>,
    u: &[f64],
    half_period: usize,
    [a, b]: [f64; 2],
) -> Vec<Complex64> {
    let phase = |turns: f64| Complex64::cis(PI * turns / half_period as f64);
    let mut line: Vec<_> = u
        .iter()
        .enumerate()
        .map(|(r, &x)| phase(r as f64 * b) * x)
        .collect();
    line.resize(2 * half_period, Complex64::ZERO);
    transform(planner, &mut line, 2 * half_period, 1);
    (0..u.len())
        .map(|s| line[s] * phase(a * (s as f64 + b)))
        .collect()
}

/// The sums of `kernel[r] signal[s + r]`, for each place `s` where the kernel fits.
pub fn correlate(kernel: &[Complex64], signal: &[Complex64]) -> Vec<Complex64> {
    let length = signal.len().next_power_of_two();
    let mut planner = FftPlanner::new();
    let [weights, mut sums] = [(kernel, 1), (signal, -1)].map(|(line, frequency)| {
        let mut line = line.to_vec();
        line.resize(length, Complex64::ZERO);
        transform(&mut planner, &mut line, length, frequency);
        line
    });
    sums.iter_mut()
        .zip(weights)
        .for_each(|(sum, weight)| *sum *= weight / length as f64);
    transform(&mut planner, &mut sums, length, 1);
    sums.truncate(signal.len() + 1 - kernel.len());
    sums
}
