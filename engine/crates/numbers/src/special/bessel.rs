//! The Bessel functions.

use std::cmp::Ordering;

use ferberite_core::eval::{Session, Unwind};
use ferberite_core::expr::Expr;
use ferberite_core::expr::Symbol;
use ferberite_core::formula::formula;
use ferberite_core::functions::{Cut, MathFunction, looks_negative};
use ferberite_kernel::flint::special;

/// The coefficient of `z^-index` in Hankel's expansions.
macro_rules! hankel {
    ($index:literal) => {
        concat!(
            "With[{m = ",
            $index,
            "}, Product[(4 n^2 - (2 j - 1)^2)/(8 j), {j, m}]]"
        )
    };
}

/// `even P + odd Q`, in the phase `w` and the two series of Hankel's expansion of an oscillating function.
macro_rules! oscillating {
    ($even:literal, $odd:literal) => {
        concat!(
            "With[{w = z - n Pi/2 - Pi/4}, Sqrt[2/Pi]/Sqrt[z] (",
            $even,
            " PowerSeries[-1/z^2, ",
            hankel!("2 k"),
            "] + ",
            $odd,
            "/z PowerSeries[-1/z^2, ",
            hankel!("2 k + 1"),
            "])]"
        )
    };
}

/// The same expansions end for a half-integer order: `weight` is the factor of the term in `z^-k`.
macro_rules! terminating {
    ($weight:literal) => {
        concat!(
            "Expand[Sum[",
            $weight,
            " ",
            hankel!("k"),
            "/t^k, {k, 0, Abs[n] - 1/2}]]/Sqrt[t] /. t -> z"
        )
    };
}

/// When a half-integer order is written in elementary functions.
macro_rules! elementary {
    ($call:literal) => {
        concat!(
            $call,
            " /; IntegerQ[n - 1/2] && Abs[n] < If[NumericQ[z], 1, 20]"
        )
    };
}

pub static FUNCTIONS: &[MathFunction] = &[
    MathFunction {
        name: Symbol::named("BesselJ"),
        parameters: &["n", "z"],
        values: &[
            ("BesselJ[0, 0]", "1"),
            ("BesselJ[n, BesselJZero[n, k]]", "0"),
            ("BesselJ[n, 0] /; IntegerQ[n] || Positive[Re[n]]", "0"),
            ("BesselJ[n, 0] /; Negative[Re[n]]", "ComplexInfinity"),
            ("BesselJ[n, DirectedInfinity[d]] /; d^2 === 1", "0"),
            (
                "BesselJ[n, z] /; IntegerQ[n] && n < 0",
                "(-1)^n BesselJ[-n, z]",
            ),
            (
                concat!(elementary!("BesselJ[n, z]")),
                concat!("Sqrt[2/Pi] ", terminating!("Cos[t - (2 n - 2 k + 1) Pi/4]")),
            ),
        ],
        rewrite: Some(reflect_argument),
        partials: &[("z", "(BesselJ[n - 1, z] - BesselJ[n + 1, z])/2")],
        ball: Some(special::bessel_j),
        expansions: &[
            (
                "z -> 0",
                "2^-n z^n/Gamma[n + 1] PowerSeries[z^2, (-4)^-k/(k! Pochhammer[n + 1, k])]",
            ),
            ("z -> Infinity", concat!(oscillating!("Cos[w]", "-Sin[w]"))),
        ],
        cut: Some(Cut {
            condition: "Negative[z] && !IntegerQ[n]",
            continuous_side: Ordering::Greater,
        }),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("BesselY"),
        parameters: &["n", "z"],
        values: &[
            ("BesselY[0, 0]", "-Infinity"),
            ("BesselY[n, 0] /; IntegerQ[n - 1/2] && n < 0", "0"),
            ("BesselY[n, 0] /; Re[n] != 0", "ComplexInfinity"),
            ("BesselY[n, DirectedInfinity[d]] /; d^2 === 1", "0"),
            (
                "BesselY[n, z] /; IntegerQ[n] && n < 0",
                "(-1)^n BesselY[-n, z]",
            ),
            (
                concat!(elementary!("BesselY[n, z]")),
                concat!("Sqrt[2/Pi] ", terminating!("Sin[t - (2 n - 2 k + 1) Pi/4]")),
            ),
        ],
        partials: &[("z", "(BesselY[n - 1, z] - BesselY[n + 1, z])/2")],
        ball: Some(special::bessel_y),
        expansions: &[
            (
                "z -> 0 /; IntegerQ[n]",
                "(2 Log[z/2] BesselJ[n, z] - Sum[(n - j - 1)!/j! (z/2)^(2 j - n), {j, 0, n - \
                 1}] - (z/2)^n PowerSeries[z^2, (PolyGamma[k + 1] + PolyGamma[n + k + \
                 1])/((-4)^k k! (n + k)!)])/Pi",
            ),
            (
                "z -> 0",
                "Cot[n Pi] BesselJ[n, z] - Csc[n Pi] BesselJ[-n, z]",
            ),
            ("z -> Infinity", concat!(oscillating!("Sin[w]", "Cos[w]"))),
        ],
        cut: Cut::NEGATIVE_AXIS,
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("BesselI"),
        parameters: &["n", "z"],
        values: &[
            (
                "BesselI[n, 0] /; NumericQ[n] && FreeQ[BesselJ[n, 0], BesselJ]",
                "BesselJ[n, 0]",
            ),
            ("BesselI[n, Infinity]", "Infinity"),
            ("BesselI[n, z] /; IntegerQ[n] && n < 0", "BesselI[-n, z]"),
            (
                concat!(elementary!("BesselI[n, z]")),
                concat!(
                    "Sqrt[2/Pi] ",
                    terminating!("(-1)^k If[OddQ[n + k - 1/2], Cosh[t], Sinh[t]]")
                ),
            ),
        ],
        rewrite: Some(reflect_argument),
        partials: &[("z", "(BesselI[n - 1, z] + BesselI[n + 1, z])/2")],
        ball: Some(special::bessel_i),
        expansions: &[
            (
                "z -> 0",
                "2^-n z^n/Gamma[n + 1] PowerSeries[z^2, 4^-k/(k! Pochhammer[n + 1, k])]",
            ),
            (
                "z -> Infinity",
                concat!(
                    "E^z/(Sqrt[2 Pi] Sqrt[z]) PowerSeries[-1/z, ",
                    hankel!("k"),
                    "]"
                ),
            ),
        ],
        cut: Some(Cut {
            condition: "Negative[z] && !IntegerQ[n]",
            continuous_side: Ordering::Greater,
        }),
        ..MathFunction::BLANK
    },
    MathFunction {
        name: Symbol::named("BesselK"),
        parameters: &["n", "z"],
        values: &[
            ("BesselK[0, 0]", "Infinity"),
            ("BesselK[n, 0] /; Re[n] != 0", "ComplexInfinity"),
            ("BesselK[n, Infinity]", "0"),
            ("BesselK[n, z] /; Negative[n]", "BesselK[-n, z]"),
            (
                concat!(elementary!("BesselK[n, z]")),
                concat!("Sqrt[Pi/2] E^-t ", terminating!("1")),
            ),
        ],
        partials: &[("z", "(-BesselK[n - 1, z] - BesselK[n + 1, z])/2")],
        ball: Some(special::bessel_k),
        expansions: &[
            (
                "z -> 0 /; IntegerQ[n]",
                "(-1)^(n + 1) Log[z/2] BesselI[n, z] + Sum[(-1)^j (n - j - 1)!/j! (z/2)^(2 j - \
                 n), {j, 0, n - 1}]/2 + (-z/2)^n/2 PowerSeries[z^2, (PolyGamma[k + 1] + \
                 PolyGamma[n + k + 1])/(4^k k! (n + k)!)]",
            ),
            ("z -> 0", "Pi/2 Csc[n Pi] (BesselI[-n, z] - BesselI[n, z])"),
            (
                "z -> DirectedInfinity[d]",
                concat!(
                    "Sqrt[Pi/2] E^-z/Sqrt[z] PowerSeries[1/z, ",
                    hankel!("k"),
                    "]"
                ),
            ),
        ],
        cut: Cut::NEGATIVE_AXIS,
        ..MathFunction::BLANK
    },
];

/// For an integer order the functions of the first kind have that order's parity.
fn reflect_argument(_: &mut Session, call: &Expr) -> Result<Option<Expr>, Unwind> {
    let (head, n, z) = (call.head(), &call.args()[0], &call.args()[1]);
    let reflects = n.is_integer() && looks_negative(z);
    Ok(reflects.then(|| formula!("(-1)^n head[n, -z]", head, n, z)))
}
