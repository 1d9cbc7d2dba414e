//! Certified values of the mathematical functions.

use ferberite_kernel::flint::ball::Ball;
use ferberite_kernel::flint::special;
use ferberite_kernel::guard;

use super::function_record::MathFunction;
use crate::expr::{Expr, Symbol, sym};

/// Up to this precision and size of the arguments every FLINT function is quick.
const QUICK_BITS: u32 = 512;
const QUICK_LOG2_MAGNITUDE: f64 = 7.0;

/// A ball around the value of `call`, if it is a known function and `ball_of` encloses its arguments.
pub fn enclose(call: &Expr, ball_of: &mut dyn FnMut(&Expr) -> Option<Ball>) -> Option<Ball> {
    if let Some([upper, lower, z]) = call.as_call(sym::HypergeometricPFQ) {
        let (upper, lower) = (upper.as_list()?, lower.as_list()?);
        let balls = upper
            .iter()
            .chain(lower)
            .chain([z])
            .map(ball_of)
            .collect::<Option<_>>()?;
        let (p, q) = (upper.len(), lower.len());
        return interruptible(balls, move |balls| {
            special::hypergeometric_pfq(&balls[..p], &balls[p..p + q], &balls[p + q])
        });
    }
    if let Some((name, order)) = zeta_derivative(call) {
        let s = ball_of(call.args().first()?)?;
        let a = call
            .args()
            .get(1)
            .map_or_else(|| Some(Ball::from_i64(1, s.bits())), ball_of)?;
        let is_hurwitz = name == sym::HurwitzZeta || a.re_sign().is_some_and(|sign| sign.is_gt());
        return is_hurwitz.then(|| {
            interruptible(vec![s, a], move |balls| {
                special::zeta_derivative(order, &balls[0], &balls[1])
            })
        })?;
    }
    // With its parameters added exactly, Gauss's function can tell that they differ by integers.
    if let Some([n, a, b, z]) = call.as_call(sym::JacobiP)
        && n.is_rational()
        && !n.is_integer()
    {
        let gauss = Expr::call(
            sym::Hypergeometric2F1,
            [-n, n + a + b + 1, a + 1, (-z + 1) / 2],
        );
        return ball_of(&(Expr::call(sym::Binomial, [n + a, n.clone()]) * gauss));
    }
    if let Some([a, b, c, _]) = call.as_call(sym::Hypergeometric2F1) {
        let integers = [a - b, a - c, b - c, a + b - c].map(|difference| difference.is_integer());
        return interruptible(
            call.args().iter().map(ball_of).collect::<Option<_>>()?,
            move |balls| special::degenerate_2f1(balls, integers),
        );
    }
    let record = MathFunction::of(call)?;
    let Some(function) = record.ball else {
        return ball_of(&record.equivalent_of(call.args())?);
    };
    interruptible(
        call.args().iter().map(ball_of).collect::<Option<_>>()?,
        function,
    )
}

/// The function and the order, for a derivative of a zeta function in its first argument.
fn zeta_derivative(call: &Expr) -> Option<(Symbol, i64)> {
    let head = call.head();
    let ([order, others @ ..], [function]) = (head.head().as_call(sym::Derivative)?, head.args())
    else {
        return None;
    };
    let name = function
        .as_symbol()
        .filter(|name| matches!(*name, sym::Zeta | sym::HurwitzZeta))?;
    (others.len() < 2 && others.len() + 1 == call.length() && others.iter().all(Expr::is_zero))
        .then_some((name, order.as_i64()?))
}

/// After a halt the result is `None`, and the caller's next poll reports it.
fn interruptible(
    arguments: Vec<Ball>,
    function: impl FnOnce(&[Ball]) -> Ball + Send + 'static,
) -> Option<Ball> {
    if arguments
        .iter()
        .all(|ball| ball.bits() <= QUICK_BITS && ball.log2_magnitude() <= QUICK_LOG2_MAGNITUDE)
    {
        return Some(function(&arguments));
    }
    guard::abandonable(move || function(&arguments)).ok()
}
