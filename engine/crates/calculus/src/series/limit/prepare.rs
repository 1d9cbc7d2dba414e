//! Rewrites a function of the large variable so that Gruntz's algorithm applies.
//!
//! Afterwards every exponential is real, no logarithm or root has its argument on a cut, and every
//! other function is analytic at the limit of its arguments.

use std::cmp::Ordering;

use ferberite_core::arithmetic::{plus, times};
use ferberite_core::assumptions::Assumptions;
use ferberite_core::complex_parts::parts_under;
use ferberite_core::decide::{Verdict, is_real, sign};
use ferberite_core::eval::{Attempt, Failure, Session, optional};
use ferberite_core::expr::{Expr, Symbol, deep};

use ferberite_kernel::guard;

use super::{Approach, Dominant};
use crate::series::expander::{
    exp, exponential_form, has_complex_number, is_trigonometric, positive_powers, recognised,
    split_constants, with_prime_bases,
};
use crate::series::hook::{Local, Neighbourhood, Point, StandIn, StandIns};
use crate::series::rules;
use crate::sym;

pub(super) fn log(argument: &Expr) -> Expr {
    if argument.is_one() {
        Expr::ZERO
    } else if argument.is(sym::E) {
        Expr::ONE
    } else {
        Expr::call(sym::Log, [argument.clone()])
    }
}

impl Approach<'_> {
    pub(super) fn prepare(&mut self, expr: &Expr) -> Attempt {
        if expr.is_atom() || !self.varies(expr) {
            return Ok(expr.clone());
        }
        if let Some(prepared) = self.prepared.get(expr) {
            return Ok(prepared.clone());
        }
        guard::poll()?;
        let prepared = deep(|| self.prepare_call(expr))?;
        self.prepared.insert(expr.clone(), prepared.clone());
        self.prepared.insert(prepared.clone(), prepared.clone());
        Ok(prepared)
    }

    fn prepare_all(&mut self, parts: &[Expr]) -> Attempt<Vec<Expr>> {
        parts.iter().map(|part| self.prepare(part)).collect()
    }

    fn prepare_call(&mut self, call: &Expr) -> Attempt {
        match (call.head_symbol(), call.args()) {
            (Some(sym::Plus), terms) => Ok(plus(self.prepare_all(terms)?)),
            (Some(sym::Times), factors) => Ok(times(self.prepare_all(factors)?)),
            (Some(sym::Power), [base, exponent]) => self.prepare_power(base, exponent),
            (Some(sym::Exp), [exponent]) => self.prepare_power(&sym::E.into(), exponent),
            (Some(sym::Log), [argument]) => self.prepare_logarithm(argument),
            (Some(head), [argument]) if is_trigonometric(head) => {
                self.prepare_trigonometric(head, argument)
            }
            _ if self.varies(call.head())
                || call
                    .root_symbol()
                    .is_none_or(|root| self.is_unknown(root, call)) =>
            {
                Err(Failure::Unknown)
            }
            _ => self.prepare_function(call),
        }
    }

    fn prepare_function(&mut self, call: &Expr) -> Attempt {
        if let Some(stand_in) = StandIn::read(call) {
            return Ok(stand_in.derivative_at(0, self.prepare(stand_in.argument)?));
        }
        let only_oscillates = match call.args() {
            [argument] => {
                optional(self.prepare(argument))?.is_some_and(|argument| !self.varies(&argument))
            }
            _ => false,
        };
        match if only_oscillates {
            Local::Analytic
        } else {
            rules::local_form(self, call)?
        } {
            Local::Equals(identity) => self.prepare(&identity),
            Local::Unknown => Err(Failure::Unknown),
            Local::Analytic => {
                let call = call.with_args(self.prepare_all(call.args())?);
                self.note_function(&call);
                if !only_oscillates && self.leaves_real_axis(&call)? {
                    self.on_cuts.push(call.clone());
                }
                Ok(call)
            }
        }
    }

    /// Whether an analytic call has real limits of its arguments, and a value there that is not real.
    fn leaves_real_axis(&mut self, call: &Expr) -> Attempt<bool> {
        let mut limits = Vec::new();
        for argument in call.args() {
            let point = match self.varies(argument) {
                true => self.limit_of_prepared(argument)?,
                false => Point::Finite(argument.clone()),
            };
            match point {
                Point::Finite(limit) if !has_complex_number(&limit) => limits.push(limit),
                _ => return Ok(false),
            }
        }
        Ok(has_complex_number(
            &self.session.evaluate(&call.with_args(limits))?,
        ))
    }

    fn is_complex(&self, expr: &Expr) -> bool {
        has_complex_number(expr) || self.on_cuts.iter().any(|call| expr.contains(call))
    }

    /// The side of the real axis, if the leading term or the one after a real limit is not real.
    fn side_by_leading_terms(&mut self, prepared: &Expr) -> Attempt<Option<Ordering>> {
        let Dominant {
            mut constant,
            growth,
        } = self.dominant(prepared)?;
        if growth.is_eq() && is_real(&constant, &self.knowledge.assumptions)? == Verdict::Yes {
            constant = self.dominant(&(prepared - constant))?.constant;
        }
        let imaginary = self
            .session
            .evaluate(&parts_under(&constant, &self.knowledge.assumptions).1)?;
        Ok(sign(&imaginary, &self.knowledge.assumptions)?.filter(|side| side.is_ne()))
    }

    /// Nothing says that a user's function is continuous.
    fn is_unknown(&self, root: Symbol, call: &Expr) -> bool {
        let function = if root == sym::Derivative {
            call.head().args().first().and_then(Expr::root_symbol)
        } else {
            Some(root)
        };
        function.is_none_or(|function| self.session.builtin(function).is_none())
            && StandIn::read(call).is_none()
    }

    /// For an argument that ends on or beside the negative real axis, the multiple of `I Pi` in its logarithm.
    fn half_turn(&mut self, argument: &Expr) -> Attempt<Option<i64>> {
        let constant = self.dominant(argument)?.constant;
        let is_on_cut = rules::is_negative(&constant, &self.knowledge.assumptions)?;
        if is_on_cut == Verdict::No {
            return Ok(None);
        }
        let is_below = self
            .imaginary_sign(argument)?
            .ok_or(Failure::Unknown)?
            .is_lt();
        match is_on_cut {
            Verdict::Yes => Ok(Some(if is_below { -1 } else { 1 })),
            // From above, the principal value is continuous on either half of the axis.
            _ if is_below => Err(Failure::Unknown),
            _ => Ok(None),
        }
    }

    fn prepare_logarithm(&mut self, argument: &Expr) -> Attempt {
        let argument = self.prepare(argument)?;
        self.note_divisor(&argument)?;
        let (positive, rest) = positive_powers(&self.knowledge.assumptions, &argument);
        let of_rest = match self.half_turn(&rest)? {
            Some(turn) => log(&-rest) + Expr::imaginary_unit() * sym::Pi * turn,
            None => log(&rest),
        };
        Ok(plus(positive.iter().map(|(base, exponent)| exponent * log(base))) + of_rest)
    }

    fn prepare_power(&mut self, base: &Expr, exponent: &Expr) -> Attempt {
        let (base, exponent) = (self.prepare(base)?, self.prepare(exponent)?);
        if base.is_zero() {
            return if self.sign(&exponent)? == Some(Ordering::Greater) {
                Ok(base)
            } else {
                Err(Failure::Unknown)
            };
        }
        if exponent.as_usize().is_none() {
            self.note_divisor(&base)?;
        }
        if exponent.is_integer() {
            return Ok(base.pow(exponent));
        }
        let (positive, rest) = positive_powers(&self.knowledge.assumptions, &base);
        let mut factors = vec![self.principal_power(rest, exponent.clone())?];
        for (base, inner) in positive {
            factors.push(self.principal_power(base, inner * &exponent)?);
        }
        Ok(times(factors))
    }

    fn principal_power(&mut self, base: Expr, exponent: Expr) -> Attempt {
        if base.is_one() || !self.varies(&base) && !self.varies(&exponent) {
            return Ok(base.pow(exponent));
        }
        let turn = self.half_turn(&base)?;
        if exponent.is_rational() {
            return Ok(turn.map_or_else(
                || base.pow(&exponent),
                |turn| (-&base).pow(&exponent) * Expr::MINUS_ONE.pow(&exponent * turn),
            ));
        }
        if turn.is_none() && !has_complex_number(&exponent) && !has_complex_number(&base) {
            return Ok(with_prime_bases(&base.pow(exponent)));
        }
        let logarithm = match self.varies(&base) || turn.is_some() {
            true => self.prepare_logarithm(&base)?,
            false => {
                let [magnitude, angle] =
                    [sym::Abs, sym::Arg].map(|part| Expr::call(part, [base.clone()]));
                self.session
                    .evaluate(&(log(&magnitude) + Expr::imaginary_unit() * angle))?
            }
        };
        let (real, imaginary) = split_constants(self.session, &(exponent * logarithm))?;
        let [cosine, sine] = [sym::Cos, sym::Sin].map(|head| Expr::call(head, [imaginary.clone()]));
        let rotation = match self.limit_of_prepared(&imaginary)? {
            Point::Finite(_) => exp(Expr::imaginary_unit() * imaginary),
            // The sine would be written in exponentials again, without end.
            Point::Infinite(_) if has_complex_number(&imaginary) => return Err(Failure::Unknown),
            Point::Infinite(_) => self.prepare(&(cosine + Expr::imaginary_unit() * sine))?,
        };
        Ok(exp(real) * rotation)
    }

    fn prepare_trigonometric(&mut self, head: Symbol, argument: &Expr) -> Attempt {
        let mut argument = self.prepare(argument)?;
        let is_circular = matches!(
            head,
            sym::Sin | sym::Cos | sym::Tan | sym::Cot | sym::Sec | sym::Csc
        );
        if let Point::Infinite(_) = self.limit_of_prepared(&argument)? {
            if !is_circular || has_complex_number(&argument) {
                return self.prepare(&exponential_form(head, &argument).ok_or(Failure::Unknown)?);
            }
            argument = self.phase(&argument)?;
        }
        let call = Expr::call(head, [argument]);
        self.note_function(&call);
        Ok(call)
    }
}

impl Neighbourhood for Approach<'_> {
    fn session(&mut self) -> &mut Session {
        self.session
    }

    fn stand_ins(&self) -> &StandIns {
        &self.knowledge.stand_ins
    }

    fn assumptions(&self) -> &Assumptions {
        &self.knowledge.assumptions
    }

    fn is_along_reals(&self) -> bool {
        true
    }

    fn varies(&self, expr: &Expr) -> bool {
        expr.contains(&self.large)
    }

    fn is_sided(&self) -> bool {
        true
    }

    fn limit(&mut self, expr: &Expr) -> Attempt<Point> {
        let prepared = self.prepare(expr)?;
        Ok(match self.limit_of_prepared(&prepared)? {
            Point::Finite(point) => Point::Finite(recognised(point)?),
            infinite => infinite,
        })
    }

    fn sign(&mut self, expr: &Expr) -> Attempt<Option<Ordering>> {
        let prepared = self.prepare(expr)?;

        let constant = self.dominant(&prepared)?.constant;
        Ok(sign(&constant, &self.knowledge.assumptions)?)
    }

    fn imaginary_sign(&mut self, expr: &Expr) -> Attempt<Option<Ordering>> {
        let prepared = self.prepare(expr)?;
        if !self.is_complex(&prepared) {
            return Ok(Some(Ordering::Equal));
        }
        if self.on_cuts.iter().any(|call| prepared.contains(call)) {
            return self.side_by_leading_terms(&prepared);
        }
        let (real, imaginary) = split_constants(self.session, &prepared)?;
        if !has_complex_number(&real) && !has_complex_number(&imaginary) {
            return self.sign(&imaginary);
        }
        // With real functions inside, conjugating the numbers conjugates the value.
        let mirrored = rules::with_conjugate_numbers(&prepared);
        self.sign(&((prepared - mirrored) / Expr::imaginary_unit()))
    }

    fn unbounded_floor(&mut self, argument: &Expr) -> Attempt {
        Ok(argument - self.fractional_part(argument))
    }
}
