//! Roots modulo an integer. Those of a value that shares a prime with the modulus repeat with a shorter period.

use rug::Integer;
use rug::ops::Pow;

use super::factor::factor;
use crate::flint::number_theory::roots_of_unit;
use crate::guard::{self, Halt};

const MOST_ROOTS: u32 = 1_000_000;
const TOO_MANY: Halt = Halt::Limit("max-list-length");

/// The roots are these residues plus any multiple of the period, which divides the modulus.
pub struct Roots {
    /// In order.
    pub residues: Vec<Integer>,
    pub period: Integer,
}

impl Roots {
    /// The `x` with `x^degree == value` modulo a positive number. The degree is not zero.
    pub fn of(value: &Integer, degree: u16, modulus: &Integer) -> Result<Roots, Halt> {
        let each = factor(modulus)?
            .into_iter()
            .map(|(prime, power)| Roots::of_prime_power(value, degree, prime, power))
            .collect::<Result<Vec<_>, _>>()?;
        let mut roots = Roots {
            residues: vec![Integer::new()],
            period: 1.into(),
        };
        if each.iter().any(|roots| roots.residues.is_empty()) {
            roots.residues.clear();
        }
        for next in each {
            roots = roots.combined(&next)?;
        }
        roots.residues.sort();
        Ok(roots)
    }

    fn of_prime_power(
        value: &Integer,
        degree: u16,
        prime: Integer,
        power: u32,
    ) -> Result<Roots, Halt> {
        let raised = |exponent: u32| Integer::from((&prime).pow(exponent));
        let residue = value.clone().modulo(&raised(power));
        if residue.is_zero() {
            return Ok(Roots {
                residues: vec![Integer::new()],
                period: raised(power.div_ceil(degree.into())),
            });
        }
        let (unit, times) = residue.remove_factor(&prime);
        let (scale, left) = (raised(times / u32::from(degree)), power - times);
        let period = raised(left) * &scale;
        let units = if times.is_multiple_of(degree.into()) {
            guard::abandonable(move || roots_of_unit(&unit, degree, &[(prime, left)], MOST_ROOTS))?
        } else {
            Some(Vec::new())
        };
        let residues = units
            .ok_or(TOO_MANY)?
            .into_iter()
            .map(|unit| unit * &scale)
            .collect();
        Ok(Roots { residues, period })
    }

    /// The periods are coprime.
    fn combined(self, other: &Roots) -> Result<Roots, Halt> {
        if self.residues.len().saturating_mul(other.residues.len()) > MOST_ROOTS as usize {
            return Err(TOO_MANY);
        }
        let inverse = self
            .period
            .clone()
            .invert(&other.period)
            .unwrap_or_default();
        let mut residues = Vec::new();
        for own in &self.residues {
            guard::poll()?;
            residues.extend(other.residues.iter().map(|residue| {
                (Integer::from(residue - own) * &inverse).modulo(&other.period) * &self.period + own
            }));
        }
        let period = self.period * &other.period;
        Ok(Roots { residues, period })
    }

    /// All roots below the modulus, in order.
    pub fn below(&self, modulus: &Integer) -> Result<Vec<Integer>, Halt> {
        let count = Integer::from(modulus / &self.period) * self.residues.len();
        let count = count.to_usize().ok_or(TOO_MANY)?;
        guard::check_length(count as u64)?;
        guard::reserve(
            (count as u64).saturating_mul(48 + u64::from(modulus.significant_bits()) / 8),
        )?;
        let root = |index: usize| {
            guard::charge(1);
            let (turn, place) = (index / self.residues.len(), index % self.residues.len());
            Integer::from(&self.period * turn) + &self.residues[place]
        };
        Ok((0..count).map(root).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_roots_are_those_that_a_search_finds() {
        for (modulus, degree) in
            (1..=81u64).flat_map(|modulus| (2..=4).map(move |degree| (modulus, degree)))
        {
            for value in 0..modulus {
                let searched =
                    (0..modulus).filter(|x| u64::pow(*x, u32::from(degree)) % modulus == value);
                let roots = Roots::of(&value.into(), degree, &modulus.into()).unwrap();
                assert_eq!(
                    roots.below(&modulus.into()).unwrap(),
                    searched.collect::<Vec<_>>(),
                    "{value} {degree} {modulus}"
                );
            }
        }
    }
}
