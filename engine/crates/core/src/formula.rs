//! Formulas written in the language itself, so that an identity reads as it does in a handbook.
//!
//! Every symbol of a formula that is not a name of the language is a variable. Variables live in a context of
//! their own, so the user's symbols and definitions never meet them.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use crate::eval::{Session, Unwind};
use crate::expr::{Expr, Symbol, sym};
use crate::syntax;

const CONTEXT: &str = "Ferberite`Formula`";

thread_local! {
    static PARSED: RefCell<FxHashMap<&'static str, Expr>> = RefCell::default();
}

/// The unevaluated formula, with the named Rust variables put in: `formula!("Sin[z]/z", z)`.
#[macro_export]
macro_rules! formula_with {
    ($text:expr $(, $name:ident)*) => {
        $crate::formula::Bindings::default()$(.with(stringify!($name), $name.clone()))*.instantiate($text)
    };
}
pub use formula_with as formula;

/// The symbol that stands for `name` in formulas.
pub fn variable(name: &str) -> Symbol {
    Symbol::intern(&format!("{CONTEXT}{name}"))
}

/// The formula as an expression. Each text is parsed once.
pub fn parsed(text: &'static str) -> Expr {
    PARSED.with_borrow_mut(|parsed| parsed.entry(text).or_insert_with(|| parse(text)).clone())
}

fn parse(text: &str) -> Expr {
    let mut resolve = |name: &str| {
        Some(Symbol::intern(name))
            .filter(|symbol| symbol.is_system())
            .unwrap_or_else(|| variable(name))
    };
    syntax::parse(text, &mut resolve)
        .unwrap_or_else(|error| panic!("malformed formula {text}: {error}"))
}

fn as_variable(part: &Expr) -> Option<Symbol> {
    part.as_symbol().filter(|symbol| !symbol.is_system())
}

/// Values for the variables of a formula.
#[derive(Clone, Default)]
pub struct Bindings(Vec<(Symbol, Expr)>);

impl Bindings {
    pub fn with(mut self, name: &'static str, value: impl Into<Expr>) -> Self {
        self.0
            .extend(parsed(name).as_symbol().map(|name| (name, value.into())));
        self
    }

    fn get(&self, name: Symbol) -> Option<&Expr> {
        self.0
            .iter()
            .find(|(bound, _)| *bound == name)
            .map(|(_, value)| value)
    }

    pub fn instantiate(&self, text: &'static str) -> Expr {
        self.fill(&parsed(text))
    }

    pub fn fill(&self, formula: &Expr) -> Expr {
        formula.replace(&mut |part| self.get(part.as_symbol()?).cloned())
    }

    /// Binds the variables of `shape` so that it becomes `subject`, if that can be done part by part.
    /// A shape may end in `/; condition`.
    pub fn unify(
        &mut self,
        session: &mut Session,
        shape: &Expr,
        subject: &Expr,
    ) -> Result<bool, Unwind> {
        if let Some([shape, condition]) = shape.as_call(sym::Condition) {
            return Ok(self.unify(session, shape, subject)? && self.satisfies(session, condition)?);
        }
        if let Some(name) = as_variable(shape) {
            if let Some(bound) = self.get(name) {
                return Ok(bound == subject);
            }
            self.0.push((name, subject.clone()));
            return Ok(true);
        }
        if !shape.any(&mut |part| as_variable(part).is_some()) {
            return Ok(session.evaluate(shape)? == *subject);
        }
        self.unify_parts(session, shape, subject)
    }

    /// As [`Bindings::unify`], for a shape that is a call and must not itself be evaluated.
    pub fn unify_parts(
        &mut self,
        session: &mut Session,
        shape: &Expr,
        subject: &Expr,
    ) -> Result<bool, Unwind> {
        if let Some([shape, condition]) = shape.as_call(sym::Condition) {
            return Ok(
                self.unify_parts(session, shape, subject)? && self.satisfies(session, condition)?
            );
        }
        if subject.is_atom() || shape.head() != subject.head() || shape.length() != subject.length()
        {
            return Ok(false);
        }
        for (shape, subject) in shape.args().iter().zip(subject.args()) {
            if !self.unify(session, shape, subject)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub fn satisfies(&self, session: &mut Session, condition: &Expr) -> Result<bool, Unwind> {
        Ok(session.evaluate(&self.fill(condition))?.is(sym::True))
    }
}

/// The right side of the first rule whose left side fits the call.
pub fn apply_rules(
    session: &mut Session,
    rules: &[(&'static str, &'static str)],
    call: &Expr,
) -> Result<Option<Expr>, Unwind> {
    for (shape, value) in rules {
        let mut bindings = Bindings::default();
        if bindings.unify_parts(session, &parsed(shape), call)? {
            return Ok(Some(bindings.instantiate(value)));
        }
    }
    Ok(None)
}
