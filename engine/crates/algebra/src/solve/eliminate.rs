//! What equations say once some variables are gone: for some value of them, or for all values.

use ferberite_core::arithmetic::times;
use ferberite_core::eval::{Attempt, Failure};
use ferberite_core::expr::Expr;
use ferberite_core::rational::Frame;
use ferberite_kernel::algebra::groebner;
use ferberite_kernel::flint::mpoly::Polynomial;

use super::{Clause, mentions};
use crate::sym;

/// The indices of the variables that occur, which must do so rationally.
fn rational_variables(frame: &Frame, variables: &[Expr]) -> Attempt<Vec<usize>> {
    let is_kernel =
        |generator: &Expr| !variables.contains(generator) && mentions(generator, variables);
    if frame.generators().iter().any(is_kernel) {
        return Err(Failure::Unknown);
    }
    Ok(variables
        .iter()
        .filter_map(|variable| frame.index_of(variable))
        .collect())
}

/// Equations in the other generators that follow from the clause. `helper` is a symbol that it does not mention.
pub fn eliminate(clause: &Clause, variables: &[Expr], helper: &Expr) -> Attempt<Vec<Expr>> {
    let mut nonzero = clause.divisors.clone();
    for condition in &clause.conditions {
        let Some([left, right]) = condition.as_call(sym::Unequal) else {
            return Err(Failure::Unknown);
        };
        nonzero.push(left.clone() - right.clone());
    }
    // A product that is not zero has an inverse, which is eliminated along with the variables.
    let inverse = times(nonzero.into_iter().chain([helper.clone()])) - Expr::ONE;
    let equations: Vec<_> = clause.equations.iter().chain([&inverse]).collect();
    let frame = Frame::of(equations.iter().copied())?;
    let eliminated =
        rational_variables(&frame, &[std::slice::from_ref(helper), variables].concat())?;
    let order = frame.ranking(&eliminated);
    let mut generators = Vec::new();
    for equation in equations {
        generators.push(frame.fraction(equation)?.numerator().clone());
    }
    let basis = groebner::eliminate(frame.field(), &generators, &order, &eliminated)?;
    Ok(basis
        .iter()
        .map(|element| equation(&frame, element, &order))
        .collect())
}

/// The polynomial as an equation, with the terms that contain its greatest variable on the left.
fn equation(frame: &Frame, polynomial: &Polynomial, order: &[usize]) -> Expr {
    let Some(&variable) = order
        .iter()
        .find(|&&variable| polynomial.involves(variable))
    else {
        return false.into();
    };
    let polynomial = polynomial.times_rational(
        &frame
            .field()
            .leading_scalar(polynomial)
            .content()
            .to_rational()
            .signum(),
    );
    let rest = polynomial.coefficient_of(variable, 0);
    Expr::call(
        sym::Equal,
        [polynomial.sub(&rest), rest.neg()].map(|side| frame.polynomial_expr(&side)),
    )
}

/// The clause that says that the equations hold for all values of the variables.
pub fn identity_conditions(clause: &Clause, variables: &[Expr]) -> Attempt<Clause> {
    if clause
        .conditions
        .iter()
        .any(|condition| mentions(condition, variables))
    {
        return Err(Failure::Unknown);
    }
    let frame = Frame::of(&clause.equations)?;
    let mut coefficients = Vec::new();
    for equation in &clause.equations {
        coefficients.push(frame.fraction(equation)?.numerator().clone());
    }
    for variable in rational_variables(&frame, variables)? {
        let split = coefficients
            .iter()
            .flat_map(|polynomial| polynomial.coefficients_in(variable));
        coefficients = split.map(|(_, coefficient)| coefficient).collect();
    }
    let equations = coefficients
        .iter()
        .map(|coefficient| frame.polynomial_expr(coefficient))
        .collect();
    Ok(Clause {
        equations,
        ..clause.clone()
    })
}
