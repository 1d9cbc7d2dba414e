//! Putting values for variables, with the renaming that avoids capture.

use std::ops::Range;

use smallvec::SmallVec;

use crate::expr::{Args, Expr, Symbol, View, sym};

#[derive(Clone)]
pub enum Bound {
    One(Expr),
    /// Some of the arguments of an expression. They are spliced in wherever the variable stands.
    Run(Expr, Range<usize>),
}

impl Bound {
    pub fn items(&self) -> &[Expr] {
        match self {
            Self::One(value) => std::slice::from_ref(value),
            Self::Run(source, range) => &source.args()[range.clone()],
        }
    }
}

/// Whether an inner construct that binds the same name hides a variable.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shadowing {
    /// It does, as for `With`, `Module` and `Function`.
    Lexical,
    /// It does not, as for the pattern variables of a rule.
    None,
}

/// A stack, so that the matcher can backtrack by truncating it.
#[derive(Clone, Default)]
pub struct Bindings(pub(super) SmallVec<[(Symbol, Bound); 4]>);

impl FromIterator<(Symbol, Expr)> for Bindings {
    fn from_iter<I: IntoIterator<Item = (Symbol, Expr)>>(pairs: I) -> Self {
        Self(
            pairs
                .into_iter()
                .map(|(name, value)| (name, Bound::One(value)))
                .collect(),
        )
    }
}

impl Bindings {
    #[inline]
    pub fn get(&self, name: Symbol) -> Option<&Bound> {
        self.0
            .iter()
            .find(|(bound, _)| *bound == name)
            .map(|(_, value)| value)
    }

    #[inline]
    pub fn mask(&self) -> u64 {
        self.0.iter().fold(0, |mask, (name, _)| mask | name.mask())
    }

    /// Binds a name, or checks the value against the one that it has.
    #[inline]
    pub(super) fn bind(&mut self, name: Symbol, value: Bound) -> bool {
        match self.get(name) {
            Some(bound) => bound.items() == value.items(),
            None => {
                self.0.push((name, value));
                true
            }
        }
    }

    #[inline]
    pub fn substitute(&self, body: &Expr, shadowing: Shadowing) -> Expr {
        let mask = self.mask();
        Substitution {
            bindings: self,
            mask,
            shadowing,
        }
        .apply(body)
    }
}

struct Substitution<'a> {
    bindings: &'a Bindings,
    mask: u64,
    shadowing: Shadowing,
}

impl Substitution<'_> {
    #[inline]
    fn apply(&self, expr: &Expr) -> Expr {
        match expr.view() {
            View::Symbol(name) => match self.bindings.get(name) {
                Some(Bound::One(value)) => value.clone(),
                Some(run) if let [only] = run.items() => only.clone(),
                Some(run) => Expr::call(sym::Sequence, run.items().iter().cloned()),
                None => expr.clone(),
            },
            View::Normal if expr.mentions() & self.mask != 0 => {
                expr.descend(|| self.apply_to_normal(expr))
            }
            _ => expr.clone(),
        }
    }

    fn apply_to_normal(&self, expr: &Expr) -> Expr {
        let locals = local_names(expr);
        if locals.is_empty() {
            self.apply_to_parts(expr)
        } else {
            self.apply_to_scope(expr, &locals)
        }
    }

    #[inline]
    fn apply_to_parts(&self, expr: &Expr) -> Expr {
        let head = self.apply(expr.head());
        let mut changed = !head.is_same(expr.head());
        let mut args = Args::with_capacity(expr.args().len());
        for arg in expr.args() {
            if let Some(name) = arg.as_symbol()
                && let Some(bound) = self.bindings.get(name)
            {
                args.extend(bound.items().iter().cloned());
                changed = true;
            } else {
                let value = self.apply(arg);
                changed |= !value.is_same(arg);
                args.push(value);
            }
        }
        if changed {
            Expr::from_args(head, args)
        } else {
            expr.clone()
        }
    }

    fn apply_to_scope(&self, scope: &Expr, locals: &[Symbol]) -> Expr {
        let mut inner = self.bindings.clone();
        if self.shadowing == Shadowing::Lexical {
            inner.0.retain(|(name, _)| !locals.contains(name));
        }
        if inner.0.iter().any(|(name, _)| {
            scope.args()[1..]
                .iter()
                .any(|body| body.contains_symbol(*name))
        }) {
            for &local in locals {
                if inner.get(local).is_none() {
                    let fresh = fresh_name(local, scope, &inner);
                    inner.0.push((local, Bound::One(fresh.into())));
                }
            }
        }
        let mask = locals
            .iter()
            .fold(self.mask, |mask, local| mask | local.mask());
        let inside = Substitution {
            bindings: &inner,
            mask,
            shadowing: self.shadowing,
        };
        let (Some(sym::With | sym::Module), [declarations, rest @ ..]) =
            (scope.head_symbol(), scope.args())
        else {
            return inside.apply_to_parts(scope);
        };
        // An initial value lies outside the scope of the variables.
        let declarations =
            declarations.map_args(|declaration| match split_declaration(declaration) {
                (name, Some(value)) => {
                    declaration.with_args([inside.apply(name), self.apply(value)])
                }
                (name, None) => inside.apply(name),
            });
        scope.with_args(
            std::iter::once(declarations).chain(
                inside
                    .apply_to_parts(&Expr::list(rest.iter().cloned()))
                    .parts(),
            ),
        )
    }
}

fn fresh_name(local: Symbol, scope: &Expr, bindings: &Bindings) -> Symbol {
    let in_values = |name: Symbol| {
        bindings
            .0
            .iter()
            .flat_map(|(_, bound)| bound.items())
            .any(|value| value.contains_symbol(name))
    };
    let is_free =
        |&name: &Symbol| !in_values(name) && (name == local || !scope.contains_symbol(name));
    // Counting down keeps clear of the serial numbers that Module hands out.
    let serials = (1..1 << 32).rev().map(|serial| local.with_serial(serial));
    std::iter::once(local.renamed())
        .chain(serials)
        .find(is_free)
        .unwrap_or(local)
}

/// The name and the initial value in `x = 1`, `x := 1` or `x`.
pub fn split_declaration(declaration: &Expr) -> (&Expr, Option<&Expr>) {
    match (declaration.head_symbol(), declaration.args()) {
        (Some(sym::Set | sym::SetDelayed), [name, value]) => (name, Some(value)),
        _ => (declaration, None),
    }
}

/// The variables that a scoping construct binds.
#[inline]
fn local_names(expr: &Expr) -> Vec<Symbol> {
    let mut names = Vec::new();
    match (expr.head_symbol(), expr.args()) {
        (Some(sym::With | sym::Module), [declarations, _, ..])
            if declarations.has_head(sym::List) =>
        {
            names.extend(
                declarations
                    .args()
                    .iter()
                    .filter_map(|declaration| split_declaration(declaration).0.as_symbol()),
            );
        }
        (Some(sym::Function), [parameters, _, ..]) if !parameters.is(sym::Null) => {
            names.extend(
                parameters
                    .operands(sym::List)
                    .iter()
                    .filter_map(Expr::as_symbol),
            );
        }
        (Some(sym::Rule | sym::RuleDelayed | sym::Set | sym::SetDelayed), [left, _]) => {
            super::pattern::collect_names(left, &mut names)
        }
        _ => {}
    }
    names
}
