//! The self-initialising quadratic sieve, with one large prime.
//!
//! FLINT has one too, but it cannot be interrupted, keeps its relations in a file under `/tmp`,
//! and aborts when it cannot write there.

use rug::Integer;
use rustc_hash::FxHashSet;

use super::primes;
use super::relations::{Relation, Relations};
use crate::flint::number_theory::sqrt_mod_word;
use crate::guard::{self, Halt};

pub(super) const MAX_BITS: u32 = 290;

/// For numbers of up to so many bits: the size of the factor base and half the sieve's length.
const PARAMETERS: [(u32, usize, u32); 13] = [
    (80, 100, 4_096),
    (100, 160, 8_192),
    (120, 320, 16_384),
    (140, 600, 16_384),
    (155, 1_000, 16_384),
    (170, 1_600, 16_384),
    (185, 2_400, 32_768),
    (200, 3_600, 32_768),
    (215, 5_500, 65_536),
    (230, 8_000, 65_536),
    (250, 13_000, 98_304),
    (270, 20_000, 131_072),
    (MAX_BITS, 28_000, 196_608),
];

/// Primes below this cost the most to sieve with and say the least, so they are left out.
const SMALLEST_SIEVED: u32 = 30;
/// How many times the largest prime of the base a relation's one large prime may be.
const LARGE_PRIME_FACTOR: u64 = 64;

/// A prime of the factor base, and a square root of the number modulo it.
struct BasePrime {
    prime: u32,
    root: u32,
}

struct Sieve {
    /// The number to factor, times a small multiplier.
    target: Integer,
    base: Vec<BasePrime>,
    half_length: u32,
    large_bound: u64,
    cells: Vec<u8>,
}

/// The polynomial `((a x + b)^2 - target) / a`, with its two first zeros in the sieve for each prime.
struct Polynomial<'a> {
    a: Integer,
    b: Integer,
    factors_of_a: &'a [usize],
    zeros: Vec<[u32; 2]>,
}

/// Splits an odd composite of 65 to [`MAX_BITS`] bits that is no perfect power, or rarely fails.
pub(super) fn proper_divisor(n: &Integer) -> Result<Option<Integer>, Halt> {
    let Some(mut sieve) = Sieve::new(n) else {
        return Ok(None);
    };
    let mut relations = Relations::new(n, sieve.base.iter().map(|entry| entry.prime).collect());
    let mut used = FxHashSet::default();
    let mut state = 1u64;
    let mut repeats = 0;
    while !relations.suffice() {
        let factors = sieve.choose_factors(&mut state);
        if used.insert(factors.clone()) {
            repeats = 0;
            sieve.sieve_family(&factors, &mut relations)?;
        } else if repeats > 1000 {
            return Ok(None);
        } else {
            repeats += 1;
        }
    }
    relations.proper_divisor()
}

/// The Knuth-Schroeppel multiplier, which makes the most small primes usable.
fn multiplier(n: &Integer) -> u32 {
    let score = |k: u32| {
        let multiple = Integer::from(n * k);
        let twos = [2.0, 0.5, 1.0, 0.5][multiple.mod_u(8) as usize / 2] * 2f64.ln();
        let odd = primes::up_to(1000)
            .unwrap_or_default()
            .iter()
            .skip(1)
            .map(|&prime| {
                f64::from(multiple.jacobi(&prime.into()) + 1) * f64::from(prime).ln()
                    / f64::from(prime - 1)
            });
        twos + odd.sum::<f64>() - f64::from(k).ln() / 2.0
    };
    let scored = [1, 3, 5, 7, 11, 13, 15, 17, 19, 21, 23, 29].map(|k| (score(k), k));
    scored
        .into_iter()
        .max_by(|left, right| left.0.total_cmp(&right.0))
        .map_or(1, |best| best.1)
}

/// The inverse of `value` modulo `prime`, or 0 if there is none.
fn inverse(value: u32, prime: u32) -> u64 {
    let (mut remainders, mut cofactors) = ((prime, value), (0i64, 1i64));
    while remainders.1 != 0 {
        cofactors = (
            cofactors.1,
            cofactors.0 - i64::from(remainders.0 / remainders.1) * cofactors.1,
        );
        remainders = (remainders.1, remainders.0 % remainders.1);
    }
    cofactors.0.rem_euclid(prime.into()) as u64
}

impl Sieve {
    fn new(n: &Integer) -> Option<Sieve> {
        let &(_, size, half_length) = PARAMETERS
            .iter()
            .find(|row| n.significant_bits() <= row.0)?;
        let target = Integer::from(n * multiplier(n));
        let usable = |&prime: &u32| {
            Some(BasePrime {
                prime,
                root: sqrt_mod_word(target.mod_u(prime).into(), prime.into())? as u32,
            })
        };
        let base: Vec<_> = primes::up_to(40 * size as u64)?
            .iter()
            .filter_map(usable)
            .take(size)
            .collect();
        let large_bound = u64::from(base.last()?.prime) * LARGE_PRIME_FACTOR;
        Some(Sieve {
            target,
            base,
            half_length,
            large_bound,
            cells: vec![0; 2 * half_length as usize],
        })
    }

    /// Indices of primes whose product is near `Sqrt[2 target] / half_length`, the best `a`.
    fn choose_factors(&self, state: &mut u64) -> Vec<usize> {
        let log2 = |index: usize| f64::from(self.base[index].prime).log2();
        let mut missing =
            (self.target.to_f64().log2() + 1.0) / 2.0 - f64::from(self.half_length).log2();
        let count = (missing / log2(self.base.len() / 2).min(11.0))
            .ceil()
            .max(3.0);
        let first = self
            .base
            .partition_point(|entry| entry.prime < SMALLEST_SIEVED);
        let index_near = |bits: f64| {
            self.base
                .partition_point(|entry| f64::from(entry.prime) < bits.exp2())
                .clamp(first, self.base.len() - 1)
        };
        let (low, high) = (
            index_near(missing / count - 1.0),
            index_near(missing / count + 1.0),
        );
        let mut chosen = Vec::new();
        while chosen.len() < count as usize {
            *state = state
                .wrapping_mul(6_364_136_223_846_793_005)
                .wrapping_add(1);
            let last = chosen.len() + 1 == count as usize;
            let mut index = if last {
                index_near(missing)
            } else {
                low + (*state >> 33) as usize % (high - low + 1)
            };
            while chosen.contains(&index) {
                index = if index + 1 < self.base.len() {
                    index + 1
                } else {
                    first
                };
            }
            missing -= log2(index);
            chosen.push(index);
        }
        chosen.sort_unstable();
        chosen
    }

    /// Sieves every polynomial with one `a`, stepping between the values of `b` in Gray code.
    fn sieve_family(
        &mut self,
        factors_of_a: &[usize],
        relations: &mut Relations,
    ) -> Result<(), Halt> {
        let a: Integer = factors_of_a
            .iter()
            .map(|&index| self.base[index].prime)
            .product();
        let term = |&index: &usize| {
            let BasePrime { prime, root } = self.base[index];
            let others = Integer::from(&a / prime);
            let scale = inverse(others.mod_u(prime), prime) * u64::from(root) % u64::from(prime);
            others * scale
        };
        let terms: Vec<Integer> = factors_of_a.iter().map(term).collect();
        let b: Integer = terms.iter().sum();
        let mut steps = vec![Vec::new(); terms.len()];
        let mut zeros = Vec::new();
        for &BasePrime { prime, root } in &self.base {
            let (scale, modulus) = (inverse(a.mod_u(prime), prime), u64::from(prime));
            for (term, steps) in terms.iter().zip(&mut steps) {
                steps.push((2 * u64::from(term.mod_u(prime)) * scale % modulus) as u32);
            }
            let minus_b = prime - b.mod_u(prime);
            let zero = |root: u32| {
                ((u64::from(root + minus_b) * scale + u64::from(self.half_length)) % modulus) as u32
            };
            zeros.push([zero(root), zero(prime - root)]);
        }
        let mut polynomial = Polynomial {
            a,
            b,
            factors_of_a,
            zeros,
        };
        for number in 1..=1u32 << (terms.len() - 1) {
            guard::poll()?;
            self.sieve(&polynomial, relations);
            let flipped = number.trailing_zeros() as usize;
            let subtract = number >> flipped & 2 == 0;
            polynomial.b += &terms[flipped] * if subtract { -2 } else { 2 };
            for ((zeros, entry), &step) in polynomial
                .zeros
                .iter_mut()
                .zip(&self.base)
                .zip(&steps[flipped])
            {
                let step = if subtract { step } else { entry.prime - step };
                *zeros =
                    zeros.map(|zero| (zero + step).min((zero + step).wrapping_sub(entry.prime)));
            }
        }
        Ok(())
    }

    fn sieve(&mut self, polynomial: &Polynomial, relations: &mut Relations) {
        let value_bits = self.target.significant_bits() / 2 + self.half_length.ilog2();
        let threshold = (value_bits - self.large_bound.ilog2() - 10).min(128);
        // A cell's top bit comes on when it reaches the threshold.
        self.cells.fill(128 - threshold as u8);
        let cells = &mut self.cells[..];
        for (entry, zeros) in self
            .base
            .iter()
            .zip(&polynomial.zeros)
            .skip_while(|pair| pair.0.prime < SMALLEST_SIEVED)
        {
            let (step, weight) = (
                entry.prime as usize,
                (entry.prime + entry.prime / 2).ilog2() as u8,
            );
            let (mut first, mut second) = (
                zeros[0].min(zeros[1]) as usize,
                zeros[0].max(zeros[1]) as usize,
            );
            while second < cells.len() {
                cells[first] = cells[first].wrapping_add(weight);
                cells[second] = cells[second].wrapping_add(weight);
                (first, second) = (first + step, second + step);
            }
            if let Some(cell) = cells.get_mut(first) {
                *cell = cell.wrapping_add(weight);
            }
        }
        for (number, chunk) in self.cells.as_chunks::<64>().0.iter().enumerate() {
            if chunk.iter().fold(0, |any, cell| any | cell) >= 128 {
                for offset in (0..64).filter(|&offset| chunk[offset] >= 128) {
                    self.divide_out(polynomial, (64 * number + offset) as u32, relations);
                }
            }
        }
    }

    /// Records the value at `position` if it is smooth but for at most one large prime.
    fn divide_out(&self, polynomial: &Polynomial, position: u32, relations: &mut Relations) {
        let root =
            Integer::from(&polynomial.a * (i64::from(position) - i64::from(self.half_length)))
                + &polynomial.b;
        let mut value = (Integer::from(root.square_ref()) - &self.target).div_exact(&polynomial.a);
        let mut factors = polynomial.factors_of_a.to_vec();
        if value.is_negative() {
            factors.push(self.base.len());
            value.abs_mut();
        }
        let hits = self
            .base
            .iter()
            .zip(&polynomial.zeros)
            .enumerate()
            .filter_map(|(index, (entry, zeros))| {
                let residue = position % entry.prime;
                (residue == zeros[0] || residue == zeros[1]).then_some(index)
            });
        for index in hits
            .chain([0])
            .chain(polynomial.factors_of_a.iter().copied())
        {
            while value > 1 && value.is_divisible_u(self.base[index].prime) {
                value.div_exact_u_mut(self.base[index].prime);
                factors.push(index);
            }
        }
        if let Some(rest) = value
            .to_u64()
            .filter(|rest| (1..self.large_bound).contains(rest))
        {
            relations.insert(Relation {
                root,
                factors,
                large_prime: rest,
            });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn semiprimes_of_every_small_size_are_split() {
        let mut random = fastrand::Rng::with_seed(3);
        for bits in (33..=62).step_by(2) {
            let pair = [(); 2]
                .map(|()| Integer::from(random.u64(1 << (bits - 1)..1 << bits)).next_prime());
            let divisor = proper_divisor(&pair.iter().product()).ok().flatten();
            assert!(
                divisor.is_some_and(|divisor| pair.contains(&divisor)),
                "{pair:?}"
            );
        }
    }
}
