//! Other projects' tests: `.wlt` files, notebooks and loosely numbered pages.

use serde_json::{Value, json};

use crate::folder::{Folder, page};

const TESTS: &str = r#"(* A comment,
   in two lines. *)
BeginTestSection["All"]
double[x_] :=
  2 x

VerificationTest[(* 1 *)
  double[3]
  ,
  2 + 4
  ,
  TestID -> "doubles"
]
VerificationTest[1 < 2]; VerificationTest[a = 5;, Null]
VerificationTest[1/0, ComplexInfinity, {Power::infy}]
VerificationTest[1/0, ComplexInfinity]
VerificationTest[Print[a]; a, _Integer, SameTest -> MatchQ]
VerificationTest[double[a], 11]
VerificationTest[While[True], Null, TimeConstraint -> 0.3]
VerificationTest[a, 5]
EndTestSection[]
"#;

#[test]
fn verification_tests_are_run_and_never_rewritten() {
    let folder = Folder::with("");
    folder.write("tests/a.wlt", TESTS);
    assert_eq!(
        folder.outcomes("tests"),
        "passed passed passed passed output passed result timeout passed"
    );
    let ran = folder.run("tests/a.wlt --accept --junit -").ends(1);
    ran.says("FAIL tests/a.wlt:18")
        .says("only read")
        .says(r#"name="doubles""#);
    assert_eq!(folder.read("tests/a.wlt"), TESTS);
}

#[test]
fn a_test_that_cannot_be_run_is_a_problem() {
    let folder = Folder::with("");
    folder.write(
        "a.wlt",
        "Do[VerificationTest[n > 0], {n, 3}]\nVerificationTest[1,\n",
    );
    let ran = folder.run("a.wlt").ends(2);
    ran.says("a.wlt:1: a test inside")
        .says("a.wlt:2: this statement never ends");
}

fn notebook(language: &str) -> String {
    let code = |source: Value, outputs: Value| json!({ "cell_type": "code", "source": source, "outputs": outputs });
    let result =
        |text: &str| json!({ "output_type": "execute_result", "data": { "text/plain": [text] } });
    let printed = json!({ "output_type": "stream", "name": "stdout", "text": ["3\n"] });
    let picture = json!({ "output_type": "display_data", "data": { "image/png": "", "text/plain": "-Graphics-" } });
    let cells = [
        json!({ "cell_type": "markdown", "source": "Prose, with \"cell_type\": in it." }),
        code(json!(["a = 3\n", "b = x;"]), json!([])),
        code(
            json!("Print[a]; a + b"),
            json!([printed, result("Out[2]= x + 3")]),
        ),
        code(json!("a"), json!([picture])),
        code(json!("a^2"), json!([result("6")])),
    ];
    let metadata = json!({ "kernelspec": { "language": language } });
    format!(
        "{:#}",
        json!({ "cells": cells, "metadata": metadata, "nbformat": 4 })
    )
}

#[test]
fn a_notebook_is_held_against_its_stored_outputs_and_never_rewritten() {
    let (folder, text) = (Folder::with(""), notebook("Wolfram Language"));
    folder.write("books/a.ipynb", &text);
    folder.write("books/other.ipynb", notebook("python"));
    assert_eq!(folder.outcomes("books"), "passed passed passed result");
    let line = text[..text.rfind("\"cell_type\"").unwrap()].lines().count();
    let ran = folder.run("--bless books/a.ipynb").ends(1);
    ran.says(&format!("FAIL books/a.ipynb:{line}:"));
    assert_eq!(folder.read("books/a.ipynb"), text);
    folder.run("books/other.ipynb").ends(2).says("is in python");
    folder.write("broken.ipynb", "{");
    folder.run("broken.ipynb").ends(2).says("not JSON");
}

#[test]
fn odd_numbering_is_only_a_warning_outside_the_spec() {
    let examples = "In[]:= a = 1;\nIn[4b]:= a + 1\nOut[4b]= 2\nIn[9]:= 7\nOut[9]= 7\nIn[10]:= %9 + a\nOut[10]= 8";
    let folder = Folder::with(page("", examples));
    folder.write("docs/Odd.md", page("", examples));
    folder.run("spec").ends(2);
    let ran = folder.run("docs --no-status").ends(0).says("4 passed");
    ran.says("warning: docs/Odd.md:4: this prompt should be number 1");
}

#[test]
fn a_status_may_stand_in_an_admonition() {
    let with = |status| {
        format!(
            "!!! success \"Status: {status}\"\n    Prose.\n\n{}",
            page("", "In[1]:= 1\nOut[1]= 2")
        )
    };
    let folder = Folder::with(with("Stable"));
    folder.run("").ends(1);
    assert_eq!(
        folder.read(crate::folder::PAGE),
        with("Partial (0/1 examples pass)")
    );
}
