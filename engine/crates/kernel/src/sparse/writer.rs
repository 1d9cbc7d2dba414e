//! Turns the cells of a slice back into terms.

use super::product::Sums;
use super::split::Plan;
use crate::flint::mpoly::{Layout, Run};

/// One variable's digit in a number of mixed radix.
struct Wheel {
    variable: usize,
    count: u64,
    step: u64,
    digit: u64,
}

/// Follows a number as a mileage counter does: a short step down turns the last wheel alone, and
/// needs no division.
struct Counter {
    /// Least significant first.
    wheels: Vec<Wheel>,
    number: u64,
}

impl Counter {
    fn new(plan: &Plan, variables: std::ops::Range<usize>) -> Counter {
        let wheel = |variable: usize| {
            let span = plan.spans[variable];
            Wheel {
                variable,
                count: span.count(),
                step: span.step,
                digit: 0,
            }
        };
        Counter {
            wheels: variables.rev().map(wheel).collect(),
            number: 0,
        }
    }

    /// Changes the exponents in `monomial` from those of the last number to those of this one.
    #[inline]
    fn turn_to(&mut self, number: u64, layout: &Layout, monomial: &mut [u64]) {
        let (mut from, mut to) = (std::mem::replace(&mut self.number, number), number);
        for wheel in &mut self.wheels {
            let is_near = to <= from && from - to <= wheel.digit;
            let digit = if is_near {
                wheel.digit - (from - to)
            } else {
                to % wheel.count
            };
            layout.lower(monomial, wheel.variable, wheel.digit * wheel.step);
            layout.raise(monomial, wheel.variable, digit * wheel.step);
            wheel.digit = digit;
            if is_near {
                return;
            }
            (from, to) = (from / wheel.count, to / wheel.count);
        }
    }
}

pub struct Writer<'a> {
    plan: &'a Plan<'a>,
    layout: &'a Layout,
    outer: Counter,
    inner: Counter,
    monomial: Vec<u64>,
    digit_sums: Vec<i128>,
}

impl<'a> Writer<'a> {
    pub fn new(plan: &'a Plan, layout: &'a Layout) -> Writer<'a> {
        Writer {
            plan,
            layout,
            outer: Counter::new(plan, 0..plan.outer_variables),
            inner: Counter::new(plan, plan.outer_variables..plan.spans.len()),
            monomial: layout.pack(&plan.spans.iter().map(|span| span.low).collect::<Vec<_>>()),
            digit_sums: vec![0; plan.radix.positions() as usize],
        }
    }

    /// Empties the sums of the slice numbered `outer` into `run`.
    pub fn write(&mut self, outer: u64, sums: &mut impl Sums, run: &mut Run) {
        self.outer.turn_to(outer, self.layout, &mut self.monomial);
        let positions = self.plan.radix.positions();
        if positions == 1 {
            return sums.drain(|cell, sum| {
                self.inner.turn_to(cell, self.layout, &mut self.monomial);
                run.push(&self.monomial, sum);
            });
        }
        let mut current = None;
        sums.drain(|cell, sum| {
            if let Some(finished) = current
                .replace(cell / positions)
                .filter(|&inner| inner != cell / positions)
            {
                self.join(finished, run);
            }
            self.digit_sums[(cell % positions) as usize] = sum;
        });
        if let Some(finished) = current {
            self.join(finished, run);
        }
    }

    fn join(&mut self, inner: u64, run: &mut Run) {
        self.inner.turn_to(inner, self.layout, &mut self.monomial);
        self.plan.radix.join(&self.digit_sums, &self.monomial, run);
        self.digit_sums.fill(0);
    }
}
