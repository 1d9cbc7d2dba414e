//! The templates of `StringForm` and of messages.

use crate::expr::Expr;

/// A template as the strings and values to show in turn. `` `2` `` is the second value, and a bare
/// pair of backquotes is the next one. A place without a value stays as it is.
pub fn template_pieces(mut template: &str, values: &[Expr]) -> Vec<Expr> {
    let (mut pieces, mut position) = (Vec::new(), 0_usize);
    while let Some((before, rest)) = template.split_once('`') {
        pieces.push(Expr::string(before));
        let place = rest
            .split_once('`')
            .filter(|(digits, _)| digits.bytes().all(|byte| byte.is_ascii_digit()));
        template = place.map_or(rest, |(_, after)| after);
        pieces.push(place.map_or_else(
            || Expr::string("`"),
            |(digits, _)| {
                position = digits.parse().unwrap_or(position.saturating_add(1));
                let value = position.checked_sub(1).and_then(|index| values.get(index));
                value
                    .cloned()
                    .unwrap_or_else(|| Expr::string(format!("`{digits}`")))
            },
        ));
    }
    pieces.push(Expr::string(template));
    pieces
}
