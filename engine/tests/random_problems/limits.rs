//! Limits against certified values close to the point, or against values that are known by construction.

use fastrand::Rng;

use crate::draw::{function, pick, template};
use crate::{Kind, Problem};

pub const KIND: Kind = Kind {
    name: "limits",
    definitions: DEFINITIONS,
    draw,
    least_answered: 65,
};

/// `tendsTo` takes the values at two points, the second far closer. A false finite limit keeps its distance from
/// both, and a false infinite one is not neared.
/// What oscillates, or moves or turns too slowly to tell, stays unchecked.
const DEFINITIONS: &str = "
    tendsTo[f_, points_] := With[{values = N[(f + 3/7 + 5 I/11 /. x -> #) & /@ points, 20] - 3/7 - 5 I/11},
        Which[
            !FreeQ[answer, Limit] || !VectorQ[values, NumberQ], None,
            answer === Indeterminate || answer === ComplexInfinity, If[hasSettled[values], False, None],
            Head[answer] === DirectedInfinity, grows[values, Sign[N[First[answer]]]],
            True, nears[values, N[answer + 3/7 + 5 I/11, 20] - 3/7 - 5 I/11]]]
    hasSettled[{far_, near_}] := Abs[far - near] < (1 + Abs[near])/10^6
    nears[values : {far_, near_}, limit_] := Which[
        !NumberQ[limit], False,
        Abs[near - limit] < (1 + Abs[limit])/10^4, True,
        hasSettled[values] || Abs[near] > 10^4 (1 + Abs[far] + Abs[limit]), False,
        Abs[near - limit] < 3/4 Abs[far - limit], True]
    grows[values : {far_, near_}, direction_] := Which[
        hasSettled[values], False,
        Abs[near] > Abs[far] && Abs[Sign[near - far] - direction] < 1/5, True,
        Abs[near] > 10^4 (1 + Abs[far]) && Abs[Sign[near] - Sign[far]] < 1/10^6, False]
    isKnown[limit_] := Which[
        !FreeQ[answer, Limit], None,
        NumericQ[limit], agree[answer, limit],
        True, answer === limit]
";

const AT_INFINITY: &[&str] = &[
    "(1 + {-3..3}/x)^({1..3} x)",
    "Sqrt[x^2 + {-5..5} x] - x",
    "x^{0..2} (Log[x + {1..4}] - Log[x])",
    "({2..5}^x + {2..5}^x)^(1/x)",
    "Exp[x] (Exp[1/x + {-2..2} Exp[-x]] - Exp[1/x])",
    "Gamma[x + {1..3}/2]/(Gamma[x] x^({1..3}/2))",
    "x^{0..2} Exp[x^2] Erfc[x]",
    "x Exp[-x] ExpIntegralEi[x + {-2..2}]",
    "x^{0..2} (ArcTan[{1..3} x] - Pi/2)",
    "(x + {1..3} Sin[x])/(x + Cos[x])",
    "HarmonicNumber[{1..3} x] - Log[x]",
    "Log[{-3..-1} + {-2..2} I Exp[-x]]",
];

/// A call and its value, where no point that can be computed with is close enough.
const KNOWN: &[&str] = &[
    "Limit[{tiny} x^{1..3}, x -> Infinity] | Infinity",
    "Limit[Exp[-{tiny} x], x -> Infinity] | 0",
    "Limit[x/({tiny} + x), x -> 0] | 0",
    "Limit[{zero} x + 2, x -> Infinity] | 2",
    "Limit[Sin[x]/({zero} + x), x -> 0] | 1",
    "Limit[Sign[Cos[x] - 1 + 10^-{1..9}], x -> Infinity] | Indeterminate",
    "Limit[Floor[Sin[x]^2 + 10^-{1..9}], x -> Infinity] | Indeterminate",
    "Limit[UnitStep[Sin[{1..5} x] + 1 - 10^-{1..9}], x -> Infinity] | Indeterminate",
    "Limit[Sign[Cos[x] + {2..5}], x -> Infinity] | 1",
    "Limit[Sin[{1..4} x + 1]^{1..3} + 1/x, x -> Infinity] | Indeterminate",
    "Limit[Exp[-1/x^{1..24}], x -> 0, Direction -> Complexes] | Indeterminate",
    "Limit[Sin[x]^2/(1 - Cos[x]) + x^{1..3}, x -> 0, Direction -> Complexes] | 2",
    "Limit[(Sqrt[a^2] + a + x)/x, x -> 0, Assumptions -> a < {-3..0}] | 1",
    "(Limit[Log[a - I x^{1..3}], x -> 0, Direction -> -1, Assumptions -> a < 0] /. a -> -1) | -I Pi",
];

fn draw(random: &mut Rng) -> Problem {
    match random.u32(..10) {
        0 => {
            let case = template(random, KNOWN);
            let (question, limit) = case.split_once(" | ").expect("a call and its value");
            Problem {
                question: question.to_owned(),
                check: format!("isKnown[{limit}]"),
            }
        }
        1..3 => {
            let f = template(random, AT_INFINITY);
            Problem {
                question: format!("Limit[{f}, x -> Infinity]"),
                check: format!("tendsTo[{f}, N[{{10^2, 10^4}}, 80]]"),
            }
        }
        _ => {
            let depth = random.u32(1..=2);
            let f = format!(
                "({}) {}",
                function(random, depth),
                pick(random, &["", "", "", "/x", "x"])
            );
            let side = pick(random, &["1", "1", "-1", "I"]);
            Problem {
                question: format!("Limit[{f}, x -> 0, Direction -> -({side})]"),
                check: format!("tendsTo[{f}, {side} {{E^-69, E^-138}}]"),
            }
        }
    }
}
