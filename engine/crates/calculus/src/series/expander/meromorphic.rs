//! A proof, from the way a function is built, that it is analytic all around a point and has at most a pole there.

use ferberite_core::decide::Verdict;
use ferberite_core::eval::{Attempt, Failure, optional};
use ferberite_core::expr::Expr;
use ferberite_core::functions::{MathFunction, Parity};

use super::{Expander, is_trigonometric};
use crate::series::data::SeriesData;
use crate::series::hook::{Local, Neighbourhood, Point, StandIn};
use crate::series::rules;
use crate::sym;

/// What to make of a function whose cut runs through the point.
#[derive(Clone, Copy, PartialEq)]
pub enum Cuts {
    /// It stands for its analytic continuation.
    Continued,
    Refused,
}

/// A meromorphic function, times the square root of `radicand` if there is one.
#[derive(Default, PartialEq)]
struct Form {
    radicand: Option<Expr>,
}

impl Expander<'_> {
    pub fn is_meromorphic(&mut self, expr: &Expr, cuts: Cuts) -> Attempt<bool> {
        self.is_from_all_sides = cuts == Cuts::Refused;
        Ok(optional(self.persist(|expander| expander.plain(expr)))?.is_some())
    }

    fn plain(&mut self, expr: &Expr) -> Attempt<()> {
        self.form(expr)?
            .radicand
            .map_or(Ok(()), |_| Err(Failure::Unknown))
    }

    /// The finite value of an argument at the point.
    fn bounded(&mut self, argument: &Expr) -> Attempt {
        match self.limit(argument)? {
            Point::Finite(value) => Ok(value),
            Point::Infinite(_) => Err(Failure::Unknown),
        }
    }

    fn form(&mut self, expr: &Expr) -> Attempt<Form> {
        if *expr == self.frame.variable || !self.depends(expr) {
            return Ok(Form::default());
        }
        expr.descend(|| match (expr.head_symbol(), expr.args()) {
            (Some(sym::Plus), [first, rest @ ..]) => {
                let form = self.form(first)?;
                for term in rest {
                    if self.form(term)? != form {
                        return Err(Failure::Unknown);
                    }
                }
                Ok(form)
            }
            (Some(sym::Times), factors) => {
                factors.iter().try_fold(Form::default(), |product, factor| {
                    match (product.radicand, self.form(factor)?.radicand) {
                        (radicand, None) | (None, radicand) => Ok(Form { radicand }),
                        (left, right) if left == right => Ok(Form::default()),
                        _ => Err(Failure::Unknown),
                    }
                })
            }
            (Some(sym::Power), [base, exponent]) => self.form_of_power(base, exponent),
            (Some(sym::Log), [argument]) => {
                self.off_branch_point(argument).map(|()| Form::default())
            }
            (Some(sym::SeriesData), _) => {
                let series = SeriesData::read(expr).ok_or(Failure::Unknown)?.series;
                let is_laurent = series
                    .terms
                    .iter()
                    .all(|it| it.exponent.is_integer() && !self.depends(&it.coefficient));
                is_laurent.then(Form::default).ok_or(Failure::Unknown)
            }
            _ => self.form_of_function(expr),
        })
    }

    fn form_of_power(&mut self, base: &Expr, exponent: &Expr) -> Attempt<Form> {
        if let Some(whole) = exponent.as_integer() {
            let radicand = self.form(base)?.radicand.filter(|_| whole.is_odd());
            return Ok(Form { radicand });
        }
        self.plain(exponent)?;
        self.bounded(exponent)?;
        match self.off_branch_point(base) {
            Err(Failure::Unknown) if (exponent * 2).is_integer() => {
                self.plain(base)?;
                Ok(Form {
                    radicand: Some(base.clone()),
                })
            }
            outcome => outcome.map(|()| Form::default()),
        }
    }

    /// Fails unless the logarithm of the argument is analytic.
    fn off_branch_point(&mut self, argument: &Expr) -> Attempt<()> {
        self.plain(argument)?;
        let value = self.bounded(argument)?;
        let is_on_cut = self.is_from_all_sides
            && self.depends(argument)
            && rules::is_negative(&value, &self.knowledge.assumptions)? != Verdict::No;
        if value.is_zero() || is_on_cut {
            Err(Failure::Unknown)
        } else {
            Ok(())
        }
    }

    fn form_of_function(&mut self, call: &Expr) -> Attempt<Form> {
        if let Some(stand_in) = StandIn::read(call) {
            // The function's arguments are bounded, so its series converges.
            return self.plain(stand_in.argument).map(|()| Form::default());
        }
        if self.depends(call.head()) || rules::is_piecewise(self, call)? {
            return Err(Failure::Unknown);
        }
        let head = call.head_symbol().unwrap_or(sym::Null);
        let mut form = Form::default();
        for argument in call.args() {
            let radicand = self.form(argument)?.radicand;
            if self.depends(argument) && !rules::is_reciprocal_inverse(head) {
                self.bounded(argument)?;
            }
            match MathFunction::of(call)
                .and_then(|it| it.parity)
                .filter(|_| call.length() == 1)
            {
                _ if radicand.is_none() => {}
                Some(Parity::Even) => {}
                Some(Parity::Odd) => form = Form { radicand },
                None => return Err(Failure::Unknown),
            }
        }
        if is_trigonometric(head) || call.root_symbol().is_some_and(|root| !root.is_builtin()) {
            return Ok(form);
        }
        match rules::local_form(self, call)? {
            Local::Analytic => Ok(form),
            Local::Equals(identity) => self.form(&identity),
            Local::Unknown => Err(Failure::Unknown),
        }
    }
}
