//! The option `AllowedHeads`, which lets other expressions than lists be the rows of an array.

use ferberite_core::eval::{Attempt, Builtin, Call};
use ferberite_core::expr::{Expr, Symbol, deep};
use ferberite_core::structure::array::push_checked;
use ferberite_core::structure::elements::{elements, is_collection, with_elements};
use ferberite_core::symbols;

use crate::sym;

symbols! { AllowedHeads, Inherited }

pub static BUILTINS: &[Builtin] = &[Builtin::of(AllowedHeads)];

pub const ALLOWED_HEADS: (Symbol, &str) = (AllowedHeads, "Automatic");

pub enum Rows {
    /// Lists and associations.
    Collections,
    Any,
    Headed(Vec<Expr>),
}

impl Rows {
    /// The setting for the array in a call's first argument. `None` for `Automatic`.
    pub fn read(call: &mut Call) -> Attempt<Option<Self>> {
        let own = call.args[0].head();
        call.read_option(AllowedHeads, |value| {
            Some(match value.as_symbol() {
                Some(sym::Automatic) => None,
                Some(sym::All) => Some(Self::Any),
                _ if value.is(Inherited) => Some(Self::Headed(vec![own.clone()])),
                _ if value.as_str() == Some("ListLike") => Some(Self::Collections),
                None if value.is_atom() => return None,
                _ => Some(Self::Headed(value.operands(sym::List).to_vec())),
            })
        })
    }

    pub fn allow(&self, expr: &Expr) -> bool {
        match self {
            Self::Collections => is_collection(expr),
            Self::Any => !expr.is_atom(),
            Self::Headed(heads) => !expr.is_atom() && heads.contains(expr.head()),
        }
    }

    /// The first row of each level, down to the last on which all rows match.
    pub fn models(&self, array: &Expr, max_rank: usize) -> Attempt<Vec<Expr>> {
        let (mut models, mut rows) = (Vec::new(), vec![array.clone()]);
        while let Some(model) = rows.first().filter(|_| models.len() < max_rank).cloned() {
            let mut below = Vec::new();
            for row in &rows {
                let Some(entries) = aligned(row, &model).filter(|_| self.allow(row)) else {
                    return Ok(models);
                };
                for entry in entries {
                    push_checked(&mut below, entry)?;
                }
            }
            models.push(model);
            rows = below;
        }
        Ok(models)
    }
}

/// The elements of a row in the order of the model's, if it has the same length and the same keys.
fn aligned(row: &Expr, model: &Expr) -> Option<Vec<Expr>> {
    match (row.as_association(), model.as_association()) {
        _ if row.length() != model.length() => None,
        (Some(row), Some(model)) => model.keys().map(|key| row.get(key).cloned()).collect(),
        (None, None) => Some(elements(row).into_owned()),
        _ => None,
    }
}

/// The array as nested lists, if the rows of each level have the head of its model.
pub fn as_lists(array: &Expr, models: &[Expr]) -> Option<Expr> {
    let Some((model, inner)) = models.split_first() else {
        return Some(array.clone());
    };
    let rows = aligned(array, model).filter(|_| array.head() == model.head())?;
    let rows = rows.iter().map(|row| deep(|| as_lists(row, inner)));
    rows.collect::<Option<Vec<_>>>().map(Expr::list)
}

/// Gives nested lists the heads and the keys of the models.
pub fn shaped_as(lists: &Expr, models: &[Expr]) -> Expr {
    match models.split_first() {
        Some((model, inner)) => with_elements(
            model,
            lists.parts().map(|row| deep(|| shaped_as(&row, inner))),
        ),
        None => lists.clone(),
    }
}
