//! The reports for programs, and that text from a page stays text in each.

use serde_json::json;

use crate::folder::{Folder, PAGE, page};

const HOSTILE: &str = "In[1]:= \"<b>&\u{1b}[2J\"\nOut[1]= \"]]>100%\n::error::forged\"";

#[test]
fn the_json_fields_are_these() {
    let folder = Folder::with(page(
        "",
        "(* known failure: why *)\nIn[1]:= Print[a]; 1\nOut[1]= 2",
    ));
    let mut report = folder.json("--check");
    assert!(
        report["engines"][0]["pages"][0]["examples"][0]["seconds"]
            .take()
            .is_f64()
    );
    let example = json!({
        "line": 5, "input": "Print[a]; 1", "verdict": "known", "known_failure": "why", "seconds": null,
        "expected": { "output": [], "result": "2" },
        "actual": { "output": ["a"], "result": "1" },
        "failure": { "cause": "result", "text": "the result differs" },
    });
    let engine = json!({
        "engine": "ferberite",
        "totals": { "pages": 1, "malformed": 0, "examples": 1, "passed": 0, "failed": 0, "known": 1, "fixed": 0 },
        "stale": [{ "path": PAGE, "line": 1, "text": "the status should be Partial (0/1)" }],
        "pages": [{ "path": PAGE, "status": "Partial", "problems": [], "examples": [example] }],
    });
    assert_eq!(report, json!({ "version": 1, "engines": [engine] }));
}

#[test]
fn junit_has_a_case_for_each_example() {
    let folder = Folder::with(page(
        "",
        &format!("{HOSTILE}\n(* known failure *)\nIn[2]:= 1\nIn[3]:= 1;"),
    ));
    folder.write("spec/Malformed.md", "Out[1]= 1");
    folder.run("--junit out/report.xml").ends(2);
    let xml = folder.read("out/report.xml");
    assert!(
        xml.contains(
            r#"<testsuites name="conformance" tests="4" failures="1" errors="1" skipped="1""#
        ),
        "{xml}"
    );
    assert!(
        xml.contains("&lt;b&gt;&amp;")
            && !xml.contains(['\u{1b}'])
            && !xml.contains("<b>")
            && !xml.contains("]]>"),
        "{xml}"
    );
}

#[test]
fn github_gets_annotations_and_a_summary() {
    let folder = Folder::with("");
    folder.write("spec/a,<b>.md", page("", HOSTILE));
    let ran = folder
        .run_with(
            "",
            &[
                ("GITHUB_ACTIONS", "true"),
                ("GITHUB_STEP_SUMMARY", "summary.md"),
            ],
        )
        .ends(1);
    let annotations: Vec<_> = ran
        .text
        .lines()
        .filter(|line| line.trim_start().starts_with("::error"))
        .collect();
    assert_eq!(annotations.len(), 1, "{}", ran.text);
    assert!(
        annotations[0]
            .starts_with("::error file=spec/a%2C<b>.md,line=6,title=the result differs::")
    );
    assert!(annotations[0].contains("100%25%0A") && !ran.text.contains('\u{1b}'));
    assert!(
        folder
            .read("summary.md")
            .contains("| spec/a,\\<b\\>.md:6 | the result differs |")
    );
}

#[test]
fn junit_names_stay_when_lines_move() {
    let text = page("", "In[1]:= 1\nOut[1]= 1\nIn[2]:= 1\nOut[2]= 2");
    for prose in ["", "More prose.\n\n"] {
        let ran = Folder::with(format!("{prose}{text}")).run("--check --junit -");
        let names: Vec<_> = (ran.text.split("<testcase ").skip(1))
            .filter_map(|case| case.split('"').nth(3))
            .collect();
        assert_eq!(names, ["1", "1 (2)", "status"]);
    }
}

#[test]
fn what_github_would_not_annotate_is_in_the_summary() {
    let folder = Folder::with(page("", &"In[1]:= 1\nOut[1]= 2\n".repeat(13)));
    let ran = folder.run_with("--github", &[("GITHUB_STEP_SUMMARY", "summary.md")]);
    assert_eq!(ran.text.matches("::error ").count(), 10);
    ran.says("only 10 annotations a step. The other 3 are in the job summary");
    assert_eq!(folder.read("summary.md").matches(PAGE).count(), 13);
}

#[test]
fn several_engines_give_a_table() {
    let folder = Folder::with(page("", "In[1]:= 1 + 1\nOut[1]= 2\nIn[1]:= 3\nOut[1]= 3"));
    let ran = folder
        .run(&format!("{} --engine false", folder.toy_engine("")))
        .ends(1);
    ran.says("| Page              | sh toy.sh {} | false |")
        .says("| spec/core/Page.md | 1/2          | 0/2   |");
    folder.run("--engine ./absent").ends(2).says("cannot find");
}
