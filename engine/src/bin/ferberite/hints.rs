//! Hints for common slips: `sin(x)`, `sin[x]`, `Expnad[…]` and `1.5e3`.

use std::collections::BTreeSet;

use ferberite::{Builtin, TokenKind};

use crate::console;

/// Shorter names, such as the `n` of `n(n + 1)`, are nearly always variables.
const SHORTEST_NAME: usize = 3;
/// Only this many bytes of an input or a result are looked at.
const SEARCHED_LENGTH: usize = 2000;

/// Gives a hint for each doubtful call in `input` whose name is still there in `result`.
pub fn give(input: &str, result: &str) {
    let left_over: BTreeSet<&str> = names(result).map(|(name, _)| name).collect();
    let hints = names(input)
        .filter(|(name, _)| left_over.contains(name))
        .filter_map(|(name, rest)| hint(name, rest));
    for hint in hints.chain(exponent_hint(input)).collect::<BTreeSet<_>>() {
        console::warn(format_args!("Hint: {hint}"));
    }
}

/// Each name near the start of a text, with what follows it.
fn names(text: &str) -> impl Iterator<Item = (&str, &str)> {
    let tokens = ferberite::tokens(&text[..text.floor_char_boundary(SEARCHED_LENGTH)]).into_iter();
    let names =
        tokens.filter(|(kind, range)| *kind == TokenKind::Name && range.len() >= SHORTEST_NAME);
    names.map(|(_, range)| (&text[range.clone()], &text[range.end..]))
}

fn exponent_hint(input: &str) -> Option<String> {
    let tokens =
        ferberite::tokens(&input[..input.floor_char_boundary(SEARCHED_LENGTH)]).into_iter();
    let mut after_numbers = tokens
        .filter(|(kind, _)| *kind == TokenKind::Number)
        .map(|(_, range)| &input[range.end..]);
    let has_exponent = after_numbers.any(|rest| {
        let exponent = rest
            .strip_prefix('e')
            .map(|exponent| exponent.trim_start_matches('-'));
        exponent.is_some_and(|digits| digits.starts_with(|first: char| first.is_ascii_digit()))
    });
    has_exponent.then(|| {
        "the e in a number such as 1.5e3 starts a name. Write the power of ten as 1.5*^3."
            .to_owned()
    })
}

fn hint(name: &str, rest: &str) -> Option<String> {
    let is_call = rest.starts_with('[') && !rest.starts_with("[[");
    let builtin = (is_call || rest.starts_with('(')).then(|| nearest_builtin(name))??;
    let same_but_for_case = builtin.eq_ignore_ascii_case(name);
    if !is_call {
        same_but_for_case.then(|| {
            format!("{name}(x) is a product. The function is {builtin}[x], with square brackets.")
        })
    } else if builtin != name && (same_but_for_case || name.starts_with(char::is_uppercase)) {
        Some(format!(
            "{name} has no rule that applies. Did you mean {builtin}?"
        ))
    } else {
        None
    }
}

/// The builtin that is closest to `name`, if one is within a slip or two. A name of the language is no slip.
pub fn nearest_builtin(name: &str) -> Option<String> {
    let mut capitalised = name.to_owned();
    if let Some(first) = capitalised.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    let allowed = match Builtin::is_language_name(&capitalised) {
        true => 0,
        false => (name.len() / 4).min(2),
    };
    let distance = |other: &str| strsim::osa_distance(&name.to_lowercase(), &other.to_lowercase());
    let candidates = Builtin::all()
        .map(Builtin::name)
        .filter(|other| other.len().abs_diff(name.len()) <= allowed);
    let (distance, nearest) = candidates.map(|other| (distance(&other), other)).min()?;
    (distance <= allowed).then_some(nearest)
}
