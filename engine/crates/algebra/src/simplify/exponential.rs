//! Between the circular and hyperbolic functions and their exponential and logarithmic forms.

use ferberite_core::eval::{Eval, Session};
use ferberite_core::expr::Expr;
use ferberite_core::formula::apply_rules;
use ferberite_core::functions::Rules;
use ferberite_core::numeric;

use super::regroup::distributed;
use super::{map_formulas, rewrite_upwards};
use crate::sym;

const EXPONENTIAL_FORMS: Rules = &[
    ("Sin[z]", "I/2 (E^(-I z) - E^(I z))"),
    ("Cos[z]", "(E^(-I z) + E^(I z))/2"),
    ("Tan[z]", "I (E^(-I z) - E^(I z))/(E^(-I z) + E^(I z))"),
    ("Cot[z]", "-I (E^(-I z) + E^(I z))/(E^(-I z) - E^(I z))"),
    ("Sec[z]", "2/(E^(-I z) + E^(I z))"),
    ("Csc[z]", "-2 I/(E^(-I z) - E^(I z))"),
    ("Sinh[z]", "(E^z - E^-z)/2"),
    ("Cosh[z]", "(E^z + E^-z)/2"),
    ("Tanh[z]", "E^z/(E^z + E^-z) - E^-z/(E^z + E^-z)"),
    ("Coth[z]", "E^z/(E^z - E^-z) + E^-z/(E^z - E^-z)"),
    ("Sech[z]", "2/(E^z + E^-z)"),
    ("Csch[z]", "2/(E^z - E^-z)"),
    ("ArcSin[z]", "-I Log[I z + Sqrt[1 - z^2]]"),
    ("ArcCos[z]", "Pi/2 + I Log[I z + Sqrt[1 - z^2]]"),
    ("ArcTan[z]", "I/2 (Log[1 - I z] - Log[1 + I z])"),
    ("ArcTan[x, y]", "-I Log[(x + I y)/Sqrt[x^2 + y^2]]"),
    ("ArcCot[z]", "I/2 (Log[1 - I/z] - Log[1 + I/z])"),
    ("ArcSec[z]", "Pi/2 + I Log[I/z + Sqrt[1 - 1/z^2]]"),
    ("ArcCsc[z]", "-I Log[I/z + Sqrt[1 - 1/z^2]]"),
    ("ArcSinh[z]", "Log[z + Sqrt[1 + z^2]]"),
    ("ArcCosh[z]", "Log[z + Sqrt[z - 1] Sqrt[z + 1]]"),
    ("ArcTanh[z]", "(Log[1 + z] - Log[1 - z])/2"),
    ("ArcCoth[z]", "(Log[1 + 1/z] - Log[1 - 1/z])/2"),
    ("ArcSech[z]", "Log[1/z + Sqrt[1/z - 1] Sqrt[1/z + 1]]"),
    ("ArcCsch[z]", "Log[1/z + Sqrt[1 + 1/z^2]]"),
];

const TRIGONOMETRIC_FORMS: Rules = &[
    ("E^z", "Cosh[z] + Sinh[z]"),
    ("(-1)^z", "Cos[Pi z] + I Sin[Pi z]"),
];

pub fn trig_to_exp(session: &mut Session, expr: &Expr) -> Eval<Expr> {
    convert(session, expr, EXPONENTIAL_FORMS)
}

pub fn exp_to_trig(session: &mut Session, expr: &Expr) -> Eval<Expr> {
    convert(session, expr, TRIGONOMETRIC_FORMS)
}

/// Converts every call, then multiplies out the constant factors of the sums that this has made.
fn convert(session: &mut Session, expr: &Expr, rules: Rules) -> Eval<Expr> {
    map_formulas(session, expr, &mut |session, formula| {
        let converted = rewrite_upwards(session, formula, &mut |session, part| {
            apply_rules(session, rules, part)
        })?;
        let is_scaled_sum = |term: &Expr| {
            term.args().iter().all(|factor| {
                factor.has_head(sym::Plus) || factor.is_atom() || numeric::is_numeric(factor)
            })
        };
        let spread = |term: &Expr| {
            distributed(term)
                .filter(|_| is_scaled_sum(term))
                .unwrap_or_else(|| term.clone())
        };
        if converted == *formula {
            Ok(converted)
        } else {
            session.call(sym::Plus, converted.operands(sym::Plus).iter().map(spread))
        }
    })
}
