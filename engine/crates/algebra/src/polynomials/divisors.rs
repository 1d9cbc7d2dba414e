//! Greatest common divisors and least common multiples of polynomials.

use ferberite_core::eval::{Attempt, Builtin, Call, Failure, MANY};
use ferberite_core::expr::Expr;
use ferberite_core::polynomial::expand::expand;
use ferberite_core::polynomial::variables::variables;
use ferberite_core::rational::{Domain, Frame};
use ferberite_kernel::algebra::{self, Product};

use super::arguments::{
    BAD_EXTENSION, FIELD_OPTIONS, NOT_POLYNOMIAL, NOT_PRIME, Polynomials, ZERO_DIVISOR, domain,
};
use crate::expansion::{BAD_VARIABLE, MODULUS_OPTION};

const fn divisibility(name: &str, function: fn(&mut Call) -> Attempt) -> Builtin {
    Builtin::new(name)
        .typed(1, MANY, function)
        .listable()
        .options(FIELD_OPTIONS)
        .messages(&[NOT_PRIME, BAD_EXTENSION, ZERO_DIVISOR])
}

pub static BUILTINS: &[Builtin] = &[
    divisibility("PolynomialGCD", |call| fold(call.args, &domain(call)?, gcd)),
    divisibility("PolynomialLCM", |call| fold(call.args, &domain(call)?, lcm)),
    Builtin::new("PolynomialExtendedGCD")
        .typed(2, 3, extended_gcd)
        .options(MODULUS_OPTION)
        .messages(&[
            NOT_PRIME,
            ZERO_DIVISOR,
            NOT_POLYNOMIAL,
            BAD_VARIABLE,
            (
                "onevar",
                "The polynomials have the variables `1`: name one of them.",
            ),
        ]),
];

fn fold(
    args: &[Expr],
    domain: &Domain,
    combine: fn(&Frame, Product, Product) -> algebra::Outcome<Product>,
) -> Attempt {
    let frame = Frame::over(domain, args)?;
    frame.check_degrees()?;
    let operand = |arg| frame.field().in_lowest_terms(frame.product(arg)?);
    let result = args[1..]
        .iter()
        .try_fold(operand(&args[0])?, |result, arg| {
            combine(&frame, result, operand(arg)?)
        })?;
    let mut factorization = frame.normalized(&result)?;
    factorization.constant = match factorization.constant.to_rational() {
        Some(constant) if domain.prime.is_none() => constant.abs().into(),
        _ if result.is_zero() => factorization.constant,
        _ => 1.into(),
    };
    let is_one_sum = matches!(factorization.factors[..], [(_, 1)]);
    Ok(if is_one_sum {
        expand(&factorization.into_expr())?
    } else {
        factorization.into_expr()
    })
}

fn gcd(frame: &Frame, left: Product, right: Product) -> algebra::Outcome<Product> {
    let numbers = frame.coefficient_field();
    let is_algebraic = left
        .factors
        .iter()
        .chain(&right.factors)
        .any(|(base, _)| numbers.has_algebraic_numbers(base));
    if !is_algebraic {
        return numbers.product_gcd(left, right);
    }
    let (left, right) = (
        numbers.multiplied_out(&left)?,
        numbers.multiplied_out(&right)?,
    );
    let cross = [
        left.numerator().mul(right.denominator())?,
        right.numerator().mul(left.denominator())?,
    ]
    .map(|side| numbers.reduced(side));
    let [first, second] = cross;
    let common = numbers.algebraic_gcd(&first?, &second?)?;
    frame.tidied(
        numbers
            .product(&numbers.fraction(common, left.denominator().mul(right.denominator())?)?)?,
    )
}

fn lcm(frame: &Frame, mut left: Product, right: Product) -> algebra::Outcome<Product> {
    if !left.is_zero() {
        left.multiply(gcd(frame, left.clone(), right.clone())?, -1)?;
    }
    let mut multiple = frame.tidied(left)?;
    multiple.multiply(right, 1)?;
    frame.field().in_lowest_terms(multiple)
}

fn extended_gcd(call: &mut Call) -> Attempt {
    let (args, domain) = (call.args, &domain(call)?);
    let candidates = args.get(2).map_or_else(
        || variables(&Expr::list(args.iter().cloned())),
        |given| vec![given.clone()],
    );
    let [variable] = &candidates[..] else {
        return Err(Failure::Message("onevar", vec![Expr::list(candidates)]));
    };
    let (frame, operands, variable) = Polynomials::univariate(domain, &args[..2], variable)?;
    let [gcd, left, right] = frame
        .field()
        .extended_gcd(&operands[0], &operands[1], variable)?;
    let cofactors = Expr::list([frame.value_expr(&left)?, frame.value_expr(&right)?]);
    Ok(Expr::list([
        frame.univariate_expr(&gcd, variable)?,
        cofactors,
    ]))
}
