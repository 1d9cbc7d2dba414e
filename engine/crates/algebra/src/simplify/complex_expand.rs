//! Real and imaginary parts, taking symbols to be real.

use ferberite_core::arithmetic::Ratio;
use ferberite_core::assumptions::Assumptions;
use ferberite_core::complex_parts::of_ratio;
use ferberite_core::eval::{Eval, Rule, Session};
use ferberite_core::expr::Expr;
use ferberite_core::formula::formula;
use ferberite_core::polynomial::variables::variables;

use super::{map_formulas, trig_to_exp};
use crate::{forms, sym};

/// `complex` matches the symbols and calls that are not to be taken as real.
pub fn complex_expand(session: &mut Session, expr: &Expr, complex: &Rule) -> Eval<Expr> {
    map_formulas(session, expr, &mut |session, formula| {
        Ok(Splitter { session, complex }.split(formula)?.joined())
    })
}

#[derive(Clone)]
struct Parts {
    re: Expr,
    im: Expr,
}

impl Parts {
    fn real(re: Expr) -> Parts {
        Parts { re, im: Expr::ZERO }
    }

    fn joined(&self) -> Expr {
        &self.re + &self.im * Expr::imaginary_unit()
    }

    fn multiply(&self, other: &Parts) -> Parts {
        Parts {
            re: &self.re * &other.re - &self.im * &other.im,
            im: &self.re * &other.im + &self.im * &other.re,
        }
    }

    fn norm(&self) -> Expr {
        self.re.pow(2) + self.im.pow(2)
    }
}

struct Splitter<'a> {
    session: &'a mut Session,
    complex: &'a Rule,
}

impl Splitter<'_> {
    fn split(&mut self, expr: &Expr) -> Eval<Parts> {
        self.session.tick()?;
        let parts = if expr.is_number() || self.complex.matches(self.session, expr)? {
            opaque(expr)
        } else if expr.is_atom() {
            Parts::real(expr.clone())
        } else {
            expr.descend(|| self.split_call(expr))?
        };
        self.expanded(parts)
    }

    fn expanded(&mut self, parts: Parts) -> Eval<Parts> {
        Ok(Parts {
            re: forms::expanded(self.session, &parts.re)?,
            im: forms::expanded(self.session, &parts.im)?,
        })
    }

    fn split_call(&mut self, call: &Expr) -> Eval<Parts> {
        let arguments = call
            .args()
            .iter()
            .map(|argument| self.split(argument))
            .collect::<Eval<Vec<_>>>()?;
        let rebuilt = call.with_args(arguments.iter().map(Parts::joined));
        let are_real = arguments.iter().all(|argument| argument.im.is_zero());
        Ok(match (call.head_symbol(), arguments.as_slice()) {
            (Some(sym::Plus), terms) => Parts {
                re: terms.iter().map(|term| term.re.clone()).sum(),
                im: terms.iter().map(|term| term.im.clone()).sum(),
            },
            (Some(sym::Times), factors) => factors
                .iter()
                .try_fold(Parts::real(Expr::ONE), |product, factor| {
                    self.expanded(product.multiply(factor))
                })?,
            (Some(sym::Power), [base, exponent]) => self.power(base, exponent)?,
            (Some(sym::Re), [z]) => Parts::real(z.re.clone()),
            (Some(sym::Im), [z]) => Parts::real(z.im.clone()),
            (Some(sym::Conjugate), [z]) => Parts {
                re: z.re.clone(),
                im: -&z.im,
            },
            (Some(sym::Abs), [z]) => Parts::real(if is_non_negative(z) {
                z.re.clone()
            } else {
                z.norm().sqrt()
            }),
            (Some(sym::Sign), [z]) => z.multiply(&Parts::real(z.norm().sqrt().recip())),
            (Some(sym::Arg), [z]) => Parts::real(self.argument(z)?),
            (Some(sym::Log), [z]) if is_non_negative(z) => Parts::real(rebuilt),
            (Some(sym::Log), [z]) => Parts {
                re: Expr::call(sym::Log, [z.norm()]) / 2,
                im: self.argument(z)?,
            },
            (_, [z]) if let Some((ratio, _)) = Ratio::of(call).filter(|_| !are_real) => {
                let (re, im) = of_ratio(ratio, (z.re.clone(), z.im.clone()));
                Parts { re, im }
            }
            _ if are_real
                && (call
                    .root_symbol()
                    .is_none_or(|head| !head.is_builtin() || head == sym::Derivative)
                    || is_real(&rebuilt)) =>
            {
                Parts::real(rebuilt)
            }
            _ if Ratio::of_inverse(call).is_some() => {
                let logarithms = trig_to_exp(self.session, call)?;
                self.split(&logarithms)?
            }
            _ => opaque(&rebuilt),
        })
    }

    fn argument(&mut self, z: &Parts) -> Eval<Expr> {
        if is_non_negative(z) {
            Ok(Expr::ZERO)
        } else {
            self.session.call(sym::Arg, [z.joined()])
        }
    }

    fn power(&mut self, base: &Parts, exponent: &Parts) -> Eval<Parts> {
        if exponent.im.is_zero()
            && (is_non_negative(base) || base.im.is_zero() && exponent.re.is_integer())
        {
            return Ok(Parts::real(base.re.pow(&exponent.re)));
        }
        if let Some(count) = exponent.re.as_i64().filter(|_| exponent.im.is_zero()) {
            return self.integer_power(base, count);
        }
        let (x, y, angle) = (&exponent.re, &exponent.im, self.argument(base)?);
        let (modulus, logarithm) = if is_non_negative(base) {
            (base.re.pow(x), Expr::call(sym::Log, [base.re.clone()]))
        } else {
            (
                base.norm().pow(x / 2),
                Expr::call(sym::Log, [base.norm()]) / 2,
            )
        };
        let polar = |text| formula!(text, modulus, logarithm, angle, x, y);
        Ok(Parts {
            re: polar("modulus E^(-y angle) Cos[x angle + y logarithm]"),
            im: polar("modulus E^(-y angle) Sin[x angle + y logarithm]"),
        })
    }

    fn integer_power(&mut self, base: &Parts, count: i64) -> Eval<Parts> {
        let factor = if count < 0 {
            Parts {
                re: base.re.clone(),
                im: -&base.im,
            }
        } else {
            base.clone()
        };
        let mut power = Parts::real(Expr::ONE);
        for bit in (0..=count.unsigned_abs().max(1).ilog2()).rev() {
            power = self.expanded(power.multiply(&power))?;
            if count.unsigned_abs() >> bit & 1 == 1 {
                power = self.expanded(power.multiply(&factor))?;
            }
        }
        Ok(power.multiply(&Parts::real(base.norm().pow(count.min(0)))))
    }
}

fn opaque(z: &Expr) -> Parts {
    Parts {
        re: Expr::call(sym::Re, [z.clone()]),
        im: Expr::call(sym::Im, [z.clone()]),
    }
}

/// Takes the variables of the real expressions given to be real.
fn with_real_variables(real: &[Expr]) -> Assumptions {
    let mut assumptions = Assumptions::default();
    real.iter()
        .chain(&real.iter().flat_map(variables).collect::<Vec<_>>())
        .for_each(|quantity| assumptions.assume_real(quantity));
    assumptions
}

fn is_non_negative(z: &Parts) -> bool {
    z.im.is_zero() && with_real_variables(std::slice::from_ref(&z.re)).is_non_negative(&z.re)
}

/// Whether a function of real arguments is real.
fn is_real(call: &Expr) -> bool {
    call.has_head(sym::ArcTan) || with_real_variables(call.args()).is_real(call)
}
