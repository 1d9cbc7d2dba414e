//! Multiplies two polynomials slice by slice, adding each product of digits straight into its cell.

use rustc_hash::FxHashMap;

use super::split::{Entry, Method, Pair, Plan};
use super::writer::Writer;
use crate::flint::integer::Fmpq;
use crate::flint::mpoly::{Assembly, Layout, Polynomial, Run};
use crate::guard::{self, Halt};

const PRODUCTS_BETWEEN_POLLS: usize = 1 << 20;

pub fn multiply(plan: &Plan, content: &Fmpq) -> Result<Polynomial, Halt> {
    let cells = plan.cells as usize;
    match plan.method {
        Method::Dense => multiply_in(plan, content, || Dense(vec![0; cells])),
        Method::Marked => multiply_in(plan, content, || Marked::new(cells)),
        Method::Hashed => multiply_in(plan, content, Hashed::default),
    }
}

fn multiply_in<S: Sums>(
    plan: &Plan,
    content: &Fmpq,
    empty: impl Fn() -> S + Sync,
) -> Result<Polynomial, Halt> {
    let layout = &Layout::new(&plan.spans.iter().map(|span| span.high).collect::<Vec<_>>());
    let assembly = Assembly {
        layout,
        content,
        jobs: plan.jobs.len(),
        capacity: 0,
        sorted: true,
    };
    assembly.run(|| {
        let mut sums = empty();
        let mut writer = Writer::new(plan, layout);
        move |job: usize, run: &mut Run| {
            for slice in plan.pairs[plan.jobs[job].clone()]
                .chunk_by(|first, second| first.outer == second.outer)
            {
                accumulate(plan, slice, &mut sums)?;
                writer.write(slice[0].outer, &mut sums, run);
            }
            Ok(())
        }
    })
}

fn accumulate(plan: &Plan, slice: &[Pair], sums: &mut impl Sums) -> Result<(), Halt> {
    let mut products = 0;
    for pair in slice {
        let [left, right] =
            [0, 1].map(|side| &plan.groups[side][pair.groups[side] as usize].entries[..]);
        let (short, long) = if left.len() <= right.len() {
            (left, right)
        } else {
            (right, left)
        };
        for &entry in short {
            sums.add_row(entry, long);
            products += long.len();
            if products > PRODUCTS_BETWEEN_POLLS {
                products = 0;
                guard::poll()?;
            }
        }
    }
    Ok(())
}

/// The running sums of one slice.
pub trait Sums {
    /// Adds the products of `entry` with each of `row`.
    fn add_row(&mut self, entry: Entry, row: &[Entry]);

    /// Gives the cells whose sums are not zero, in descending order, and clears them.
    fn drain(&mut self, take: impl FnMut(u64, i128));
}

#[inline]
fn product(left: Entry, right: Entry) -> i128 {
    i128::from(left.digit) * i128::from(right.digit)
}

#[inline]
fn drain_cells(sums: &mut [i128], first_cell: usize, take: &mut impl FnMut(u64, i128)) {
    for (offset, sum) in sums
        .iter_mut()
        .enumerate()
        .rev()
        .filter(|(_, sum)| **sum != 0)
    {
        take((first_cell + offset) as u64, std::mem::take(sum));
    }
}

struct Dense(Vec<i128>);

impl Sums for Dense {
    #[inline]
    fn add_row(&mut self, entry: Entry, row: &[Entry]) {
        let sums = &mut self.0[entry.cell as usize..];
        for &other in row {
            sums[other.cell as usize] += product(entry, other);
        }
    }

    fn drain(&mut self, mut take: impl FnMut(u64, i128)) {
        drain_cells(&mut self.0, 0, &mut take);
    }
}

/// One mark stands for the cells of one cache line. Marks are bytes, so setting one reads nothing.
struct Marked {
    sums: Vec<i128>,
    marks: Vec<u8>,
}

const CELLS_PER_MARK: usize = 4;

impl Marked {
    fn new(cells: usize) -> Marked {
        let marks = cells
            .div_ceil(CELLS_PER_MARK)
            .next_multiple_of(size_of::<u64>());
        Marked {
            sums: vec![0; marks * CELLS_PER_MARK],
            marks: vec![0; marks],
        }
    }
}

impl Sums for Marked {
    #[inline]
    fn add_row(&mut self, entry: Entry, row: &[Entry]) {
        let (sums, marks) = (&mut self.sums[..], &mut self.marks[..]);
        for &other in row {
            let cell = (entry.cell + other.cell) as usize;
            sums[cell] += product(entry, other);
            marks[cell / CELLS_PER_MARK] = 1;
        }
    }

    fn drain(&mut self, mut take: impl FnMut(u64, i128)) {
        for (index, marks) in self
            .marks
            .as_chunks_mut::<8>()
            .0
            .iter_mut()
            .enumerate()
            .rev()
        {
            let mut set = u64::from_le_bytes(*marks);
            while let Some(bit) = set.checked_ilog2() {
                set ^= 1 << bit;
                *marks = [0; 8];
                let first_cell = (8 * index + bit as usize / 8) * CELLS_PER_MARK;
                drain_cells(
                    &mut self.sums[first_cell..][..CELLS_PER_MARK],
                    first_cell,
                    &mut take,
                );
            }
        }
    }
}

#[derive(Default)]
struct Hashed {
    places: FxHashMap<u64, usize>,
    sums: Vec<i128>,
    order: Vec<(u64, usize)>,
}

impl Sums for Hashed {
    #[inline]
    fn add_row(&mut self, entry: Entry, row: &[Entry]) {
        for &other in row {
            let cell = entry.cell + other.cell;
            let place = *self.places.entry(cell).or_insert_with(|| {
                self.order.push((cell, self.sums.len()));
                self.sums.push(0);
                self.sums.len() - 1
            });
            self.sums[place] += product(entry, other);
        }
    }

    fn drain(&mut self, mut take: impl FnMut(u64, i128)) {
        self.places.clear();
        // Clearing takes time in the capacity, which one large slice must not fix for all others.
        self.places.shrink_to(8 * self.sums.len());
        self.order
            .sort_unstable_by_key(|&(cell, _)| std::cmp::Reverse(cell));
        for (cell, place) in self
            .order
            .drain(..)
            .filter(|&(_, place)| self.sums[place] != 0)
        {
            take(cell, self.sums[place]);
        }
        self.sums.clear();
    }
}
