//! Nothing that looks like an example is skipped silently.

use ferberite_conformance::Page;

use crate::folder::{Folder, PAGE, page};

#[track_caller]
fn assert_problem(text: impl AsRef<[u8]>, line: usize, words: &str) {
    let page = Page::parse(PAGE, text.as_ref());
    let problem = page.problems().first().expect("a problem");
    assert!(
        problem.line == line && problem.text.contains(words),
        "{problem:?}"
    );
}

#[test]
fn a_misspelt_fence_or_option() {
    assert_problem(
        "text\n\n```wolfrm\nIn[1]:= 1\n```\n",
        3,
        "labelled `wolfrm`",
    );
    assert_problem(
        page(" by-valeu", "In[1]:= 1"),
        3,
        "unknown block option `by-valeu`",
    );
    assert_problem(page(" timeout=soon", "In[1]:= 1"), 3, "not a time limit");
    assert_problem(page(" timeout=1e99", "In[1]:= 1"), 3, "not a time limit");
    assert_problem(page(" tolerance=nan", "In[1]:= 1"), 3, "not a tolerance");
}

#[test]
fn an_unclosed_fence() {
    assert_problem(
        "# Page\n\n```wolfram\nIn[1]:= 1\nOut[1]= 1\n",
        3,
        "never closed",
    );
    assert_problem("```wolfram\nIn[1]:= 1\nOut[1]= 1\n``", 1, "never closed");
    assert_problem("- ```wolfram\n  In[1]:= 1;\n\nProse.\n", 1, "never closed");
    assert_problem(
        "```wolfram\nIn[1]:= 1;\n\n```wolfram\nIn[2]:= 1;\n```\n",
        1,
        "never closed",
    );
}

#[test]
fn an_out_with_no_in() {
    assert_problem(page("", "Out[1]= 1"), 4, "has no `In`");
    assert_problem(
        page("", "In[1]:= 1\nOut[1]= 1\nOut[1]= 1"),
        6,
        "has no `In`",
    );
    assert_problem("Prose.\nOut[1]= 1\n", 2, "has no `In`");
}

#[test]
fn mismatched_numbers() {
    assert_problem(page("", "In[1]:= 1\nOut[2]= 1"), 5, "should be number 1");
    assert_problem(page("", "In[1]:= 1;\nIn[3]:= 1;"), 5, "should be number 2");
    assert_problem(page("", "In[2]:= 1;"), 4, "should be number 1");
    assert_problem(page("", "In[]:= 1;"), 4, "should be number 1");
}

#[test]
fn a_misspelt_prompt() {
    let prompts = [
        "In[1]= 1",
        "In[1]: 1",
        "in[1]:= 1",
        "In(1):= 1",
        "In[1:= 1",
        "Out[1]:= 1",
        "out[1]= 1",
        "In[1] 1 + 1",
        "Out[1] 2",
    ];
    for prompt in prompts {
        assert_problem(page("", prompt), 4, "looks like a prompt");
    }
    for prompt in ["<pre>In[1]:= 1", "**In[1]:=** 1", "`In[1]:= 1 + 1`"] {
        assert_problem(prompt, 1, "looks like a prompt");
    }
}

#[test]
fn lines_that_belong_to_nothing() {
    assert_problem(
        page("", "In[1]:= {1, 2}\nOut[1]= 1\n2"),
        6,
        "belongs to no example",
    );
    assert_problem(
        page("", "In[1]:= 1;\n(* known failure *)"),
        5,
        "no `In` below",
    );
    assert_problem(page("", "In[1]:=\nOut[1]= 1"), 4, "no input");
}

#[test]
fn bytes_that_are_no_text() {
    assert_problem(b"# Page\n\ncaf\xe9\n", 3, "neither UTF-8 nor UTF-16");
    assert_problem(b"\xff\xfea\0\n\0b", 2, "neither UTF-8 nor UTF-16");
}

#[test]
fn what_is_plainly_no_example_is_no_problem() {
    let texts = [
        "`In[1]:=` starts a session, as In[1]:= does.",
        "```wolfram ignore\nIn[7]:= 1\n```",
        "````markdown ignore\n```wolfram\nIn[7]:= 1\n```\n````",
        "<!--\nIn[7]:= 1\n-->",
        "```wolfram\nf[x_] := x\n```",
        "```\n```",
    ];
    for text in texts {
        let page = Page::parse("Page.md", text.as_bytes());
        assert!(
            page.problems().is_empty() && page.examples().is_empty(),
            "{text}"
        );
    }
}

#[test]
fn a_malformed_page_is_left_alone_and_the_others_run() {
    let text = page("", "Out[1]= 1");
    let folder = Folder::with(&text);
    folder.write("spec/core/Good.md", page("", "In[1]:= 1\nOut[1]= 1"));
    folder
        .run("")
        .ends(2)
        .says(&format!("{PAGE}:4: this `Out` has no `In`"))
        .says("1 passed");
    assert_eq!(folder.read(PAGE), text);
}

#[test]
fn no_text_makes_the_parser_panic() {
    let pieces = [
        "In[1]:=",
        "Out[1]=",
        "In[2]:=",
        "```",
        "wolfram",
        "\n",
        "\n",
        "\n",
        "\r",
        "\t",
        "  ",
        "> ",
        "- ",
        "(*",
        "*)",
        "\"",
        "[",
        "]",
        "é",
        "\u{a0}",
        "\0",
        "!!! note",
        "---",
        "# ",
        "Status: Stable",
        "(* known failure *)",
        "<!--",
        "-->",
        "a::b",
        "1. ",
        "\\",
        "===",
        "```wolfram law\n",
        "n : ",
        "list",
        "integer",
        ",",
    ];
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..5000 {
        let text: String = (0..random.usize(..40))
            .map(|_| pieces[random.usize(..pieces.len())])
            .collect();
        Page::parse("Page.md", text.as_bytes()).assert_invariants(text.as_bytes());
    }
}
