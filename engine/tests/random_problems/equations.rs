//! Equations whose solutions all lie on a known grid, where brute force finds them.

use fastrand::Rng;

use crate::draw::{pick, template};
use crate::{Kind, Problem};

pub const KIND: Kind = Kind {
    name: "equations",
    definitions: DEFINITIONS,
    draw,
    least_answered: 85,
};

/// `values` lists the solutions, with families written out for enough turns. `same` compares two sets of points.
/// `zeros` are the points at which the function vanishes, and `onReals` those at which all its parts are real too.
const DEFINITIONS: &str = "
    values[] := Select[N[Flatten[Table[x /. rules /. C[1] -> k, {rules, answer}, {k, If[FreeQ[rules, C], {0}, Range[-9, 9]]}]]], NumberQ]
    rounded[points_] := Union[Round[10^7 N[points]]]
    same[found_, truth_] := If[ListQ[answer], rounded[found] === rounded[truth], None]
    isSmall[value_] := NumberQ[value] && Abs[value] < 10^-9
    zeros[f_, points_] := Select[points, isSmall[N[f /. x -> #]] &]
    onReals[f_, points_] := Select[zeros[f, points], FreeQ[N[Level[f, Infinity] /. x -> #], Complex] && !isSmall[N[Denominator[f] /. x -> #]] &]
    inWindow[points_] := Select[points, Abs[#] < 4 &]
    angles = Pi Range[-45, 45]/36;
";

const WAVES: &[&str] = &["Sin", "Cos", "Tan", "Cot", "Sec", "Csc"];

/// A function whose zeros are multiples of `Pi/36`.
fn wave(random: &mut Rng) -> String {
    let (head, rate) = (pick(random, WAVES), random.i32(1..=3));
    let (phase, sixths) = (random.i32(-2..=2), random.i32(0..12));
    // At a pole of the function, take its neighbour.
    let value = format!(
        "Replace[{head}[{sixths} Pi/6], ComplexInfinity :> {head}[{} Pi/6]]",
        sixths + 1
    );
    format!("({head}[{rate} x + ({phase}) Pi/2] - {value})")
}

fn periodic(random: &mut Rng) -> Problem {
    let (first, second) = (wave(random), wave(random));
    let point = format!("({}) Pi/6", random.i32(-6..=6));
    let (system, truth) = match random.u32(..7) {
        0 => (format!("{first} == 0"), format!("zeros[{first}, angles]")),
        1 | 2 => (
            format!("{first} == 0 && {second} == 0"),
            format!("zeros[{second}, zeros[{first}, angles]]"),
        ),
        3 => (
            format!("{first} == 0 && x != {point}"),
            format!("DeleteCases[zeros[{first}, angles], {point}]"),
        ),
        4 => (
            format!("{first}/(x - {point}) == 0"),
            format!("DeleteCases[zeros[{first}, angles], {point}]"),
        ),
        5 => (
            format!("{first} == 0 && {second} > 0"),
            format!("Select[zeros[{first}, angles], TrueQ[N[{second} /. x -> #] > 10^-9] &]"),
        ),
        _ => (
            format!("{first} {second} == 0"),
            format!("zeros[{first} {second}, angles]"),
        ),
    };
    let bounds = pick(random, &["", " && -4 < x < 4", " && x^2 < 16"]);
    Problem {
        question: format!("Solve[{system}{bounds}, x]"),
        check: format!("same[inWindow[values[]], inWindow[{truth}]]"),
    }
}

/// Functions whose real zeros are small integers.
const OF_INTEGERS: &[&str] = &[
    "(x - {-5..5}) (x - {-5..5}) Sqrt[x - {-5..5}]",
    "(x - {-5..5}) Log[x - {-5..5}]",
    "(x^2 - {0..4}^2) ({-4..4} - x)^(1/3)",
    "(x - {-3..3}) (2^x - 2^{-3..3})/(x - {-3..3})",
    "(x - {-3..3}) ArcSin[x - {-3..3}]",
    "Expand[(E^x - E^{-2..2}) (E^x + {0..3})]",
    "(Abs[x - {-5..5}] - {-2..4})/(x - {-5..5})",
    "(Cosh[x - {-3..3}] - Cosh[{0..3}]) (Tanh[x] - {1..3})",
    "(Sin[x] - {2..4}) (x - {-5..5})",
    "With[{r = {-4..4}, s = {-4..4}, b = {-4..4}}, Sqrt[Expand[(r + s - 2 b) x + b^2 - r s]] - x + b]",
    "{zero} x^2 + (x - {-5..5}) {1..3}",
    "{zero} x^3 + (x - {-5..5}) (x - {-5..5})",
    "(x - {-3..3}) (x - {-3..3})/(x - {-3..3} + {zero})",
];

fn on_integers(random: &mut Rng) -> Problem {
    let function = template(random, OF_INTEGERS);
    Problem {
        question: format!("Solve[{function} == 0, x, Reals]"),
        check: format!(
            "If[answer === {{{{}}}}, None, same[values[], onReals[{function}, Range[-12, 12]]]]"
        ),
    }
}

/// The argument of the sine passes a multiple of `Pi` at each solution.
fn nonlinear_angle(random: &mut Rng) -> Problem {
    let (shift, end) = (random.i32(-30..=30), random.i32(1..=9));
    let (inner, inverse) = [
        ("Sqrt[x]", "#^2"),
        ("x^2", "Sqrt[#]"),
        ("E^x - 1", "Log[1 + #]"),
    ][random.usize(..3)];
    let angles = format!("Select[Pi Range[-12, 40] - ({shift}), 0 < # < {end} &]");
    Problem {
        question: format!(
            "Solve[Sin[{inner} + ({shift})] == 0 && 0 < x < ({inverse} &)[{end}], x]"
        ),
        check: format!("same[values[], ({inverse} &) /@ {angles}]"),
    }
}

fn in_the_plane(random: &mut Rng) -> Problem {
    let (degree, radius) = (random.i32(1..=6), random.i32(1..=3));
    let condition = template(
        random,
        &[
            "Abs[x - {-2..2}] < {1..9}/2",
            "Re[x] > {-4..4}/2",
            "Im[x] <= {-4..4}/2",
            "x > {-2..2}",
        ],
    );
    let roots = format!("{radius} (Cos[#] + I Sin[#]) & /@ (2 Pi Range[{degree}]/{degree})");
    Problem {
        question: format!("Solve[x^{degree} == {radius}^{degree} && {condition}, x]"),
        check: format!("same[values[], Select[{roots}, TrueQ[{condition} /. x -> #] &]]"),
    }
}

/// A solution that holds for some values of a parameter must not be dropped.
fn with_parameter(random: &mut Rng) -> Problem {
    let function = pick(
        random,
        &[
            "ArcCos[x]",
            "ArcSin[x]",
            "ArcTan[x]",
            "Log[x]",
            "Sqrt[x]",
            "ArcCosh[x]",
            "Sqrt[1 - x^2]",
        ],
    );
    let (shift, point) = (random.i32(-40..=40), format!("{}/7", random.i32(1..=6)));
    let value = format!("a -> ({function} /. x -> {point}) - ({shift})");
    Problem {
        question: format!("Solve[{function} == a + ({shift}), x]"),
        check: format!(
            "If[ListQ[answer], MemberQ[rounded[x /. answer /. {value}], Round[10^7 {point}]], None]"
        ),
    }
}

fn draw(random: &mut Rng) -> Problem {
    match random.u32(..10) {
        0..=3 => periodic(random),
        4..=6 => on_integers(random),
        7 => nonlinear_angle(random),
        8 => in_the_plane(random),
        _ => with_parameter(random),
    }
}
