//! Values that are not there.

use ferberite_core::arguments::{level_spec, need};
use ferberite_core::eval::{Builtin, Outcome, Session};
use ferberite_core::expr::Expr;
use ferberite_core::structure::level::Levels;

use crate::sym;

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("Missing"),
    Builtin::new("MissingQ").function(1, 1, |_, call| {
        Ok(Some(call.args()[0].has_head(sym::Missing).into()))
    }),
    Builtin::new("DeleteMissing").function(1, 2, delete_missing),
];

fn delete_missing(session: &mut Session, call: &Expr) -> Outcome {
    let levels = need!(level_spec(session, call, 1, Levels::ELEMENTS));
    levels
        .rebuild(&call.args()[0], |part, _| {
            Ok((!part.has_head(sym::Missing)).then_some(part))
        })
        .map(Some)
}
