//! The life of the locals of `Module`: when it ends, those that nothing can reach lose their definitions.
//!
//! While it runs, each store of a value that mentions a temporary is noted. A rule is searched as it is made. A
//! variable may be set in a long loop, so only its name is noted, and its last value is searched at the end.

use rustc_hash::FxHashSet;

use super::{Eval, Session, Unwind};
use crate::expr::{Expr, Symbol};

const TEMPORARIES: u64 = u64::MAX << Symbol::TEMPORARY_BUCKETS.start;
/// A search of stored values gives up after about this many parts, and then every local is kept.
const SEARCH_STEPS: usize = 4096;

/// One running `Module`.
#[derive(Default)]
pub(super) struct Frame {
    serial: u64,
    /// A local, and the other local in whose rules it stands. With `None`, it stands somewhere outside.
    links: FxHashSet<(Symbol, Option<Symbol>)>,
    /// The variables that were given a value which mentions any temporary.
    holders: FxHashSet<Symbol>,
    keeps_all: bool,
}

/// Shows `found` each temporary of these buckets in the expression. False if the steps ran out first.
fn search(expr: &Expr, mask: u64, steps: &mut usize, found: &mut impl FnMut(Symbol)) -> bool {
    if expr.mentions() & mask == 0 {
        return true;
    }
    if let Some(symbol) = expr.as_symbol() {
        found(symbol);
        return true;
    }
    let generators = expr.packed_data().and_then(|packed| packed.generators());
    let count = generators.map_or(expr.length(), <[Expr]>::len);
    let Some(left) = steps.checked_sub(1 + count) else {
        return false;
    };
    *steps = left;
    expr.descend(|| {
        let mut within = |part: &Expr| search(part, mask, steps, found);
        within(expr.head())
            && match generators {
                Some(generators) => generators.iter().all(within),
                None => expr.parts().all(|part| within(&part)),
            }
    })
}

impl Session {
    /// A number that no temporary of this session has had.
    pub fn next_serial(&mut self) -> u64 {
        self.last_serial += self.serial_step;
        self.last_serial
    }

    /// Runs `body`, in which these temporaries live. They have the latest serial number.
    pub fn with_temporaries(
        &mut self,
        locals: &[Symbol],
        body: impl FnOnce(&mut Self) -> Eval<Expr>,
    ) -> Eval<Expr> {
        let Some(first) = locals.first() else {
            return body(self);
        };
        let level = self.frames.len();
        self.frames.push(Frame {
            serial: first.serial(),
            ..Frame::default()
        });
        let outcome = body(self);
        let is_whole = self.frames.len() == level + 1;
        let frame = self.frames.drain(level..).next().unwrap_or_default();
        let leaving = match &outcome {
            Ok(value)
            | Err(Unwind::Return(value) | Unwind::ReturnFrom(value) | Unwind::Throw(value)) => {
                Some(value)
            }
            Err(_) => None,
        };
        if let Some(outer) = self.frames.last_mut() {
            // The notes of an inner frame that was unwound are lost.
            outer.keeps_all |= !is_whole;
            outer.holders.extend(&frame.holders);
        }
        if is_whole && let Some(reached) = self.reached(&frame, locals, leaving) {
            for local in locals.iter().filter(|local| !reached.contains(local)) {
                self.definitions.take(*local);
                if let Some(outer) = self.frames.last_mut() {
                    outer.holders.remove(local);
                }
            }
        }
        outcome
    }

    /// The locals that can still be reached. `None` if any may be.
    fn reached(
        &self,
        frame: &Frame,
        locals: &[Symbol],
        leaving: Option<&Expr>,
    ) -> Option<Vec<Symbol>> {
        let mask = locals.first()?.mask();
        let is_local = |symbol: &Symbol| symbol.serial() == frame.serial;
        let linked = |owner: Option<Symbol>| {
            let links = frame.links.iter().filter(move |link| link.1 == owner);
            links.map(|link| link.0)
        };
        if frame.keeps_all {
            return None;
        }
        let mut reached = Vec::new();
        let add = |reached: &mut Vec<Symbol>, symbol: Symbol| {
            if is_local(&symbol) && !reached.contains(&symbol) {
                reached.push(symbol);
            }
        };
        linked(None).for_each(|local| add(&mut reached, local));
        if let Some(value) = leaving.filter(|value| value.mentions() & mask != 0) {
            let inside = locals.iter().filter(|&&local| value.contains_symbol(local));
            inside.for_each(|&local| add(&mut reached, local));
        }
        if frame.holders.is_empty() && frame.links.is_empty() {
            return Some(reached);
        }
        // The search may take as long as making the values that it could free.
        let sizes = locals.iter().filter_map(|&local| self.value(local));
        let mut steps = SEARCH_STEPS + 4 * sizes.map(Expr::length).sum::<usize>();
        let mut follow = |reached: &mut Vec<Symbol>, holder: Symbol| {
            let mut found = |symbol| add(reached, symbol);
            let value = self.value(holder);
            (value.is_none_or(|value| search(value, mask, &mut steps, &mut found))).then_some(())
        };
        for &holder in frame.holders.iter().filter(|holder| !is_local(holder)) {
            follow(&mut reached, holder)?;
        }
        let mut followed = 0;
        while let Some(&local) = reached.get(followed) {
            follow(&mut reached, local)?;
            linked(Some(local)).for_each(|other| add(&mut reached, other));
            followed += 1;
        }
        Some(reached)
    }

    /// Notes that a variable is given a value.
    #[inline]
    pub(super) fn note_value(&mut self, variable: Symbol, value: &Expr) {
        if value.mentions() & TEMPORARIES != 0
            && let Some(frame) = self.frames.last_mut()
        {
            frame.holders.insert(variable);
        }
    }

    /// Notes that an expression is kept among the definitions of `owner`, or else for good.
    #[inline]
    pub(super) fn note_kept(&mut self, expr: &Expr, owner: Option<Symbol>) {
        if expr.mentions() & TEMPORARIES != 0 && !self.frames.is_empty() {
            self.link(expr, owner);
        }
    }

    /// Notes that a value is being kept, so that no temporary in it is freed.
    #[inline]
    pub fn note_escape(&mut self, value: &Expr) {
        self.note_kept(value, None);
    }

    fn link(&mut self, expr: &Expr, owner: Option<Symbol>) {
        let frames = &mut self.frames;
        let mut found = |local: Symbol| {
            if owner != Some(local)
                && let Ok(level) =
                    frames.binary_search_by_key(&local.serial(), |frame| frame.serial)
            {
                let sibling = owner.filter(|owner| owner.serial() == local.serial());
                frames[level].links.insert((local, sibling));
            }
        };
        if !search(expr, TEMPORARIES, &mut { SEARCH_STEPS }, &mut found) {
            frames.iter_mut().for_each(|frame| frame.keeps_all = true);
        }
    }
}
