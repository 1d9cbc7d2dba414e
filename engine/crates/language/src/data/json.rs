//! JSON, with objects as lists of rules or as associations.

use std::cell::RefCell;
use std::fmt;

use ferberite_core::eval::{Attempt, Failure};
use ferberite_core::expr::{Expr, Symbol};
use ferberite_core::numeric::to_f64;
use ferberite_kernel::guard;
use serde::de::{DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Visitor};

use super::cells;
use crate::strings::arguments::append;
use crate::sym;

/// Builds an expression. Numbers come from their text, since the parser rounds long integers.
#[derive(Clone, Copy)]
struct Builder<'a> {
    object_head: Symbol,
    numbers: &'a RefCell<dyn Iterator<Item = Option<Expr>> + 'a>,
}

/// The numbers of a text in order, outside its strings.
fn numbers(text: &str) -> impl Iterator<Item = Option<Expr>> {
    let (mut is_in_string, mut is_escaped) = (false, false);
    let ends_token = move |character: char| {
        is_in_string ^= character == '"' && !is_escaped;
        is_escaped = character == '\\' && !is_escaped;
        is_in_string || !matches!(character, '0'..='9' | '-' | '+' | '.' | 'e' | 'E')
    };
    let tokens = text
        .split(ends_token)
        .filter(|token| token.contains(|it: char| it.is_ascii_digit()));
    tokens.map(|token| cells::number(token, '.'))
}

pub fn read(text: &str, object_head: Symbol) -> Attempt {
    let mut parser = serde_json::Deserializer::from_str(text);
    let builder = Builder {
        object_head,
        numbers: &RefCell::new(numbers(text)),
    };
    let outcome = builder
        .deserialize(&mut parser)
        .and_then(|value| parser.end().map(|()| value));
    guard::poll()?;
    outcome.map_err(|error| Failure::message("fmterr", [Expr::string(error.to_string())]))
}

impl Builder<'_> {
    fn number<E: Error>(self) -> Result<Expr, E> {
        self.numbers
            .borrow_mut()
            .next()
            .flatten()
            .ok_or_else(|| E::custom("number out of range"))
    }
}

impl<'de> DeserializeSeed<'de> for Builder<'_> {
    type Value = Expr;

    fn deserialize<D: Deserializer<'de>>(self, parser: D) -> Result<Expr, D::Error> {
        guard::poll().map_err(|_| D::Error::custom("stopped"))?;
        parser.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Builder<'_> {
    type Value = Expr;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("a value")
    }

    fn visit_unit<E>(self) -> Result<Expr, E> {
        Ok(Expr::NULL)
    }

    fn visit_bool<E>(self, value: bool) -> Result<Expr, E> {
        Ok(value.into())
    }

    fn visit_str<E>(self, text: &str) -> Result<Expr, E> {
        Ok(Expr::string(text))
    }

    fn visit_i64<E: Error>(self, _: i64) -> Result<Expr, E> {
        self.number()
    }

    fn visit_u64<E: Error>(self, _: u64) -> Result<Expr, E> {
        self.number()
    }

    fn visit_f64<E: Error>(self, _: f64) -> Result<Expr, E> {
        self.number()
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Expr, A::Error> {
        let items = std::iter::from_fn(|| items.next_element_seed(self).transpose());
        Ok(Expr::list(items.collect::<Result<Vec<_>, _>>()?))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Expr, A::Error> {
        let mut rules = Vec::new();
        while let Some((key, value)) = entries.next_entry_seed(self, self)? {
            rules.push(Expr::rule(key, value));
        }
        Ok(Expr::from_vec(self.object_head, rules))
    }
}

/// `depth` is the indentation, and `None` writes one line.
pub fn write(text: &mut String, value: &Expr, depth: Option<usize>) -> Attempt<()> {
    let unwritable = || Failure::message("json", [value.clone()]);
    if !value.has_head(sym::List) && value.as_association().is_none() {
        let atom = match (value.as_str(), value.as_bool()) {
            (Some(string), _) => serde_json::to_string(string).ok(),
            (_, Some(truth)) => Some(truth.to_string()),
            _ if value.is(sym::Null) => Some("null".to_owned()),
            _ => cells::number_text(value)
                .or_else(|| cells::number_text(&Expr::real(to_f64(value)?))),
        };
        return Ok(append(text, &atom.ok_or_else(unwritable)?)?);
    }
    let is_object = !value.has_head(sym::List)
        || value
            .args()
            .first()
            .is_some_and(|it| it.as_rule().is_some());
    let line = |depth: Option<usize>| {
        depth.map_or_else(String::new, |depth| format!("\n{}", "\t".repeat(depth)))
    };
    let inner = depth.map(|depth| depth + 1);
    text.push(if is_object { '{' } else { '[' });
    for (index, mut item) in value.args().iter().enumerate() {
        guard::poll()?;
        text.extend([if index > 0 { "," } else { "" }, &line(inner)]);
        if is_object {
            let key;
            (key, item) = item
                .as_rule()
                .filter(|(key, _)| key.as_str().is_some())
                .ok_or_else(|| Failure::message("json", [item.clone()]))?;
            write(text, key, None)?;
            text.push(':');
        }
        value.descend(|| write(text, item, inner))?;
    }
    text.push_str(&line(depth.filter(|_| value.length() > 0)));
    text.push(if is_object { '}' } else { ']' });
    Ok(())
}
