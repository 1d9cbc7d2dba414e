//! The general term of a held body: its value while the index has none.
//!
//! Plain evaluation would not do, since `PrimeQ[k]` is `False` for a symbol, and an inner sum would ignore the values
//! of `k` at which its range is empty. So the index may pass only through steps that commute with giving it a value.

use ferberite_core::assumptions::Assumptions;
use ferberite_core::eval::iterate::Iteration;
use ferberite_core::eval::{
    Attempt, Attributes, Failure, Rule, RuleKind, Session, Silence, optional,
};
use ferberite_core::expr::{Expr, Symbol, deep};
use ferberite_core::functions::MathFunction;
use ferberite_core::problem::Problem;
use rustc_hash::FxHashSet;

use super::closed::{Closed, Range, Task, is_whole};
use super::critical::criticals;
use super::enclosing::Enclosing;
use crate::sym;

ferberite_core::symbols! {
    Apart, Boole, Cancel, Collect, ExpandAll, Factor, FullSimplify, FunctionExpand, Minus, Normal, Residue, Series,
    SeriesCoefficient, Simplify, Total,
}

/// A recursive definition is not followed for ever.
const MOST_UNFOLDINGS: usize = 10_000;
const DEEPEST_UNFOLDING: usize = 100;

/// Builtins beside the numeric functions whose value at a symbol is their value at every number, or at generic ones.
#[rustfmt::skip]
const COMMUTING: &[Symbol] = &[
    sym::List, sym::Subtract, sym::Divide, Minus, sym::Sqrt, sym::Exp, sym::Identity, sym::Evaluate, sym::Equal,
    sym::Unequal, sym::Less, sym::LessEqual, sym::Greater, sym::GreaterEqual, sym::Not, Boole, sym::KroneckerDelta,
    sym::UnitStep, sym::Max, sym::Min, sym::Mod, sym::Floor, sym::Ceiling, sym::Abs, sym::Re, sym::Im,
    sym::Conjugate, sym::GCD, sym::LCM, sym::Expand, ExpandAll, Factor, sym::Together, Apart, Cancel, Collect,
    Simplify, FullSimplify, FunctionExpand, sym::N, Normal, Total, sym::Dot, sym::D, sym::Integrate, Series,
    SeriesCoefficient, Residue,
];

pub fn operation_of(call: &Expr) -> Symbol {
    if call.has_head(sym::Sum) {
        sym::Plus
    } else {
        sym::Times
    }
}

/// The body of the first iterator: the summand, within the other iterators if there are any.
pub fn body_of(session: &Session, call: &Expr) -> Expr {
    match session.positional(call).len() {
        2 => call.args()[0].clone(),
        _ => call.with_args(call.args()[..1].iter().chain(&call.args()[2..]).cloned()),
    }
}

pub struct Summand {
    assumptions: Assumptions,
    enclosing: Enclosing,
    /// What the inner sums need in order to converge.
    pub conditions: Vec<Expr>,
    unfoldings: usize,
    depth: usize,
}

impl Summand {
    pub fn new(assumptions: Assumptions) -> Self {
        Self {
            assumptions,
            enclosing: Enclosing::default(),
            conditions: Vec::new(),
            unfoldings: 0,
            depth: 0,
        }
    }

    /// The general term, for an index that has no value. Gives up if finding it gives a message.
    pub fn general_term(
        &mut self,
        session: &mut Session,
        body: &Expr,
        index: &Expr,
        range: Option<&Range>,
    ) -> Attempt {
        self.enclosing.push(index, range);
        let (term, complained) =
            session.checking(Silence::All, |session| self.value(session, body));
        self.enclosing.pop();
        term.and_then(|term| {
            if complained {
                Err(Failure::Unknown)
            } else {
                Ok(term)
            }
        })
    }

    fn value(&mut self, session: &mut Session, expr: &Expr) -> Attempt {
        session.tick()?;
        if !self.reaches(session, expr) {
            return Ok(session.evaluate(expr)?);
        }
        if let Some(symbol) = expr.as_symbol() {
            return match session.value(symbol).cloned() {
                Some(value) if value != *expr => self.unfold(session, &value),
                _ if session.has_rules(symbol, RuleKind::Own) => Err(Failure::Unknown),
                _ => Ok(expr.clone()),
            };
        }
        expr.descend(|| self.value_of_call(session, expr))
    }

    fn unfold(&mut self, session: &mut Session, definition: &Expr) -> Attempt {
        if self.unfoldings >= MOST_UNFOLDINGS || self.depth >= DEEPEST_UNFOLDING {
            return Err(Failure::Unknown);
        }
        (self.unfoldings, self.depth) = (self.unfoldings + 1, self.depth + 1);
        let value = deep(|| self.value(session, definition));
        self.depth -= 1;
        value
    }

    /// Whether an index occurs in the expression, or in a definition that it may use.
    fn reaches(&self, session: &Session, expr: &Expr) -> bool {
        let indices: Vec<Symbol> = self
            .enclosing
            .indices()
            .filter_map(Expr::root_symbol)
            .collect();
        let (mut pending, mut seen) = (vec![(expr.clone(), Expr::NULL)], FxHashSet::default());
        while let Some((text, patterns)) = pending.pop() {
            let mut follow = |part: &Expr| {
                let Some(symbol) = part.as_symbol().filter(|&it| !names_pattern(&patterns, it))
                else {
                    return false;
                };
                if !symbol.is_reserved() && seen.insert(symbol) {
                    pending.extend(
                        session
                            .value(symbol)
                            .map(|value| (value.clone(), Expr::NULL)),
                    );
                    let kinds = [RuleKind::Down, RuleKind::Up, RuleKind::Sub, RuleKind::Own];
                    for rule in kinds
                        .into_iter()
                        .flat_map(|kind| session.rules(symbol, kind))
                    {
                        pending.extend(
                            rule.as_rule()
                                .map(|(left, right)| (right.clone(), left.clone())),
                        );
                    }
                }
                indices.contains(&symbol)
            };
            if text.any(&mut follow) {
                return true;
            }
        }
        false
    }

    fn value_of_call(&mut self, session: &mut Session, call: &Expr) -> Attempt {
        let head = match call.head().has_head(sym::Function) {
            true => call.head().clone(),
            false => self.value(session, call.head())?,
        };
        let name = head.as_symbol().unwrap_or(sym::Null);
        match (name, call.args()) {
            (sym::Function, _) => return Ok(call.clone()),
            (sym::Sum | sym::Product, [_, _, ..]) => {
                return self.inner(session, &Expr::call(name, call.args().to_vec()));
            }
            (sym::If, [condition, branches @ ..]) if branches.len() == 2 => {
                let condition = self.value(session, condition)?;
                let holds = condition.as_bool().ok_or(Failure::Unknown)?;
                return self.value(session, &branches[usize::from(!holds)]);
            }
            _ if name != Series && session.attributes(name).intersects(Attributes::HOLDS_ANY) => {
                return Err(Failure::Unknown);
            }
            _ => {}
        }
        let arguments = call.args().iter().map(|it| self.value(session, it));
        let call = Expr::call(&head, arguments.collect::<Attempt<Vec<_>>>()?);
        if let Some(body) = self.applied_definition(session, &call)? {
            return self.unfold(session, &body);
        }
        let value = session.evaluate(&call)?;
        let is_mathematical = name.is_builtin()
            && session
                .attributes(name)
                .contains(Attributes::NUMERIC_FUNCTION)
            || MathFunction::of(&call).is_some()
            || head.root_symbol() == Some(sym::Derivative);
        let is_like_index = self
            .enclosing
            .indices()
            .any(|index| index.head() == call.head());
        let stays = value == call && (is_like_index || self.enclosing.occurs_in(&call));
        if COMMUTING.contains(&name) || is_mathematical || stays || !self.reaches(session, &call) {
            Ok(value)
        } else {
            Err(Failure::Unknown)
        }
    }

    /// The held body of the pure function or the user's rule that applies to the call for all values of the indices.
    fn applied_definition(&mut self, session: &mut Session, call: &Expr) -> Attempt<Option<Expr>> {
        let held = |body: &Expr| Expr::call(sym::Hold, [body.clone()]);
        let released = |value: Option<Expr>| value?.as_call(sym::Hold)?.first().cloned();
        if let Some([names @ .., body]) = call
            .head()
            .as_call(sym::Function)
            .filter(|parts| parts.len() <= 2)
        {
            let function = call
                .head()
                .with_args(names.iter().cloned().chain([held(body)]));
            return Ok(released(Some(
                session.call(function, call.args().to_vec())?,
            )));
        }
        let Some(name) = call.head_symbol() else {
            return Ok(None);
        };
        let mut may_be_preceded = false;
        for rule in session.rules(name, RuleKind::Down) {
            let Some((left, right)) = rule.as_rule() else {
                continue;
            };
            let left = left
                .as_call(sym::HoldPattern)
                .map_or(left, |parts| &parts[0]);
            if self.is_blind(left, call) {
                if let Some(body) =
                    released(Rule::new(left, &held(right), true).apply_whole(session, call)?)
                {
                    return if may_be_preceded {
                        Err(Failure::Unknown)
                    } else {
                        Ok(Some(body))
                    };
                }
            } else {
                may_be_preceded |= !self.is_out_of_range(left, call)?;
            }
        }
        Ok(None)
    }

    /// Whether a left side matches the call for all values of the indices, or for none.
    fn is_blind(&self, left: &Expr, call: &Expr) -> bool {
        let is_blank = |pattern: &Expr| matches!(pattern.as_call(sym::Blank), Some([]));
        let is_plain = |place: usize| match left.args()[place].as_call(sym::Pattern) {
            Some([name, blank]) => {
                let mut holders = left.args().iter().filter(|it| it.contains(name));
                is_blank(blank) && holders.nth(1).is_none()
            }
            _ => is_blank(&left.args()[place]),
        };
        let sequences = [
            sym::BlankSequence,
            sym::BlankNullSequence,
            sym::Repeated,
            sym::RepeatedNull,
        ];
        left.head() == call.head()
            && !sequences.into_iter().any(|head| left.contains_symbol(head))
            && !left.contains_symbol(sym::Condition)
            && (0..call.length().min(left.length()))
                .all(|place| is_plain(place) || !self.enclosing.occurs_in(&call.args()[place]))
    }

    /// Whether a left side has a number where the call's argument never has that value.
    fn is_out_of_range(&self, left: &Expr, call: &Expr) -> Attempt<bool> {
        if left.head() != call.head() || left.length() != call.length() {
            return Ok(false);
        }
        for (literal, argument) in left
            .args()
            .iter()
            .zip(call.args())
            .filter(|(it, _)| it.is_number())
        {
            let gap = argument - literal;
            let is_tied = self.enclosing.occurs_in(&gap) && !self.enclosing.is_generic(&gap);
            if is_tied && self.enclosing.keeps_from_zero(&gap, &self.assumptions)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn inner(&mut self, session: &mut Session, call: &Expr) -> Attempt {
        let (index, bounds) = call.args()[1]
            .as_list()
            .and_then(<[Expr]>::split_first)
            .ok_or(Failure::Unknown)?;
        let variable = index
            .as_symbol()
            .filter(|_| !bounds.is_empty())
            .ok_or(Failure::Unknown)?;
        let bounds = bounds
            .iter()
            .map(|it| self.value(session, it))
            .collect::<Attempt<Vec<_>>>()?;
        let (spec, body) = (
            Expr::list([index].into_iter().chain(&bounds).cloned()),
            body_of(session, call),
        );
        let iteration = Iteration::read(session, &spec)?.ok();
        session.block(&[variable], |session| {
            if let Some(iteration) = iteration.filter(|it| it.count <= MOST_UNFOLDINGS as u64) {
                let mut values = Vec::new();
                for place in 0..iteration.count {
                    let value = iteration.value(session, place)?;
                    session.set_value(variable, value);
                    values.push(self.value(session, &body)?);
                }
                return Ok(session.call(operation_of(call), values)?);
            }
            let range = Range::from_bounds(&bounds).ok_or(Failure::Unknown)?;
            let term = self.general_term(session, &body, index, Some(&range))?;
            let closed =
                session.quietly(|session| self.inner_closed_form(session, call, &term, &range));
            if let Some(value) = optional(closed)? {
                return Ok(session.evaluate(&value)?);
            }
            // It may stand in the term only if it does not turn into a closed form that fails for some indices.
            let open = session.call(call.head(), [term, spec])?;
            Some(open)
                .filter(|open| open.head() == call.head())
                .ok_or(Failure::Unknown)
        })
    }

    /// A closed form that holds for all values of the enclosing indices.
    fn inner_closed_form(
        &mut self,
        session: &mut Session,
        call: &Expr,
        term: &Expr,
        range: &Range,
    ) -> Attempt {
        let (enclosing, given, steps) = (&self.enclosing, &self.assumptions, range.steps()?);
        let mut least_count = 1;
        if steps.is_finite() && enclosing.occurs_in(&steps) {
            if !enclosing.keeps_non_negative(&steps, given)? {
                least_count = 0;
            }
            if !enclosing.keeps_non_negative(&(&steps + 1), given)?
                || is_whole(&steps, &range.step) && !enclosing.are_integers_in(&steps)
            {
                return Err(Failure::Unknown);
            }
        }
        let task = Task {
            operation: operation_of(call),
            least_count,
        };
        let mut problem = Problem::new(
            session,
            &call.args()[1].args()[0],
            enclosing.assumptions(given),
        );
        let Closed {
            value,
            criticals: met,
        } = task.definite(&mut problem, term, range)?;
        let mut holds = !problem.conditions.iter().any(|it| enclosing.occurs_in(it));
        for divisor in met.iter().filter(|it| !it.is_gamma) {
            holds = holds && enclosing.keeps_from_zero(&divisor.quantity, given)?;
        }
        // These are finite at the poles of the gamma functions that define them.
        let bare = value.replace(&mut |part| {
            (part.has_head(sym::Binomial) || part.has_head(sym::Pochhammer)).then_some(Expr::ONE)
        });
        for argument in criticals(&bare)
            .into_iter()
            .filter(|it| it.is_gamma)
            .map(|it| it.quantity)
        {
            let is_tied = enclosing.occurs_in(&argument) && !enclosing.is_generic(&argument);
            holds = holds
                && (!is_tied
                    || enclosing.keeps_non_negative(&(argument - Expr::ratio(1, 2)), given)?);
        }
        if !holds {
            return Err(Failure::Unknown);
        }
        self.conditions.append(&mut problem.conditions);
        Ok(value)
    }
}

fn names_pattern(left: &Expr, symbol: Symbol) -> bool {
    left.any(&mut |part| {
        part.as_call(sym::Pattern)
            .and_then(<[Expr]>::first)
            .is_some_and(|name| name.is(symbol))
    })
}
