//! The second half of the quadratic sieve: combining smooth values into a congruence of squares.

use std::collections::hash_map::Entry;

use rug::Integer;
use rustc_hash::FxHashMap;

use crate::guard::{self, Halt};

/// Relations beyond the number of primes. Each gives an even chance of a divisor.
const SURPLUS: usize = 48;

/// `root^2` is congruent to the product of `factors` and `large_prime`.
pub(super) struct Relation {
    pub root: Integer,
    /// Indices into the factor base, with repeats. The index just past it stands for -1.
    pub factors: Vec<usize>,
    /// 1 if there is none. In a complete relation it occurs twice.
    pub large_prime: u64,
}

pub(super) struct Relations<'a> {
    modulus: &'a Integer,
    primes: Vec<u32>,
    complete: Vec<Relation>,
    by_large_prime: FxHashMap<u64, Relation>,
}

impl<'a> Relations<'a> {
    pub fn new(modulus: &'a Integer, primes: Vec<u32>) -> Relations<'a> {
        Relations {
            modulus,
            primes,
            complete: Vec::new(),
            by_large_prime: FxHashMap::default(),
        }
    }

    pub fn suffice(&self) -> bool {
        self.complete.len() >= self.primes.len() + SURPLUS
    }

    pub fn insert(&mut self, mut relation: Relation) {
        if relation.large_prime != 1 {
            match self.by_large_prime.entry(relation.large_prime) {
                Entry::Vacant(slot) => {
                    slot.insert(relation);
                    return;
                }
                Entry::Occupied(partner) => {
                    relation.root *= &partner.get().root;
                    relation.factors.extend(&partner.get().factors);
                }
            }
        }
        self.complete.push(relation);
    }

    /// Finds products of relations that are squares, by Gaussian elimination modulo 2.
    pub fn proper_divisor(&self) -> Result<Option<Integer>, Halt> {
        // A row holds the relations that it combines, then the parities of their exponents.
        let history = self.complete.len().div_ceil(64);
        let width = history + (self.primes.len() + 1).div_ceil(64);
        guard::reserve((8 * width * self.primes.len()) as u64)?;
        let mut pivots: Vec<Vec<u64>> = vec![Vec::new(); self.primes.len() + 1];
        'relations: for (number, relation) in self.complete.iter().enumerate() {
            guard::poll()?;
            let mut row = vec![0u64; width];
            row[number / 64] = 1 << (number % 64);
            for index in &relation.factors {
                row[history + index / 64] ^= 1 << (index % 64);
            }
            // The rare large primes go first, which keeps the rows sparse for longest.
            while row.len() > history {
                let Some(bit) = row[row.len() - 1].checked_ilog2() else {
                    row.pop();
                    continue;
                };
                let pivot = &mut pivots[64 * (row.len() - 1 - history) + bit as usize];
                if pivot.is_empty() {
                    *pivot = row;
                    continue 'relations;
                }
                row.iter_mut()
                    .zip(pivot.iter())
                    .for_each(|(word, other)| *word ^= other);
            }
            if let Some(divisor) = self.divisor_from_square(&row) {
                return Ok(Some(divisor));
            }
        }
        Ok(None)
    }

    fn divisor_from_square(&self, selection: &[u64]) -> Option<Integer> {
        let (mut left, mut right) = (Integer::from(1), Integer::from(1));
        let mut unpaired = vec![false; self.primes.len() + 1];
        let selected = |number: usize| selection[number / 64] >> (number % 64) & 1 == 1;
        for (_, relation) in self
            .complete
            .iter()
            .enumerate()
            .filter(|pair| selected(pair.0))
        {
            for &index in &relation.factors {
                unpaired[index] ^= true;
                if !unpaired[index] {
                    right *= self.primes.get(index).copied().unwrap_or(1);
                }
            }
            left = left * &relation.root % self.modulus;
            right = right * relation.large_prime % self.modulus;
        }
        Some((left - right).gcd(self.modulus))
            .filter(|divisor| *divisor != 1 && divisor != self.modulus)
    }
}
