//! The trigonometric and hyperbolic functions, by their addition theorems.

use ferberite_core::eval::{Attempt, Failure};
use ferberite_core::expr::{Expr, Symbol};
use ferberite_kernel::series::Elementary;

use super::has_complex_number;
use super::power::exp;
use super::{Expander, Expansion, Part};
use crate::series::algebra::{self, Series, coefficient};
use crate::sym;

/// Sine, cosine and tangent, circular or hyperbolic.
struct Family {
    heads: [Symbol; 3],
    reciprocals: [Symbol; 3],
    kernels: [Elementary; 3],
    /// The second derivative of the sine, over the sine.
    curvature: i64,
}

const SINE: usize = 0;
const COSINE: usize = 1;
const TANGENT: usize = 2;

static FAMILIES: [Family; 2] = [
    Family {
        heads: [sym::Sin, sym::Cos, sym::Tan],
        reciprocals: [sym::Csc, sym::Sec, sym::Cot],
        kernels: [Elementary::Sin, Elementary::Cos, Elementary::Tan],
        curvature: -1,
    },
    Family {
        heads: [sym::Sinh, sym::Cosh, sym::Tanh],
        reciprocals: [sym::Csch, sym::Sech, sym::Coth],
        kernels: [Elementary::Sinh, Elementary::Cosh, Elementary::Tanh],
        curvature: 1,
    },
];

/// The function's family, its place there, and whether it is a reciprocal.
fn classify(head: Symbol) -> Option<(&'static Family, usize, bool)> {
    FAMILIES.iter().find_map(|family| {
        let place = family
            .heads
            .iter()
            .chain(&family.reciprocals)
            .position(|&member| member == head)?;
        Some((family, place % 3, place >= 3))
    })
}

pub fn is_trigonometric(head: Symbol) -> bool {
    classify(head).is_some()
}

/// The function in terms of exponentials.
pub fn exponential_form(head: Symbol, argument: &Expr) -> Option<Expr> {
    let (family, member, is_reciprocal) = classify(head)?;
    let unit = if family.curvature < 0 {
        Expr::imaginary_unit()
    } else {
        Expr::ONE
    };
    let (rising, falling) = (exp(&unit * argument), exp(-(&unit * argument)));
    let sine = (&rising - &falling) / (Expr::from(2) * unit);
    let cosine = (rising + falling) / Expr::from(2);
    let value = [sine.clone(), cosine.clone(), sine / cosine][member].clone();
    Some(if is_reciprocal {
        Expr::ONE / value
    } else {
        value
    })
}

impl Expander<'_> {
    pub(super) fn expand_trigonometric(
        &mut self,
        head: Symbol,
        argument: &Expr,
    ) -> Attempt<Expansion> {
        let (family, member, is_reciprocal) = classify(head).ok_or(Failure::Unknown)?;
        let series = self.series(argument)?;
        let (polar, constant, small) = self.split(series)?;
        // Such a function of a logarithm is a power in disguise, and of a pole it has a dominant exponential.
        let is_hyperbolic = family.curvature > 0;
        let grows = match polar.is_empty() {
            true => self.depends(&constant) && (is_hyperbolic || has_complex_number(&constant)),
            false => is_hyperbolic && self.frame.is_sided,
        };
        if grows {
            return self.expand(&exponential_form(head, argument).ok_or(Failure::Unknown)?);
        }
        if !polar.is_empty() {
            if is_reciprocal || member == TANGENT {
                return Err(Failure::Unknown);
            }
            let phase = self.polar_sum(&polar)? + constant;
            let [first, second] = self.addition_theorem(family, member, &phase, &small)?;
            let parts = [
                self.part(first.factor, first.series)?,
                self.part(second.factor, second.series)?,
            ];
            return self.sum(parts);
        }

        let (above, below) = if member == TANGENT {
            self.tangent_fraction(family, &constant, &small)?
        } else {
            let mut addends = Vec::new();
            for Part { factor, series } in
                self.addition_theorem(family, member, &constant, &small)?
            {
                addends.push(algebra::scale(self.session, series, &factor)?);
            }
            (algebra::add(self.session, addends)?, Series::one())
        };
        Ok(if is_reciprocal {
            self.divide(&below, above)?
        } else {
            self.divide(&above, below)?
        }
        .into())
    }

    /// The two terms of the sine or cosine of `phase + small`.
    fn addition_theorem(
        &mut self,
        family: &Family,
        member: usize,
        phase: &Expr,
        small: &Series,
    ) -> Attempt<[Part; 2]> {
        let value = self.value_at(family.heads[member], phase)?;
        let slope = self.value_at(family.heads[1 - member], phase)?;
        let slope = if member == COSINE {
            Expr::from(family.curvature) * slope
        } else {
            slope
        };
        let mut part = |factor: Expr, kernel: Elementary| -> Attempt<Part> {
            let series = if factor.is_zero() {
                Series::one()
            } else {
                self.elementary(kernel, small)?
            };
            Ok(Part { factor, series })
        };
        Ok([
            part(value, family.kernels[COSINE])?,
            part(slope, family.kernels[SINE])?,
        ])
    }

    /// The tangent of `phase + small` as a numerator and a denominator.
    fn tangent_fraction(
        &mut self,
        family: &Family,
        phase: &Expr,
        small: &Series,
    ) -> Attempt<(Series, Series)> {
        let tangent = self.elementary(family.kernels[TANGENT], small)?;
        let curvature = Expr::from(family.curvature);
        let cosine = self.value_at(family.heads[COSINE], phase)?;
        if self.vanishes(&cosine)? {
            return Ok((Series::constant(curvature), tangent));
        }
        let value = self.value_at(family.heads[TANGENT], phase)?;
        let cross = algebra::scale(self.session, tangent.clone(), &(curvature * &value))?;
        let above = algebra::add(self.session, [Series::constant(value), tangent])?;
        Ok((above, algebra::add(self.session, [Series::one(), cross])?))
    }

    fn value_at(&mut self, head: Symbol, phase: &Expr) -> Attempt {
        let value = self.finite_value(&Expr::call(head, [phase.clone()]))?;
        Ok(coefficient::undisguised(
            &value,
            &self.knowledge.assumptions,
        )?)
    }
}
