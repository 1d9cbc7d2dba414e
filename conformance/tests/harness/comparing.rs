//! When an example passes.

use crate::folder::{Folder, page};

fn outcomes(options: &str, examples: &str) -> String {
    Folder::with(page(options, examples)).outcomes("")
}

#[test]
fn text_is_exact_but_for_wrapping() {
    let examples = "In[1]:= b + a\nOut[1]= a +\n  b\nIn[2]:= a + b\nOut[2]= b + a\nIn[3]:= b + a\nOut[3]= a + c";
    assert_eq!(outcomes("", examples), "passed form result");
    assert_eq!(outcomes(" by-value", examples), "passed passed result");
    assert_eq!(
        Folder::with(page("", examples)).outcomes("--by-value"),
        "passed passed result"
    );
}

#[test]
fn strings_may_lack_their_quotes_only_by_value() {
    let examples = "In[1]:= {\"a b\"}\nOut[1]= {a b}\nIn[2]:= a\nOut[2]= \"a\"";
    assert_eq!(outcomes("", examples), "form result");
    assert_eq!(outcomes(" by-value", examples), "passed result");
}

#[test]
fn an_input_alone_must_give_null_unless_it_is_set_up() {
    let examples = "In[1]:= a = 1;\nIn[2]:= b = 2\nIn[3]:= a + b\nOut[3]= 3";
    assert_eq!(outcomes("", examples), "passed result passed");
    assert_eq!(outcomes(" by-value", examples), "passed passed passed");
}

#[test]
fn printed_lines_count_by_text_and_messages_by_tag() {
    let with = |between: &str| {
        outcomes(
            "",
            &format!("In[1]:= Print[\"a b\"]; 1/0\n{between}Out[1]= ComplexInfinity"),
        )
    };
    assert_eq!(
        with("a b\nPower::infy: Any words,\n  on any lines.\n"),
        "passed"
    );
    for wrong in [
        "",
        "a b\n",
        "a c\nPower::infy: x\n",
        "a b\nPower::indet: x\n",
        "Power::infy: x\na b\n",
    ] {
        assert_eq!(with(wrong), "output", "{wrong}");
    }
}

#[test]
fn a_block_may_allow_a_tolerance_or_a_gap() {
    let examples = "In[1]:= {x, 1./3}\nOut[1]= {x, 0.333}\nIn[2]:= {x, 1./3}\nOut[2]= {x, ...}";
    assert_eq!(outcomes("", examples), "result result");
    assert_eq!(outcomes(" tolerance=1e-2", examples), "passed result");
    assert_eq!(outcomes(" tolerance=1e-4", examples), "result result");
    assert_eq!(outcomes(" ellipsis", examples), "result passed");
}

#[test]
fn comparing_values_leaves_the_session_as_it_was() {
    assert_eq!(
        outcomes(
            "",
            "In[1]:= a = 1\nOut[1]= a = 5\nIn[2]:= {a, %}\nOut[2]= {1, 1}"
        ),
        "result passed"
    );
}

#[test]
fn a_wrong_result_may_be_unevaluated_or_equivalent() {
    let causes = [
        ("Frobnicate[1 + 1]", "3", "unevaluated"),
        ("1 + Integrate[g[x], x]", "x", "unevaluated"),
        ("Frobnicate[1 + 1]", "Frobnicate[3]", "result"),
        ("Expand[(x + 1)^2]", "(1 + x)^2", "equivalent"),
        ("{x -> Sin[t]^2}", "{x -> 1 - Cos[t]^2}", "equivalent"),
        ("{1, 1}", "1", "result"),
        ("Sqrt[x^2]", "x", "unevaluated"),
    ];
    for (input, stated, cause) in causes {
        let example = format!("In[1]:= {input}\nOut[1]= {stated}");
        assert_eq!(outcomes(" by-value", &example), cause, "{input}");
    }
}

#[test]
fn a_syntax_error_fails_even_as_set_up() {
    assert_eq!(
        outcomes(" by-value", "In[1]:= f[1\nIn[2]:= 1\nOut[2]= 1"),
        "refused passed"
    );
}

#[test]
fn the_ratchet_tells_new_known_and_fixed_apart() {
    let examples = "In[1]:= 1\nOut[1]= 2\n(* known failure: why *)\nIn[2]:= 1\nOut[2]= 2\n(* known failure *)\nIn[3]:= 1\nOut[3]= 1";
    assert_eq!(outcomes("", examples), "result known fixed");
}

#[test]
fn a_run_by_value_does_not_call_a_wrong_form_fixed() {
    let folder = Folder::with(page(
        "",
        "(* known failure *)\nIn[1]:= a + b\nOut[1]= b + a",
    ));
    assert_eq!(folder.outcomes("--by-value"), "passed");
}

#[test]
fn a_session_goes_on_across_blocks() {
    let text = page("", "In[1]:= a = 1;") + "Prose.\n\n```wolfram\nIn[2]:= a\nOut[2]= 1\n```\n";
    assert_eq!(Folder::with(text).outcomes(""), "passed passed");
}
