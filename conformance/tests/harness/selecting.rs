//! Filters, shards, watching, coverage and new pages.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use crate::folder::{Folder, PAGE, page};

fn project() -> Folder {
    let folder = Folder::with(page(
        "",
        "In[1]:= a = 1;\nIn[2]:= a\nOut[2]= 2\nIn[3]:= a\nOut[3]= 1",
    ));
    folder.write(
        "spec/lists/StringTake.md",
        page("", "In[1]:= b + a\nOut[1]= b + a"),
    );
    folder.write("spec/lists/notes.txt", "No examples, so no page.");
    folder
}

#[test]
fn by_path_name_and_line() {
    let folder = project();
    assert_eq!(folder.outcomes(&format!("{PAGE}:8")), "passed");
    assert!(!folder.read(PAGE).contains("Status"));
    assert_eq!(folder.outcomes("--check Page:5"), "result");
    assert_eq!(folder.outcomes("spec/lists"), "form");
    assert_eq!(
        folder.outcomes("StringTake Page spec"),
        "passed result passed form"
    );
    folder
        .run("StringTaek")
        .ends(2)
        .says("did you mean StringTake?");
    folder
        .run(&format!("{PAGE}:1"))
        .ends(2)
        .says("no example at line 1");
}

#[test]
fn the_failures_of_the_last_run() {
    let folder = project();
    folder.run("").ends(1);
    folder.write(
        "spec/lists/StringTake.md",
        page(
            "",
            "In[1]:= StringTake[\"a\", 0];\nIn[2]:= b + a\nOut[2]= a + b",
        ),
    );
    assert_eq!(folder.outcomes("--failed"), "result passed passed");
    assert_eq!(folder.outcomes("--failed"), "result passed");
}

#[test]
fn shards_cover_every_page_once() {
    let folder = project();
    let shards = ["1/3", "2/3", "3/3"].map(|shard| folder.outcomes(&format!("--shard {shard}")));
    assert_eq!(shards, ["passed result passed", "form", ""]);
    folder.run("--shard 4/3").ends(2);
}

#[test]
fn watching_runs_the_saved_page_again() {
    let folder = project();
    let mut watcher = folder
        .command("--watch")
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let lines = BufReader::new(watcher.stdout.take().unwrap())
        .lines()
        .map(Result::unwrap);
    let mut summaries = lines.filter(|line| line.contains(" passed, "));
    let first = summaries.next();
    folder.write("saved.tmp", page("", "In[1]:= 1\nOut[1]= 1"));
    std::fs::rename(folder.path("saved.tmp"), folder.path(PAGE)).unwrap();
    let second = summaries.next();
    watcher.kill().unwrap();
    watcher.wait().unwrap();
    assert!(first.unwrap().starts_with("4 examples on 2 pages"));
    assert!(second.unwrap().starts_with("1 example on 1 page: 1 passed"));
}

#[test]
fn coverage_lists_what_no_example_exercises() {
    let folder = project();
    folder.write(
        "spec/core/Times.md",
        page("", "In[1]:= 1;") + "\n## Attributes\n\nProtected\n",
    );
    let before = folder
        .run("--coverage")
        .ends(0)
        .says("Times: the page has {Protected}, the engine {Flat, ");
    folder.write(
        PAGE,
        page(
            "",
            "In[1]:= Cases[2/0, a, Heads -> True]\nPower::infy: Infinite.",
        ),
    );
    let after = folder.run("--coverage").text;
    for entry in ["\n  Times\n", "\n  Cases: Heads\n", "\n  Power::infy\n"] {
        assert_eq!(
            before.text.matches(entry).count(),
            after.matches(entry).count() + 1,
            "{entry}"
        );
    }
}

#[test]
fn a_new_page_joins_its_relatives_and_can_be_blessed() {
    let folder = project();
    folder
        .run("new StringShuffle")
        .ends(0)
        .says("spec/lists/StringShuffle.md");
    folder
        .run("--bless StringShuffle")
        .ends(1)
        .says("+Out[1]= StringShuffle[x]");
    folder
        .run("new StringShuffle")
        .ends(2)
        .says("exists already");
    folder
        .run("new Other --area more")
        .ends(0)
        .says("spec/more/Other.md");
    folder.run("new ../Other").ends(2);
}

#[test]
fn the_former_paths_of_moved_pages_still_select_them() {
    let folder = project();
    folder.write("spec/.moved", "text: StringTake\n");
    assert_eq!(folder.outcomes("spec/text"), "form");
    assert_eq!(folder.outcomes("spec/text/StringTake.md"), "form");
    folder.run("spec/text/Page.md").ends(2);
}
