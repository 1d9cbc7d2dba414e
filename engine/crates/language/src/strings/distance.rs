//! How alike two strings or lists are, and whether one reads the same backwards.

use ferberite_core::eval::{Attempt, Builtin, Call};
use ferberite_core::expr::Expr;
use ferberite_kernel::guard::{self, Halt};

use crate::sym;

const fn comparison(name: &str, count: usize, function: fn(&mut Call) -> Attempt) -> Builtin {
    Builtin::new(name)
        .typed(count, count, function)
        .options(&[(sym::IgnoreCase, "False")])
        .messages(&[
            (
                "strl",
                "Argument `1` of `2` must be a string or a list, as the others are.",
            ),
            (
                "idim",
                "Argument `1` of `2` differs in length from the first.",
            ),
        ])
}

pub static BUILTINS: &[Builtin] = &[
    comparison("EditDistance", 2, |call| {
        Ok(edit_distance(&units(call, 0)?, &units(call, 1)?)?.into())
    }),
    comparison("HammingDistance", 2, |call| {
        let (left, right) = (units(call, 0)?, units(call, 1)?);
        let count = left.iter().zip(&right).filter(|(a, b)| a != b).count();
        if left.len() == right.len() {
            Ok(count.into())
        } else {
            Err(call.wrong(1, "idim"))
        }
    }),
    comparison("LongestCommonSubsequence", 2, longest_common_run),
    comparison("PalindromeQ", 1, |call| {
        let units = match call.args[0].as_integer() {
            Some(integer) => characters(&integer.as_abs().to_string()),
            None if call.args[0].as_str().is_none() && !call.args[0].has_head(sym::List) => {
                return Ok(Expr::FALSE);
            }
            None => units(call, 0)?,
        };
        Ok(units.iter().eq(units.iter().rev()).into())
    }),
];

fn characters(text: &str) -> Vec<Expr> {
    text.chars().map(|it| u32::from(it).into()).collect()
}

/// The elements of a list, or the codes of a string's characters.
fn units(call: &mut Call, index: usize) -> Attempt<Vec<Expr>> {
    let (ignores_case, subject) = (call.option::<bool>(sym::IgnoreCase)?, &call.args[index]);
    let folded = |text: &str| -> String {
        let fold = |it: char| {
            it.to_lowercase()
                .next()
                .filter(|_| ignores_case)
                .unwrap_or(it)
        };
        text.chars().map(fold).collect()
    };
    let element = |item: &Expr| {
        item.as_str()
            .map_or_else(|| item.clone(), |text| Expr::string(folded(text)))
    };
    match (subject.as_str(), subject.as_list()) {
        _ if subject.head() != call.args[0].head() => Err(call.wrong(index, "strl")),
        (Some(text), _) => Ok(characters(&folded(text))),
        (_, Some(items)) => Ok(items.iter().map(element).collect()),
        _ => Err(call.wrong(index, "strl")),
    }
}

pub fn edit_distance<T: PartialEq>(left: &[T], right: &[T]) -> Result<usize, Halt> {
    let mut costs: Vec<usize> = (0..=right.len()).collect();
    for (row, a) in left.iter().enumerate() {
        guard::poll()?;
        let mut diagonal = std::mem::replace(&mut costs[0], row + 1);
        for (column, b) in right.iter().enumerate() {
            let cost =
                (diagonal + usize::from(a != b)).min(costs[column].min(costs[column + 1]) + 1);
            diagonal = std::mem::replace(&mut costs[column + 1], cost);
        }
    }
    Ok(costs[right.len()])
}

fn longest_common_run(call: &mut Call) -> Attempt {
    let (left, right) = (units(call, 0)?, units(call, 1)?);
    let (mut lengths, mut best) = (vec![0; right.len() + 1], 0..0);
    for (row, a) in left.iter().enumerate() {
        guard::poll()?;
        for (column, b) in right.iter().enumerate().rev() {
            lengths[column + 1] = if a == b { lengths[column] + 1 } else { 0 };
            if lengths[column + 1] > best.len() {
                best = row + 1 - lengths[column + 1]..row + 1;
            }
        }
    }
    Ok(match call.args[0].as_str() {
        Some(text) => Expr::string(String::from_iter(
            text.chars().skip(best.start).take(best.len()),
        )),
        None => Expr::list(call.args[0].args()[best].iter().cloned()),
    })
}
