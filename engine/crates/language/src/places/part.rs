//! Part specifications: reading parts, and assigning to them in place.

use ferberite_core::eval::{Eval, Session};
use ferberite_core::expr::array::{Array, Pick};
use ferberite_core::expr::{Expr, Symbol, View, deep};
use ferberite_core::structure::array::checked_size;
use ferberite_core::structure::elements::{element, is_collection, with_parts};
use ferberite_core::structure::span::{Span, index_at};

use crate::sym;

/// Why an index names no part.
pub enum PartError {
    /// There are more indices than levels.
    TooDeep,
    /// Not an index of any expression.
    Malformed(Expr),
    Absent {
        index: Expr,
        within: Expr,
    },
    SpanDoesNotFit {
        span: Span,
        within: Expr,
    },
}

impl PartError {
    /// Gives the message of `caller` about the part expression `whole`.
    pub fn report(self, session: &mut Session, caller: Symbol, whole: &Expr) {
        match self {
            Self::TooDeep => session.message(caller, "partd", std::slice::from_ref(whole)),
            Self::Malformed(index) => session.message(caller, "pkspec1", &[index]),
            Self::Absent { index, within } => session.message(caller, "partw", &[index, within]),
            Self::SpanDoesNotFit { span, within } => {
                let [first, last] = span.ends();
                session.message(caller, "take", &[first, last, within]);
            }
        }
    }
}

/// A place in an expression.
pub(super) enum Slot {
    Head,
    Element(usize),
    /// A key that an association does not have.
    NewKey(Expr),
}

/// What one index names. Several places keep the head around them, and one does not.
pub(super) enum Selection {
    One(Slot),
    Several(Vec<Slot>),
}

fn slot(expr: &Expr, index: &Expr) -> Result<Slot, PartError> {
    let absent = || match expr.is_atom() {
        true => PartError::TooDeep,
        false => PartError::Absent {
            index: index.clone(),
            within: expr.clone(),
        },
    };
    let key = match (index.as_i64(), index.as_call(sym::Key)) {
        (Some(0), _) => return Ok(Slot::Head),
        (Some(position), _) => {
            return index_at(position, expr.length())
                .map(Slot::Element)
                .ok_or_else(absent);
        }
        (_, Some([key])) => key,
        _ if index.as_str().is_some() => index,
        _ if index.is_integer() => return Err(absent()),
        _ => return Err(PartError::Malformed(index.clone())),
    };
    let association = expr.as_association().ok_or_else(absent)?;
    Ok(association
        .index_of(key)
        .map_or_else(|| Slot::NewKey(key.clone()), Slot::Element))
}

pub(super) fn selection(expr: &Expr, index: &Expr) -> Result<Selection, PartError> {
    let span = Span::parse(index);
    if expr.is_atom() && (span.is_some() || index.has_head(sym::List)) {
        return Err(PartError::TooDeep);
    }
    if let Some(span) = span {
        let indices = span
            .indices(expr.length())
            .ok_or_else(|| PartError::SpanDoesNotFit {
                span,
                within: expr.clone(),
            })?;
        return Ok(Selection::Several(indices.map(Slot::Element).collect()));
    }
    match index.as_list() {
        Some(indices) => indices
            .iter()
            .map(|index| slot(expr, index))
            .collect::<Result<_, _>>()
            .map(Selection::Several),
        None => slot(expr, index).map(Selection::One),
    }
}

/// What the indices take on each level of a packed array, if each names at least one element.
fn picks(array: &Array, indices: &[Expr]) -> Option<Vec<Pick>> {
    let pick = |(index, &length): (&Expr, &usize)| {
        let at = |position: &Expr| index_at(position.as_i64()?, length);
        let several: Vec<usize> = match Span::parse(index) {
            Some(span) => span.indices(length)?.collect(),
            None if index.has_head(sym::List) => index
                .parts()
                .map(|index| at(&index))
                .collect::<Option<_>>()?,
            None => return at(index).map(Pick::One),
        };
        (!several.is_empty()).then_some(Pick::Several(several))
    };
    let picks: Vec<Pick> = indices
        .iter()
        .zip(array.dimensions().get(..indices.len())?)
        .map(pick)
        .collect::<Option<_>>()?;
    // Repeated indices can ask for far more than the array holds.
    let is_list = |index: &Expr| index.has_head(sym::List);
    (!indices.iter().any(is_list) || checked_size(&array.picked_dimensions(&picks)).is_ok())
        .then_some(picks)
}

/// The place in a packed array of the entry that the indices name.
#[inline]
fn entry_place(array: &Array, indices: &[Expr]) -> Option<usize> {
    let mut levels = indices.iter().zip(array.dimensions());
    (indices.len() == array.rank()).then_some(())?;
    levels.try_fold(0, |place, (index, &length)| {
        Some(place * length + index_at(index.as_i64()?, length)?)
    })
}

/// What an association gives for a key that it does not have.
pub fn missing_key(key: &Expr) -> Expr {
    Expr::call(sym::Missing, [Expr::string("KeyAbsent"), key.clone()])
}

/// `expr[[indices]]`, unevaluated.
pub fn part(expr: &Expr, indices: &[Expr]) -> Result<Expr, PartError> {
    let Some((index, inner)) = indices.split_first() else {
        return Ok(expr.clone());
    };
    if inner.is_empty()
        && index.has_head(sym::Span)
        && let Some(range) = Span::parse(index).and_then(|span| span.range(expr.length()))
        && let Some(sublist) = expr.long_sublist(range)
    {
        return Ok(sublist);
    }
    if let Some(array) = expr.as_array() {
        if let Some(place) = entry_place(array, indices) {
            return Ok(array.entry(place));
        }
        if let Some(picks) = picks(array, indices) {
            return Ok(array.picked(&picks));
        }
    }
    let read = |slot: &Slot| match slot {
        Slot::Head => deep(|| part(expr.head(), inner)),
        Slot::Element(index) => {
            expr.descend(|| part(&element(expr, *index).unwrap_or_default(), inner))
        }
        Slot::NewKey(key) => Ok(missing_key(key)),
    };
    let slots = match selection(expr, index)? {
        Selection::One(slot) => return read(&slot),
        Selection::Several(slots) => slots,
    };
    let keyed = |slot: &Slot| {
        let value = read(slot)?;
        Ok(match (expr.as_association(), slot) {
            (Some(association), Slot::Element(index)) => {
                Expr::rule(association.entry(*index).0.clone(), value)
            }
            (_, Slot::NewKey(key)) => Expr::rule(key.clone(), value),
            _ => value,
        })
    };
    Ok(with_parts(
        expr,
        slots.iter().map(keyed).collect::<Result<_, _>>()?,
    ))
}

/// Performs `target[[indices]] = value` in place. False, after a message, if there is no such part.
pub fn assign_part(
    session: &mut Session,
    target: &mut Expr,
    indices: &[Expr],
    value: Expr,
) -> Eval<bool> {
    if matches!(target.view(), View::Opaque(_)) {
        let place = Expr::call(
            sym::Part,
            [target.clone()].into_iter().chain(indices.iter().cloned()),
        );
        if let Some(changed) = (session.hooks.arrays.with_part)(session, &place, &value)? {
            *target = changed;
            return Ok(true);
        }
    }
    let stays_evaluated = session.is_evaluated(target) && is_settled(session, &value);
    if let Err(error) = assign(target, indices, value) {
        let whole = Expr::call(
            sym::Part,
            [target.clone()].into_iter().chain(indices.iter().cloned()),
        );
        error.report(session, sym::Set, &whole);
        return Ok(false);
    }
    if stays_evaluated {
        restamp(session, target, indices);
    }
    Ok(true)
}

/// Whether an evaluated list is still evaluated with this among its elements.
pub fn is_settled(session: &Session, element: &Expr) -> bool {
    match element.as_symbol() {
        Some(symbol) => symbol != sym::Nothing && session.value(symbol).is_none(),
        None => {
            element.is_atom() || session.is_evaluated(element) && !element.has_head(sym::Sequence)
        }
    }
}

/// Marks the lists and associations on the way to changed parts as evaluated, so that a loop of
/// assignments does not walk them at each step. False if another head is on the way.
fn restamp(session: &Session, expr: &Expr, indices: &[Expr]) -> bool {
    let Some((index, inner)) = indices.split_first() else {
        return true;
    };
    let below = |slot: &Slot| match slot {
        Slot::Element(_) if inner.is_empty() => true,
        Slot::Element(index) => {
            element(expr, *index).is_some_and(|element| deep(|| restamp(session, &element, inner)))
        }
        _ => false,
    };
    let settled = expr.as_array().is_some()
        || is_collection(expr)
            && match selection(expr, index) {
                Ok(Selection::One(slot)) => below(&slot),
                Ok(Selection::Several(slots)) => slots.iter().all(below),
                Err(_) => false,
            };
    if settled {
        session.mark_evaluated(expr);
    }
    settled
}

/// On an error nothing has changed.
fn assign(target: &mut Expr, indices: &[Expr], value: Expr) -> Result<(), PartError> {
    let Some((index, inner)) = indices.split_first() else {
        *target = value;
        return Ok(());
    };
    if let Some(picks) = target.as_array().and_then(|array| picks(array, indices))
        && target.assign_packed(&picks, &value)
    {
        return Ok(());
    }
    let slots = match selection(target, index)? {
        Selection::One(slot) => return assign_slot(target, slot, inner, value),
        Selection::Several(slots) => slots,
    };
    // Only a deeper index can still fail, and then the parts already changed must be put back.
    let original = (!inner.is_empty()).then(|| target.clone());
    let spread = value.as_list().filter(|values| values.len() == slots.len());
    let outcome = slots.into_iter().enumerate().try_for_each(|(place, slot)| {
        assign_slot(
            target,
            slot,
            inner,
            spread.map_or(&value, |values| &values[place]).clone(),
        )
    });
    if let (Err(_), Some(original)) = (&outcome, original) {
        *target = original;
    }
    outcome
}

fn assign_slot(
    target: &mut Expr,
    slot: Slot,
    inner: &[Expr],
    value: Expr,
) -> Result<(), PartError> {
    match slot {
        Slot::Element(index) => target
            .update_element(index, |element| deep(|| assign(element, inner, value)))
            .unwrap_or(Err(PartError::TooDeep)),
        Slot::Head if !target.is_atom() => {
            let mut head = target.head().clone();
            deep(|| assign(&mut head, inner, value))?;
            *target = Expr::call(head, target.parts());
            Ok(())
        }
        Slot::NewKey(key) if inner.is_empty() => {
            target.associate(Expr::rule(key, value));
            Ok(())
        }
        Slot::Head | Slot::NewKey(_) => Err(PartError::TooDeep),
    }
}

/// The `k` of `Key[k]`. Anything else stands for itself.
pub fn bare_key(key: &Expr) -> &Expr {
    match key.as_call(sym::Key) {
        Some([key]) => key,
        _ => key,
    }
}
