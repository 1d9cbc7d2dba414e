//! The random generator: xoshiro256++, seeded through SplitMix64.
//!
//! Only integer arithmetic and portable routines touch the stream, so a seed gives the same one on every machine.

use std::hash::{BuildHasher, RandomState};

use ferberite_core::eval::Session;
use rug::Integer;
use rug::integer::Order;

pub struct Generator<'s>(&'s mut [u64; 4]);

fn mix(state: &mut u64) -> u64 {
    *state = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let word = (*state ^ (*state >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let word = (word ^ (word >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    word ^ (word >> 31)
}

/// The state for a seed of any length. A seed of one word is SplitMix64's own.
pub fn seeded(words: impl IntoIterator<Item = u64>) -> [u64; 4] {
    let absorb = |mut state: u64, word: u64| mix(&mut state) ^ word;
    let mut state = words.into_iter().reduce(absorb).unwrap_or(0);
    std::array::from_fn(|_| mix(&mut state))
}

impl<'s> Generator<'s> {
    /// The session's generator, which the operating system seeds if the program has not.
    pub fn of(session: &'s mut Session) -> Self {
        let unpredictable = || seeded([RandomState::new().hash_one(0_u8)]);
        Self(session.random_state.get_or_insert_with(unpredictable))
    }

    #[inline]
    pub fn word(&mut self) -> u64 {
        let [a, b, c, d] = *self.0;
        let (c, e) = (c ^ a, d ^ b);
        *self.0 = [a ^ e, b ^ c, c ^ (b << 17), e.rotate_left(45)];
        a.wrapping_add(d).rotate_left(23).wrapping_add(a)
    }

    /// Uniform from 0 up to but not including 1.
    #[inline]
    pub fn unit(&mut self) -> f64 {
        (self.word() >> 11) as f64 / (1_u64 << 53) as f64
    }

    /// Uniform from 0 to `most`, without bias.
    #[inline]
    pub fn up_to(&mut self, most: u64) -> u64 {
        let Some(count) = most.checked_add(1) else {
            return self.word();
        };
        loop {
            let product = u128::from(self.word()) * u128::from(count);
            if product as u64 >= count || product as u64 >= count.wrapping_neg() % count {
                return (product >> 64) as u64;
            }
        }
    }

    /// An index among `length` things, of which there must be some.
    pub fn index(&mut self, length: usize) -> usize {
        self.up_to(length as u64 - 1) as usize
    }

    pub fn bits(&mut self, count: u32) -> Integer {
        let words: Vec<u64> = (0..count.div_ceil(64)).map(|_| self.word()).collect();
        Integer::from_digits(&words, Order::Lsf).keep_bits(count)
    }

    /// As [`Generator::up_to`], for a bound of any size.
    pub fn integer_up_to(&mut self, most: &Integer) -> Integer {
        if let Some(most) = most.to_u64() {
            return self.up_to(most).into();
        }
        loop {
            let candidate = self.bits(most.significant_bits());
            if candidate <= *most {
                return candidate;
            }
        }
    }
}
