//! Common divisors and multiples.

use ferberite_core::eval::{Attributes, Builtin, Eval, MANY, Outcome, Session};
use ferberite_core::expr::Expr;
use ferberite_core::numeric;
use ferberite_kernel::number::{Number, Precision, Rounding, large};
use ferberite_kernel::number_theory::gaussian::Gaussian;
use rug::{Integer, Rational};

use crate::arguments::{GAUSSIAN_OPTION, NOT_EXACT, gaussian, integers};
use crate::sym;

const ASSOCIATIVE: Attributes = Attributes::FLAT
    .union(Attributes::ONE_IDENTITY)
    .union(Attributes::ORDERLESS);

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("GCD")
        .function(0, MANY, gcd_or_lcm)
        .options(&[])
        .listable()
        .attributes(ASSOCIATIVE)
        .messages(&[NOT_EXACT]),
    Builtin::new("LCM")
        .function(0, MANY, gcd_or_lcm)
        .options(&[])
        .listable()
        .attributes(ASSOCIATIVE)
        .messages(&[NOT_EXACT]),
    Builtin::new("ExtendedGCD")
        .function(1, MANY, extended_gcd)
        .listable(),
    Builtin::new("Divisible")
        .function(2, 2, divisible)
        .listable()
        .messages(&[NOT_EXACT]),
    Builtin::new("CoprimeQ")
        .function(1, MANY, coprime)
        .options(GAUSSIAN_OPTION)
        .listable()
        .attributes(Attributes::ORDERLESS),
];

/// The greatest common divisor of two exact numbers, or with `multiple` their least common multiple.
fn common(left: &Number, right: &Number, multiple: bool) -> Eval<Option<Number>> {
    if let (Number::Integer(left), Number::Integer(right)) = (left, right) {
        return Ok(Some(
            if multiple {
                large::lcm(left, right)
            } else {
                large::gcd(left, right)
            }
            .into(),
        ));
    }
    let parts = [left.re(), left.im(), right.re(), right.im()];
    let scale = parts
        .iter()
        .filter_map(Number::to_rational)
        .fold(Integer::from(1), |scale, part| scale.lcm(part.denom()));
    let scaled = |number: &Number| Gaussian::from_number(&number.mul(&scale.clone().into()));
    let Some((left, right)) = scaled(left).zip(scaled(right)) else {
        return Ok(None);
    };
    let [mut result, ..] = left.extended_gcd(&right)?;
    if multiple && let Some((quotient, _)) = left.mul(&right).div_rem(&result) {
        result = quotient.normalised();
    }
    Ok(Some(
        result.into_number().mul(&Rational::from((1, scale)).into()),
    ))
}

fn gcd_or_lcm(session: &mut Session, call: &Expr) -> Outcome {
    if let Some(inexact) = call.parts().find(Expr::is_inexact_number) {
        return session.reject(call, NOT_EXACT.0, &[inexact]);
    }
    let multiple = call.has_head(sym::LCM);
    let mut numbers = call.args().iter().filter_map(Expr::as_number).peekable();
    let Some(mut result) = numbers.peek().map(|first| Number::clone(first)) else {
        return Ok((call.length() == 0).then(|| Expr::int(multiple.into())));
    };
    for number in numbers {
        session.tick()?;
        let Some(next) = common(&result, &number, multiple)? else {
            return Ok(None);
        };
        result = next;
    }
    let rest: Vec<Expr> = call.parts().filter(|arg| !arg.is_number()).collect();
    Ok(Some(if rest.is_empty() {
        result.into()
    } else {
        call.with_args([result.into()].into_iter().chain(rest))
    }))
}

fn extended_gcd(_: &mut Session, call: &Expr) -> Outcome {
    let Some(numbers) = call.args().iter().map(gaussian).collect::<Option<Vec<_>>>() else {
        return Ok(None);
    };
    let real = integers(call.args()).is_some();
    let (mut divisor, mut cofactors) = (Gaussian::new(0, 0), Vec::<Gaussian>::new());
    for number in numbers {
        let [next, scale, cofactor] = if real {
            large::extended_gcd(&divisor.re, &number.re).map(|part| Gaussian::new(part, 0))
        } else {
            divisor.extended_gcd(&number)?
        };
        cofactors = cofactors
            .iter()
            .map(|earlier| earlier.mul(&scale))
            .chain([cofactor])
            .collect();
        divisor = next;
    }
    let cofactors = Expr::list(
        cofactors
            .into_iter()
            .map(|cofactor| cofactor.into_number().into()),
    );
    Ok(Some(Expr::list([divisor.into_number().into(), cofactors])))
}

fn divisible(session: &mut Session, call: &Expr) -> Outcome {
    let [dividend, divisor] = call.args() else {
        return Ok(None);
    };
    if let Some((dividend, divisor)) = dividend.as_integer().zip(divisor.as_integer()) {
        return Ok(Some(dividend.is_divisible(&divisor).into()));
    }
    if let Some(inexact) = call
        .parts()
        .find(|arg| numeric::precision(arg) != Precision::Exact)
    {
        return session.reject(call, NOT_EXACT.0, &[inexact]);
    }
    if !call.args().iter().all(numeric::is_numeric) || divisor.is_zero() {
        return Ok(numeric::is_numeric(dividend)
            .then_some(Expr::FALSE)
            .filter(|_| divisor.is_zero()));
    }
    let ratio = dividend.clone() / divisor.clone();
    let Some(nearest) = numeric::round(&ratio, Rounding::Nearest)? else {
        return Ok(None);
    };
    Ok(numeric::equal(&ratio, &nearest.into())?.map(Expr::from))
}

/// Integers that are coprime are so among the Gaussian integers too, so the option changes nothing.
fn coprime(session: &mut Session, call: &Expr) -> Outcome {
    let args = session.positional(call);
    if !args.iter().all(|arg| gaussian(arg).is_some()) {
        return Ok(Some(Expr::FALSE));
    }
    let numbers: Vec<_> = args.iter().filter_map(Expr::as_number).collect();
    for (index, right) in numbers.iter().enumerate() {
        for left in if numbers.len() == 1 {
            &numbers[..]
        } else {
            &numbers[..index]
        } {
            session.tick()?;
            if common(left, right, false)? != Some(1.into()) {
                return Ok(Some(Expr::FALSE));
            }
        }
    }
    Ok(Some(Expr::TRUE))
}
