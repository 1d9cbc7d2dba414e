//! Finding the rule for a call whose arguments are evaluated: up values, then down or sub values, then the builtin.

use std::sync::Arc;

use ferberite_kernel::guard::Halt;

use super::builtin::Body;
use super::evaluate::{Position, Scope, Step};
use super::substitute::Bindings;
use super::{Attributes, Builtin, Eval, Outcome, Rule, RuleKind, Session, Unwind, function};
use crate::expr::{Args, Expr, Symbol, sym};

impl Session {
    /// Whether a user's rule might apply to a sum, product or power of these.
    #[inline]
    pub(super) fn may_redefine_arithmetic(&self, operands: &[Expr]) -> bool {
        let tags = self.symbols_with_arithmetic_rules;
        tags != 0
            && (tags == u64::MAX
                || operands
                    .iter()
                    .any(|operand| operand.mentions() & tags != 0))
    }

    /// Sums, products and powers are put in canonical form before a user's rules see them.
    #[inline]
    pub(super) fn apply_arithmetic(
        &mut self,
        builtin: &Builtin,
        call: &Expr,
        has_unevaluated: bool,
    ) -> Eval<Option<Step>> {
        let result = self.apply_builtin(builtin, call)?;
        match result {
            Some(result)
                if result.is_arithmetic()
                    && !self.may_redefine_arithmetic(call.args())
                    && !has_unevaluated =>
            {
                self.mark_evaluated(&result);
                Ok(Some(Step::Done(result)))
            }
            Some(result) => Ok(Some(Step::Rewritten(result))),
            None => self.apply_rules(None, call, Attributes::empty()),
        }
    }

    #[inline]
    pub(super) fn apply_rules(
        &mut self,
        builtin: Option<&Builtin>,
        call: &Expr,
        attributes: Attributes,
    ) -> Eval<Option<Step>> {
        if call.mentions() & self.symbols_with_up_values != 0
            && !attributes.contains(Attributes::HOLD_ALL_COMPLETE)
        {
            let mut tried = None;
            for symbol in call.args().iter().filter_map(Expr::root_symbol) {
                if tried.replace(symbol) != Some(symbol)
                    && let Some(step) = self.run_definitions(symbol, RuleKind::Up, call)?
                {
                    return Ok(Some(step));
                }
            }
        }
        // Finding the root of a long chain of heads is slow, and mostly it has no rules.
        if call.head().mentions() & (self.symbols_with_sub_values | sym::Function.mask()) == 0
            && !call.head().is_atom()
        {
            return Ok(None);
        }
        let Some(symbol) = call.root_symbol() else {
            return Ok(None);
        };
        let kind = if call.head().is_atom() {
            RuleKind::Down
        } else {
            RuleKind::Sub
        };
        if self.has_rules(symbol, kind)
            && let Some(step) = self.run_definitions(symbol, kind, call)?
        {
            return Ok(Some(step));
        }
        let result = match builtin {
            Some(builtin) => self.apply_builtin(builtin, call)?,
            None if kind == RuleKind::Sub => self.apply_compound_head(symbol, call)?,
            None => {
                if symbol.is_system() {
                    self.note_unapplied(symbol, call);
                }
                None
            }
        };
        Ok(result.map(Step::Rewritten))
    }

    /// The result of the first of a symbol's rules that applies to `call`. It may need further evaluation.
    pub fn apply_definitions(&mut self, symbol: Symbol, kind: RuleKind, call: &Expr) -> Outcome {
        Ok(self
            .run_definitions(symbol, kind, call)?
            .map(|(Step::Done(result) | Step::Rewritten(result) | Step::Defined(result))| result))
    }

    fn run_definitions(
        &mut self,
        symbol: Symbol,
        kind: RuleKind,
        call: &Expr,
    ) -> Eval<Option<Step>> {
        let Some(rules) = self.definitions.get(symbol).rules(kind) else {
            return Ok(None);
        };
        if let Some(result) = rules.look_up(call) {
            return Ok((result != call).then(|| Step::Defined(result.clone())));
        }
        let rearranges = |call: &Expr| {
            let attributes = call.head_symbol().map(|head| self.attributes(head));
            attributes.is_some_and(|all| all.intersects(Attributes::FLAT | Attributes::ORDERLESS))
        };
        for rule in rules.candidates(call, rearranges).iter() {
            if rule.guarded || rule.may_replace_part(self, call) {
                if let Some(result) = rule.apply(self, call)? {
                    return Ok((result != *call).then_some(Step::Defined(result)));
                }
            } else if let Some(bindings) = rule.bindings(self, call)? {
                return self.run_body(rule, &bindings).map(Some);
            }
        }
        Ok(None)
    }

    /// Applies a plain function's rule without building the call. `None` leaves it to [`Session::apply_rules`].
    #[inline]
    pub(super) fn apply_directly(&mut self, symbol: Symbol, args: &[Expr]) -> Eval<Option<Step>> {
        let (head, Some(rules)) = (
            Expr::from(symbol),
            self.definitions.get(symbol).rules(RuleKind::Down),
        ) else {
            return Ok(None);
        };
        if self.symbols_with_up_values != 0
            && args
                .iter()
                .any(|arg| arg.mentions() & self.symbols_with_up_values != 0)
        {
            return Ok(None);
        }
        if let Some(result) = rules.look_up_parts(&head, args) {
            return Ok(result.is_number().then(|| Step::Done(result.clone())));
        }
        let mut bindings = Bindings::default();
        for rule in rules.few_patterns() {
            match rule.pattern.match_simple_call(&head, args, &mut bindings) {
                Some(false) => bindings.0.clear(),
                Some(true) if !rule.guarded => {
                    let rule = Arc::clone(rule);
                    return self
                        .nested(|session| session.run_body(&rule, &bindings))
                        .map(Some);
                }
                _ => break,
            }
        }
        Ok(None)
    }

    /// Takes the first step in a rule's body, reading its variables where they stand.
    #[inline]
    fn run_body(&mut self, rule: &Rule, bindings: &Bindings) -> Eval<Step> {
        match self.step_into(&rule.body, Scope::of(bindings), Position::Last) {
            Ok(Step::Rewritten(next)) => Ok(Step::Defined(next)),
            Err(Unwind::Return(value)) => Ok(Step::Done(value)),
            outcome => outcome,
        }
    }

    #[inline]
    fn apply_builtin(&mut self, builtin: &Builtin, call: &Expr) -> Outcome {
        match builtin.function {
            Some(function) if builtin.accepts(self, call.args()) => {
                if call.args().iter().any(|arg| arg.has_head(sym::Interval))
                    && let Some(result) = (self.hooks.interval)(self, call)?
                {
                    return Ok((result != *call).then_some(result));
                }
                self.run_function(function, call)
            }
            _ => Ok(None),
        }
    }

    fn apply_compound_head(&mut self, symbol: Symbol, call: &Expr) -> Outcome {
        let Some(builtin) = self.builtin(symbol) else {
            return Ok(None);
        };
        if symbol == sym::Function && call.head().has_head(symbol) {
            return Ok(function::apply(self, call.head(), call.args()));
        }
        if let Some(position) = builtin.operator_position
            && let (Some([operator]), [operand]) = (call.head().as_call(symbol), call.args())
        {
            let mut args = Args::from_buf([operator.clone(), operand.clone()]);
            if position == 0 {
                args.reverse();
            }
            return Ok(Some(Expr::from_args(symbol.into(), args)));
        }
        builtin.sub_function.map_or(Ok(None), |function| {
            self.run_function(Body::Plain(function), call)
        })
    }

    #[inline]
    fn run_function(&mut self, body: Body, call: &Expr) -> Outcome {
        // Room for a builtin to recurse plainly over a deep argument. The input's own stack usually has it.
        const BYTES_PER_LEVEL: usize = 1024;
        const SHALLOW: u32 = 64;
        let outcome = if call.nesting() < SHALLOW {
            body.run(self, call)
        } else {
            let size = self.stack_size();
            let room =
                ((call.nesting() + 4 * SHALLOW) as usize * BYTES_PER_LEVEL).min(size / 4 * 3);
            stacker::maybe_grow(room, size, || body.run(self, call))
        };
        match outcome {
            Ok(Some(result)) if result.packed_data().is_none() && result == *call => Ok(None),
            Err(Unwind::Halt(Halt::Overflow)) => Ok(Some(self.overflow())),
            Err(Unwind::ReturnFrom(exit)) if exit.args()[1] == *call.head() => Ok(exit.part(0)),
            outcome => outcome,
        }
    }

    /// Gives the message for a number past the size limit, and `Overflow[]`.
    pub fn overflow(&mut self) -> Expr {
        self.limit_reached = true;
        self.message(sym::General, "ovfl", &[self.limits.max_integer_bits.into()]);
        Expr::overflow()
    }
}
