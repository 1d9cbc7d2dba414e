//! Cutting a list into blocks, which may overlap and overhang.

use ferberite_core::arguments::messages::POSITIVE_LENGTHS;
use ferberite_core::arguments::{argument, each, need, per_level, unkeyed};
use ferberite_core::eval::{Builtin, Outcome, Session};
use ferberite_core::expr::{Expr, deep};
use ferberite_core::structure::array;

use crate::sym;

pub static BUILTINS: &[Builtin] = &[Builtin::new("Partition")
    .vectorised(super::packed::partition)
    .function(2, 6, partition)
    .messages(&[
        POSITIVE_LENGTHS,
        (
            "ohp",
            "Argument `1` of `2`, the overhang, must be a nonzero integer or a pair of them.",
        ),
        ("pdep", "An array with dimensions `2` has no level `1`."),
    ])];

/// The blocks along one level.
struct Axis {
    size: i64,
    offset: i64,
    /// The index of the first element of the first block, which is negative if it overhangs.
    start: i64,
    blocks: usize,
}

/// What stands beyond the ends of the list.
enum Beyond<'a> {
    /// This array, repeated in every direction.
    Repeated(&'a Expr),
    Nothing,
}

fn positive(arg: &Expr) -> Option<i64> {
    arg.as_i64().filter(|size| (1..1 << 48).contains(size))
}

fn partition(session: &mut Session, call: &Expr) -> Outcome {
    let (expr, args) = (need!(unkeyed(session, call, 0)), call.args());
    let read_size = |size: &Expr| {
        positive(size.operands(sym::UpTo).first()?).map(|bound| (bound, size.has_head(sym::UpTo)))
    };
    let sizes = need!(argument(session, call, 1, "ilsmp", |sizes| each(
        sizes, read_size
    )));
    let rank = sizes.len();
    let dimensions = array::dimensions(expr, rank);
    if dimensions.len() < rank {
        return session.reject(
            call,
            "pdep",
            &[
                rank.into(),
                Expr::list(dimensions.into_iter().map(Expr::from)),
            ],
        );
    }
    let offsets = match args.len() {
        2 => sizes.iter().map(|&(size, _)| size).collect(),
        _ => need!(argument(session, call, 2, "ilsmp", |offsets| per_level(
            offsets, rank, positive
        ))),
    };
    let [left, right] = match args.len() {
        ..4 => [vec![1; rank], vec![-1; rank]],
        _ => need!(argument(session, call, 3, "ohp", |spec| overhangs(
            spec, rank
        ))),
    };
    let axis = |level: usize| {
        let ((size, up_to), offset, length) =
            (sizes[level], offsets[level], dimensions[level] as i64);
        let place = |overhang: i64| {
            if overhang < 0 {
                size + 1 + overhang
            } else {
                overhang
            }
        };
        let start = 1 - place(left[level]);
        let last_start = if up_to {
            (length - 1).min((length - size + offset - 1).max(0))
        } else {
            length - place(right[level])
        };
        let blocks = if length == 0 {
            0
        } else {
            ((last_start - start).div_euclid(offset) + 1).max(0)
        };
        Axis {
            size,
            offset,
            start,
            blocks: blocks as usize,
        }
    };
    let axes: Vec<Axis> = (0..rank).map(axis).collect();
    let beyond = match args.get(4) {
        Some(padding) if padding.as_list().is_none_or(|items| !items.is_empty()) => {
            Beyond::Repeated(padding)
        }
        None if !sizes.iter().any(|&(_, up_to)| up_to) => Beyond::Repeated(expr),
        _ => Beyond::Nothing,
    };
    let grid: Vec<usize> = axes.iter().map(|axis| axis.blocks).collect();
    let extents = axes
        .iter()
        .zip(&dimensions)
        .map(|(axis, &length)| match beyond {
            Beyond::Nothing => length.min(axis.size as usize),
            Beyond::Repeated(_) => axis.size as usize,
        });
    array::checked_size(&grid.iter().copied().chain(extents).collect::<Vec<_>>())?;
    let cutter = Cutter {
        head: expr.head(),
        axes: &axes,
        dimensions: &dimensions,
        beyond,
    };
    array::build(expr.head(), &grid, |block| {
        let block = cutter.block(expr, block, &mut Vec::new());
        Ok(args
            .get(5)
            .map_or_else(|| block.clone(), |head| Expr::call(head, block.parts())))
    })
    .map(Some)
}

fn overhangs(spec: &Expr, rank: usize) -> Option<[Vec<i64>; 2]> {
    let read = |side| {
        per_level(side, rank, |place| {
            place
                .as_i64()
                .filter(|place| (1..1 << 48).contains(&place.unsigned_abs()))
        })
    };
    match spec.operands(sym::List) {
        [both] => Some([read(both)?, read(both)?]),
        [left, right] => Some([read(left)?, read(right)?]),
        _ => None,
    }
}

struct Cutter<'a> {
    head: &'a Expr,
    axes: &'a [Axis],
    dimensions: &'a [usize],
    beyond: Beyond<'a>,
}

impl Cutter<'_> {
    /// The part of a block whose leading indices into `expr` are `index`.
    fn block(&self, expr: &Expr, block: &[usize], index: &mut Vec<i64>) -> Expr {
        let level = index.len();
        let Some(axis) = self.axes.get(level) else {
            return self.entry(expr, index).clone();
        };
        let start = axis.start + block[level] as i64 * axis.offset;
        let places = match self.beyond {
            Beyond::Nothing => start.max(0)..(start + axis.size).min(self.dimensions[level] as i64),
            Beyond::Repeated(_) => start..start + axis.size,
        };
        Expr::call(
            self.head,
            places.map(|place| {
                index.push(place);
                let part = deep(|| self.block(expr, block, index));
                index.pop();
                part
            }),
        )
    }

    fn entry<'a>(&'a self, expr: &'a Expr, index: &[i64]) -> &'a Expr {
        let inside = index
            .iter()
            .zip(self.dimensions)
            .all(|(place, &length)| (0..length as i64).contains(place));
        let source = match self.beyond {
            Beyond::Repeated(padding) if !inside => padding,
            _ => expr,
        };
        index.iter().fold(source, |row, &place| {
            if row.head() == self.head || row.has_head(sym::List) {
                array::cyclic(row, place)
            } else {
                row
            }
        })
    }
}
