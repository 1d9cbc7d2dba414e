//! Powers of a sum whose terms cannot collide, by the multinomial theorem.
//!
//! Each composition of the exponent gives one term of the result. The next composition moves one
//! factor from a term to its successor, so each coefficient and monomial follows from a known one in
//! a few operations. Ranges of compositions are independent jobs.

use rug::ops::Pow;
use rug::{Assign, Complete, Integer};

use super::compositions::{self, Share};
use super::estimate::Shape;
use super::lattice;
use crate::flint::mpoly::{Assembly, Layout, Polynomial, Run};
use crate::guard::Halt;

/// About how many words of coefficients one job writes.
const JOB_WORDS: f64 = 32768.0;
/// A job starts by computing binomials and powers afresh, which many terms must pay for.
const MIN_JOB_TERMS: usize = 512;

/// The base has at least two terms, with affinely independent exponents, and `shape` is checked.
pub fn power(base: &Polynomial, exponent: u64, shape: &Shape) -> Result<Polynomial, Halt> {
    let layout = Layout::new(&shape.degrees());
    let expansion = Expansion {
        exponent: u32::try_from(exponent).map_err(|_| Halt::Overflow)?,
        coefficients: base
            .primitive_coefficients()
            .iter()
            .map(|value| value.to_integer())
            .collect(),
        monomials: (0..base.len())
            .flat_map(|term| layout.pack(&base.exponents(term)))
            .collect(),
        words: layout.words(),
    };
    let terms = compositions::count(expansion.exponent, base.len());
    let job_terms = MIN_JOB_TERMS.max((JOB_WORDS / shape.limbs()) as usize);
    let assembly = Assembly {
        layout: &layout,
        content: &base.content().pow(exponent)?,
        jobs: terms.div_ceil(job_terms),
        capacity: terms,
        sorted: lattice::is_triangular(base),
    };
    let tables = (shape.norm_bits < 126.0).then(|| Tables::new(&expansion));
    assembly.run(|| {
        |job, run: &mut Run| {
            let (first, count) = (job * job_terms, job_terms.min(terms - job * job_terms));
            match &tables {
                Some(tables) => expansion.write(tables, first, count, run),
                None => expansion.write(&Recurrence(&expansion.coefficients), first, count, run),
            }
            Ok(())
        }
    })
}

struct Expansion {
    exponent: u32,
    coefficients: Vec<Integer>,
    /// The packed monomial of each term of the base, `words` words long.
    monomials: Vec<u64>,
    words: usize,
}

/// A way to keep, beside each share, a value from which the coefficients follow.
trait Arithmetic {
    type Value: Clone + Default;

    /// The value of `share`, where the earlier shares contribute the factor `prefix`.
    fn start(&self, prefix: &Integer, share: Share) -> Self::Value;

    /// `share` has just given up one factor. Updates its value, and sets that of the next share.
    fn pass_on(&self, share: Share, value: &mut Self::Value, next: &mut Self::Value);

    /// Writes the term of a composition whose last share is `share`.
    fn emit(&self, share: Share, value: &Self::Value, monomial: &[u64], run: &mut Run);
}

impl Expansion {
    fn monomial(&self, term: usize) -> &[u64] {
        &self.monomials[term * self.words..][..self.words]
    }

    /// Multiplies `target` by a power of a term's monomial.
    fn raise(&self, target: &mut [u64], term: usize, exponent: u32) {
        target
            .iter_mut()
            .zip(self.monomial(term))
            .for_each(|(word, factor)| *word += factor * u64::from(exponent));
    }

    /// Writes the terms of `count` compositions, starting with number `first`.
    fn write<A: Arithmetic>(&self, arithmetic: &A, first: usize, count: usize, run: &mut Run) {
        let last_term = self.coefficients.len() - 1;
        let mut shares = compositions::unrank(first, self.exponent, last_term + 1);
        let mut monomial = vec![0; self.words];
        let mut values = Vec::new();
        let mut prefix = Integer::from(1);
        for &share in &shares {
            values.push(arithmetic.start(&prefix, share));
            prefix *= factor(&self.coefficients, share);
            self.raise(&mut monomial, share.term, share.taken);
        }
        let mut top = shares.len() - 1;
        let depth = last_term.min(self.exponent as usize) + 1;
        shares.resize(depth, Share::default());
        values.resize(depth, A::Value::default());
        arithmetic.emit(shares[top], &values[top], &monomial, run);
        for _ in 1..count {
            let mut returned = 0;
            if shares[top].term == last_term {
                returned = u64::from(shares[top].taken);
                top -= 1;
            }
            shares[top].taken -= 1;
            let share = shares[top];
            let sources = self
                .monomial(share.term)
                .iter()
                .zip(self.monomial(last_term));
            for ((word, (giver, last)), taker) in monomial
                .iter_mut()
                .zip(sources)
                .zip(self.monomial(share.term + 1))
            {
                *word = *word - giver - returned * last + (returned + 1) * taker;
            }
            let (earlier, later) = values.split_at_mut(top + 1);
            arithmetic.pass_on(share, &mut earlier[top], &mut later[0]);
            if share.taken == 0 {
                values.swap(top, top + 1);
            } else {
                top += 1;
            }
            shares[top] = Share::whole(share.term + 1, share.left_over());
            arithmetic.emit(shares[top], &values[top], &monomial, run);
        }
    }
}

/// What one share contributes to a coefficient.
fn factor(coefficients: &[Integer], share: Share) -> Integer {
    Integer::binomial_u(share.remaining, share.taken).complete()
        * (&coefficients[share.term]).pow(share.taken).complete()
}

/// For results that fit two words. A share's value is the product of the earlier shares' factors.
struct Tables {
    width: usize,
    binomials: Vec<i128>,
    powers: Vec<i128>,
}

impl Tables {
    fn new(expansion: &Expansion) -> Tables {
        let width = expansion.exponent as usize + 1;
        let mut binomials = vec![0; width * width];
        binomials[0] = 1;
        for index in width..width * width {
            let left = if index % width == 0 {
                0
            } else {
                binomials[index - width - 1]
            };
            binomials[index] = left + binomials[index - width];
        }
        let powers = expansion.coefficients.iter().flat_map(|coefficient| {
            let base = coefficient.to_i128_wrapping();
            std::iter::successors(Some(1_i128), move |power| power.checked_mul(base)).take(width)
        });
        Tables {
            width,
            binomials,
            powers: powers.collect(),
        }
    }

    #[inline]
    fn power(&self, share: Share) -> i128 {
        self.powers[share.term * self.width + share.taken as usize]
    }
}

impl Arithmetic for Tables {
    type Value = i128;

    fn start(&self, prefix: &Integer, _: Share) -> i128 {
        prefix.to_i128_wrapping()
    }

    #[inline]
    fn pass_on(&self, share: Share, value: &mut i128, next: &mut i128) {
        *next = *value
            * self.binomials[share.remaining as usize * self.width + share.taken as usize]
            * self.power(share);
    }

    #[inline]
    fn emit(&self, share: Share, value: &i128, monomial: &[u64], run: &mut Run) {
        run.push(monomial, value * self.power(share));
    }
}

/// For longer results. A share's value is the coefficient when the next term takes all that is left
/// over. Neighbours differ by a short ratio, so a step takes time linear in their length.
struct Recurrence<'a>(&'a [Integer]);

impl Arithmetic for Recurrence<'_> {
    type Value = Integer;

    fn start(&self, prefix: &Integer, share: Share) -> Integer {
        let value = prefix * factor(self.0, share);
        match share.left_over() {
            0 => value,
            rest => value * factor(self.0, Share::whole(share.term + 1, rest)),
        }
    }

    #[inline]
    fn pass_on(&self, share: Share, value: &mut Integer, next: &mut Integer) {
        next.assign(&self.0[share.term + 1] * (share.taken + 1));
        *value *= &*next;
        next.assign(&self.0[share.term] * share.left_over());
        value.div_exact_mut(next);
        next.assign(&*value);
    }

    #[inline]
    fn emit(&self, _: Share, value: &Integer, monomial: &[u64], run: &mut Run) {
        run.push_limbs(monomial, value.is_negative(), value.as_limbs());
    }
}
