//! Named characters such as `\[Alpha]`, and the other escapes that stand for one character.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

/// The named characters. Greek letters are in `GREEK`.
static NAMED: LazyLock<FxHashMap<&str, char>> = LazyLock::new(|| {
    let entry = |line: &'static str| {
        let (name, code) = line.split_once(' ')?;
        Some((name, char::from_u32(u32::from_str_radix(code, 16).ok()?)?))
    };
    let lines = include_str!("characters.txt").lines();
    lines.filter_map(entry).collect()
});

/// The signs that count as letters in a name.
const LETTER_LIKE: &str = "¢£¤¥§©®¶†‡•…€℘™℧∅∟∠∡∢⋮⋯⋰⋱⌀─│■□▪▫▮▯▲△▶▼▽◀◆◇○●◦◻◼★☉☹☺☿♀♂♃♄♆♇♠♡♢♣♭♮♯✓✶\
    \u{f3a0}\u{f3ba}\u{f3bb}\u{f3bc}\u{f3df}\u{f527}\u{f528}\u{f750}\u{f751}\u{f752}\u{f753}";

/// Each Greek letter's name, small form and capital.
#[rustfmt::skip]
pub const GREEK: [(&str, char, char); 24] = [
    ("Alpha", 'α', 'Α'), ("Beta", 'β', 'Β'), ("Gamma", 'γ', 'Γ'), ("Delta", 'δ', 'Δ'),
    ("Epsilon", 'ϵ', 'Ε'), ("Zeta", 'ζ', 'Ζ'), ("Eta", 'η', 'Η'), ("Theta", 'θ', 'Θ'),
    ("Iota", 'ι', 'Ι'), ("Kappa", 'κ', 'Κ'), ("Lambda", 'λ', 'Λ'), ("Mu", 'μ', 'Μ'),
    ("Nu", 'ν', 'Ν'), ("Xi", 'ξ', 'Ξ'), ("Omicron", 'ο', 'Ο'), ("Pi", 'π', 'Π'),
    ("Rho", 'ρ', 'Ρ'), ("Sigma", 'σ', 'Σ'), ("Tau", 'τ', 'Τ'), ("Upsilon", 'υ', 'Υ'),
    ("Phi", 'ϕ', 'Φ'), ("Chi", 'χ', 'Χ'), ("Psi", 'ψ', 'Ψ'), ("Omega", 'ω', 'Ω'),
];

pub fn named(name: &str) -> Option<char> {
    let capital_name = name.strip_prefix("Capital");
    let greek = GREEK
        .iter()
        .find_map(|&(letter, small, capital)| match capital_name {
            Some(name) => (letter == name).then_some(capital),
            None => (letter == name).then_some(small),
        });
    greek.or_else(|| NAMED.get(name).copied())
}

/// The first character of `text` and its length in bytes, reading `\[Name]`, `\ooo`, `\.hh`, `\:hhhh` and
/// `\|hhhhhh` as the character they stand for. A backslash that starts none of these is itself.
pub fn first(text: &str) -> Option<(char, usize)> {
    let character = text.chars().next()?;
    let escaped = (character == '\\').then(|| escape(text)).flatten();
    escaped.or(Some((character, character.len_utf8())))
}

fn escape(text: &str) -> Option<(char, usize)> {
    let digits = match text.as_bytes().get(1)? {
        b'[' => {
            let length = text[2..]
                .bytes()
                .take_while(u8::is_ascii_alphanumeric)
                .count();
            let (name, rest) = text[2..].split_at(length);
            return named(name)
                .filter(|_| rest.starts_with(']'))
                .zip(Some(length + 3));
        }
        b'0'..=b'3' => {
            let code = u8::from_str_radix(text.get(1..4)?, 8).ok()?;
            return Some((code.into(), 4));
        }
        b'.' => 2,
        b':' => 4,
        b'|' => 6,
        _ => return None,
    };
    let code = u32::from_str_radix(text.get(2..2 + digits)?, 16).ok()?;
    char::from_u32(code).zip(Some(2 + digits))
}

/// Whether a symbol's name may start with this character.
pub fn is_letter(character: char) -> bool {
    match character {
        '$' | '\u{f6b2}'..='\u{f6ff}' | '\u{f770}'..='\u{f7bd}' | '\u{f800}'..='\u{f88f}' => true,
        _ => character.is_alphabetic() || !character.is_ascii() && LETTER_LIKE.contains(character),
    }
}

/// Whether this character only separates tokens.
pub fn is_space(character: char) -> bool {
    character.is_whitespace()
        || matches!(
            character,
            '\u{200b}' | '\u{2060}' | '\u{feff}' | '\u{f380}'
                ..='\u{f384}' | '\u{f760}' | '\u{f3b1}'
        )
}

/// Whether `name` is a symbol's name, with or without contexts.
pub fn is_symbol_name(name: &str) -> bool {
    name.strip_prefix('`')
        .unwrap_or(name)
        .split('`')
        .all(|part| {
            part.starts_with(is_letter)
                && part
                    .chars()
                    .all(|character| is_letter(character) || character.is_ascii_digit())
        })
}
