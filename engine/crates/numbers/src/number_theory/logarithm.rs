//! Discrete logarithms modulo an integer, by the method of Pohlig and Hellman.

use std::collections::HashMap;

use ferberite_kernel::guard::{self, Halt};
use ferberite_kernel::number_theory::factor::factor;
use rug::Integer;

/// The powers of an invertible residue.
pub struct Cycle<'a> {
    pub generator: &'a Integer,
    pub order: &'a Integer,
    pub modulus: &'a Integer,
}

impl Cycle<'_> {
    fn power(&self, base: &Integer, exponent: &Integer) -> Integer {
        base.clone()
            .pow_mod(exponent, self.modulus)
            .unwrap_or_default()
    }

    /// The least positive exponent that gives the residue, if any does.
    pub fn logarithm(&self, residue: &Integer) -> Result<Option<Integer>, Halt> {
        // The logarithm is known modulo `period`, which grows by one prime at a time.
        let (mut known, mut period) = (Integer::new(), Integer::from(1));
        for (prime, multiplicity) in factor(self.order)? {
            let root = self.power(self.generator, &(self.order.clone() / &prime));
            for _ in 0..multiplicity {
                let rest = self.power(self.generator, &known.as_neg()) * residue;
                let target = self.power(&rest, &(self.order.clone() / &period / &prime));
                let Some(digit) = self.search(&root, &prime, target)? else {
                    return Ok(None);
                };
                known += digit * &period;
                period *= &prime;
            }
        }
        let holds = self
            .power(self.generator, &known)
            .is_congruent(residue, self.modulus);
        Ok(holds.then(|| if known.is_zero() { period } else { known }))
    }

    /// The logarithm to a base of the given order, by baby steps and giant steps.
    fn search(
        &self,
        base: &Integer,
        order: &Integer,
        mut target: Integer,
    ) -> Result<Option<Integer>, Halt> {
        const ENTRY_BYTES: u64 = 80;
        if target == 1 {
            return Ok(Some(Integer::ZERO));
        }
        let steps = (order.clone().sqrt() + 1u32).to_u64().ok_or(Halt::Memory)?;
        let bytes = ENTRY_BYTES + u64::from(self.modulus.significant_bits()) / 4;
        guard::reserve(steps.saturating_mul(bytes))?;
        let (mut table, mut power) = (HashMap::new(), Integer::from(1));
        for baby in 0..steps {
            guard::poll()?;
            let next = Integer::from(&power * base) % self.modulus;
            table
                .entry(std::mem::replace(&mut power, next))
                .or_insert(baby);
        }
        let stride = self.power(base, &-Integer::from(steps));
        for giant in 0..steps {
            guard::poll()?;
            if let Some(baby) = table.get(&target) {
                return Ok(Some(Integer::from(giant) * steps + baby));
            }
            target = target * &stride % self.modulus;
        }
        Ok(None)
    }
}
