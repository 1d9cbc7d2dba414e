//! Cuts a text into tokens. A fault becomes a token too, so that looking ahead never fails.

use std::borrow::Cow;

use super::literal;
use super::token::{Bracket, Kind, Spelling, Token};
use crate::syntax::characters::{self, is_letter, is_space};
use crate::syntax::error::Fault;
use crate::syntax::named_operators::FENCES;
use crate::syntax::operators::SYNONYMS;
use crate::syntax::{Dialect, boxes};

#[derive(Clone)]
pub struct Lexer<'text> {
    text: &'text str,
    position: usize,
    dialect: Dialect,
}

impl<'text> Lexer<'text> {
    pub fn new(text: &'text str, position: usize, dialect: Dialect) -> Self {
        Lexer {
            text,
            position,
            dialect,
        }
    }

    pub fn position(&self) -> usize {
        self.position
    }

    pub fn next_token(&mut self) -> Token<'text> {
        let mut starts_line = false;
        let skipped = self.skip_space(&mut starts_line);
        let start = skipped
            .as_ref()
            .map_or_else(|fault| fault.offset, |()| self.position);
        let kind = skipped
            .and_then(|()| self.kind())
            .unwrap_or_else(Kind::Invalid);
        Token {
            kind,
            start,
            end: self.position,
            starts_line,
        }
    }

    /// Reads the file name after `<<` or `>>`, which needs no quotes.
    pub fn file_name(&mut self) -> Result<String, Box<Fault>> {
        self.skip_space(&mut false)?;
        if self.rest().starts_with('"') {
            return self.string();
        }
        match self.take_while(|next| next.is_alphanumeric() || "`/.\\-_:$~".contains(next)) {
            "" => Err(Fault::at(self.position, "expected the name of a file")),
            name => Ok(name.to_owned()),
        }
    }

    /// Reads the name after a leading `?`, which may contain wildcards.
    pub fn name_pattern(&mut self) -> &'text str {
        self.take_while(|next| matches!(next, '?' | ' '));
        self.take_while(|next| is_letter(next) || next.is_ascii_digit() || "`*@".contains(next))
    }

    fn rest(&self) -> &'text str {
        &self.text[self.position..]
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.position += if found { prefix.len() } else { 0 };
        found
    }

    fn take_while(&mut self, accept: impl Fn(char) -> bool) -> &'text str {
        let rest = self.rest();
        let length = rest.find(|next| !accept(next)).unwrap_or(rest.len());
        self.position += length;
        &rest[..length]
    }

    fn skip_space(&mut self, starts_line: &mut bool) -> Result<(), Box<Fault>> {
        while let Some((character, length)) = characters::first(self.rest()) {
            match character {
                '(' if self.rest().starts_with("(*") => self.skip_comment()?,
                '\\' if self.eat("\\\n") || self.eat("\\\r\n") => {}
                _ if is_space(character) => {
                    *starts_line |= matches!(character, '\n' | '\r');
                    self.position += length;
                }
                _ => break,
            }
        }
        Ok(())
    }

    fn skip_comment(&mut self) -> Result<(), Box<Fault>> {
        let start = self.position;
        let mut depth = 0_usize;
        loop {
            self.take_while(|next| !matches!(next, '(' | '*'));
            if self.eat("(*") {
                depth += 1;
            } else if self.eat("*)") {
                depth -= 1;
                if depth == 0 {
                    return Ok(());
                }
            } else if !self.eat("(") && !self.eat("*") {
                return Err(Fault::incomplete(start, "this comment is never closed"));
            }
        }
    }

    fn kind(&mut self) -> Result<Kind<'text>, Box<Fault>> {
        let rest = self.rest();
        let Some((character, length)) = characters::first(rest) else {
            return Ok(Kind::End);
        };
        if let Some(length) = literal::length(rest, self.dialect) {
            self.position += length;
            return Ok(Kind::Number);
        }
        if let Some(kind) = single_character(character) {
            self.position += length;
            return Ok(kind);
        }
        Ok(match character {
            '"' if length == 1 => Kind::String(self.string()?),
            '\\' if rest.starts_with("\\(") || rest.starts_with("\\!\\(") => {
                let start = self.position;
                self.eat("\\!");
                let Some(length) = boxes::group_length(self.rest()) else {
                    self.position = self.text.len();
                    return Err(Fault::at(
                        start,
                        "these boxes are never closed, or nest too deeply",
                    ));
                };
                self.position += length;
                Kind::Boxes
            }
            '#' if self.eat("#") => self.slot()?,
            '%' if length == 1 => {
                if self.take_while(|next| next == '%').len() == 1 {
                    self.take_while(|next| next.is_ascii_digit());
                }
                Kind::Out
            }
            '<' if self.eat("<|") => Kind::Open(Bracket::Association),
            '|' if self.eat("|>") => Kind::Close(Bracket::Association),
            '<' if self.eat("<<") => Kind::Get,
            ':' if self.eat("::") => match self.key()? {
                Some(tag) => Kind::MessageTag(tag),
                None => return Err(Fault::at(self.position, "expected a message's tag")),
            },
            '*' if self.dialect == Dialect::Infix && self.eat("**") => operator("^"),
            _ if rest.starts_with('_') || self.at_name() => self.name_or_blank(),
            _ => self.operator(character, length)?,
        })
    }

    fn operator(&mut self, character: char, length: usize) -> Result<Kind<'text>, Box<Fault>> {
        let (start, rest) = (self.position, self.rest());
        if let Some(spelling) = Spelling::starting(rest) {
            self.position += spelling.text.len();
            return Ok(Kind::Operator(spelling));
        }
        self.position += length;
        let mut buffer = [0; 4];
        let synonym = SYNONYMS.iter().find(|entry| entry.0 == character);
        let text = synonym.map_or(&*character.encode_utf8(&mut buffer), |entry| entry.1);
        // The name comes first, as `→` is a rule but `\[RightArrow]` is not.
        let name = rest[..length].strip_prefix("\\[");
        let spelling = name
            .and_then(|name| Spelling::named(name.trim_end_matches(']')))
            .or_else(|| Spelling::starting(text))
            .or_else(|| Spelling::named(text))
            .map(Kind::Operator);
        spelling.ok_or_else(|| Fault::at(start, stray_character(character, rest)))
    }

    fn at_name(&self) -> bool {
        let rest = self.rest();
        let first = characters::first(rest.strip_prefix('`').unwrap_or(rest));
        first.is_some_and(|(character, _)| is_letter(character))
    }

    /// Reads a name with its contexts, which is empty if none stands here.
    fn name(&mut self) -> Cow<'text, str> {
        let mut name = Cow::Borrowed("");
        let start = self.position;
        while let Some((character, length)) = characters::first(self.rest()) {
            let continues = is_letter(character)
                || character.is_ascii_digit() && self.position > start
                || character == '`' && self.at_name();
            if !continues {
                break;
            }
            self.position += length;
            match name {
                Cow::Borrowed(_) if length == character.len_utf8() => {
                    name = Cow::Borrowed(&self.text[start..self.position]);
                }
                _ => name.to_mut().push(character),
            }
        }
        name
    }

    fn name_or_blank(&mut self) -> Kind<'text> {
        let name = self.name();
        let underscores = (0..3).take_while(|_| self.eat("_")).count();
        if underscores == 0 {
            return Kind::Name(name);
        }
        let optional = underscores == 1 && !self.rest().starts_with("..") && self.eat(".");
        let head = if optional {
            Cow::Borrowed("")
        } else {
            self.name()
        };
        Kind::Blank {
            name,
            underscores,
            head,
            optional,
        }
    }

    /// Reads the word or the string after `#` or `::`.
    fn key(&mut self) -> Result<Option<String>, Box<Fault>> {
        if self.rest().starts_with('"') {
            return self.string().map(Some);
        }
        Ok(Some(self.name().into_owned()).filter(|name| !name.is_empty()))
    }

    fn slot(&mut self) -> Result<Kind<'text>, Box<Fault>> {
        if !self.eat("#")
            && let Some(key) = self.key()?
        {
            return Ok(Kind::NamedSlot(key));
        }
        self.take_while(|next| next.is_ascii_digit());
        Ok(Kind::Slot)
    }

    fn string(&mut self) -> Result<String, Box<Fault>> {
        let start = self.position;
        self.position += 1;
        let mut content = String::new();
        let is_verbatim = self.eat("\\<");
        loop {
            content.push_str(self.take_while(|next| !matches!(next, '"' | '\\')));
            if self.eat("\"") || is_verbatim && self.eat("\\>\"") {
                return Ok(content);
            }
            let Some((character, length)) = string_escape(self.rest()) else {
                return Err(Fault::incomplete(start, "this string is never closed"));
            };
            content.extend(character);
            self.position += length;
        }
    }
}

/// The character that an escape in a string stands for, and the escape's length. An unknown escape
/// keeps its backslash, as in a Windows path.
fn string_escape(text: &str) -> Option<(Option<char>, usize)> {
    let character = match text.as_bytes().get(1) {
        Some(b'\n') => return Some((None, 2)),
        Some(b'\r') if text[2..].starts_with('\n') => return Some((None, 3)),
        Some(b'n') => '\n',
        Some(b't') => '\t',
        Some(b'r') => '\r',
        Some(b'b') => '\u{8}',
        Some(b'f') => '\u{c}',
        Some(b'"') => '"',
        Some(b'\\') => '\\',
        _ => return characters::first(text).map(|(character, length)| (Some(character), length)),
    };
    Some((Some(character), 2))
}

fn operator(text: &str) -> Kind<'static> {
    Kind::Operator(Spelling::starting(text).expect("the table has this operator"))
}

fn single_character(character: char) -> Option<Kind<'static>> {
    Some(match character {
        '(' => Kind::Open(Bracket::Round),
        ')' => Kind::Close(Bracket::Round),
        '[' => Kind::Open(Bracket::Square),
        ']' => Kind::Close(Bracket::Square),
        '{' => Kind::Open(Bracket::Curly),
        '}' => Kind::Close(Bracket::Curly),
        '〚' | '⟦' => Kind::Open(Bracket::DoubleSquare),
        '〛' | '⟧' => Kind::Close(Bracket::DoubleSquare),
        '\u{f113}' => Kind::Open(Bracket::Association),
        '\u{f114}' => Kind::Close(Bracket::Association),
        ',' | '\u{f765}' => Kind::Comma,
        '∫' => Kind::Integral,
        '∞' => Kind::Name("Infinity".into()),
        '°' => Kind::Name("Degree".into()),
        _ if character.is_ascii() => return None,
        _ => FENCES
            .iter()
            .enumerate()
            .find_map(|(index, &(_, opener, closer))| {
                let fence = Bracket::Fence(index);
                let close = closer.starts_with(character).then_some(Kind::Close(fence));
                (opener == character).then_some(Kind::Open(fence)).or(close)
            })?,
    })
}

/// Says why a character that starts no token is there, where the cause is a usual one.
fn stray_character(character: char, rest: &str) -> String {
    let advice = match character {
        '\\' if rest.starts_with("\\[") => return "no character has this name".to_owned(),
        '“' | '”' | '„' => "; strings take straight quotes (\")",
        '‘' | '’' => "; a derivative takes a straight apostrophe (')",
        '–' | '—' | '‐' | '‑' => "; it is a dash, so write - if you mean minus",
        '⁰' | '¹' | '²' | '³' | '⁴'..='⁻' => "; write a power with ^",
        '\0' => "; the text may be in UTF-16 or UTF-32",
        _ => "",
    };
    format!(
        "unexpected character {character:?} (U+{:04X}){advice}",
        u32::from(character)
    )
}
