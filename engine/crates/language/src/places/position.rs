//! Lists of positions, and edits at many positions in one pass.

use ferberite_core::expr::{Expr, deep};
use ferberite_core::structure::elements::{element, with_indexed_elements};

use super::part::{Selection, Slot, selection};
use crate::sym;

/// A position that exists: indices from 1, with 0 for a head.
pub type Path = Vec<usize>;

/// Whether `spec` is a list of positions, and not a single one.
pub fn is_position_list(spec: &Expr) -> bool {
    spec.as_list()
        .is_some_and(|items| items.iter().all(|item| item.has_head(sym::List)))
}

/// The positions named by an index, a position or a list of positions.
pub fn positions(spec: &Expr) -> Vec<&[Expr]> {
    if is_position_list(spec) {
        spec.args().iter().map(Expr::args).collect()
    } else {
        vec![spec.operands(sym::List)]
    }
}

/// The paths that a position names; several if it has spans. `None` if one of them does not exist.
pub fn paths(expr: &Expr, position: &[Expr]) -> Option<Vec<Path>> {
    let mut reached = vec![(Path::new(), expr.clone())];
    for index in position {
        let mut next = Vec::new();
        for (path, parent) in reached.iter() {
            let slots = match selection(parent, index)
                .ok()
                .filter(|_| !parent.is_atom())?
            {
                Selection::One(slot) => vec![slot],
                Selection::Several(slots) => slots,
            };
            for slot in slots {
                let (step, part) = match slot {
                    Slot::Head => (0, parent.head().clone()),
                    Slot::Element(index) => (index + 1, element(parent, index)?),
                    Slot::NewKey(_) => return None,
                };
                next.push(([path.as_slice(), &[step]].concat(), part));
            }
        }
        reached = next;
    }
    Some(reached.into_iter().map(|(path, _)| path).collect())
}

/// Splices in what `change` makes of the part at each path, inner parts first. `change` is called once for
/// a part, with the labels of all the edits there in their order. Removing a head splices in its arguments.
pub fn edit<T>(
    expr: &Expr,
    mut edits: Vec<(Path, T)>,
    mut change: impl FnMut(Expr, &[(Path, T)]) -> Vec<Expr>,
) -> Expr {
    edits.sort_by(|left, right| left.0.cmp(&right.0));
    single(edit_below(expr, &edits, 0, &mut change))
}

fn single(parts: Vec<Expr>) -> Expr {
    <[Expr; 1]>::try_from(parts)
        .map_or_else(|parts| Expr::from_vec(sym::Sequence, parts), |[only]| only)
}

fn edit_below<T>(
    expr: &Expr,
    edits: &[(Path, T)],
    level: usize,
    change: &mut impl FnMut(Expr, &[(Path, T)]) -> Vec<Expr>,
) -> Vec<Expr> {
    let (here, below) = edits.split_at(edits.partition_point(|(path, _)| path.len() == level));
    let mut edited = vec![expr.clone()];
    if !below.is_empty() {
        let mut groups = below
            .chunk_by(|left, right| left.0[level] == right.0[level])
            .peekable();
        let mut edit_part =
            |step: usize, part: Expr| match groups.next_if(|group| group[0].0[level] == step) {
                Some(group) => deep(|| edit_below(&part, group, level + 1, change)),
                None => vec![part],
            };
        let head = edit_part(0, expr.head().clone());
        let elements = (0..expr.length()).flat_map(|index| {
            let parts = edit_part(index + 1, element(expr, index).unwrap_or_default());
            parts.into_iter().map(move |part| (index, part))
        });
        edited = match head.as_slice() {
            [] => elements.map(|(_, part)| part).collect(),
            [same] if same == expr.head() => vec![with_indexed_elements(expr, elements)],
            _ => vec![Expr::call(single(head), elements.map(|(_, part)| part))],
        };
    }
    if here.is_empty() {
        edited
    } else {
        change(single(edited), here)
    }
}
