//! The exact rules that the circular and hyperbolic functions share: special angles, shifts and inverses.

use rug::{Integer, Rational};

use crate::arithmetic::Ratio;
use crate::eval::{Session, Unwind};
use crate::expr::{Expr, Symbol, sym};
use crate::formula::{formula, parsed};
use crate::functions::symmetry::{divided_by_i, is_imaginary};

/// Fractions of `Pi` up to a quarter, with their sine, cosine, tangent, cotangent, secant and cosecant.
const SPECIAL_ANGLES: [((u32, u32), [&str; 6]); 6] = [
    (
        (0, 1),
        ["0", "1", "0", "ComplexInfinity", "1", "ComplexInfinity"],
    ),
    (
        (1, 12),
        [
            "(Sqrt[3] - 1)/(2 Sqrt[2])",
            "(Sqrt[3] + 1)/(2 Sqrt[2])",
            "2 - Sqrt[3]",
            "2 + Sqrt[3]",
            "Sqrt[2] (Sqrt[3] - 1)",
            "Sqrt[2] (Sqrt[3] + 1)",
        ],
    ),
    (
        (1, 10),
        [
            "(Sqrt[5] - 1)/4",
            "Sqrt[5/8 + Sqrt[5]/8]",
            "Sqrt[1 - 2/Sqrt[5]]",
            "Sqrt[5 + 2 Sqrt[5]]",
            "1/Sqrt[5/8 + Sqrt[5]/8]",
            "1 + Sqrt[5]",
        ],
    ),
    (
        (1, 6),
        ["1/2", "Sqrt[3]/2", "1/Sqrt[3]", "Sqrt[3]", "2/Sqrt[3]", "2"],
    ),
    (
        (1, 5),
        [
            "Sqrt[5/8 - Sqrt[5]/8]",
            "(1 + Sqrt[5])/4",
            "Sqrt[5 - 2 Sqrt[5]]",
            "Sqrt[1 + 2/Sqrt[5]]",
            "Sqrt[5] - 1",
            "1/Sqrt[5/8 - Sqrt[5]/8]",
        ],
    ),
    (
        (1, 4),
        ["1/Sqrt[2]", "1/Sqrt[2]", "1", "1", "Sqrt[2]", "Sqrt[2]"],
    ),
];

/// The sine and cosine of each inverse circular function, in the order of [`Ratio::index`].
const CIRCULAR_INVERSES: [[&str; 2]; 6] = [
    ["z", "Sqrt[1 - z^2]"],
    ["Sqrt[1 - z^2]", "z"],
    ["z/Sqrt[1 + z^2]", "1/Sqrt[1 + z^2]"],
    ["1/(z Sqrt[1 + 1/z^2])", "1/Sqrt[1 + 1/z^2]"],
    ["Sqrt[1 - 1/z^2]", "1/z"],
    ["1/z", "Sqrt[1 - 1/z^2]"],
];

const HYPERBOLIC_INVERSES: [[&str; 2]; 6] = [
    ["z", "Sqrt[1 + z^2]"],
    ["Sqrt[(z - 1)/(z + 1)] (1 + z)", "z"],
    ["z/Sqrt[1 - z^2]", "1/Sqrt[1 - z^2]"],
    ["1/(z Sqrt[1 - 1/z^2])", "1/Sqrt[1 - 1/z^2]"],
    ["Sqrt[(1 - z)/(1 + z)] (1 + z)/z", "1/z"],
    ["1/z", "Sqrt[1 + 1/z^2]"],
];

const ANGLE_UNITS: [(Symbol, u32); 2] = [(sym::Pi, 1), (sym::Degree, 180)];

pub fn rewrite(_: &mut Session, call: &Expr) -> Result<Option<Expr>, Unwind> {
    Ok(Ratio::of(call).and_then(|(ratio, z)| {
        let own_rule = if ratio.hyperbolic {
            hyperbolic(ratio, z)
        } else {
            circular(ratio, z)
        };
        own_rule.or_else(|| of_inverse(ratio, z))
    }))
}

fn circular(ratio: Ratio, z: &Expr) -> Option<Expr> {
    if z.is_zero() {
        return special_value(ratio, &Rational::new());
    }
    if let Some(direction) = z.as_call(sym::DirectedInfinity) {
        return (!direction.iter().any(is_imaginary)).then_some(Expr::INDETERMINATE);
    }
    reduce_angle(ratio, z)
}

fn hyperbolic(ratio: Ratio, z: &Expr) -> Option<Expr> {
    let circular = Ratio {
        hyperbolic: false,
        ..ratio
    };
    let is_imaginary_angle = |term: &Expr| {
        is_imaginary(term)
            && matches!(term.as_call(sym::Times), Some([factor, unit]) if unit.is(sym::Pi) && !factor.is_inexact_number())
    };
    if z.is_zero() || z.operands(sym::Plus).iter().any(is_imaginary_angle) {
        let (power, value) = (ratio.sine, circular.apply(divided_by_i(z)));
        return Some(formula!("I^power value", power, value));
    }
    if let Some([]) = z.as_call(sym::DirectedInfinity) {
        return Some(Expr::INDETERMINATE);
    }
    if z.is_infinity() {
        return Some(
            [Expr::ZERO, Expr::ONE, Expr::infinity()][(1 + ratio.sine + ratio.cosine) as usize]
                .clone(),
        );
    }
    let [x] = z.as_call(sym::Log)? else {
        return None;
    };
    Some(if x.is_rational() {
        ratio.combine(formula!("(x - 1/x)/2", x), formula!("(x + 1/x)/2", x))
    } else {
        ratio.combine(
            formula!("(x^2 - 1)/(2 x)", x),
            formula!("(x^2 + 1)/(2 x)", x),
        )
    })
}

fn of_inverse(ratio: Ratio, argument: &Expr) -> Option<Expr> {
    if let Some([x, y]) = argument.as_call(sym::ArcTan).filter(|_| !ratio.hyperbolic) {
        return Some(ratio.combine(
            formula!("y/Sqrt[x^2 + y^2]", x, y),
            formula!("x/Sqrt[x^2 + y^2]", x, y),
        ));
    }
    let (inner, z) =
        Ratio::of_inverse(argument).filter(|(inner, _)| inner.hyperbolic == ratio.hyperbolic)?;
    if inner == ratio {
        return Some(z.clone());
    }
    let table = if ratio.hyperbolic {
        HYPERBOLIC_INVERSES
    } else {
        CIRCULAR_INVERSES
    };
    let [sine, cosine] = table[inner.index()];
    Some(ratio.combine(formula!(sine, z), formula!(cosine, z)))
}

/// The term as a fraction of a half turn, with its unit and the number of those in a half turn.
fn half_turns(term: &Expr) -> Option<(Rational, Symbol, u32)> {
    let (count, unit) = match term.operands(sym::Times) {
        [unit] => (None, unit),
        [count, unit] => (Some(count), unit),
        _ => return None,
    };
    let (unit, per_half_turn) = ANGLE_UNITS.into_iter().find(|(name, _)| unit.is(*name))?;
    let count = count.unwrap_or(&Expr::ONE).as_rational()?.into_owned();
    Some((count / per_half_turn, unit, per_half_turn))
}

fn special_value(ratio: Ratio, angle: &Rational) -> Option<Expr> {
    let (_, values) = SPECIAL_ANGLES
        .iter()
        .find(|(special, _)| *angle == Rational::from(*special))?;
    Some(parsed(values[ratio.index()]))
}

/// Takes whole quarter turns out of the argument, leaving at most an eighth of a turn either way.
fn reduce_angle(mut ratio: Ratio, z: &Expr) -> Option<Expr> {
    let terms = z.operands(sym::Plus);
    let (position, (angle, unit, per_half_turn)) = terms
        .iter()
        .enumerate()
        .find_map(|(position, term)| Some((position, half_turns(term)?)))?;
    let quarter_turns = nearest_with_ties_to_zero(angle.clone() * 2);
    if quarter_turns.is_zero() {
        return special_value(ratio, &angle).filter(|_| terms.len() == 1);
    }
    let mut sign = 1;
    for _ in 0..quarter_turns.mod_u(4) {
        sign *= if ratio.cosine == 0 { 1 } else { -1 };
        ratio = ratio.cofunction();
    }
    let remainder = (angle - Rational::from((quarter_turns, 2))) * per_half_turn;
    let mut terms = terms.to_vec();
    terms[position] = Expr::call(sym::Times, [remainder.into(), unit.into()]);
    Some(Expr::call(
        sym::Times,
        [Expr::int(sign), ratio.apply(Expr::call(sym::Plus, terms))],
    ))
}

fn nearest_with_ties_to_zero(value: Rational) -> Integer {
    let nearest = if *value.denom() == 2 {
        value.trunc()
    } else {
        value.round()
    };
    nearest.into_numer_denom().0
}
