//! Wrappers that show their content, or a part of it.

use ferberite_core::eval::{Attempt, Block, Builtin, Call, MANY, Session};
use ferberite_core::expr::Expr;
use ferberite_core::numeric::to_f64;
use ferberite_core::syntax::{self, Form};

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Format").layout(1, 2, |call, _| {
        Ok(match call.args {
            [content, form] => Expr::call(form, [content.clone()]),
            _ => call.args[0].clone(),
        })
    }),
    Builtin::new("Style").layout(1, MANY, content),
    Builtin::new("TraditionalForm").layout(1, 1, content),
    Builtin::new("Short").layout(1, 2, short).messages(&[(
        "npos",
        "A positive number is expected at position `1` in `2`.",
    )]),
];

const LINE: f64 = 78.0;

fn content(call: &mut Call, _: Form) -> Attempt {
    call.get(0)
}

fn short(call: &mut Call, _: Form) -> Attempt {
    let lines = match call.args.len() {
        1 => 1.0,
        _ => call.read(1, "npos", |lines| {
            to_f64(lines).filter(|&lines| lines > 0.0)
        })?,
    };
    shortened(
        call.session,
        &call.args[0],
        (lines * LINE).min(1e9) as usize,
    )
}

/// Keeps parts from both ends in turn while they fit.
fn shortened(session: &mut Session, expr: &Expr, room: usize) -> Attempt {
    const BETWEEN: usize = 3;
    const OMISSION: usize = 12;
    let width = |part: &Expr| syntax::format_start(part, Form::Display, room).len();
    if expr.is_atom() || width(expr) <= room {
        return Ok(expr.clone());
    }
    let (mut ends, mut left) = ([Vec::new(), Vec::new()], room.saturating_sub(OMISSION));
    let mut parts = expr.parts();
    for end in [0, 1].into_iter().cycle() {
        session.tick()?;
        let Some(part) = (if end == 0 {
            parts.next()
        } else {
            parts.next_back()
        }) else {
            break;
        };
        match left.checked_sub(width(&part) + BETWEEN) {
            Some(rest) => left = rest,
            None if left > 2 * OMISSION && !part.is_atom() => {
                ends[end].push(expr.descend(|| shortened(session, &part, left))?);
                break;
            }
            None => break,
        }
        ends[end].push(part);
    }
    let [mut kept, last] = ends;
    let count = expr.length() - kept.len() - last.len();
    kept.extend((count > 0).then(|| Block::line(&format!("<<{count}>>")).into()));
    Ok(expr.with_args(kept.into_iter().chain(last.into_iter().rev())))
}
