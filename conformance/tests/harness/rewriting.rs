//! What the harness writes into pages, and what it must leave alone.

use std::fs::{self, Permissions};
use std::os::unix::fs::{PermissionsExt, symlink};

use crate::folder::{Folder, PAGE, page};
use crate::untidy::{utf16, with_margin};

const GOOD: &str = "In[1]:= 1 + 1\nOut[1]= 2";
const BAD: &str = "In[1]:= 1 + 1\nOut[1]= 3";

fn with_status(status: &str, examples: &str) -> String {
    page("", examples).replacen(
        "\n\n",
        &format!("\n\n**Status: {status} examples pass)\n\n"),
        1,
    )
}

#[test]
fn a_spoilt_page_turns_partial_and_back() {
    let folder = Folder::with(page("", GOOD));
    folder.run("--check").ends(1).says("STALE");
    folder.run_with("", &[("CI", "true")]).ends(1).says("STALE");
    assert_eq!(folder.read(PAGE), page("", GOOD));
    folder.run("").ends(0);
    assert_eq!(folder.read(PAGE), with_status("Stable** (1/1", GOOD));
    folder.run("--check").ends(0);
    folder.write(PAGE, with_status("Stable** (1/1", BAD));
    folder
        .run("")
        .ends(1)
        .says(&format!("{PAGE}:6"))
        .says("1 + 1")
        .says("[-3-]{+2+}");
    assert_eq!(folder.read(PAGE), with_status("Partial** (0/1", BAD));
}

#[test]
fn a_page_without_examples_is_partial() {
    let folder = Folder::with("+++\ntitle = 'A'\n+++\nProse.");
    folder.run("").ends(1);
    assert_eq!(
        folder.read(PAGE),
        "+++\ntitle = 'A'\n+++\n\n**Status: Partial** (0/0 examples pass)\n\nProse."
    );
}

#[test]
fn a_mark_survives_edits_and_goes_once_its_example_passes() {
    let folder = Folder::with(page("", BAD));
    folder.run("--accept").ends(0);
    assert_eq!(
        folder.read(PAGE),
        with_status("Partial** (0/1", &format!("(* known failure *)\n{BAD}"))
    );
    folder.write(
        PAGE,
        folder
            .read(PAGE)
            .replace("```wolfram", &format!("More prose.\n\n```wolfram\n{GOOD}")),
    );
    assert_eq!(folder.outcomes(""), "passed known");
    folder.write(PAGE, folder.read(PAGE).replace("= 3", "= 2"));
    folder.run("").ends(1).says("FIXED");
    folder.run("--accept").ends(0);
    assert!(!folder.read(PAGE).contains("known failure"));
}

#[test]
fn blessing_replaces_answers_only_on_named_pages() {
    let known = "(* known failure *)\nIn[1]:= 1\nOut[1]= 5";
    let folder = Folder::with(page(
        "",
        &format!("In[1]:= Print[a]; 1/0\nIn[2]:= a;\n{BAD}\n{known}"),
    ));
    folder
        .run_with("--bless", &[("CI", "1")])
        .ends(2)
        .says("never runs in CI");
    folder
        .run("--bless spec")
        .ends(1)
        .says("+Out[1]= ComplexInfinity")
        .says("+Power::infy")
        .says("+a\n");
    assert_eq!(folder.outcomes(""), "passed passed result known");
    folder
        .run("--bless Page")
        .ends(0)
        .says("-Out[1]= 3\n+Out[1]= 2");
    assert!(folder.read(PAGE).contains(known) && folder.read(PAGE).contains("(3/4 "));
}

#[test]
fn renumbering_keeps_the_sessions() {
    let folder = Folder::with(page(
        "",
        "In[4]:= a = 1;\nIn[ ]:= a\nOut[9]= 1\nIn[1]:= a\nOut[2]= a",
    ));
    folder.run("--renumber --no-status").ends(0);
    assert_eq!(
        folder.read(PAGE),
        page(
            "",
            "In[1]:= a = 1;\nIn[2]:= a\nOut[2]= 1\nIn[1]:= a\nOut[1]= a"
        )
    );
}

#[test]
fn the_mode_and_a_link_are_kept() {
    let folder = Folder::with(page("", GOOD));
    fs::set_permissions(folder.path(PAGE), Permissions::from_mode(0o751)).unwrap();
    symlink(folder.path(PAGE), folder.path("link.md")).unwrap();
    folder.run("link.md").ends(0);
    assert!(folder.path("link.md").is_symlink() && folder.read(PAGE).contains("Stable"));
    assert_eq!(
        fs::metadata(folder.path(PAGE))
            .unwrap()
            .permissions()
            .mode()
            & 0o777,
        0o751
    );
    assert_eq!(fs::read_dir(folder.path("spec/core")).unwrap().count(), 1);
}

#[test]
fn a_page_saved_during_the_run_is_not_overwritten() {
    let folder = Folder::with(page("", GOOD));
    let engine = folder.toy_engine(&format!("echo 'A new line.' >> {PAGE}"));
    folder
        .run(&format!("{engine} --own"))
        .ends(1)
        .says("saved during the run");
    assert_eq!(folder.read(PAGE), page("", GOOD) + "A new line.\n");
}

#[test]
fn another_engine_writes_nothing_unless_the_pages_are_its_own() {
    let folder = Folder::with(page("", GOOD));
    let engine = folder.toy_engine("");
    folder.run(engine).ends(0);
    folder.run(&format!("{engine} --accept")).ends(2);
    assert_eq!(folder.read(PAGE), page("", GOOD));
    folder.run(&format!("{engine} --own")).ends(0);
    assert_eq!(folder.read(PAGE), with_status("Stable** (1/1", GOOD));
}

#[test]
fn the_index_counts_by_area() {
    let folder = Folder::with(page("", GOOD));
    folder.write("spec/lists/$Bad.md", page("", &format!("{GOOD}\n{BAD}")));
    folder.run("--index --accept").ends(0);
    let index = folder.read("spec/README.md");
    for row in [
        "| core | 1 | 1 | 0 | 1/1 |",
        "| **All** | 2 | 1 | 1 | 2/3 |",
        "| [Page](lists/%24Bad.md) | Partial | 1/2 |",
    ] {
        assert!(index.contains(row), "{index}");
    }
    folder.run("--index --check").ends(0);
    fs::remove_file(folder.path(PAGE)).unwrap();
    folder
        .run("--index --check")
        .ends(1)
        .says("the index is out of date");
}

/// A page before and after `--renumber --bless`, and then `--accept`, written side by side.
fn random_page(random: &mut fastrand::Rng) -> [Vec<u8>; 2] {
    let mut blocks = [String::new(), String::new()];
    let (mut passed, total) = (0, random.usize(1..6));
    for number in 1..=total {
        let right = format!("In[{number}]:= 1 + 1\nOut[{number}]= 2\n");
        let wrong = right.replace("= 2", "= 3");
        let choices = [
            [right.clone(), right.clone()],
            [format!("In[{number}]:= 1 + 1\n"), right.clone()],
            [right.replace(&format!("[{number}]"), "[77]"), right.clone()],
            [format!("(* known failure: old *)\n{right}"), right.clone()],
            [wrong.clone(), format!("(* known failure *)\n{wrong}")],
        ];
        let choice = random.usize(..choices.len());
        passed += usize::from(choice < 4);
        blocks
            .iter_mut()
            .zip(&choices[choice])
            .for_each(|(block, example)| *block += example);
    }
    let status = format!(
        "**Status: {}** ({passed}/{total} examples pass)\n\n",
        if passed == total { "Stable" } else { "Partial" }
    );
    let statuses = [
        random
            .choice(["", "**Status: Stable** (9/9 examples pass)\n\n"])
            .unwrap(),
        &status,
    ];
    let front = random.choice(["", "---\nstatus: stable\n---\n"]).unwrap();
    let prose = random
        .choice([
            "Trailing  \t\n",
            "Caf\u{e9}\u{a0}\u{1d54f}\n",
            "```sh\nStatus: Stable\n```\n",
        ])
        .unwrap();
    let (first, rest) = random
        .choice([("", ""), ("> ", "> "), ("- ", "  "), ("-\t", "\t")])
        .unwrap();
    let (open, close) = random
        .choice([("```wl\n", "```\n"), ("Plain:\n", "")])
        .unwrap();
    let (mark, line_end) = (
        random.choice(["", "\u{feff}"]).unwrap(),
        random.choice(["\n", "\r\n", "\r"]).unwrap(),
    );
    let (ends_open, encoding) = (random.bool(), random.u8(..4));
    [0, 1].map(|side| {
        let block = with_margin(first, rest, &format!("{open}{}{close}", blocks[side]));
        let text = format!("{mark}{front}# Title\n\n{}{prose}\n{block}", statuses[side]);
        let text = if ends_open { text.trim_end() } else { &text }.replace('\n', line_end);
        match encoding {
            0 => utf16(&text, u16::to_le_bytes),
            1 => utf16(&text, u16::to_be_bytes),
            _ => text.into_bytes(),
        }
    })
}

#[test]
fn a_rewrite_changes_only_the_bytes_that_it_should() {
    let mut random = fastrand::Rng::with_seed(11);
    let folder = Folder::with(page("", GOOD));
    let pages: Vec<_> = (0..200)
        .map(|number| (format!("spec/random/{number}.md"), random_page(&mut random)))
        .collect();
    pages
        .iter()
        .for_each(|(name, [before, _])| folder.write(name, before));
    for _ in ["the first run", "a second run changes nothing"] {
        folder.run("--renumber --bless");
        folder.run("--accept").ends(0);
        for (name, [_, after]) in &pages {
            assert_eq!(
                fs::read(folder.path(name))
                    .unwrap()
                    .escape_ascii()
                    .to_string(),
                after.escape_ascii().to_string()
            );
        }
    }
}
