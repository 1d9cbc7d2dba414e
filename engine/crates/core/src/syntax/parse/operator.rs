//! What can follow an operand: calls, parts, and infix and postfix operators.

use super::operand::join;
use super::parser::{Parsed, Parser};
use super::token::{Bracket, Kind};
use crate::expr::{Expr, sym};
use crate::syntax::Dialect;
use crate::syntax::characters::is_letter;
use crate::syntax::error::Fault;
use crate::syntax::operators::precedence::*;
use crate::syntax::operators::{Fixity, Notation, Operator, Precedence};

/// How an expression goes on.
#[derive(Clone, Copy)]
pub enum Continuation {
    Operator(&'static Operator),
    Call(Bracket),
    MessageName,
    ImplicitProduct,
}

impl Parser<'_, '_> {
    /// How the next token continues an expression, if it binds at least as tightly as `minimum`.
    pub fn continuation(&self, minimum: Precedence) -> Option<Continuation> {
        let (next, precedence) = match (&self.token.kind, self.trailing_operator()) {
            _ if self.at_end_of_line() => return None,
            (_, Some(operator)) => (Continuation::Operator(operator), operator.precedence),
            (Kind::MessageTag(_), _) => (Continuation::MessageName, ATOM),
            (&Kind::Open(bracket @ (Bracket::Square | Bracket::DoubleSquare)), _) => {
                (Continuation::Call(bracket), CALL)
            }
            _ if self.at_infix_call() && self.follows_function_name() => {
                (Continuation::Call(Bracket::Round), CALL)
            }
            _ if self.at_factor() => (Continuation::ImplicitProduct, TIMES),
            _ => return None,
        };
        (precedence >= minimum).then_some(next)
    }

    /// Whether the previous token is a name, primed or not, so that `f(x)` is a call but `2(x)` and
    /// `pi(x)` are products.
    fn follows_function_name(&self) -> bool {
        let before = self.text[..self.previous_end].trim_end_matches('\'');
        let outside =
            before.trim_end_matches(|last: char| is_letter(last) || last.is_ascii_digit());
        let name = before[outside.len()..].trim_start_matches(|first: char| first.is_ascii_digit());
        !matches!(name, "" | "pi" | "π")
    }

    pub fn extend(&mut self, left: Expr, next: Continuation) -> Parsed {
        match next {
            Continuation::Operator(operator) => self.apply(left, operator),
            Continuation::Call(bracket) => self.call(left, bracket),
            Continuation::MessageName => Ok(self.message_name(left)),
            Continuation::ImplicitProduct => self.product(vec![left]),
        }
    }

    fn call(&mut self, head: Expr, bracket: Bracket) -> Parsed {
        let closers: &[Bracket] = match bracket {
            Bracket::Square if self.at_second_bracket() => &[Bracket::Square; 2],
            Bracket::DoubleSquare => &[Bracket::DoubleSquare],
            _ => return Ok(Expr::from_vec(head, self.sequence(&[bracket])?)),
        };
        Ok(Expr::call(
            sym::Part,
            [head].into_iter().chain(self.sequence(closers)?),
        ))
    }

    /// In the infix syntax, a bracket after a space opens a list.
    fn at_second_bracket(&self) -> bool {
        let rest = &self.text[self.token.end..];
        rest.starts_with('[')
            || self.dialect == Dialect::Wolfram && rest.trim_start().starts_with('[')
    }

    fn message_name(&mut self, symbol: Expr) -> Expr {
        let mut parts = vec![symbol];
        while let Kind::MessageTag(tag) = &mut self.token.kind {
            parts.push(Expr::string(std::mem::take(tag)));
            self.advance();
        }
        Expr::from_vec(sym::MessageName, parts)
    }

    fn apply(&mut self, left: Expr, operator: &Operator) -> Parsed {
        let mut operands = vec![left];
        match operator.fixity {
            Fixity::Special(notation) => {
                return self.special(operands.remove(0), operator, notation);
            }
            Fixity::Relation => return self.relations(operands.remove(0)),
            Fixity::Prefix | Fixity::Postfix => drop(self.advance()),
            Fixity::Left => operands.push(self.right_operand(operator.precedence + 1)?),
            Fixity::Right if operator.head == sym::Set && self.at_spaced_unset() => {
                self.advance();
                self.advance();
                return Ok(Expr::from_vec(sym::Unset, operands));
            }
            Fixity::Right => operands.push(self.right_operand(operator.precedence)?),
            Fixity::Flat => {
                while self
                    .trailing_operator()
                    .is_some_and(|next| next.head == operator.head)
                {
                    operands.push(self.right_operand(operator.precedence + 1)?);
                }
            }
        }
        Ok(Expr::from_vec(operator.head, operands))
    }

    fn at_spaced_unset(&self) -> bool {
        matches!(self.lexer.clone().next_token().kind, Kind::Operator(spelling) if spelling.text == ".")
    }

    /// Passes an operator and reads what follows it.
    fn right_operand(&mut self, minimum: Precedence) -> Parsed {
        self.advance();
        self.expression(minimum)
    }

    fn special(&mut self, left: Expr, operator: &Operator, notation: Notation) -> Parsed {
        let precedence = operator.precedence;
        match notation {
            Notation::Compound => self.compound(left),
            Notation::Tag => self.tagged(left),
            Notation::Colon => self.colon(left),
            Notation::Span => self.span(left),
            Notation::Sum => self.sum(left),
            Notation::Product => self.product(vec![left]),
            Notation::InfixCall => self.infix_call(left),
            Notation::Prime => Ok(self.primes(left)),
            Notation::Unset => Ok(self.unset(left)),
            Notation::Put => self
                .file_name()
                .map(|name| Expr::call(operator.head, [left, name])),
            Notation::ArrowFunction => self
                .right_operand(precedence)
                .map(|body| Expr::call(sym::Function, [left, body])),
            Notation::PostfixCall => self
                .right_operand(precedence + 1)
                .map(|head| Expr::call(head, [left])),
            Notation::PrefixCall => self
                .right_operand(precedence)
                .map(|argument| Expr::call(left, [argument])),
        }
    }

    fn compound(&mut self, first: Expr) -> Parsed {
        let mut steps = vec![first];
        while self.eat_operator(";") {
            steps.push(if self.at_operand() {
                self.expression(COMPOUND + 1)?
            } else {
                Expr::NULL
            });
        }
        Ok(Expr::from_vec(sym::CompoundExpression, steps))
    }

    fn unset(&mut self, target: Expr) -> Expr {
        self.advance();
        Expr::call(sym::Unset, [target])
    }

    fn tagged(&mut self, tag: Expr) -> Parsed {
        let start = self.token.start;
        let assignment = self.right_operand(SET)?;
        let head = match assignment.head_symbol() {
            Some(sym::Set) => sym::TagSet,
            Some(sym::SetDelayed) => sym::TagSetDelayed,
            Some(sym::Unset) => sym::TagUnset,
            _ => {
                return Err(Fault::at(
                    start,
                    "expected an assignment with =, := or =. after this",
                ));
            }
        };
        Ok(Expr::call(
            head,
            [tag].into_iter().chain(assignment.parts()),
        ))
    }

    /// Reads `name:pattern` or `pattern:default`.
    pub fn colon(&mut self, left: Expr) -> Parsed {
        let outer = std::mem::replace(&mut self.after_colon, true);
        let right = self.right_operand(PATTERN + 1)?;
        self.after_colon = outer;
        let head = if left.as_symbol().is_some() {
            sym::Pattern
        } else {
            sym::Optional
        };
        Ok(Expr::call(head, [left, right]))
    }

    pub fn span(&mut self, first: Expr) -> Parsed {
        self.advance();
        let last = if self.at_operand() {
            self.expression(SPAN + 1)?
        } else {
            sym::All.into()
        };
        let step = if self.eat_operator(";;") {
            Some(self.expression(SPAN + 1)?)
        } else {
            None
        };
        Ok(Expr::call(sym::Span, [first, last].into_iter().chain(step)))
    }

    fn relations(&mut self, first: Expr) -> Parsed {
        let mut chain = vec![first];
        while let Some(relation) = self
            .trailing_operator()
            .filter(|next| next.fixity == Fixity::Relation)
        {
            chain.push(relation.head.into());
            chain.push(self.right_operand(RELATION + 1)?);
        }
        let relation = chain[1].clone();
        Ok(
            if chain[1..].iter().step_by(2).all(|other| *other == relation) {
                Expr::call(relation, chain.into_iter().step_by(2))
            } else {
                Expr::from_vec(sym::Inequality, chain)
            },
        )
    }

    fn sum(&mut self, first: Expr) -> Parsed {
        let mut terms = vec![first];
        loop {
            if self.eat_operator("+") {
                terms.push(self.expression(PLUS + 1)?);
            } else if self.eat_operator("-") {
                terms.push(self.negation(PLUS + 1, true)?);
            } else {
                return Ok(Expr::from_vec(sym::Plus, terms));
            }
        }
    }

    fn product(&mut self, first: Vec<Expr>) -> Parsed {
        Ok(join(sym::Times, self.factors(first)?))
    }

    pub fn factors(&mut self, mut factors: Vec<Expr>) -> Parsed<Vec<Expr>> {
        loop {
            if self.eat_operator("/") {
                factors.push(Expr::call(
                    sym::Power,
                    [self.expression(TIMES + 1)?, Expr::MINUS_ONE],
                ));
            } else if self.eat_operator("*") || self.at_factor() {
                factors.push(self.expression(TIMES + 1)?);
            } else {
                return Ok(factors);
            }
        }
    }

    fn infix_call(&mut self, left: Expr) -> Parsed {
        let head = self.right_operand(INFIX_CALL + 1)?;
        if !self.at_operator("~") {
            return Err(self.fault("expected the second \"~\" of a ~f~ b"));
        }
        Ok(Expr::call(
            head,
            [left, self.right_operand(INFIX_CALL + 1)?],
        ))
    }

    fn primes(&mut self, function: Expr) -> Expr {
        let order = std::iter::from_fn(|| self.eat_operator("'").then_some(())).count();
        Expr::call(Expr::call(sym::Derivative, [order.into()]), [function])
    }
}
