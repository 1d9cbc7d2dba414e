//! The `ferberite` command as its users run it.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};

use serde_json::{Value, json};

struct Finished {
    status: i32,
    output: String,
    errors: String,
}

fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ferberite"));
    command
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command
}

fn finish(child: Child) -> Finished {
    let done = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Finished {
        status: done.status.code().unwrap(),
        output: text(done.stdout),
        errors: text(done.stderr),
    }
}

fn feed(arguments: &[&str], input: impl AsRef<[u8]>) -> Finished {
    let mut child = command(arguments).spawn().unwrap();
    child
        .stdin
        .as_mut()
        .unwrap()
        .write_all(input.as_ref())
        .unwrap();
    finish(child)
}

fn run(arguments: &[&str]) -> Finished {
    feed(arguments, "")
}

#[test]
fn eval_prints_the_chosen_form() {
    for (form, expected) in [
        ("display", "-1/2 x + y^2\n"),
        ("input", "-1/2*x + y^2\n"),
        ("full", "Plus[Times[Rational[-1, 2], x], Power[y, 2]]\n"),
        ("tex", "y^2-\\frac{x}{2}\n"),
    ] {
        assert_eq!(
            run(&["eval", "-x/2 + y y", "--form", form]).output,
            expected
        );
    }
}

#[test]
fn a_json_record_holds_all_that_happened() {
    let input = "print(1/0); expand((1 + x)^2/2)";
    let mut record: Value = serde_json::from_str(&run(&["eval-json", input]).output).unwrap();
    assert!(record["seconds"].take().is_f64());
    assert!(record["messages"][0]["text"].take().is_string());
    let expected = json!({
        "input": input, "result": "1/2 + x + 1/2 x^2", "input_form": "1/2 + x + x^2/2", "status": "ok",
        "messages": [{"tag": "Power::infy", "text": null}], "printed": ["ComplexInfinity"], "seconds": null, "missing": [],
    });
    assert_eq!(record, expected);
}

#[test]
fn the_exit_status_tells_the_kind_of_trouble() {
    for (arguments, status, complaint) in [
        (&["eval", "1/0"][..], 0, "Power::infy"),
        (&["eval", "f[1, 2"], 1, "line 1, column 2"),
        (&["eval", "x = x + 1"], 1, "reclim"),
        (
            &["eval", "--max-exp", "3", "Expand[(1 + x)^4]"],
            1,
            "max-exp",
        ),
        (
            &["eval", "--max-list-length", "1K", "Range[1001]"],
            1,
            "max-list-length",
        ),
        (&["eval", "--max-depth", "3", "{{{{{1}}}}}"], 1, "max-depth"),
        (
            &["eval", "--max-seconds", "0.01", "While[True]"],
            1,
            "max-seconds",
        ),
        (&["eval", "Exit[7]"], 7, ""),
        (&["eval", "--sandbox", "Exit[7]"], 0, "sandbox"),
        (&["eval", "--jsno"], 2, "no such option"),
        (
            &["run", "no-such-file.wl"],
            2,
            "cannot read no-such-file.wl",
        ),
        (&["evaluate"], 2, "neither a command nor a script"),
        (&["help", "Expnad"], 2, "did you mean Expand?"),
    ] {
        let finished = run(arguments);
        assert_eq!(finished.status, status, "{arguments:?}");
        assert!(
            finished.errors.contains(complaint),
            "{arguments:?}: {}",
            finished.errors
        );
    }
}

#[test]
fn scripts_as_people_save_them_run_alike() {
    let clean = "f[α_] :=\n  α*Pi - 1\nPrint[f[2] -> (a <= 3)]\n";
    let utf16 = format!("\u{feff}{}", clean.replace('\n', "\r\n"))
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let variants: [Vec<u8>; 8] = [
        utf16,
        clean.into(),
        clean.replace('\n', "\r").into(),
        format!("\u{feff}{}", clean.trim_end()).into(),
        format!("#!/usr/bin/env ferberite\n{clean}").into(),
        clean.replace("  ", "\t").replace(' ', "\u{a0}").into(),
        clean.replacen('α', "\\[Alpha]", 1).into(),
        clean
            .replace("*Pi - ", " × π − ")
            .replace("->", "→")
            .replace("<=", "≤")
            .into(),
    ];
    for script in variants {
        assert_eq!(feed(&["run", "-"], &script).output, "-1 + 2 Pi -> a <= 3\n");
        assert!(
            feed(&["batch"], &script)
                .output
                .ends_with("\n-1 + 2 Pi -> a <= 3\n")
        );
    }
    assert!(
        feed(&["run", "-"], b"1\n\"caf\xe9\"")
            .errors
            .contains("line 2 is not valid UTF-8")
    );
    assert!(
        feed(&["run", "-"], "Print[“a”]")
            .errors
            .contains("straight quotes")
    );
}

#[test]
fn batch_goes_on_after_bad_inputs() {
    let finished = feed(&[], "a = 2;\n1 + )\n% +\n  1\nf[1\nPrint[a]\n");
    assert_eq!(
        finished.output,
        "In[1]:= a = 2;\n\nIn[2]:= % +\n  1\nOut[2]= 3\n\nIn[3]:= Print[a]\n2\n"
    );
    assert!(
        finished.errors.contains("line 2, column 5")
            && finished.errors.contains("line 5, column 2")
    );
    assert_eq!(finished.status, 1);
}

#[test]
fn batch_reproduces_its_own_transcript() {
    let transcript =
        "In[1]:= y = 3;\n\nIn[2]:= Print[y]; {y,\n 2}\n3\nOut[2]= {3, 2}\n\nIn[1]:= y\nOut[1]= y\n";
    assert_eq!(feed(&["batch"], transcript).output, transcript);
}

#[test]
fn batch_evaluates_the_examples_of_a_page_and_not_its_prose() {
    let page = "# Title\n\n**Status: Stable** (2/2 examples pass)\n\nProse, with `f[x` in it.\n\n\
        ```wolfram\nIn[1]:= a = 2;\n\nIn[2]:= {a,\n  3}\n\nOut[2]= {2,\n\n  3}\n```\nMore prose.\n\
        ````markdown ignore\n```wolfram\nIn[1]:= ignored\n```\n````\n<!--\nIn[1]:= hidden\n-->\n\
        ```wolfram law\nn : integer\nn == n\n```\n```sh\nls\n```\n\n> In[3]:= a + 1\n\n```wl\na + 2\n```\n";
    let finished = feed(&["batch"], page);
    let transcript = "In[1]:= a = 2;\n\nIn[2]:= {a,\n  3}\nOut[2]= {2, 3}\n\n\
        In[3]:= a + 1\nOut[3]= 3\n\nIn[4]:= a + 2\nOut[4]= 4\n";
    assert_eq!(finished.output + &finished.errors, transcript);
    assert_eq!(finished.status, 0);
}

#[test]
fn batch_answers_before_its_input_ends() {
    let mut child = command(&["batch", "--json"]).spawn().unwrap();
    child.stdin.as_mut().unwrap().write_all(b"6 7\n").unwrap();
    let answer = BufReader::new(child.stdout.take().unwrap())
        .lines()
        .next()
        .unwrap()
        .unwrap();
    assert!(answer.contains(r#""result":"42""#));
    assert_eq!(finish(child).status, 0);
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let mut child = command(&["eval", "While[True, Print[1]]"]).spawn().unwrap();
    drop(child.stdout.take());
    let finished = finish(child);
    assert_eq!((finished.status, finished.errors.as_str()), (0, ""));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    for input in ["Print[1]", "1"] {
        let full = std::fs::File::options()
            .write(true)
            .open("/dev/full")
            .unwrap();
        let finished = finish(command(&["eval", input]).stdout(full).spawn().unwrap());
        assert_eq!(finished.status, 2);
        assert!(finished.errors.contains("cannot write to standard output"));
    }
}

#[test]
fn help_and_hints_are_built_in() {
    assert!(
        run(&["help", "Print"])
            .output
            .contains("    In[1]:= Print[")
    );
    assert_eq!(
        run(&["eval", "?Print"]).output,
        run(&["help", "Print"]).output
    );
    assert!(run(&["--help"]).output.contains("Examples:"));
    assert!(
        run(&["completions", "bash"])
            .output
            .contains("--max-output-terms")
    );
    assert!(run(&["eval", "2e-3"]).errors.contains("*^"));
    assert!(run(&["eval", "sin(x)"]).errors.contains("Sin[x]"));
    assert!(
        run(&["eval", "Expnad[x]"])
            .errors
            .contains("Did you mean Expand?")
    );
    assert_eq!(
        run(&["eval", "Expnad[x_] := x; Expnad[n(n + 1)]"]).errors,
        ""
    );
}

#[test]
fn a_result_that_is_stopped_while_it_prints_has_the_status_of_a_limit() {
    let finished = run(&[
        "--max-seconds",
        "0.2",
        "eval",
        "--json",
        "Nest[{#, #} &, x, 60]",
    ]);
    let record: Value = serde_json::from_str(&finished.output).unwrap();
    assert_eq!((&record["status"], finished.status), (&json!("limit"), 1));
}

#[test]
fn put_follows_a_dangling_link_and_survives_a_pipe_and_a_full_file() {
    let script = r#"
        rm -rf "$1" && mkdir "$1" && cd "$1" && ln -s target link && mkfifo pipe && echo 1 > log && ulimit -f 2
        "$0" eval '{Put[7, "link"], Put[7, "pipe"], PutAppend[Range[9999], "log"]}' && test -L link && cat target log"#;
    let folder = concat!(env!("CARGO_TARGET_TMPDIR"), "/awkward-files");
    let shell = Command::new("sh")
        .args(["-c", script, env!("CARGO_BIN_EXE_ferberite"), folder])
        .output();
    let output = String::from_utf8(shell.unwrap().stdout).unwrap();
    assert_eq!(output, "{Null, $Failed, $Failed}\n7\n1\n");
}

#[test]
fn a_fatal_signal_is_explained_in_one_line() {
    let mut child = command(&["eval", "Print[1]; Pause[600]"]).spawn().unwrap();
    let mut started = String::new();
    BufReader::new(child.stdout.as_mut().unwrap())
        .read_line(&mut started)
        .unwrap();
    let kill = format!("kill -s XCPU {}", child.id());
    Command::new("sh").args(["-c", &kill]).status().unwrap();
    let errors = String::from_utf8(child.wait_with_output().unwrap().stderr).unwrap();
    assert!(errors.starts_with("ferberite: fatal: ") && errors.lines().count() == 1);
}
