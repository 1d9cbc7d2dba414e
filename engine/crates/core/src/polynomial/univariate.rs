//! The one view of an expression as a polynomial in one variable, and as linear in it.

use ferberite_kernel::guard::{self, Halt};

use super::coefficients::{degree, powers};
use super::variables::is_polynomial;
use crate::expr::Expr;

/// `constant + slope x`.
#[derive(Clone, Debug, PartialEq)]
pub struct Linear {
    pub constant: Expr,
    pub slope: Expr,
}

/// The coefficients from the constant one up, if this is a polynomial in `variable`. Zero has none.
/// The last is not a literal zero, but may be one in disguise.
pub fn coefficients(expr: &Expr, variable: &Expr) -> Result<Option<Vec<Expr>>, Halt> {
    if !is_polynomial(expr, std::slice::from_ref(variable)) {
        return Ok(None);
    }
    let mut dense = Vec::new();
    for (exponent, coefficient) in powers(expr, variable)? {
        let place = exponent.as_usize().ok_or(Halt::Overflow)?;
        guard::check_length(place as u64)?;
        dense.resize(place, Expr::ZERO);
        dense.push(coefficient);
    }
    Ok(Some(dense))
}

/// The two coefficients, if this is a polynomial of degree 1 at most. A constant has the slope 0.
pub fn linear(expr: &Expr, variable: &Expr) -> Result<Option<Linear>, Halt> {
    // The degree comes first, so that a high power is never multiplied out.
    if degree(expr, variable)?.is_some_and(|degree| !degree.is_zero() && !degree.is_one()) {
        return Ok(None);
    }
    Ok(coefficients(expr, variable)?.map(|dense| {
        let mut dense = dense.into_iter();
        Linear {
            constant: dense.next().unwrap_or(Expr::ZERO),
            slope: dense.next().unwrap_or(Expr::ZERO),
        }
    }))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::expr::Symbol;

    #[test]
    fn only_degrees_up_to_one_are_linear() {
        let [a, x] = ["a", "x"].map(|name| Expr::from(Symbol::intern(name)));
        let line = Linear {
            constant: &a * 2,
            slope: a.clone(),
        };
        assert_eq!(linear(&(&a * (&x + 2)), &x), Ok(Some(line)));
        assert_eq!(linear(&(&x + 1).pow(1_000_000_000), &x), Ok(None));
        assert_eq!(linear(&x.recip(), &x), Ok(None));
        let dense = vec![Expr::ONE, Expr::ZERO, a.clone()];
        assert_eq!(coefficients(&(&a * x.pow(2) + 1), &x), Ok(Some(dense)));
    }
}
