//! Rational functions of one variable, whose coefficients are any constants.

use ferberite_core::eval::{Attempt, Failure};
use ferberite_core::expr::Expr;
use ferberite_core::rational::Frame;
use ferberite_kernel::algebra::{Field, Fraction};
use ferberite_kernel::flint::factoring::Splitting;
use ferberite_kernel::flint::mpoly::Polynomial;
use ferberite_kernel::guard;

use super::shapes::normal;

pub struct Line {
    pub frame: Frame,
    pub index: usize,
}

impl Line {
    /// Fails unless all the expressions are rational in the variable.
    pub fn of<'a>(exprs: impl IntoIterator<Item = &'a Expr>, variable: &'a Expr) -> Attempt<Line> {
        let frame = Frame::of(exprs.into_iter().chain([variable]))?;
        let index = frame.variable(variable).ok_or(Failure::Unknown)?;
        Ok(Line { frame, index })
    }

    pub fn field(&self) -> &Field {
        self.frame.field()
    }

    pub fn read(&self, expr: &Expr) -> Attempt<Fraction> {
        Ok(self.frame.fraction(expr)?)
    }

    pub fn write(&self, value: &Fraction) -> Attempt {
        normal(&self.frame.fraction_expr(value)?)
    }

    pub fn degree(&self, polynomial: &Fraction) -> u64 {
        polynomial.numerator().degree_in(self.index)
    }

    /// Of a polynomial, from the constant one up.
    pub fn coefficients(&self, polynomial: &Fraction) -> Attempt<Vec<Expr>> {
        guard::check_length(self.degree(polynomial))?;
        (0..=self.degree(polynomial))
            .map(|power| self.write(&self.field().coefficient(polynomial, self.index, power)?))
            .collect()
    }

    /// Of a polynomial.
    pub fn derivative(&self, polynomial: &Fraction) -> Attempt<Fraction> {
        let numerator = polynomial.numerator().derivative(self.index);
        Ok(self
            .field()
            .fraction(numerator, polynomial.denominator().clone())?)
    }

    /// The quotient and the remainder of two polynomials.
    pub fn divide(&self, dividend: &Fraction, divisor: &Fraction) -> Attempt<[Fraction; 2]> {
        Ok(self
            .field()
            .quotient_and_remainder(dividend, divisor, self.index)?)
    }

    /// The polynomial of least degree that equals `dividend/divisor` at the roots of `modulus`.
    pub fn divide_modulo(
        &self,
        dividend: &Fraction,
        divisor: &Fraction,
        modulus: &Fraction,
    ) -> Attempt<Fraction> {
        let reduced = |value: &Fraction| self.divide(value, modulus).map(|[_, rest]| rest);
        let inverse = self
            .field()
            .inverse_modulo(&reduced(divisor)?, modulus, self.index)?
            .ok_or(Failure::DivisionByZero)?;
        reduced(&self.field().mul(&reduced(dividend)?, &inverse)?)
    }

    /// The polynomial with `offset` added to its variable.
    pub fn shifted(&self, polynomial: &Fraction, offset: &Fraction) -> Attempt<Fraction> {
        let field = self.field();
        let point = field.add(&field.variable(self.index), offset)?;
        let numerator = field.composed(polynomial.numerator(), self.index, &point)?;
        Ok(field.div(&numerator, &polynomial.denominator().clone().into())?)
    }

    /// The mean of the roots of a polynomial that is not constant.
    pub fn centre(&self, polynomial: &Fraction) -> Attempt<Fraction> {
        let (top, degree) = (polynomial.numerator(), self.degree(polynomial));
        Ok(self.field().fraction(
            top.coefficient_of(self.index, degree.saturating_sub(1))
                .neg(),
            top.leading_in(self.index).times_rational(&degree.into()),
        )?)
    }

    /// Square-free coprime polynomials, and the exponent of each in each of the expressions.
    pub fn factors(&self, exprs: &[&Expr]) -> Attempt<Vec<(Fraction, Vec<i64>)>> {
        let mut pending = Vec::new();
        for (place, expr) in exprs.iter().enumerate() {
            for (base, outer) in self.frame.product(expr)?.factors {
                if !base.involves(self.index) {
                    continue;
                }
                for (factor, inner) in base.factors(Splitting::Irreducible)? {
                    let mut exponents = vec![0; exprs.len()];
                    exponents[place] = inner * outer;
                    pending.push((factor.primitive(), exponents));
                }
            }
        }
        let mut basis: Vec<(Polynomial, Vec<i64>)> = Vec::new();
        'pending: while let Some((next, exponents)) = pending.pop() {
            if !next.involves(self.index) {
                continue;
            }
            for place in 0..basis.len() {
                if let Some([common, left, right]) = self.shared(&next, &basis[place].0)? {
                    let (_, known) = basis.swap_remove(place);
                    let both = known.iter().zip(&exponents).map(|(a, b)| a + b).collect();
                    pending.extend([(common, both), (left, exponents), (right, known)]);
                    continue 'pending;
                }
            }
            match self.shared(&next, &next.derivative(self.index))? {
                Some([common, rest, _]) => {
                    pending.extend([(common, exponents.clone()), (rest, exponents)]);
                }
                None => basis.push((next, exponents)),
            }
        }
        basis.retain(|(_, exponents)| exponents.iter().any(|exponent| *exponent != 0));
        basis.sort_by_key(|(factor, _)| (factor.degree_in(self.index), factor.len()));
        Ok(basis
            .into_iter()
            .map(|(factor, exponents)| (factor.into(), exponents))
            .collect())
    }

    /// The common divisor and its cofactors, up to constants, of polynomials that are irreducible over the rationals.
    fn shared(&self, left: &Polynomial, right: &Polynomial) -> Attempt<Option<[Polynomial; 3]>> {
        if left == right {
            return Ok(Some([left.clone(), left.one_like(), left.one_like()]));
        }
        let algebraic = self.field().algebraic_variables();
        let mut indices = algebraic.iter().flat_map(Polynomial::support);
        if !indices.any(|index| left.involves(index) || right.involves(index)) {
            return Ok(None);
        }
        let (left, right) = (left.clone().into(), right.clone().into());
        let common = self.field().monic_gcd(&left, &right, self.index)?;
        if self.degree(&common) == 0 {
            return Ok(None);
        }
        let ([left, _], [right, _]) = (self.divide(&left, &common)?, self.divide(&right, &common)?);
        let primitive = |part: Fraction| -> Attempt<Polynomial> {
            let [_, rest] = self.field().split_content(part.numerator(), self.index)?;
            Ok(rest.primitive())
        };
        Ok(Some([
            primitive(common)?,
            primitive(left)?,
            primitive(right)?,
        ]))
    }
}
