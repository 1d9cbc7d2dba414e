//! `Resultant`, `Discriminant` and `Cyclotomic`.

use ferberite_core::eval::{Attempt, Builtin, Call, Failure};
use ferberite_core::polynomial::Ring;
use ferberite_kernel::flint::mpoly::Polynomial;
use ferberite_kernel::guard::Halt;

use super::arguments::{NOT_POLYNOMIAL, NOT_PRIME, Polynomials, ZERO_DIVISOR, domain};
use crate::expansion::{BAD_VARIABLE, MODULUS_OPTION};

const MESSAGES: &[(&str, &str)] = &[NOT_PRIME, ZERO_DIVISOR, NOT_POLYNOMIAL, BAD_VARIABLE];

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Resultant")
        .typed(3, 3, resultant)
        .listable()
        .options(MODULUS_OPTION)
        .messages(MESSAGES),
    Builtin::new("Discriminant")
        .typed(2, 2, discriminant)
        .listable()
        .options(MODULUS_OPTION)
        .messages(MESSAGES),
    Builtin::new("Cyclotomic")
        .typed(2, 2, cyclotomic)
        .listable()
        .messages(&[("intnm", "The order `1` is not a natural number.")]),
];

fn resultant(call: &mut Call) -> Attempt {
    let (args, domain) = (call.args, &domain(call)?);
    let (frame, operands, variable) = Polynomials::univariate(domain, &args[..2], &args[2])?;
    let (left, right) = (&operands[0], &operands[1]);
    let [left_scale, right_scale] = [(left, right), (right, left)]
        .map(|(own, other)| own.denominator().pow(other.numerator().degree_in(variable)));
    let numerator = left.numerator().resultant(right.numerator(), variable)?;
    Ok(frame.value_expr(
        &frame
            .field()
            .fraction(numerator, left_scale?.mul(&right_scale?)?)?,
    )?)
}

fn discriminant(call: &mut Call) -> Attempt {
    let (args, domain) = (call.args, &domain(call)?);
    let (frame, operands, variable) = Polynomials::univariate(domain, &args[..1], &args[1])?;
    let (field, operand) = (frame.field(), &operands[0]);
    let polynomial = operand.numerator();
    let value = match polynomial.degree(variable) {
        None => field.zero(),
        Some(0) => field.pow(operand, -2)?,
        Some(degree) => {
            let resultant = polynomial.resultant(&polynomial.derivative(variable), variable)?;
            let lead = polynomial.leading_in(variable);
            let signed_lead = if degree % 4 < 2 { lead } else { lead.neg() };
            let numerator = resultant
                .exact_quotient(&signed_lead)?
                .ok_or(Failure::DivisionByZero)?;
            field.fraction(numerator, operand.denominator().pow(2 * degree - 2)?)?
        }
    };
    Ok(if value.is_polynomial() {
        frame.expanded_expr(&value)?
    } else {
        frame.fraction_expr(&value)?
    })
}

fn cyclotomic(call: &mut Call) -> Attempt {
    let (order, argument) = (&call.args[0], &call.args[1]);
    match order.as_integer().filter(|order| !order.is_negative()) {
        Some(order) => {
            let polynomial = Polynomial::cyclotomic(order.to_u64().ok_or(Halt::Memory)?)?;
            Ok(Ring::new([argument.clone()]).express(polynomial))
        }
        None if order.is_number() => Err(Failure::message("intnm", [order.clone()])),
        None => Err(Failure::Unknown),
    }
}
