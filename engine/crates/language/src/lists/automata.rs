//! Cellular automata in one dimension, and substitution systems.

use ferberite_core::eval::{Attempt, Builtin, Call, Failure, Rules, Session};
use ferberite_core::expr::Expr;
use ferberite_core::structure::array::push_checked;
use ferberite_core::symbols;
use ferberite_kernel::guard;
use rug::Integer;
use rug::ops::Pow;
use rustc_hash::FxHashMap;

use crate::sym;

symbols! { StringReplace }

const STEPS: (&str, &str) = (
    "offts",
    "Argument `1` of `2` does not say which steps to give.",
);

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("CellularAutomaton")
        .operator_form(1)
        .typed(2, 3, cellular_automaton)
        .messages(&[
            STEPS,
            (
                "nspec",
                "Argument `1` of `2` is not a rule in one dimension.",
            ),
            (
                "initn",
                "Argument `1` of `2` is not a row of cells, with or without a background.",
            ),
            (
                "kcolor",
                "The neighbourhood `1` has no successor under the rule.",
            ),
        ]),
    Builtin::new("SubstitutionSystem")
        .operator_form(1)
        .typed(2, 3, substitution_system)
        .messages(&[STEPS]),
];

/// The steps to give: from `first` to `last` by `stride`, or the last alone and not in a list.
struct Steps {
    first: usize,
    last: usize,
    stride: usize,
    is_bare: bool,
}

impl Steps {
    const ONE: Self = Self {
        first: 1,
        last: 1,
        stride: 1,
        is_bare: true,
    };

    fn read(spec: &Expr) -> Option<Self> {
        let (first, last, stride, is_bare) = match spec.as_list() {
            None => (0, spec.as_usize()?, 1, false),
            Some([only]) if let Some([last]) = only.as_list() => {
                (last.as_usize()?, last.as_usize()?, 1, true)
            }
            Some([last]) => (last.as_usize()?, last.as_usize()?, 1, false),
            Some([first, last]) => (first.as_usize()?, last.as_usize()?, 1, false),
            Some([first, last, stride]) => (
                first.as_usize()?,
                last.as_usize()?,
                stride.as_usize()?,
                false,
            ),
            Some(_) => return None,
        };
        (first <= last && stride > 0).then_some(Self {
            first,
            last,
            stride,
            is_bare,
        })
    }

    fn run<T: Clone>(
        &self,
        mut state: T,
        mut advance: impl FnMut(&T, usize) -> Attempt<T>,
    ) -> Attempt<Vec<T>> {
        let mut kept = Vec::new();
        for step in 0..=self.last {
            guard::poll()?;
            if step > 0 {
                state = advance(&state, step)?;
            }
            if step >= self.first && (step - self.first).is_multiple_of(self.stride) {
                kept.push(state.clone());
            }
        }
        Ok(kept)
    }

    fn result(&self, mut states: Vec<Expr>) -> Expr {
        if self.is_bare {
            states.swap_remove(0)
        } else {
            Expr::list(states)
        }
    }
}

fn substitution_system(call: &mut Call) -> Attempt {
    let steps = if call.args.len() == 2 {
        Steps::ONE
    } else {
        call.read(2, STEPS.0, Steps::read)?
    };
    let written = &call.args[0];
    let rules = Rules::read(call.session, written.operands(sym::List))
        .map_err(|_| Failure::message("reps", [written.clone()]))?;
    let start = call.read(1, "list", |it| {
        (it.as_str().is_some() || it.has_head(sym::List)).then_some(it)
    })?;
    let states = steps.run(start.clone(), |state, _| {
        if state.is_atom() {
            return Ok(call
                .session
                .call(StringReplace, [state.clone(), written.clone()])?);
        }
        let mut next = Vec::new();
        for item in state.args() {
            // In two dimensions the images would have to be laid side by side.
            if item.has_head(sym::List) {
                return Err(Failure::Unknown);
            }
            let image = rules.apply(call.session, item, false)?;
            let image = call.session.evaluate(image.as_ref().unwrap_or(item))?;
            for part in image.operands(sym::List) {
                push_checked(&mut next, part.clone())?;
            }
        }
        Ok(Expr::list(next))
    })?;
    Ok(steps.result(states))
}

enum Update {
    /// The digits of a number in base `colours`, indexed by the weighted sum of the cells.
    Numbered {
        number: Integer,
        colours: u32,
        weights: Vec<u32>,
    },
    Listed(Rules),
    /// Takes the neighbourhood and the step.
    Function(Expr),
}

struct Automaton {
    update: Update,
    range: usize,
    known: FxHashMap<Vec<Expr>, Expr>,
}

impl Automaton {
    const MOST_RANGE: usize = 1 << 10;

    fn read(session: &Session, rule: &Expr) -> Option<Self> {
        let parts = rule.operands(sym::List);
        let range = |given: Option<&Expr>| {
            given
                .map_or(Some(1), Expr::as_usize)
                .filter(|&it| it < Self::MOST_RANGE)
        };
        let (update, range) = match parts {
            [first, ..] if let Some((cells, _)) = first.as_rule() => {
                (cells.length() % 2 == 1).then_some(())?;
                (
                    Update::Listed(Rules::read(session, parts).ok()?),
                    cells.length() / 2,
                )
            }
            [function, none, reach] if none.as_list().is_some_and(<[Expr]>::is_empty) => {
                (Update::Function(function.clone()), range(Some(reach))?)
            }
            [number, rest @ ..] if rest.len() <= 2 => {
                let range = range(rest.get(1))?;
                let small = |value: &Expr| u32::try_from(value.as_i64()?).ok();
                let kind = rest
                    .first()
                    .map_or(&[][..], |kind| kind.operands(sym::List));
                let colours = kind
                    .first()
                    .map_or(Some(2), small)
                    .filter(|&colours| colours > 1)?;
                let weights: Vec<u32> = match kind {
                    [_, one] if one.is_one() => vec![1; 2 * range + 1],
                    [_, weights] => weights
                        .as_list()?
                        .iter()
                        .map(small)
                        .collect::<Option<_>>()?,
                    [] | [_] => (0..=2 * range as u32)
                        .rev()
                        .map(|it| colours.checked_pow(it))
                        .collect::<Option<_>>()?,
                    _ => return None,
                };
                let number = number
                    .as_integer()
                    .filter(|it| **it >= 0 && weights.len() == 2 * range + 1)?
                    .into_owned();
                (
                    Update::Numbered {
                        number,
                        colours,
                        weights,
                    },
                    range,
                )
            }
            _ => return None,
        };
        Some(Self {
            update,
            range,
            known: FxHashMap::default(),
        })
    }

    fn successor(&mut self, session: &mut Session, cells: &[Expr], step: usize) -> Attempt {
        session.tick()?;
        if let Some(known) = self.known.get(cells) {
            return Ok(known.clone());
        }
        let list = Expr::list(cells.iter().cloned());
        let value = match &self.update {
            Update::Function(function) => return Ok(session.call(function, [list, step.into()])?),
            Update::Listed(rules) => rules
                .apply(session, &list, false)?
                .map(|it| session.evaluate(&it))
                .transpose()?,
            Update::Numbered {
                number,
                colours,
                weights,
            } => {
                let term = |(cell, &weight): (&Expr, &u32)| {
                    Some(
                        cell.as_usize().filter(|&it| it < *colours as usize)? as u128
                            * u128::from(weight),
                    )
                };
                cells
                    .iter()
                    .zip(weights)
                    .map(term)
                    .sum::<Option<u128>>()
                    .map(|place| {
                        let place = place.min(number.significant_bits().into()) as u32;
                        (number / Integer::from(*colours).pow(place))
                            .mod_u(*colours)
                            .into()
                    })
            }
        };
        let value: Expr = value.ok_or_else(|| Failure::message("kcolor", [list]))?;
        self.known.insert(cells.to_vec(), value.clone());
        Ok(value)
    }

    /// The next row of a ring of cells.
    fn advance(&mut self, session: &mut Session, ring: &[Expr], step: usize) -> Attempt<Vec<Expr>> {
        let (count, range) = (ring.len(), self.range);
        let wrapped = ring
            .iter()
            .cycle()
            .skip(count - range % count)
            .take(count + 2 * range);
        let wrapped: Vec<Expr> = wrapped.cloned().collect();
        wrapped
            .windows(2 * range + 1)
            .map(|cells| self.successor(session, cells, step))
            .collect()
    }
}

/// The offsets from the first given cell: the two ends and the stride.
fn columns(spec: &Expr) -> Option<(i64, i64, usize)> {
    let near = |offset: &Expr| Some(i64::from(i32::try_from(offset.as_i64()?).ok()?));
    match spec.as_list() {
        None => Some((near(spec)?.min(0), near(spec)?.max(0), 1)),
        Some([only]) => Some((near(only)?, near(only)?, 1)),
        Some([first, last]) => Some((near(first)?, near(last)?, 1)),
        Some([first, last, stride]) => Some((
            near(first)?,
            near(last)?,
            stride.as_usize().filter(|&it| it > 0)?,
        )),
        Some(_) => None,
    }
}

/// The cells, and the period of the background if there is one.
fn initial(row: &Expr) -> Option<(&[Expr], Option<&[Expr]>)> {
    let is_row = |cells: &[Expr]| !cells.iter().any(|cell| cell.has_head(sym::List));
    match row.as_list()? {
        [cells, background] if cells.has_head(sym::List) => {
            let background = background.operands(sym::List);
            (is_row(cells.args()) && is_row(background) && !background.is_empty())
                .then(|| (cells.args(), Some(background)))
        }
        cells => (is_row(cells) && !cells.is_empty()).then_some((cells, None)),
    }
}

/// On a background, the row is a ring so long that no disturbance gets round it.
fn cellular_automaton(call: &mut Call) -> Attempt {
    let mut automaton =
        Automaton::read(call.session, &call.args[0]).ok_or_else(|| call.wrong(0, "nspec"))?;
    let (cells, background) = call.read(1, "initn", initial)?;
    let spec = call
        .args
        .get(2)
        .map_or(&[][..], |spec| spec.operands(sym::List));
    let steps = spec
        .first()
        .map_or(Some(Steps::ONE), Steps::read)
        .filter(|_| spec.len() <= 2);
    let steps = steps.ok_or_else(|| call.wrong(2, STEPS.0))?;
    let reach = background.map_or(0, |_| automaton.range.saturating_mul(steps.last));
    guard::check_length((reach as u64).saturating_mul(2))?;
    let period = background.unwrap_or(cells);
    let size = (cells.len() + 2 * reach)
        .max(1)
        .next_multiple_of(period.len());
    let ring: Vec<Expr> = cells
        .iter()
        .chain(period.iter().cycle().skip(cells.len()))
        .take(size)
        .cloned()
        .collect();
    let rows = steps.run(
        (ring, background.unwrap_or_default().to_vec()),
        |(ring, behind), step| {
            let behind = if behind.is_empty() {
                Vec::new()
            } else {
                automaton.advance(call.session, behind, step)?
            };
            Ok((automaton.advance(call.session, ring, step)?, behind))
        },
    )?;
    let (low, high) = (-(reach as i64), (cells.len() + reach) as i64 - 1);
    let around =
        |cells: &[Expr], offset: i64| cells[offset.rem_euclid(cells.len() as i64) as usize].clone();
    let cell = |(ring, behind): &(Vec<Expr>, Vec<Expr>), offset: i64| {
        around(
            if background.is_none() || (low..=high).contains(&offset) {
                ring
            } else {
                behind
            },
            offset,
        )
    };
    let differs = |&offset: &i64| {
        rows.iter()
            .any(|row| cell(row, offset) != around(&row.1, offset))
    };
    let (first, last, stride) = match spec.get(1).filter(|it| !it.is(sym::Automatic)) {
        None if background.is_some() => (
            (low..=high).find(differs).unwrap_or(0),
            (low..=high).rfind(differs).unwrap_or(0),
            1,
        ),
        Some(spec) if !spec.is(sym::All) => columns(spec).ok_or_else(|| call.wrong(2, STEPS.0))?,
        _ => (low, high, 1),
    };
    guard::check_length(
        (last - first)
            .unsigned_abs()
            .saturating_mul(rows.len() as u64),
    )?;
    let shown = |row| {
        Expr::list(
            (first..=last)
                .step_by(stride)
                .map(|offset| cell(row, offset)),
        )
    };
    if call.args.len() == 2 && background.is_some() {
        // The background starts again under the first cell that is given.
        let behind = (first..)
            .take(period.len())
            .map(|offset| around(&rows[0].1, offset));
        return Ok(Expr::list([shown(&rows[0]), Expr::list(behind)]));
    }
    Ok(steps.result(rows.iter().map(shown).collect()))
}
