//! Bitwise operations on integers, in two's complement.

use ferberite_core::eval::{Attributes, Builtin, MANY, Outcome, Session};
use ferberite_core::expr::Expr;
use ferberite_kernel::guard;
use rug::Integer;

use crate::arguments::integers;

pub static BUILTINS: &[Builtin] = &[
    associative("BitAnd", |_, call| {
        fold(call, -1, |left, right| left & right)
    }),
    associative("BitOr", |_, call| fold(call, 0, |left, right| left | right)),
    associative("BitXor", |_, call| {
        fold(call, 0, |left, right| left ^ right)
    }),
    Builtin::new("BitNot")
        .function(1, 1, |_, call| {
            Ok(call.args()[0]
                .as_integer()
                .map(|n| (!n.into_owned()).into()))
        })
        .listable(),
    Builtin::new("BitLength")
        .function(1, 1, |_, call| {
            Ok(call.args()[0]
                .as_integer()
                .map(|n| (n.signed_bits() - 1).into()))
        })
        .listable(),
    Builtin::new("BitShiftLeft")
        .function(1, 2, |_, call| shift(call, 1))
        .listable(),
    Builtin::new("BitShiftRight")
        .function(1, 2, |_, call| shift(call, -1))
        .listable(),
];

const fn associative(name: &str, function: fn(&mut Session, &Expr) -> Outcome) -> Builtin {
    let attributes = Attributes::FLAT
        .union(Attributes::ONE_IDENTITY)
        .union(Attributes::ORDERLESS);
    Builtin::new(name)
        .function(0, MANY, function)
        .listable()
        .attributes(attributes)
}

fn fold(call: &Expr, identity: i32, combine: fn(Integer, Integer) -> Integer) -> Outcome {
    Ok(integers(call.args())
        .map(|operands| operands.into_iter().fold(identity.into(), combine).into()))
}

fn shift(call: &Expr, direction: i64) -> Outcome {
    let places = call.part(1).map_or(Some(1), |places| places.as_i64());
    let Some((n, places)) = call.args()[0].as_integer().zip(places) else {
        return Ok(None);
    };
    let (n, left) = (n.into_owned(), places.saturating_mul(direction));
    if left <= 0 || n.is_zero() {
        return Ok(Some(
            (n >> u32::try_from(left.unsigned_abs()).unwrap_or(u32::MAX)).into(),
        ));
    }
    guard::check_bits(u64::from(n.significant_bits()) + left.unsigned_abs())?;
    Ok(Some((n << left as usize).into()))
}
