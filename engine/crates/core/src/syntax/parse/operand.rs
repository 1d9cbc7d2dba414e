//! What an expression can start with: atoms, brackets and prefix operators.

use rug::Integer;

use super::parser::{Parsed, Parser};
use super::token::{Bracket, Kind, Spelling};
use super::{infix_names, literal};
use crate::expr::{Expr, Symbol, sym};
use crate::syntax::error::Fault;
use crate::syntax::named_operators::FENCES;
use crate::syntax::operators::Precedence;
use crate::syntax::operators::precedence::{CALL, LOWEST, NOT, PATTERN, PATTERN_TEST, PLUS, TIMES};
use crate::syntax::{Dialect, boxes};

const DIFFERENTIAL: &str = "\u{f74c}";

impl Parser<'_, '_> {
    pub fn operand(&mut self, minimum: Precedence) -> Parsed {
        let (bracket, head) = match self.token.kind {
            Kind::Open(Bracket::Round) => {
                return self.bracketed(&[Bracket::Round], |parser| parser.expression(LOWEST));
            }
            Kind::Open(Bracket::Square) if self.dialect == Dialect::Infix => {
                (Bracket::Square, sym::List)
            }
            Kind::Open(Bracket::Curly) => (Bracket::Curly, sym::List),
            Kind::Open(Bracket::Association) => (Bracket::Association, sym::Association),
            Kind::Open(fence @ Bracket::Fence(index)) => (fence, Symbol::intern(FENCES[index].0)),
            Kind::Integral => return self.integral(),
            Kind::Operator(spelling) => return self.prefixed(spelling, minimum),
            Kind::Name(_) | Kind::Blank { .. } => return self.named(minimum),
            _ => return self.atom(),
        };
        Ok(Expr::from_vec(head, self.sequence(&[bracket])?))
    }

    /// Whether the next token starts a factor of an implicit product.
    pub fn at_factor(&self) -> bool {
        !self.at_end_of_line()
            && match self.token.kind {
                Kind::Operator(spelling) => {
                    spelling.trailing.is_none()
                        && !(self.open_integrals > 0 && spelling.text == DIFFERENTIAL)
                }
                Kind::Open(Bracket::Square | Bracket::DoubleSquare) => false,
                Kind::Close(_)
                | Kind::Comma
                | Kind::End
                | Kind::Invalid(_)
                | Kind::MessageTag(_) => false,
                _ => true,
            }
    }

    /// Whether an operand follows, where the syntax lets it be left out.
    pub fn at_operand(&self) -> bool {
        self.at_factor()
            || !self.at_end_of_line()
                && match self.token.kind {
                    Kind::Operator(spelling) => {
                        spelling.leading.is_some() || matches!(spelling.text, "+" | "-")
                    }
                    Kind::Open(Bracket::Square) => self.dialect == Dialect::Infix,
                    _ => false,
                }
    }

    fn prefixed(&mut self, spelling: &Spelling, minimum: Precedence) -> Parsed {
        if spelling.text == ";;" {
            return self.span(Expr::ONE);
        }
        let (head, precedence, repeats) = match (spelling.text, spelling.leading) {
            ("-", _) => {
                self.advance();
                return self.negation(minimum, false);
            }
            ("+", _) => (sym::Plus, minimum.max(TIMES), 0),
            ("±", _) => (sym::PlusMinus, minimum.max(TIMES), 1),
            ("∓", _) => (Symbol::named("MinusPlus"), minimum.max(TIMES), 1),
            ("!!", _) => (sym::Not, NOT, 2),
            (_, Some(operator)) => (operator.head, operator.precedence, 1),
            _ => return Err(self.unexpected()),
        };
        self.advance();
        let operand = self.expression(precedence)?;
        Ok((0..repeats).fold(operand, |operand, _| Expr::call(head, [operand])))
    }

    /// Reads `∫ f ⅆx`.
    fn integral(&mut self) -> Parsed {
        self.advance();
        self.open_integrals += 1;
        let integrand = self.expression(PLUS + 1)?;
        self.open_integrals -= 1;
        if !self.eat_operator(DIFFERENTIAL) {
            return Err(self.fault("expected \\[DifferentialD] and the variable of the integral"));
        }
        let variable = self.expression(CALL)?;
        Ok(Expr::call(
            Symbol::named("Integrate"),
            [integrand, variable],
        ))
    }

    fn boxes(&mut self, text: &str) -> Option<Expr> {
        let Some(group) = text.strip_prefix("\\!") else {
            return boxes::read_group(text, self.resolve);
        };
        let meaning = boxes::text_of_boxes(&boxes::read_group(group, self.resolve)?)?;
        super::parse(&meaning, self.resolve).ok()
    }

    /// Reads what follows a minus sign. The sign joins a number, or is the first factor of the product.
    /// Between two terms it applies to the whole of the second.
    pub fn negation(&mut self, minimum: Precedence, is_between_terms: bool) -> Parsed {
        let starts_with_number = matches!(self.token.kind, Kind::Number);
        let mut factors = vec![self.expression(minimum.max(TIMES + 1))?];
        if minimum <= TIMES {
            factors = self.factors(factors)?;
        }
        while let Some(next) = self.continuation(minimum).filter(|_| is_between_terms) {
            factors = vec![self.extend(join(sym::Times, factors), next)?];
        }
        match factors[0]
            .as_number()
            .filter(|_| starts_with_number)
            .map(|number| number.neg())
        {
            Some(negative) => factors[0] = negative.into(),
            None => factors.insert(0, Expr::MINUS_ONE),
        }
        Ok(join(sym::Times, factors))
    }

    /// Reads a symbol or a blank, and what belongs to it more closely than any operator.
    fn named(&mut self, minimum: Precedence) -> Parsed {
        let expr = match self.advance().kind {
            Kind::Name(name) => self.symbol_in_dialect(&name).into(),
            Kind::Blank {
                name,
                underscores,
                head,
                optional,
            } => self.blank(&name, underscores, &head, optional),
            _ => unreachable!("the caller saw a name or a blank"),
        };
        // A colon takes the one token on its left, so `a + x_:0` has the default on `x_`.
        let takes_colon = (PATTERN + 1..=PATTERN_TEST).contains(&minimum) && !self.after_colon;
        if takes_colon && self.at_operator(":") && !self.at_end_of_line() {
            self.colon(expr)
        } else {
            Ok(expr)
        }
    }

    fn symbol_in_dialect(&mut self, name: &str) -> Symbol {
        match self.dialect {
            Dialect::Infix if name == "pi" => sym::Pi,
            Dialect::Infix if self.at_infix_call() => {
                let builtin = infix_names::builtin(name).map(Symbol::name);
                self.symbol(builtin.as_deref().unwrap_or(name))
            }
            _ => self.symbol(name),
        }
    }

    fn symbol(&mut self, name: &str) -> Symbol {
        match name {
            "π" => sym::Pi,
            "ⅇ" => sym::E,
            "ⅈ" | "ⅉ" => sym::I,
            _ => (self.resolve)(name),
        }
    }

    /// Whether a parenthesis stands directly after the previous token, in the infix syntax.
    pub fn at_infix_call(&self) -> bool {
        self.dialect == Dialect::Infix
            && matches!(self.token.kind, Kind::Open(Bracket::Round))
            && self.token.start == self.previous_end
    }

    fn blank(&mut self, name: &str, underscores: usize, head: &str, optional: bool) -> Expr {
        let kind = [sym::Blank, sym::BlankSequence, sym::BlankNullSequence][underscores - 1];
        let mut pattern = Expr::call(kind, (!head.is_empty()).then(|| self.symbol(head).into()));
        if !name.is_empty() {
            pattern = Expr::call(sym::Pattern, [self.symbol(name).into(), pattern]);
        }
        if optional {
            Expr::call(sym::Optional, [pattern])
        } else {
            pattern
        }
    }

    fn atom(&mut self) -> Parsed {
        let source = self.text;
        let text = &source[self.token.start..self.token.end];
        let digits = text.trim_start_matches(['#', '%']);
        let marks = text.len() - digits.len();
        let index = || digits.parse::<Integer>().ok().map(Expr::from);
        let expr = match &mut self.token.kind {
            Kind::Number => literal::value(text, self.dialect)
                .map_err(|reason| Fault::at(self.token.start, reason))?,
            Kind::String(content) => Expr::string(std::mem::take(content)),
            Kind::NamedSlot(name) => Expr::call(sym::Slot, [Expr::string(std::mem::take(name))]),
            Kind::Slot if marks == 1 => Expr::call(sym::Slot, [index().unwrap_or(Expr::ONE)]),
            Kind::Slot => Expr::call(sym::SlotSequence, [index().unwrap_or(Expr::ONE)]),
            Kind::Out if marks == 1 => Expr::call(sym::Out, index()),
            Kind::Out => Expr::call(sym::Out, [Expr::int(-(marks as i64))]),
            Kind::Boxes => self
                .boxes(text)
                .ok_or_else(|| self.fault("these boxes cannot be read"))?,
            Kind::Get => return Ok(Expr::call(sym::Get, [self.file_name()?])),
            _ => return Err(self.unexpected()),
        };
        self.advance();
        Ok(expr)
    }

    /// Passes `<<` or `>>` and reads the name after it.
    pub fn file_name(&mut self) -> Parsed {
        let name = self.lexer.file_name()?;
        self.resume();
        Ok(Expr::string(name))
    }
}

/// `head[items]`, or the item if there is only one.
pub fn join(head: Symbol, items: Vec<Expr>) -> Expr {
    match <[Expr; 1]>::try_from(items) {
        Ok([item]) => item,
        Err(items) => Expr::from_vec(head, items),
    }
}
