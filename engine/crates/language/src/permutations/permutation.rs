//! A permutation as its list of images, read from and written as cycles or a list.

use ferberite_core::expr::{Expr, Symbol};
use ferberite_core::impl_argument;
use ferberite_kernel::guard;

pub const CYCLES: Symbol = Symbol::named("Cycles");
pub const NOT_A_PERMUTATION: (&str, &str) = ("perm", "Argument `1` of `2` is not a permutation.");

/// Points count from zero. Those beyond the list stay where they are.
#[derive(Clone, Default)]
pub struct Permutation(pub Vec<usize>);

impl_argument! {
    Permutation, "perm", |expr| match expr.as_call(CYCLES) {
        Some([cycles]) => Permutation::from_cycles(cycles),
        _ => Permutation::checked(points(expr)?),
    };
}

fn points(list: &Expr) -> Option<Vec<usize>> {
    list.as_list()?
        .iter()
        .map(|point| point.as_usize()?.checked_sub(1))
        .collect()
}

impl Permutation {
    fn checked(images: Vec<usize>) -> Option<Self> {
        let mut is_taken = vec![false; images.len()];
        let is_new = |&image: &usize| {
            is_taken
                .get_mut(image)
                .is_some_and(|it| !std::mem::replace(it, true))
        };
        images.iter().all(is_new).then_some(Self(images))
    }

    pub fn from_cycles(cycles: &Expr) -> Option<Self> {
        let cycles: Vec<Vec<usize>> = cycles
            .as_list()?
            .iter()
            .map(points)
            .collect::<Option<_>>()?;
        let degree = cycles.iter().flatten().max().map_or(0, |last| last + 1);
        guard::check_length(degree as u64).ok()?;
        let mut images = vec![None; degree];
        for cycle in &cycles {
            for (&point, &image) in cycle.iter().zip(cycle.iter().cycle().skip(1)) {
                images[point].replace(image).is_none().then_some(())?;
            }
        }
        Some(Self(
            (0..degree)
                .map(|point| images[point].unwrap_or(point))
                .collect(),
        ))
    }

    pub fn image(&self, point: usize) -> usize {
        self.0.get(point).copied().unwrap_or(point)
    }

    /// One more than the last point that moves.
    pub fn extent(&self) -> usize {
        (0..self.0.len())
            .rfind(|&point| self.0[point] != point)
            .map_or(0, |last| last + 1)
    }

    pub fn then(&self, next: &Self) -> Self {
        Self(
            (0..self.0.len().max(next.0.len()))
                .map(|point| next.image(self.image(point)))
                .collect(),
        )
    }

    pub fn inverse(&self) -> Self {
        let mut images = self.0.clone();
        self.0
            .iter()
            .enumerate()
            .for_each(|(point, &image)| images[image] = point);
        Self(images)
    }

    /// Each from its least point, in the order of those, and with the points that stay.
    pub fn cycles(&self) -> Vec<Vec<usize>> {
        let mut is_seen = vec![false; self.0.len()];
        let cycle = |start| {
            let orbit = std::iter::successors(Some(start), |&point| Some(self.0[point]));
            orbit
                .take_while(|&point| !std::mem::replace(&mut is_seen[point], true))
                .collect()
        };
        (0..self.0.len())
            .map(cycle)
            .filter(|cycle: &Vec<usize>| !cycle.is_empty())
            .collect()
    }

    pub fn cycle_lists(&self, least_length: usize) -> Expr {
        let cycles = self
            .cycles()
            .into_iter()
            .filter(|cycle| cycle.len() >= least_length);
        Expr::list(
            cycles.map(|cycle| Expr::list(cycle.into_iter().map(|point| (point + 1).into()))),
        )
    }

    pub fn to_cycles(&self) -> Expr {
        Expr::call(CYCLES, [self.cycle_lists(2)])
    }

    pub fn to_list(&self, length: usize) -> Expr {
        Expr::list((0..length).map(|point| (self.image(point) + 1).into()))
    }

    /// A list if all of `given` are lists, and otherwise cycles.
    pub fn written_like(&self, given: &[Expr]) -> Expr {
        match given.is_empty() || given.iter().any(|it| it.has_head(CYCLES)) {
            true => self.to_cycles(),
            false => self.to_list(self.0.len()),
        }
    }
}
