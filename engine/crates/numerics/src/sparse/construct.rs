//! Making sparse arrays from rules, bands and lists, and rules from arrays.

use ferberite_core::arguments::{each, per_level};
use ferberite_core::eval::{Attempt, Builtin, Call, Failure, Rule, Session};
use ferberite_core::expr::{Expr, sym};
use ferberite_core::structure::array::{advance, push_checked};
use ferberite_core::structure::span::index_at;

use super::array::{Sparse, place_of, size};

ferberite_core::symbols! { Band }

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("SparseArray").typed(1, 3, sparse_array).messages(&[
        ("list", "Rules or a rectangular array are expected at position `1` in `2`."),
        ("dims", "The dimensions of `1` are missing, or are not positive integers of a product below 2^63."),
        ("posd", "The position `1` does not fit an array of dimensions `2`."),
        ("valnl", "The value in `1` is a list."),
    ]),
    Builtin::new("Band"),
    Builtin::new("ArrayRules")
        .typed(1, 2, array_rules)
        .messages(&[("rect", "A rectangular array is expected at position `1` in `2`.")]),
];

fn array_rules(call: &mut Call) -> Attempt {
    let (array, background) = (&call.args[0], call.args.get(1));
    let of_list =
        |list: &Expr| match Sparse::of_list(list, background.cloned().unwrap_or(Expr::ZERO)) {
            Err(Failure::Unknown) if list.has_head(sym::List) => Err(call.wrong(0, "rect")),
            outcome => outcome,
        };
    let sparse = match array.as_opaque::<Sparse>() {
        Some(sparse) if background.is_none_or(|it| *it == sparse.background) => sparse.clone(),
        Some(sparse) => of_list(&sparse.dense()?)?,
        None => of_list(array)?,
    };
    let blanks = Expr::list(sparse.dimensions.iter().map(|_| Expr::call(sym::Blank, [])));
    Ok(Expr::list(
        sparse
            .rules()
            .chain([Expr::rule(blanks, sparse.background.clone())]),
    ))
}

fn position(left: &Expr) -> Option<Vec<i64>> {
    each(left, Expr::as_i64).filter(|position| !position.is_empty())
}

/// The rules, with `{p1, p2, …} -> {v1, v2, …}` written out.
fn single_rules(spec: &Expr) -> Option<Vec<Expr>> {
    let mut rules = Vec::new();
    for rule in spec.operands(sym::List) {
        let (left, right) = rule.as_rule()?;
        let are_positions = |items: &&[Expr]| {
            items.iter().all(|item| position(item).is_some())
                && (right.has_head(sym::List) || items.iter().all(|item| item.has_head(sym::List)))
        };
        match (left.as_list().filter(are_positions), right.as_list()) {
            (Some(positions), Some(values)) if positions.len() == values.len() => {
                rules.extend(
                    positions
                        .iter()
                        .zip(values)
                        .map(|(at, value)| rule.with_args([at.clone(), value.clone()])),
                );
            }
            (Some(positions), None) => rules.extend(
                positions
                    .iter()
                    .map(|at| rule.with_args([at.clone(), right.clone()])),
            ),
            _ => rules.push(rule.clone()),
        }
    }
    Some(rules)
}

/// The least dimensions that hold the explicit positions and the finite bands.
fn enclosing(rules: &[Expr]) -> Option<Vec<usize>> {
    let corner = |rule: &Expr| {
        let (left, right) = rule.as_rule()?;
        match left.as_call(Band) {
            Some([start]) if right.has_head(sym::List) => {
                let (start, extents) = (
                    position(start)?,
                    blocks(right, position(start)?.len()).ok()?,
                );
                let reach = |level: usize| {
                    extents
                        .iter()
                        .map(|block| block.dimensions[level] as i64)
                        .sum::<i64>()
                };
                (0..start.len())
                    .map(|level| start[level].checked_add(reach(level) - 1))
                    .collect()
            }
            Some([start, end, ..]) => Some(
                position(start)?
                    .into_iter()
                    .zip(position(end)?)
                    .map(|(a, b)| a.max(b))
                    .collect(),
            ),
            _ => position(left),
        }
    };
    let widen = |all: Vec<i64>, next: Vec<i64>| {
        all.iter()
            .enumerate()
            .map(|(level, &far)| far.max(next.get(level).copied().unwrap_or(0)))
            .collect()
    };
    let corner: Vec<i64> = rules.iter().filter_map(corner).reduce(widen)?;
    corner
        .into_iter()
        .map(|length| length.try_into().ok())
        .collect()
}

/// What a band repeats: single values, or arrays of the full rank. Their background is never met.
fn blocks(values: &Expr, rank: usize) -> Attempt<Vec<Sparse>> {
    let whole = Sparse::of_list(values, Band.into());
    if let Ok(block) = whole
        && rank > 1
        && block.dimensions.len() == rank
    {
        return Ok(vec![block]);
    }
    let block = |value: &Expr| match value.has_head(sym::List) {
        true => Sparse::of_list(value, Band.into()).and_then(|block| {
            (block.dimensions.len() == rank)
                .then_some(block)
                .ok_or(Failure::Unknown)
        }),
        false => Ok(Sparse::new(
            vec![1; rank],
            Band.into(),
            vec![(0, value.clone())],
        )),
    };
    values.operands(sym::List).iter().map(block).collect()
}

struct Builder<'s> {
    session: &'s mut Session,
    dimensions: Vec<usize>,
    entries: Vec<(usize, Expr)>,
}

impl Builder<'_> {
    fn misfit(&self, left: &Expr) -> Failure {
        Failure::message(
            "posd",
            [
                left.clone(),
                Expr::list(self.dimensions.iter().map(|&length| length.into())),
            ],
        )
    }

    fn index(&self, left: &Expr) -> Attempt<Vec<usize>> {
        let position = position(left).filter(|position| position.len() == self.dimensions.len());
        let index = |position: Vec<i64>| {
            position
                .into_iter()
                .zip(&self.dimensions)
                .map(|(at, &length)| index_at(at, length))
                .collect()
        };
        position.and_then(index).ok_or_else(|| self.misfit(left))
    }

    fn put(&mut self, place: usize, value: &Expr, rule: &Expr) -> Attempt<()> {
        let value = self.session.evaluate(value)?;
        if value.has_head(sym::List) {
            return Err(Failure::message("valnl", [rule.clone()]));
        }
        Ok(push_checked(&mut self.entries, (place, value))?)
    }

    fn band(&mut self, rule: &Expr, band: &Expr, values: &Expr) -> Attempt<()> {
        let rank = self.dimensions.len();
        let given = |index: usize| band.args().get(index).filter(|arg| !arg.is(sym::Automatic));
        let start = self.index(
            given(0)
                .filter(|_| band.length() <= 3)
                .ok_or_else(|| self.misfit(band))?,
        )?;
        let end = given(1).map(|end| self.index(end)).transpose()?;
        let read_step = |step: &Expr| {
            let step = per_level(step, rank, Expr::as_i64);
            step.filter(|step| step.iter().any(|&part| part != 0))
                .ok_or_else(|| self.misfit(band))
        };
        let step = given(2).map(read_step).transpose()?;
        let blocks = blocks(values, rank).map_err(|_| self.misfit(band))?;
        let count = if end.is_none() && values.has_head(sym::List) {
            blocks.len()
        } else {
            usize::MAX
        };
        let mut corner: Vec<i128> = start.iter().map(|&index| index as i128).collect();
        for block in blocks.iter().cycle().take(count) {
            let fits = |level: usize| {
                let (near, far) = (
                    corner[level],
                    corner[level] + block.dimensions[level] as i128 - 1,
                );
                let (low, high) = match &end {
                    Some(end) => (start[level].min(end[level]), start[level].max(end[level])),
                    None => (0, self.dimensions[level] - 1),
                };
                near >= low as i128 && far <= high as i128
            };
            if !(0..rank).all(fits) {
                break;
            }
            for (place, value) in &block.entries {
                let index = block
                    .index(*place)
                    .into_iter()
                    .zip(&corner)
                    .map(|(offset, &near)| near as usize + offset);
                self.put(place_of(index, &self.dimensions), value, rule)?;
            }
            for (level, near) in corner.iter_mut().enumerate() {
                *near += step
                    .as_ref()
                    .map_or(block.dimensions[level] as i128, |step| step[level].into());
            }
        }
        Ok(())
    }

    /// Tries every position. Those that earlier rules have set are skipped, so that their values are not computed.
    fn pattern(&mut self, rule: &Expr, background: &Expr, is_last: bool) -> Attempt<()> {
        let compiled = Rule::read(rule).ok_or(Failure::Unknown)?;
        let taken: std::collections::HashSet<usize> =
            self.entries.iter().map(|&(place, _)| place).collect();
        let mut index = vec![0_usize; self.dimensions.len()];
        let is_bare = index.len() == 1 && !rule.args()[0].contains_symbol(sym::List);
        for place in 0.. {
            self.session.tick()?;
            let position = Expr::list(index.iter().map(|&index| (index + 1).into()));
            let position = position.part(0).filter(|_| is_bare).unwrap_or(position);
            if !taken.contains(&place)
                && let Some(value) = compiled.apply_whole(self.session, &position)?
            {
                self.put(place, &value, rule)?;
                self.entries
                    .pop_if(|(_, value)| is_last && value == background);
            }
            if !advance(&mut index, &self.dimensions) {
                break;
            }
        }
        Ok(())
    }
}

/// The value of a last rule such as `{_, _} -> v`, which is the background.
fn catch_all(rule: &Expr) -> Option<&Expr> {
    let [left, right] = rule.as_call(sym::Rule)? else {
        return None;
    };
    let is_blank = |part: &Expr| part.as_call(sym::Blank).is_some_and(<[Expr]>::is_empty);
    (left.length() > 0 || left.has_head(sym::Blank)).then_some(())?;
    (left.operands(sym::List).iter().all(is_blank) && !right.has_head(sym::List)).then_some(right)
}

fn sparse_array(call: &mut Call) -> Attempt {
    let spec = &call.args[0];
    let no_dimensions = || Failure::message("dims", [call.expr.clone()]);
    let given = call.args.get(1).filter(|arg| !arg.is(sym::Automatic));
    let given = given
        .map(|arg| each(arg, Expr::as_usize).ok_or_else(no_dimensions))
        .transpose()?;
    let mut background = call.args.get(2).cloned();
    let (mut rules, dimensions) = match single_rules(spec) {
        Some(rules) => {
            let dimensions = given.or_else(|| enclosing(&rules));
            (rules, dimensions)
        }
        None => {
            let whole = match (spec.as_opaque::<Sparse>(), &background) {
                (Some(sparse), None) => sparse.clone(),
                (Some(sparse), Some(background)) => {
                    Sparse::of_list(&sparse.dense()?, background.clone())?
                }
                _ if !spec.has_head(sym::List) => return Err(Failure::Unknown),
                _ => Sparse::of_list(spec, background.unwrap_or(Expr::ZERO))
                    .map_err(|_| call.wrong(0, "list"))?,
            };
            if given
                .as_ref()
                .is_none_or(|given| *given == whole.dimensions)
            {
                return Ok(Expr::opaque(whole));
            }
            background = Some(whole.background.clone());
            (whole.rules().collect(), given)
        }
    };
    let dimensions = dimensions
        .filter(|all| size(all).is_some())
        .ok_or_else(no_dimensions)?;
    if let Some(value) = rules
        .last()
        .and_then(catch_all)
        .filter(|value| background.as_ref().is_none_or(|it| it == *value))
    {
        background = Some(value.clone());
        rules.pop();
    }
    let background = background.unwrap_or(Expr::ZERO);
    let mut builder = Builder {
        session: call.session,
        dimensions,
        entries: Vec::new(),
    };
    for (number, rule) in rules.iter().enumerate() {
        let (left, right) = (&rule.args()[0], &rule.args()[1]);
        if left.has_head(Band) {
            builder.band(rule, left, right)?;
        } else if position(left).is_some() {
            builder.put(
                place_of(builder.index(left)?, &builder.dimensions),
                right,
                rule,
            )?;
        } else {
            builder.pattern(rule, &background, number + 1 == rules.len())?;
        }
    }
    Ok(Expr::opaque(Sparse::new(
        builder.dimensions,
        background,
        builder.entries,
    )))
}
