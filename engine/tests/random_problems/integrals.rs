//! Antiderivatives against difference quotients, and definite integrals against quadrature.

use fastrand::Rng;

use crate::draw::{pick, template};
use crate::{Kind, Problem};

pub const KIND: Kind = Kind {
    name: "integrals",
    definitions: DEFINITIONS,
    draw,
    least_answered: 60,
};

/// The quadrature is Gauss's with two nodes in each panel. It counts only where two grids agree, for the
/// integrand and for its magnitude, since the two sides of a pole can cancel.
const DEFINITIONS: &str = "
    hasSlopeAt[f_, point_] := With[{step = 10^-20},
        agree[((answer /. x -> point + step) - (answer /. x -> point - step))/(2 step), f /. x -> point, 8]]
    isAntiderivative[f_] := If[FreeQ[answer, Integrate],
        verdict[hasSlopeAt[f, #] & /@ {3/7 + I/50, -11/9 - I/30}]]
    quadrature[f_, a_, b_, panels_] := With[{width = N[(b - a)/panels]},
        width/2 Total[{#, Abs[#]} & /@ Flatten[Table[
            N[f /. x -> a + width (k - 0.5 + side/Sqrt[12.])], {k, panels}, {side, {-1, 1}}]]]]
    hasValue[value_, f_, a_, b_] := If[FreeQ[value, Integrate],
        With[{coarse = quadrature[f, a, b, 61], fine = quadrature[f, a, b, 150]},
            If[TrueQ[Max[Abs[coarse - fine]] < fine[[2]]/500],
                TrueQ[Abs[N[value, 20] - fine[[1]]] < fine[[2]]/50]]]]
";

const FACTORS: &[&str] = &[
    "1",
    "x",
    "x^{2..3}",
    "1/(x + {-4..4})",
    "1/(x^2 + {1..4})",
    "Sqrt[x + {-3..3}]",
];

const FUNCTIONS: &[&str] = &[
    "1/(x^3 + {-3..3} x + {1..5})",
    "1/((x + 5) (x + 5 + {zero}))",
    "Sqrt[{-3..3} + {-2..2} x + {-2..2} x^2]",
    "1/Sqrt[{1..3} + {-2..2} x^2]",
    "Sqrt[(x + {-2..2})^2]",
    "(x + {-2..2})^({1..2}/3)",
    "Sqrt[(x + {-3..0})/(x + {1..4})]",
    "Log[x^2 + {-2..3}]",
    "Log[x + {-3..3} + {-1..1} I]",
    "ArcTan[{1..3}/x]",
    "ArcSin[x/{1..6}]",
    "ArcCosh[x]",
    "ArcSec[{1..3} x]",
    "ArcSech[x/{1..3}]",
    "ArcCoth[x + {-1..1}]",
    "Exp[{-1..1} x^2 + {-1..1} x]",
    "Sin[{1..3} x + {0..2}]",
    "Exp[({zero}) x] Cos[x]",
    "Abs[x^2 + {-3..1} x + {-2..1}]",
    "Max[x, {-1..1} x^2, {-1..1}]",
    "Floor[x/{1..2}]",
];

/// Their antiderivatives have jumps.
const PERIODIC: &[&str] = &[
    "1/({4..6} + {-3..3} Cos[{1..2} x])",
    "1/({5..7} + {-3..3} Sin[x] + {-2..2} Cos[x])",
    "Cos[x]^{0..2}/({1..3} + {1..3} Sin[x]^2)",
    "Sqrt[1 + {-1..1} Cos[x]]",
    "Sqrt[{2..4} + {-1..1} Sin[x]]",
    "Abs[{1..2} Sin[x] + {-1..1}]",
    "x Sin[x]/({2..3} + Cos[x])",
    "ArcTan[Tan[x + {0..2}]]",
    "1/({2..4} + {-1..1} Cosh[x])",
];

/// Each has a singularity between -3 and 3 that is not integrable.
const DIVERGENT: &[&str] = &[
    "Exp[x]/(x + {-2..2})^{1..2}",
    "Sec[x + {-1..1}]^{1..3}",
    "1/(1 + {2..4} Cos[x])^2",
    "1/((x + {-2..2}) Sqrt[x^2 + {1..3}])",
    "1/(Exp[x] - {1..4})",
    "1/Abs[x + {-2..2}]",
    "(x + 1 + {tiny})/(x + 1)",
];

const WHOLE_INDEX: &[&str] = &[
    "Cos[m x] Cos[{0..3} x]",
    "Sin[m x] Sin[{1..3} x]",
    "x Cos[(m + {-2..2}) x]",
    "Exp[I (2 m + {-2..2}) x]",
];

fn draw(random: &mut Rng) -> Problem {
    let f = match random.u32(..4) {
        0 => template(random, PERIODIC),
        _ => format!(
            "{} {}",
            template(random, FACTORS),
            template(random, FUNCTIONS)
        ),
    };
    let lower = pick(random, &["-4", "-3/2", "-1", "0", "1/3"]);
    let upper = pick(random, &["1/2", "1", "2", "Pi", "5"]);
    let (question, check) = match random.u32(..10) {
        0 => (
            format!("Integrate[{}, {{x, -3, 3}}]", template(random, DIVERGENT)),
            "Head[answer] === Integrate".to_owned(),
        ),
        1 => {
            let (f, m) = (template(random, WHOLE_INDEX), random.i32(-3..=3));
            (
                format!("Integrate[{f}, {{x, 0, Pi}}, Assumptions -> Element[m, Integers]]"),
                format!("hasValue[answer /. m -> {m}, {f} /. m -> {m}, 0, Pi]"),
            )
        }
        2..5 => (
            format!("Integrate[{f}, x]"),
            format!("isAntiderivative[{f}]"),
        ),
        _ => (
            format!("Integrate[{f}, {{x, {lower}, {upper}}}]"),
            format!("hasValue[answer, {f}, {lower}, {upper}]"),
        ),
    };
    Problem { question, check }
}
