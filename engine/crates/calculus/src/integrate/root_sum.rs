//! `RootSum`: a sum over the roots of a polynomial, which need not be known.

use ferberite_core::algebraic::slot;
use ferberite_core::eval::{Attempt, Builtin, Call, Eval, Failure, Session, optional};
use ferberite_core::expr::Expr;
use ferberite_core::polynomial::univariate;
use ferberite_core::rational::together;

use ferberite_algebra::roots::{Formulas, fresh_variable, roots};
use ferberite_core::numeric::is_numeric;

use super::line::Line;
use super::shapes::{apply, normal, some_root};
use super::sym;

pub static BUILTINS: &[Builtin] = &[Builtin::new("RootSum").typed(2, 2, root_sum).messages(&[(
    "pfn",
    "`1` is not a pure function that gives a polynomial other than zero.",
)])];

fn root_sum(call: &mut Call) -> Attempt {
    let (root, [polynomial, summand]) = opened(call.session, call.expr)?;
    let coefficients = univariate::coefficients(&polynomial, &root)?
        .filter(|it| !it.is_empty() && call.args[0].has_head(sym::Function))
        .ok_or_else(|| Failure::message("pfn", [call.args[0].clone()]))?;
    if coefficients.len() == 1 {
        return Ok(Expr::ZERO);
    }
    if let Some(sum) = optional(trace(&polynomial, &summand, &root))? {
        return Ok(sum);
    }
    let is_number = |it: &Expr| is_numeric(&it.substitute(&root, &Expr::ONE));
    let roots = match explicit_roots(&coefficients)? {
        None if is_number(&polynomial) && is_number(&summand) => {
            roots(call.session, &polynomial, &root, Formulas::default())?
        }
        explicit => explicit,
    };
    let roots = roots.ok_or(Failure::Unknown)?;
    Ok(roots.iter().map(|it| summand.substitute(&root, it)).sum())
}

/// A new symbol, with the polynomial and the summand at it.
pub fn opened(session: &mut Session, sum: &Expr) -> Eval<(Expr, [Expr; 2])> {
    let root = fresh_variable(session);
    let mut at_root = |place| session.call(sum.part(place).unwrap_or_default(), [root.clone()]);
    let parts = [at_root(0)?, at_root(1)?];
    Ok((root, parts))
}

/// The inverse of [`opened`].
pub fn closed(root: &Expr, parts: [&Expr; 2]) -> Expr {
    let function = |body: &Expr| apply(sym::Function, body.substitute(root, &slot()));
    Expr::call(sym::RootSum, parts.map(function))
}

/// The expression with the bodies of the functions of each `RootSum` evaluated.
pub fn with_evaluated_functions(session: &mut Session, expr: &Expr) -> Attempt {
    if !expr.contains_symbol(sym::RootSum) {
        return Ok(expr.clone());
    }
    if expr.has_head(sym::RootSum) && expr.length() == 2 {
        let (root, [polynomial, summand]) = opened(session, expr)?;
        return Ok(closed(&root, [&polynomial, &summand]));
    }
    let rebuilt = expr.descend(|| expr.try_map_args(|it| with_evaluated_functions(session, it)))?;
    Ok(match rebuilt == *expr {
        true => rebuilt,
        false => session.evaluate(&rebuilt)?,
    })
}

/// The sum of a rational function over the roots, which is rational in the coefficients.
pub fn trace(polynomial: &Expr, summand: &Expr, root: &Expr) -> Attempt {
    let summand = together(summand)?;
    let line = Line::of([polynomial, &summand], root)?;
    let (field, modulus) = (line.field(), line.read(polynomial)?);
    let weighted = field.mul(&line.read(&summand)?, &line.derivative(&modulus)?)?;
    let reduced = line.divide_modulo(
        &weighted.numerator().clone().into(),
        &weighted.denominator().clone().into(),
        &modulus,
    )?;
    // The residues of `reduced/modulus` add up to its coefficient of `1/x` at infinity.
    let degree = line.degree(&modulus);
    let top = field.coefficient(&reduced, line.index, degree.saturating_sub(1))?;
    let lead = field.leading_coefficient(&modulus, line.index)?;
    Ok(line.frame.fraction_expr(&field.div(&top, &lead)?)?)
}

/// The roots of a polynomial of degree 1 or 2.
pub fn explicit_roots(coefficients: &[Expr]) -> Attempt<Option<Vec<Expr>>> {
    Ok(match coefficients {
        [a, b] => Some(vec![normal(&(-a / b))?]),
        [a, b, c] => {
            let root = some_root(&(b * b - a * c * 4), 2)?;
            let with = |root: Expr| normal(&((root - b) / (c * 2)));
            Some(vec![with(root.clone())?, with(-root)?])
        }
        _ => None,
    })
}

/// The sum of `formula(r)` times the residue of `numerator/denominator` at each of its simple poles `r`.
pub fn over_poles(
    session: &mut Session,
    [numerator, denominator]: [&[Expr]; 2],
    mut formula: impl FnMut(&Expr) -> Attempt,
) -> Attempt {
    let slope: Vec<_> = (1..denominator.len())
        .map(|power| &denominator[power] * power)
        .collect();
    let residue = |root: &Expr| value_at(numerator, root) / value_at(&slope, root);
    if let Some(roots) = explicit_roots(denominator)? {
        let term = |root| Ok(normal(&residue(root))? * formula(root)?);
        return roots.iter().map(term).sum();
    }
    let root = fresh_variable(session);
    let summand = session.evaluate(&(normal(&residue(&root))? * formula(&root)?))?;
    Ok(closed(&root, [&value_at(denominator, &root), &summand]))
}

/// The polynomial with these coefficients.
pub fn value_at(coefficients: &[Expr], point: &Expr) -> Expr {
    let term = |(power, coefficient): (usize, &Expr)| match power {
        0 => coefficient.clone(),
        _ => coefficient * point.pow(power),
    };
    coefficients.iter().enumerate().map(term).sum()
}
