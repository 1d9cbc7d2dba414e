//! The way to and from the dense rational kernels.

use ferberite_core::expr::Expr;
use ferberite_kernel::guard::Halt;
use rug::Rational;

use super::coefficient::split_rational;
use super::recurrence::check_term_count;
use super::{Exponent, Order, Series, Term};

/// With fewer terms in an operand, the sparse recurrences take linear time and win.
const FEWEST_TERMS: usize = 4;
/// The most slots that a grid may spend on each term of its operands.
const MOST_SLOTS_FOR_A_TERM: usize = 16;

type BinaryKernel = fn(&[Rational], &[Rational], usize) -> Result<Vec<Rational>, Halt>;

pub fn is_long(series: &Series) -> bool {
    series.terms.len() >= FEWEST_TERMS
}

/// The exponents `0, step, 2 step, …` below an order. An even series has a grid of half the length.
pub struct Grid {
    pub step: Exponent,
    pub length: usize,
    order: Exponent,
}

impl Grid {
    /// The coarsest grid that holds the operands, none of which has a negative exponent.
    /// `None` if they would leave nearly all of it empty.
    pub fn holding(operands: &[&Series], order: &Exponent) -> Result<Option<Grid>, Halt> {
        let exponents = || {
            operands
                .iter()
                .flat_map(|series| &series.terms)
                .map(|term| &term.exponent)
        };
        let step = exponents().fold(Exponent::new(), |step, exponent| {
            let (numerator, denominator) = step.into_numer_denom();
            Exponent::from((
                numerator.gcd(exponent.numer()),
                denominator.lcm(exponent.denom()),
            ))
        });
        let Some(last) = exponents().max().filter(|last| last.is_positive()) else {
            return Ok(None);
        };
        if last.clone() / &step > MOST_SLOTS_FOR_A_TERM * exponents().count()
            || !order.is_positive()
        {
            return Ok(None);
        }
        let length = (order.clone() / &step)
            .ceil()
            .numer()
            .to_usize()
            .unwrap_or(usize::MAX);
        check_term_count(length / 2)?;
        Ok(Some(Grid {
            step,
            length,
            order: order.clone(),
        }))
    }

    /// The coefficients on the grid, if they are all rational.
    pub fn rationals(&self, series: &Series) -> Option<Vec<Rational>> {
        self.multiples(series)
            .filter(|(content, _)| content.is_one())
            .map(|(_, values)| values)
    }

    /// The coefficients on the grid as rational multiples of one expression, if they are such.
    pub fn multiples(&self, series: &Series) -> Option<(Expr, Vec<Rational>)> {
        let content = series
            .terms
            .first()
            .map_or(Expr::ONE, |term| split_rational(&term.coefficient).1);
        let mut values = Vec::new();
        for Term {
            exponent,
            coefficient,
        } in series
            .terms
            .iter()
            .take_while(|term| term.exponent < self.order)
        {
            let (multiple, rest) = split_rational(coefficient);
            if rest != content {
                return None;
            }
            values.resize(
                (exponent.clone() / &self.step).numer().to_usize()?,
                Rational::new(),
            );
            values.push(multiple.as_rational()?.into_owned());
        }
        Some((content, values))
    }

    pub fn series(&self, values: Vec<Rational>) -> Series {
        let terms = values
            .into_iter()
            .enumerate()
            .filter(|(_, value)| !value.is_zero());
        let terms =
            terms.map(|(index, value)| (self.step.clone() * index as u64, Expr::from(value)));
        Series::new(terms, Order::At(self.order.clone()))
    }
}

/// Applies a kernel to one series with rational coefficients.
pub fn unary(
    series: &Series,
    order: &Exponent,
    kernel: impl FnOnce(Vec<Rational>, usize) -> Result<Vec<Rational>, Halt>,
) -> Result<Option<Series>, Halt> {
    if let Some(grid) = Grid::holding(&[series], order)?
        && let Some(values) = grid.rationals(series)
    {
        return Ok(Some(grid.series(kernel(values, grid.length)?)));
    }
    Ok(None)
}

/// Applies a kernel to the rational parts of two series, and gives their contents with the result.
pub fn binary(
    left: &Series,
    right: &Series,
    order: &Exponent,
    kernel: BinaryKernel,
) -> Result<Option<(Series, [Expr; 2])>, Halt> {
    if let Some(grid) = Grid::holding(&[left, right], order)?
        && let Some((left_content, left)) = grid.multiples(left)
        && let Some((right_content, right)) = grid.multiples(right)
    {
        return Ok(Some((
            grid.series(kernel(&left, &right, grid.length)?),
            [left_content, right_content],
        )));
    }
    Ok(None)
}
