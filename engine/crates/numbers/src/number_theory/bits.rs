//! Bitwise operations on integers, in two's complement.

use ferberite_core::eval::{Attempt, Attributes, Builtin, Call, Failure, MANY, Outcome, Session};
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
    on_bit("BitGet", |call| {
        let (n, place) = bit_of(call)?;
        Ok(u32::from(n.get_bit(place.to_u32().unwrap_or(u32::MAX))).into())
    }),
    on_bit("BitSet", |call| change_bit(call, |_| true)),
    on_bit("BitClear", |call| change_bit(call, |_| false)),
];

const fn on_bit(name: &str, function: fn(&mut Call) -> Attempt) -> Builtin {
    Builtin::new(name).typed(2, 2, function).listable()
}

fn bit_of(call: &Call) -> Attempt<(Integer, Integer)> {
    match integers(call.args).map(<[Integer; 2]>::try_from) {
        Some(Ok([n, place])) if !place.is_negative() => Ok((n, place)),
        _ => Err(Failure::Unknown),
    }
}

fn change_bit(call: &Call, change: fn(bool) -> bool) -> Attempt {
    let (mut n, place) = bit_of(call)?;
    let old = n.get_bit(place.to_u32().unwrap_or(u32::MAX));
    if change(old) != old {
        let place = place.to_u32().ok_or(guard::Halt::Overflow)?;
        guard::check_bits(place.into())?;
        n.toggle_bit(place);
    }
    Ok(n.into())
}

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
