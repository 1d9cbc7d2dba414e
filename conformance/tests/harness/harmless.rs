//! The harness changes nothing but pages, and leaves each the file that it was.

use std::fs;
use std::os::unix::fs::{MetadataExt, chown, symlink};

use crate::folder::{Folder, PAGE, page};

const GOOD: &str = "In[1]:= 1 + 1\nOut[1]= 2";

#[test]
fn a_file_that_is_no_page_is_refused() {
    let folder = Folder::with(page("", GOOD));
    for name in ["x.py", "x.nb", "Makefile"] {
        folder.write(name, GOOD);
        folder.run(name).ends(2).says("this is no page");
        assert_eq!(folder.read(name), GOOD);
    }
    symlink("x.py", folder.path("disguised.md")).unwrap();
    folder.write("requirements.txt", "numpy\n");
    folder.run("disguised.md requirements.txt");
    assert_eq!(folder.read("x.py"), GOOD);
    assert_eq!(folder.read("requirements.txt"), "numpy\n");
}

#[test]
fn no_report_replaces_a_page() {
    let text = page("", GOOD);
    let folder = Folder::with(&text);
    symlink(PAGE, folder.path("soft.json")).unwrap();
    fs::hard_link(folder.path(PAGE), folder.path("hard.json")).unwrap();
    for option in ["--json", "--junit"] {
        for name in [PAGE, "soft.json", "hard.json"] {
            let ran = folder.run(&format!("--check {option} {name}"));
            ran.ends(2).says("would replace this page");
        }
        for _ in ["a new file", "an earlier report"] {
            folder
                .run(&format!("--no-status {option} report.txt"))
                .ends(0);
        }
    }
    assert_eq!(folder.read(PAGE), text);
}

#[test]
fn a_rewrite_keeps_hard_links() {
    let folder = Folder::with(page("", GOOD).replace(
        "\n\n",
        "\n\nStatus: Experimental (100/100 examples pass)\n\n",
    ));
    fs::hard_link(folder.path(PAGE), folder.path("other-name")).unwrap();
    folder.run("").ends(0);
    assert!(folder.read(PAGE).contains("Stable") && folder.read(PAGE).ends_with("2\n```\n"));
    assert_eq!(folder.read(PAGE), folder.read("other-name"));
    assert_eq!(fs::read_dir(folder.path("spec/core")).unwrap().count(), 1);
}

#[test]
fn a_rewrite_keeps_the_owner() {
    let folder = Folder::with(page("", GOOD));
    let owner = || fs::metadata(folder.path(PAGE)).map(|it| (it.uid(), it.gid()));
    // Only root can give a file away. For others, the owner to keep is their own.
    chown(folder.path(PAGE), Some(4242), Some(4243)).ok();
    let before = owner().unwrap();
    folder.run("").ends(0).says("now Stable");
    assert_eq!(owner().unwrap(), before);
}

#[test]
fn a_linked_folder_is_reported_and_run_but_not_rewritten() {
    let folder = Folder::with(page("", GOOD));
    let text = page("", "In[1]:= 1\nOut[1]= 2");
    folder.write("elsewhere/Far.md", &text);
    symlink("../elsewhere", folder.path("spec/linked")).unwrap();
    symlink("..", folder.path("spec/core/loop")).unwrap();
    let ran = folder.run("").ends(1).says("2 examples on 2 pages");
    ran.says("warning: spec/linked: this links to a folder elsewhere")
        .says("warning: spec/core/loop: ")
        .says("FAIL spec/linked/Far.md");
    assert_eq!(folder.read("elsewhere/Far.md"), text);
    folder.run("spec/linked").says("now Partial");
}

#[test]
fn a_dangling_link_is_reported() {
    let folder = Folder::with(page("", GOOD));
    symlink("gone", folder.path("spec/folder")).unwrap();
    folder
        .run("")
        .ends(0)
        .says("spec/folder: this link leads nowhere");
    symlink("gone.md", folder.path("spec/Lost.md")).unwrap();
    let ran = folder.run("").ends(2).says("1 passed");
    ran.says("spec/Lost.md:1: this link leads nowhere");
}
