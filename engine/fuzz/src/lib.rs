//! What must hold for any bytes that are read as source text.
//!
//! From `engine/`: `cargo fuzz run -s none wolfram -- -dict=fuzz/tokens.dict -max_total_time=600`

pub mod evaluation;

use ferberite::{Dialect, Expr, Form, Reader};

/// Nothing panics, and whatever is read prints as text that reads back the same.
pub fn check(bytes: &[u8], dialect: Dialect) {
    let Ok(text) = ferberite::decode(bytes) else {
        return;
    };
    ferberite::tokens(&text);
    if may_have_huge_number(&text) {
        return;
    }
    for input in Reader::new(&text).with_dialect(dialect) {
        match input {
            Ok(input) => check_printing(&Expr::call("Hold", [input.clone()]), &input),
            Err(error) => assert!(error.to_string().ends_with('^')),
        }
    }
}

fn check_printing(held: &Expr, input: &Expr) {
    for form in [Form::Display, Form::Text, Form::TeX] {
        input.format(form);
    }
    read_back(input, Form::Input);
    // A literal such as `2*^-1` is a fraction, which reads back as a division: only then is it stable.
    let first = read_back(held, Form::Input);
    let has_fraction = held.format(Form::Full).contains("Rational[");
    assert!(
        has_fraction || first == *held,
        "{held:?} reads back as {}",
        first.format(Form::Full)
    );
    assert_eq!(read_back(&first, Form::Input), first);
    assert_eq!(read_back(&first, Form::Full), first);
}

fn read_back(expr: &Expr, form: Form) -> Expr {
    let text = expr.format(form);
    text.parse()
        .unwrap_or_else(|error| panic!("{text} does not read back: {error}"))
}

/// A long exponent or precision, as in `1*^99999999`, is valid but takes seconds to write out.
fn may_have_huge_number(text: &str) -> bool {
    text.replace("\\\n", "")
        .split(['^', '`', 'e', 'E'])
        .skip(1)
        .any(|rest| {
            rest.trim_start_matches(['+', '-'])
                .bytes()
                .take_while(u8::is_ascii_digit)
                .count()
                > 4
        })
}
