//! Powers, roots and orders modulo an integer, and quadratic residues.

use ferberite_core::arguments::need;
use ferberite_core::eval::{Builtin, Outcome, Session};
use ferberite_core::expr::Expr;
use ferberite_kernel::flint::sequences::sized;
use ferberite_kernel::guard;
use ferberite_kernel::number::large;
use ferberite_kernel::number_theory::factor::factor;
use ferberite_kernel::number_theory::gaussian::Gaussian;
use ferberite_kernel::number_theory::modular_roots::Roots;
use rug::Integer;

use super::divisors::carmichael;
use super::logarithm::Cycle;
use crate::arguments::{gaussian, integers};
use crate::sym;

ferberite_core::symbols! { PowerMod }

const NO_INVERSE: (&str, &str) = ("ninv", "`1` has no inverse modulo `2`.");
const ZERO_MODULUS: (&str, &str) = ("divz", "The modulus in `1` is zero.");

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("PowerMod")
        .function(3, 3, power_mod)
        .listable()
        .messages(&[
            NO_INVERSE,
            ZERO_MODULUS,
            ("root", "No integer has `1` as its power `2` modulo `3`."),
        ]),
    Builtin::new("PowerModList")
        .function(3, 3, power_mod)
        .listable()
        .messages(&[NO_INVERSE, ZERO_MODULUS]),
    Builtin::new("ModularInverse")
        .function(2, 2, modular_inverse)
        .listable()
        .messages(&[NO_INVERSE]),
    Builtin::new("MultiplicativeOrder").function(2, 3, multiplicative_order),
    Builtin::new("ChineseRemainder").function(2, 3, chinese_remainder),
    Builtin::new("JacobiSymbol")
        .function(2, 2, kronecker_symbol)
        .listable(),
    Builtin::new("KroneckerSymbol")
        .function(2, 2, kronecker_symbol)
        .listable(),
];

/// A residue with the sign of the modulus, as `Mod` gives it.
fn signed(residue: Integer, modulus: &Integer) -> Expr {
    residue.div_rem_floor(modulus.clone()).1.into()
}

fn power_mod(session: &mut Session, call: &Expr) -> Outcome {
    let [base, exponent, modulus] = call.args() else {
        return Ok(None);
    };
    let (Some(a), Some(ratio), Some(m)) = (
        base.as_integer(),
        exponent.as_rational(),
        modulus.as_integer(),
    ) else {
        return gaussian_power(session, call);
    };
    if m.is_zero() {
        return session.reject(call, "divz", std::slice::from_ref(call));
    }
    let (a, power, size) = (
        a.into_owned(),
        ratio.numer().clone(),
        Integer::from(m.abs_ref()),
    );
    let cost = u64::from(size.significant_bits()).midpoint(power.significant_bits().into()) * 8;
    let Ok(value) = sized(cost, move || a.pow_mod(&power, &size))? else {
        return session.reject(call, "ninv", &[base.clone(), modulus.clone()]);
    };
    let size = Integer::from(m.abs_ref());
    let roots = match ratio.denom().to_u16() {
        None => return Ok(None),
        Some(1) => vec![value.clone()],
        Some(degree) if call.has_head(sym::PowerModList) => {
            Roots::of(&value, degree, &size)?.below(&size)?
        }
        Some(degree) => Roots::of(&value, degree, &size)?.residues,
    };
    let mut residues = roots.into_iter().map(|root| signed(root, &m));
    if call.has_head(sym::PowerModList) {
        return Ok(Some(Expr::list(residues)));
    }
    match residues.next() {
        None => session.reject(
            call,
            "root",
            &[value.into(), ratio.denom().clone().into(), modulus.clone()],
        ),
        least => Ok(least),
    }
}

fn gaussian_power(session: &mut Session, call: &Expr) -> Outcome {
    let args = call.args();
    let (mut base, modulus) = (need!(gaussian(&args[0])), need!(gaussian(&args[2])));
    let exponent = need!(args[1].as_integer().filter(|_| call.has_head(PowerMod)));
    if args[2].is_zero() {
        return session.reject(call, "divz", std::slice::from_ref(call));
    }
    if exponent.is_negative() {
        let [divisor, inverse, _] = base.extended_gcd(&modulus)?;
        if divisor.norm() != 1 {
            return session.reject(call, "ninv", &[args[0].clone(), args[2].clone()]);
        }
        base = inverse;
    }
    let (size, mut power) = (exponent.as_abs(), Gaussian::new(1, 0));
    for bit in (0..size.significant_bits()).rev() {
        guard::poll()?;
        power = power.mul(&power);
        if size.get_bit(bit) {
            power = power.mul(&base);
        }
        power = need!(power.div_rem(&modulus)).1;
    }
    Ok(Some(Expr::call(
        sym::Mod,
        [power.into_number().into(), args[2].clone()],
    )))
}

fn pair(call: &Expr) -> Option<[Integer; 2]> {
    integers(call.args())?.try_into().ok()
}

fn modular_inverse(session: &mut Session, call: &Expr) -> Outcome {
    let Some([value, modulus]) = pair(call) else {
        return Ok(None);
    };
    match large::invert(&value, &modulus) {
        Some(inverse) => Ok(Some(signed(inverse, &modulus))),
        None => session.reject(call, "ninv", call.args()),
    }
}

fn multiplicative_order(_: &mut Session, call: &Expr) -> Outcome {
    let (base, modulus) = (
        need!(call.args()[0].as_integer()),
        need!(call.args()[1].as_integer()),
    );
    let (base, modulus) = (base.into_owned(), modulus.into_owned());
    if modulus <= 0 || large::gcd(&base, &modulus) != 1 {
        return Ok(None);
    }
    let mut order = carmichael(&factor(&modulus)?);
    for (prime, power) in factor(&order)? {
        for _ in 0..power {
            guard::poll()?;
            let smaller = Integer::from(&order / &prime);
            if base
                .clone()
                .pow_mod(&smaller, &modulus)
                .is_ok_and(|residue| residue == 1)
            {
                order = smaller;
            }
        }
    }
    let Some(residues) = call.args().get(2) else {
        return Ok(Some(order.into()));
    };
    let cycle = Cycle {
        generator: &base,
        order: &order,
        modulus: &modulus,
    };
    let mut exponents = Vec::new();
    for residue in need!(integers(residues.operands(sym::List))) {
        exponents.extend(cycle.logarithm(&residue)?);
    }
    Ok(exponents.into_iter().min().map(Expr::from))
}

fn chinese_remainder(_: &mut Session, call: &Expr) -> Outcome {
    let solve = || {
        let (remainders, moduli) = (
            integers(call.args()[0].as_list()?)?,
            integers(call.args()[1].as_list()?)?,
        );
        let least = call
            .part(2)
            .unwrap_or(Expr::ZERO)
            .as_integer()?
            .into_owned();
        if remainders.len() != moduli.len() || moduli.iter().any(|modulus| *modulus <= 0) {
            return None;
        }
        let (mut solution, mut period) = (Integer::new(), Integer::from(1));
        for (remainder, modulus) in remainders.into_iter().zip(moduli) {
            let [divisor, inverse, _] = large::extended_gcd(&period, &modulus);
            let gap = Some(remainder - &solution).filter(|gap| gap.is_divisible(&divisor))?;
            let growth = modulus / &divisor;
            solution += (gap / divisor * inverse).modulo(&growth) * &period;
            period *= growth;
        }
        Some(((solution - &least).modulo(&period) + least).into())
    };
    Ok(solve())
}

fn kronecker_symbol(_: &mut Session, call: &Expr) -> Outcome {
    Ok(pair(call).map(|[top, bottom]| large::kronecker(&top, &bottom).into()))
}
