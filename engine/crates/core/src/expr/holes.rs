//! The removed places of a sequence, in a Fenwick tree, to convert between places and indices among those left.

#[derive(Clone, Default)]
pub(super) struct Holes {
    /// Entry `n - 1` counts the holes among the `lowest_bit(n)` places before place `n`. The length is zero or a
    /// power of two, and no place past it is a hole.
    tree: Vec<usize>,
}

fn lowest_bit(number: usize) -> usize {
    number & number.wrapping_neg()
}

impl Holes {
    #[inline]
    pub fn count(&self) -> usize {
        self.tree.last().copied().unwrap_or(0)
    }

    pub fn add(&mut self, place: usize) {
        while place >= self.tree.len() {
            let (count, length) = (self.count(), (2 * self.tree.len()).max(1));
            self.tree.resize(length - 1, 0);
            self.tree.push(count);
        }
        let mut node = place + 1;
        while node <= self.tree.len() {
            self.tree[node - 1] += 1;
            node += lowest_bit(node);
        }
    }

    #[inline]
    pub fn index_at(&self, place: usize) -> usize {
        let (mut index, mut node) = (place, place.min(self.tree.len()));
        while node > 0 {
            index -= self.tree[node - 1];
            node -= lowest_bit(node);
        }
        index
    }

    #[inline]
    pub fn place_of(&self, mut index: usize) -> usize {
        let (mut place, mut step) = (0, self.tree.len());
        while step > 0 {
            if let Some(holes) = self.tree.get(place + step - 1)
                && step - holes <= index
            {
                index -= step - holes;
                place += step;
            }
            step /= 2;
        }
        place + index
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn places_and_indices_are_those_of_a_vector() {
        let mut random = fastrand::Rng::with_seed(1);
        let (mut holes, mut left) = (Holes::default(), (0..300).collect::<Vec<_>>());
        for round in 1..=250 {
            holes.add(left.remove(random.usize(..left.len().min(round))));
            assert_eq!(holes.count(), round);
            for (index, &place) in left.iter().enumerate() {
                assert_eq!(
                    (holes.place_of(index), holes.index_at(place)),
                    (place, index)
                );
            }
        }
    }
}
