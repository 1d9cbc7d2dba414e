//! Limits in several variables at once, as limits along all rays, uniformly in the ray.

use ferberite_core::eval::{Attempt, Failure, Session};
use ferberite_core::expr::Expr;
use ferberite_core::polynomial::expand::expand;

use super::Approach;
use crate::series::expander::Knowledge;
use crate::series::frame::Frame;
use crate::sym;

/// The limit at a finite point of real space, given as one frame for each coordinate.
pub fn joint_limit(
    session: &mut Session,
    expr: &Expr,
    frames: &[Frame],
    knowledge: &Knowledge,
) -> Attempt {
    let (first, others) = frames
        .split_first()
        .filter(|_| !frames.iter().any(Frame::is_infinite))
        .ok_or(Failure::Unknown)?;
    let mut approach = Approach::new(session, first, knowledge);
    let (mut moved, mut radius, mut sines) = (expr.clone(), approach.large.recip(), Vec::new());
    for frame in others {
        let angle = approach.new_parameter();
        let [cosine, sine] = [sym::Cos, sym::Sin].map(|head| Expr::call(head, [angle.clone()]));
        moved = moved.substitute(&frame.variable, &(&frame.point + &radius * &cosine));
        radius = radius * &sine;
        sines.push((sine, cosine));
    }
    let moved = approach
        .session
        .evaluate(&moved.substitute(&first.variable, &(&first.point + radius)))?;
    let moved = on_sphere(&moved, &sines)?;
    let moved = approach.session.evaluate(&moved)?;
    approach.value(&moved)
}

/// Shortens the sums in which squares of sines and cosines add up.
fn on_sphere(expr: &Expr, sines: &[(Expr, Expr)]) -> Attempt {
    let expr = expr.try_map_args(|part| on_sphere(part, sines))?;
    if !expr.has_head(sym::Plus) {
        return Ok(expr);
    }
    let reduced = expand(&expr.replace(&mut |part| {
        let (base, exponent) = part.as_power()?;
        let (_, cosine) = sines.iter().find(|(sine, _)| sine == base)?;
        let half = exponent.as_usize().filter(|whole| whole % 2 == 0)? / 2;
        Some((Expr::ONE - cosine.pow(2)).pow(half))
    }))?;
    Ok(if reduced.operands(sym::Plus).len() < expr.length() {
        reduced
    } else {
        expr
    })
}
