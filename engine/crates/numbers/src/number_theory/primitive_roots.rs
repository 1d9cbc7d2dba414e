//! The generators of the units modulo an integer.

use ferberite_core::eval::{Attempt, Builtin, Call, Failure};
use ferberite_core::expr::Expr;
use ferberite_core::structure::array::push_checked;
use ferberite_kernel::guard::{self, Halt};
use ferberite_kernel::number_theory::factor::factor;
use rug::Integer;

const MODULUS: (&str, &str) = (
    "intg",
    "Argument `1` of `2` must be an integer greater than 1.",
);

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("PrimitiveRoot")
        .listable()
        .typed(1, 2, primitive_root)
        .messages(&[
            MODULUS,
            ("nprt", "There is no such primitive root modulo `1`."),
        ]),
    Builtin::new("PrimitiveRootList")
        .listable()
        .typed(1, 1, |call| {
            let (mut roots, mut start) = (Vec::new(), Integer::from(1));
            if let Some(units) = CyclicUnits::read(call)? {
                while let Some(root) = units.generator_from(start)? {
                    start = root.clone() + 1;
                    push_checked(&mut roots, root.into())?;
                }
            }
            Ok(Expr::list(roots))
        })
        .messages(&[MODULUS]),
];

struct CyclicUnits {
    modulus: Integer,
    /// The order of the group over each of its prime factors.
    cofactors: Vec<Integer>,
}

impl CyclicUnits {
    /// `None` unless the modulus is 2, 4, the power of an odd prime, or twice that.
    fn read(call: &Call) -> Attempt<Option<Self>> {
        if !call.args[0].is_number() {
            return Err(Failure::Unknown);
        }
        let modulus = call
            .read(0, "intg", |it| it.as_integer().filter(|it| **it > 1))?
            .into_owned();
        let factors = factor(&modulus)?;
        let odd_primes = factors.iter().filter(|(prime, _)| prime.is_odd()).count();
        if modulus != 4 && (odd_primes > 1 || modulus.is_divisible_u(4)) {
            return Ok(None);
        }
        let order = factors
            .iter()
            .fold(modulus.clone(), |order, (p, _)| order / p * (p.clone() - 1));
        let cofactors = factor(&order)?
            .into_iter()
            .map(|(prime, _)| &order / prime)
            .collect();
        Ok(Some(Self { modulus, cofactors }))
    }

    fn generator_from(&self, mut candidate: Integer) -> Result<Option<Integer>, Halt> {
        while candidate < self.modulus {
            guard::poll()?;
            let is_one = |power| {
                candidate
                    .clone()
                    .pow_mod(power, &self.modulus)
                    .is_ok_and(|it| it == 1)
            };
            if candidate.clone().gcd(&self.modulus) == 1 && !self.cofactors.iter().any(is_one) {
                return Ok(Some(candidate));
            }
            candidate += 1;
        }
        Ok(None)
    }
}

fn primitive_root(call: &mut Call) -> Attempt {
    let units = CyclicUnits::read(call)?;
    let start = call
        .optional::<Integer>(1)?
        .unwrap_or_default()
        .max(1.into());
    let root = units
        .map(|units| units.generator_from(start))
        .transpose()?
        .flatten();
    Ok(root
        .ok_or_else(|| Failure::message("nprt", call.expr.part(0)))?
        .into())
}
