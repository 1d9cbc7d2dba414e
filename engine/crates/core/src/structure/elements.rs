//! Elements: the arguments of an expression, or the values of an association.
//!
//! A function written on these works on lists, on other heads and on associations alike.

use std::borrow::Cow;

use crate::expr::array::Pick;
use crate::expr::{Association, Expr, sym};

/// Whether this is a list or an association.
pub fn is_collection(expr: &Expr) -> bool {
    expr.has_head(sym::List) || expr.as_association().is_some()
}

pub fn elements(expr: &Expr) -> Cow<'_, [Expr]> {
    match expr.as_association() {
        Some(association) => association.values().cloned().collect(),
        None => Cow::Borrowed(expr.args()),
    }
}

/// One element, counted from zero, without unpacking the others.
#[inline]
pub fn element(expr: &Expr, index: usize) -> Option<Expr> {
    match expr.as_association() {
        Some(association) => (index < expr.length()).then(|| association.entry(index).1.clone()),
        None => expr.part(index),
    }
}

/// How a position names the element at `index`: by its number from 1, or as `Key[key]`.
#[inline]
pub fn index_name(expr: &Expr, index: usize) -> Expr {
    match expr.as_association() {
        Some(association) => Expr::call(sym::Key, [association.entry(index).0.clone()]),
        None => (index + 1).into(),
    }
}

/// The head of `expr` on `parts`. For an association these are rules.
pub fn with_parts(expr: &Expr, parts: Vec<Expr>) -> Expr {
    let rebuilt = Expr::from_vec(expr.head().clone(), parts);
    match expr
        .as_association()
        .and_then(|_| Association::from_rules(&rebuilt))
    {
        Some(association) => association.into(),
        None => rebuilt,
    }
}

/// `expr` with only the elements at `indices`, in that order.
pub fn select(expr: &Expr, indices: impl IntoIterator<Item = usize>) -> Expr {
    if let Some(array) = expr.as_array() {
        let length = expr.length();
        let indices: Vec<usize> = indices
            .into_iter()
            .filter(|&index| index < length)
            .collect();
        return match indices.is_empty() {
            true => Expr::list([]),
            false => array.picked(&[Pick::Several(indices)]),
        };
    }
    with_parts(
        expr,
        indices
            .into_iter()
            .filter_map(|index| expr.part(index))
            .collect(),
    )
}

/// The head of `expr` on new elements, each standing for the old one at its index, whose key it keeps.
/// An association is left as a plain `Association[…]` of rules, so that its new values get evaluated.
pub fn with_indexed_elements(
    expr: &Expr,
    elements: impl IntoIterator<Item = (usize, Expr)>,
) -> Expr {
    let elements = elements.into_iter();
    if expr.as_association().is_none() {
        return expr.with_args(elements.map(|(_, element)| element));
    }
    expr.with_args(elements.filter_map(|(index, value)| {
        let rule = expr.part(index)?;
        Some(rule.with_args([rule.part(0)?, value]))
    }))
}

/// As [`with_indexed_elements`], with one new element for each old one.
pub fn with_elements(expr: &Expr, elements: impl IntoIterator<Item = Expr>) -> Expr {
    with_indexed_elements(expr, elements.into_iter().enumerate())
}
