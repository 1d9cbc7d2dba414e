//! Rotations and angular momentum.

use ferberite_core::eval::{Builtin, Outcome, Session};
use ferberite_core::expr::Expr;
use ferberite_core::formula::apply_rules;
use ferberite_core::functions::Rules;

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("RotationMatrix").function(1, 2, by_definition),
    Builtin::new("SphericalHarmonicY")
        .listable()
        .function(4, 4, by_definition),
    Builtin::new("ClebschGordan").function(3, 3, by_definition),
    Builtin::new("ThreeJSymbol").function(3, 3, by_definition),
];

const DEFINITIONS: Rules = &[
    ("RotationMatrix[t] /; !ListQ[t]", "{{Cos[t], -Sin[t]}, {Sin[t], Cos[t]}}"),
    // Rodrigues's formula.
    (
        "RotationMatrix[t, {x, y, z}] /; !ListQ[t] && VectorQ[{x, y, z}] && !PossibleZeroQ[x^2 + y^2 + z^2]",
        "Cos[t] IdentityMatrix[3] + Sin[t] {{0, -z, y}, {z, 0, -x}, {-y, x, 0}}/Sqrt[x^2 + y^2 + z^2] +
            (1 - Cos[t]) {x {x, y, z}, y {x, y, z}, z {x, y, z}}/(x^2 + y^2 + z^2)",
    ),
    ("SphericalHarmonicY[l, m, t, p] /; IntegerQ[l] && IntegerQ[m] && 0 <= l < Abs[m]", "0"),
    (
        "SphericalHarmonicY[l, m, t, p] /; IntegerQ[l] && IntegerQ[m] && Abs[m] <= l",
        "(-1)^Max[m, 0] Sqrt[(2 l + 1) (l - Abs[m])!/(l + Abs[m])!]/(2 Sqrt[Pi]) E^(I m p) If[m == 0, 1, Sin[t]^Abs[m]] *
            (FactorTerms[D[LegendreP[l, u], {u, Abs[m]}]] /. u -> Cos[t])",
    ),
    // The selection rules, and Racah's formula.
    (
        "ClebschGordan[{a, x}, {b, y}, {c, z}] /; AllTrue[2 {a, x, b, y, c, z}, IntegerQ]",
        "If[x + y == z && AllTrue[{a + x, a - x, b + y, b - y, c + z, c - z, a + b - c, a - b + c, b + c - a}, IntegerQ[#] && # >= 0 &],
            Sqrt[(2 c + 1) (a + b - c)! (a - b + c)! (b + c - a)!/(a + b + c + 1)! *
                (a + x)! (a - x)! (b + y)! (b - y)! (c + z)! (c - z)!] *
            Sum[(-1)^k/(k! (a + b - c - k)! (a - x - k)! (b + y - k)! (c - b + x + k)! (c - a - y + k)!),
                {k, Max[0, b - c - x, a + y - c], Min[a + b - c, a - x, b + y]}],
            0]",
    ),
    (
        "ThreeJSymbol[{a, x}, {b, y}, {c, z}] /; AllTrue[2 {a, x, b, y, c, z}, IntegerQ] && c >= 0",
        "(-1)^(a - b - z) ClebschGordan[{a, x}, {b, y}, {c, -z}]/Sqrt[2 c + 1]",
    ),
];

fn by_definition(session: &mut Session, call: &Expr) -> Outcome {
    apply_rules(session, DEFINITIONS, call)
}
