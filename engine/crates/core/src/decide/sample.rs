//! Proves an expression nonzero by enclosing its value at a point where the assumptions hold.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::hash::BuildHasher;

use ferberite_kernel::flint::ball::Ball;
use ferberite_kernel::guard::{self, Halt};
use rug::Integer;
use rustc_hash::FxBuildHasher;

use super::definitions::symbols_in;
use crate::assumptions::Assumptions;
use crate::expr::{Expr, Symbol, sym};
use crate::numeric::{Effort, Encloser, is_numeric, to_f64};

crate::symbols! { Boole, FractionalPart, Quotient }

const START_BITS: u32 = 64;
/// The first point has positive variables and the next few real ones. The others are complex.
const POINTS: u64 = 40;
const REAL_POINTS: u64 = 20;
/// Many points may miss conditions that tie several variables together.
const POINTS_UNDER_CONDITIONS: u64 = 400;
/// Past this many points, the search is for another branch, which shows at low precision.
const REFINED_POINTS: usize = 2;
/// The binary exponents of the variables' sizes, point by point.
const SIZES: [i64; 10] = [0, 1, 2, 0, 5, 1, -6, 12, 2, 30];
const FRACTION_BITS: i64 = 31;

pub(super) struct Sampler<'a> {
    expr: &'a Expr,
    assumptions: &'a Assumptions,
    conditions: &'a [Expr],
}

impl<'a> Sampler<'a> {
    pub fn new(expr: &'a Expr, assumptions: &'a Assumptions, conditions: &'a [Expr]) -> Self {
        Self {
            expr,
            assumptions,
            conditions,
        }
    }

    pub fn is_evidently_nonzero(&self) -> Result<bool, Halt> {
        self.search(1, None)
    }

    pub fn is_nonzero_somewhere(&self) -> Result<bool, Halt> {
        match is_numeric(self.expr) {
            true => self.search(1, Some(Effort::Full)),
            false => self.search(POINTS as usize, Some(Effort::Quick)),
        }
    }

    /// Looks at the first `count` points that satisfy the conditions.
    fn search(&self, count: usize, effort: Option<Effort>) -> Result<bool, Halt> {
        let mut seen = 0;
        for index in 0..POINTS_UNDER_CONDITIONS {
            let mut bits = START_BITS;
            let Some(mut value) = self.value_at(index, bits)? else {
                continue;
            };
            while let Some((ball, scale)) = &value {
                if !ball.contains_zero() {
                    return Ok(true);
                }
                let limit = effort.map_or(bits, |effort| effort.limit(START_BITS, *scale));
                if ball.is_zero() || bits >= limit || seen >= REFINED_POINTS {
                    break;
                }
                bits = limit.min(4 * bits);
                value = self.value_at(index, bits)?.flatten();
            }
            seen += 1;
            if seen == count {
                break;
            }
        }
        Ok(false)
    }

    /// The enclosure and its scale, if there is one. `None` if the point is not proved admissible.
    fn value_at(&self, index: u64, bits: u32) -> Result<Option<Option<(Ball, f64)>>, Halt> {
        guard::poll()?;
        let point = Point {
            index,
            whole: self.expr,
            assumptions: self.assumptions,
            calls: RefCell::default(),
        };
        let stand_in = |encloser: &mut Encloser, unknown: &Expr| point.value(encloser, unknown);
        let mut encloser = Encloser::sampling(bits, &stand_in);
        let mut conditions = self.conditions.iter();
        let is_admissible = conditions.all(|it| point.holds(&mut encloser, it) == Some(true));
        Ok(is_admissible.then(|| encloser.ball(self.expr).map(|ball| (ball, encloser.scale))))
    }
}

/// Pseudo-random values for the symbols and for the calls of unknown functions.
struct Point<'a> {
    index: u64,
    whole: &'a Expr,
    assumptions: &'a Assumptions,
    calls: RefCell<Vec<Called>>,
}

struct Called {
    function: Expr,
    arguments: Vec<Ball>,
    value: Ball,
}

impl Point<'_> {
    fn value(&self, encloser: &mut Encloser, unknown: &Expr) -> Option<Ball> {
        if unknown.is_atom() {
            return (!unknown.is(sym::Indeterminate)).then(|| self.draw(unknown, encloser.bits));
        }
        if !is_arbitrary_function(unknown.head()) {
            let as_parameter = || {
                self.is_parameter(unknown)
                    .then(|| self.draw(unknown, encloser.bits))
            };
            return as_parameter().or_else(|| self.step_function(encloser, unknown));
        }
        let mut arguments = Vec::new();
        let function = unknown.map_args(|argument| skeleton(argument, &mut arguments));
        let arguments = arguments
            .iter()
            .map(|it| unknown.descend(|| encloser.ball(it)));
        let arguments = arguments.collect::<Option<Vec<_>>>()?;
        // Arguments that may be equal must give one value. Some function does so even if they differ.
        let mut calls = self.calls.borrow_mut();
        let mut alike = calls.iter().filter(|call| {
            let mut pairs = call.arguments.iter().zip(&arguments);
            call.function == function && pairs.all(|(old, new)| old.sub(new).contains_zero())
        });
        let value = match alike.next() {
            Some(first) if alike.all(|call| call.value.sub(&first.value).is_zero()) => {
                first.value.clone()
            }
            Some(_) => return None,
            None => self.draw(unknown, encloser.bits),
        };
        calls.push(Called {
            function,
            arguments,
            value: value.clone(),
        });
        Some(value)
    }

    /// Whether a builtin's call, such as `Det[m]`, is all that the expression knows of some free symbol.
    /// It then stands for a parameter. A sum or an integral does so only if it is of an arbitrary function.
    fn is_parameter(&self, call: &Expr) -> bool {
        let Some(head) = call.root_symbol() else {
            return false;
        };
        let is_numerical =
            is_numeric(&call.map_args(|_| Expr::ONE)) || has_steps(head) || call.is_relation();
        let binds = matches!(head, sym::Sum | sym::Product | sym::Integrate | sym::Limit);
        let rest = || self.whole.substitute(call, &Expr::ONE);
        let is_its_own = |symbol: &Expr| {
            !rest().contains(symbol)
                && !self
                    .assumptions
                    .stated()
                    .iter()
                    .any(|it| it.contains(symbol))
                && (!binds || call.any(&mut |part| !part.is_atom() && part.head() == symbol))
        };
        !is_numerical && symbols_in(call).iter().any(is_its_own)
    }

    /// An exact value within the range that is assumed for the quantity.
    fn draw(&self, quantity: &Expr, bits: u32) -> Ball {
        let mut state = FxBuildHasher.hash_one((quantity, self.index));
        for _ in 0..2 {
            state = (state ^ state >> 29)
                .wrapping_mul(0xbf58_476d_1ce4_e5b9)
                .wrapping_add(1);
        }
        let size = SIZES[self.index as usize % SIZES.len()];
        let unit = |word: u64| (word >> 32 | 1) as f64 / 2_f64.powi(32);
        let signed = |word: u64| {
            // The largest sizes are tried on both sides, where a step may lie.
            let is_negative = match self.index {
                0 | 7 | 9 => false,
                17 | 19 => true,
                _ => word >> 31 & 1 == 1,
            };
            let sign = if is_negative { -1.0 } else { 1.0 };
            sign * (0.25 + 1.75 * unit(word)) * 2_f64.powi(size as i32)
        };
        let exact = |value: f64| {
            let exponent = value.abs().log2().clamp(-900.0, 900.0) as i64 - FRACTION_BITS - 20;
            let mantissa = Integer::from_f64(value * 2_f64.powi(-exponent as i32));
            Ball::dyadic(&mantissa.unwrap_or_default(), exponent, bits)
        };
        if !self.assumptions.is_real(quantity) {
            return match self.index % POINTS < REAL_POINTS {
                true => exact(signed(state)),
                false => exact(signed(state)).add(&exact(signed(state.rotate_left(32))).mul_i()),
            };
        }
        let bound = |quantity: &Expr| to_f64(&self.assumptions.lower_bound(quantity)?);
        let is_whole = self.assumptions.is_integer(quantity);
        let offset = signed(state)
            * if is_whole && self.index.is_multiple_of(2) {
                4.0
            } else {
                1.0
            };
        let value = match (bound(quantity), bound(&-quantity).map(|it| -it)) {
            (Some(low), Some(high)) => low + (high - low) * unit(state),
            (Some(low), None) => low + offset.abs(),
            (None, Some(high)) => high - offset.abs(),
            (None, None) => offset,
        };
        exact(if is_whole { value.round() } else { value })
    }

    /// The builtins without a record of their own that are constant or linear between their jumps.
    fn step_function(&self, encloser: &mut Encloser, call: &Expr) -> Option<Ball> {
        let of = |head: Symbol, argument: Expr| Expr::call(head, [argument]);
        let mut flag = |condition: &Expr| Some(Expr::int(self.holds(encloser, condition)?.into()));
        let equivalent = match (call.head_symbol()?, call.args()) {
            (sym::Mod, [m, n]) => m - n * of(sym::Floor, m / n),
            (self::Quotient, [m, n]) => of(sym::Floor, m / n),
            (sym::IntegerPart | self::FractionalPart, [x]) => {
                let is_negative = flag(&Expr::call(sym::Less, [x.clone(), Expr::ZERO]))?.is_one();
                let whole = of(
                    if is_negative {
                        sym::Ceiling
                    } else {
                        sym::Floor
                    },
                    x.clone(),
                );
                if call.has_head(FractionalPart) {
                    x - whole
                } else {
                    whole
                }
            }
            (sym::Round, [x]) => {
                let up = of(sym::Floor, x + Expr::ratio(1, 2));
                let down = of(sym::Ceiling, x - Expr::ratio(1, 2));
                flag(&Expr::call(sym::Equal, [up.clone(), down]))?
                    .is_one()
                    .then_some(up)?
            }
            (self::Boole, [condition]) => flag(condition)?,
            (sym::KroneckerDelta, [n]) => flag(&Expr::call(sym::Equal, [n.clone(), Expr::ZERO]))?,
            (sym::KroneckerDelta, all) => flag(&Expr::call(sym::Equal, all.iter().cloned()))?,
            (sym::ConditionalExpression, [value, condition]) => {
                flag(condition)?.is_one().then(|| value.clone())?
            }
            (sym::Piecewise, [pieces, default @ ..]) => {
                let mut chosen = default.first().cloned().unwrap_or(Expr::ZERO);
                for piece in pieces.as_list()? {
                    let [value, condition] = piece.as_list()? else {
                        return None;
                    };
                    if flag(condition)?.is_one() {
                        chosen = value.clone();
                        break;
                    }
                }
                chosen
            }
            _ => return None,
        };
        call.descend(|| encloser.ball(&equivalent))
    }

    /// `None` if the enclosures do not tell.
    fn holds(&self, encloser: &mut Encloser, condition: &Expr) -> Option<bool> {
        if condition.is_atom() {
            return condition.as_bool();
        }
        let mut inner = |part: &Expr| condition.descend(|| self.holds(encloser, part));
        match (condition.head_symbol()?, condition.args()) {
            (sym::And | sym::List, parts) => all(parts.iter().map(inner)),
            (sym::Or, parts) => Some(!all(parts.iter().map(|part| Some(!inner(part)?)))?),
            (sym::Not, [part]) => Some(!inner(part)?),
            (sym::NotElement, parts) => Some(!inner(&Expr::call(sym::Element, parts.to_vec()))?),
            (sym::Inequality, chain) => all(chain
                .windows(3)
                .step_by(2)
                .map(|link| inner(&Expr::call(&link[1], [link[0].clone(), link[2].clone()])))),
            (sym::Element, [members, domain]) => {
                let members = members
                    .as_list()
                    .unwrap_or(members.operands(sym::Alternatives));
                all(members
                    .iter()
                    .map(|it| belongs(&encloser.ball(it)?, domain.as_symbol()?)))
            }
            (sym::Unequal, sides) => all((0..sides.len())
                .flat_map(|right| (0..right).map(move |left| (left, right)))
                .map(|(left, right)| relates(encloser, sym::Unequal, &sides[left], &sides[right]))),
            (relation, chain) if condition.is_relation() => all(chain
                .windows(2)
                .map(|pair| relates(encloser, relation, &pair[0], &pair[1]))),
            _ => None,
        }
    }
}

fn has_steps(head: Symbol) -> bool {
    [
        sym::Mod,
        Quotient,
        sym::IntegerPart,
        FractionalPart,
        sym::Round,
        Boole,
        sym::KroneckerDelta,
        sym::ConditionalExpression,
        sym::Piecewise,
    ]
    .contains(&head)
}

fn all(answers: impl Iterator<Item = Option<bool>>) -> Option<bool> {
    let mut conjunction = Some(true);
    for answer in answers {
        match answer {
            Some(true) => {}
            Some(false) => return answer,
            None => conjunction = None,
        }
    }
    conjunction
}

fn relates(encloser: &mut Encloser, relation: Symbol, left: &Expr, right: &Expr) -> Option<bool> {
    let order = if left.is_infinity() || (-right).is_infinity() {
        Ordering::Greater
    } else if right.is_infinity() || (-left).is_infinity() {
        Ordering::Less
    } else {
        let (left, right) = (encloser.ball(left)?, encloser.ball(right)?);
        let gap = left.sub(&right);
        if matches!(relation, sym::Equal | sym::Unequal) {
            let is_settled = gap.is_zero() || !gap.contains_zero();
            return is_settled.then(|| gap.is_zero() == (relation == sym::Equal));
        }
        gap.re_sign()
            .filter(|_| left.is_real() && right.is_real())?
    };
    Some(match relation {
        sym::Less => order.is_lt(),
        sym::LessEqual => order.is_le(),
        sym::Greater => order.is_gt(),
        sym::GreaterEqual => order.is_ge(),
        sym::Equal => false,
        sym::Unequal => true,
        _ => return None,
    })
}

fn belongs(value: &Ball, domain: Symbol) -> Option<bool> {
    let is_member = match domain {
        sym::Complexes => true,
        sym::Reals => value.is_real(),
        sym::Rationals => value.is_real() && value.sub(value).is_zero(),
        sym::Integers => value.is_real() && value.sub(&value.floor()).is_zero(),
        _ => return None,
    };
    let is_outside = !value.im().contains_zero()
        || domain == sym::Integers && !value.sub(&value.floor()).contains_zero();
    (value.is_finite() && (is_member || is_outside)).then_some(is_member)
}

/// Whether the function may be any at all. A builtin is one function, even where it has no enclosure.
fn is_arbitrary_function(head: &Expr) -> bool {
    match (head.as_symbol(), head.args()) {
        (Some(name), _) => {
            !name.is_system()
                || matches!(
                    name,
                    sym::C | sym::Subscript | sym::Part | sym::Slot | sym::NonCommutativeMultiply
                )
                || name.name().len() == 1 && name != sym::D
        }
        (_, [function]) if head.head().has_head(sym::Derivative) => is_arbitrary_function(function),
        _ => !head.is_atom() && head.descend(|| is_arbitrary_function(head.head())),
    }
}

/// The argument with 0 for each value in its nested lists. The values go to `values`.
fn skeleton(argument: &Expr, values: &mut Vec<Expr>) -> Expr {
    if argument.has_head(sym::List) {
        return argument.map_args(|item| skeleton(item, values));
    }
    values.push(argument.clone());
    Expr::ZERO
}
