//! Polynomial systems: a lexicographic Gröbner basis, split by factoring, and solved from the bottom up.

use ferberite_core::decide::{Verdict, is_zero, vanishes};
use ferberite_core::eval::{Attempt, Failure, optional};
use ferberite_core::expr::{Expr, deep};
use ferberite_core::functions::MathFunction;
use ferberite_core::rational::{Frame, together_in};
use ferberite_kernel::algebra::groebner::{self, Order};
use ferberite_kernel::flint::factoring::Splitting;
use ferberite_kernel::flint::mpoly::Polynomial;

use super::{Solution, Solver, linear, without_repeats};

impl Solver<'_> {
    /// The common zeros of the numerators of equations that are rational in the unknowns.
    pub(super) fn solve_rational(
        &mut self,
        frame: &Frame,
        equations: &[Expr],
        unknowns: &[Expr],
    ) -> Attempt<Vec<Solution>> {
        let mut polynomials = Vec::new();
        for equation in equations {
            let numerator = frame.fraction(equation)?.numerator().clone();
            if optional(frame.vanishes(&numerator))? != Some(true) {
                polynomials.push(numerator);
            }
        }
        let variables: Vec<_> = unknowns
            .iter()
            .filter_map(|unknown| frame.index_of(unknown))
            .collect();
        if let Some(rows) = polynomials
            .iter()
            .map(|polynomial| linear::row(polynomial, &variables))
            .collect()
        {
            return Ok(linear::solve(frame, rows, &variables)?
                .into_iter()
                .collect());
        }
        if let ([polynomial], &[variable]) = (&polynomials[..], &variables[..]) {
            let unknown = &frame.generators()[variable];
            let roots = self.roots(frame, polynomial, variable)?;
            return Ok(roots
                .into_iter()
                .map(|root| vec![(unknown.clone(), root)])
                .collect());
        }
        let descending: Vec<_> = variables.into_iter().rev().collect();
        check_independence(frame, &polynomials, &descending)?;
        let solutions = without_repeats(self.solve_ideal(frame, &polynomials, &descending)?);
        self.without_special_cases(solutions)
    }

    fn solve_ideal(
        &mut self,
        frame: &Frame,
        generators: &[Polynomial],
        descending: &[usize],
    ) -> Attempt<Vec<Solution>> {
        let has_unknown = |polynomial: &Polynomial| {
            descending
                .iter()
                .any(|&variable| polynomial.involves(variable))
        };
        let basis = groebner::basis(frame.field(), generators, descending, Order::Lexicographic)?;
        if !basis.iter().all(has_unknown) {
            return Ok(Vec::new());
        }
        let mut branches = Vec::new();
        for element in &basis {
            let mut factors = frame.field().factors(element, Splitting::Irreducible)?;
            factors.retain(|(factor, _)| has_unknown(factor));
            if !matches!(factors[..], [(_, 1)]) {
                branches.extend(factors.into_iter().map(|(factor, _)| factor));
                break;
            }
        }
        let mut solutions = Vec::new();
        if branches.is_empty() {
            let main_variable = |element: &Polynomial| {
                descending
                    .iter()
                    .copied()
                    .find(|&variable| element.involves(variable))
            };
            let mut has_free = false;
            solutions.push(Solution::new());
            for &variable in descending.iter().rev() {
                let level: Vec<_> = basis
                    .iter()
                    .filter(|element| main_variable(element) == Some(variable))
                    .collect();
                solutions = self.extend(frame, solutions, &level, variable)?;
                has_free |= level.is_empty();
                // A formula in free unknowns misses the solutions at which its leading coefficient vanishes.
                let lead = level.first().map(|element| element.leading_in(variable));
                branches.extend(lead.filter(|lead| has_free && has_unknown(lead)));
            }
        }
        for branch in branches {
            let generators: Vec<_> = basis.iter().cloned().chain([branch]).collect();
            solutions.extend(deep(|| self.solve_ideal(frame, &generators, descending))?);
        }
        Ok(solutions)
    }

    /// Extends each partial solution by the common roots of the polynomials whose greatest variable is this one.
    fn extend(
        &mut self,
        frame: &Frame,
        partial: Vec<Solution>,
        level: &[&Polynomial],
        variable: usize,
    ) -> Attempt<Vec<Solution>> {
        let unknown = &frame.generators()[variable];
        let level = Expr::list(level.iter().map(|element| frame.polynomial_expr(element)));
        let mut extended = Vec::new();
        for solution in partial {
            let specialized = self.substitute(&level, &solution)?;
            match self.common_roots(specialized.args(), unknown)? {
                None => extended.push(solution),
                Some(roots) => extended.extend(roots.into_iter().map(|root| {
                    solution
                        .iter()
                        .cloned()
                        .chain([(unknown.clone(), root)])
                        .collect::<Solution>()
                })),
            }
        }
        Ok(extended)
    }

    /// The distinct common roots of polynomials in one unknown. `None` if all of them vanish identically.
    fn common_roots(&mut self, equations: &[Expr], unknown: &Expr) -> Attempt<Option<Vec<Expr>>> {
        let coefficients = self.coefficients.clone();
        let frame = Frame::over(&coefficients, equations.iter().chain([unknown]))?;
        let variable = frame.index_of(unknown).ok_or(Failure::Unknown)?;
        let mut polynomials = Vec::new();
        for equation in equations {
            polynomials
                .push(frame.with_true_degree(frame.fraction(equation)?.numerator(), variable)?);
        }
        polynomials.retain(|polynomial| !polynomial.is_zero());
        polynomials.sort_by_key(|polynomial| polynomial.degree_in(variable));
        let Some((lowest, others)) = polynomials.split_first() else {
            return Ok(None);
        };
        let mut common = Vec::new();
        'roots: for root in self.roots(&frame, lowest, variable)? {
            for other in others {
                let mut residual = self.substitute(
                    &frame.polynomial_expr(other),
                    &[(unknown.clone(), root.clone())],
                )?;
                if coefficients.prime.is_some() {
                    residual = together_in(&residual, &coefficients)?;
                }
                if !vanishes(&residual)? {
                    continue 'roots;
                }
            }
            common.push(root);
        }
        Ok(Some(common))
    }

    /// Drops each solution that a family with more free unknowns includes.
    fn without_special_cases(&mut self, solutions: Vec<Solution>) -> Attempt<Vec<Solution>> {
        let mut kept = Vec::new();
        'solutions: for solution in &solutions {
            for family in solutions
                .iter()
                .filter(|family| family.len() < solution.len())
            {
                let differences = Expr::list(
                    family
                        .iter()
                        .map(|(unknown, value)| unknown.clone() - value.clone()),
                );
                let mut is_included = true;
                for difference in self.substitute(&differences, solution)?.args() {
                    is_included &=
                        difference.is_finite() && is_zero(difference, &self.known)? == Verdict::Yes;
                }
                if is_included {
                    continue 'solutions;
                }
            }
            kept.push(solution.clone());
        }
        Ok(kept)
    }
}

/// A basis takes coefficients such as `Log[2]` and `Log[4]` for independent. It holds for their true values too
/// if, with them as the least variables, no leading coefficient vanishes.
fn check_independence(
    frame: &Frame,
    polynomials: &[Polynomial],
    descending: &[usize],
) -> Attempt<()> {
    let may_be_related = |&index: &usize| {
        !descending.contains(&index)
            && !frame.field().is_number(index)
            && MathFunction::of(&frame.generators()[index]).is_some()
    };
    if (0..frame.generators().len()).filter(may_be_related).count() < 2 {
        return Ok(());
    }
    let ranking = frame.ranking(descending);
    for element in groebner::basis(frame.field(), polynomials, &ranking, Order::Lexicographic)? {
        let lead = descending
            .iter()
            .fold(element, |lead, &variable| lead.leading_in(variable));
        if frame.vanishes(&lead)? {
            return Err(Failure::Unknown);
        }
    }
    Ok(())
}
