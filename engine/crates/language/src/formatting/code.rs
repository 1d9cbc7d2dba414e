//! Formulas as expressions of C and of Fortran.

use ferberite_core::eval::{Attempt, Block, Builtin, Call, Session};
use ferberite_core::expr::{Expr, Symbol};
use ferberite_core::syntax::{self, Form, SignedFraction};
use ferberite_kernel::number::Number;

use crate::sym;

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("CForm").layout(1, 1, |call, _| source(call, false)),
    Builtin::new("FortranForm").layout(1, 1, |call, _| source(call, true)),
];

/// How tightly a piece of text binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Or,
    And,
    Relation,
    Sum,
    Product,
    Power,
    Atom,
}

const OPERATORS: [(Symbol, &str, &str, Level); 8] = [
    (sym::Or, " || ", ".or.", Level::Or),
    (sym::And, " && ", ".and.", Level::And),
    (sym::Equal, " == ", ".eq.", Level::Relation),
    (sym::Unequal, " != ", ".ne.", Level::Relation),
    (sym::Less, " < ", ".lt.", Level::Relation),
    (sym::LessEqual, " <= ", ".le.", Level::Relation),
    (sym::Greater, " > ", ".gt.", Level::Relation),
    (sym::GreaterEqual, " >= ", ".ge.", Level::Relation),
];

fn source(call: &mut Call, is_fortran: bool) -> Attempt {
    let mut writer = Writer {
        session: call.session,
        is_fortran,
    };
    Ok(Block::line(&writer.text(&call.args[0], Level::Or)?).into())
}

struct Writer<'a> {
    session: &'a mut Session,
    is_fortran: bool,
}

impl Writer<'_> {
    fn text(&mut self, expr: &Expr, least: Level) -> Attempt<String> {
        self.session.tick()?;
        let (text, level) = expr.descend(|| self.bare(expr))?;
        ferberite_kernel::guard::reserve(text.len() as u64)?;
        Ok(if level < least {
            format!("({text})")
        } else {
            text
        })
    }

    fn joined(&mut self, parts: &[Expr], separator: &str, least: Level) -> Attempt<String> {
        let texts: Attempt<Vec<_>> = parts.iter().map(|part| self.text(part, least)).collect();
        Ok(texts?.join(separator))
    }

    fn call(&mut self, name: &str, args: &[Expr]) -> Attempt<(String, Level)> {
        Ok((
            format!("{name}({})", self.joined(args, ",", Level::Or)?),
            Level::Atom,
        ))
    }

    fn bare(&mut self, expr: &Expr) -> Attempt<(String, Level)> {
        if let Some(number) = expr.as_number() {
            return self.number(&number, expr);
        }
        if let Some(fraction) = SignedFraction::of(expr) {
            let above = self.text(&fraction.above, Level::Power)?;
            // A point keeps the compiler from dividing integers.
            let point = if fraction.below.is_integer() { "." } else { "" };
            let text = format!(
                "{above}/{}{point}",
                self.text(&fraction.below, Level::Power)?
            );
            return Ok(match fraction.is_negative {
                true => (format!("-{text}"), Level::Sum),
                false => (text, Level::Product),
            });
        }
        let operator = OPERATORS.iter().find(|it| expr.has_head(it.0));
        Ok(match (expr.head_symbol(), expr.args()) {
            _ if expr.is_atom() => (self.session.try_format(expr, Form::Input)?, Level::Atom),
            (Some(sym::Plus), [first, rest @ ..]) => {
                let mut text = self.text(first, Level::Sum)?;
                for term in rest {
                    let term = self.text(term, Level::Sum)?;
                    let (sign, size) = term
                        .strip_prefix('-')
                        .map_or((" + ", &*term), |size| (" - ", size));
                    text.extend([sign, size]);
                }
                (text, Level::Sum)
            }
            (Some(sym::Times), [first, rest @ ..])
                if first.is_negative_number() && !rest.is_empty() =>
            {
                let size = Some(-first).filter(|size| !size.is_one());
                let factors: Vec<Expr> = size.into_iter().chain(rest.iter().cloned()).collect();
                (
                    format!("-{}", self.joined(&factors, "*", Level::Product)?),
                    Level::Sum,
                )
            }
            (Some(sym::Times), factors @ [_, ..]) => {
                (self.joined(factors, "*", Level::Product)?, Level::Product)
            }
            (Some(sym::Power), [base, exponent]) if *exponent == Expr::ratio(1, 2) => {
                self.call("Sqrt", std::slice::from_ref(base))?
            }
            (Some(sym::Power), both @ [_, _]) if self.is_fortran => {
                (self.joined(both, "**", Level::Atom)?, Level::Power)
            }
            (Some(sym::Not), [condition]) => {
                let not = if self.is_fortran { ".not." } else { "!" };
                (
                    not.to_owned() + &self.text(condition, Level::Atom)?,
                    Level::Relation,
                )
            }
            // A chain of comparisons means something else in these languages, so it stays a call.
            (_, operands @ [_, _, more @ ..])
                if let Some(&(_, c, fortran, level)) = operator
                    && (level != Level::Relation || more.is_empty()) =>
            {
                let least = if level == Level::Relation {
                    Level::Sum
                } else {
                    level
                };
                (
                    self.joined(operands, if self.is_fortran { fortran } else { c }, least)?,
                    level,
                )
            }
            (_, args) => {
                let name = self.text(expr.head(), Level::Atom)?;
                self.call(&name, args)?
            }
        })
    }

    fn number(&mut self, number: &Number, expr: &Expr) -> Attempt<(String, Level)> {
        let text = match number {
            Number::Complex(parts) => {
                let name = if self.is_fortran { "" } else { "Complex" };
                return self.call(name, &[parts.0.clone().into(), parts.1.clone().into()]);
            }
            Number::Rational(_) => syntax::try_format(&Expr::real(number.to_f64()), Form::Input)?,
            Number::Big(_) => syntax::try_format(expr, Form::Text)?,
            _ => syntax::try_format(expr, Form::Input)?,
        };
        let level = if expr.is_negative_number() {
            Level::Sum
        } else {
            Level::Atom
        };
        Ok((text.replace("*^", "e"), level))
    }
}
