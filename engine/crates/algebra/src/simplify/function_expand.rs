//! Special functions in terms of simpler ones.

use ferberite_core::arithmetic::{Ratio, times};
use ferberite_core::assumptions::Assumptions;
use ferberite_core::eval::{Eval, Outcome, Session};
use ferberite_core::expr::Expr;
use ferberite_core::formula::{apply_rules, formula};
use ferberite_core::functions::{MathFunction, Rules};

use super::normal::with_plain_arguments;
use super::recurrences::{FIRST_ORDER, through_lowest, with_halved_gammas};
use super::{refine, rewrite_upwards};
use crate::sym;

ferberite_core::symbols! { FactorialPower }

const RULES: Rules = &[
    (
        "Fibonacci[z]",
        "(((1 + Sqrt[5])/2)^z - (2/(1 + Sqrt[5]))^z Cos[Pi z])/Sqrt[5]",
    ),
    (
        "LucasL[z]",
        "((1 + Sqrt[5])/2)^z + (2/(1 + Sqrt[5]))^z Cos[Pi z]",
    ),
    ("Gamma[1/2, z]", "Sqrt[Pi] Erfc[Sqrt[z]]"),
    (
        "Gamma[0, z]",
        "(Log[-z] - Log[-1/z])/2 - Log[z] - ExpIntegralEi[-z]",
    ),
    ("ExpIntegralE[n, z]", "z^(n - 1) Gamma[1 - n, z]"),
    ("LogIntegral[z]", "ExpIntegralEi[Log[z]]"),
    ("PolyGamma[1, 1/4]", "Pi^2 + 8 Catalan"),
    ("PolyGamma[1, 3/4]", "Pi^2 - 8 Catalan"),
    (
        "PolyGamma[n, z] /; IntegerQ[n] && n > 0 && IntegerQ[2 z]",
        "(-1)^(n + 1) n! HurwitzZeta[n + 1, z]",
    ),
    (
        "Hypergeometric0F1[b, z]",
        "Gamma[b] z^((1 - b)/2) BesselI[b - 1, 2 Sqrt[z]]",
    ),
    (
        "BesselJ[n, z] /; IntegerQ[n - 1/2]",
        "BesselJ[n, t] /. t -> z",
    ),
    (
        "BesselY[n, z] /; IntegerQ[n - 1/2]",
        "BesselY[n, t] /. t -> z",
    ),
    (
        "BesselI[n, z] /; IntegerQ[n - 1/2]",
        "BesselI[n, t] /. t -> z",
    ),
    (
        "BesselK[n, z] /; IntegerQ[n - 1/2]",
        "BesselK[n, t] /. t -> z",
    ),
];

pub fn function_expand(
    session: &mut Session,
    assumptions: &Assumptions,
    expr: &Expr,
) -> Eval<Expr> {
    let expanded = rewrite_upwards(session, expr, &mut expand_call)?;
    let expanded = with_common_gammas(session, &expanded)?;
    refine(session, assumptions, &expanded)
}

fn expand_call(session: &mut Session, call: &Expr) -> Outcome {
    match call.as_symbol() {
        Some(sym::GoldenRatio) => return Ok(Some(formula!("(1 + Sqrt[5])/2"))),
        Some(sym::Degree) => return Ok(Some(formula!("Pi/180"))),
        _ => {}
    }
    if let Some(expanded) = apply_rules(session, RULES, call)?.or_else(|| written_out(call)) {
        return Ok(Some(expanded));
    }
    if let Some((ratio, angle)) = Ratio::of(call).filter(|(ratio, _)| !ratio.hyperbolic) {
        return Ok(in_radicals(angle).map(|(sine, cosine)| ratio.combine(sine, cosine)));
    }
    Ok(MathFunction::of(call)
        .filter(|_| !call.has_head(sym::ArcTan))
        .and_then(|function| function.equivalent_of(call.args())))
}

/// The unevaluated finite sum or product that the call equals, if it is a short one.
fn written_out(call: &Expr) -> Option<Expr> {
    const MAX_TERMS: usize = 100;
    const MAX_DIGAMMA_DENOMINATOR: usize = 12;
    let count = |n: &Expr| n.as_usize().filter(|&n| n <= MAX_TERMS);
    let falling =
        |z: &Expr, n, step: &Expr| Some(times((0..count(n)?).map(|j| z - step * Expr::from(j))));
    match (call.head_symbol()?, call.args()) {
        (sym::Binomial, [n, m]) => Some(falling(n, m, &Expr::ONE)? / formula!("m!", m)),
        (self::FactorialPower, [z, n]) => falling(z, n, &Expr::ONE),
        (self::FactorialPower, [z, n, step]) => falling(z, n, step),
        (sym::Gamma, [a, z]) if !a.is_zero() => {
            let terms = (1..count(a)?).map(|k| formula!("(a - 1)!/k! z^k", a, k, z));
            let sum = Expr::call(sym::Plus, terms.chain([formula!("(a - 1)!", a)]));
            Some(formula!("E^-z sum", z, sum))
        }
        // Gauss's digamma theorem.
        (sym::PolyGamma, [order, z]) if order.is_zero() => {
            let ratio = z.as_rational().filter(|it| **it > 0 && **it < 1)?;
            let q = ratio
                .denom()
                .to_usize()
                .filter(|&q| q <= MAX_DIGAMMA_DENOMINATOR)?;
            let terms =
                (1..=(q - 1) / 2).map(|k| formula!("Cos[2 Pi k z] Log[Sin[Pi k/q]]", k, z, q));
            let sum = Expr::call(sym::Plus, terms);
            Some(formula!(
                "-EulerGamma - Log[2 q] - Pi Cot[Pi z]/2 + 2 sum",
                q,
                z,
                sum
            ))
        }
        _ => None,
    }
}

/// The sine and cosine of a multiple of `Pi/(15 2^k)`.
fn in_radicals(angle: &Expr) -> Option<(Expr, Expr)> {
    const MAX_BISECTIONS: u32 = 10;
    let fraction = (angle / sym::Pi).as_rational()?.into_owned();
    let denominator = fraction
        .denom()
        .to_u32()
        .filter(|&n| (60_u32 << MAX_BISECTIONS).is_multiple_of(n))?;
    if 12 % denominator == 0 || 10 % denominator == 0 {
        return Some((formula!("Sin[angle]", angle), formula!("Cos[angle]", angle)));
    }
    if 30 % denominator == 0 {
        // Five times the angle is a multiple of Pi/6, and six times it one of Pi/5.
        return Some((
            formula!(
                "Sin[6 angle] Cos[5 angle] - Cos[6 angle] Sin[5 angle]",
                angle
            ),
            formula!(
                "Cos[6 angle] Cos[5 angle] + Sin[6 angle] Sin[5 angle]",
                angle
            ),
        ));
    }
    let (_, double) = in_radicals(&(angle * 2))?;
    Some((
        formula!("Sign[Sin[angle]] Sqrt[2 - 2 double]/2", angle, double),
        formula!("Sign[Cos[angle]] Sqrt[2 + 2 double]/2", angle, double),
    ))
}

/// Writes gamma functions through as few as their duplication, recurrence and reflection formulas allow.
fn with_common_gammas(session: &mut Session, expr: &Expr) -> Eval<Expr> {
    if ![sym::Gamma, sym::PolyGamma, sym::HurwitzZeta]
        .into_iter()
        .any(|head| expr.contains_symbol(head))
    {
        return Ok(expr.clone());
    }
    let plain = with_plain_arguments(session, expr)?;
    let halved = with_halved_gammas(session, &plain)?;
    let shifted = through_lowest(session, FIRST_ORDER, &halved)?;
    session.evaluate(&formula!(
        "shifted //. c_. Gamma[x_] Gamma[y_] /; IntegerQ[x + y] && Abs[x + y] < 100 :> c Pi Csc[Pi x] Pochhammer[1 - x, x + y - 1]",
        shifted
    ))
}
