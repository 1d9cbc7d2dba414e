//! Integers in English words and in Roman numerals.

use ferberite_core::eval::{Attempt, Builtin, Call, Failure};
use ferberite_core::expr::Expr;

pub static BUILTINS: &[Builtin] = &[
    Builtin::new("RomanNumeral")
        .listable()
        .typed(1, 1, roman_numeral)
        .messages(&[(
            "range",
            "Argument `1` of `2` is 5000 or more, which takes letters with bars.",
        )]),
    Builtin::new("IntegerName")
        .listable()
        .typed(1, 2, integer_name)
        .messages(&[(
            "qual",
            "Argument `1` of `2` must be \"Words\", \"DigitsWords\" or \"Ordinal\".",
        )]),
];

const LETTERS: [(u64, &str); 13] = [
    (1000, "M"),
    (900, "CM"),
    (500, "D"),
    (400, "CD"),
    (100, "C"),
    (90, "XC"),
    (50, "L"),
    (40, "XL"),
    (10, "X"),
    (9, "IX"),
    (5, "V"),
    (4, "IV"),
    (1, "I"),
];
const SMALL: &str = "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen \
                     sixteen seventeen eighteen nineteen";
const TENS: &str = "twenty thirty forty fifty sixty seventy eighty ninety";
const SCALES: &str = "thousand million billion trillion quadrillion quintillion sextillion septillion octillion \
                      nonillion decillion undecillion";
const IRREGULAR_ORDINALS: [(&str, &str); 8] = [
    ("one", "first"),
    ("two", "second"),
    ("three", "third"),
    ("five", "fifth"),
    ("eight", "eighth"),
    ("nine", "ninth"),
    ("twelve", "twelfth"),
    ("y", "ieth"),
];

fn roman_numeral(call: &mut Call) -> Attempt {
    let mut rest = call.args[0]
        .as_i64()
        .ok_or(Failure::Unknown)?
        .unsigned_abs();
    if rest >= 5000 {
        return Err(call.wrong(0, "range"));
    }
    let mut text = String::from(if rest == 0 { "N" } else { "" });
    for (value, letters) in LETTERS {
        text += &letters.repeat((rest / value) as usize);
        rest %= value;
    }
    Ok(Expr::string(text))
}

fn word(list: &str, index: u128) -> &str {
    list.split(' ').nth(index as usize).unwrap_or_default()
}

fn below_a_thousand(n: u128) -> String {
    match n {
        0..20 => word(SMALL, n).to_owned(),
        20..100 if n.is_multiple_of(10) => word(TENS, n / 10 - 2).to_owned(),
        20..100 => format!("{}\u{2010}{}", word(TENS, n / 10 - 2), word(SMALL, n % 10)),
        _ if n.is_multiple_of(100) => format!("{} hundred", word(SMALL, n / 100)),
        _ => format!(
            "{} hundred {}",
            word(SMALL, n / 100),
            below_a_thousand(n % 100)
        ),
    }
}

fn integer_name(call: &mut Call) -> Attempt {
    let n = call.args[0]
        .as_integer()
        .and_then(|n| n.to_i128())
        .ok_or(Failure::Unknown)?;
    let (size, style) = (n.unsigned_abs(), call.optional(1)?.unwrap_or("DigitsWords"));
    let (is_spelt, separator) = match style {
        "DigitsWords" => (size < 1000, " "),
        "Words" | "Ordinal" => (true, ", "),
        _ => return Err(call.wrong(1, "qual")),
    };
    let group = |power: u32| {
        let value =
            Some(size / 1000_u128.pow(power) % 1000).filter(|&value| value > 0 || size == 0)?;
        let name = if is_spelt {
            below_a_thousand(value)
        } else {
            value.to_string()
        };
        Some(if power == 0 {
            name
        } else {
            format!("{name} {}", word(SCALES, u128::from(power) - 1))
        })
    };
    let groups: Vec<String> = (0..=size.max(1).ilog(1000))
        .rev()
        .filter_map(group)
        .collect();
    let mut text = String::from(if n < 0 { "negative " } else { "" }) + &groups.join(separator);
    if style == "Ordinal" {
        let irregular =
            |(end, ordinal): &(&str, &str)| Some(text.strip_suffix(end)?.to_owned() + ordinal);
        text = IRREGULAR_ORDINALS
            .iter()
            .find_map(irregular)
            .unwrap_or_else(|| format!("{text}th"));
    }
    Ok(Expr::string(text))
}
