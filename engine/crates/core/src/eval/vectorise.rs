//! Calls on packed arrays, which skip the trees that threading would build.

use std::borrow::Cow;

use ferberite_kernel::guard;

use super::{Attributes, Builtin, Outcome, RuleKind, Session};
use crate::expr::array::{Array, WORTH_PACKING};
use crate::expr::{Args, Expr, View, sym};

impl Session {
    /// What the call's tree would evaluate to, or `None` to leave it to the tree.
    #[inline]
    pub(super) fn vectorise(&mut self, builtin: &Builtin, call: &Expr) -> Outcome {
        if call
            .args()
            .iter()
            .any(|arg| matches!(arg.view(), View::Opaque(_)))
        {
            return (self.hooks.arrays.on_atom)(self, call);
        }
        let threads = builtin.attributes.contains(THREADED);
        let is_large = |arg: &Expr| {
            arg.has_head(sym::List)
                && (arg.as_array().is_some() || threads && arg.length() >= WORTH_PACKING)
        };
        if !threads && builtin.vectorised.is_none()
            || !call.args().iter().any(is_large)
            || self.has_rules(builtin.symbol, RuleKind::Down)
            || self.attributes(builtin.symbol).contains(THREADED) != threads
            || !(builtin.arity.0..=builtin.arity.1).contains(&call.length())
            || call.mentions() & self.symbols_with_up_values != 0
                && call.args().iter().any(|arg| {
                    let symbol = arg.root_symbol();
                    symbol.is_some_and(|symbol| self.has_rules(symbol, RuleKind::Up))
                })
        {
            return Ok(None);
        }
        match builtin.vectorised {
            Some(vectorised) if !threads => vectorised(self, call),
            _ => self.nested(|session| session.thread_arrays(builtin, call)),
        }
    }

    fn thread_arrays(&mut self, builtin: &Builtin, call: &Expr) -> Outcome {
        let Some((call, dimensions)) = conformed(call)? else {
            return Ok(None);
        };
        if let Some(vectorised) = builtin.vectorised
            && let Some(result) = vectorised(self, &call)?
        {
            return Ok(Some(result));
        }
        let arrays: Vec<Option<&Array>> = call.args().iter().map(Expr::as_array).collect();
        let size = dimensions.iter().product();
        let mut values = Vec::with_capacity(size);
        for place in 0..size {
            self.tick()?;
            let entry = |(arg, array): (&Expr, &Option<&Array>)| {
                array.map_or_else(|| arg.clone(), |array| array.entry(place))
            };
            let args: Args = call.args().iter().zip(&arrays).map(entry).collect();
            let quick = builtin
                .shortcut
                .filter(|_| args.iter().all(Expr::is_number))
                .and_then(|shortcut| shortcut(&args));
            values.push(match quick {
                Some(value) => value,
                None => self.evaluate(&Expr::from_args(call.head().clone(), args))?,
            });
        }
        Ok(Some(Expr::nested(&dimensions, values)))
    }
}

const THREADED: Attributes = Attributes::LISTABLE.union(Attributes::NUMERIC_FUNCTION);

/// The call with each list as a packed array, all of the same dimensions, and those dimensions.
fn conformed(call: &Expr) -> Result<Option<(Expr, Vec<usize>)>, guard::Halt> {
    let mut arrays = Vec::new();
    for arg in call.args() {
        arrays.push(match arg.head_symbol() {
            Some(sym::List) if let Some(array) = Array::of(arg) => Some(array),
            Some(sym::List | sym::Association) => return Ok(None),
            _ => None,
        });
    }
    let Some(deepest) = arrays.iter().flatten().max_by_key(|array| array.rank()) else {
        return Ok(None);
    };
    guard::check_length(deepest.size() as u64)?;
    let dimensions = deepest.dimensions().to_vec();
    let fits = |array: &Cow<Array>| dimensions.starts_with(array.dimensions());
    if !arrays.iter().flatten().all(fits) {
        return Ok(None);
    }
    let args = call
        .args()
        .iter()
        .zip(arrays)
        .map(|(arg, array)| match array {
            Some(array) if array.rank() < dimensions.len() => array.spread(&dimensions).into(),
            Some(Cow::Owned(array)) => array.into(),
            _ => arg.clone(),
        });
    Ok(Some((call.with_args(args), dimensions)))
}
