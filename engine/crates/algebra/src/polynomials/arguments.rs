//! The options and messages that the builtins on rational functions share.

use ferberite_core::eval::{Builtin, Call, Failure};
use ferberite_core::expr::{Expr, Symbol};
use ferberite_core::polynomial::variables::is_polynomial;
use ferberite_core::rational::{Domain, Extension, Frame};
use ferberite_kernel::algebra::Fraction;
use ferberite_kernel::flint::modular_mpoly::Prime;

use crate::expansion::thread;
pub use crate::expansion::variables;
use crate::simplify::in_unit_angles;
use crate::sym;

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Modulus"),
    Builtin::new("Extension"),
    Builtin::new("GaussianIntegers"),
];

pub const EXTENSION: (Symbol, &str) = (sym::Extension, "None");
pub const MODULUS: (Symbol, &str) = (sym::Modulus, "0");
pub const TRIG: (Symbol, &str) = (sym::Trig, "False");
pub const FIELD_OPTIONS: &[(Symbol, &str)] = &[EXTENSION, MODULUS];
pub const FRACTION_OPTIONS: &[(Symbol, &str)] = &[EXTENSION, MODULUS, TRIG];

pub const NOT_PRIME: (&str, &str) = ("modp", "The modulus `1` is neither a prime nor 0.");
pub const BAD_EXTENSION: (&str, &str) = (
    "nalg",
    "`1` is not an exact algebraic number, or a list of such.",
);
pub const ZERO_DIVISOR: (&str, &str) = ("zdiv", "`1` divides by zero.");
pub const NOT_POLYNOMIAL: (&str, &str) = ("poly", "`1` is not a polynomial in `2`.");

pub use ferberite_core::eval::Attempt;

/// Applies `form` to each formula in the expression, with the identities of sines and cosines if the option `Trig` says so.
pub fn each_part(call: &mut Call, expr: &Expr, mut form: impl FnMut(&Expr) -> Attempt) -> Attempt {
    let uses_identities = call.option(sym::Trig)?;
    thread(expr, &mut |part| match uses_identities {
        true => in_unit_angles(call.session, part, &mut form),
        false => form(part),
    })
}

/// The coefficients that the call's options ask for.
pub fn domain(call: &mut Call) -> Attempt<Domain> {
    let builtin = call
        .expr
        .head_symbol()
        .and_then(|it| call.session.builtin(it));
    let declared = builtin.map_or(&[][..], |builtin| builtin.options);
    let mut domain = Domain::default();
    let mut adjoined = None;
    for &(name, _) in declared {
        let value: Expr = call.option(name)?;
        match name {
            sym::Modulus if !value.is_zero() => {
                let prime = value.as_integer().and_then(|modulus| Prime::new(&modulus));
                domain.prime = Some(prime.ok_or(Failure::Message(NOT_PRIME.0, vec![value]))?);
            }
            sym::GaussianIntegers if call.option(name)? => adjoined
                .get_or_insert_with(Vec::new)
                .push(Expr::imaginary_unit()),
            sym::Extension if value.is(sym::Automatic) => drop(adjoined.get_or_insert_default()),
            sym::Extension if !value.is(sym::None) => adjoined
                .get_or_insert_default()
                .extend_from_slice(algebraic_numbers(&value)?),
            _ => {}
        }
    }
    domain.extension = adjoined.map_or(Extension::Gaussian, Extension::Algebraic);
    Ok(domain)
}

fn algebraic_numbers(value: &Expr) -> Attempt<&[Expr]> {
    let numbers = value.operands(sym::List);
    let frame = Frame::of(numbers)?;
    if frame.is_exact() && (0..frame.generators().len()).all(|index| frame.field().is_number(index))
    {
        return Ok(numbers);
    }
    Err(Failure::Message(BAD_EXTENSION.0, vec![value.clone()]))
}

pub fn variable(argument: &Expr) -> Attempt<&Expr> {
    match variables(argument)? {
        [variable] if variable == argument => Ok(argument),
        _ => Err(Failure::Message("ivar", vec![argument.clone()])),
    }
}

/// Expressions read as polynomials in some variables, with rational functions of all else as coefficients.
pub struct Polynomials {
    pub frame: Frame,
    pub values: Vec<Fraction>,
    pub variables: Vec<usize>,
}

impl Polynomials {
    pub fn read(domain: &Domain, exprs: &[Expr], variables: &[Expr]) -> Attempt<Polynomials> {
        let frame = Frame::over(domain, exprs.iter().chain(variables))?;
        let refuse = |expr: &Expr, variable: &Expr| {
            Failure::Message(NOT_POLYNOMIAL.0, vec![expr.clone(), variable.clone()])
        };
        let mut indices = Vec::new();
        for variable in variables {
            let is_other =
                |generator: &Expr| !variables.contains(generator) && generator.contains(variable);
            let index = frame.index_of(variable).filter(|&index| {
                !frame.field().is_number(index) && !frame.generators().iter().any(is_other)
            });
            let culprit = || exprs.iter().find(|expr| !is_polynomial(expr, variables));
            let index = index.ok_or_else(|| refuse(culprit().unwrap_or(variable), variable))?;
            if !indices.contains(&index) {
                indices.push(index);
            }
        }
        let mut values = Vec::new();
        for expr in exprs {
            let value = frame.fraction(expr)?;
            if let Some(&index) = indices
                .iter()
                .find(|&&index| value.denominator().involves(index))
            {
                return Err(refuse(expr, &frame.generators()[index]));
            }
            values.push(value);
        }
        Ok(Polynomials {
            frame,
            values,
            variables: indices,
        })
    }

    /// As [`Polynomials::read`] for one variable, dropping leading coefficients that are zero in disguise.
    pub fn univariate(
        domain: &Domain,
        exprs: &[Expr],
        argument: &Expr,
    ) -> Attempt<(Frame, Vec<Fraction>, usize)> {
        let Polynomials {
            frame,
            mut values,
            variables,
        } = Polynomials::read(domain, exprs, std::slice::from_ref(variable(argument)?))?;
        for value in &mut values {
            *value = frame.field().fraction(
                frame.with_true_degree(value.numerator(), variables[0])?,
                value.denominator().clone(),
            )?;
        }
        Ok((frame, values, variables[0]))
    }
}
