//! Numbers as other programs write them.

use ferberite_core::expr::{Expr, Symbol};
use ferberite_core::syntax;

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// An integer, or a real with `point` or with an exponent after `e`.
pub fn number(text: &str, point: char) -> Option<Expr> {
    let text = text
        .strip_prefix('+')
        .unwrap_or(text)
        .replacen('\u{2212}', "-", 1);
    let size = text.strip_prefix('-').unwrap_or(&text);
    if is_digits(size) {
        return Some(text.parse::<rug::Integer>().ok()?.into());
    }
    let (mantissa, exponent) = size.split_once(['e', 'E']).unwrap_or((size, "0"));
    let (whole, fraction) = mantissa.split_once(point).unwrap_or((mantissa, ""));
    let is_valid = is_digits(&format!("{whole}{fraction}"))
        && is_digits(exponent.trim_start_matches(['+', '-']));
    let text = Some(text.replace(point, ".")).filter(|_| is_valid)?;
    match text.parse::<f64>().ok()? {
        value if value.is_normal() || !mantissa.contains(|it| ('1'..='9').contains(&it)) => {
            Some(Expr::real(value))
        }
        // Beyond the range of a machine number.
        _ => {
            let written = format!(
                "{}0{whole}.{fraction}*^{}",
                &text[..text.len() - size.len()],
                exponent.trim_start_matches('+')
            );
            syntax::parse(&written, &mut Symbol::intern)
                .ok()
                .filter(Expr::is_number)
        }
    }
}
