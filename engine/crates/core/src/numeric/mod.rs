//! Certified numerics: expressions are enclosed in balls, at a precision that rises until the
//! question asked is settled.

mod approximate;
mod compare;
mod enclose;
mod exact_zero;
pub(crate) mod function_record;
mod function_value;
mod refine;

pub use approximate::{Approximation, approximate, certified, evaluate_inexact, to_f64};
pub use compare::{compare, equal, is_real, real_sign, round};
pub use enclose::{Encloser, ball};
pub use exact_zero::is_constant_zero;
pub use refine::{Effort, refine};

use ferberite_kernel::number::Precision;

use crate::expr::{Expr, Symbol, View, sym};

/// Whether the expression is a number, a constant, or a numeric function of such.
pub fn is_numeric(expr: &Expr) -> bool {
    match expr.view() {
        View::Symbol(symbol) => is_constant(symbol),
        View::Normal if mentions_user_symbol(expr) => false,
        View::Normal => {
            let parts = || {
                expr.packed_data()
                    .and_then(|packed| packed.generators())
                    .unwrap_or_else(|| expr.args())
            };
            let numeric = |part: &Expr| match part.as_list() {
                Some(parameters) if expr.has_head(sym::HypergeometricPFQ) => {
                    parameters.iter().all(is_numeric)
                }
                _ => is_numeric(part),
            };
            match expr.head_symbol() {
                Some(sym::Root) => crate::algebraic::read_root(expr).is_some(),
                Some(head) => {
                    is_numeric_function(head) && expr.descend(|| parts().iter().all(numeric))
                }
                None => expr.root_symbol() == Some(sym::Derivative) && ball(expr, 2).is_some(),
            }
        }
        _ => expr.is_number(),
    }
}

/// Answers from the node's summary, so that asking at each level of a deep expression stays linear.
fn mentions_user_symbol(expr: &Expr) -> bool {
    const SYSTEM_BUCKETS: u32 = 2;
    expr.mentions() >> SYSTEM_BUCKETS != 0
}

/// Whether the symbol names a numeric constant. All of them are positive.
pub fn is_constant(symbol: Symbol) -> bool {
    matches!(
        symbol,
        sym::Pi
            | sym::E
            | sym::EulerGamma
            | sym::Degree
            | sym::GoldenRatio
            | sym::GoldenAngle
            | sym::Catalan
            | sym::Khinchin
            | sym::Glaisher
            | sym::MachinePrecision
    )
}

fn is_numeric_function(head: Symbol) -> bool {
    matches!(
        head,
        sym::Plus
            | sym::Times
            | sym::Power
            | sym::Sqrt
            | sym::Abs
            | sym::Sign
            | sym::Re
            | sym::Im
            | sym::Arg
            | sym::Conjugate
            | sym::Floor
            | sym::Ceiling
            | sym::Max
            | sym::Min
            | sym::UnitStep
            | sym::QPochhammer
    ) || function_record::is_function(head)
}

/// The lowest precision of any number in the expression.
pub fn precision(expr: &Expr) -> Precision {
    let mut lowest = Precision::Exact;
    expr.any(&mut |part| {
        if let Some(number) = part.as_number() {
            lowest = lowest.min(number.precision());
        }
        lowest == Precision::Machine
    });
    lowest
}
