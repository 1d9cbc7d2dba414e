//! Congruences: solved in the field of each prime, lifted to its power, and joined by the Chinese remainder theorem.

use ferberite_core::eval::{Attempt, Failure};
use ferberite_core::expr::Expr;
use ferberite_kernel::flint::modular_mpoly::Prime;
use ferberite_kernel::guard;
use ferberite_kernel::number_theory::factor::factor;
use rug::Integer;
use rug::ops::RemRounding;

use super::{Solution, Solver, without_repeats};

/// One residue for each unknown.
type Point = Vec<Integer>;

impl Solver<'_> {
    pub(super) fn solve_modulo(
        &mut self,
        equations: &[Expr],
        unknowns: &[Expr],
        modulus: &Integer,
    ) -> Attempt<Vec<Solution>> {
        self.coefficients.prime = Prime::new(modulus);
        if self.coefficients.prime.is_some() {
            return Ok(without_repeats(self.solve_equations(equations, unknowns)?));
        }
        let (mut points, mut joined) =
            (vec![vec![Integer::new(); unknowns.len()]], Integer::from(1));
        for (prime, exponent) in factor(modulus)? {
            let (mut local, mut power) = (
                self.points_modulo(&prime, equations, unknowns)?,
                prime.clone(),
            );
            for _ in 1..exponent {
                let lifts = spread(local, 0..unknowns.len(), &power, &prime)?;
                power *= &prime;
                local = self.satisfying(lifts, equations, unknowns, &power)?;
            }
            guard::check_length((points.len() as u64).saturating_mul(local.len() as u64))?;
            let step = joined
                .clone()
                .invert(&power)
                .map_err(|_| Failure::Unknown)?
                * &joined;
            joined *= power;
            let join = |old: &Point, new: &Point| -> Point {
                old.iter()
                    .zip(new)
                    .map(|(old, new)| (Integer::from(new - old) * &step + old).rem_euc(&joined))
                    .collect()
            };
            points = points
                .iter()
                .flat_map(|old| local.iter().map(|new| join(old, new)))
                .collect();
        }
        self.coefficients.prime = None;
        Ok(points
            .iter()
            .map(|point| solution(unknowns, point))
            .collect())
    }

    /// Every solution modulo a prime, with the free unknowns run through.
    fn points_modulo(
        &mut self,
        prime: &Integer,
        equations: &[Expr],
        unknowns: &[Expr],
    ) -> Attempt<Vec<Point>> {
        let mut points = Vec::new();
        for family in self.solve_modulo(equations, unknowns, prime)? {
            let free = (0..unknowns.len())
                .filter(|&index| family.iter().all(|(known, _)| *known != unknowns[index]));
            let general = self.substitute(&Expr::list(unknowns.iter().cloned()), &family)?;
            for choice in spread(
                vec![vec![Integer::new(); unknowns.len()]],
                free,
                &1.into(),
                prime,
            )? {
                points.extend(self.residues(&general, unknowns, &choice, prime)?);
            }
        }
        points.sort();
        points.dedup();
        Ok(points)
    }

    fn satisfying(
        &mut self,
        points: Vec<Point>,
        equations: &[Expr],
        unknowns: &[Expr],
        modulus: &Integer,
    ) -> Attempt<Vec<Point>> {
        let (equations, mut kept) = (Expr::list(equations.iter().cloned()), Vec::new());
        for point in points {
            if self
                .residues(&equations, unknowns, &point, modulus)?
                .is_some_and(|values| values.iter().all(Integer::is_zero))
            {
                kept.push(point);
            }
        }
        Ok(kept)
    }

    /// The residues of a list of expressions at a point. `None` where one of them has a pole.
    fn residues(
        &mut self,
        exprs: &Expr,
        unknowns: &[Expr],
        point: &Point,
        modulus: &Integer,
    ) -> Attempt<Option<Point>> {
        let values = self.substitute(exprs, &solution(unknowns, point))?;
        if !values.is_finite() {
            return Ok(None);
        }
        let values: Option<Vec<_>> = values.args().iter().map(Expr::as_rational).collect();
        let values = values.ok_or(Failure::Unknown)?;
        Ok(values
            .iter()
            .map(|value| {
                Some((value.denom().clone().invert(modulus).ok()? * value.numer()).rem_euc(modulus))
            })
            .collect())
    }
}

fn solution(unknowns: &[Expr], point: &Point) -> Solution {
    unknowns
        .iter()
        .cloned()
        .zip(point.iter().cloned().map(Expr::from))
        .collect()
}

/// The points with each multiple of `step` below `count` times it added in each of the positions.
fn spread(
    mut points: Vec<Point>,
    positions: impl Iterator<Item = usize>,
    step: &Integer,
    count: &Integer,
) -> Attempt<Vec<Point>> {
    const WORDS_PER_RESIDUE: u64 = 8;
    let count = count.to_u64().unwrap_or(u64::MAX);
    for position in positions {
        guard::check_length(count.saturating_mul(points.len() as u64 * WORDS_PER_RESIDUE))?;
        let moved = |point: &Point, multiple: u64| {
            let mut moved = point.clone();
            moved[position] += step * Integer::from(multiple);
            moved
        };
        points = points
            .iter()
            .flat_map(|point| (0..count).map(|multiple| moved(point, multiple)))
            .collect();
    }
    Ok(points)
}
