//! What the first release wrote opens whole. The samples in `version-1/` are never regenerated.

use serde_json::Value;

use crate::folder::Folder;

const PAGES: [(&str, &str); 2] = [
    (
        "spec/lists/Reverse.md",
        include_str!("version-1/spec/lists/Reverse.md"),
    ),
    (
        "spec/lists/counting.txt",
        include_str!("version-1/spec/lists/counting.txt"),
    ),
];
const REPORT: &str = include_str!("version-1/report.json");

fn samples() -> Folder {
    let folder = Folder::with("");
    PAGES
        .iter()
        .for_each(|(name, text)| folder.write(name, text));
    folder.write("report.json", REPORT);
    folder
}

#[test]
fn its_pages_keep_their_marks_and_status_lines() {
    let folder = samples();
    folder
        .run("spec/lists --accept")
        .ends(0)
        .says("7 passed, 0 failed, 2 known");
    for (name, text) in PAGES {
        assert_eq!(folder.read(name), text);
    }
}

/// Fields may be added. Times and the wording of messages vary.
#[track_caller]
fn assert_kept(old: &Value, new: &Value) {
    match (old, new) {
        (Value::Object(old), _) => old.iter().for_each(|(field, old)| match field.as_str() {
            "seconds" => assert!(new[field].is_f64()),
            _ => assert_kept(old, new.get(field).expect(field)),
        }),
        (Value::Array(old), Value::Array(new)) if old.len() == new.len() => old
            .iter()
            .zip(new)
            .for_each(|(old, new)| assert_kept(old, new)),
        (Value::String(old), Value::String(new)) if old.contains("::") => {
            assert_eq!(old.split(' ').next(), new.split(' ').next())
        }
        _ => assert_eq!(old, new),
    }
}

#[test]
fn its_report_is_still_what_the_pages_give_and_serves_as_a_baseline() {
    let folder = samples();
    assert_kept(
        &serde_json::from_str(REPORT).unwrap(),
        &folder.json("spec/lists"),
    );
    let ran = folder.run("spec/lists --baseline report.json").ends(0);
    ran.says("0 new failures, 0 fixed, 2 still failing");
}
