//! Lambert's function.

use std::cmp::Ordering;

use ferberite_core::expr::Symbol;
use ferberite_core::functions::{Cut, MathFunction};
use ferberite_kernel::flint::ball::Ball;
use ferberite_kernel::flint::special;

pub static FUNCTIONS: &[MathFunction] = &[
    MathFunction {
        name: Symbol::named("ProductLog"),
        values: &[
            ("ProductLog[0]", "0"),
            ("ProductLog[E]", "1"),
            ("ProductLog[-1/E]", "-1"),
            ("ProductLog[-Pi/2]", "I Pi/2"),
            ("ProductLog[z] /; Head[z] === DirectedInfinity", "Infinity"),
            ("ProductLog[w E^w] /; NonNegative[w + 1]", "w"),
            (
                "ProductLog[w Log[b]] /; Positive[b] && NumberQ[w] && w === b && \
                 NonNegative[Log[b] + 1]",
                "Log[b]",
            ),
            (
                "ProductLog[w Log[b]] /; Positive[b] && NumberQ[w] && w === -1/b && \
                 NonPositive[Log[b] - 1]",
                "-Log[b]",
            ),
        ],
        partials: &[("z", "ProductLog[z]/(z (1 + ProductLog[z]))")],
        ball: Some(|z| special::product_log(&Ball::zero(z[0].bits()), &z[0])),
        expansions: &[("z -> 0", "z PowerSeries[z, (-k - 1)^k/(k + 1)!]")],
        cut: Some(Cut {
            condition: "Negative[z + 1/E]",
            continuous_side: Ordering::Greater,
        }),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("ProductLog"),
        parameters: &["n", "z"],
        values: &[
            ("ProductLog[0, z]", "ProductLog[z]"),
            ("ProductLog[n, 0] /; IntegerQ[n]", "-Infinity"),
            ("ProductLog[-1, -1/E]", "-1"),
            ("ProductLog[-1, -Pi/2]", "-I Pi/2"),
            ("ProductLog[-1, w E^w] /; Negative[w + 1]", "w"),
        ],
        partials: &[("z", "ProductLog[n, z]/(z (1 + ProductLog[n, z]))")],
        ball: Some(|arguments| special::product_log(&arguments[0], &arguments[1])),
        expansions: &[("z -> 0", "None")],
        cut: Cut::NEGATIVE_AXIS,
        ..MathFunction::BLANK
    },
];
