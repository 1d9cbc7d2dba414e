//! The parser's state and its main loop.

use ferberite_kernel::guard;

use super::lexer::Lexer;
use super::token::{Bracket, Kind, Token};
use super::{Resolve, boundary};
use crate::expr::{Expr, deep, sym};
use crate::syntax::Dialect;
use crate::syntax::error::Fault;
use crate::syntax::operators::precedence::LOWEST;
use crate::syntax::operators::{Operator, Precedence};

pub type Parsed<T = Expr> = Result<T, Box<Fault>>;

/// How many levels of nesting pass between two looks at the limits.
const CHECK_INTERVAL: u64 = 1024;
const TOO_DEEP: &str = "the nesting is too deep (see max-depth and max-memory)";

pub struct Parser<'text, 'resolve> {
    pub text: &'text str,
    pub dialect: Dialect,
    pub resolve: Resolve<'resolve>,
    pub lexer: Lexer<'text>,
    /// The next token.
    pub token: Token<'text>,
    pub previous_end: usize,
    /// Whether the operand being read is on the right of a colon, with no bracket in between.
    pub after_colon: bool,
    pub open_integrals: usize,
    open_brackets: usize,
    lines_end_input: bool,
    balance_checked: bool,
    depth: u64,
    max_depth: u64,
}

impl<'text, 'resolve> Parser<'text, 'resolve> {
    pub fn new(
        text: &'text str,
        position: usize,
        dialect: Dialect,
        resolve: Resolve<'resolve>,
    ) -> Self {
        let mut lexer = Lexer::new(text, position, dialect);
        let token = lexer.next_token();
        Parser {
            text,
            dialect,
            resolve,
            lexer,
            token,
            previous_end: position,
            after_colon: false,
            open_integrals: 0,
            open_brackets: 0,
            lines_end_input: false,
            balance_checked: false,
            depth: 0,
            max_depth: guard::limits().max_depth,
        }
    }

    /// Where the next input starts, if there is one.
    pub fn start(&self) -> Option<usize> {
        (!matches!(self.token.kind, Kind::End)).then_some(self.token.start)
    }

    /// Reads all the text as one expression.
    pub fn whole(&mut self) -> Parsed {
        if self.start().is_none() {
            Ok(Expr::NULL)
        } else {
            self.top_level()
        }
    }

    /// Reads up to the end of the first line that completes an expression, and says where it ended.
    pub fn input(&mut self) -> Parsed<(Expr, usize)> {
        self.lines_end_input = true;
        Ok((self.top_level()?, self.previous_end))
    }

    fn top_level(&mut self) -> Parsed {
        let expr = if self.at_operator("?") {
            let pattern = Expr::string(self.lexer.name_pattern());
            self.resume();
            Expr::call(sym::Information, [pattern])
        } else {
            self.expression(LOWEST)?
        };
        if self.start().is_none() || self.at_end_of_line() {
            Ok(expr)
        } else {
            Err(self.unexpected())
        }
    }

    /// Reads an expression whose operators all bind at least as tightly as `minimum`.
    pub fn expression(&mut self, minimum: Precedence) -> Parsed {
        self.depth += 1;
        if self.depth > self.max_depth || self.depth.is_multiple_of(CHECK_INTERVAL) {
            self.check_nesting()?;
        }
        let parsed = deep(|| {
            let mut left = self.operand(minimum)?;
            while let Some(next) = self.continuation(minimum) {
                left = self.extend(left, next)?;
                if u64::from(left.nesting()) > self.max_depth {
                    return Err(self.fault(TOO_DEEP));
                }
            }
            Ok(left)
        });
        self.depth -= 1;
        parsed
    }

    #[cold]
    fn check_nesting(&mut self) -> Parsed<()> {
        if self.depth > self.max_depth || guard::poll().is_err() {
            return Err(self.fault(TOO_DEEP));
        }
        // Finding out now saves a descent through a great many brackets that are never closed.
        if !std::mem::replace(&mut self.balance_checked, true) {
            let rest = Lexer::new(self.text, self.token.start, self.dialect);
            if !boundary::closes(rest, self.open_brackets) {
                return Err(Fault::incomplete(
                    self.token.start,
                    "the brackets open here are never closed",
                ));
            }
        }
        Ok(())
    }

    pub fn advance(&mut self) -> Token<'text> {
        self.previous_end = self.token.end;
        std::mem::replace(&mut self.token, self.lexer.next_token())
    }

    /// Goes on after the lexer has read something that is no token.
    pub fn resume(&mut self) {
        self.token.end = self.lexer.position();
        self.advance();
    }

    /// Whether the input ends here if it is complete.
    pub fn at_end_of_line(&self) -> bool {
        self.token.starts_line && self.lines_end_input && self.open_brackets == 0
    }

    /// The next token as an operator that follows an operand.
    pub fn trailing_operator(&self) -> Option<&'static Operator> {
        match self.token.kind {
            Kind::Operator(spelling) if !self.at_end_of_line() => spelling.trailing,
            _ => None,
        }
    }

    pub fn at_operator(&self, text: &str) -> bool {
        matches!(self.token.kind, Kind::Operator(spelling) if spelling.text == text)
    }

    /// Passes this operator if it continues the input.
    pub fn eat_operator(&mut self, text: &str) -> bool {
        let found = !self.at_end_of_line() && self.at_operator(text);
        if found {
            self.advance();
        }
        found
    }

    /// Passes an opening bracket, reads what it holds with `content`, and passes `closers`.
    pub fn bracketed<T>(
        &mut self,
        closers: &[Bracket],
        content: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        let opener = self.token.start;
        self.open_brackets += closers.len();
        for _ in closers {
            self.advance();
        }
        let after_colon = std::mem::take(&mut self.after_colon);
        let content = content(self)?;
        self.after_colon = after_colon;
        for &closer in closers {
            match self.token.kind {
                Kind::Close(bracket) if bracket == closer => self.advance(),
                _ => return Err(self.missing_closer(closer, opener)),
            };
        }
        self.open_brackets -= closers.len();
        Ok(content)
    }

    /// Reads expressions between brackets and commas. An empty place is `Null`.
    pub fn sequence(&mut self, closers: &[Bracket]) -> Parsed<Vec<Expr>> {
        self.bracketed(closers, |parser| {
            let mut items = Vec::new();
            loop {
                match parser.token.kind {
                    Kind::Close(_) | Kind::End if items.is_empty() => return Ok(items),
                    Kind::Close(_) | Kind::End | Kind::Comma => items.push(Expr::NULL),
                    _ => items.push(parser.expression(LOWEST)?),
                }
                if !matches!(parser.token.kind, Kind::Comma) {
                    return Ok(items);
                }
                parser.advance();
            }
        })
    }

    #[cold]
    fn missing_closer(&self, closer: Bracket, opener: usize) -> Box<Fault> {
        let closer = closer.closer();
        match self.token.kind {
            Kind::End => Fault::incomplete(
                opener,
                format!("this bracket is never closed by \"{closer}\""),
            ),
            Kind::Invalid(_) => self.unexpected(),
            Kind::Comma => {
                self.fault("a comma cannot stand in parentheses; a call is f[x, y], a list {x, y}")
            }
            _ => self.fault(format!("expected \"{closer}\"")),
        }
    }

    pub fn fault(&self, reason: impl Into<String>) -> Box<Fault> {
        Fault::at(self.token.start, reason)
    }

    #[cold]
    pub fn unexpected(&self) -> Box<Fault> {
        match &self.token.kind {
            Kind::Invalid(fault) => fault.clone(),
            Kind::End => Fault::incomplete(
                self.previous_end,
                "the input ends where an expression should follow",
            ),
            _ => self.fault(format!(
                "unexpected \"{:.20}\"",
                &self.text[self.token.start..self.token.end]
            )),
        }
    }
}
