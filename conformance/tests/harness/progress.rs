//! How far a run is, what it costs, and what has changed since another.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use serde_json::Value;

use crate::folder::{Folder, PAGE, page};

#[test]
fn results_stream_and_an_interrupted_run_still_reports() {
    for signal in ["INT", "TERM"] {
        let folder = Folder::with(page("", "In[1]:= 1\nOut[1]= 2"));
        let endless = page(" timeout=3600", "In[1]:= While[True]");
        folder.write("spec/later/Endless.md", &endless);
        let mut command = folder.command("--json report.json --junit report.xml");
        let mut run = command.stdout(Stdio::piped()).spawn().unwrap();
        let mut lines = BufReader::new(run.stdout.take().unwrap()).lines();
        assert!(lines.any(|line| line.unwrap().starts_with("FAIL")));
        let kill = format!("kill -s {signal} {}", run.id());
        Command::new("sh").args(["-c", &kill]).status().unwrap();
        assert_eq!(run.wait().unwrap().code(), Some(130));
        let report: Value = serde_json::from_str(&folder.read("report.json")).unwrap();
        let report = &report["engines"][0];
        assert!(report["interrupted"] == true && report["totals"]["examples"] == 1);
        assert!(report["pages"][1]["status"].is_null());
        assert!(
            folder
                .read("report.xml")
                .contains(r#"failures="1" errors="1""#)
        );
        assert_eq!(folder.read("spec/later/Endless.md"), endless);
    }
}

fn thirty(input: &str, result: &str) -> String {
    let example = |number| format!("\nIn[{number}]:= {input}\nOut[{number}]= {result}");
    (2..32).map(example).collect()
}

#[test]
fn a_wrong_answer_does_not_replay_its_session() {
    let examples = format!("In[1]:= PutAppend[1, \"ran.wl\"];{}", thirty("2", "3"));
    let folder = Folder::with(page("", &examples));
    folder.run("--no-sandbox").ends(1).says("30 failed");
    assert_eq!(folder.read("ran.wl").lines().count(), 1);
    folder.write(
        PAGE,
        page("", &format!("In[1]:= setUp\nOut[1]= 2{}", thirty("2", "3"))),
    );
    let engine = folder.toy_engine("grep -q setUp $1 && echo >> starts");
    folder.run(engine).ends(1).says("30 failed");
    assert_eq!(folder.read("starts"), "\n");
}

#[test]
fn a_baseline_gates_on_new_failures_and_shows_what_changed() {
    let with = |first, second| {
        page(
            "",
            &format!(
                "In[1]:= a\nOut[1]= {first}\nIn[1]:= b\nOut[1]= {second}\nIn[1]:= c\nOut[1]= 0"
            ),
        )
    };
    let folder = Folder::with(with("a", "0"));
    folder.write("spec/Malformed.md", "Out[1]= 1");
    folder
        .run("--baseline base.json")
        .ends(2)
        .says("--json wrote");
    folder.run("--no-status --json base.json").ends(2);
    let moved = format!("More prose.\n\n{}", with("a", "b"));
    folder.write(PAGE, &moved);
    let ran = folder.run("--baseline base.json ./spec").ends(0);
    ran.says(&format!("PASSES NOW ./{PAGE}:8: b"))
        .says("0 new failures, 1 fixed, 1 still failing");
    assert_eq!(folder.read(PAGE), moved);
    folder.write(PAGE, with("0", "0"));
    let ran = folder
        .run("--baseline base.json")
        .ends(1)
        .says(&format!("FAIL {PAGE}:4"));
    assert_eq!(ran.text.matches("FAIL").count(), 1);
    folder.write(PAGE, with("a", "0"));
    let crashing = folder.toy_engine("grep -q '(c)' $1 && exit 3");
    folder
        .run(&format!("--baseline base.json {crashing}"))
        .says("2 new failures");
}

#[test]
fn a_failure_is_remembered_until_it_passes_and_the_status_follows() {
    let with = |result| {
        page(
            "",
            &format!("In[1]:= 1\nOut[1]= 1\nIn[2]:= 2\nOut[2]= {result}"),
        )
    };
    let folder = Folder::with(with(3));
    folder.write("spec/Good.md", with(2));
    folder.run("--index").ends(1);
    for other in ["Good", "Page:6", folder.toy_engine("")] {
        folder.run(other);
    }
    assert_eq!(folder.outcomes("--failed"), "result");
    folder.write(PAGE, folder.read(PAGE).replace("= 3", "= 2"));
    folder
        .run("--failed --index")
        .ends(0)
        .says("1 example on 1 page");
    folder.run("--check --index").ends(0);
    folder.run("--failed").ends(0).says("0 examples");
}

#[test]
fn absent_builtins_are_ranked_by_the_examples_that_they_block() {
    let text = page(
        "",
        "In[1]:= CloudGet[1]; CloudPut[1];\n(* known failure *)\nIn[2]:= CloudPut[2];\nIn[3]:= Frob[1]\nOut[3]= 2",
    );
    let folder = Folder::with(&text);
    let table = format!(
        "Builtin   Blocks  Alone  First at\nCloudPut       2      1  {PAGE}:4\nCloudGet       1      0  {PAGE}:4\n"
    );
    assert_eq!(folder.run("--missing").ends(0).text, table);
    assert_eq!(folder.read(PAGE), text);
}
