//! TeX for math mode, in traditional notation.

mod arithmetic;
mod functions;

use ferberite_kernel::number::Number;

use super::number::{Decimal, complex_as_written};
use super::printer::Printer;
use super::series::Series;
use super::{Form, notation};
use crate::expr::{Expr, Symbol, View, deep, sym};
use crate::syntax::characters::GREEK;
use crate::syntax::operators::precedence::{ATOM, LOWEST, NEGATIVE, RELATION, TIMES};
use crate::syntax::operators::{Fixity, Operator, Precedence};

/// How far down to look for a fraction or a script that needs taller brackets.
const HEIGHT_SEARCH_DEPTH: u32 = 4;

impl Printer {
    /// Writes a whole formula.
    pub fn formula(&mut self, expr: &Expr) {
        let start = self.output.len();
        self.tex(expr, LOWEST);
        self.output
            .truncate(start + self.output[start..].trim_end_matches(' ').len());
    }

    fn tex(&mut self, expr: &Expr, minimum: Precedence) {
        if self.is_stopped() {
            return;
        }
        match expr.view() {
            View::Symbol(symbol) => self.tex_symbol(symbol),
            View::String(text) => self.tex_text(text),
            View::Opaque(atom) => self.tex(&atom.outline(), minimum),
            View::Normal => deep(|| {
                if self
                    .tex_notation(expr, minimum)
                    .or_else(|| self.tex_function(expr, minimum))
                    .is_none()
                {
                    self.tex(expr.head(), ATOM);
                    self.tex_arguments(expr.args());
                }
            }),
            View::Number(Number::Complex(parts)) => {
                self.tex_as_written(&complex_as_written(&parts.0, &parts.1), minimum)
            }
            View::Number(Number::Rational(_)) => {
                self.tex_product(expr, std::slice::from_ref(expr), minimum)
            }
            _ => self.tex_real(expr, minimum),
        }
    }

    /// Writes an expression with its terms in the order that they have.
    fn tex_as_written(&mut self, expr: &Expr, minimum: Precedence) {
        let outer = std::mem::replace(&mut self.held, true);
        self.tex(expr, minimum);
        self.held = outer;
    }

    fn tex_real(&mut self, expr: &Expr, minimum: Precedence) {
        let Some(number) = expr.as_number() else {
            return;
        };
        let (digits, exponent) = match &*number {
            Number::Integer(integer) => (integer.to_string(), None),
            inexact => Decimal::displayed(inexact).layout(),
        };
        let unsigned = if exponent.is_some() { TIMES } else { ATOM };
        self.tex_group(
            expr,
            if expr.is_negative_number() {
                NEGATIVE
            } else {
                unsigned
            },
            minimum,
            |printer| {
                printer.push(&digits);
                if let Some(exponent) = exponent {
                    printer.show(format_args!("\\times 10^{{{exponent}}}"));
                }
            },
        );
    }

    fn tex_symbol(&mut self, symbol: Symbol) {
        let name = symbol.name();
        match symbol {
            sym::Pi => self.push("\\pi "),
            sym::E => self.push("e"),
            sym::I => self.push("i"),
            sym::Infinity => self.push("\\infty "),
            sym::EulerGamma => self.push("\\gamma "),
            sym::GoldenRatio => self.push("\\phi "),
            sym::Degree => self.push("{}^{\\circ}"),
            sym::Reals => self.push("\\mathbb{R}"),
            sym::Integers => self.push("\\mathbb{Z}"),
            sym::Rationals => self.push("\\mathbb{Q}"),
            sym::Complexes => self.push("\\mathbb{C}"),
            _ if name.len() == 1 && name != "$" => self.push(&name),
            _ => match name.parse().ok().and_then(greek_command) {
                Some(command) => self.push(&command),
                None => self.tex_text(&name),
            },
        }
    }

    fn tex_text(&mut self, text: &str) {
        self.push("\\text{");
        for character in text.chars() {
            match character {
                '{' | '}' | '$' | '#' | '%' | '&' | '_' => self.show(format_args!("\\{character}")),
                '^' | '~' => self.show(format_args!("\\{character}{{}}")),
                '\\' => self.push("$\\backslash$"),
                _ => match greek_command(character) {
                    Some(command) => self.show(format_args!("${command}$")),
                    None => self.output.push(character),
                },
            }
        }
        self.push("}");
    }

    fn tex_notation(&mut self, expr: &Expr, minimum: Precedence) -> Option<()> {
        let head = expr.head_symbol()?;
        match head {
            sym::Plus => return (expr.length() > 1).then(|| self.tex_sum(expr, minimum)),
            sym::SeriesData => {
                return Series::read(expr).map(|series| self.tex_series(expr, &series, minimum));
            }
            _ => {}
        }
        match (head, expr.args()) {
            (sym::Times, factors @ [_, _, ..]) => self.tex_product(expr, factors, minimum),
            (sym::Power, [base, exponent]) => self.tex_power(expr, base, exponent, minimum),
            (sym::List, rows) if is_matrix(rows) => self.tex_matrix(rows),
            (sym::List, items) => self.tex_fenced(["\\{", "\\}"], items),
            (sym::Association, rules) => self.tex_fenced(["\\langle ", "\\rangle "], rules),
            (sym::HoldForm | sym::Defer, [content]) => self.tex_as_written(content, minimum),
            (sym::InputForm | sym::FullForm, [_]) => {
                self.tex_text(&super::format(expr, Form::Text))
            }
            (sym::DirectedInfinity, []) => self.push("\\tilde{\\infty}"),
            (sym::DirectedInfinity, [sign]) if sign.is_one() => self.tex_symbol(sym::Infinity),
            (sym::DirectedInfinity, [sign]) => {
                self.tex_product(expr, &[sign.clone(), sym::Infinity.into()], minimum)
            }
            (sym::Row, [items]) => self.tex_separated(items.as_list()?, "", LOWEST),
            (sym::Inequality, [first, rest @ ..]) => {
                let links = notation::inequality_links(rest)?;
                self.tex_group(expr, RELATION, minimum, |printer| {
                    printer.tex(first, RELATION + 1);
                    for (relation, operand) in links {
                        printer.push(operator_symbol(relation.head).unwrap_or_default());
                        printer.tex(operand, RELATION + 1);
                    }
                });
            }
            (_, args) => {
                let (symbol, operator) = (operator_symbol(head)?, Operator::of(head, args.len())?);
                self.tex_group(expr, operator.precedence, minimum, |printer| {
                    printer.push(if operator.fixity == Fixity::Prefix {
                        symbol
                    } else {
                        ""
                    });
                    printer.tex_separated(args, symbol, operator.precedence + 1);
                    printer.push(if operator.fixity == Fixity::Postfix {
                        symbol
                    } else {
                        ""
                    });
                });
            }
        }
        Some(())
    }

    fn tex_matrix(&mut self, rows: &[Expr]) {
        self.show(format_args!(
            "\\left(\\begin{{array}}{{{}}} ",
            "c".repeat(rows[0].length())
        ));
        for (index, row) in rows.iter().enumerate() {
            self.push(if index > 0 { " \\\\ " } else { "" });
            self.tex_separated(row.args(), " & ", LOWEST);
        }
        self.push(" \\end{array}\\right)");
    }

    fn tex_separated(&mut self, items: &[Expr], separator: &str, minimum: Precedence) {
        for (index, item) in items.iter().enumerate() {
            if self.is_stopped() {
                return;
            }
            self.push(if index > 0 { separator } else { "" });
            self.tex(item, minimum);
        }
    }

    fn tex_arguments(&mut self, args: &[Expr]) {
        self.tex_fenced(["(", ")"], args);
    }

    fn tex_fenced(&mut self, fences: [&str; 2], items: &[Expr]) {
        let tall = items.iter().any(|item| is_tall(item, HEIGHT_SEARCH_DEPTH));
        self.fence(fences, tall, |printer| {
            printer.tex_separated(items, ",", LOWEST)
        });
    }

    /// Runs `content`, which writes `expr`, in parentheses if its `precedence` is below `minimum`.
    fn tex_group(
        &mut self,
        expr: &Expr,
        precedence: Precedence,
        minimum: Precedence,
        content: impl FnOnce(&mut Self),
    ) {
        if precedence >= minimum {
            content(self);
        } else {
            self.fence(["(", ")"], is_tall(expr, HEIGHT_SEARCH_DEPTH), content);
        }
    }

    fn fence(&mut self, [opener, closer]: [&str; 2], tall: bool, content: impl FnOnce(&mut Self)) {
        self.push(if tall { "\\left" } else { "" });
        self.push(opener);
        content(self);
        self.push(if tall { "\\right" } else { "" });
        self.push(closer);
    }

    /// Writes a subscript or a superscript, in braces unless it is one character.
    fn tex_script(&mut self, mark: &str, items: &[Expr]) {
        let is_short = |item: &Expr| match item.view() {
            View::Int(value) => (0..10).contains(&value),
            View::Symbol(symbol) => symbol.name().len() == 1,
            _ => false,
        };
        let (opener, closer) = if matches!(items, [item] if is_short(item)) {
            ("", "")
        } else {
            ("{", "}")
        };
        self.push(mark);
        self.push(opener);
        self.tex_separated(items, ",", LOWEST);
        self.push(closer);
    }
}

fn is_tall(expr: &Expr, depth: u32) -> bool {
    matches!(
        expr.head().as_symbol(),
        Some(sym::Power | sym::Subscript | sym::Binomial | sym::SeriesData | sym::Rational)
    ) || depth > 0 && expr.parts().any(|part| is_tall(&part, depth - 1))
}

fn is_matrix(rows: &[Expr]) -> bool {
    let is_row = |row: &Expr| {
        row.as_list().is_some_and(|items| {
            let is_entry = |item: &Expr| !item.has_head(sym::List) && item.as_rule().is_none();
            !items.is_empty() && items.len() == rows[0].length() && items.iter().all(is_entry)
        })
    };
    !rows.is_empty() && rows.iter().all(is_row)
}

/// The command for a Greek letter. TeX has none for those that look like Latin letters.
fn greek_command(letter: char) -> Option<String> {
    let name = match letter {
        'ε' => "varepsilon".to_owned(),
        'ϑ' => "vartheta".to_owned(),
        'φ' => "varphi".to_owned(),
        'ℏ' => "hbar".to_owned(),
        'ο' => return None,
        _ if "ΓΔΘΛΞΠΣΥΦΨΩ".contains(letter) => {
            GREEK.iter().find(|entry| entry.2 == letter)?.0.to_owned()
        }
        _ => GREEK
            .iter()
            .find(|entry| entry.1 == letter)?
            .0
            .to_lowercase(),
    };
    Some(format!("\\{name} "))
}

fn operator_symbol(head: Symbol) -> Option<&'static str> {
    Some(match head {
        sym::Equal | sym::Set => "=",
        sym::Unequal => "\\neq ",
        sym::Less => "<",
        sym::LessEqual => "\\leq ",
        sym::Greater => ">",
        sym::GreaterEqual => "\\geq ",
        sym::Rule => "\\to ",
        sym::RuleDelayed => ":\\to ",
        sym::And => "\\land ",
        sym::Or => "\\lor ",
        sym::Not => "\\neg ",
        sym::Xor => "\\veebar ",
        sym::Implies => "\\Rightarrow ",
        sym::Equivalent => "\\Leftrightarrow ",
        sym::Element => "\\in ",
        sym::NotElement => "\\notin ",
        sym::PlusMinus => "\\pm ",
        sym::CirclePlus => "\\oplus ",
        sym::CircleTimes => "\\otimes ",
        sym::Wedge => "\\wedge ",
        sym::Cross => "\\times ",
        sym::CenterDot => "\\cdot ",
        sym::Dot => ".",
        sym::Factorial => "!",
        sym::Factorial2 => "!!",
        _ => return None,
    })
}
