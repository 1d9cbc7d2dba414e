//! Expressions as boxes, in which packages say how their objects are typeset.

use ferberite_core::eval::{Attempt, Attributes, Builtin, Call, Eval, RuleKind, Session};
use ferberite_core::expr::{Expr, Symbol};
use ferberite_core::symbols;
use ferberite_core::syntax::Form;

use crate::evaluation::definition::MakeBoxes;
use crate::sym;

symbols! { FractionBox, RowBox, SqrtBox, SubscriptBox, SuperscriptBox }

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("MakeBoxes")
        .attributes(Attributes::HOLD_ALL_COMPLETE)
        .unprotected()
        .typed(1, 2, make_boxes),
    Builtin::new("ToBoxes").typed(1, 2, |call| {
        Ok(Expr::call(MakeBoxes, call.args.iter().cloned()))
    }),
];

fn make_boxes(call: &mut Call) -> Attempt {
    let expr = call.args[0].clone();
    let Some(form) = call.args.get(1).cloned() else {
        return Ok(Expr::call(MakeBoxes, [expr, sym::StandardForm.into()]));
    };
    if let Some(tag) = expr.root_symbol()
        && let Some(boxes) = call
            .session
            .apply_definitions(tag, RuleKind::Up, call.expr)?
    {
        return Ok(boxes);
    }
    Ok(by_structure(call.session, &expr, &form)?)
}

fn row(items: Vec<Expr>) -> Expr {
    Expr::call(RowBox, [Expr::list(items)])
}

fn fenced(opener: &str, inner: Option<Expr>, closer: &str) -> Vec<Expr> {
    let mut items = vec![Expr::string(opener)];
    items.extend(inner);
    items.push(Expr::string(closer));
    items
}

/// The boxes of the parts between separators, each in parentheses if it has one of the `looser` heads.
fn separated(
    session: &mut Session,
    parts: &[Expr],
    form: &Expr,
    separator: &str,
    looser: &[Symbol],
) -> Eval<Option<Expr>> {
    let mut items = Vec::new();
    for part in parts {
        let boxes = session.call(MakeBoxes, [part.clone(), form.clone()])?;
        let is_signed =
            part.is_number() && part.as_usize().is_none() && looser.contains(&sym::Power);
        let is_loose = is_signed || looser.iter().any(|&head| part.head().is(head));
        items.push(if is_loose {
            row(fenced("(", Some(boxes), ")"))
        } else {
            boxes
        });
        items.push(Expr::string(separator));
    }
    items.pop();
    Ok(if items.len() > 1 {
        Some(row(items))
    } else {
        items.pop()
    })
}

fn by_structure(session: &mut Session, expr: &Expr, form: &Expr) -> Eval<Expr> {
    const TERMS: &[Symbol] = &[sym::Plus, sym::Complex];
    const FACTORS: &[Symbol] = &[sym::Plus, sym::Times, sym::Power];
    if let Some(ratio) = expr.as_rational().filter(|_| !expr.is_integer()) {
        let halves = [ratio.numer().to_string(), ratio.denom().to_string()];
        return Ok(Expr::call(FractionBox, halves.map(Expr::string)));
    }
    if expr.is_atom() {
        return Ok(Expr::string(session.try_format(expr, Form::Input)?));
    }
    let mut of = |parts: &[Expr], separator: &str, looser: &[Symbol]| {
        separated(session, parts, form, separator, looser)
    };
    let args = expr.args();
    Ok(match (expr.head_symbol(), args) {
        (Some(sym::List), _) => row(fenced("{", of(args, ",", &[])?, "}")),
        (Some(sym::Plus), [_, _, ..]) => of(args, "+", &[])?.unwrap_or_default(),
        (Some(sym::Times), [_, _, ..]) => of(args, " ", TERMS)?.unwrap_or_default(),
        (Some(sym::Power), [_, power]) if *power == Expr::ratio(1, 2) => {
            Expr::call(SqrtBox, of(&args[..1], "", &[])?)
        }
        (Some(head @ (sym::Power | sym::Subscript)), [_, _]) => {
            let parts = [of(&args[..1], "", FACTORS)?, of(&args[1..], "", &[])?];
            let kind = if head == sym::Power {
                SuperscriptBox
            } else {
                SubscriptBox
            };
            Expr::call(kind, parts.into_iter().flatten())
        }
        _ => {
            let mut items = Vec::from_iter(of(std::slice::from_ref(expr.head()), "", FACTORS)?);
            items.extend(fenced("[", of(args, ",", &[])?, "]"));
            row(items)
        }
    })
}
