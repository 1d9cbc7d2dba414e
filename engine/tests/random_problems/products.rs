//! Products against brute force.

use fastrand::Rng;

use crate::draw::{pick, template};
use crate::sums::{BRUTE_FORCE, INNER_RANGES, RANGES, finite};
use crate::{Kind, Problem};

pub const KIND: Kind = Kind {
    name: "products",
    definitions: BRUTE_FORCE,
    draw,
    least_answered: 50,
};

const FACTORS: &[&str] = &[
    "{-3..3}",
    "k + {-2..4}",
    "{1..3} k + {-3..3}",
    "k + a",
    "n - k + {-1..2}",
    "2 n - k",
    "k + n + {-3..1}",
    "k^2 + {-2..3}",
    "1 - 1/(k + {1..3})^2",
    "k + 2 + {zero}",
    "{2..3}^k",
    "a^(k + {-2..2})",
    "(-1)^k",
    "2^(1/((k + 3) (k + 4)))",
];

const IRREGULAR: &[&str] = &[
    "If[PrimeQ[k + {0..120}], 2, 1]",
    "1 + Boole[IntegerQ[k/{5..9}]]",
    "Max[k, {2..9}]",
    "special[k + {0..5}]",
    "k + UnitStep[n - {2..12}]",
];

/// Factors that differ from 1 by `O[1/k^2]`.
const CONVERGENT: &[&str] = &[
    "1 + {-3..4}/(k + {1..3})^2",
    "1 - 1/({2..4} k)^2",
    "1 + {1..3}/(k (k + {1..3}))",
    "(k + 1) (k + 3 + {zero})/(k + 2)^2",
    "1 - 2/(1 + (k + {1..2})^3)",
];

fn draw(random: &mut Rng) -> Problem {
    let range = template(random, RANGES);
    match random.u32(..20) {
        0..13 => {
            let (first, second) = (template(random, FACTORS), template(random, FACTORS));
            let term = format!("({first}) ({second})^({})", random.i32(-1..=1));
            finite("Product", "Times", &term, &range)
        }
        13..15 => finite("Product", "Times", &template(random, IRREGULAR), &range),
        15..17 => {
            let ranges = format!("{range}, {}", template(random, INNER_RANGES));
            finite(
                "Product",
                "Times",
                pick(random, &["2", "a", "a^j", "2^k"]),
                &ranges,
            )
        }
        17..19 => {
            let term = template(random, CONVERGENT);
            Problem {
                question: format!("Product[{term}, {{k, Infinity}}]"),
                check: format!(
                    "If[FreeQ[answer, Product], \
                     agree[answer, extrapolated[FoldList[Times, N[Table[{term}, {{k, 50}}], 60]]], 8]]"
                ),
            }
        }
        _ => Problem {
            question: template(
                random,
                &[
                    "Product[1 + {tiny}/k, {k, Infinity}]",
                    "Product[1 + {tiny}, {k, Infinity}]",
                ],
            ),
            check: "If[FreeQ[answer, Product], False, None]".to_owned(),
        },
    }
}
