//! Normal: from series and associations to ordinary expressions.

use ferberite_core::eval::{Builtin, Outcome, Session};
use ferberite_core::expr::{Expr, Symbol, View};

use crate::sym;

pub static BUILTINS: &[Builtin] = &[Builtin::new("Normal").function(1, 2, normal)];

fn normal(session: &mut Session, call: &Expr) -> Outcome {
    let wanted = |head: Symbol| {
        call.args()
            .get(1)
            .is_none_or(|heads| heads.operands(sym::List).contains(&head.into()))
    };
    let mut expr = call.args()[0].clone();
    if wanted(sym::Association) {
        expr = expr.replace(&mut |part| match part.as_association() {
            Some(_) => Some(Expr::list(part.parts())),
            None if matches!(part.view(), View::Opaque(_))
                && !part.is_same(&call.args()[0])
                && call.length() == 1 =>
            {
                Some(call.with_args([part.clone()]))
            }
            // A packed sum or series holds no association worth unpacking it for.
            None => part.packed_data().map(|_| part.clone()),
        });
    }
    for wrapper in [sym::ConditionalExpression, sym::Dispatch] {
        if wanted(wrapper) {
            expr = unwrapped(&expr, wrapper);
        }
    }
    Ok(Some(if wanted(sym::SeriesData) {
        (session.hooks.series.normal)(&expr)
    } else {
        expr
    }))
}

/// Puts its first argument for each call of `wrapper`.
fn unwrapped(expr: &Expr, wrapper: Symbol) -> Expr {
    expr.replace(&mut |part| match part.mentions() & wrapper.mask() {
        0 => Some(part.clone()),
        _ if part.packed_data().is_some() => Some(part.clone()),
        _ => Some(part.as_call(wrapper)?.first()?)
            .map(|inner| part.descend(|| unwrapped(inner, wrapper))),
    })
}
