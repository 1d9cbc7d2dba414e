//! Patterns that leave no choice open, and so need neither a session nor backtracking.

use super::{Kind, Pattern};
use crate::eval::substitute::{Bindings, Bound};
use crate::expr::Expr;

impl Pattern {
    /// Matches a literal or a blank, named or not. `None` for other patterns. The caller undoes the binding.
    #[inline]
    pub(super) fn match_simple(&self, expr: &Expr, bindings: &mut Bindings) -> Option<bool> {
        let has_head = |head: &Option<Expr>| head.as_ref().is_none_or(|head| expr.head() == head);
        match &self.kind {
            Kind::Literal(literal) => Some(literal == expr),
            Kind::Blank(head) => Some(has_head(head)),
            Kind::Named { name, inner, .. } if let Kind::Blank(head) = &inner.kind => {
                Some(has_head(head) && bindings.bind(*name, Bound::One(expr.clone())))
            }
            _ => None,
        }
    }

    /// Whether the pattern takes one argument, and a glance shows that this is not it.
    #[inline]
    pub(super) fn refuses(&self, expr: &Expr) -> bool {
        self.is_single()
            && match &self.core().kind {
                Kind::Literal(literal) => literal != expr,
                Kind::Blank(Some(head)) => expr.head() != head,
                _ => false,
            }
    }

    /// Matches `head[args…]`, where the head is neither Flat nor Orderless. `None` if that takes the full matcher.
    #[inline]
    pub fn match_simple_call(
        &self,
        head: &Expr,
        args: &[Expr],
        bindings: &mut Bindings,
    ) -> Option<bool> {
        let Kind::Call {
            head: wanted,
            args: patterns,
        } = &self.kind
        else {
            return None;
        };
        if !patterns.iter().all(Pattern::is_single) {
            return None;
        }
        if patterns.len() != args.len() || !wanted.match_simple(head, bindings)? {
            return Some(false);
        }
        for (pattern, arg) in patterns.iter().zip(args) {
            if !pattern.match_simple(arg, bindings)? {
                return Some(false);
            }
        }
        Some(true)
    }
}
