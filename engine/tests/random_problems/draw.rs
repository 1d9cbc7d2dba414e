//! Random pieces that several kinds of problem use.

use fastrand::Rng;

/// Constants that are zero, though not as they are written.
const HIDDEN_ZEROS: &[&str] = &[
    "Log[4] - 2 Log[2]",
    "Log[6] - Log[2] - Log[3]",
    "Sin[1]^2 + Cos[1]^2 - 1",
    "Sqrt[3 + 2 Sqrt[2]] - 1 - Sqrt[2]",
    "ArcTan[1/2] + ArcTan[1/3] - Pi/4",
    "Gamma[4/3] - Gamma[1/3]/3",
];

/// Positive constants that are too small for any fixed precision to show.
const TINY_CONSTANTS: &[&str] = &[
    "1 - Tanh[10^4]",
    "1 - Erf[200]",
    "Exp[10^-400] - 1",
    "Pi/2 - ArcTan[10^300]",
    "Coth[10^5] - 1",
    "Sqrt[1 + 10^-90] - 1",
];

/// Functions of `#` that have an expansion wherever `#` is finite.
const FUNCTIONS: &[&str] = &[
    "Exp[#]",
    "Log[#]",
    "Log[1 + #]",
    "Sqrt[#]",
    "(1 + #)^(-1/3)",
    "1/#",
    "#^2",
    "Sin[#]",
    "Cos[#]",
    "Tan[#]",
    "Cot[#]",
    "Sech[#]",
    "Tanh[#]",
    "ArcSin[#]",
    "ArcCos[#]",
    "ArcTan[#]",
    "ArcSinh[#]",
    "ArcCosh[#]",
    "ArcTanh[#]",
    "ArcCot[#]",
    "ArcSec[#]",
    "Gamma[#]",
    "LogGamma[1 + #]",
    "PolyGamma[#]",
    "Erf[#]",
    "SinIntegral[#]",
    "CosIntegral[#]",
    "ExpIntegralEi[#]",
    "ProductLog[#]",
    "BesselJ[1, #]",
    "BesselY[0, #]",
    "BesselK[1, #]",
    "AiryAi[#]",
    "EllipticK[#]",
    "PolyLog[2, #]",
    "Sinc[#]",
    "Hypergeometric2F1[1/3, 1/2, 5/4, #]",
];

const LEAVES: &[&str] = &[
    "x",
    "x",
    "x",
    "-x",
    "2 x",
    "x^2",
    "x - x^3",
    "I x",
    "1 + x",
    "1 - x",
    "x - 1",
    "I x - 2",
    "2 - I x",
    "ArcSin[2] x - 1",
    "-1 - I x^20",
    "(-1)^(1/3) x - 3",
];

pub fn pick<'a>(random: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[random.usize(..choices.len())]
}

/// One of the templates, with a random integer for each `{low..high}`, a hidden zero for each `{zero}` and a tiny
/// positive constant for each `{tiny}`. Other braces stay.
pub fn template(random: &mut Rng, templates: &[&str]) -> String {
    let mut pieces = pick(random, templates).split('{');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let filled = piece.split_once('}').and_then(|(hole, rest)| {
            let value = match hole {
                "zero" => pick(random, HIDDEN_ZEROS).to_owned(),
                "tiny" => pick(random, TINY_CONSTANTS).to_owned(),
                _ => {
                    let (low, high) = hole.split_once("..")?;
                    random
                        .i64(low.parse::<i64>().ok()?..=high.parse::<i64>().ok()?)
                        .to_string()
                }
            };
            Some(format!("({value}){rest}"))
        });
        text += &filled.unwrap_or_else(|| format!("{{{piece}"));
    }
    text
}

/// A composition of elementary and special functions of `x`, often with a cut or a singularity at 0.
pub fn function(random: &mut Rng, depth: u32) -> String {
    if depth == 0 {
        return pick(random, LEAVES).to_owned();
    }
    let inner = function(random, depth - 1);
    let applied = pick(random, FUNCTIONS).replace('#', &format!("({inner})"));
    match ["+", "-", "*", "/"].get(random.usize(..10)) {
        Some(operator) => format!("({applied}) {operator} ({})", function(random, depth - 1)),
        None => applied,
    }
}
