//! Generalised outer and inner products.

use ferberite_core::arguments::messages::HEADS;
use ferberite_core::arguments::{alike, argument, as_limit, need, unkeyed};
use ferberite_core::eval::{Builtin, Eval, MANY, Outcome, Session};
use ferberite_core::expr::{Expr, deep};
use ferberite_core::structure::array;
use ferberite_core::structure::elements::{elements, with_elements};

use crate::sym;

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Outer")
        .function(1, MANY, outer)
        .messages(&[HEADS]),
    Builtin::new("Inner").function(3, 5, inner).messages(&[
        HEADS,
        (
            "incom",
            "Dimension `2` of `3` has length `1`, but `5` has length `4`.",
        ),
    ]),
];

fn outer(session: &mut Session, call: &Expr) -> Outcome {
    let (function, rest) = (&call.args()[0], &call.args()[1..]);
    if rest.is_empty() {
        return Ok(Some(Expr::call(function, [])));
    }
    let given: Vec<usize> = rest[1..].iter().rev().map_while(as_limit).collect();
    let lists = &rest[..rest.len() - given.len()];
    let head = need!(alike(session, call, 1..1 + lists.len())).head();
    // The last level that is given holds for the lists after it too.
    let levels = given.iter().rev().copied().chain(std::iter::repeat(
        given.first().copied().unwrap_or(usize::MAX),
    ));
    let factors: Vec<(&Expr, usize)> = lists.iter().zip(levels).collect();
    let sizes = factors
        .iter()
        .map(|&(list, levels)| array::dimensions(list, levels));
    array::checked_size(&sizes.flatten().collect::<Vec<_>>())?;
    OuterProduct {
        function,
        head,
        chosen: Vec::new(),
    }
    .expand(session, factors[0], &factors[1..])
    .map(Some)
}

struct OuterProduct<'a> {
    function: &'a Expr,
    head: &'a Expr,
    chosen: Vec<Expr>,
}

impl OuterProduct<'_> {
    /// Goes down at most `levels` levels of `part`, then on to the later factors.
    fn expand(
        &mut self,
        session: &mut Session,
        (part, levels): (&Expr, usize),
        later: &[(&Expr, usize)],
    ) -> Eval<Expr> {
        session.tick()?;
        if levels > 0 && !part.is_atom() && part.head() == self.head {
            let expand =
                |element: &Expr| deep(|| self.expand(session, (element, levels - 1), later));
            return Ok(with_elements(
                part,
                elements(part)
                    .iter()
                    .map(expand)
                    .collect::<Eval<Vec<_>>>()?,
            ));
        }
        self.chosen.push(part.clone());
        let product = match later.split_first() {
            Some((&next, later)) => self.expand(session, next, later),
            None => Ok(Expr::call(self.function, self.chosen.iter().cloned())),
        };
        self.chosen.pop();
        product
    }
}

fn inner(session: &mut Session, call: &Expr) -> Outcome {
    let args = call.args();
    let (left, right) = (
        need!(alike(session, call, 1..3)),
        need!(unkeyed(session, call, 2)),
    );
    let rank = array::dimensions(left, usize::MAX).len();
    let slot = match args.len() {
        5 => need!(argument(session, call, 4, "intpm", |slot| slot
            .as_usize()?
            .checked_sub(1)
            .filter(|&slot| slot < rank))),
        _ => rank - 1,
    };
    let length = array::dimensions(left, rank)[slot];
    if length != right.length() {
        return session.reject(
            call,
            "incom",
            &[
                length.into(),
                (slot + 1).into(),
                left.clone(),
                right.length().into(),
                right.clone(),
            ],
        );
    }
    let sum = call.part(3).unwrap_or(sym::Plus.into());
    array::contract(left, slot, right, |pairs| {
        Ok(Expr::call(
            &sum,
            pairs.map(|pair| Expr::call(&args[0], pair)),
        ))
    })
    .map(Some)
}
