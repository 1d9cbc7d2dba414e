//! Series against certified values of their functions, and residues against derivatives.

use fastrand::Rng;

use crate::draw::{function, template};
use crate::{Kind, Problem};

pub const KIND: Kind = Kind {
    name: "series",
    definitions: DEFINITIONS,
    draw,
    least_answered: 70,
};

/// Between the two points a wrong term would grow by 10^5 or more, and a logarithm only doubles. They are
/// irrational, since exact arithmetic on a rational point is slow.
const DEFINITIONS: &str = "
    remainder[f_, point_] := Re[N[1 + Abs[(f - Normal[answer])/x^(answer[[5]]/answer[[6]]) /. x -> point], 8]]
    hasItsOrder[f_] := If[Head[answer] === SeriesData, remainder[f, E^-92] < 10^4 remainder[f, E^-46]]
    startsLongerSeries[f_, order_] := With[{longer = Series[f, {x, 0, order}]},
        If[Head[answer] === Head[longer] === SeriesData, PossibleZeroQ[Normal[answer - longer]]]]
";

const DISGUISED: &[&str] = &[
    "1/({zero} + x + x^2)",
    "Sqrt[{zero} + x^2 + x^3]",
    "Log[{zero} + Sin[x]]",
    "Cot[x + {zero}]",
    "Gamma[{-2..0} + {zero} + x]",
    "Abs[{1..3} + I + x]",
    "Hypergeometric2F1[x, 1, {1..3} x, 1/2]",
    "EllipticF[1, 3 + {-1..1} I x]",
];

const ANALYTIC: &[&str] = &[
    "Exp[{-3..3} x]/(x + {1..4})",
    "Log[{1..3} + x] Cos[x]",
    "Sqrt[{1..4} + Sin[x]]",
    "Tan[{0..2} + x]",
    "Gamma[{1..3} + x]",
    "ArcTan[x + {-2..2}]",
];

fn draw(random: &mut Rng) -> Problem {
    let order = random.u32(0..3);
    let depth = random.u32(1..=2);
    let (f, check) = match random.u32(..20) {
        0 => return residue(random, order),
        1 => (template(random, DISGUISED), "hasItsOrder[#]".to_owned()),
        2..4 => (
            function(random, depth),
            format!("startsLongerSeries[#, {}]", order + 3),
        ),
        _ => (function(random, depth), "hasItsOrder[#]".to_owned()),
    };
    Problem {
        question: format!("Series[{f}, {{x, 0, {order}}}]"),
        check: check.replace('#', &f),
    }
}

fn residue(random: &mut Rng, order: u32) -> Problem {
    let f = template(random, ANALYTIC);
    Problem {
        question: format!("Residue[({f})/x^{}, {{x, 0}}]", order + 1),
        check: format!(
            "If[FreeQ[answer, Residue], agree[answer, D[{f}, {{x, {order}}}]/{order}! /. x -> 0]]"
        ),
    }
}
