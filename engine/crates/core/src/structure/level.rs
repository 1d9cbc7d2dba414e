//! Level specifications, and the two walks over the parts that they name.
//!
//! Both walks go depth first and reach an expression after its parts. A position is a list of indices,
//! with 0 for a head and `Key[key]` for a value in an association.

use std::ops::ControlFlow;

use ferberite_kernel::guard::{self, Halt};

use super::array::push_checked;
use super::elements::{element, index_name, with_indexed_elements};
use crate::expr::{Expr, sym};

/// The parts between two bounds. A bound of `n >= 0` counts indices; one of `-n` means a depth of `n`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Levels {
    pub min: i64,
    pub max: i64,
    pub heads: bool,
}

impl Levels {
    /// `{0}`
    pub const WHOLE: Self = Self::between(0, 0);
    /// `{1}`
    pub const ELEMENTS: Self = Self::between(1, 1);
    /// `{0, Infinity}`
    pub const ALL: Self = Self::between(0, i64::MAX);

    pub const fn between(min: i64, max: i64) -> Self {
        Self {
            min,
            max,
            heads: false,
        }
    }

    /// Reads `n`, `{n}`, `{m, n}` or `All`, where a bound may be infinite.
    pub fn parse(spec: &Expr) -> Option<Self> {
        let bound = |bound: &Expr| match bound.as_i64() {
            None if bound.is_infinity() => Some(i64::MAX),
            None if *bound == Expr::negative_infinity() => Some(i64::MIN),
            finite => finite,
        };
        match spec.as_list() {
            Some([level]) => Some(Self::between(bound(level)?, bound(level)?)),
            Some([min, max]) => Some(Self::between(bound(min)?, bound(max)?)),
            _ if spec.is(sym::All) => Some(Self::ALL),
            _ => Some(Self::between(1, bound(spec)?)),
        }
    }

    pub const fn with_heads(self, heads: bool) -> Self {
        Self { heads, ..self }
    }

    /// Calls `visitor` with each part and its position, until it breaks with a value.
    pub fn visit<T, E: From<Halt>>(
        self,
        expr: &Expr,
        mut visitor: impl FnMut(&Expr, &[Expr]) -> Result<ControlFlow<T>, E>,
    ) -> Result<Option<T>, E> {
        Ok(Walk::new(self).visit(expr, &mut visitor)?.break_value())
    }

    /// The parts, in the order of the walk.
    pub fn parts(self, expr: &Expr) -> Result<Vec<Expr>, Halt> {
        let mut parts = Vec::new();
        self.visit(expr, |part, _| {
            push_checked(&mut parts, part.clone()).map(ControlFlow::<()>::Continue)
        })?;
        Ok(parts)
    }

    /// Replaces each part by what `change` makes of it and its position, and deletes it on `None`.
    /// A deleted head, or whole, becomes `Sequence`. Nothing is evaluated, and what does not change is shared.
    pub fn rebuild<E: From<Halt>>(
        self,
        expr: &Expr,
        mut change: impl FnMut(Expr, &[Expr]) -> Result<Option<Expr>, E>,
    ) -> Result<Expr, E> {
        let (rebuilt, _) = Walk::new(self).rebuild(expr, &mut change)?;
        Ok(rebuilt.unwrap_or_else(|| Expr::call(sym::Sequence, [])))
    }
}

struct Walk {
    levels: Levels,
    position: Vec<Expr>,
    steps: u32,
}

/// The depth of what has no parts: an atom, or a call without arguments.
const LEAF_DEPTH: i64 = 1;

impl Walk {
    fn new(levels: Levels) -> Self {
        Self {
            levels,
            position: Vec::new(),
            steps: 0,
        }
    }

    fn includes(&self, depth: i64) -> bool {
        let Levels { min, max, .. } = self.levels;
        let measure = |bound: i64| {
            if bound < 0 {
                -depth
            } else {
                self.position.len() as i64
            }
        };
        measure(min) >= min && measure(max) <= max
    }

    /// Whether the parts of `expr` matter: as candidates, or because a negative bound needs its depth.
    fn enters(&self, expr: &Expr) -> bool {
        let Levels { min, max, .. } = self.levels;
        !expr.is_atom() && (min < 0 || max < 0 || (self.position.len() as i64) < max)
    }

    fn inside<T>(
        &mut self,
        parent: &Expr,
        index: Expr,
        step: impl FnOnce(&mut Self) -> T,
    ) -> Result<T, Halt> {
        self.steps = self.steps.wrapping_add(1);
        if self.steps.is_multiple_of(4096) {
            guard::poll()?;
        }
        self.position.push(index);
        let outcome = parent.descend(|| step(self));
        self.position.pop();
        Ok(outcome)
    }

    /// Continues with the depth of `expr`.
    fn visit<T, E: From<Halt>>(
        &mut self,
        expr: &Expr,
        visitor: &mut impl FnMut(&Expr, &[Expr]) -> Result<ControlFlow<T>, E>,
    ) -> Result<ControlFlow<T, i64>, E> {
        let mut depth = LEAF_DEPTH;
        if self.enters(expr) {
            let head = self.levels.heads.then(|| (Expr::ZERO, expr.head().clone()));
            let elements = (0..expr.length())
                .filter_map(|index| Some((index_name(expr, index), element(expr, index)?)));
            for (index, part) in head.into_iter().chain(elements) {
                match self.inside(expr, index, |walk| walk.visit(&part, visitor))?? {
                    ControlFlow::Continue(inner) => depth = depth.max(inner + 1),
                    stop => return Ok(stop),
                }
            }
        }
        if self.includes(depth) {
            return Ok(visitor(expr, &self.position)?.map_continue(|()| depth));
        }
        Ok(ControlFlow::Continue(depth))
    }

    /// The new expression, and the depth of the old one.
    fn rebuild<E: From<Halt>>(
        &mut self,
        expr: &Expr,
        change: &mut impl FnMut(Expr, &[Expr]) -> Result<Option<Expr>, E>,
    ) -> Result<(Option<Expr>, i64), E> {
        let (rebuilt, depth) = if self.enters(expr) {
            self.rebuild_parts(expr, change)?
        } else {
            (expr.clone(), LEAF_DEPTH)
        };
        if self.includes(depth) {
            return Ok((change(rebuilt, &self.position)?, depth));
        }
        Ok((Some(rebuilt), depth))
    }

    fn rebuild_parts<E: From<Halt>>(
        &mut self,
        expr: &Expr,
        change: &mut impl FnMut(Expr, &[Expr]) -> Result<Option<Expr>, E>,
    ) -> Result<(Expr, i64), E> {
        let mut depth = LEAF_DEPTH;
        let mut rebuild_part = |walk: &mut Self, index: Expr, part: &Expr| -> Result<_, E> {
            let (rebuilt, inner) =
                walk.inside(expr, index, |walk| walk.rebuild(part, change))??;
            depth = depth.max(inner + 1);
            Ok(rebuilt)
        };
        let mut head = expr.head().clone();
        if self.levels.heads {
            head = rebuild_part(self, Expr::ZERO, &head)?.unwrap_or(sym::Sequence.into());
        }
        let mut elements = Vec::with_capacity(expr.length());
        let mut changed = false;
        for index in 0..expr.length() {
            let old = element(expr, index).unwrap_or_default();
            let new = rebuild_part(self, index_name(expr, index), &old)?;
            changed |= !new.as_ref().is_some_and(|new| new.is_same(&old));
            elements.extend(new.map(|new| (index, new)));
        }
        let rebuilt = if !head.is_same(expr.head()) {
            Expr::call(head, elements.into_iter().map(|(_, element)| element))
        } else if changed {
            with_indexed_elements(expr, elements)
        } else {
            expr.clone()
        };
        Ok((rebuilt, depth))
    }
}
