//! What the pages' sandbox cannot show: folders, the search path, and many rules on one symbol.

use std::fs;

use fastrand::Rng;
use ferberite::{Expr, Form, Sandbox, Session};

fn value(session: &mut Session, input: &str) -> String {
    let value = session.evaluate(input).unwrap();
    session.format(&value, Form::Input).unwrap()
}

/// A session in which `root` is the name of a new folder with these files.
fn session_with(files: &[(&str, &str)]) -> (Session, tempfile::TempDir) {
    let (mut session, folder) = (Session::new(), tempfile::tempdir().unwrap());
    let root = folder.path().canonicalize().unwrap();
    for (name, text) in files {
        fs::create_dir_all(root.join(name).parent().unwrap()).unwrap();
        fs::write(root.join(name), text).unwrap();
    }
    session.set_value("root", Expr::string(root.display().to_string()));
    (session, folder)
}

#[test]
fn packages_are_found_on_the_path_and_loaded_once() {
    let (mut session, _folder) = session_with(&[
        ("Top/Kernel/init.m", "Get[\"Top`Top`\"]"),
        (
            "Top/Top.m",
            "BeginPackage[\"Top`\", {\"Base`\"}]\ntop[] := base\nEndPackage[]",
        ),
        (
            "Base/Kernel/Base.wl",
            "loads++\nBeginPackage[\"Base`\"]\nbase = $InputFileName\nEndPackage[]",
        ),
    ]);
    session
        .evaluate("loads = 0; AppendTo[$Path, root]; Needs[\"Top`\"]; Needs[\"Base`\"]")
        .unwrap();
    let claims = "{loads, top[] === root <> \"/Base/Kernel/Base.wl\", Context[base]}";
    assert_eq!(value(&mut session, claims), "{1, True, \"Base`\"}");
}

#[test]
fn a_session_has_its_own_working_directory() {
    let (mut session, _folder) = session_with(&[("a/b/c.wl", "7"), ("a/d.wl", "")]);
    let process = std::env::current_dir().unwrap();
    for (input, expected) in [
        ("SetDirectory[root] === root === Directory[]", "True"),
        (
            "FileNames[\"*.wl\", \"a\", Infinity]",
            "{\"a/b/c.wl\", \"a/d.wl\"}",
        ),
        ("FileNames[\"a/*.wl\"]", "{\"a/d.wl\"}"),
        (
            "SetDirectory[\"a/b\"]; {Get[\"c.wl\"], ParentDirectory[] === root <> \"/a\"}",
            "{7, True}",
        ),
        ("ExpandFileName[\"../x\"] === root <> \"/a/x\"", "True"),
        (
            "{AbsoluteFileName[\"x\"], SetDirectory[\"x\"]}",
            "{$Failed, $Failed}",
        ),
        ("ResetDirectory[] === root", "True"),
        (
            "{DeleteDirectory[\"a\"], DeleteDirectory[\"a\", DeleteContents -> True], FileNames[]}",
            "{$Failed, Null, {}}",
        ),
    ] {
        assert_eq!(value(&mut session, input), expected, "{input}");
        assert_eq!(std::env::current_dir().unwrap(), process);
    }
}

#[test]
fn the_sandbox_denies_every_file() {
    let (mut session, folder) = session_with(&[("a.wl", "7")]);
    session
        .evaluate("SetDirectory[root]; file = root <> \"/a.wl\"; new = root <> \"/b\"")
        .unwrap();
    session.set_sandbox(Sandbox::On);
    let calls = "{Get[file], Get[\"a`\"], FindFile[file], FileNames[], FileNames[\"*\", root], FileType[file], \
                 CopyFile[file, new], RenameFile[file, new], DeleteFile[file], CreateDirectory[new], Save[new, file], \
                 DumpSave[new, file], DeleteDirectory[root, DeleteContents -> True], AbsoluteFileName[file], \
                 Directory[], FileExistsQ[file], DirectoryQ[root]}";
    assert_eq!(
        value(&mut session, &format!("Union[{calls}]")),
        "{$Failed, False}"
    );
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

/// Rules that are filed in an index apply as the list of them does, in which none follows a more general one.
#[test]
fn many_rules_apply_in_their_order() {
    let forms = [
        "_", "1", "2", "a", "_Integer", "g[_]", "g[1]", "g[_, 2]", "__", "_?EvenQ", "1 | a", "_g",
        "_. a", "_^_.", "h[1, _]", "_:0",
    ];
    let values = [
        "1", "2", "4", "a", "g[1]", "g[2]", "g[a, 2]", "2 a", "a^2", "h[0, 1]", "1/2",
    ];
    let mut random = Rng::with_seed(1);
    let mut some = |choices: &[&str]| {
        let chosen = (0..random.usize(1..4)).map(|_| choices[random.usize(..choices.len())]);
        chosen.collect::<Vec<_>>().join(", ")
    };
    for _ in 0..4 {
        let mut session = Session::new();
        session.evaluate("SetAttributes[h, Orderless]").unwrap();
        for number in 0..90 {
            session
                .evaluate(&format!("f[{}] = {number}", some(&forms)))
                .unwrap();
        }
        session.evaluate("rules = DownValues[f] /. f -> k").unwrap();
        for _ in 0..150 {
            let args = some(&values);
            let claim = format!("(f[{args}] /. f -> k) === Replace[k[{args}], rules]");
            assert_eq!(value(&mut session, &claim), "True", "{args}");
        }
    }
    let mut session = Session::new();
    let text =
        "f[_, _] = 0; Do[f[i, x_] = x + i, {i, 99}]; f[5, _Integer] = 1; f[6, y_] = 2; f[7, _] =.";
    session.evaluate(text).unwrap();
    let calls = "{f[4, 1], f[5, 1], f[5, z], f[6, 1], f[7, 1], Length[DownValues[f]]}";
    assert_eq!(value(&mut session, calls), "{5, 1, 5 + z, 2, 0, 100}");
}
