//! The FGLM algorithm: a basis for another order, by linear algebra on the remainders of monomials.

use std::collections::BTreeMap;

use super::distributed::{Monomial, Ring, Terms, leading};
use crate::algebra::Outcome;

/// A combination of monomials of the new order, with its monic remainder in the old one.
struct Row {
    combination: Terms,
    remainder: Terms,
}

impl Ring<'_> {
    fn unit(&self, position: Option<usize>) -> Monomial {
        self.monomial((0..self.variables.len()).map(|index| u64::from(Some(index) == position)))
    }

    /// Whether the solutions are finitely many: some power of each variable leads an element.
    fn is_zero_dimensional(&self, basis: &[Terms]) -> bool {
        (0..self.variables.len()).all(|position| {
            basis
                .iter()
                .filter_map(leading)
                .any(|lead| self.exponents(lead)[position] == lead.degree())
        })
    }

    /// The reduced basis of the same ideal in `target`, unless it has infinitely many solutions.
    pub(super) fn change_order(
        &self,
        basis: &[Terms],
        target: &Ring,
    ) -> Outcome<Option<Vec<Terms>>> {
        if !self.is_zero_dimensional(basis) {
            return Ok(None);
        }
        let mut converted: Vec<Terms> = Vec::new();
        let mut rows = BTreeMap::new();
        let mut candidates = BTreeMap::from([(
            target.unit(None),
            Terms::from([(self.unit(None), self.field.one())]),
        )]);
        while let Some((monomial, value)) = candidates.pop_first() {
            if converted
                .iter()
                .filter_map(leading)
                .any(|lead| lead.divides(&monomial))
            {
                continue;
            }
            let value = self.remainder(value, basis)?;
            let row = Row {
                combination: Terms::from([(monomial.clone(), self.field.one())]),
                remainder: value.clone(),
            };
            if let Some(relation) = self.eliminate(row, &mut rows)? {
                converted.push(relation);
                continue;
            }
            for position in (0..self.variables.len()).map(Some) {
                let step = self.unit(position);
                let shifted = value
                    .iter()
                    .map(|(monomial, coefficient)| (monomial.times(&step), coefficient.clone()));
                candidates
                    .entry(monomial.times(&target.unit(position)))
                    .or_insert_with(|| shifted.collect());
            }
        }
        Ok(Some(converted))
    }

    /// The combination whose remainder vanishes, if the row depends on the others. Otherwise it joins them.
    fn eliminate(
        &self,
        mut row: Row,
        rows: &mut BTreeMap<Monomial, Row>,
    ) -> Outcome<Option<Terms>> {
        let one = self.unit(None);
        while let Some((lead, factor)) = row.remainder.last_key_value() {
            let (lead, factor) = (lead.clone(), factor.clone());
            let Some(pivot) = rows.get(&lead) else {
                let inverse = self.field.invert(&factor)?;
                self.scale(&mut row.remainder, &inverse)?;
                self.scale(&mut row.combination, &inverse)?;
                rows.insert(lead, row);
                return Ok(None);
            };
            self.subtract(&mut row.remainder, &factor, &one, &pivot.remainder)?;
            self.subtract(&mut row.combination, &factor, &one, &pivot.combination)?;
        }
        Ok(Some(row.combination))
    }
}
