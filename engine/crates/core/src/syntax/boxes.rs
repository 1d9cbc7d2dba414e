//! Boxes, in which the language holds typeset input: reading their linear syntax, and their meaning as text.

use super::parse::{Resolve, parse, tokens};
use crate::expr::{Expr, Symbol, deep, sym};

mod head {
    crate::symbols! {
        FormBox, FractionBox, GridBox, InterpretationBox, OverscriptBox, RadicalBox, RowBox, SqrtBox, StyleBox,
        SubscriptBox, SubsuperscriptBox, SuperscriptBox, TagBox, UnderscriptBox, BoxData,
    }
}

const DEEPEST: usize = 200;

/// The length of the `\( … \)` that starts the text, if it is closed.
pub(super) fn group_length(text: &str) -> Option<usize> {
    let (mut depth, mut at) = (0, 0);
    loop {
        at += text[at..].find('\\')? + 1;
        match text.as_bytes().get(at)? {
            b'(' if depth == DEEPEST => return None,
            b'(' => depth += 1,
            b')' if depth <= 1 => return Some(at + 1),
            b')' => depth -= 1,
            b'\\' => at += 1,
            _ => {}
        }
    }
}

enum Item {
    Box(Expr),
    /// The character after a backslash.
    Operator(char),
}

/// The boxes that a whole `\( … \)` stands for.
pub(super) fn read_group(group: &str, resolve: Resolve) -> Option<Expr> {
    let (mut rest, mut items) = (group.get(2..group.len() - 2)?, Vec::new());
    while !rest.is_empty() {
        let is_mark = |&(at, _): &(usize, &str)| {
            rest[at + 1..].starts_with(|next| "(*^_/@%&+` ".contains(next))
        };
        let plain = rest
            .match_indices('\\')
            .find(is_mark)
            .map_or(rest.len(), |(at, _)| at);
        let words = tokens(&rest[..plain]).into_iter();
        items.extend(words.map(|(_, range)| Item::Box(Expr::string(&rest[range]))));
        rest = &rest[plain..];
        let length = match rest.chars().nth(1) {
            None => 0,
            Some('(') => group_length(rest)?,
            Some('*') => call_length(rest)?,
            Some(_) => 2,
        };
        let piece;
        (piece, rest) = rest.split_at(length);
        items.extend(match piece.chars().nth(1) {
            None | Some(' ') => None,
            Some('(') => Some(Item::Box(deep(|| read_group(piece, resolve))?)),
            Some('*') => Some(Item::Box(deep(|| parse(&piece[2..], resolve)).ok()?)),
            Some(mark) => Some(Item::Operator(mark)),
        });
    }
    if let Some(form) = items
        .iter()
        .position(|item| matches!(item, Item::Operator('`')))
    {
        items.drain(..=form);
    }
    row(&mut items.into_iter().peekable())
}

/// The length up to the bracket that closes the first call.
fn call_length(text: &str) -> Option<usize> {
    let (mut depth, mut in_string) = (0_usize, false);
    let end = text.find(|character| {
        in_string ^= character == '"';
        match character {
            '[' if !in_string => depth += 1,
            ']' if !in_string => depth = depth.saturating_sub(1),
            _ => return false,
        }
        depth == 0
    });
    Some(end? + 1)
}

type Items = std::iter::Peekable<std::vec::IntoIter<Item>>;

fn eat(items: &mut Items, mark: char) -> bool {
    let found = items.next_if(|item| matches!(item, Item::Operator(other) if *other == mark));
    found.is_some()
}

fn row(items: &mut Items) -> Option<Expr> {
    let mut boxes = Vec::new();
    while items.peek().is_some() {
        let mut next = scripted(items)?;
        while eat(items, '/') {
            next = Expr::call(head::FractionBox, [next, scripted(items)?]);
        }
        boxes.push(next);
    }
    Some(match boxes.len() {
        1 => boxes.remove(0),
        _ => Expr::call(head::RowBox, [Expr::list(boxes)]),
    })
}

fn scripted(items: &mut Items) -> Option<Expr> {
    let script = |items: &mut Items| deep(|| scripted(items));
    let base = match items.next()? {
        Item::Box(base) => base,
        Item::Operator('@') => {
            let radicand = script(items)?;
            return Some(match eat(items, '%') {
                true => Expr::call(head::RadicalBox, [radicand, script(items)?]),
                false => Expr::call(head::SqrtBox, [radicand]),
            });
        }
        Item::Operator(_) => return None,
    };
    let marks = [
        ('^', head::SuperscriptBox),
        ('_', head::SubscriptBox),
        ('&', head::OverscriptBox),
        ('+', head::UnderscriptBox),
    ];
    let Some((_, head)) = marks.into_iter().find(|&(mark, _)| eat(items, mark)) else {
        return Some(base);
    };
    let first = script(items)?;
    Some(match head {
        head::SubscriptBox if eat(items, '%') => {
            Expr::call(head::SubsuperscriptBox, [base, first, script(items)?])
        }
        _ => Expr::call(head, [base, first]),
    })
}

/// The input that boxes mean, as plain text. `None` if one of them has no meaning.
pub fn text_of_boxes(boxes: &Expr) -> Option<String> {
    if let Some(text) = boxes.as_str() {
        return Some(text.to_owned());
    }
    let text = |part: &Expr| boxes.descend(|| text_of_boxes(part));
    let each = |parts: &[Expr]| parts.iter().map(text).collect::<Option<Vec<_>>>();
    let call = |head: &str, parts: &[Expr]| Some(format!("{head}[{}]", each(parts)?.join(",")));
    let head: Symbol = boxes.head_symbol()?;
    Some(match (head, boxes.args()) {
        (head::RowBox, [row]) => each(row.as_list()?)?.join(" "),
        (head::SuperscriptBox, [base, power]) => format!("({})^({})", text(base)?, text(power)?),
        (head::FractionBox, [above, below]) => format!("(({})/({}))", text(above)?, text(below)?),
        (head::SqrtBox, parts @ [_]) => call("Sqrt", parts)?,
        (head::RadicalBox, [base, index]) => format!("({})^(1/({}))", text(base)?, text(index)?),
        (head::SubscriptBox, parts @ [_, _]) => call("Subscript", parts)?,
        (head::SubsuperscriptBox, [parts @ .., power]) => {
            format!("{}^({})", call("Subscript", parts)?, text(power)?)
        }
        (head::OverscriptBox, parts @ [_, _]) => call("Overscript", parts)?,
        (head::UnderscriptBox, parts @ [_, _]) => call("Underscript", parts)?,
        (head::StyleBox | head::TagBox | head::FormBox | head::BoxData, [inner, ..]) => {
            text(inner)?
        }
        (head::InterpretationBox, [_, meaning, ..]) => {
            format!("({})", super::format(meaning, super::Form::Full))
        }
        (head::GridBox, [rows, ..]) => text(rows)?,
        (sym::List, items) => call("List", items)?,
        _ => return None,
    })
}
