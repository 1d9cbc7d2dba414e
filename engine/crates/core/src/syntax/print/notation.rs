//! The heads that print as something other than a call.

use super::printer::Printer;
use super::series::Series;
use super::{Form, template_pieces};
use crate::expr::{Expr, Symbol, sym};
use crate::syntax::is_symbol_name;
use crate::syntax::operators::precedence::*;
use crate::syntax::operators::{Fixity, Operator, Precedence};

impl Printer {
    /// Writes a normal expression in its head's notation. `None` when it has none that fits.
    pub fn notation(&mut self, expr: &Expr, minimum: Precedence) -> Option<()> {
        // These heads may be packed, and `args` would unpack them.
        match expr.head_symbol().filter(|head| head.is_system())? {
            sym::List => self.enclosed("{", expr.parts(), "}"),
            sym::Association => self.enclosed("<|", expr.parts(), "|>"),
            sym::Plus => (expr.length() > 1).then(|| self.sum(expr, minimum))?,
            sym::SeriesData if self.is_display() => self.series(&Series::read(expr)?, minimum),
            sym::SeriesData => return None,
            head => self.notation_of(head, expr, minimum)?,
        }
        Some(())
    }

    fn notation_of(&mut self, head: Symbol, expr: &Expr, minimum: Precedence) -> Option<()> {
        match (head, expr.args()) {
            (sym::Times, factors @ [_, _, ..]) => self.product(factors, minimum),
            (sym::Power, [base, exponent]) => self.power(expr, base, exponent, minimum),
            (sym::DirectedInfinity, _) if self.is_literal() => return None,
            (sym::DirectedInfinity, []) => self.push("ComplexInfinity"),
            (sym::DirectedInfinity, [sign]) if sign.is_one() => self.push("Infinity"),
            (sym::DirectedInfinity, [sign]) if sign.as_i64() == Some(-1) => {
                self.group(NEGATIVE, minimum, |printer| printer.push("-Infinity"));
            }
            (sym::Part, [whole, indices @ ..]) if !indices.is_empty() => {
                self.group(CALL, minimum, |printer| {
                    printer.write(whole, CALL);
                    printer.enclosed("[[", indices.iter().cloned(), "]]");
                })
            }
            (sym::Slot, [name]) if is_word(name) => self.show(format_args!("#{}", name.as_str()?)),
            (sym::Slot, [index]) => self.show(format_args!("#{}", index.as_usize()?)),
            (sym::SlotSequence, [index]) => self.show(format_args!("##{}", index.as_usize()?)),
            (sym::MessageName, [name, tag]) if is_word(tag) => {
                self.show(format_args!("{}::{}", name.as_symbol()?, tag.as_str()?))
            }
            (sym::Span, [_, _] | [_, _, _]) => self.infix(expr, " ;; ", SPAN, minimum),
            (sym::CompoundExpression, [steps @ .., last]) if !steps.is_empty() => {
                self.compound(steps, last, minimum)
            }
            (sym::Unset, [target]) => self.group(SET, minimum, |printer| {
                printer.write(target, SET + 1);
                printer.push(" =.");
            }),
            (sym::TagSet, [tag, left, right]) => self.tagged(tag, sym::Set, [left, right], minimum),
            (sym::TagSetDelayed, [tag, left, right]) => {
                self.tagged(tag, sym::SetDelayed, [left, right], minimum)
            }
            (
                sym::Blank
                | sym::BlankSequence
                | sym::BlankNullSequence
                | sym::Pattern
                | sym::Optional,
                _,
            ) => {
                self.pattern(expr, minimum)?;
            }
            (_, args) => {
                match Operator::of(head, args.len()).filter(|found| found.printed.is_ascii()) {
                    Some(operator) => self.operator(operator, expr, minimum),
                    None if self.is_display() => self.displayed(head, args, minimum)?,
                    None => return None,
                }
            }
        }
        Some(())
    }

    /// The heads that only the display form gives a notation.
    fn displayed(&mut self, head: Symbol, args: &[Expr], minimum: Precedence) -> Option<()> {
        match (head, args) {
            (sym::HoldForm | sym::Defer, [content]) => self.write(content, minimum),
            (sym::Inequality, [first, rest @ ..]) => self.inequality(first, rest, minimum)?,
            _ if self.held => return None,
            (sym::StandardForm, [content]) => self.write(content, minimum),
            (sym::OutputForm, [content]) => self.write_as(Form::Text, content, minimum),
            (sym::InputForm, [content]) => self.write_as(Form::Input, content, minimum),
            (sym::FullForm, [content]) => self.write_as(Form::Full, content, minimum),
            (sym::TeXForm, [content]) => self.write_as(Form::TeX, content, LOWEST),
            (sym::Row, [items, separator @ ..]) if separator.len() <= 1 => {
                for (index, item) in items.as_list()?.iter().enumerate() {
                    for piece in separator.iter().filter(|_| index > 0).chain([item]) {
                        self.write_as(Form::Text, piece, LOWEST);
                    }
                }
            }
            (sym::StringForm, [template, values @ ..]) => {
                for piece in template_pieces(template.as_str()?, values) {
                    self.write_as(Form::Text, &piece, LOWEST);
                }
            }
            _ => return None,
        }
        Some(())
    }

    fn operator(&mut self, operator: &Operator, expr: &Expr, minimum: Precedence) {
        let (precedence, args) = (operator.precedence, expr.args());
        if matches!(operator.fixity, Fixity::Flat | Fixity::Relation) {
            return self.infix(expr, operator.printed, precedence, minimum);
        }
        let tighter_unless = |fixity| precedence + Precedence::from(operator.fixity != fixity);
        self.group(precedence, minimum, |printer| {
            if operator.fixity != Fixity::Prefix {
                printer.write(&args[0], tighter_unless(Fixity::Left));
            }
            let is_input = !printer.is_display();
            // Without a space, `- --x` and `1. ..` would read as other tokens.
            let would_fuse = printer
                .output
                .ends_with(|last| operator.printed.starts_with(last) && last != ' ');
            if would_fuse || is_input && operator.head == sym::Not {
                printer.push(" ");
            }
            printer.push(operator.printed);
            if operator.fixity != Fixity::Postfix {
                printer.write(&args[args.len() - 1], tighter_unless(Fixity::Right));
            } else if is_input && operator.head == sym::Function {
                printer.push(" ");
            }
        });
    }

    fn infix(&mut self, expr: &Expr, separator: &str, precedence: Precedence, minimum: Precedence) {
        self.group(precedence, minimum, |printer| {
            printer.separated(expr.parts(), separator, precedence + 1)
        });
    }

    fn compound(&mut self, steps: &[Expr], last: &Expr, minimum: Precedence) {
        self.group(COMPOUND, minimum, |printer| {
            printer.separated(steps.iter().cloned(), "; ", COMPOUND + 1);
            printer.push(if last.is(sym::Null) && printer.is_display() {
                ";"
            } else {
                "; "
            });
            if !last.is(sym::Null) {
                printer.write(last, COMPOUND + 1);
            }
        });
    }

    fn tagged(&mut self, tag: &Expr, assignment: Symbol, sides: [&Expr; 2], minimum: Precedence) {
        self.group(SET, minimum, |printer| {
            printer.write(tag, SET + 1);
            printer.push(" /: ");
            printer.write(&Expr::call(assignment, sides.map(Expr::clone)), SET);
        });
    }

    fn inequality(&mut self, first: &Expr, rest: &[Expr], minimum: Precedence) -> Option<()> {
        let links = inequality_links(rest)?;
        self.group(RELATION, minimum, |printer| {
            printer.write(first, RELATION + 1);
            for (relation, operand) in links {
                printer.push(relation.printed);
                printer.write(operand, RELATION + 1);
            }
        });
        Some(())
    }

    fn pattern(&mut self, expr: &Expr, minimum: Precedence) -> Option<()> {
        if let Some(token) = blank_token(expr) {
            let is_bare = self.is_display() || token.starts_with('_');
            self.group(if is_bare { ATOM } else { PATTERN }, minimum, |printer| {
                printer.push(&token)
            });
            return Some(());
        }
        let [left, right] = expr.args() else {
            return None;
        };
        let precedence = match (expr.head_symbol()?, left.as_symbol()) {
            (sym::Pattern, Some(_)) => PATTERN,
            (sym::Optional, _) if left.has_head(sym::Pattern) || left.has_head(sym::Blank) => {
                OPTIONAL
            }
            _ => return None,
        };
        self.group(precedence, minimum, |printer| {
            printer.write(left, PATTERN);
            printer.push(":");
            printer.write(right, PATTERN + 1);
        });
        Some(())
    }
}

/// The arguments of `Inequality` after the first, as relations with their right operands.
pub fn inequality_links(rest: &[Expr]) -> Option<Vec<(&'static Operator, &Expr)>> {
    let (links @ [_, ..], []) = rest.as_chunks() else {
        return None;
    };
    let relation = |head: &Expr| {
        Operator::of(head.as_symbol()?, 2).filter(|found| found.fixity == Fixity::Relation)
    };
    links
        .iter()
        .map(|[head, operand]| Some((relation(head)?, operand)))
        .collect()
}

/// The one token that writes patterns such as `__`, `x_Integer` and `x_.`.
fn blank_token(expr: &Expr) -> Option<String> {
    let (pattern, optional) = match expr.as_call(sym::Optional) {
        Some([pattern]) => (pattern, true),
        _ => (expr, false),
    };
    let (name, blank) = match pattern.as_call(sym::Pattern) {
        Some([name, blank]) => (name.as_symbol()?.name(), blank),
        _ => ("".into(), pattern),
    };
    let underscores = match blank.head_symbol()? {
        sym::Blank => "_",
        sym::BlankSequence if !optional => "__",
        sym::BlankNullSequence if !optional => "___",
        _ => return None,
    };
    match blank.args() {
        [] => Some(format!(
            "{name}{underscores}{}",
            if optional { "." } else { "" }
        )),
        [head] if !optional => Some(format!("{name}{underscores}{}", head.as_symbol()?)),
        _ => None,
    }
}

/// Whether this is a string that needs no quotes after `#` or `::`.
fn is_word(expr: &Expr) -> bool {
    expr.as_str().is_some_and(is_symbol_name)
}
