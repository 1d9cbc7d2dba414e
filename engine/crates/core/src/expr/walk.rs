//! Walks over whole expressions that cannot overflow the stack.

use std::convert::Infallible;

use ferberite_kernel::guard;

use super::node::SHALLOW;
use super::{Args, Expr, Symbol, sym};

const RED_ZONE: usize = 256 << 10;
const STACK_SEGMENT: usize = 4 << 20;

/// Runs one step of a recursion, on a new stack segment if the current one is nearly full.
#[inline]
pub fn deep<T>(step: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(RED_ZONE, STACK_SEGMENT, step)
}

impl Expr {
    /// As [`deep`], for a step into this expression's parts. Nearly free when the expression is shallow.
    /// The step is charged, since shared parts can make a small expression take for ever to walk.
    #[inline]
    pub fn descend<T>(&self, step: impl FnOnce() -> T) -> T {
        guard::charge(1);
        if self.nesting() > SHALLOW {
            deep(step)
        } else {
            step()
        }
    }

    /// As [`Expr::descend`], for one step that looks at every part.
    #[inline]
    pub(super) fn descend_into_all<T>(&self, step: impl FnOnce() -> T) -> T {
        guard::charge(self.length());
        self.descend(step)
    }

    /// Whether the test holds for the expression or anything in it, heads included.
    /// Of a packed sum it sees the sum and its generators, not each term.
    pub fn any(&self, test: &mut impl FnMut(&Expr) -> bool) -> bool {
        test(self)
            || !self.is_atom()
                && self.descend_into_all(|| {
                    if self.as_array().is_some() {
                        return self.head().any(test) || self.parts().any(|part| part.any(test));
                    }
                    let parts = self
                        .packed_data()
                        .and_then(|packed| packed.generators())
                        .unwrap_or_else(|| self.args());
                    self.head().any(test) || parts.iter().any(|part| part.any(test))
                })
    }

    /// Whether there is no infinity in the expression, and nothing indeterminate.
    pub fn is_finite(&self) -> bool {
        !self.any(&mut |part| part.has_head(sym::DirectedInfinity) || part.is(sym::Indeterminate))
    }

    /// Whether `target` occurs anywhere, heads included.
    pub fn contains(&self, target: &Expr) -> bool {
        if let Some(symbol) = target.as_symbol() {
            return self.contains_symbol(symbol);
        }
        self == target
            || !self.is_atom()
                && self.descend_into_all(|| {
                    self.head().contains(target) || self.parts().any(|part| part.contains(target))
                })
    }

    pub fn contains_symbol(&self, symbol: Symbol) -> bool {
        if self.mentions() & symbol.mask() == 0 || self.is_atom() {
            return self.is(symbol);
        }
        if self.as_array().is_some() {
            return symbol == sym::List;
        }
        let generators = self
            .packed_data()
            .and_then(|packed| packed.generators())
            .filter(|_| !matches!(symbol, sym::Plus | sym::Times | sym::Power | sym::List));
        self.descend(|| {
            self.head().contains_symbol(symbol)
                || generators
                    .unwrap_or_else(|| self.args())
                    .iter()
                    .any(|part| part.contains_symbol(symbol))
        })
    }

    /// The expression with `change` applied to each argument. The node is kept if no argument changes.
    #[inline]
    pub fn try_map_args<E>(
        &self,
        mut change: impl FnMut(&Expr) -> Result<Expr, E>,
    ) -> Result<Expr, E> {
        let args = self.args();
        for (index, arg) in args.iter().enumerate() {
            let changed = self.descend(|| change(arg))?;
            if !changed.is_same(arg) {
                let mut new_args = Args::with_capacity(args.len());
                new_args.extend(args[..index].iter().cloned());
                new_args.push(changed);
                for arg in &args[index + 1..] {
                    new_args.push(self.descend(|| change(arg))?);
                }
                return Ok(Expr::from_args(self.head().clone(), new_args));
            }
        }
        Ok(self.clone())
    }

    #[inline]
    pub fn map_args(&self, mut change: impl FnMut(&Expr) -> Expr) -> Expr {
        let Ok(mapped) = self.try_map_args(|arg| Ok::<_, Infallible>(change(arg)));
        mapped
    }

    /// As [`Expr::try_map_args`], for the head too. An atom is left alone.
    #[inline]
    pub fn try_map_parts<E>(
        &self,
        mut change: impl FnMut(&Expr) -> Result<Expr, E>,
    ) -> Result<Expr, E> {
        if self.is_atom() {
            return Ok(self.clone());
        }
        let head = self.descend(|| change(self.head()))?;
        let mapped = self.try_map_args(change)?;
        Ok(if head.is_same(self.head()) {
            mapped
        } else {
            Expr::call(head, mapped.parts())
        })
    }

    #[inline]
    pub fn map_parts(&self, mut change: impl FnMut(&Expr) -> Expr) -> Expr {
        let Ok(mapped) = self.try_map_parts(|part| Ok::<_, Infallible>(change(part)));
        mapped
    }

    /// Replaces, from the outside in, each subexpression for which `replacement` gives one. Nothing is evaluated.
    pub fn replace(&self, replacement: &mut impl FnMut(&Expr) -> Option<Expr>) -> Expr {
        replacement(self).unwrap_or_else(|| self.map_parts(|part| part.replace(replacement)))
    }

    /// Puts `value` for every literal occurrence of `target`. Nothing is evaluated.
    pub fn substitute(&self, target: &Expr, value: &Expr) -> Expr {
        let mask = target.as_symbol().map(Symbol::mask);
        self.replace(&mut |part| match mask {
            Some(mask) if part.mentions() & mask == 0 => Some(part.clone()),
            _ => (part == target).then(|| value.clone()),
        })
    }
}
