//! Lets kernels of our own write a polynomial's arrays directly, on every core.
//!
//! FLINT allocates each big coefficient by itself. Here they lie side by side in an arena that the
//! polynomial owns, each behind a GMP header, so that FLINT can read them where they are.

use std::collections::BTreeMap;
use std::ptr::NonNull;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use flint3_sys as sys;
use gmp_mpfr_sys::gmp::mpz_t;

use super::Polynomial;
use crate::flint::integer::{Fmpq, SMALL_MAX};
use crate::guard::{self, Guard, Halt};

/// How FLINT packs a term's exponents into words, the last word being the most significant.
/// Multiplying monomials adds their words.
pub struct Layout {
    bits: usize,
    words: usize,
    /// The word and the shift of each variable.
    places: Vec<(usize, usize)>,
}

impl Layout {
    /// A layout with room for these exponents, one for each variable.
    pub fn new(degrees: &[u64]) -> Layout {
        const MIN_BITS: usize = 8;
        let highest = degrees.iter().copied().max().unwrap_or(0);
        assert!(highest <= super::MAX_DEGREE && !degrees.is_empty());
        // FLINT keeps the top bit of each field clear, to detect overflow.
        let bits = MIN_BITS.max(65 - highest.leading_zeros() as usize);
        let per_word = 64 / bits;
        let places = (0..degrees.len())
            .rev()
            .map(|field| (field / per_word, field % per_word * bits));
        Layout {
            bits,
            words: degrees.len().div_ceil(per_word),
            places: places.collect(),
        }
    }

    pub fn words(&self) -> usize {
        self.words
    }

    /// Multiplies a packed monomial by a power of one variable.
    #[inline]
    pub fn raise(&self, monomial: &mut [u64], variable: usize, exponent: u64) {
        let (word, shift) = self.places[variable];
        monomial[word] += exponent << shift;
    }

    /// Divides a packed monomial by a power of one variable that it holds.
    #[inline]
    pub fn lower(&self, monomial: &mut [u64], variable: usize, exponent: u64) {
        let (word, shift) = self.places[variable];
        monomial[word] -= exponent << shift;
    }

    pub fn pack(&self, exponents: &[u64]) -> Vec<u64> {
        let mut monomial = vec![0; self.words];
        for (variable, &exponent) in exponents.iter().enumerate() {
            self.raise(&mut monomial, variable, exponent);
        }
        monomial
    }
}

/// Blocks of big integers. A block never grows past its capacity, so its contents never move.
pub(super) type Arena = Vec<Vec<u64>>;

const HEADER_WORDS: usize = size_of::<mpz_t>().div_ceil(8);
const BLOCK_WORDS: std::ops::RangeInclusive<usize> = 1 << 8..=1 << 16;

#[derive(Default)]
struct Terms {
    coefficients: Vec<sys::fmpz>,
    monomials: Vec<u64>,
}

/// Takes the terms that one job makes. A zero coefficient is dropped.
#[derive(Default)]
pub struct Run {
    terms: Terms,
    arena: Arena,
}

impl Run {
    #[inline]
    pub fn push(&mut self, monomial: &[u64], value: i128) {
        let magnitude = value.unsigned_abs();
        if magnitude > SMALL_MAX as u128 {
            self.push_limbs(
                monomial,
                value < 0,
                &[magnitude as u64, (magnitude >> 64) as u64],
            );
        } else if value != 0 {
            self.push_word(monomial, value as i64);
        }
    }

    /// The limbs are the magnitude, least significant first.
    #[inline]
    pub fn push_limbs(&mut self, monomial: &[u64], negative: bool, mut limbs: &[u64]) {
        while let [rest @ .., 0] = limbs {
            limbs = rest;
        }
        let word = match *limbs {
            [] => return,
            [small] if small <= SMALL_MAX as u64 => {
                if negative {
                    -(small as i64)
                } else {
                    small as i64
                }
            }
            _ => self.store(negative, limbs),
        };
        self.push_word(monomial, word);
    }

    #[inline]
    fn push_word(&mut self, monomial: &[u64], coefficient: sys::fmpz) {
        self.terms.coefficients.push(coefficient);
        match *monomial {
            [word] => self.terms.monomials.push(word),
            _ => self.terms.monomials.extend_from_slice(monomial),
        }
    }

    #[inline]
    fn store(&mut self, negative: bool, limbs: &[u64]) -> sys::fmpz {
        let needed = HEADER_WORDS + limbs.len();
        if self
            .arena
            .last()
            .is_none_or(|block| block.capacity() - block.len() < needed)
        {
            let doubled = self.arena.last().map_or(0, |block| 2 * block.capacity());
            let words = doubled.clamp(*BLOCK_WORDS.start(), *BLOCK_WORDS.end());
            self.arena.push(Vec::with_capacity(words.max(needed)));
        }
        let block = self.arena.last_mut().expect("a block was just added");
        let size = i32::try_from(limbs.len()).expect("the guard bounds the size of an integer");
        // SAFETY: the block has room for the header and the limbs, and both are written in full.
        unsafe {
            let header = block.as_mut_ptr().add(block.len());
            let digits = NonNull::new_unchecked(header.add(HEADER_WORDS));
            digits
                .as_ptr()
                .copy_from_nonoverlapping(limbs.as_ptr(), limbs.len());
            header.cast::<mpz_t>().write(mpz_t {
                alloc: size,
                size: if negative { -size } else { size },
                d: digits,
            });
            block.set_len(block.len() + needed);
            (header.expose_provenance() >> 2) as i64 | (SMALL_MAX + 1)
        }
    }
}

/// A polynomial to be written by numbered jobs, whose terms follow each other in that order.
/// No two terms may have the same monomial, and the coefficients may have no common factor.
pub struct Assembly<'a> {
    pub layout: &'a Layout,
    pub content: &'a Fmpq,
    pub jobs: usize,
    /// How many terms to make room for at first.
    pub capacity: usize,
    /// Whether the terms descend as they come, starting with a positive coefficient.
    pub sorted: bool,
}

/// Appends the jobs' terms in order, however the threads finish.
struct Collector {
    result: Polynomial,
    words: usize,
    next_job: usize,
    waiting: BTreeMap<usize, Terms>,
    spare: Vec<Terms>,
    halt: Option<Halt>,
}

impl Assembly<'_> {
    /// Each thread calls `worker` once, and gives what that returns its share of the jobs.
    pub fn run<W>(&self, worker: impl Fn() -> W + Sync) -> Result<Polynomial, Halt>
    where
        W: FnMut(usize, &mut Run) -> Result<(), Halt>,
    {
        let collector = Mutex::new(Collector::new(self)?);
        let lock = || collector.lock().unwrap_or_else(PoisonError::into_inner);
        let next_job = AtomicUsize::new(0);
        let work = || {
            let (mut write, mut run) = (worker(), Run::default());
            let mut jobs = std::iter::repeat_with(|| next_job.fetch_add(1, Relaxed))
                .take_while(|&job| job < self.jobs);
            let outcome = jobs.try_for_each(|job| {
                guard::poll()?;
                write(job, &mut run)?;
                lock().accept(job, &mut run.terms)
            });
            let mut collector = lock();
            collector
                .result
                .arena
                .get_or_insert_default()
                .append(&mut run.arena);
            if let Err(halt) = outcome {
                collector.halt = Some(halt);
                next_job.store(self.jobs, Relaxed);
            }
        };
        if self.jobs > 1 && rayon::current_num_threads() > 1 {
            let guard = Guard::current();
            rayon::in_place_scope(|scope| {
                for _ in 1..rayon::current_num_threads().min(self.jobs) {
                    scope.spawn(|_| guard.clone().scope(work));
                }
                work();
            });
        } else {
            work();
        }
        collector
            .into_inner()
            .unwrap_or_else(PoisonError::into_inner)
            .finish(self)
    }
}

impl Collector {
    fn new(assembly: &Assembly) -> Result<Collector, Halt> {
        let mut result = Polynomial::zero(assembly.layout.places.len());
        result.arena = Some(Arena::new());
        result.raw.zpoly[0].bits = assembly.layout.bits as u64;
        let (waiting, spare) = Default::default();
        let mut collector = Collector {
            result,
            words: assembly.layout.words,
            next_job: 0,
            waiting,
            spare,
            halt: None,
        };
        collector.resize(assembly.capacity)?;
        Ok(collector)
    }

    /// Takes a job's terms, and leaves empty buffers in their place.
    fn accept(&mut self, job: usize, terms: &mut Terms) -> Result<(), Halt> {
        self.waiting.insert(job, std::mem::take(terms));
        while let Some(mut ready) = self.waiting.remove(&self.next_job) {
            self.append(&ready)?;
            self.next_job += 1;
            ready.coefficients.clear();
            ready.monomials.clear();
            self.spare.push(ready);
        }
        *terms = self.spare.pop().unwrap_or_default();
        Ok(())
    }

    fn append(&mut self, terms: &Terms) -> Result<(), Halt> {
        let (length, added) = (self.result.len(), terms.coefficients.len());
        assert_eq!(terms.monomials.len(), added * self.words);
        if length + added > self.result.raw.zpoly[0].alloc as usize {
            self.resize(length + added + length / 2)?;
        }
        let target = &mut self.result.raw.zpoly[0];
        // SAFETY: both arrays have room for `length + added` terms.
        unsafe {
            target
                .coeffs
                .add(length)
                .copy_from_nonoverlapping(terms.coefficients.as_ptr(), added);
            target
                .exps
                .add(length * self.words)
                .copy_from_nonoverlapping(terms.monomials.as_ptr(), added * self.words);
        }
        target.length += added as i64;
        Ok(())
    }

    /// Makes room for `capacity` terms, which is no less than the present length.
    fn resize(&mut self, capacity: usize) -> Result<(), Halt> {
        let capacity = capacity.max(1);
        let target = &mut self.result.raw.zpoly[0];
        guard::reserve(
            capacity
                .saturating_sub(target.alloc as usize)
                .saturating_mul(8 + 8 * self.words) as u64,
        )?;
        // SAFETY: the arrays are null or come from FLINT's allocator, and the sizes are not zero.
        unsafe {
            target.coeffs = sys::flint_realloc(target.coeffs.cast(), 8 * capacity).cast();
            target.exps = sys::flint_realloc(target.exps.cast(), 8 * capacity * self.words).cast();
        }
        target.alloc = capacity as i64;
        Ok(())
    }

    fn finish(mut self, assembly: &Assembly) -> Result<Polynomial, Halt> {
        if let Some(halt) = self.halt {
            return Err(halt);
        }
        if self.result.is_zero() {
            return Ok(self.result.zero_like());
        }
        self.resize(self.result.len())?;
        let mut result = self.result;
        let context = result.context.0.zctx.as_ptr();
        let (content, terms) = (result.raw.content.as_mut_ptr(), &mut result.raw.zpoly[0]);
        // SAFETY: sorting swaps coefficients and negating in place flips signs; neither frees one.
        unsafe {
            sys::fmpq_set(content, assembly.content.as_ptr());
            if !assembly.sorted {
                sys::fmpz_mpoly_sort_terms(terms, context);
                if sys::fmpz_sgn(terms.coeffs) < 0 {
                    sys::_fmpz_vec_neg(terms.coeffs, terms.coeffs, terms.length);
                    sys::fmpq_neg(content, content);
                }
            }
            debug_assert!(sys::fmpq_mpoly_is_canonical(result.as_ptr(), result.context()) != 0);
        }
        Ok(result)
    }
}
