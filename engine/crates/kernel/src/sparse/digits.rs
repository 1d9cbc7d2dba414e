//! Long coefficients as signed digits, so that all products are of single words and their sums
//! need no carries until the end.

use crate::flint::integer::Fmpz;
use crate::flint::mpoly::{Polynomial, Run};

/// The size of a sum of products, leaving room in an `i128` for the sign and a carry.
const SUM_BITS: u32 = 125;
const MAX_WIDTH: u32 = 63;

/// The most digits in a coefficient. For longer ones GMP's multiplication is faster.
const MAX_DIGITS: u32 = 16;

/// How the coefficients of two factors are cut up.
#[derive(Clone, Copy)]
pub struct Radix {
    width: u32,
    /// The number of digits in each factor's longest coefficient.
    digits: [u32; 2],
}

impl Radix {
    pub fn new(factors: [&Polynomial; 2]) -> Option<Radix> {
        let bits = factors.map(|factor| {
            factor
                .primitive_coefficients()
                .iter()
                .map(Fmpz::bits)
                .max()
                .unwrap_or(1)
        });
        let bits = [u32::try_from(bits[0]).ok()?, u32::try_from(bits[1]).ok()?];
        let product_bits = SUM_BITS - (factors[0].len().min(factors[1].len()).ilog2() + 1);
        if bits[0].max(bits[1]) <= MAX_WIDTH && bits[0] + bits[1] <= product_bits {
            return Some(Radix {
                width: MAX_WIDTH,
                digits: [1, 1],
            });
        }
        let width = (product_bits - MAX_DIGITS.ilog2()) / 2;
        let digits = bits.map(|bits| bits.div_ceil(width));
        (digits[0].max(digits[1]) <= MAX_DIGITS).then_some(Radix { width, digits })
    }

    /// The number of digit positions in a product.
    pub fn positions(self) -> u64 {
        u64::from(self.digits[0] + self.digits[1] - 1)
    }

    /// The most products of digits in one product of coefficients.
    pub fn products(self) -> f64 {
        f64::from(self.digits[0] * self.digits[1])
    }

    /// Gives the position and value of each digit that is not zero. All have the coefficient's sign.
    pub fn cut(self, coefficient: &Fmpz, mut take: impl FnMut(u64, i64)) {
        let width = u64::from(self.width);
        coefficient.with_limbs(|negative, limbs| {
            let limb = |index: u64| u128::from(limbs.get(index as usize).copied().unwrap_or(0));
            for position in 0..coefficient.bits().div_ceil(width) {
                let (index, shift) = (position * width / 64, position * width % 64);
                let digit =
                    ((limb(index) | limb(index + 1) << 64) >> shift & ((1 << width) - 1)) as i64;
                if digit != 0 {
                    take(position, if negative { -digit } else { digit });
                }
            }
        });
    }

    /// Writes the term whose coefficient has the sums `sums` at its digit positions.
    pub fn join(self, sums: &[i128], monomial: &[u64], run: &mut Run) {
        let negative = sums
            .iter()
            .fold(0, |carry, sum| (sum + carry) >> self.width)
            < 0;
        let mut limbs = [0; 2 * MAX_DIGITS as usize + 2];
        let (mut carry, mut bit) = (0, 0);
        let mut sums = sums.iter();
        while sums.len() > 0 || carry != 0 {
            carry += sums
                .next()
                .map_or(0, |&sum| if negative { -sum } else { sum });
            let digit = ((carry & ((1 << self.width) - 1)) as u128) << (bit % 64);
            limbs[bit / 64] |= digit as u64;
            limbs[bit / 64 + 1] = (digit >> 64) as u64;
            carry >>= self.width;
            bit += self.width as usize;
        }
        run.push_limbs(monomial, negative, &limbs[..bit.div_ceil(64)]);
    }
}
