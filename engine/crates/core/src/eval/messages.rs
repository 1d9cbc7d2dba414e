//! Messages: their templates, and what silences or counts them.

use std::fmt;
use std::sync::mpsc::Sender;

use rustc_hash::{FxHashMap, FxHashSet};

use super::workers::Event;
use super::{Outcome, Session};
use crate::expr::{Expr, Symbol, sym};
use crate::syntax::{self, Form};

/// A warning or an error from an evaluation.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Message {
    /// Such as `Power::infy`.
    pub tag: String,
    /// The template with its values filled in.
    pub text: String,
}

impl fmt::Display for Message {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}: {}", self.tag, self.text)
    }
}

/// The symbol and the tag of `symbol::tag`.
type Name = (Symbol, String);

/// Which messages are meant.
#[derive(Clone)]
pub enum Silence {
    All,
    Only(Vec<Name>),
}

impl Silence {
    fn covers(&self, name: &Name) -> bool {
        match self {
            Self::All => true,
            Self::Only(names) => names
                .iter()
                .any(|(symbol, tag)| *tag == name.1 && [name.0, sym::General].contains(symbol)),
        }
    }
}

enum Listener {
    Quiet(Silence),
    Record(Vec<Name>),
    Check { wanted: Silence, heard: bool },
}

#[derive(Default)]
pub(super) struct MessageState {
    listeners: Vec<Listener>,
    switched_off: FxHashSet<Name>,
    times_given: FxHashMap<Name, usize>,
    /// In a worker, takes the messages to the session that started it.
    pub relay: Option<Sender<Event>>,
}

impl MessageState {
    pub fn for_worker(&self) -> Self {
        Self {
            switched_off: self.switched_off.clone(),
            ..Self::default()
        }
    }

    pub fn start_input(&mut self) {
        self.listeners.clear();
        self.times_given.clear();
    }

    /// Tells each `Check` inside the innermost `Quiet` that covers the message. Whether it is to be shown.
    fn announce(&mut self, name: &Name) -> bool {
        if self.switched_off.contains(name)
            || self.switched_off.contains(&(sym::General, name.1.clone()))
        {
            return false;
        }
        for listener in self.listeners.iter_mut().rev() {
            match listener {
                Listener::Quiet(silence) if silence.covers(name) => return false,
                Listener::Quiet(_) => {}
                Listener::Record(names) => {
                    if !names.contains(name) {
                        names.push(name.clone());
                    }
                    return false;
                }
                Listener::Check { wanted, heard } => *heard |= wanted.covers(name),
            }
        }
        true
    }
}

const MOST_REPEATS: usize = 3;
const LONGEST_ARGUMENT: usize = 200;

impl Session {
    /// Gives `symbol::tag`. The template comes from the user, the symbol's record or the record of `General`.
    pub fn message(&mut self, symbol: Symbol, tag: &str, args: &[Expr]) {
        self.side_effects += 1;
        // What failed because it was stopped has nothing true to say.
        if ferberite_kernel::guard::stopped().is_err() {
            return;
        }
        let name = (symbol, tag.to_owned());
        if !self.messages.announce(&name) {
            return;
        }
        let times = *self
            .messages
            .times_given
            .entry(name)
            .and_modify(|times| *times += 1)
            .or_insert(1);
        if times > MOST_REPEATS {
            return;
        }
        if let Some(relay) = &self.messages.relay {
            return drop(relay.send(Event::Message(symbol, tag.to_owned(), args.to_vec())));
        }
        let template = [symbol, sym::General]
            .into_iter()
            .find_map(|owner| self.message_template(owner, tag));
        let show = |arg: &Expr| show(self, arg);
        let text = match template.as_ref().and_then(Expr::as_str) {
            Some(template) => syntax::template_pieces(template, args)
                .iter()
                .map(show)
                .collect(),
            None => args
                .iter()
                .fold("-- Message text not found --".to_owned(), |text, arg| {
                    format!("{text} ({})", show(arg))
                }),
        };
        let full_name = format!("{}::{tag}", symbol.short_name());
        self.output.message(&Message {
            tag: full_name.clone(),
            text,
        });
        if times == MOST_REPEATS && tag != "stop" {
            self.message(sym::General, "stop", &[Expr::string(full_name)]);
        }
    }

    /// Gives a message about the engine, not the program, so that no `Check` hears it. Whether it was shown.
    pub(super) fn aside(&mut self, symbol: Symbol, tag: &str, args: &[Expr]) -> bool {
        let quiet = self
            .messages
            .listeners
            .iter()
            .filter_map(|listener| match listener {
                Listener::Quiet(silence) => Some(Listener::Quiet(silence.clone())),
                Listener::Check { .. } | Listener::Record(_) => None,
            });
        let quiet = quiet.collect();
        let listeners = std::mem::replace(&mut self.messages.listeners, quiet);
        let is_shown = self.messages.announce(&(symbol, tag.to_owned()));
        self.message(symbol, tag, args);
        self.messages.listeners = listeners;
        is_shown
    }

    /// Gives a message of the builtin that `call` calls, and leaves the call as it is.
    pub fn reject(&mut self, call: &Expr, tag: &str, args: &[Expr]) -> Outcome {
        self.message(call.root_symbol().unwrap_or(sym::General), tag, args);
        Ok(None)
    }

    pub fn message_template(&self, symbol: Symbol, tag: &str) -> Option<Expr> {
        let definition = self.definitions.get(symbol);
        let own = definition
            .extras
            .as_ref()
            .and_then(|extras| extras.messages.get(tag))
            .cloned();
        own.or_else(|| {
            definition
                .builtin?
                .messages
                .iter()
                .find(|(known, _)| *known == tag)
                .map(|&(_, text)| Expr::string(text))
        })
    }

    /// The templates that the program has set for a symbol, by tag.
    pub fn message_templates(&self, symbol: Symbol) -> Vec<(String, Expr)> {
        let extras = self.definitions.get(symbol).extras.iter();
        let mut templates: Vec<_> = extras.flat_map(|extras| extras.messages.clone()).collect();
        templates.sort();
        templates
    }

    pub fn set_message_template(&mut self, symbol: Symbol, tag: &str, template: Option<Expr>) {
        template
            .iter()
            .for_each(|template| self.note_escape(template));
        let messages = &mut self.definitions.get_mut(symbol).extras_mut().messages;
        match template {
            Some(template) => messages.insert(tag.to_owned(), template),
            None => messages.remove(tag),
        };
        self.note_change(symbol);
    }

    pub fn switch_message(&mut self, name: Name, on: bool) {
        if on {
            self.messages.switched_off.remove(&name);
        } else {
            self.messages.switched_off.insert(name);
        }
    }

    /// Runs `body` with some messages neither shown nor seen by an enclosing `Check`.
    pub fn silencing<T>(&mut self, silence: Silence, body: impl FnOnce(&mut Self) -> T) -> T {
        self.messages.listeners.push(Listener::Quiet(silence));
        let outcome = body(self);
        self.messages.listeners.pop();
        outcome
    }

    /// Runs `body`, and gives the names of its messages in place of showing them.
    pub fn recording<T>(&mut self, body: impl FnOnce(&mut Self) -> T) -> (T, Vec<Name>) {
        self.messages.listeners.push(Listener::Record(Vec::new()));
        let outcome = body(self);
        match self.messages.listeners.pop() {
            Some(Listener::Record(names)) => (outcome, names),
            _ => (outcome, Vec::new()),
        }
    }

    /// Runs `body` with no messages.
    pub fn quietly<T>(&mut self, body: impl FnOnce(&mut Self) -> T) -> T {
        self.silencing(Silence::All, body)
    }

    /// Runs `body`, and tells whether it gave one of the wanted messages.
    pub fn checking<T>(&mut self, wanted: Silence, body: impl FnOnce(&mut Self) -> T) -> (T, bool) {
        self.messages.listeners.push(Listener::Check {
            wanted,
            heard: false,
        });
        let outcome = body(self);
        (
            outcome,
            matches!(
                self.messages.listeners.pop(),
                Some(Listener::Check { heard: true, .. })
            ),
        )
    }
}

fn show(session: &Session, arg: &Expr) -> String {
    let mut budget = LONGEST_ARGUMENT;
    let text = session.format(&abridge(arg, &mut budget), Form::Text);
    match text
        .char_indices()
        .nth(LONGEST_ARGUMENT)
        .filter(|_| arg.as_str().is_none())
    {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text,
    }
}

/// Keeps the first `budget` nodes, so that a message about a huge expression is quick.
fn abridge(expr: &Expr, budget: &mut usize) -> Expr {
    const LONGEST_NUMBER_BITS: u64 = 1 << 12;
    if *budget == 0
        || expr
            .as_number()
            .is_some_and(|number| number.bits() > LONGEST_NUMBER_BITS)
    {
        return Expr::string("…");
    }
    *budget -= 1;
    if expr.is_atom() {
        return expr.clone();
    }
    let head = abridge(expr.head(), budget);
    let shown = (*budget + 1).max(2);
    Expr::call(
        head,
        expr.parts().take(shown).map(|part| abridge(&part, budget)),
    )
}
