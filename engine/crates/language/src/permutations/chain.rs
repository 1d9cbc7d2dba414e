//! The stabiliser chain of a group, by the method of Schreier and Sims.

use std::collections::BTreeMap;

use ferberite_core::expr::deep;
use ferberite_kernel::guard::{self, Halt};
use rug::Integer;

use super::permutation::Permutation;

/// The subgroup that fixes every point before its own.
#[derive(Clone, Default)]
struct Level {
    generators: Vec<Permutation>,
    /// For each other point in the orbit of its own, an element that takes it there.
    transversal: BTreeMap<usize, Permutation>,
}

pub struct Chain(Vec<Level>);

impl Chain {
    pub fn new(generators: &[Permutation]) -> Result<Self, Halt> {
        let degree = generators
            .iter()
            .map(Permutation::extent)
            .max()
            .unwrap_or(0);
        let mut chain = Self(vec![Level::default(); degree]);
        generators
            .iter()
            .try_for_each(|generator| chain.include(0, generator.clone()))?;
        Ok(chain)
    }

    /// Whether an element that fixes the points before `level` is in the group.
    pub fn contains(&self, level: usize, element: &Permutation) -> bool {
        let mut rest = element.clone();
        for (point, level) in self.0.iter().enumerate().skip(level) {
            match level.transversal.get(&rest.image(point)) {
                Some(step) => rest = rest.then(&step.inverse()),
                None if rest.image(point) == point => {}
                None => return false,
            }
        }
        rest.extent() == 0
    }

    fn include(&mut self, point: usize, generator: Permutation) -> Result<(), Halt> {
        if self.contains(point, &generator) {
            return Ok(());
        }
        let level = &mut self.0[point];
        let mut pending: Vec<_> = level
            .transversal
            .values()
            .map(|step| step.then(&generator))
            .collect();
        pending.push(generator.clone());
        level.generators.push(generator);
        while let Some(element) = pending.pop() {
            guard::poll()?;
            let (level, image) = (&mut self.0[point], element.image(point));
            let fixing = match level.transversal.get(&image) {
                Some(step) => element.then(&step.inverse()),
                None if image == point => element,
                None => {
                    pending.extend(
                        level
                            .generators
                            .iter()
                            .map(|generator| element.then(generator)),
                    );
                    level.transversal.insert(image, element);
                    continue;
                }
            };
            deep(|| self.include(point + 1, fixing))?;
        }
        Ok(())
    }

    pub fn order(&self) -> Integer {
        self.0
            .iter()
            .map(|level| Integer::from(level.transversal.len() + 1))
            .product()
    }

    /// The element with this rank, from zero, when the lists of images are in dictionary order.
    pub fn element(&self, mut rank: Integer) -> Permutation {
        let (mut element, mut count) = (Permutation::default(), self.order());
        for (point, level) in self.0.iter().enumerate() {
            let mut orbit: Vec<usize> = level.transversal.keys().copied().chain([point]).collect();
            orbit.sort_by_key(|&other| element.image(other));
            count /= orbit.len();
            let digit;
            (digit, rank) = rank.div_rem(count.clone());
            if let Some(step) = level.transversal.get(&orbit[digit.to_usize_wrapping()]) {
                element = step.then(&element);
            }
        }
        element
    }
}
