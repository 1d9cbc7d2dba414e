//! What an assignment does, for each kind of left side.

use ferberite_core::eval::{Attributes, Eval, RuleKind, Session, options};
use ferberite_core::expr::{Expr, Symbol};

use crate::places::part::assign_part;
use crate::sym;

/// The lowest `$RecursionLimit` and `$IterationLimit` with which a session can still work.
const LOWEST_LIMIT: i64 = 20;

/// An assignment by the builtin `caller`, in whose name messages are given.
#[derive(Clone, Copy)]
pub struct Assignment {
    pub caller: Symbol,
}

impl Assignment {
    fn refuse(self, session: &mut Session, tag: &str, args: &[Expr]) -> Eval<bool> {
        session.message(self.caller, tag, args);
        Ok(false)
    }

    /// Whether the symbol may be given a value. Gives the message if not.
    #[inline]
    pub fn may_change(self, session: &mut Session, symbol: Symbol) -> bool {
        session.yield_name(symbol);
        let protected = session.attributes(symbol).contains(Attributes::PROTECTED);
        if protected {
            session.message(self.caller, "wrsym", &[symbol.into()]);
        }
        !protected
    }

    /// Whether it was done.
    #[inline]
    pub fn assign(self, session: &mut Session, left: &Expr, right: Expr) -> Eval<bool> {
        match left.as_symbol() {
            Some(symbol) => self.assign_symbol(session, symbol, right),
            None if left.is_atom() => self.refuse(session, "setraw", std::slice::from_ref(left)),
            None => left.descend(|| self.assign_compound(session, left, right)),
        }
    }

    #[inline]
    pub fn assign_symbol(self, session: &mut Session, symbol: Symbol, value: Expr) -> Eval<bool> {
        if !self.may_change(session, symbol) {
            return Ok(false);
        }
        if symbol.is_system() && !is_valid_setting(symbol, &value) {
            session.message(symbol, "limset", &[symbol.into(), value]);
            return Ok(false);
        }
        if self.caller == sym::SetDelayed && value.has_head(sym::Condition) {
            session.unset_value(symbol);
            session.define(symbol, RuleKind::Own, symbol.into(), value);
        } else {
            session.set_value(symbol, value);
        }
        Ok(true)
    }

    fn assign_compound(self, session: &mut Session, left: &Expr, right: Expr) -> Eval<bool> {
        match (left.head_symbol(), left.args()) {
            (Some(sym::List), targets) => return self.assign_each(session, left, targets, right),
            (Some(sym::Part), [target, indices @ ..]) => {
                let indices = session.call(sym::List, indices.iter().cloned())?;
                return self.assign_parts(session, target, indices.args(), right);
            }
            (Some(head), [subject, rest @ ..]) if head.is_system() => {
                if let Some(done) = self.assign_property(session, head, subject, rest, &right)? {
                    return Ok(done);
                }
            }
            _ => {}
        }
        if let Some(tag) = tag_of(left) {
            session.yield_name(tag);
        }
        if let Some((variable, keys)) = association_keys(session, left)? {
            return self.assign_parts(session, &variable.into(), &keys, right);
        }
        let left = evaluate_left(session, left)?;
        let subject = subject_of(&left);
        let owner = match (subject.head_symbol(), subject.args()) {
            // These describe their first argument, and are kept with it.
            (Some(sym::Default | sym::Format | sym::N | sym::NumericQ), [first, ..]) => {
                tag_of(first).map(|tag| (tag, RuleKind::Up))
            }
            (Some(super::definition::SyntaxInformation), [first]) => {
                tag_of(first).map(|tag| (tag, RuleKind::Up))
            }
            _ => tag_of(subject).map(|tag| (tag, rule_kind(subject))),
        };
        match owner {
            Some((tag, kind)) => self.define(session, tag, kind, left, right),
            None => self.refuse(session, "nosym", &[left]),
        }
    }

    pub fn define(
        self,
        session: &mut Session,
        tag: Symbol,
        kind: RuleKind,
        mut left: Expr,
        right: Expr,
    ) -> Eval<bool> {
        session.yield_name(tag);
        if session.attributes(tag).contains(Attributes::PROTECTED) {
            return self.refuse(session, "write", &[tag.into(), left]);
        }
        if left.has_head(sym::N) && left.length() == 1 {
            left.push_arg(sym::MachinePrecision.into());
        }
        if kind == RuleKind::Own && left.is(tag) {
            return self.assign_symbol(session, tag, right);
        }
        if kind == RuleKind::Own {
            session.unset_value(tag);
        }
        let is_format = kind == RuleKind::Up && subject_of(&left).has_head(sym::Format);
        session.define(
            tag,
            if is_format { RuleKind::Format } else { kind },
            left,
            right,
        );
        Ok(true)
    }

    fn assign_each(
        self,
        session: &mut Session,
        left: &Expr,
        targets: &[Expr],
        right: Expr,
    ) -> Eval<bool> {
        let Some(values) = right
            .as_list()
            .filter(|values| values.len() == targets.len())
        else {
            return self.refuse(session, "shape", &[left.clone(), right]);
        };
        let mut done = true;
        for (target, value) in targets.iter().zip(values) {
            done &= self.assign(session, target, value.clone())?;
        }
        Ok(done)
    }

    fn assign_parts(
        self,
        session: &mut Session,
        target: &Expr,
        indices: &[Expr],
        value: Expr,
    ) -> Eval<bool> {
        if let Some([inner, first @ ..]) = target.as_call(sym::Part) {
            let first = session.call(sym::List, first.iter().cloned())?;
            return target.descend(|| {
                self.assign_parts(session, inner, &[first.args(), indices].concat(), value)
            });
        }
        let Some(variable) = target.as_symbol() else {
            return self.refuse(session, "setps", std::slice::from_ref(target));
        };
        if !self.may_change(session, variable) {
            return Ok(false);
        }
        match session.update_value(variable, |session, whole| {
            assign_part(session, whole, indices, value)
        }) {
            Some(done) => done,
            None => self.refuse(session, "noval", std::slice::from_ref(target)),
        }
    }

    /// `Attributes[f] = …` and its like. `None` if `head` names no property.
    fn assign_property(
        self,
        session: &mut Session,
        head: Symbol,
        subject: &Expr,
        rest: &[Expr],
        right: &Expr,
    ) -> Eval<Option<bool>> {
        let Some(symbol) = subject.as_symbol() else {
            return Ok(None);
        };
        let kind = super::values::kind_of(head);
        Ok(Some(match (head, rest) {
            (sym::MessageName, [tag]) if let Some(tag) = tag.as_str() => {
                session.set_message_template(symbol, tag, Some(right.clone()));
                true
            }
            (sym::Attributes, []) => {
                let names = session.evaluate(right)?;
                session.yield_name(symbol);
                super::attributes::change(session, self.caller, symbol, &names, |_, new| new)
            }
            (sym::Options, []) => {
                let rules = session.evaluate(right)?;
                if !options::is_option(&rules) {
                    return self.refuse(session, "options", &[rules]).map(Some);
                }
                session.yield_name(symbol);
                session.set_default_options(
                    symbol,
                    Expr::list(options::flatten_rules(&[rules]).into_iter().cloned()),
                );
                true
            }
            (_, []) if let Some(kind) = kind => {
                let rules = session.evaluate(right)?;
                self.replace_rules(session, symbol, kind, &rules)?
            }
            _ => return Ok(None),
        }))
    }

    fn replace_rules(
        self,
        session: &mut Session,
        symbol: Symbol,
        kind: RuleKind,
        rules: &Expr,
    ) -> Eval<bool> {
        let Some(sides) = rules
            .operands(sym::List)
            .iter()
            .map(Expr::as_rule)
            .collect::<Option<Vec<_>>>()
        else {
            return self.refuse(session, "vrule", &[symbol.into(), rules.clone()]);
        };
        if !self.may_change(session, symbol) {
            return Ok(false);
        }
        session.clear_rules(symbol, kind);
        if kind == RuleKind::Own {
            session.unset_value(symbol);
        }
        for (left, right) in sides {
            self.define(
                session,
                symbol,
                kind,
                without_hold_pattern(left).clone(),
                right.clone(),
            )?;
        }
        Ok(true)
    }
}

fn is_valid_setting(symbol: Symbol, value: &Expr) -> bool {
    const HISTORY_LENGTH: Symbol = Symbol::named("$HistoryLength");
    match symbol {
        sym::DollarRecursionLimit | sym::DollarIterationLimit => {
            value.is_infinity() || value.as_i64().is_some_and(|limit| limit >= LOWEST_LIMIT)
        }
        HISTORY_LENGTH => value.is_infinity() || value.as_usize().is_some(),
        _ => true,
    }
}

/// For `s[a][b]` where the variable `s` holds an association: `s`, and the keys as part specifications.
pub fn association_keys(session: &mut Session, left: &Expr) -> Eval<Option<(Symbol, Vec<Expr>)>> {
    let holds_association = |&root: &Symbol| {
        session
            .value(root)
            .is_some_and(|value| value.as_association().is_some())
    };
    let Some(variable) = left.root_symbol().filter(holds_association) else {
        return Ok(None);
    };
    let calls: Vec<&Expr> = std::iter::successors(Some(left), |call| {
        Some(call.head()).filter(|head| !head.is_atom())
    })
    .collect();
    let keys = calls
        .iter()
        .rev()
        .flat_map(|call| call.args())
        .map(|key| Ok(Expr::call(sym::Key, [session.evaluate(key)?])));
    Ok(Some((variable, keys.collect::<Eval<_>>()?)))
}

fn without_hold_pattern(left: &Expr) -> &Expr {
    match left.as_call(sym::HoldPattern) {
        Some([inner]) => inner,
        _ => left,
    }
}

/// Evaluates the arguments of the call that a left side describes.
pub fn evaluate_left(session: &mut Session, left: &Expr) -> Eval<Expr> {
    match (left.head_symbol(), left.args()) {
        _ if left.is_atom() => Ok(left.clone()),
        (Some(sym::HoldPattern), [inner]) => Ok(inner.clone()),
        (Some(sym::Condition), [inner, test]) => Ok(left.with_args([
            left.descend(|| evaluate_left(session, inner))?,
            test.clone(),
        ])),
        (Some(sym::Pattern), [name, inner]) => Ok(left.with_args([
            name.clone(),
            left.descend(|| evaluate_left(session, inner))?,
        ])),
        _ => session.evaluate_left_side(left),
    }
}

/// A pattern without the names and conditions around it.
pub fn subject_of(mut pattern: &Expr) -> &Expr {
    loop {
        match (pattern.head_symbol(), pattern.args()) {
            (Some(sym::HoldPattern), [inner])
            | (Some(sym::Condition | sym::PatternTest), [inner, _])
            | (Some(sym::Pattern), [_, inner]) => {
                pattern = inner;
            }
            _ => return pattern,
        }
    }
}

/// The symbol at the root of whatever the pattern matches.
pub fn tag_of(mut pattern: &Expr) -> Option<Symbol> {
    loop {
        pattern = subject_of(pattern);
        pattern = match (pattern.head_symbol(), pattern.args()) {
            _ if pattern.is_atom() => return pattern.as_symbol(),
            (Some(sym::Blank | sym::BlankSequence | sym::BlankNullSequence), head) => {
                head.first()?
            }
            (
                Some(
                    sym::Optional
                    | sym::Repeated
                    | sym::RepeatedNull
                    | sym::Longest
                    | sym::Shortest,
                ),
                [inner, ..],
            ) => inner,
            (Some(sym::Verbatim), [literal]) => return literal.root_symbol(),
            _ => pattern.head(),
        };
    }
}

pub fn rule_kind(subject: &Expr) -> RuleKind {
    match subject.is_atom() {
        true => RuleKind::Own,
        false if subject_of(subject.head()).is_atom() => RuleKind::Down,
        false => RuleKind::Sub,
    }
}
