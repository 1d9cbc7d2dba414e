//! Truth values, connectives and sameness.

use ferberite_core::eval::{Attributes, Builtin, MANY, Outcome, Session};
use ferberite_core::expr::{Expr, Symbol, View};
use ferberite_kernel::number::Number;
use rustc_hash::FxHashSet;

use crate::sym;

const ASSOCIATIVE: Attributes = Attributes::FLAT.union(Attributes::ONE_IDENTITY);

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("True").attributes(Attributes::LOCKED),
    Builtin::new("False").attributes(Attributes::LOCKED),
    Builtin::new("And")
        .hold_all()
        .attributes(ASSOCIATIVE)
        .function(0, MANY, |session, call| connect(session, call, false)),
    Builtin::new("Or")
        .hold_all()
        .attributes(ASSOCIATIVE)
        .function(0, MANY, |session, call| connect(session, call, true)),
    Builtin::new("Nand")
        .hold_all()
        .function(0, MANY, |session, call| {
            connect_negated(session, call, sym::And)
        }),
    Builtin::new("Nor")
        .hold_all()
        .function(0, MANY, |session, call| {
            connect_negated(session, call, sym::Or)
        }),
    Builtin::new("Equivalent")
        .attributes(Attributes::ORDERLESS)
        .function(0, MANY, equivalent),
    Builtin::new("Not").function(1, 1, not),
    Builtin::new("Xor")
        .attributes(ASSOCIATIVE.union(Attributes::ORDERLESS))
        .function(0, MANY, xor),
    Builtin::new("Implies").function(2, 2, implies),
    Builtin::new("TrueQ").function(1, 1, |_, call| {
        Ok(Some(call.args()[0].is(sym::True).into()))
    }),
    Builtin::new("Boole").listable().function(1, 1, |_, call| {
        Ok(call.args()[0]
            .as_bool()
            .map(|truth| Expr::int(truth.into())))
    }),
    Builtin::new("SameQ").function(0, MANY, |_, call| {
        Ok(Some(
            call.args()
                .windows(2)
                .all(|pair| same(&pair[0], &pair[1]))
                .into(),
        ))
    }),
    Builtin::new("UnsameQ").function(0, MANY, unsame_q),
];

/// `decisive` is the value that settles the whole: `False` for And, `True` for Or.
fn connect(session: &mut Session, call: &Expr, decisive: bool) -> Outcome {
    let mut undecided = Vec::new();
    for operand in call.args() {
        let value = session.evaluate(operand)?;
        match value.as_bool() {
            Some(truth) if truth == decisive => return Ok(Some(value)),
            Some(_) => {}
            None => undecided.push(value),
        }
    }
    Ok(Some(if undecided.len() > 1 {
        call.with_args(undecided)
    } else {
        undecided.pop().unwrap_or((!decisive).into())
    }))
}

fn connect_negated(session: &mut Session, call: &Expr, connective: Symbol) -> Outcome {
    let plain = session.call(connective, call.parts())?;
    Ok(Some(match plain.as_call(connective) {
        Some(undecided) => call.with_args(undecided.iter().cloned()),
        None => Expr::call(sym::Not, [plain]),
    }))
}

fn equivalent(_: &mut Session, call: &Expr) -> Outcome {
    let mut operands = call.args().to_vec();
    operands.dedup();
    Ok(Some(if operands.len() < 2 {
        Expr::TRUE
    } else if operands.contains(&Expr::TRUE) {
        Expr::call(sym::And, operands)
    } else if operands.contains(&Expr::FALSE) {
        Expr::call(
            sym::And,
            operands
                .into_iter()
                .map(|operand| Expr::call(sym::Not, [operand])),
        )
    } else {
        call.with_args(operands)
    }))
}

const OPPOSITES: [(Symbol, Symbol); 3] = [
    (sym::Equal, sym::Unequal),
    (sym::Less, sym::GreaterEqual),
    (sym::Greater, sym::LessEqual),
];

fn not(_: &mut Session, call: &Expr) -> Outcome {
    let operand = &call.args()[0];
    let opposite = |head: Symbol| {
        OPPOSITES
            .iter()
            .flat_map(|&(a, b)| [(a, b), (b, a)])
            .find(|&(relation, _)| relation == head)
    };
    Ok(match (operand.head_symbol(), operand.length()) {
        (Some(sym::Not), 1) => operand.part(0),
        (Some(head), 2) => {
            opposite(head).map(|(_, opposite)| Expr::call(opposite, operand.parts()))
        }
        _ => operand.as_bool().map(|truth| (!truth).into()),
    })
}

fn xor(_: &mut Session, call: &Expr) -> Outcome {
    let odd_ones = call
        .args()
        .chunk_by(|left, right| left == right)
        .filter(|equal| equal.len() % 2 == 1)
        .map(|equal| equal[0].clone());
    let (truths, mut others): (Vec<Expr>, Vec<Expr>) =
        odd_ones.partition(|operand| operand.as_bool().is_some());
    let rest = if others.len() > 1 {
        call.with_args(others)
    } else {
        others.pop().unwrap_or(Expr::FALSE)
    };
    Ok(Some(if truths.contains(&Expr::TRUE) {
        Expr::call(sym::Not, [rest])
    } else {
        rest
    }))
}

fn implies(_: &mut Session, call: &Expr) -> Outcome {
    let (premise, conclusion) = (&call.args()[0], &call.args()[1]);
    Ok(match (premise.as_bool(), conclusion.as_bool()) {
        (Some(true), _) => Some(conclusion.clone()),
        (Some(false), _) | (_, Some(true)) => Some(Expr::TRUE),
        (_, Some(false)) => Some(Expr::call(sym::Not, [premise.clone()])),
        _ => (premise == conclusion).then_some(Expr::TRUE),
    })
}

/// Inexact reals are the same if they differ only in the last bit of the less precise.
fn same(left: &Expr, right: &Expr) -> bool {
    if let (View::Real(left), View::Real(right)) = (left.view(), right.view()) {
        return left.to_bits().abs_diff(right.to_bits()) <= 1;
    }
    let is_inexact_real = |number: &Number| number.is_real() && !number.is_exact();
    left == right
        || left.is_inexact_number()
            && left
                .as_number()
                .zip(right.as_number())
                .is_some_and(|(left, right)| {
                    let digits = left.precision().min(right.precision()).digits();
                    is_inexact_real(&left)
                        && is_inexact_real(&right)
                        && left.sub(&right).log10_abs()
                            <= left.log10_abs() - digits + std::f64::consts::LOG10_2
                })
}

fn unsame_q(_: &mut Session, call: &Expr) -> Outcome {
    let distinct = match call.args() {
        [left, right] => !same(left, right),
        args => args.iter().collect::<FxHashSet<_>>().len() == args.len(),
    };
    Ok(Some(distinct.into()))
}
