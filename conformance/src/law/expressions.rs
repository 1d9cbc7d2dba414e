//! Random numbers and formulas, written as a person would, since a failure shows them.

use super::choices::Choices;

const MOST_TERMS: usize = 4;
const MOST_COEFFICIENT: i64 = 9;
const MOST_DENOMINATOR: i64 = 12;
const FUNCTIONS: [&str; 9] = [
    "Sin", "Cos", "Exp", "Log", "Sqrt", "ArcTan", "Tan", "Sinh", "Cosh",
];

/// The variables of a formula, with its highest degree or its depth.
#[derive(Clone, Debug)]
pub(super) struct Shape {
    pub variables: Vec<String>,
    pub size: i64,
}

pub(super) fn rational(choices: &mut Choices, low: i64, high: i64) -> String {
    let denominator = choices.integer(1, MOST_DENOMINATOR);
    let numerator = choices.integer(
        low.saturating_mul(denominator),
        high.saturating_mul(denominator),
    );
    let divides_both = |divisor: &i64| numerator % divisor == 0 && denominator % divisor == 0;
    let common = (1..=denominator).rfind(divides_both).unwrap_or(1);
    match (numerator / common, denominator / common) {
        (whole, 1) => whole.to_string(),
        (numerator, denominator) => format!("{numerator}/{denominator}"),
    }
}

/// A machine real. One with fewer decimals is simpler.
pub(super) fn real(choices: &mut Choices, low: i64, high: i64) -> String {
    let scale = choices.pick(&[1, 10, 1000, 1_000_000]);
    let scaled = choices.integer(low.saturating_mul(scale), high.saturating_mul(scale));
    let text = (scaled as f64 / scale as f64).to_string();
    if text.contains('.') { text } else { text + "." }
}

/// An exact complex number, which is sometimes real.
pub(super) fn complex(choices: &mut Choices, low: i64, high: i64) -> String {
    let parts = [(); 2].map(|()| rational(choices, low, high));
    sum(&[term(&parts[0], ""), term(&parts[1], "I")])
}

pub(super) fn polynomial(choices: &mut Choices, shape: &Shape) -> String {
    sum(&terms(choices, shape))
}

/// The denominator is never zero.
pub(super) fn rational_function(choices: &mut Choices, shape: &Shape) -> String {
    let (above, below) = (terms(choices, shape), terms(choices, shape));
    match sum(&below).as_str() {
        "0" | "1" => sum(&above),
        below => format!("{}/{}", enclosed(&sum(&above)), enclosed(below)),
    }
}

/// Sums, products, powers and elementary functions of the variables.
///
/// Nothing in it is infinite: what stands in a denominator or a logarithm cannot cancel to zero,
/// since a constant that the rest cannot match is added to it.
pub(super) fn elementary(choices: &mut Choices, variables: &[String], depth: i64) -> String {
    let inner = |choices: &mut Choices| elementary(choices, variables, depth - 1);
    let guarded = |choices: &mut Choices| format!("Pi + {}", inner(choices));
    match if depth > 0 { choices.index(8) } else { 0 } {
        0 => {
            let variable = &variables[choices.index(variables.len())];
            let slope = choices.pick(&["1", "2", "-1", "3", "1/2"]);
            sum(&[
                term(choices.pick(&["0", "1", "-2", "0"]), ""),
                term(slope, variable),
            ])
        }
        1 => sum(&[inner(choices), inner(choices)]),
        2 => format!(
            "{}*{}",
            enclosed(&inner(choices)),
            enclosed(&inner(choices))
        ),
        3 => format!("{}^{}", enclosed(&inner(choices)), choices.integer(2, 3)),
        4 => format!("{}/({})", enclosed(&inner(choices)), guarded(choices)),
        _ => match choices.pick(&FUNCTIONS) {
            "Log" => format!("Log[{}]", guarded(choices)),
            function => format!("{function}[{}]", inner(choices)),
        },
    }
}

/// Terms with different powers, so that none cancels another.
fn terms(choices: &mut Choices, shape: &Shape) -> Vec<String> {
    let mut terms: Vec<(Vec<i64>, i64)> = Vec::new();
    for count in 0.. {
        if count > 0 && !choices.another(MOST_TERMS - count) {
            break;
        }
        let mut left = shape.size;
        let powers: Vec<i64> = (shape.variables.iter())
            .map(|_| {
                let power = choices.integer(0, left);
                left -= power;
                power
            })
            .collect();
        let coefficient = choices.integer(-MOST_COEFFICIENT, MOST_COEFFICIENT);
        if coefficient != 0 && terms.iter().all(|(others, _)| *others != powers) {
            terms.push((powers, coefficient));
        }
    }
    terms.sort();
    let written = terms.iter().map(|(powers, coefficient)| {
        let factors = (shape.variables.iter().zip(powers)).filter_map(|pair| match pair {
            (_, 0) => None,
            (variable, 1) => Some(enclosed(variable)),
            (variable, power) => Some(format!("{}^{power}", enclosed(variable))),
        });
        term(
            &coefficient.to_string(),
            &factors.collect::<Vec<_>>().join(" "),
        )
    });
    written.collect()
}

fn term(coefficient: &str, rest: &str) -> String {
    match (coefficient, rest) {
        ("0", _) | (_, "") => coefficient.to_owned(),
        ("1", _) => rest.to_owned(),
        ("-1", _) => format!("-{rest}"),
        _ => format!("{coefficient} {rest}"),
    }
}

fn sum(terms: &[String]) -> String {
    let mut terms = terms.iter().filter(|term| *term != "0");
    let first = terms.next().map_or("0", String::as_str).to_owned();
    terms.fold(first, |sum, term| match term.strip_prefix('-') {
        Some(positive) => format!("{sum} - {positive}"),
        None => format!("{sum} + {term}"),
    })
}

/// In parentheses, unless it needs none as an operand.
pub(super) fn enclosed(text: &str) -> String {
    let is_closed = text.chars().all(char::is_alphanumeric)
        || crate::calls::whole(text).is_some()
        || crate::calls::elements(text).is_some();
    if is_closed {
        text.to_owned()
    } else {
        format!("({text})")
    }
}
