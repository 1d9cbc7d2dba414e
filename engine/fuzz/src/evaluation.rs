//! What must hold for any program that runs under limits. The bytes choose a tree of builtins on awkward values.

use std::sync::LazyLock;

use ferberite::{Builtin, Expr, Form, Sandbox, Session, Transcript};

const MOST_DEPTH: usize = 5;
const LEAVES: &[&str] = &[
    "0",
    "1",
    "-1",
    "2",
    "3",
    "7",
    "200",
    "10^6",
    "2^63 - 1",
    "-2^63",
    "2^64",
    "10^100",
    "1/2",
    "-7/3",
    "0.",
    "1.5",
    "-2.",
    "1.*^308",
    "1.*^-308",
    "2.5`30",
    "0``10",
    "I",
    "1 + 2.I",
    "Pi",
    "E",
    "Sqrt[2]",
    "Infinity",
    "-Infinity",
    "ComplexInfinity",
    "Indeterminate",
    "x",
    "y",
    "f",
    "v",
    "x^2 - 1",
    "1/(1 + x)",
    "x y + Sin[x]",
    "x == 1",
    "x < y",
    "x -> 0",
    "{x, 0, 3}",
    "{x, 4}",
    "{}",
    "{1, 2, 3}",
    "{x, y}",
    "{{1, 2}, {3, 4}}",
    "{{1.5, x}, {0}}",
    "Range[200]",
    "<|1 -> x, \"a\" -> 2|>",
    "\"\"",
    "\"ab é\"",
    "_",
    "x__",
    "#",
    "# + 1 &",
    "2 ;; -1",
    "All",
    "True",
    "None",
    "Reals",
    "Plus",
    "List",
    "x + O[x]^3",
    "Expand[(1 + x + y)^20]",
    "Nest[{#, #} &, x, 40]",
    "Nest[f, x, 3000]",
];

static NAMES: LazyLock<Vec<String>> = LazyLock::new(|| Builtin::all().map(Builtin::name).collect());

fn program(bytes: &mut impl Iterator<Item = usize>, depth: usize) -> String {
    let mut next = || bytes.next().unwrap_or(0);
    let (kind, choice) = (next(), next());
    if depth == MOST_DEPTH || depth > 0 && kind < 160 {
        return LEAVES[choice % LEAVES.len()].to_owned();
    }
    let head = match kind % 8 {
        0 => "List",
        _ => &NAMES[(choice << 8 | next()) % NAMES.len()],
    };
    let count = [1, 1, 1, 2, 2, 2, 3, 3, 4, 0][next() % 10];
    let parts: Vec<String> = (0..count).map(|_| program(bytes, depth + 1)).collect();
    format!("{head}[{}]", parts.join(", "))
}

/// Nothing panics, and the session keeps its definitions. The fuzzer's own `-timeout` finds ignored limits.
pub fn check(bytes: &[u8]) {
    let text = program(&mut bytes.iter().map(|&byte| byte.into()), 0);
    if std::env::var_os("FERBERITE_FUZZ_SHOW").is_some() {
        eprintln!("{text}");
    }
    let (mut session, transcript) = (Session::new(), Transcript::default());
    session.set_sandbox(Sandbox::On);
    session.set_output(transcript.clone());
    session.set_value("kept", Expr::from(42));
    let limits = session.limits_mut();
    (limits.max_seconds, limits.max_memory) = (Some(0.2), 1 << 30);
    if let Ok(value) = session.evaluate(&text) {
        for form in [Form::Display, Form::Input, Form::TeX] {
            session.format_start(&value, form, 2000);
        }
    }
    let messages = transcript.take_messages();
    assert!(
        messages
            .iter()
            .all(|message| message.tag != "General::fault"),
        "{text} panics"
    );
    session.limits_mut().max_seconds = None;
    let kept = session.evaluate_expr(&Expr::symbol("kept"));
    assert_eq!(kept, Ok(Expr::from(42)), "after {text}");
}
