//! `OutputForm`: exponents above the line, and fractions over a bar.

use ferberite_core::eval::{Alignment, Attempt, Block, Builtin, Call, Failure, Session};
use ferberite_core::expr::Expr;
use ferberite_core::syntax::{Form, SignedFraction};

use crate::sym;

pub static BUILTINS: &[Builtin] = &[Builtin::new("OutputForm").layout(1, 1, output_form)];

fn output_form(call: &mut Call, form: Form) -> Attempt {
    if form == Form::TeX {
        return Err(Failure::Unknown);
    }
    Ok(block(call.session, &call.args[0])?.into())
}

fn block(session: &mut Session, expr: &Expr) -> Attempt<Block> {
    let planar = expr.descend(|| planar(session, expr))?;
    Ok(session.as_block(&planar)?)
}

/// The expression with a block for each power and fraction.
fn planar(session: &mut Session, expr: &Expr) -> Attempt {
    session.tick()?;
    let has_own_layout = |head| session.builtin(head).is_some_and(|it| it.layout.is_some());
    match expr.head_symbol() {
        Some(sym::SeriesData | sym::InputForm | sym::FullForm | sym::TeXForm) => {
            return Ok(expr.clone());
        }
        Some(head) if has_own_layout(head) => return Ok(expr.clone()),
        _ => {}
    }
    if let Some(fraction) = SignedFraction::of(expr) {
        let (above, below) = (
            block(session, &fraction.above)?,
            block(session, &fraction.below)?,
        );
        let (bar, baseline) = (
            Block::filled('-', above.width().max(below.width()), 1)?,
            above.height(),
        );
        let quotient =
            Block::stacked(vec![above, bar, below], Alignment::Centre)?.with_baseline(baseline);
        // In parentheses, the sign does not run into the bar.
        return Ok(match fraction.is_negative {
            true => Expr::call(
                sym::Times,
                [Expr::MINUS_ONE, parenthesised(quotient)?.into()],
            ),
            false => quotient.into(),
        });
    }
    match expr.as_power() {
        Some((base, exponent)) if *exponent != Expr::ratio(1, 2) => {
            let is_simple = match base.as_number() {
                Some(number) => {
                    number.is_real() && !base.is_negative_number() && !base.head().is(sym::Rational)
                }
                None => !base.is_arithmetic() && !base.is_relation(),
            };
            let mut base = block(session, base)?;
            if !is_simple {
                base = parenthesised(base)?;
            }
            let exponent = match exponent.is_rational() {
                true => session.as_block(exponent)?,
                false => block(session, exponent)?,
            };
            let baseline = exponent.height() + base.baseline();
            Ok(Block::beside(vec![base, exponent.with_baseline(baseline)])?.into())
        }
        Some((base, exponent)) => {
            Ok(expr.with_args([block(session, base)?.into(), exponent.clone()]))
        }
        None => expr.try_map_args(|part| planar(session, part)),
    }
}

fn parenthesised(block: Block) -> Attempt<Block> {
    Ok(Block::beside(vec![
        Block::line("("),
        block,
        Block::line(")"),
    ])?)
}
