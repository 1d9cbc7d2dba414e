//! The subsets of one size of the indices `0..length`, in lexicographic order.

use rug::Integer;

pub fn subsets(length: usize, size: usize) -> impl Iterator<Item = Vec<usize>> {
    std::iter::successors(
        (size <= length).then(|| (0..size).collect()),
        move |subset: &Vec<usize>| {
            let place = (0..size).rfind(|&place| subset[place] < length - size + place)?;
            Some(
                subset[..place]
                    .iter()
                    .copied()
                    .chain(subset[place] + 1..)
                    .take(size)
                    .collect(),
            )
        },
    )
}

/// The subset that [`subsets`] gives after `rank` others, for a rank below their number.
pub fn subset_at(length: usize, size: usize, mut rank: Integer) -> Vec<usize> {
    let mut subset = Vec::with_capacity(size);
    for index in 0..length {
        let Some(further) = (size - subset.len()).checked_sub(1) else {
            break;
        };
        let with_index = Integer::from(length - index - 1).binomial(further as u32);
        if rank < with_index {
            subset.push(index);
        } else {
            rank -= with_index;
        }
    }
    subset
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranking_agrees_with_enumeration() {
        for size in 0..=7 {
            let all: Vec<_> = subsets(7, size).collect();
            assert_eq!(all.len(), Integer::from(7).binomial(size as u32));
            for (rank, subset) in all.into_iter().enumerate() {
                assert_eq!(subset_at(7, size, rank.into()), subset);
            }
        }
    }
}
