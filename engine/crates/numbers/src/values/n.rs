//! `N`: numerical values of whole expressions.

use std::borrow::Cow;

use ferberite_core::assumptions::Assumptions;
use ferberite_core::decide::is_proved_zero;
use ferberite_core::eval::{Attributes, Builtin, Eval, Outcome, RuleKind, Session};
use ferberite_core::expr::{Expr, View};
use ferberite_core::numeric::{self, Approximation};
use ferberite_kernel::guard;
use ferberite_kernel::number::{Number, Precision};

use super::precision::{BAD_PRECISION, read_precision};
use crate::sym;

pub static BUILTINS: &[Builtin] = &[Builtin::new("N")
    .function(1, 2, n)
    .shortcut(machine_number)
    .messages(&[
        BAD_PRECISION,
        (
            "meprec",
            "The limit on working precision was reached while evaluating `1`.",
        ),
    ])];

struct Goal {
    precision: Precision,
    /// The most digits wanted after the point.
    accuracy: f64,
}

fn machine_number(args: &[Expr]) -> Option<Expr> {
    match args {
        [number] if let View::Int(value) = number.view() => Some(Expr::real(value as f64)),
        [number] => Some(
            number
                .as_number()?
                .with_precision(Precision::Machine)
                .into(),
        ),
        _ => None,
    }
}

fn read_goal(specification: &Expr) -> Option<Goal> {
    let (precision, accuracy) = match specification.as_list() {
        Some([precision, accuracy]) if !accuracy.is_infinity() => {
            (precision, numeric::to_f64(accuracy)?)
        }
        Some([precision, _]) => (precision, f64::INFINITY),
        _ => (specification, f64::INFINITY),
    };
    Some(Goal {
        precision: read_precision(precision)?,
        accuracy,
    })
}

fn n(session: &mut Session, call: &Expr) -> Outcome {
    let specification = call.part(1).unwrap_or(sym::MachinePrecision.into());
    let Some(goal) = read_goal(&specification) else {
        return session.reject(call, "precbd", &[specification]);
    };
    if goal.precision == Precision::Exact && goal.accuracy.is_infinite() {
        return Ok(call.part(0));
    }
    Walk {
        session,
        goal,
        specification,
    }
    .value(&call.args()[0])
    .map(Some)
}

/// What `N` makes of an evaluated expression. The result is yet to be evaluated.
pub fn approximate(session: &mut Session, expr: &Expr, precision: Precision) -> Eval<Expr> {
    let specification = match precision {
        Precision::Digits(digits) => Expr::real(digits),
        _ => sym::MachinePrecision.into(),
    };
    let goal = Goal {
        precision,
        accuracy: f64::INFINITY,
    };
    Walk {
        session,
        goal,
        specification,
    }
    .value(expr)
}

struct Walk<'a> {
    session: &'a mut Session,
    goal: Goal,
    specification: Expr,
}

impl Walk<'_> {
    fn value(&mut self, expr: &Expr) -> Eval<Expr> {
        self.session.tick()?;
        if let Some(array) = expr.as_array()
            && self.goal.precision == Precision::Machine
        {
            return Ok(match array.reals() {
                Some(Cow::Owned(reals)) => Expr::array(array.dimensions(), reals),
                _ => expr.clone(),
            });
        }
        if numeric::is_numeric(expr)
            && (expr.is_number() || numeric::precision(expr) == Precision::Exact)
            && let Some(number) = self.number(expr)?
        {
            return Ok(number);
        }
        if let Some(defined) = self.defined_value(expr)? {
            return self
                .session
                .call(sym::N, [defined, self.specification.clone()]);
        }
        let Some(head) = expr.head_symbol() else {
            return expr.try_map_args(|arg| self.value(arg));
        };
        match (head, expr.args()) {
            (
                sym::Slot | sym::SlotSequence | sym::DirectedInfinity | sym::Root | sym::Derivative,
                _,
            ) => Ok(expr.clone()),
            (sym::Power, [base, exponent]) if exponent.is_rational() => {
                Ok(expr.with_args([expr.descend(|| self.value(base))?, exponent.clone()]))
            }
            (sym::Plus | sym::Times, args) => {
                // The numeric part is taken as a whole, so that cancellation within it costs no digits.
                let (numeric, mut rest): (Vec<_>, Vec<_>) =
                    args.iter().cloned().partition(numeric::is_numeric);
                let grouped = numeric.len() > 1 && !rest.is_empty();
                rest.extend(grouped.then(|| expr.with_args(numeric)));
                if grouped {
                    expr.with_args(rest)
                } else {
                    expr.clone()
                }
                .try_map_args(|arg| self.value(arg))
            }
            (sym::Association, _) => {
                expr.try_map_args(|entry| self.arguments(entry, |index| index == 1))
            }
            (sym::SeriesData, _) => self.arguments(expr, |index| matches!(index, 1 | 2)),
            _ => {
                let attributes = self.session.attributes(head);
                let shields = |index| {
                    Attributes::N_HOLD_ALL
                        | if index == 0 {
                            Attributes::N_HOLD_FIRST
                        } else {
                            Attributes::N_HOLD_REST
                        }
                };
                self.arguments(expr, |index| !attributes.intersects(shields(index)))
                    .map(Expr::compacted)
            }
        }
    }

    fn arguments(&mut self, expr: &Expr, wanted: impl Fn(usize) -> bool) -> Eval<Expr> {
        let mut indices = 0..;
        expr.try_map_args(|arg| {
            if indices.next().is_some_and(&wanted) {
                self.value(arg)
            } else {
                Ok(arg.clone())
            }
        })
    }

    /// What the user assigned to `N[expr, precision]` or `N[expr]`.
    fn defined_value(&mut self, expr: &Expr) -> Outcome {
        let Some(symbol) = expr
            .root_symbol()
            .filter(|&symbol| self.session.has_rules(symbol, RuleKind::Up))
        else {
            return Ok(None);
        };
        let full = Expr::call(sym::N, [expr.clone(), self.specification.clone()]);
        match self
            .session
            .apply_definitions(symbol, RuleKind::Up, &full)?
        {
            None if self.goal.precision == Precision::Machine => self.session.apply_definitions(
                symbol,
                RuleKind::Up,
                &Expr::call(sym::N, [expr.clone()]),
            ),
            found => Ok(found),
        }
    }

    fn number(&mut self, expr: &Expr) -> Outcome {
        let Some(precision) = self.precision_for(expr) else {
            return Ok(Some(
                Number::from(0).with_accuracy(self.goal.accuracy).into(),
            ));
        };
        if let Some(number) = expr.as_number().filter(|number| !number.is_exact()) {
            let lowers = precision == Precision::Machine
                || number.precision() != Precision::Machine
                    && precision.digits() < number.precision().digits();
            return Ok(Some(if lowers {
                number.with_precision(precision).into()
            } else {
                expr.clone()
            }));
        }
        Ok(match numeric::certified(expr, precision)? {
            Approximation::Certain(number) => Some(number.into()),
            Approximation::Short(_) if is_proved_zero(expr, &Assumptions::default())? => {
                Some(Number::from(0).with_precision(precision).into())
            }
            Approximation::Short(number) => {
                self.session
                    .message(sym::N, "meprec", std::slice::from_ref(expr));
                Some(number.into())
            }
            Approximation::Overflow => return Err(guard::Halt::Overflow.into()),
            Approximation::None => None,
        })
    }

    /// The precision that meets the goal, or `None` if the value is zero to the accuracy asked for.
    fn precision_for(&self, expr: &Expr) -> Option<Precision> {
        let Goal {
            precision,
            accuracy,
        } = self.goal;
        if accuracy.is_infinite() || precision == Precision::Machine {
            return Some(precision);
        }
        let size =
            numeric::approximate(expr, Precision::Machine).map_or(0.0, |value| value.log10_abs());
        (accuracy + size > 0.0).then(|| precision.min(Precision::Digits(accuracy + size)))
    }
}
