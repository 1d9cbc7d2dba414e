//! Reading and assigning parts of a sparse array.

use std::collections::HashMap;

use ferberite_core::arguments::need;
use ferberite_core::eval::{Attempt, Failure, Outcome, Session, optional};
use ferberite_core::expr::array::Pick;
use ferberite_core::expr::{Expr, sym};
use ferberite_core::structure::array::{advance, checked_size, push_checked};
use ferberite_core::structure::span::{Span, index_at};
use ferberite_kernel::guard;

use super::array::{Sparse, place_of, size};

/// A pick for every level. `None` if an index names nothing.
fn picks(sparse: &Sparse, indices: &[Expr]) -> Option<Vec<Pick>> {
    let all = Expr::from(sym::All);
    let pick = |(level, &length): (usize, &usize)| {
        let index = indices.get(level).unwrap_or(&all);
        let at = |position: &Expr| index_at(position.as_i64()?, length);
        let several: Vec<usize> = match (Span::parse(index), index.as_list()) {
            (Some(span), _) => Some(span.indices(length)?)
                .filter(|run| guard::check_length(run.len() as u64).is_ok())?
                .collect(),
            (_, Some(positions)) => positions.iter().map(at).collect::<Option<_>>()?,
            _ => return at(index).map(Pick::One),
        };
        (!several.is_empty()).then_some(Pick::Several(several))
    };
    (indices.len() <= sparse.dimensions.len()).then_some(())?;
    sparse.dimensions.iter().enumerate().map(pick).collect()
}

fn taken(pick: &Pick) -> &[usize] {
    match pick {
        Pick::One(index) => std::slice::from_ref(index),
        Pick::Several(indices) => indices,
    }
}

fn kept_dimensions(picks: &[Pick]) -> Vec<usize> {
    let kept = picks.iter().filter(|pick| matches!(pick, Pick::Several(_)));
    kept.map(|pick| taken(pick).len()).collect()
}

pub fn part(sparse: &Sparse, indices: &[Expr]) -> Attempt {
    let picks = picks(sparse, indices).ok_or(Failure::Unknown)?;
    let kept = kept_dimensions(&picks);
    // Leading single indices name one run of places.
    let leading = picks
        .iter()
        .take_while(|pick| matches!(pick, Pick::One(_)))
        .count();
    let stride: usize = sparse.dimensions[leading..].iter().product();
    let start = place_of(
        picks[..leading].iter().map(|pick| taken(pick)[0]),
        &sparse.dimensions,
    ) * stride;
    if kept.is_empty() {
        return Ok(sparse.at(start).clone());
    }
    size(&kept).ok_or(Failure::Unknown)?;
    let destinations = |pick: &Pick| {
        let mut destinations = HashMap::<usize, Vec<usize>>::new();
        taken(pick)
            .iter()
            .enumerate()
            .for_each(|(new, &old)| destinations.entry(old).or_default().push(new));
        destinations
    };
    let destinations: Vec<_> = picks.iter().map(destinations).collect();
    let mut entries = Vec::new();
    for (place, value) in sparse.within(start..start + stride) {
        let mut places = vec![0_usize];
        for ((old, destinations), pick) in
            sparse.index(*place).iter().zip(&destinations).zip(&picks)
        {
            let (news, length) = (
                destinations.get(old).map_or(&[][..], Vec::as_slice),
                taken(pick).len(),
            );
            checked_size(&[places.len(), news.len()])?;
            places = places
                .iter()
                .flat_map(|place| news.iter().map(move |new| place * length + new))
                .collect();
        }
        places
            .into_iter()
            .try_for_each(|place| push_checked(&mut entries, (place, value.clone())))?;
    }
    Ok(Expr::opaque(Sparse::new(
        kept,
        sparse.background.clone(),
        entries,
    )))
}

/// The array of `Part[array, indices…]` with one value in all those places, or with an array of their shape.
pub fn with_part(_: &mut Session, place: &Expr, value: &Expr) -> Outcome {
    let sparse = need!(place.args()[0].as_opaque::<Sparse>());
    let picks = need!(picks(sparse, &place.args()[1..]));
    let kept = kept_dimensions(&picks);
    let source = match value.as_opaque::<Sparse>() {
        Some(source) => Some(source.clone()),
        None if !value.has_head(sym::List) => None,
        None => Some(need!(optional(Sparse::of_list(value, Expr::NULL))?)),
    };
    if source
        .as_ref()
        .is_some_and(|source| source.dimensions != kept)
    {
        return Ok(None);
    }
    let counts: Vec<usize> = picks.iter().map(|pick| taken(pick).len()).collect();
    let mut choice = vec![0; counts.len()];
    let mut entries = Vec::new();
    for number in 0..checked_size(&counts)? {
        let index = picks
            .iter()
            .zip(&choice)
            .map(|(pick, &which)| taken(pick)[which]);
        let value = source.as_ref().map_or(value, |source| source.at(number));
        entries.push((place_of(index, &sparse.dimensions), value.clone()));
        advance(&mut choice, &counts);
    }
    entries.reverse();
    entries.extend_from_slice(&sparse.entries);
    Ok(Some(Expr::opaque(Sparse::new(
        sparse.dimensions.clone(),
        sparse.background.clone(),
        entries,
    ))))
}
