//! Seeding the generator, and shielding it.

use ferberite_core::eval::{Attempt, Builtin, Call};
use ferberite_core::expr::{Expr, sym};
use rug::integer::Order;

use super::generator::{Generator, seeded};

ferberite_core::symbols! { Inherited, RandomSeeding }

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("SeedRandom")
        .typed(0, 1, seed_random)
        .messages(&[(
            "seed",
            "An integer or a string is expected at position `1` in `2`.",
        )]),
    Builtin::new("BlockRandom")
        .hold_first()
        .typed(1, 1, block_random)
        .options(&[(RandomSeeding, "Inherited")]),
];

/// `Automatic` gives no state, so that the next use takes an unpredictable one.
fn state_for(seed: &Expr) -> Option<Option<[u64; 4]>> {
    if seed.is(sym::Automatic) {
        return Some(None);
    }
    let words: Vec<u64> = match seed.as_str() {
        Some(text) => [0]
            .into_iter()
            .chain(text.bytes().map(u64::from))
            .chain([0])
            .collect(),
        None => {
            let integer = seed.as_integer()?;
            let sign = integer.is_negative().then_some(0);
            integer
                .to_digits(Order::Lsf)
                .into_iter()
                .chain(sign)
                .collect()
        }
    };
    Some(Some(seeded(words)))
}

fn seed_random(call: &mut Call) -> Attempt {
    call.session.random_state = match call.args {
        [] => None,
        _ => call.read(0, "seed", state_for)?,
    };
    Ok(Expr::NULL)
}

fn block_random(call: &mut Call) -> Attempt {
    Generator::of(call.session);
    let outer = call.session.random_state;
    call.session.random_state =
        call.read_option(RandomSeeding, |seed| match seed.is(Inherited) {
            true => Some(outer),
            false => state_for(seed),
        })?;
    let outcome = call.session.evaluate(&call.args[0]);
    call.session.random_state = outer;
    Ok(outcome?)
}
