//! The standard evaluation sequence.

use std::panic::{AssertUnwindSafe, catch_unwind};

use ferberite_kernel::guard::{self, Halt};

use super::arguments::{Arguments, canonical_arguments, thread_listable};
use super::substitute::{Bindings, Bound, Shadowing};
use super::{Attributes, Builtin, Eval, RuleKind, Session, Unwind, function};
use crate::expr::{Args, Expr, Symbol, View, deep, sym};

const STEPS_BETWEEN_POLLS: i64 = 512;

/// The attributes that rearrange a call before any rule sees it.
const ARRANGES: Attributes = Attributes::FLAT
    .union(Attributes::ORDERLESS)
    .union(Attributes::LISTABLE);

/// The variables of the rule whose body is being evaluated. Evaluating in a scope gives what substituting
/// and then evaluating would, but builds no copy of the body.
#[derive(Clone, Copy)]
pub(super) struct Scope<'a> {
    bindings: Option<&'a Bindings>,
    mask: u64,
}

impl<'a> Scope<'a> {
    pub const EMPTY: Self = Self {
        bindings: None,
        mask: 0,
    };

    #[inline]
    pub fn of(bindings: &'a Bindings) -> Self {
        Self {
            bindings: Some(bindings),
            mask: bindings.mask(),
        }
    }

    #[inline]
    fn is_used_in(self, expr: &Expr) -> bool {
        self.mask != 0 && expr.mentions() & self.mask != 0
    }

    #[inline]
    fn get(self, name: Symbol) -> Option<&'a Bound> {
        self.bindings?.get(name)
    }

    fn substitute(self, expr: &Expr) -> Expr {
        self.bindings.map_or_else(
            || expr.clone(),
            |bindings| bindings.substitute(expr, Shadowing::None),
        )
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Position {
    Inner,
    /// The whole of a rule's body. A user's function is not called from here but handed back, so that a loop takes no stack.
    Last,
}

pub(super) enum Step {
    Done(Expr),
    Rewritten(Expr),
    /// Rewritten by a user's definition, which is what `Return` leaves.
    Defined(Expr),
}

impl Session {
    #[inline]
    pub fn evaluate(&mut self, expr: &Expr) -> Eval<Expr> {
        match expr.view() {
            View::Symbol(symbol) => self.evaluate_symbol(symbol),
            View::Normal if !self.is_evaluated(expr) => self.evaluate_catching(expr),
            _ => Ok(expr.clone()),
        }
    }

    /// A halt that unwinds, or a panic, becomes an error here, so that the builtin that called can tidy up.
    fn evaluate_catching(&mut self, expr: &Expr) -> Eval<Expr> {
        let depth = self.depth;
        let work = || deep(|| self.evaluate_normal(expr, Scope::EMPTY));
        catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| {
            self.depth = depth;
            Err(guard::caught(&*payload).into())
        })
    }

    #[inline(always)]
    pub(super) fn evaluate_in(&mut self, expr: &Expr, scope: Scope<'_>) -> Eval<Expr> {
        match expr.view() {
            View::Symbol(name) => match scope.get(name) {
                None => self.evaluate_symbol(name),
                Some(Bound::One(value)) if value.is_number() => Ok(value.clone()),
                Some(Bound::One(value)) => self.evaluate(value),
                Some(Bound::Run(..)) => self.evaluate(&scope.substitute(expr)),
            },
            View::Normal if scope.is_used_in(expr) => deep(|| self.evaluate_normal(expr, scope)),
            View::Normal if !self.is_evaluated(expr) => {
                deep(|| self.evaluate_normal(expr, Scope::EMPTY))
            }
            _ => Ok(expr.clone()),
        }
    }

    /// Evaluates `head[args…]`.
    pub fn call(
        &mut self,
        head: impl Into<Expr>,
        args: impl IntoIterator<Item = Expr>,
    ) -> Eval<Expr> {
        self.evaluate(&Expr::call(head, args))
    }

    /// Whether `head[args…]` evaluates to `True`.
    pub fn test(
        &mut self,
        head: impl Into<Expr>,
        args: impl IntoIterator<Item = Expr>,
    ) -> Eval<bool> {
        Ok(self.call(head, args)?.is(sym::True))
    }

    /// Counts one step of a loop, and now and then asks the guard whether to go on. Cheap enough for every step.
    #[inline]
    pub fn tick(&mut self) -> Eval<()> {
        self.spend(1)
    }

    #[inline]
    fn spend(&mut self, steps: usize) -> Eval<()> {
        self.fuel -= steps as i64;
        if self.fuel < 0 {
            self.fuel = STEPS_BETWEEN_POLLS;
            guard::poll()?;
        }
        Ok(())
    }

    #[inline(always)]
    fn evaluate_symbol(&mut self, symbol: Symbol) -> Eval<Expr> {
        let definition = self.definitions.get(symbol);
        match &definition.value {
            Some(value) if value.is_number() => Ok(value.clone()),
            None if definition.rules(RuleKind::Own).is_none() => Ok(symbol.into()),
            _ => self.evaluate_value(symbol),
        }
    }

    fn evaluate_value(&mut self, symbol: Symbol) -> Eval<Expr> {
        let definition = self.definitions.get(symbol);
        let Some(value) = &definition.value else {
            return self.nested(|session| deep(|| session.evaluate_conditional_value(symbol)));
        };
        let is_final = match value.view() {
            View::Symbol(other) => other == symbol,
            View::Normal => self.is_evaluated(value),
            _ => true,
        };
        let value = value.clone();
        if is_final {
            Ok(value)
        } else {
            self.nested(|session| deep(|| session.evaluate(&value)))
        }
    }

    fn evaluate_conditional_value(&mut self, symbol: Symbol) -> Eval<Expr> {
        match self.apply_definitions(symbol, RuleKind::Own, &symbol.into())? {
            Some(value) => self.evaluate(&value),
            None => Ok(symbol.into()),
        }
    }

    /// Counts one level towards `$RecursionLimit`. Merely descending into arguments does not count.
    #[inline]
    pub(super) fn nested<T>(&mut self, work: impl FnOnce(&mut Self) -> Eval<T>) -> Eval<T> {
        if self.depth > self.recursion_limit {
            self.message(
                sym::DollarRecursionLimit,
                "reclim",
                &[self.recursion_limit.into()],
            );
            return Err(Unwind::RecursionLimit);
        }
        self.depth += 1;
        let outcome = work(self);
        self.depth -= 1;
        outcome
    }

    fn evaluate_normal(&mut self, expr: &Expr, scope: Scope<'_>) -> Eval<Expr> {
        let outcome = match self.step(expr, scope, Position::Inner) {
            Ok(Step::Done(result)) => return Ok(result),
            Ok(step) => self.nested(|session| session.rewrite_until_done(step)),
            Err(unwind) => Err(unwind),
        };
        match outcome {
            Err(Unwind::ReturnFrom(exit)) if exit.args()[1] == *expr.head() => {
                Ok(exit.args()[0].clone())
            }
            outcome => outcome,
        }
    }

    fn rewrite_until_done(&mut self, mut step: Step) -> Eval<Expr> {
        let mut inside_definition = false;
        for _ in 0..=self.iteration_limit {
            inside_definition |= matches!(step, Step::Defined(_));
            let expr = match step {
                Step::Done(result) => return Ok(result),
                Step::Rewritten(expr) | Step::Defined(expr) => expr,
            };
            step = match self.step_into(&expr, Scope::EMPTY, Position::Inner) {
                Err(Unwind::Return(value)) if inside_definition => return Ok(value),
                next => next?,
            };
        }
        self.message(
            sym::DollarIterationLimit,
            "itlim",
            &[self.iteration_limit.into()],
        );
        Err(Unwind::IterationLimit)
    }

    /// As [`Session::step`], for any expression.
    #[inline]
    pub(super) fn step_into(
        &mut self,
        expr: &Expr,
        scope: Scope<'_>,
        position: Position,
    ) -> Eval<Step> {
        if expr.is_atom() || !scope.is_used_in(expr) && self.is_evaluated(expr) {
            self.evaluate_in(expr, scope).map(Step::Done)
        } else {
            self.step(expr, scope, position)
        }
    }

    /// Evaluates the head and arguments of a normal expression, then applies the first rule that fits.
    fn step(&mut self, expr: &Expr, scope: Scope<'_>, position: Position) -> Eval<Step> {
        if u64::from(expr.nesting()) > self.limits.max_depth {
            return Err(Halt::Limit("max-depth").into());
        }
        if scope.is_used_in(expr) && !self.evaluates_all_arguments(expr, scope) {
            return self.step_held(expr, scope, position);
        }
        if expr.packed_data().is_some() {
            return self.step_packed(expr);
        }
        let written = expr.args();
        self.spend(1 + written.len() / 4)?;
        let before = (self.clock.now, self.side_effects);
        let head = self.evaluate_in(expr.head(), Scope::EMPTY)?;
        let (attributes, builtin, has_extras) =
            match head.as_symbol().map(|symbol| self.definitions.get(symbol)) {
                Some(definition) => (
                    definition.attributes,
                    definition.builtin,
                    definition.extras.is_some(),
                ),
                None => (function::attributes(&head), None, false),
            };
        let mut values = Args::new();
        let arguments = self.evaluate_arguments(written, scope, &head, attributes, &mut values)?;
        let args = if arguments.changed { &values } else { written };
        match (builtin, head.as_symbol()) {
            (
                Some(Builtin {
                    shortcut: Some(shortcut),
                    ..
                }),
                _,
            ) if arguments.all_numbers && !has_extras => {
                if let Some(result) = shortcut(args) {
                    return Ok(Step::Done(result));
                }
            }
            (
                Some(Builtin {
                    canonical: Some(plain),
                    ..
                }),
                _,
            ) if !self.may_redefine_arithmetic(args) && !arguments.has_unevaluated => {
                if let Some(result) = plain(args) {
                    guard::stopped()?;
                    // Input that is canonical already is kept, so that a long one is not held twice.
                    let result = if !arguments.changed && result == *expr {
                        expr.clone()
                    } else {
                        result
                    };
                    self.mark_evaluated(&result);
                    return Ok(Step::Done(result));
                }
            }
            (None, _) if position == Position::Last => {
                return Ok(Step::Rewritten(Expr::call(head, args.iter().cloned())));
            }
            (None, Some(symbol))
                if has_extras && !attributes.intersects(ARRANGES) && !arguments.has_unevaluated =>
            {
                if let Some(step) = self.apply_directly(symbol, args)? {
                    return Ok(step);
                }
            }
            _ => {}
        }
        let call = match arguments.changed {
            true => Expr::from_args(head, values),
            false if head.is_same(expr.head()) => expr.clone(),
            false => Expr::call(head, expr.parts()),
        };
        self.finish_step(expr, call, (attributes, builtin), arguments, before)
    }

    /// Arranges the evaluated arguments and applies a rule, or else stamps the call.
    #[inline(never)]
    fn finish_step(
        &mut self,
        expr: &Expr,
        mut written: Expr,
        (attributes, builtin): (Attributes, Option<&Builtin>),
        arguments: Arguments,
        (started, side_effects): (u64, u64),
    ) -> Eval<Step> {
        let arranges_itself = builtin.is_some_and(|builtin| builtin.canonical.is_some());
        if !arranges_itself && attributes.intersects(ARRANGES) {
            written = canonical_arguments(written, attributes);
        }
        let stripped = arguments.has_unevaluated.then(|| {
            let strip = |arg: &Expr| match arg.as_call(sym::Unevaluated) {
                Some([inner]) => inner.clone(),
                _ => arg.clone(),
            };
            canonical_arguments(written.map_args(strip), attributes)
        });
        let call = stripped.as_ref().unwrap_or(&written);
        if let Some(builtin) = builtin.filter(|_| !arguments.all_numbers)
            && let Some(result) = self.vectorise(builtin, call)?
        {
            return Ok(Step::Rewritten(result));
        }
        if attributes.contains(Attributes::LISTABLE)
            && !arguments.all_numbers
            && let Some(threaded) = thread_listable(self, call)
        {
            return Ok(threaded.map_or_else(
                || Step::Done(canonical_arguments(call.clone(), attributes)),
                Step::Rewritten,
            ));
        }
        let rewritten = match builtin {
            Some(builtin) if arranges_itself => self.nested(|session| {
                session.apply_arithmetic(builtin, call, arguments.has_unevaluated)
            }),
            // An association evaluates its own values, which is only a descent into its arguments.
            Some(Builtin {
                symbol: sym::Association,
                ..
            }) => self.apply_rules(builtin, call, attributes),
            _ => self.nested(|session| session.apply_rules(builtin, call, attributes)),
        }?;
        // A builtin may have taken a halt for "unknown".
        guard::stopped()?;
        if let Some(step) = rewritten {
            return Ok(step);
        }
        if attributes.intersects(Attributes::HOLDS_ANY)
            && builtin.is_some_and(|builtin| builtin.function.is_some())
        {
            self.clock.watched |= written.mentions();
        }
        if self.side_effects != side_effects && written.is_same(expr) {
            // Stamping the program's own text would skip its message or its condition the next time.
            written = expr.with_args(expr.parts());
        }
        written.set_stamp(started);
        Ok(Step::Done(written))
    }

    /// Whether the call's arguments may be evaluated one by one, with no need to substitute into it first.
    #[inline]
    fn evaluates_all_arguments(&self, call: &Expr, scope: Scope<'_>) -> bool {
        call.packed_data().is_none()
            && call.head_symbol().is_some_and(|head| {
                let definition = self.definitions.get(head);
                definition.value.is_none()
                    && !definition
                        .attributes
                        .intersects(Attributes::HOLDS_ANY.union(Attributes::SEQUENCE_HOLD))
                    && scope.get(head).is_none()
            })
    }

    /// A call that holds arguments must see them with the variables put in. Only `If` is common enough to do without.
    #[inline(never)]
    fn step_held(&mut self, call: &Expr, scope: Scope<'_>, position: Position) -> Eval<Step> {
        let is_plain = |arg: &Expr| match arg.as_symbol() {
            Some(name) => !matches!(scope.get(name), Some(Bound::Run(..))),
            None => !matches!(
                arg.head_symbol(),
                Some(sym::Evaluate | sym::Sequence | sym::Unevaluated)
            ),
        };
        let definition = self.definitions.get(sym::If);
        if let Some(args @ [test, then, otherwise]) = call.as_call(sym::If)
            && definition.builtin.is_some()
            && definition.extras.is_none()
            && args.iter().all(is_plain)
        {
            let verdict = self.evaluate_in(test, scope)?;
            return match verdict.as_bool() {
                Some(truth) => {
                    deep(|| self.step_into(if truth { then } else { otherwise }, scope, position))
                }
                None => Ok(Step::Rewritten(call.with_args([
                    verdict,
                    scope.substitute(then),
                    scope.substitute(otherwise),
                ]))),
            };
        }
        Ok(Step::Rewritten(scope.substitute(call)))
    }

    fn step_packed(&mut self, expr: &Expr) -> Eval<Step> {
        let Some(packed) = expr.packed_data() else {
            return Ok(Step::Done(expr.clone()));
        };
        if let Some(generators) = packed.generators() {
            let values = generators
                .iter()
                .map(|generator| self.evaluate(generator))
                .collect::<Eval<Vec<_>>>()?;
            let has_up_values = |generator: &Expr| {
                generator
                    .base_and_exponent()
                    .0
                    .root_symbol()
                    .is_some_and(|symbol| self.has_rules(symbol, RuleKind::Up))
            };
            let redefined = |symbol: Symbol| self.has_rules(symbol, RuleKind::Down);
            let is_hidden =
                |symbol: Symbol| self.builtin(symbol).is_none() || self.value(symbol).is_some();
            let heads = [sym::Plus, sym::Times, sym::Power];
            if heads.into_iter().any(is_hidden)
                || self.may_redefine_arithmetic(generators)
                    && (generators.iter().any(has_up_values) || heads.into_iter().any(redefined))
            {
                return Ok(Step::Rewritten(expr.unpacked()));
            }
            if values != generators {
                return Ok(Step::Rewritten(
                    packed
                        .substitute(&values)?
                        .unwrap_or_else(|| expr.unpacked()),
                ));
            }
        }
        self.mark_evaluated(expr);
        Ok(Step::Done(expr.clone()))
    }
}
