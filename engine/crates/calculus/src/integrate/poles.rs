//! What the simple poles of a rational function contribute to its integral along a path.

use std::cmp::Ordering;

use ferberite_algebra::solve::{Settings, Solver, binomial_roots};
use ferberite_core::algebraic;
use ferberite_core::arithmetic::{plus, split_coefficient, times};
use ferberite_core::eval::{Attempt, Failure};
use ferberite_core::expr::Expr;
use ferberite_core::numeric::{is_numeric, is_real, real_sign};
use ferberite_core::polynomial::expand::expand;
use ferberite_core::rational::{Frame, together};
use ferberite_kernel::algebra::Fraction;
use ferberite_kernel::flint::mpoly::Polynomial;

use super::Integrator;
use super::path::{End, Path};
use super::shapes::log;
use super::sym;

/// Conjugate poles are joined in real form up to this degree of their polynomial.
const MAX_REAL_FORM_DEGREE: u64 = 12;

pub enum Pole {
    /// `residue Log[x - position]`.
    Single { residue: Expr, position: Expr },
    /// `logarithm Log[(x - centre)^2 + width^2] + arctangent ArcTan[(x - centre)/width]`, from the poles `centre ± I width`.
    Pair {
        logarithm: Expr,
        arctangent: Expr,
        centre: Expr,
        width: Expr,
    },
}

fn coefficient_of_i(sum: &Expr) -> Expr {
    plus(sum.operands(sym::Plus).iter().map(|term| {
        let (number, rest) = split_coefficient(term);
        times(
            number
                .as_number()
                .map(|number| number.im().into())
                .into_iter()
                .chain(rest.iter().cloned()),
        )
    }))
}

fn angle(point: &Expr, centre: &Expr, width: &Expr) -> Attempt {
    Ok(Expr::call(
        sym::ArcTan,
        [together(&(point.clone() - centre.clone()))? / width.clone()],
    ))
}

impl Integrator<'_> {
    /// The poles of `numerator / factor`, for an irreducible factor.
    pub(super) fn poles(
        &mut self,
        frame: &Frame,
        numerator: &Fraction,
        factor: &Polynomial,
        variable: usize,
        path: &Path,
    ) -> Attempt<Vec<Pole>> {
        let (field, degree) = (frame.field(), factor.degree_in(variable));
        let residue = field.div(numerator, &factor.derivative(variable).into())?;
        if degree == 1 {
            let position = frame.fraction_expr(&field.fraction(
                factor.coefficient_of(variable, 0).neg(),
                factor.leading_in(variable),
            )?)?;
            return Ok(vec![Pole::Single {
                residue: frame.fraction_expr(&residue)?,
                position,
            }]);
        }
        let is_real_path = [&path.start, path.end_or_direction()]
            .iter()
            .all(|end| is_real(end) != Some(false));
        if degree == 2
            && is_real_path
            && let Some(pair) = quadratic_pair(frame, numerator, factor, variable)?
        {
            return Ok(vec![pair]);
        }
        let roots =
            match Solver::new(self.session, Settings::default()).roots(frame, factor, variable) {
                Err(Failure::Unwind(unwind)) => return Err(unwind.into()),
                roots => roots.map_err(|_| Failure::Unknown)?,
            };
        let inverse = field.inverse_modulo(
            &factor.derivative(variable).into(),
            &factor.clone().into(),
            variable,
        )?;
        let [_, residue] = field.quotient_and_remainder(
            &field.mul(numerator, &inverse.ok_or(Failure::Unknown)?)?,
            &factor.clone().into(),
            variable,
        )?;
        let residue = frame.expanded_expr(&residue)?;
        let mut poles = Vec::new();
        for position in roots {
            let residue = together(&self.put(&residue, &position)?)?;
            poles.push(Pole::Single { residue, position });
        }
        let is_rational = [factor, numerator.numerator(), numerator.denominator()]
            .iter()
            .all(|part| part.support().all(|other| other == variable));
        if is_real_path
            && is_rational
            && degree <= MAX_REAL_FORM_DEGREE
            && let Some(joined) = self.joined_conjugates(&poles)?
        {
            return Ok(joined);
        }
        Ok(poles)
    }

    /// The poles of a real function, with each conjugate pair as one.
    fn joined_conjugates(&mut self, poles: &[Pole]) -> Attempt<Option<Vec<Pole>>> {
        let mut joined = Vec::new();
        for pole in poles {
            let Pole::Single { residue, position } = pole else {
                continue;
            };
            let (Some([centre, width]), Some([real, imaginary])) =
                (self.cartesian(position)?, self.cartesian(residue)?)
            else {
                return Ok(None);
            };
            match real_sign(&width) {
                None => return Ok(None),
                Some(Ordering::Less) => {}
                Some(Ordering::Equal) => joined.push(Pole::Single {
                    residue: residue.clone(),
                    position: position.clone(),
                }),
                Some(Ordering::Greater) => {
                    joined.push(Pole::Pair {
                        logarithm: real,
                        arctangent: Expr::int(-2) * imaginary,
                        centre,
                        width,
                    });
                }
            }
        }
        Ok(Some(joined))
    }

    /// The real and the imaginary part of a number in radicals.
    fn cartesian(&mut self, number: &Expr) -> Attempt<Option<[Expr; 2]>> {
        if number.contains_symbol(sym::Root) {
            return Ok(None);
        }
        let polar = number.replace(&mut |part| {
            let (base, exponent) = part
                .as_power()
                .filter(|(base, _)| base.is_negative_number())?;
            let of_angle =
                |function| Expr::call(function, [exponent.clone() * Expr::from(sym::Pi)]);
            Some(
                (Expr::int(-1) * base.clone()).pow(exponent)
                    * (of_angle(sym::Cos) + Expr::imaginary_unit() * of_angle(sym::Sin)),
            )
        });
        let sum = expand(&self.session.evaluate(&polar)?)?;
        let imaginary = coefficient_of_i(&sum);
        let parts = [
            expand(&(sum - Expr::imaginary_unit() * imaginary.clone()))?,
            imaginary,
        ];
        if parts.iter().all(|part| is_real(part) == Some(true)) {
            return Ok(Some(parts));
        }
        let parts = [
            number.clone(),
            Expr::int(-1) * Expr::imaginary_unit() * number.clone(),
        ]
        .map(|rotated| {
            let half = algebraic::from_expr(&(rotated / Expr::int(2)))?;
            Some(algebraic::to_expr(&half.add(&half.conjugate())?))
        });
        let [Some(real), Some(imaginary)] = parts else {
            return Ok(None);
        };
        Ok(Some([
            self.session.evaluate(&real)?,
            self.session.evaluate(&imaginary)?,
        ]))
    }

    /// The growth of the pole's antiderivative along the path. The terms in `Log[x]` at infinity cancel over all poles.
    pub(super) fn growth_around(&mut self, pole: &Pole, path: &Path) -> Attempt {
        let offset = |position: &Expr| match &path.end {
            End::Point(point) => point.clone() - position.clone(),
            End::Infinity(direction) => direction.clone(),
        };
        match pole {
            Pole::Single {
                residue, position, ..
            } => {
                let (start, end) = (path.start.clone() - position.clone(), offset(position));
                if self.is_zero(&start)? || self.is_zero(&end)? {
                    return Err(Failure::Divergent);
                }
                // The quotient of the two offsets is negative just when the pole lies between the ends.
                let ratio = together(&(end / start))?;
                let is_off_line = is_numeric(&ratio) && is_real(&ratio) == Some(false);
                if !is_off_line && !self.require_positive(ratio.clone())? {
                    return Err(if is_numeric(&ratio) {
                        Failure::Divergent
                    } else {
                        Failure::Unknown
                    });
                }
                Ok(residue.clone() * log(ratio))
            }
            Pole::Pair {
                logarithm,
                arctangent,
                centre,
                width,
                ..
            } => {
                let square = expand(&width.pow(2))?;
                for value in [centre, &path.start, path.end_or_direction()] {
                    self.require_real(value)?
                        .then_some(())
                        .ok_or(Failure::Unknown)?;
                }
                self.require_positive(square.clone())?
                    .then_some(())
                    .ok_or(Failure::Unknown)?;
                let (distance, end_angle) = match &path.end {
                    End::Point(point) => (
                        offset(centre).pow(2) + square.clone(),
                        angle(point, centre, width)?,
                    ),
                    End::Infinity(direction) => {
                        let sign = real_sign(width).map_or_else(
                            || width.clone() / square.sqrt(),
                            |sign| Expr::int(sign as i64),
                        );
                        (
                            Expr::ONE,
                            times([direction.clone(), sign, sym::Pi.into(), Expr::ratio(1, 2)]),
                        )
                    }
                };
                let ratio = together(
                    &(distance / ((path.start.clone() - centre.clone()).pow(2) + square)),
                )?;
                Ok(logarithm.clone() * log(ratio)
                    + arctangent.clone() * (end_angle - angle(&path.start, centre, width)?))
            }
        }
    }
}

/// The real form for a quadratic factor, unless its roots are evidently no conjugate pair.
fn quadratic_pair(
    frame: &Frame,
    numerator: &Fraction,
    factor: &Polynomial,
    variable: usize,
) -> Attempt<Option<Pole>> {
    let field = frame.field();
    let lead = factor.leading_in(variable);
    let centre = field.fraction(
        factor.coefficient_of(variable, 1),
        lead.times_rational(&(-2).into()),
    )?;
    let lead = Fraction::from(lead);
    let square = field.div(&field.composed(factor, variable, &centre)?, &lead)?;
    let (square_expr, centre_expr) = (frame.fraction_expr(&square)?, frame.fraction_expr(&centre)?);
    let is_negative = square_expr.operands(sym::Times)[0].is_negative_number();
    if is_negative
        || is_real(&centre_expr) == Some(false)
        || is_numeric(&square_expr) && real_sign(&square_expr) != Some(Ordering::Greater)
    {
        return Ok(None);
    }
    let width = binomial_roots(frame, &square, 2)?.swap_remove(0);
    let monic = field.div(numerator, &lead)?;
    let logarithm = field.scale(&field.coefficient(&monic, variable, 1)?, &(1, 2).into())?;
    let at_centre = field.div(
        &field.composed(monic.numerator(), variable, &centre)?,
        &monic.denominator().clone().into(),
    )?;
    let arctangent = frame.fraction_expr(&at_centre)? / width.clone();
    Ok(Some(Pole::Pair {
        logarithm: frame.fraction_expr(&logarithm)?,
        arctangent,
        centre: centre_expr,
        width,
    }))
}
