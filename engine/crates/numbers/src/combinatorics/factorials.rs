//! Factorials, binomial coefficients and their relatives.

use ferberite_core::eval::{
    Attempt, Attributes, Builtin, Call, Eval, Failure, MANY, Outcome, Session,
};
use ferberite_core::expr::Expr;
use ferberite_kernel::flint::sequences::{self, factorial_bits, sized};
use ferberite_kernel::guard::{self, Halt};
use ferberite_kernel::number::Number;
use ferberite_kernel::number_theory::combinatorics::{self, stepped_product};
use rug::{Integer, Rational};

use crate::arguments::{count, inexact_value, is_indeterminate, of};
use crate::sym;

/// A binomial coefficient of a symbol is written out as a product of at most this many factors.
const MAX_SYMBOLIC_FACTORS: i64 = 5;

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Factorial")
        .function(1, 1, factorial)
        .numeric(),
    Builtin::new("Factorial2")
        .function(1, 1, double_factorial)
        .numeric(),
    Builtin::new("Subfactorial")
        .function(1, 1, subfactorial)
        .numeric(),
    Builtin::new("AlternatingFactorial")
        .typed(1, 1, alternating_factorial)
        .listable(),
    Builtin::new("Fibonorial")
        .typed(1, 1, fibonorial)
        .listable(),
    Builtin::new("Binomial").function(2, 2, binomial).numeric(),
    Builtin::new("Multinomial")
        .function(0, MANY, multinomial)
        .numeric()
        .attributes(Attributes::ORDERLESS),
    Builtin::new("Pochhammer")
        .function(2, 2, pochhammer)
        .numeric(),
    Builtin::new("FactorialPower")
        .function(2, 3, factorial_power)
        .numeric(),
    Builtin::new("CatalanNumber")
        .function(1, 1, catalan_number)
        .numeric(),
];

/// Whether the factorial of this has a closed form.
fn is_multiple_of_half(expr: &Expr) -> bool {
    expr.as_rational().is_some_and(|value| *value.denom() <= 2)
}

fn factorial(session: &mut Session, call: &Expr) -> Outcome {
    let n = &call.args()[0];
    match n.as_integer() {
        Some(n) if n.is_negative() => Ok(Some(Expr::complex_infinity())),
        Some(n) => Ok(Some(sequences::factorial(count(&n)?)?.into())),
        None if is_multiple_of_half(n)
            || n.has_head(sym::DirectedInfinity)
            || is_indeterminate(n) =>
        {
            Ok(Some(of(sym::Gamma, &(n.clone() + Expr::ONE))))
        }
        None => inexact_value(session, call),
    }
}

fn double_factorial(session: &mut Session, call: &Expr) -> Outcome {
    let argument = &call.args()[0];
    let Some(n) = argument.as_integer() else {
        return if argument.is_infinity() {
            Ok(call.part(0))
        } else {
            inexact_value(session, call)
        };
    };
    if n.is_negative() && n.is_even() {
        return Ok(Some(Expr::complex_infinity()));
    }
    let size = n.as_abs().to_u32().ok_or(Halt::Overflow)?;
    let product = sized(factorial_bits(size.into()) / 2, move || {
        Integer::from(Integer::factorial_2(size))
    })?;
    Ok(Some(if n.is_negative() {
        Rational::from((
            i64::from(size) * if size % 4 == 1 { 1 } else { -1 },
            product,
        ))
        .into()
    } else {
        product.into()
    }))
}

fn subfactorial(session: &mut Session, call: &Expr) -> Outcome {
    let Some(n) = call.args()[0].as_integer().filter(|n| !n.is_negative()) else {
        return inexact_value(session, call);
    };
    Ok(Some(combinatorics::derangements(count(&n)?)?.into()))
}

fn natural_argument(call: &Call) -> Attempt<u64> {
    let n = call.args[0].as_integer().filter(|n| !n.is_negative());
    Ok(count(&*n.ok_or(Failure::Unknown)?)?)
}

fn alternating_factorial(call: &mut Call) -> Attempt {
    let n = natural_argument(call)?;
    guard::check_bits(factorial_bits(n))?;
    let (mut factorial, mut sum) = (Integer::from(1), Integer::new());
    for k in 1..=n {
        guard::poll()?;
        factorial *= k;
        sum = &factorial - sum;
    }
    Ok(sum.into())
}

fn fibonorial(call: &mut Call) -> Attempt {
    let n = natural_argument(call)?;
    guard::check_bits(n.saturating_mul(n) / 3)?;
    let mut product = Integer::from(1);
    for k in 1..=n {
        guard::poll()?;
        product *= sequences::fibonacci(k)?;
    }
    Ok(product.into())
}

/// `start (start + step) …` with `length` factors, and for a negative length the reciprocal of the
/// product that leads up to `start`.
fn product(start: &Expr, step: &Expr, length: &Integer) -> Eval<Expr> {
    if length.is_negative() {
        let reversed = product(
            &(start.clone() - step.clone()),
            &-step.clone(),
            &length.as_neg(),
        )?;
        let vanishes = reversed.as_number().is_some_and(|number| number.is_zero());
        return Ok(if vanishes {
            Expr::complex_infinity()
        } else {
            Expr::ONE / reversed
        });
    }
    if let Some((first, step)) = start.as_number().zip(step.as_number()) {
        let steps_to_zero = step.recip().map(|inverse| first.mul(&inverse).neg());
        if matches!(steps_to_zero, Some(Number::Integer(steps)) if steps >= 0 && steps < *length) {
            return Ok(Expr::ZERO);
        }
        return Ok(stepped_product(&first, &step, count(length)?)?.into());
    }
    // Each factor is a sum of its own, several times the size of a list element.
    guard::check_length(count(length)?.saturating_mul(8))?;
    Ok(Expr::call(
        sym::Times,
        (0..count(length)?).map(|index| start.clone() + step.clone() * Expr::from(index)),
    ))
}

fn binomial(session: &mut Session, call: &Expr) -> Outcome {
    let [n, k] = call.args() else { return Ok(None) };
    if let Some((n, k)) = n.as_integer().zip(k.as_integer()) {
        return Ok(Some(combinatorics::binomial(&n, &k)?.into()));
    }
    if let Some(value) = inexact_value(session, call)? {
        return Ok(Some(value));
    }
    let complement = n.clone() - k.clone();
    for lower in [k, &complement] {
        match lower.as_integer() {
            Some(lower) if lower.is_negative() && n.is_number() => return Ok(Some(Expr::ZERO)),
            Some(lower)
                if !lower.is_negative() && (n.is_number() || *lower <= MAX_SYMBOLIC_FACTORS) =>
            {
                return Ok(Some(
                    product(n, &Expr::MINUS_ONE, &lower)?
                        / Expr::from(sequences::factorial(count(&lower)?)?),
                ));
            }
            _ => {}
        }
    }
    let factorial = |x| of(sym::Factorial, x);
    Ok((is_multiple_of_half(n) && is_multiple_of_half(k))
        .then(|| factorial(n) / (factorial(k) * factorial(&complement))))
}

fn multinomial(_: &mut Session, call: &Expr) -> Outcome {
    let mut total = Expr::ZERO;
    let factors = call.parts().map(|part| {
        total = total.clone() + part.clone();
        Expr::call(sym::Binomial, [total.clone(), part])
    });
    Ok(Some(Expr::call(sym::Times, factors)))
}

fn pochhammer(session: &mut Session, call: &Expr) -> Outcome {
    let [a, n] = call.args() else { return Ok(None) };
    match (inexact_value(session, call)?, n.as_integer()) {
        (None, Some(length)) => product(a, &Expr::ONE, &length).map(Some),
        (None, None) if is_multiple_of_half(a) && is_multiple_of_half(n) => Ok(Some(
            of(sym::Gamma, &(a.clone() + n.clone())) / of(sym::Gamma, a),
        )),
        (value, _) => Ok(value),
    }
}

fn factorial_power(session: &mut Session, call: &Expr) -> Outcome {
    let (x, step) = (&call.args()[0], call.part(2).unwrap_or(Expr::ONE));
    match call.args()[1].as_integer() {
        Some(length) if x.is_number() && step.is_number() || *length == 0 || *length == 1 => {
            product(x, &-step, &length).map(Some)
        }
        _ => inexact_value(session, call),
    }
}

fn catalan_number(session: &mut Session, call: &Expr) -> Outcome {
    let argument = &call.args()[0];
    let quotient = || {
        Expr::call(
            sym::Binomial,
            [Expr::int(2) * argument.clone(), argument.clone()],
        ) / (argument.clone() + Expr::ONE)
    };
    match argument.as_rational() {
        Some(n) if n.is_integer() && n.is_negative() => Ok(Some(Expr::int(-i64::from(*n == -1)))),
        Some(n) if *n.denom() <= 2 => Ok(Some(quotient())),
        _ => inexact_value(session, call),
    }
}
