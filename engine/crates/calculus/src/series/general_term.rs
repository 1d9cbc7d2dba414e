//! The coefficient of a symbolic power, for rational functions and the basic kernels.
//!
//! Each rule gives a formula that holds from some index on. Earlier terms come from the series.

use ferberite_algebra::roots::{Formulas, roots};
use ferberite_core::arithmetic::{plus, times};
use ferberite_core::decide::Verdict;
use ferberite_core::eval::{Attempt, Failure, Session};
use ferberite_core::expr::{Expr, Symbol, deep};
use ferberite_core::polynomial::expand::{expand, numerator_and_denominator};
use ferberite_core::polynomial::univariate::linear;
use ferberite_core::problem::Problem;
use ferberite_core::rational::together;

use super::algebra::{Exponent, coefficient};
use super::expander::{Expander, Goal, Knowledge, exponential_form};
use super::frame::Frame;
use crate::derivative::differentiate;
use crate::sym;

/// The coefficients from index `start` on.
struct Formula {
    term: Expr,
    start: i64,
}

struct Finder<'a> {
    session: &'a mut Session,
    knowledge: &'a Knowledge,
    variable: Expr,
    index: Expr,
}

/// The coefficient of the power `index` in the series at `point`, as a `Piecewise`.
pub fn general_term(problem: &mut Problem, expr: &Expr, point: &Expr, index: &Expr) -> Attempt {
    let (frame, knowledge) = (
        Frame::new(&problem.variable, point),
        &Knowledge::of(problem),
    );
    let session = &mut *problem.session;
    let [variable, own_index] =
        ["Series`t", "Series`n"].map(|name| Expr::from(Symbol::intern(name)));
    let position = if frame.is_infinite() {
        variable.recip()
    } else {
        frame.variable_at(&variable)
    };
    let expr = session.evaluate(&expr.substitute(&frame.variable, &position))?;
    let pieces = Finder {
        session,
        knowledge,
        variable,
        index: own_index.clone(),
    }
    .pieces(&expr)?;
    Ok(Expr::call(sym::Piecewise, [Expr::list(pieces), Expr::ZERO]).substitute(&own_index, index))
}

impl Finder<'_> {
    fn pieces(&mut self, expr: &Expr) -> Attempt<Vec<Expr>> {
        let Formula { term, mut start } = self.formula(expr)?;
        let frame = Frame::new(&self.variable, &Expr::ZERO);
        let early = Expander::new(self.session, &frame, self.knowledge)
            .reach(expr, &Goal::Below(start.into()))?
            .into_series()?;
        if early
            .terms
            .iter()
            .any(|term| !term.exponent.is_integer() || term.coefficient.contains(&self.variable))
        {
            return Err(Failure::Unknown);
        }
        while early
            .terms
            .first()
            .is_some_and(|first| first.exponent < start)
        {
            let error = term.substitute(&self.index, &(start - 1).into())
                - early.coefficient(&(start - 1).into());
            let error = self.session.quietly(|session| session.evaluate(&error))?;
            if error.contains_symbol(sym::DirectedInfinity)
                || error.is(sym::Indeterminate)
                || coefficient::is_zero(&error, &self.knowledge.assumptions)? != Verdict::Yes
            {
                break;
            }
            start -= 1;
        }
        let index = &self.index;
        let condition = match expr
            .as_power()
            .and_then(|(base, exponent)| exponent.as_usize().filter(|_| base.has_head(sym::Plus)))
        {
            Some(degree)
                if term.contains_symbol(sym::Binomial)
                    && self.linear(expr.base_and_exponent().0)?.is_some() =>
            {
                Expr::call(
                    sym::Inequality,
                    [
                        start.into(),
                        sym::LessEqual.into(),
                        index.clone(),
                        sym::LessEqual.into(),
                        degree.into(),
                    ],
                )
            }
            _ => Expr::call(sym::GreaterEqual, [index.clone(), start.into()]),
        };
        let exceptions = early.terms.into_iter().filter(|term| term.exponent < start);
        let exceptions = exceptions.map(|term| {
            Expr::list([
                term.coefficient,
                Expr::call(sym::Equal, [index.clone(), term.exponent.into()]),
            ])
        });
        Ok((!term.is_zero())
            .then(|| Expr::list([term, condition]))
            .into_iter()
            .chain(exceptions)
            .collect())
    }

    fn formula(&mut self, expr: &Expr) -> Attempt<Formula> {
        ferberite_kernel::guard::poll()?;
        let (mut shift, mut constants, mut varying) = (0i64, Vec::new(), Vec::new());
        for factor in expr.operands(sym::Times) {
            match factor.base_and_exponent() {
                (base, exponent)
                    if *base == self.variable
                        && let Some(whole) = small_integer(exponent) =>
                {
                    shift += whole
                }
                _ if factor.contains(&self.variable) => varying.push(factor.clone()),
                _ => constants.push(factor.clone()),
            }
        }
        let Formula { term, start } = match varying.is_empty() {
            true => Formula {
                term: Expr::ZERO,
                start: 1,
            },
            false => deep(|| self.formula_of_core(&times(varying)))?,
        };
        let term = self
            .session
            .evaluate(&term.substitute(&self.index, &(&self.index - shift)))?;
        Ok(Formula {
            term: times(constants) * term,
            start: start + shift,
        })
    }

    fn formula_of_core(&mut self, expr: &Expr) -> Attempt<Formula> {
        if let Some(terms) = expr.as_call(sym::Plus) {
            let formulas = terms
                .iter()
                .map(|term| self.formula(term))
                .collect::<Result<Vec<_>, _>>()?;
            let start = formulas
                .iter()
                .map(|formula| formula.start)
                .max()
                .unwrap_or(0);
            return Ok(Formula {
                term: plus(formulas.into_iter().map(|formula| formula.term)),
                start,
            });
        }
        if let Some(term) = self.kernel_term(expr)? {
            return Ok(Formula { term, start: 0 });
        }
        if let Some(formula) = self.rational_formula(expr)? {
            return Ok(formula);
        }
        if let Some((step, inner)) = self.deflated(expr) {
            let Formula { term, start } = self.formula(&inner)?;
            let on_grid = Expr::call(
                sym::KroneckerDelta,
                [Expr::call(sym::Mod, [self.index.clone(), step.into()])],
            );
            return Ok(Formula {
                term: on_grid * term.substitute(&self.index, &(&self.index / step)),
                start: start * step,
            });
        }
        if let Some(
            sym::Log
            | sym::ArcTan
            | sym::ArcTanh
            | sym::ArcSin
            | sym::ArcCos
            | sym::ArcSinh
            | sym::Erf
            | sym::Erfc
            | sym::Erfi,
        ) = expr.head_symbol()
        {
            let derivative = differentiate(self.session, expr, &self.variable)?;
            let Formula { term, start } = self.formula(&(derivative * &self.variable))?;
            return Ok(Formula {
                term: term / &self.index,
                start: start.max(1),
            });
        }
        let mut rewritten = expand(expr)?;
        if rewritten == *expr {
            rewritten = expand(
                &self
                    .session
                    .evaluate(&expr.replace(&mut |part| self.as_exponentials(part)))?,
            )?;
        }
        if rewritten == *expr {
            Err(Failure::Unknown)
        } else {
            self.formula(&rewritten)
        }
    }

    fn as_exponentials(&self, expr: &Expr) -> Option<Expr> {
        match (expr.head_symbol()?, expr.args()) {
            (head @ (sym::Sin | sym::Cos | sym::Sinh | sym::Cosh), [argument])
                if argument.contains(&self.variable) =>
            {
                exponential_form(head, argument)
            }
            _ => None,
        }
    }

    /// The constant and the slope of a linear expression.
    fn linear(&self, expr: &Expr) -> Attempt<Option<(Expr, Expr)>> {
        let Some(line) = linear(expr, &self.variable)? else {
            return Ok(None);
        };
        let is_zero = coefficient::vanishes(&line.constant, &self.knowledge.assumptions)?;
        Ok(Some((
            if is_zero { Expr::ZERO } else { line.constant },
            line.slope,
        )))
    }

    /// Exponentials, sines, cosines and binomials of a linear argument.
    fn kernel_term(&mut self, expr: &Expr) -> Attempt<Option<Expr>> {
        let index = self.index.clone();
        let taylor = |value: Expr, slope: Expr| {
            value * slope.pow(&index) / Expr::call(sym::Factorial, [index.clone()])
        };
        Ok(match (expr.head_symbol(), expr.args()) {
            (Some(sym::Power), [base, exponent]) if !base.contains(&self.variable) => {
                self.linear(exponent)?.map(|(constant, slope)| {
                    taylor(
                        base.pow(constant),
                        slope * Expr::call(sym::Log, [base.clone()]),
                    )
                })
            }
            (Some(sym::Power), [base, exponent])
                if !exponent.contains(&self.variable)
                    && !exponent.as_i64().is_some_and(i64::is_negative) =>
            {
                self.linear(base)?
                    .filter(|(constant, _)| !constant.is_zero())
                    .map(|(constant, slope)| {
                        constant.pow(exponent - &index)
                            * slope.pow(&index)
                            * Expr::call(sym::Binomial, [exponent.clone(), index.clone()])
                    })
            }
            (Some(head @ (sym::Sin | sym::Cos)), [argument]) => {
                self.linear(argument)?.map(|(constant, slope)| {
                    taylor(Expr::call(head, [constant + &index * sym::Pi / 2]), slope)
                })
            }
            _ => None,
        })
    }

    /// The sum over the poles of their principal parts.
    fn rational_formula(&mut self, expr: &Expr) -> Attempt<Option<Formula>> {
        let variable = self.variable.clone();
        let is_rational = |part: &Expr| {
            matches!(part.head_symbol(), None | Some(sym::Plus | sym::Times))
                || part
                    .as_power()
                    .is_some_and(|(_, exponent)| exponent.is_integer())
        };
        if expr.any(&mut |part| *part != variable && !is_rational(part) && part.contains(&variable))
        {
            return Ok(None);
        }
        let fraction = together(expr)?;
        let denominator = numerator_and_denominator(&fraction).1;
        let found = roots(self.session, &denominator, &variable, Formulas::default())?;
        let mut poles = vec![Expr::ZERO];
        'found: for root in found.ok_or(Failure::Unknown)? {
            for pole in &poles {
                if coefficient::vanishes(&(&root - pole), &self.knowledge.assumptions)? {
                    continue 'found;
                }
            }
            poles.push(root);
        }
        let mut terms = Vec::new();
        for pole in &poles[1..] {
            let mut weights = Vec::new();
            for (order, coefficient) in self.principal_part(&fraction, pole)? {
                let multisets = times((1..order).map(|step| (&self.index + step) / step));
                weights.push(coefficient * (-pole).pow(-order) * multisets);
            }
            terms.push(together(&expand(&plus(weights))?)? * pole.recip().pow(&self.index));
        }
        let degree = self
            .principal_part(&fraction, &Expr::infinity())?
            .first()
            .map_or(0, |(order, _)| *order);
        Ok(Some(Formula {
            term: plus(terms),
            start: degree + 1,
        }))
    }

    /// The order and coefficient of each polar term, the highest first.
    fn principal_part(&mut self, expr: &Expr, pole: &Expr) -> Attempt<Vec<(i64, Expr)>> {
        let frame = Frame::new(&self.variable, pole);
        let series = Expander::new(self.session, &frame, self.knowledge)
            .reach(expr, &Goal::Below(Exponent::new()))?
            .into_series()?;
        let polar = series
            .split()
            .0
            .into_iter()
            .map(|term| Some((-small_integer(&term.exponent.into())?, term.coefficient)));
        polar.collect::<Option<_>>().ok_or(Failure::Unknown)
    }

    /// The expression as a function of a power of the variable, with that power's exponent.
    fn deflated(&self, expr: &Expr) -> Option<(i64, Expr)> {
        let mut step = rug::Integer::new();
        expr.replace(&mut |part| {
            let (base, exponent) = part.base_and_exponent();
            (*base == self.variable)
                .then(|| step.gcd_mut(&small_integer(exponent).unwrap_or(1).into()))
                .map(|()| part.clone())
        });
        let step = step.to_i64().filter(|&step| step > 1)?;
        Some((
            step,
            expr.replace(&mut |part| {
                part.as_power()
                    .filter(|(base, _)| **base == self.variable)
                    .map(|(base, exponent)| base.pow(exponent / step))
            }),
        ))
    }
}

/// An integer small enough that sums and products of a few cannot overflow.
fn small_integer(expr: &Expr) -> Option<i64> {
    expr.as_i64().filter(|value| value.unsigned_abs() < 1 << 20)
}
