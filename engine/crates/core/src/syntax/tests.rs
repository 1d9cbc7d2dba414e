//! Parsing and printing without evaluation.

use super::*;
use crate::expr::{Expr, Symbol, sym};

fn read(text: &str) -> Expr {
    parse(text, &mut Symbol::intern).unwrap_or_else(|error| panic!("{text:.200}: {error}"))
}

fn inputs(reader: &mut Reader) -> Vec<String> {
    let outcomes = std::iter::from_fn(|| reader.next_input(&mut Symbol::intern));
    let show = |outcome: Result<Expr, SyntaxError>| match outcome {
        Ok(expr) => format(&expr, Form::Input),
        Err(error) => format!("error {}:{}", error.line(), error.column()),
    };
    outcomes.map(show).collect()
}

#[test]
fn operators_group_as_the_language_defines() {
    for (text, full) in [
        ("a - 2 b c/d", "Plus[a, Times[-2, b, c, Power[d, -1]]]"),
        ("-a^-b c", "Times[-1, Power[a, Times[-1, b]], c]"),
        ("-2^2", "Times[-1, Power[2, 2]]"),
        ("a^b^c!", "Power[a, Power[b, Factorial[c]]]"),
        ("2x(y)", "Times[2, x, y]"),
        ("a < b <= c", "Inequality[a, Less, b, LessEqual, c]"),
        ("!a == b && c", "And[Not[Equal[a, b]], c]"),
        (
            "f''[x][[1, ;; ;; 2]]",
            "Part[Derivative[2][f][x], 1, Span[1, All, 2]]",
        ),
        ("f[a[[1]]]", "f[Part[a, 1]]"),
        (
            "#^2 + ##2 & /@ l // g",
            "g[Map[Function[Plus[Power[Slot[1], 2], SlotSequence[2]]], l]]",
        ),
        ("f @ g @ a ~h~ b", "h[f[g[a]], b]"),
        ("a + x_:0", "Plus[a, Optional[Pattern[x, Blank[]], 0]]"),
        ("x:a|b:c", "Optional[Pattern[x, Alternatives[a, b]], c]"),
        (
            "x_. _h..",
            "Repeated[Times[Optional[Pattern[x, Blank[]]], Blank[h]]]",
        ),
        (
            "t /: f[t] := 1;",
            "CompoundExpression[TagSetDelayed[t, f[t], 1], Null]",
        ),
        (
            "{x =., x = ., x=.5, x/.5}",
            "List[Unset[x], Unset[x], Set[x, 0.5`], Times[x, Power[0.5`, -1]]]",
        ),
        ("<|a -> #k|>", "Association[Rule[a, Slot[\"k\"]]]"),
        (
            "{%, %%, %3, f::tag, << p`}",
            "List[Out[], Out[-2], Out[3], MessageName[f, \"tag\"], Get[\"p`\"]]",
        ),
        ("x |-> x++", "Function[x, Increment[x]]"),
        (
            "{16^^ff, 2^^1.1, 2*^-2, 1.5`20*^8, 1..}",
            "List[255, 1.5`, Rational[1, 50], 1.5`20.*^8, Repeated[1]]",
        ),
        (
            "\\[Alpha] × π − 1 ≤ ∞ (* a (* b *) *) → \"\\[Beta]\\n\"",
            "Rule[LessEqual[Plus[Times[α, Pi], -1], Infinity], \"β\\n\"]",
        ),
        (
            "{0.000, 0.00000000000000000000, 0``5}",
            "List[0.`, 0``20., 0``5.]",
        ),
    ] {
        assert_eq!(format(&read(text), Form::Full), full, "{text}");
    }
}

#[test]
fn an_input_ends_on_the_first_line_that_completes_it() {
    let script = "#!/usr/bin/env ferberite\na +\n b\n- c\nf[x,\n y];\n1 + ]\n{1 + *,\n 2}\nz\ng[";
    let expected = [
        "a + b",
        "-c",
        "f[x, y]; ",
        "error 7:5",
        "error 8:6",
        "z",
        "error 11:2",
    ];
    assert_eq!(inputs(&mut Reader::new(script)), expected);
}

#[test]
fn the_infix_syntax_finds_builtins_only_before_a_parenthesis() {
    let mut reader = Reader::new("expand((1+x)**2) + n*e*sin(2pi) + f(d, [i]) + 2(x) + 1e-3")
        .with_dialect(Dialect::Infix);
    assert_eq!(
        inputs(&mut reader),
        ["Expand[(1 + x)^2] + n*e*Sin[2*Pi] + f[d, {i}] + 2*x + 0.001"]
    );
}

#[test]
fn every_encoding_decodes_alike() {
    let text = "α = 1\r\nb\r";
    let little: Vec<u8> = format!("\u{feff}{text}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let big: Vec<u8> = format!("\u{feff}{text}")
        .encode_utf16()
        .flat_map(u16::to_be_bytes)
        .collect();
    for bytes in [little, big, text.into(), format!("\u{feff}{text}").into()] {
        assert_eq!(decode(&bytes).as_deref(), Ok("α = 1\nb\n"));
    }
    assert!(
        decode(b"a\ncaf\xe9")
            .unwrap_err()
            .to_string()
            .starts_with("line 2 ")
    );
}

#[test]
fn deep_nesting_is_read_and_printed() {
    let text = format!("{}x{}", "f[".repeat(100_000), "]".repeat(100_000));
    assert!(format(&read(&text), Form::Input) == text);
    assert!(
        parse(&"{".repeat(1_000_000), &mut Symbol::intern)
            .unwrap_err()
            .is_incomplete()
    );
}

#[test]
fn the_start_of_a_text_is_that_of_the_whole() {
    let nines = "9".repeat(300);
    for text in [
        format!("-{}", "1234567".repeat(50)),
        format!("1{}", "0".repeat(300)),
        nines,
        "f[α, {β, 2/3}]".into(),
    ] {
        for length in 0..14 {
            let start = &text[..text.floor_char_boundary(length)];
            assert_eq!(
                format_start(&read(&text), Form::Input, length),
                format!("{start}…")
            );
        }
    }
}

#[test]
fn a_series_shows_powers_that_hold_at_its_point() {
    for (data, shown) in [
        (
            "x, -2, {1, 0, -1, a}, -1, 3, 1",
            "1/(x + 2) - (x + 2) + a (x + 2)^2 + O[x + 2]^3",
        ),
        (
            "x, DirectedInfinity[1], {1, 0, 0, -3}, -1, 3, 2",
            "Sqrt[x] - 3/x + O[1/x]^(3/2)",
        ),
        (
            "x, DirectedInfinity[-1], {1, -1}, -2, 1, 2",
            "x - 1/Sqrt[1/x] + O[1/x]^(1/2)",
        ),
        ("x, 0, {}, -1, -1, 1", "O[x]^(-1)"),
    ] {
        let series = read(&format!("SeriesData[{data}]"));
        assert_eq!(format(&series, Form::Display), shown);
    }
}

fn random_code(random: &mut fastrand::Rng, depth: u32) -> Expr {
    #[rustfmt::skip]
    const HEADS: [Symbol; 17] = [
        sym::Plus, sym::Plus, sym::Times, sym::Times, sym::Times, sym::Power, sym::List, sym::Part,
        sym::Pattern, sym::Optional, sym::Blank, sym::Slot, sym::Association, sym::Inequality,
        sym::MessageName, sym::TagSetDelayed, sym::DirectedInfinity,
    ];
    const ATOMS: [&str; 12] = [
        "a", "b", "-1", "-1", "2", "-3", "1.", "-2.5*^-9", "x_", "_.", "\"s\"", "Null",
    ];
    let head = match random.u8(..if depth == 0 { 1 } else { 8 }) {
        0 => return read(ATOMS[random.usize(..ATOMS.len())]),
        1 => random_code(random, depth - 1),
        2..=4 => HEADS[random.usize(..HEADS.len())].into(),
        _ => operators::OPERATORS[random.usize(..operators::OPERATORS.len())]
            .head
            .into(),
    };
    let count = [0, 1, 1, 2, 2, 2, 2, 3][random.usize(..8)];
    Expr::call(
        head,
        (0..count)
            .map(|_| random_code(random, depth - 1))
            .collect::<Vec<_>>(),
    )
}

#[test]
fn held_code_reads_back_as_the_same_expression() {
    let mut random = fastrand::Rng::with_seed(1);
    for round in 0..10_000 {
        let code = Expr::call(sym::Hold, [random_code(&mut random, 1 + round % 4)]);
        let full = format(&code, Form::Full);
        for text in [format(&code, Form::Input), full.clone()] {
            assert_eq!(format(&read(&text), Form::Full), full, "{text}");
        }
        assert!(!format(&code, Form::Display).is_empty() && !format(&code, Form::TeX).is_empty());
    }
}
