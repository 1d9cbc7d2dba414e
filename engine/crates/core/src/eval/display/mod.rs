//! The stage between a value and its printers: `Format` rules, and the wrappers that lay out their contents.

mod block;

pub use block::{Alignment, Block};

use super::{Attempt, Attributes, Builtin, Call, Eval, RuleKind, Session};
use crate::expr::{Expr, Symbol, sym};
use crate::syntax::Form;

crate::symbols! { TraditionalForm }

/// Gives what is shown in place of a wrapper's call: an expression that is displayed in turn, or a [`Block`].
pub type Layout = fn(&mut Call, Form) -> Attempt;

/// Stands on both sides of a block's number while the line around it is printed. Unicode never assigns it.
const MARK: char = '\u{fdd0}';

impl Session {
    /// The text of a value, as `Print` and the command show it.
    pub fn display(&mut self, expr: &Expr, form: Form) -> Eval<String> {
        let shown = self.displayed(expr, form)?;
        Ok(self.try_format(&shown, form)?)
    }

    /// The expression that the printer takes in place of a value. The forms that read back take the value itself.
    pub fn displayed(&mut self, expr: &Expr, form: Form) -> Eval<Expr> {
        if matches!(form, Form::Input | Form::Full) {
            return Ok(expr.clone());
        }
        let shown = self.formatted(expr, form, false)?;
        if !shown.any(&mut |part| part.as_opaque::<Block>().is_some()) {
            return Ok(shown);
        }
        let text = Expr::string(self.assembled(&shown, form)?.to_string());
        Ok(Expr::call(sym::Row, [Expr::list([text])]))
    }

    /// A value as a part of a layout.
    pub fn as_block(&mut self, expr: &Expr) -> Eval<Block> {
        let shown = self.formatted(expr, Form::Text, false)?;
        self.assembled(&shown, Form::Text)
    }

    /// Prints the line around the blocks with a mark for each, and then puts them in.
    fn assembled(&self, shown: &Expr, form: Form) -> Eval<Block> {
        let mut blocks = Vec::new();
        let marked = shown.replace(&mut |part| {
            blocks.push(part.as_opaque::<Block>()?.clone());
            Some(Symbol::intern(&format!("{MARK}{}{MARK}", blocks.len() - 1)).into())
        });
        let text = self.try_format(&marked, form)?;
        let piece = |(place, text): (usize, &str)| {
            let block = text.parse().ok().and_then(|at: usize| blocks.get(at));
            let block = block.filter(|_| place % 2 == 1).cloned();
            block.unwrap_or_else(|| Block::line(text))
        };
        let line = |line: &str| Block::beside(line.split(MARK).enumerate().map(piece).collect());
        let lines = text.split('\n').map(line).collect::<Result<_, _>>()?;
        Ok(Block::stacked(lines, Alignment::Left)?)
    }

    /// In code that is `held`, wrappers are shown as they are written.
    fn formatted(&mut self, expr: &Expr, form: Form, held: bool) -> Eval<Expr> {
        self.tick()?;
        if let Some(shown) = self.by_format_rule(expr, form)? {
            return self.formatted_in_turn(&shown, form, held);
        }
        let builtin = expr.head_symbol().and_then(|head| self.builtin(head));
        if let Some(builtin) = builtin.filter(|_| !held)
            && let Some(shown) = self.laid_out(builtin, expr, form)?
        {
            return self.formatted_in_turn(&shown, form, held);
        }
        let (form, held) = match expr.head_symbol() {
            Some(sym::InputForm | sym::FullForm) if !held => return Ok(expr.clone()),
            Some(sym::TeXForm) if !held => (Form::TeX, held),
            Some(sym::HoldForm | sym::Defer | sym::Association) | None => (form, held),
            Some(head) => {
                let holds = self.attributes(head).intersects(Attributes::HOLDS_ANY);
                (form, held || holds)
            }
        };
        if let Some(generators) = expr.packed_data().and_then(|packed| packed.generators()) {
            let list = Expr::list(generators.iter().cloned());
            if expr.descend(|| self.formatted(&list, form, held))? == list {
                return Ok(expr.clone());
            }
        }
        expr.try_map_parts(|part| self.formatted(part, form, held))
    }

    /// A format may give itself again without end, so each counts towards `$RecursionLimit`.
    fn formatted_in_turn(&mut self, shown: &Expr, form: Form, held: bool) -> Eval<Expr> {
        if shown.as_str().is_some() || shown.as_opaque::<Block>().is_some() {
            return Ok(shown.clone());
        }
        self.nested(|session| crate::expr::deep(|| session.formatted(shown, form, held)))
    }

    fn by_format_rule(&mut self, expr: &Expr, form: Form) -> Eval<Option<Expr>> {
        // Only the innermost call of a long chain of heads is asked for its root.
        let is_shallow = expr.head().head().head().is_atom();
        let owner = is_shallow.then(|| expr.root_symbol()).flatten();
        let Some(owner) = owner.filter(|&owner| self.has_rules(owner, RuleKind::Format)) else {
            return Ok(None);
        };
        let names = match form {
            Form::TeX => [sym::TeXForm, TraditionalForm],
            _ => [sym::OutputForm, sym::StandardForm],
        };
        for name in names.map(Some).into_iter().chain([None]) {
            let args = [expr.clone()].into_iter().chain(name.map(Expr::from));
            let call = Expr::call(sym::Format, args);
            if let Some(shown) = self.apply_definitions(owner, RuleKind::Format, &call)? {
                return Ok(Some(self.evaluate(&shown)?).filter(|shown| shown != expr));
            }
        }
        Ok(None)
    }

    fn laid_out(&mut self, builtin: &Builtin, call: &Expr, form: Form) -> Eval<Option<Expr>> {
        match builtin.layout {
            Some(layout) if builtin.accepts(self, call.args()) => {
                let attempt = call.descend(|| layout(&mut Call::new(self, call), form));
                self.conclude(call, attempt)
            }
            _ => Ok(None),
        }
    }
}
