//! Equations whose unknowns stand inside radicals and functions, brought down to rational ones.

use ferberite_core::eval::{Attempt, Failure};
use ferberite_core::expr::{Expr, deep};
use ferberite_core::polynomial::variables::is_polynomial;
use ferberite_core::rational::Frame;
use ferberite_kernel::flint::factoring::Splitting;
use ferberite_kernel::flint::mpoly::Polynomial;
use ferberite_kernel::guard;
use rug::Rational;

use super::{Solution, Solver, mentions, without_repeats};
use crate::sym;

impl Solver<'_> {
    /// Solutions of the equations, among them perhaps some at which a denominator vanishes.
    pub(super) fn solve_equations(
        &mut self,
        equations: &[Expr],
        unknowns: &[Expr],
    ) -> Attempt<Vec<Solution>> {
        guard::poll()?;
        // An equation that is left with only turns in it is settled when the candidates are sifted.
        let is_open = |it: &&Expr| mentions(it, unknowns) || !mentions(it, &self.periods);
        let equations = &equations
            .iter()
            .filter(is_open)
            .cloned()
            .collect::<Vec<_>>();
        // At a turn that makes such a factor vanish, a second unknown may be free.
        let mut has_turning_factor = |part: &Expr| {
            let is_turning = |it: &Expr| mentions(it, &self.periods) && !mentions(it, unknowns);
            part.as_call(sym::Times)
                .is_some_and(|factors| factors.iter().any(is_turning))
                && mentions(part, unknowns)
        };
        let may_miss = equations.iter().any(|it| it.any(&mut has_turning_factor));
        self.caveats.inverted |= may_miss && !self.given.is_empty();
        let coefficients = self.coefficients.clone();
        let frame = Frame::over(&coefficients, equations)?;
        let kernels = kernels(&frame, unknowns);
        if kernels.is_empty() {
            let solutions = self.solve_rational(&frame, equations, unknowns)?;
            // Turns are not generic: equations that contradict each other at most of them may agree at some.
            let has_turns = equations.iter().any(|it| mentions(it, &self.periods));
            return match solutions.is_empty() && has_turns && equations.len() > 1 {
                true => Err(Failure::Unknown),
                false => Ok(solutions),
            };
        }
        if coefficients.prime.is_some() {
            return Err(Failure::Unknown);
        }
        self.has_inverted = true;
        if let Some(solutions) = deep(|| self.solve_explicit(equations, unknowns, 1))? {
            return Ok(solutions);
        }
        let candidates = deep(|| {
            match kernels
                .iter()
                .find_map(|&kernel| algebraic_relation(&frame.generators()[kernel]))
            {
                Some((argument, degree)) => {
                    self.solve_with_name(equations, unknowns, argument, degree)
                }
                None => match self.solve_explicit(equations, unknowns, u64::MAX)? {
                    Some(solutions) => Ok(solutions),
                    None => self.solve_by_cases(equations, unknowns),
                },
            }
        })?;
        Ok(without_repeats(candidates))
    }

    /// Gives a name to `argument^(1/degree)`, or to `Abs[argument]` if there is no degree.
    fn solve_with_name(
        &mut self,
        equations: &[Expr],
        unknowns: &[Expr],
        argument: &Expr,
        degree: Option<Rational>,
    ) -> Attempt<Vec<Solution>> {
        let name = self.auxiliary();
        let mut named = |part: &Expr| match (&degree, part.as_power()) {
            (Some(degree), Some((base, exponent))) if base == argument => {
                let multiple = exponent
                    .as_rational()
                    .filter(|exponent| !exponent.is_integer())?
                    .into_owned()
                    * degree;
                Some(name.pow(multiple))
            }
            (None, _) if part.as_call(sym::Abs) == Some(std::slice::from_ref(argument)) => {
                Some(name.clone())
            }
            _ => None,
        };
        let written = Expr::list(equations.iter().cloned());
        let renamed = written.replace(&mut named);
        if renamed == written {
            return Err(Failure::Unknown);
        }
        let relation = match degree {
            Some(degree) => name.pow(degree) - argument.clone(),
            None => {
                self.caveats.inverted |= self.settings.domain.is_none();
                (name.clone() - argument.clone()) * (name.clone() + argument.clone())
            }
        };
        let equations: Vec<_> = self.evaluate(&renamed)?.parts().chain([relation]).collect();
        let mut solutions = self.solve_equations(
            &equations,
            &[unknowns, std::slice::from_ref(&name)].concat(),
        )?;
        solutions
            .iter_mut()
            .for_each(|solution| solution.retain(|(unknown, _)| *unknown != name));
        Ok(solutions)
    }

    /// Eliminates an unknown in which some equation is a polynomial, its leading coefficient free of the others.
    fn solve_explicit(
        &mut self,
        equations: &[Expr],
        unknowns: &[Expr],
        max_degree: u64,
    ) -> Attempt<Option<Vec<Solution>>> {
        for (position, equation) in equations.iter().enumerate() {
            let frame = Frame::of([equation])?;
            let numerator = frame.fraction(equation)?.numerator().clone();
            let is_explicit = |&index: &usize| {
                let is_active = |other: usize| mentions(&frame.generators()[other], unknowns);
                (1..=max_degree).contains(&numerator.degree_in(index))
                    && !numerator.leading_in(index).support().any(is_active)
            };
            if let Some(index) = unknowns
                .iter()
                .rev()
                .filter_map(|unknown| frame.variable(unknown))
                .find(is_explicit)
            {
                let others =
                    Expr::list([&equations[..position], &equations[position + 1..]].concat());
                let values = self.roots(&frame, &numerator, index)?;
                return self
                    .solve_given(&frame.generators()[index], values, &others, unknowns)
                    .map(Some);
            }
        }
        Ok(None)
    }

    /// The solutions in which one unknown has one of the values, which may mention the other unknowns.
    fn solve_given(
        &mut self,
        unknown: &Expr,
        values: Vec<Expr>,
        equations: &Expr,
        unknowns: &[Expr],
    ) -> Attempt<Vec<Solution>> {
        let remaining: Vec<_> = unknowns
            .iter()
            .filter(|&other| other != unknown)
            .cloned()
            .collect();
        let mut solutions = Vec::new();
        for value in values {
            let reduced = self.substitute(equations, &[(unknown.clone(), value.clone())])?;
            if !reduced.is_finite() {
                continue;
            }
            self.given.push(value.clone());
            let rest = self.solve_equations(reduced.args(), &remaining);
            self.given.pop();
            for mut solution in rest? {
                solution.push((unknown.clone(), self.substitute(&value, &solution)?));
                solutions.push(solution);
            }
        }
        solutions.retain(|solution| solution.iter().all(|(_, value)| value.is_finite()));
        Ok(solutions)
    }

    /// Finds an equation that fixes the value of one function, or that factors.
    fn solve_by_cases(&mut self, equations: &[Expr], unknowns: &[Expr]) -> Attempt<Vec<Solution>> {
        // Factors of a polynomial come first, as they may vanish at single turns of a family.
        let mut order: Vec<_> = equations.iter().enumerate().collect();
        order.sort_by_key(|(_, equation)| !is_polynomial(equation, unknowns));
        for (position, equation) in order {
            let others = [&equations[..position], &equations[position + 1..]].concat();
            let frame = Frame::of([equation])?;
            let numerator = frame.fraction(equation)?.numerator().clone();
            let active: Vec<_> = numerator
                .support()
                .filter(|&index| mentions(&frame.generators()[index], unknowns))
                .collect();
            let mut cases = Vec::new();
            match active[..] {
                [] if frame.vanishes(&numerator)? => {
                    return self.solve_equations(&others, unknowns);
                }
                [] => {}
                [index] => {
                    let period = unused_constant(equations, &self.given);
                    let (kernel, polynomial) =
                        with_largest_kernel(&frame, &numerator, index, unknowns);
                    for value in self.roots(&frame, &polynomial, index)? {
                        cases.extend(self.invert(&kernel, value, &period, unknowns)?);
                    }
                }
                _ => match &numerator.factors(Splitting::Irreducible)?[..] {
                    [_] => continue,
                    factors => cases.extend(
                        factors
                            .iter()
                            .map(|(factor, _)| frame.polynomial_expr(factor)),
                    ),
                },
            }
            let mut solutions = Vec::new();
            for case in cases {
                let equations: Vec<_> = [self.evaluate(&case)?]
                    .into_iter()
                    .chain(others.iter().cloned())
                    .collect();
                solutions.extend(self.solve_equations(&equations, unknowns)?);
            }
            return Ok(solutions);
        }
        Err(Failure::Unknown)
    }
}

/// The generator and the polynomial. An exponential is taken to the highest power that they allow, so
/// that a rate such as 617/5000 does not become a degree.
fn with_largest_kernel(
    frame: &Frame,
    polynomial: &Polynomial,
    index: usize,
    unknowns: &[Expr],
) -> (Expr, Polynomial) {
    let kernel = &frame.generators()[index];
    if kernel
        .as_power()
        .is_none_or(|(base, _)| mentions(base, unknowns))
    {
        return (kernel.clone(), polynomial.clone());
    }
    let (stride, deflated) = polynomial.deflated(index);
    (kernel.pow(stride), deflated)
}

/// The generators that depend on the unknowns without being one.
fn kernels(frame: &Frame, unknowns: &[Expr]) -> Vec<usize> {
    let is_kernel = |generator: &Expr| {
        !generator.is_atom() && !unknowns.contains(generator) && mentions(generator, unknowns)
    };
    (0..frame.generators().len())
        .filter(|&index| is_kernel(&frame.generators()[index]))
        .collect()
}

/// The argument of a radical, with its degree, or that of an absolute value.
fn algebraic_relation(kernel: &Expr) -> Option<(&Expr, Option<Rational>)> {
    if let Some([argument]) = kernel.as_call(sym::Abs) {
        return Some((argument, None));
    }
    let (base, exponent) = kernel.as_power()?;
    let exponent = exponent
        .as_rational()
        .filter(|exponent| !exponent.is_integer())?;
    Some((base, Some(exponent.denom().into())))
}

/// The first `C[k]` that is neither in the equations nor in the values.
fn unused_constant(equations: &[Expr], values: &[Expr]) -> Expr {
    let mut constants = (1..).map(|index| Expr::call(sym::C, [Expr::int(index)]));
    constants
        .find(|constant| {
            !equations
                .iter()
                .chain(values)
                .any(|equation| equation.contains(constant))
        })
        .unwrap_or_default()
}
