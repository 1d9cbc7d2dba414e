//! Plans a product: cuts it into slices that can be summed apart, each within the cache.
//!
//! Terms that agree in the outer variables, the most significant ones, form a group. A slice is all
//! pairs of groups whose outer exponents add up to the same. Inner exponents and digit positions are
//! numbered in mixed radix, so multiplying two terms adds their cell numbers.

use std::cmp::Reverse;
use std::ops::Range;

use rustc_hash::FxHashSet;

use super::digits::Radix;
use super::estimate::{Shape, Span};
use crate::flint::mpoly::Polynomial;

/// The most cells in an array of sums. Only the cells in use need to fit the cache.
const MAX_ARRAY_CELLS: u64 = 1 << 18;
/// How many products of terms a pair of groups should have, and how many it must.
const GOOD_PAIR: f64 = 1024.0;
const WORTHWHILE_PAIR: f64 = 16.0;
const MAX_PAIRS: f64 = 8e6;
/// With fewer terms in a factor, FLINT's heap is so small that it costs less than planning.
const MIN_TERMS: usize = 16;
/// A hash table and a sort beat FLINT's heap only if this many products fall into the average cell.
const MIN_HASHED_COLLISIONS: usize = 3;
const SAMPLED_PRODUCTS: usize = 1 << 18;
/// How many products of digits cost as much as one word of a Kronecker product.
const KRONECKER_WORD_COST: f64 = 150.0;
/// How many cells can be seen to be unused in the time of one product.
const SCANNED_PER_PRODUCT: f64 = 128.0;
/// The products of digits in one job.
const JOB_PRODUCTS: usize = 1 << 17;

/// One digit of one term.
#[derive(Clone, Copy)]
pub struct Entry {
    pub cell: u64,
    pub digit: i64,
}

pub struct Group {
    outer: u64,
    pub entries: Vec<Entry>,
}

pub struct Pair {
    /// The number, in mixed radix, of the slice's outer exponents.
    pub outer: u64,
    pub groups: [u32; 2],
}

/// Where the sums of a slice are kept.
#[derive(Clone, Copy, PartialEq)]
pub enum Method {
    /// An array that is read in full after each slice.
    Dense,
    /// An array with marks on the parts in use.
    Marked,
    Hashed,
}

pub struct Plan<'a> {
    pub spans: &'a [Span],
    pub outer_variables: usize,
    pub cells: u64,
    pub radix: Radix,
    pub method: Method,
    pub groups: [Vec<Group>; 2],
    /// In descending order of slices.
    pub pairs: Vec<Pair>,
    /// Ranges of pairs, each made of whole slices.
    pub jobs: Vec<Range<usize>>,
}

impl<'a> Plan<'a> {
    /// `None` where FLINT is expected to be faster.
    pub fn new(
        factors: [&Polynomial; 2],
        shapes: &[Shape; 2],
        result: &'a Shape,
    ) -> Option<Plan<'a>> {
        if factors[0].len().min(factors[1].len()) < MIN_TERMS {
            return None;
        }
        let radix = Radix::new(factors)?;
        let products = shapes[0].terms * shapes[1].terms;
        if kronecker_wins(result, products, radix) {
            return None;
        }
        let spans = &result.spans[..];
        let (outer_variables, cells) = choose_outer_variables(factors, spans, radix, products)?;
        let groups = [0, 1].map(|side| {
            group(
                factors[side],
                &shapes[side].spans,
                spans,
                outer_variables,
                radix,
            )
        });
        let pairs = pair_up(&groups);
        let slices = pairs
            .chunk_by(|first, second| first.outer == second.outer)
            .count();
        let scanned = slices as f64 * cells as f64;
        let method = match products * radix.products() {
            _ if cells > MAX_ARRAY_CELLS => Method::Hashed,
            work if scanned < work / 2.0 => Method::Dense,
            work if scanned < work * SCANNED_PER_PRODUCT => Method::Marked,
            _ => Method::Hashed,
        };
        if method == Method::Hashed && !collide_often(&groups, &pairs) {
            return None;
        }
        let jobs = divide_into_jobs(&groups, &pairs);
        Some(Plan {
            spans,
            outer_variables,
            cells,
            radix,
            method,
            groups,
            pairs,
            jobs,
        })
    }
}

/// Whether FLINT would pack the factors into two long integers, and gain by it.
fn kronecker_wins(result: &Shape, products: f64, radix: Radix) -> bool {
    const FLINT_DENSITY: f64 = 128.0;
    let monomials: f64 = result
        .spans
        .iter()
        .map(|span| span.high as f64 + 1.0)
        .product();
    monomials * FLINT_DENSITY < products
        && monomials * result.limbs() * KRONECKER_WORD_COST < products * radix.products()
}

fn combinations(spans: &[Span], start: u64) -> Option<u64> {
    spans
        .iter()
        .try_fold(start, |product, span| product.checked_mul(span.count()))
}

/// The number of outer variables, and of cells. More outer variables mean smaller slices, but also
/// smaller groups and so shorter inner loops.
fn choose_outer_variables(
    factors: [&Polynomial; 2],
    spans: &[Span],
    radix: Radix,
    products: f64,
) -> Option<(usize, u64)> {
    let [left, right] = factors.map(group_counts);
    let candidates = (1..spans.len()).filter_map(|outer| {
        combinations(&spans[..outer], 1)?;
        let pairs = left[outer] as f64 * right[outer] as f64;
        let cells = combinations(&spans[outer..], radix.positions())?;
        (pairs <= MAX_PAIRS && pairs * WORTHWHILE_PAIR <= products).then_some((
            outer,
            cells,
            pairs * GOOD_PAIR <= products,
        ))
    });
    let best = candidates.max_by_key(|&(outer, cells, good)| {
        (
            cells <= MAX_ARRAY_CELLS,
            good,
            if good { outer } else { spans.len() - outer },
        )
    });
    best.map(|(outer, cells, _)| (outer, cells))
}

/// The number of groups for each number of outer variables.
fn group_counts(factor: &Polynomial) -> Vec<usize> {
    let mut counts = vec![0; factor.variables() + 1];
    counts[0] = 1;
    let mut previous = factor.exponents(0);
    for term in 1..factor.len() {
        let exponents = factor.exponents(term);
        counts[1 + exponents
            .iter()
            .zip(&previous)
            .take_while(|(own, other)| own == other)
            .count()] += 1;
        previous = exponents;
    }
    for outer in 1..counts.len() {
        counts[outer] += counts[outer - 1];
    }
    counts
}

fn group(
    factor: &Polynomial,
    own: &[Span],
    result: &[Span],
    outer_variables: usize,
    radix: Radix,
) -> Vec<Group> {
    let counts: Vec<u64> = result.iter().map(|span| span.count()).collect();
    let mut groups: Vec<Group> = Vec::new();
    for (term, coefficient) in factor.primitive_coefficients().iter().enumerate() {
        let exponents = factor.exponents(term);
        let number = |variables: Range<usize>| {
            variables.fold(0, |number, variable| {
                let step = result[variable].step;
                let offset = exponents[variable] - own[variable].low;
                number * counts[variable] + if step > 1 { offset / step } else { offset }
            })
        };
        let (outer, inner) = (
            number(0..outer_variables),
            number(outer_variables..result.len()),
        );
        let mut group = groups
            .pop_if(|group| group.outer == outer)
            .unwrap_or(Group {
                outer,
                entries: Vec::new(),
            });
        radix.cut(coefficient, |position, digit| {
            group.entries.push(Entry {
                cell: inner * radix.positions() + position,
                digit,
            });
        });
        groups.push(group);
    }
    groups
}

fn pair_up([left, right]: &[Vec<Group>; 2]) -> Vec<Pair> {
    let mut pairs = Vec::with_capacity(left.len() * right.len());
    for (first, first_index) in left.iter().zip(0..) {
        pairs.extend(right.iter().zip(0..).map(|(second, second_index)| Pair {
            outer: first.outer + second.outer,
            groups: [first_index, second_index],
        }));
    }
    pairs.sort_unstable_by_key(|pair| Reverse(pair.outer));
    pairs
}

/// Judges by the start of the middle slice.
fn collide_often(groups: &[Vec<Group>; 2], pairs: &[Pair]) -> bool {
    let middle = pairs[pairs.len() / 2].outer;
    let cells = pairs
        .iter()
        .filter(|pair| pair.outer == middle)
        .flat_map(|pair| {
            let [left, right] =
                [0, 1].map(|side| &groups[side][pair.groups[side] as usize].entries);
            left.iter()
                .flat_map(|first| right.iter().map(|second| first.cell + second.cell))
        });
    let sample: Vec<u64> = cells.take(SAMPLED_PRODUCTS).collect();
    sample.len() >= MIN_HASHED_COLLISIONS * sample.iter().collect::<FxHashSet<_>>().len()
}

fn divide_into_jobs(groups: &[Vec<Group>; 2], pairs: &[Pair]) -> Vec<Range<usize>> {
    let mut jobs = Vec::new();
    let (mut start, mut work) = (0, 0);
    for (index, pair) in pairs.iter().enumerate() {
        work += groups[0][pair.groups[0] as usize].entries.len()
            * groups[1][pair.groups[1] as usize].entries.len();
        if pairs
            .get(index + 1)
            .is_none_or(|next| work >= JOB_PRODUCTS && next.outer != pair.outer)
        {
            jobs.push(start..index + 1);
            (start, work) = (index + 1, 0);
        }
    }
    jobs
}
