//! Which of two patterns is the more general, to order definitions.

use super::{Kind, Pattern};
use crate::expr::{Expr, deep};

impl Pattern {
    /// Whether this pattern certainly matches all that `special` matches, if no name occurs in it twice.
    pub fn covers(&self, special: &Self) -> bool {
        deep(|| match (&self.kind, &special.kind) {
            (Kind::Named { inner, .. } | Kind::Preference(inner, _), _) => inner.covers(special),
            (Kind::Test(general, test), Kind::Test(special, other)) if test == other => {
                general.covers(special)
            }
            (
                _,
                Kind::Named { inner, .. }
                | Kind::Preference(inner, _)
                | Kind::Test(inner, _)
                | Kind::Condition(inner, _)
                | Kind::Except(_, inner),
            ) => self.covers(inner),
            (_, Kind::Alternatives(choices, _)) => choices.iter().all(|choice| self.covers(choice)),
            (Kind::Alternatives(choices, _), _) => {
                choices.iter().any(|choice| choice.covers(special))
            }
            (Kind::Optional(general, _), Kind::Optional(special, _)) => general.covers(special),
            (Kind::Optional(general, _), _) => general.covers(special),
            (Kind::Blank(head), _) => {
                self.least <= special.least
                    && special.most <= self.most
                    && head.as_ref().is_none_or(|head| special.implies_head(head))
            }
            (Kind::Literal(general), Kind::Literal(special)) => general == special,
            (Kind::Options, Kind::Options) => true,
            (
                Kind::Repeated { item, times },
                Kind::Repeated {
                    item: other,
                    times: other_times,
                },
            ) => times.0 <= other_times.0 && other_times.1 <= times.1 && item.covers(other),
            (
                Kind::Call { head, args },
                Kind::Call {
                    head: other_head,
                    args: other_args,
                },
            ) => head.covers(other_head) && covers_all(args, other_args),
            (Kind::Call { head, args }, Kind::Literal(literal)) if !literal.is_atom() => {
                let as_pattern = |part: &Expr| Pattern {
                    kind: Kind::Literal(part.clone()),
                    least: 1,
                    most: 1,
                };
                head.covers(&as_pattern(literal.head()))
                    && covers_all(
                        args,
                        &literal.args().iter().map(as_pattern).collect::<Vec<_>>(),
                    )
            }
            _ => false,
        })
    }

    fn implies_head(&self, wanted: &Expr) -> bool {
        match &self.core().kind {
            Kind::Literal(literal) => literal.head() == wanted,
            Kind::Blank(head) => head.as_ref() == Some(wanted),
            Kind::Call { head, .. } => matches!(&head.kind, Kind::Literal(head) if head == wanted),
            Kind::Repeated { item, .. } => deep(|| item.implies_head(wanted)),
            _ => false,
        }
    }
}

/// Whether the general arguments can share out the special ones.
fn covers_all(general: &[Pattern], special: &[Pattern]) -> bool {
    // reached[n] says that the general patterns so far cover the first n special ones.
    let mut reached = vec![false; special.len() + 1];
    reached[0] = true;
    for pattern in general {
        let open_ended =
            pattern.most == super::UNBOUNDED && matches!(pattern.core().kind, Kind::Blank(_));
        let mut next = if pattern.least == 0 {
            reached.clone()
        } else {
            vec![false; reached.len()]
        };
        for (index, item) in special.iter().enumerate() {
            next[index + 1] |= (reached[index] || open_ended && next[index])
                && pattern.covers(item)
                || open_ended
                    && next[index]
                    && item.least == 0
                    && matches!(pattern.core().kind, Kind::Blank(None));
        }
        reached = next;
    }
    reached[special.len()]
}
