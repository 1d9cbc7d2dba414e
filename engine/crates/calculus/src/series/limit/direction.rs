//! From where the variable comes, and the limit that all those approaches share.

use ferberite_algebra::simplify::refine;
use ferberite_core::assumptions::Assumptions;
use ferberite_core::decide::sign;
use ferberite_core::eval::{Attempt, Failure, Outcome, Session, optional};
use ferberite_core::expr::Expr;
use ferberite_core::numeric::precision;
use ferberite_core::problem::Problem;
use ferberite_core::rational::{rationalized, with_precision};

use super::{directed_limit, is_finite};
use crate::series::algebra::coefficient::vanishes;
use crate::series::expander::{Cuts, Expander, Knowledge};
use crate::series::frame::Frame;
use crate::sym;

/// How the variable nears a finite point. An infinite point has a direction of its own.
#[derive(Clone, PartialEq)]
pub enum Direction {
    /// From the point plus a small positive multiple of this.
    From(Expr),
    /// From above and from below, unless the assumptions leave only one side.
    Reals,
    Complexes,
}

impl Direction {
    pub const ABOVE: Self = Self::From(Expr::ONE);
    pub const BELOW: Self = Self::From(Expr::MINUS_ONE);
}

/// The evaluated limit of an exact expression, which may be infinite. It is `Indeterminate` where there is proved
/// to be none.
pub fn limit(problem: &mut Problem, expr: &Expr, point: &Expr, direction: &Direction) -> Attempt {
    if problem.assumptions.is_integer(&problem.variable) && !point.is_finite() {
        // A sequence has the limit of the function, but may have one where the function has none.
        let term = refine(problem.session, &problem.assumptions, expr)?;
        let value = common_limit(problem, &term, &[Frame::new(&problem.variable, point)])?;
        return if value.is(sym::Indeterminate) {
            Err(Failure::Unknown)
        } else {
            Ok(value)
        };
    }
    let frame = Frame::new(&problem.variable, point);
    let assumed = frame.clone().assuming(&problem.assumptions);
    let frames = match direction {
        _ if *point == Expr::complex_infinity() => return in_the_plane(problem, expr, &frame),
        _ if frame.is_infinite() => vec![frame],
        Direction::From(side) => vec![frame.on_side(side.clone())],
        _ if assumed.is_sided => vec![assumed],
        Direction::Reals => [Expr::ONE, Expr::MINUS_ONE]
            .map(|side| frame.clone().on_side(side))
            .into(),
        Direction::Complexes => return in_the_plane(problem, expr, &frame),
    };
    common_limit(problem, expr, &frames)
}

/// [`limit`] as a hook, for derivatives, on which limits depend.
pub fn one_sided_limit(
    session: &mut Session,
    expr: &Expr,
    variable: &Expr,
    point: &Expr,
    side: i64,
) -> Outcome {
    let exact = session.evaluate(&rationalized(&Expr::list([expr.clone(), point.clone()]))?)?;
    let mut problem = Problem::new(session, variable, Assumptions::default());
    let direction = Direction::From(side.into());
    let value = optional(limit(
        &mut problem,
        &exact.args()[0],
        &exact.args()[1],
        &direction,
    ))?;
    let precision = precision(expr).min(precision(point));
    value
        .map(|value| with_precision(session, value, precision))
        .transpose()
}

/// Rays can show that there is no limit in the plane. That there is one follows from how the function is built.
fn in_the_plane(problem: &mut Problem, expr: &Expr, frame: &Frame) -> Attempt {
    let value = common_limit(problem, expr, &rays(frame))?;
    if value.is(sym::Indeterminate) || limit_in_plane(problem, expr, frame)?.is_some() {
        return Ok(value);
    }
    Err(Failure::message("cplx", [expr.clone(), value]))
}

/// The limit along a ray, if the function is meromorphic or a continuous function of parts that have limits.
fn limit_in_plane(problem: &mut Problem, expr: &Expr, frame: &Frame) -> Attempt<Option<Expr>> {
    let knowledge = Knowledge::of(problem);
    if !Expander::new(problem.session, frame, &knowledge).is_meromorphic(expr, Cuts::Refused)? {
        let mut limits = Vec::new();
        for part in expr.args() {
            let Some(limit) = expr.descend(|| limit_in_plane(problem, part, frame))? else {
                return Ok(None);
            };
            limits.push(limit);
        }
        let infinities = limits.iter().filter(|it| !is_finite(it)).count();
        let is_extreme = |limit: &Expr| limit.is_zero() || !is_finite(limit);
        let is_continuous = match (expr.head_symbol(), &limits[..]) {
            (Some(sym::Plus), _) => infinities <= 1,
            (Some(sym::Times), _) => infinities == 0 || !limits.iter().any(Expr::is_zero),
            (Some(sym::Re | sym::Im | sym::Sin | sym::Cos | sym::Sinh | sym::Cosh), _) => {
                infinities == 0
            }
            (Some(sym::Abs | sym::Conjugate), _) => true,
            (Some(sym::Log), [argument]) => {
                is_extreme(argument) || problem.assumptions.is_positive(argument)
            }
            (Some(sym::Power), [base, exponent]) => {
                is_finite(exponent) && problem.assumptions.is_positive(base)
                    || !problem.varies(&expr.args()[1])
                        && (exponent.is_integer()
                            || is_extreme(base) && sign(exponent, &problem.assumptions)?.is_some())
            }
            _ => false,
        };
        if !is_continuous {
            return Ok(None);
        }
    }
    Ok(optional(common_limit(problem, expr, &rays(frame)[..1]))?)
}

/// A few straight approaches in the complex plane.
fn rays(frame: &Frame) -> Vec<Frame> {
    let unit = Expr::imaginary_unit();
    let directions = [
        Expr::ONE,
        Expr::MINUS_ONE,
        -&unit,
        (&unit * 4 + 3) / 5,
        unit,
    ];
    let ray = |direction| Frame {
        direction,
        is_sided: true,
        ..frame.clone()
    };
    directions.map(ray).into()
}

/// The limit that all the approaches share, or `Indeterminate` if they differ. More than two
/// approaches are in the complex plane, where all infinities are one.
fn common_limit(problem: &mut Problem, expr: &Expr, frames: &[Frame]) -> Attempt {
    let knowledge = Knowledge::of(problem);
    let mut common: Option<Expr> = None;
    for frame in frames {
        let value = directed_limit(problem.session, expr, frame, &knowledge)?;
        let mut value = problem.session.evaluate(&value)?;
        if frames.len() > 2 && value.has_head(sym::DirectedInfinity) {
            value = Expr::complex_infinity();
        }
        let first = common.get_or_insert_with(|| value.clone());
        if !are_equal(first, &value, &problem.assumptions)? {
            return Ok(Expr::INDETERMINATE);
        }
    }
    common.ok_or(Failure::Unknown)
}

fn are_equal(left: &Expr, right: &Expr, assumptions: &Assumptions) -> Attempt<bool> {
    match (
        left.as_call(sym::DirectedInfinity),
        right.as_call(sym::DirectedInfinity),
    ) {
        _ if left == right => Ok(true),
        (Some([left]), Some([right])) => vanishes(&(left - right), assumptions),
        _ => Ok(is_finite(left) && is_finite(right) && vanishes(&(left - right), assumptions)?),
    }
}
