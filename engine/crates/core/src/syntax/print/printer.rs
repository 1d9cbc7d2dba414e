//! The printer's state, its dispatch, and what all forms share: brackets, calls and strings.

use std::fmt::{Display, Write};

use ferberite_kernel::guard::{self, Halt};

use super::Form;
use crate::expr::{Expr, Symbol, View, deep, sym};
use crate::syntax::operators::Precedence;
use crate::syntax::operators::precedence::{CALL, LOWEST};

/// How many bytes are printed between two looks at the limits.
const POLL_INTERVAL: usize = 1 << 16;

pub struct Printer {
    pub output: String,
    pub form: Form,
    /// Whether the expression stands unevaluated, so that the order of its factors must be kept.
    pub held: bool,
    pub halt: Option<Halt>,
    /// How much of the output is right, if printing has stopped.
    pub stopped_at: usize,
    pub wanted_length: usize,
    next_poll: usize,
}

impl Printer {
    pub fn run(expr: &Expr, form: Form, wanted_length: usize) -> Printer {
        let mut printer = Printer {
            output: String::new(),
            form,
            held: false,
            halt: None,
            stopped_at: usize::MAX,
            wanted_length,
            next_poll: POLL_INTERVAL,
        };
        printer.write(expr, LOWEST);
        printer
    }

    /// Whether the form is one for reading rather than for reading back.
    pub fn is_display(&self) -> bool {
        matches!(self.form, Form::Display | Form::Text)
    }

    /// Whether the text must read back as the very same expression, since nothing will evaluate it.
    pub fn is_literal(&self) -> bool {
        self.held && self.form == Form::Input
    }

    pub fn push(&mut self, text: &str) {
        self.output.push_str(text);
    }

    pub fn show(&mut self, value: impl Display) {
        write!(self.output, "{value}").expect("a string takes any text");
    }

    pub fn is_stopped(&mut self) -> bool {
        let length = self.output.len();
        if length >= self.next_poll && self.halt.is_none() {
            self.next_poll = length + POLL_INTERVAL;
            // The text may be copied once as it grows.
            self.halt = guard::poll()
                .and_then(|()| guard::reserve(length as u64))
                .err();
        }
        if self.halt.is_some() || length > self.wanted_length {
            self.stopped_at = self.stopped_at.min(length);
        }
        self.stopped_at != usize::MAX
    }

    /// Writes an expression, in parentheses if it binds less tightly than `minimum`.
    pub fn write(&mut self, expr: &Expr, minimum: Precedence) {
        if self.is_stopped() {
            return;
        }
        match expr.view() {
            _ if self.form == Form::TeX => self.formula(expr),
            View::Symbol(symbol) => self.push(&symbol.name()),
            View::String(text) => self.string(text),
            View::Opaque(atom) if matches!(self.form, Form::Input | Form::Full) => {
                self.write(atom.written(), minimum)
            }
            View::Opaque(atom) => self.write(&atom.outline(), minimum),
            View::Int(value @ 0..) => self.show(value),
            View::Int(_) | View::Real(_) | View::Number(_) => self.number(expr, minimum),
            View::Normal if self.form == Form::Full => deep(|| self.call(expr, LOWEST)),
            View::Normal => deep(|| {
                let outer = self.held;
                self.held |= expr.head_symbol().is_some_and(holds_code);
                if self.notation(expr, minimum).is_none() {
                    self.call(expr, minimum);
                }
                self.held = outer;
            }),
        }
    }

    /// Writes an expression in another form.
    pub fn write_as(&mut self, form: Form, expr: &Expr, minimum: Precedence) {
        let outer = std::mem::replace(&mut self.form, form);
        self.write(expr, minimum);
        self.form = outer;
    }

    /// Runs `content`, in parentheses if its `precedence` is below `minimum`.
    pub fn group(
        &mut self,
        precedence: Precedence,
        minimum: Precedence,
        content: impl FnOnce(&mut Self),
    ) {
        if precedence >= minimum {
            return content(self);
        }
        self.push("(");
        content(self);
        self.push(")");
    }

    pub fn separated(
        &mut self,
        items: impl IntoIterator<Item = Expr>,
        separator: &str,
        minimum: Precedence,
    ) {
        for (index, item) in items.into_iter().enumerate() {
            if self.is_stopped() {
                return;
            }
            if index > 0 {
                self.push(separator);
            }
            self.write(&item, minimum);
        }
    }

    pub fn enclosed(&mut self, opener: &str, items: impl IntoIterator<Item = Expr>, closer: &str) {
        self.push(opener);
        self.separated(items, ", ", LOWEST);
        self.push(closer);
    }

    pub fn call(&mut self, expr: &Expr, minimum: Precedence) {
        self.group(CALL, minimum, |printer| {
            printer.write(expr.head(), CALL);
            printer.enclosed("[", expr.parts(), "]");
        });
    }

    fn string(&mut self, text: &str) {
        if self.form == Form::Text {
            return self.push(text);
        }
        self.push("\"");
        for character in text.chars() {
            match character {
                '"' => self.push("\\\""),
                '\\' => self.push("\\\\"),
                '\n' => self.push("\\n"),
                '\t' => self.push("\\t"),
                '\r' => self.push("\\r"),
                _ if character.is_control() => {
                    self.show(format_args!("\\.{:02x}", u32::from(character)))
                }
                _ => self.output.push(character),
            }
        }
        self.push("\"");
    }
}

/// Whether the arguments of this head are code as it was typed.
fn holds_code(head: Symbol) -> bool {
    matches!(
        head,
        sym::Hold
            | sym::HoldForm
            | sym::HoldComplete
            | sym::HoldPattern
            | sym::Unevaluated
            | sym::Defer
            | sym::Function
            | sym::RuleDelayed
            | sym::SetDelayed
            | sym::Condition
            | sym::If
            | sym::Which
            | sym::Switch
    )
}
