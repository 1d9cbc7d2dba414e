//! Nothing passes that would pass whatever the engine did.

use crate::folder::{Folder, PAGE, page};

fn outcomes(options: &str, examples: &str) -> String {
    Folder::with(page(options, examples)).outcomes("")
}

#[test]
fn an_ellipsis_alone_states_nothing() {
    for stated in ["...", "... ...", "{...}"] {
        let example = format!("In[1]:= {{1, 2}}\nOut[1]= {stated}");
        assert_eq!(outcomes(" ellipsis", &example), "vacuous");
    }
}

#[test]
fn an_out_may_not_compute_its_own_answer() {
    let stated = [
        ("Expand[(x + 1)^2]", "vacuous"),
        ("Expand[(1 + x) (1 + x)]", "vacuous"),
        ("%", "vacuous"),
        ("%2", "vacuous"),
        ("Out[2]", "result"),
        ("kept", "result"),
        ("x^2 + 2*x + 1", "passed"),
    ];
    for (stated, outcome) in stated {
        let examples = format!(
            "In[1]:= kept = Expand[(x + 1)^2];\nIn[2]:= Expand[(x + 1)^2]\nOut[2]= {stated}"
        );
        assert_eq!(
            outcomes(" by-value", &examples),
            format!("passed {outcome}"),
            "{stated}"
        );
    }
    assert_eq!(
        outcomes(" by-value", "In[1]:= 1 + 1\nOut[1]= 1+1"),
        "vacuous"
    );
}

#[test]
fn a_run_without_examples_is_not_green() {
    let folder = Folder::with("# Page\n\nProse.\n");
    folder.run("").ends(1).says("no example was found");
}

#[test]
fn a_known_failure_that_breaks_down_is_new_until_its_mark_says_so() {
    let examples = "(* known failure: wrong sign *)\nIn[1]:= f[1)\nOut[1]= 1\n(* known failure *)\nIn[2]:= While[True]\nOut[2]= 1";
    let folder = Folder::with(page(" timeout=0.3", examples));
    assert_eq!(folder.outcomes(""), "refused timeout");
    folder.run("--accept").ends(0);
    let text = folder.read(PAGE);
    assert!(
        text.contains("failure: refused; wrong sign *)") && text.contains("failure: timeout *)")
    );
    let crashing = folder.toy_engine("exit 3");
    assert_eq!(folder.outcomes(&format!("{crashing} --own")), "crash crash");
    assert_eq!(folder.outcomes(crashing), "known known");
}

#[test]
fn blessing_keeps_an_ellipsis() {
    let with = |printed, result| {
        page(
            " ellipsis",
            &format!(
                "In[1]:= Print[\"took \", 0.25, \" s\"]; {{0.25, 2^10}}\ntook ... {printed}\nOut[1]= {{..., {result}}}"
            ),
        )
    };
    let folder = Folder::with(with("ms", 1023));
    folder.run("--bless Page --no-status").ends(0);
    assert_eq!(folder.read(PAGE), with("s", 1024));
}

#[test]
fn blessing_warns_of_an_unevaluated_call() {
    let text = Folder::with(page("", "In[1]:= Sin[Pi]\nIn[2]:= Frobnicate[1 + 1]"))
        .run("--bless")
        .text;
    let warning = text.find(":5: the call of Frobnicate came back unevaluated");
    assert!(
        warning.is_some() && warning < text.find("blessed;") && !text.contains("call of Sin"),
        "{text}"
    );
}
