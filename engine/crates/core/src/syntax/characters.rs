//! Named characters such as `\[Alpha]`, and the other escapes that stand for one character.

/// The named characters. Greek letters are in `GREEK`.
#[rustfmt::skip]
const NAMED: &[(&str, char)] = &[
    ("CurlyEpsilon", 'ε'), ("CurlyTheta", 'ϑ'), ("CurlyKappa", 'ϰ'), ("CurlyPi", 'ϖ'),
    ("CurlyRho", 'ϱ'), ("CurlyPhi", 'φ'), ("FinalSigma", 'ς'), ("Micro", 'µ'), ("HBar", 'ℏ'),
    ("ScriptL", 'ℓ'), ("Aleph", 'ℵ'), ("Angstrom", 'Å'), ("Infinity", '∞'), ("Degree", '°'),
    ("ExponentialE", 'ⅇ'), ("ImaginaryI", 'ⅈ'), ("ImaginaryJ", 'ⅉ'), ("Minus", '−'),
    ("Times", '×'), ("InvisibleTimes", '\u{2062}'), ("Divide", '÷'), ("Rule", '→'),
    ("RightArrow", '→'), ("LeftArrow", '←'), ("RuleDelayed", '⧴'), ("Function", '↦'),
    ("Equal", '⩵'), ("NotEqual", '≠'), ("LessEqual", '≤'), ("GreaterEqual", '≥'), ("And", '∧'),
    ("Or", '∨'), ("Not", '¬'), ("Xor", '⊻'), ("Implies", '⇒'), ("Equivalent", '⧦'),
    ("Element", '∈'), ("NotElement", '∉'), ("Union", '⋃'), ("Intersection", '⋂'),
    ("PlusMinus", '±'), ("CirclePlus", '⊕'), ("CircleTimes", '⊗'), ("CircleDot", '⊙'),
    ("CenterDot", '·'), ("SmallCircle", '∘'), ("Star", '⋆'), ("Wedge", '⋀'), ("Cross", '⨯'),
    ("Sqrt", '√'), ("Prime", '′'), ("Sum", '∑'), ("Product", '∏'), ("Integral", '∫'),
    ("PartialD", '∂'), ("Del", '∇'), ("Dagger", '†'), ("Bullet", '•'), ("Ellipsis", '…'),
    ("TildeTilde", '≈'), ("Dash", '–'), ("LongDash", '—'), ("LeftDoubleBracket", '〚'),
    ("RightDoubleBracket", '〛'), ("LeftAssociation", '\u{f113}'), ("RightAssociation", '\u{f114}'),
    ("NonBreakingSpace", '\u{a0}'), ("ThinSpace", '\u{2009}'), ("InvisibleSpace", '\u{200b}'),
    ("NewLine", '\n'), ("IndentingNewLine", '\n'), ("AAcute", 'á'), ("EAcute", 'é'),
    ("EGrave", 'è'), ("ADoubleDot", 'ä'), ("ODoubleDot", 'ö'), ("UDoubleDot", 'ü'),
    ("NTilde", 'ñ'), ("CCedilla", 'ç'), ("SZ", 'ß'),
];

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

fn named(name: &str) -> Option<char> {
    let capital_name = name.strip_prefix("Capital");
    let greek = GREEK
        .iter()
        .find_map(|&(letter, small, capital)| match capital_name {
            Some(name) => (letter == name).then_some(capital),
            None => (letter == name).then_some(small),
        });
    greek.or_else(|| {
        NAMED
            .iter()
            .find(|entry| entry.0 == name)
            .map(|entry| entry.1)
    })
}

/// The first character of `text` and its length in bytes, reading `\[Name]`, `\.hh`, `\:hhhh` and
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
    character.is_alphabetic() || character == '$'
}

/// Whether this character only separates tokens.
pub fn is_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200b}' | '\u{2060}' | '\u{feff}')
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
