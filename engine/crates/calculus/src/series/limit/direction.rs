//! From where the variable comes, and the limit that all those approaches share.

use ferberite_core::assumptions::Assumptions;
use ferberite_core::eval::{Attempt, Failure, Outcome, Session, optional};
use ferberite_core::expr::Expr;
use ferberite_core::numeric::precision;
use ferberite_core::problem::Problem;
use ferberite_core::rational::{rationalized, with_precision};

use super::{directed_limit, is_finite};
use crate::series::algebra::coefficient::vanishes;
use crate::series::expander::Knowledge;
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
    let frame = Frame::new(&problem.variable, point);
    let assumed = frame.clone().assuming(&problem.assumptions);
    let frames = match direction {
        _ if *point == Expr::complex_infinity() => rays(&frame),
        _ if frame.is_infinite() => vec![frame],
        Direction::From(side) => vec![frame.on_side(side.clone())],
        _ if assumed.is_sided => vec![assumed],
        Direction::Reals => [Expr::ONE, Expr::MINUS_ONE]
            .map(|side| frame.clone().on_side(side))
            .into(),
        Direction::Complexes => rays(&frame),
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
        if *first != value
            && !(is_finite(first) && is_finite(&value) && vanishes(&(&*first - &value))?)
        {
            return Ok(Expr::INDETERMINATE);
        }
    }
    common.ok_or(Failure::Unknown)
}
