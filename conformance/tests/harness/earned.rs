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

/// The page of `name`, with `description`.
fn about(name: &str, description: &str, examples: &str) -> Folder {
    let folder = Folder::with("");
    let text = format!(
        "# {name}\n\n## Description\n\n{description}\n\n## Examples\n\n```wolfram\n{examples}\n```\n"
    );
    folder.write(&format!("spec/all/{name}.md"), &text);
    folder.write(&format!("docs/{name}.md"), &text);
    folder
}

#[test]
fn a_builtin_that_does_not_exist_is_not_stable() {
    for example in [
        "In[1]:= Frob[x]\nOut[1]= Frob[x]",
        "In[1]:= Frob[x];",
        "In[1]:= Frob[1 + 1]\nOut[1]= Frob[2]",
    ] {
        let folder = about("Frob", "`Frob[x]` frobs.", example);
        assert_eq!(folder.outcomes("spec/all"), "passed missing");
        assert_eq!(folder.outcomes("docs"), "passed vacuous");
        folder.run("spec/all --accept").ends(1);
        assert!(folder.read("spec/all/Frob.md").contains("Partial** (1/2"));
    }
    let defined = "In[1]:= Frob[x_] := 2 x\nIn[2]:= Frob[1]\nOut[2]= 2";
    assert_eq!(
        about("Frob", "`Frob[x]` frobs.", defined).outcomes("spec/all docs"),
        "passed passed passed passed"
    );
}

#[test]
fn a_page_must_call_its_builtin_and_show_something() {
    let folder = about("Reverse", "It reverses.", "In[1]:= 1 + 1\nOut[1]= 2");
    assert_eq!(
        folder.outcomes("spec/all docs"),
        "passed vacuous passed vacuous"
    );
    assert_eq!(
        folder.outcomes(&format!("docs {}", folder.toy_engine(""))),
        "passed"
    );
    let idle = about(
        "Integrate",
        "It integrates.",
        "In[1]:= Integrate[g[x], x]\nOut[1]= Integrate[g[x], x]",
    );
    assert_eq!(idle.outcomes("docs"), "passed vacuous");
    assert_eq!(outcomes("", "In[1]:= a = 1;"), "passed vacuous");
    assert_eq!(outcomes(" by-value", "In[1]:= a = 1"), "passed vacuous");
}

#[test]
fn each_form_in_a_description_needs_an_example_that_evaluates_it() {
    let forms = "`Total[list]` adds, as does `Total[a | b | …]`, and `2 Total[a, b, c]` is no form.\n\
                 `Total[list, n]` goes deeper, and `Total[list,\n{n}]` takes one level.";
    let unmet = |examples: &str| {
        let report = about("Total", forms, examples).json("--check spec/all");
        let all = report["engines"][0]["pages"][0]["examples"]
            .as_array()
            .unwrap()
            .iter();
        let vacuous = all.filter(|example| example["failure"]["cause"] == "vacuous");
        Vec::from_iter(vacuous.map(|it| format!("{}: {}", it["line"], it["input"]))).join(" ")
    };
    let plain = "In[1]:= {1, 2} // Total\nOut[1]= 3\n";
    let both = r#"6: "Total[list, n]" 6: "Total[list, {n}]""#;
    assert_eq!(unmet(plain), both);
    let idle = "In[1]:= Hold[Total[{1}, 1]]\nOut[1]= Hold[Total[{1}, 1]]\nIn[1]:= Total[{1}, {1}];";
    assert_eq!(unmet(&format!("{plain}{idle}")), both);
    let level = "In[1]:= Total[{1}, {1}]\nOut[1]= 1\n";
    assert_eq!(
        unmet(&format!("{plain}{level}{level}")),
        r#"6: "Total[list, n]""#
    );
    let known = "(* known failure *)\nIn[1]:= Total[{1}, 1]\nOut[1]= 0";
    assert_eq!(unmet(&format!("{plain}{level}{known}")), "");
    assert_eq!(about("Total", forms, plain).outcomes("docs"), "passed");
}

#[test]
fn a_call_of_a_function_that_the_engine_lacks_fails_whatever_it_gives() {
    let examples = "In[1]:= CloudDeploy[x];\nIn[2]:= Length[Quiet[CloudDeploy[x]]]\nOut[2]= 1\n\
                    In[3]:= {CloudDeploy, Hold[CloudDeploy[x]]}\nOut[3]= {CloudDeploy, Hold[CloudDeploy[x]]}";
    assert_eq!(outcomes(" by-value", examples), "missing missing passed");
    assert_eq!(
        outcomes(" law", "n : integer\nCloudDeploy[n] === CloudDeploy[n]"),
        "missing"
    );
    let folder = about("CloudDeploy", "It deploys.", "In[1]:= CloudDeploy[x]");
    folder
        .run("--bless docs")
        .ends(1)
        .says("the engine lacks CloudDeploy");
    let text = folder.read("docs/CloudDeploy.md");
    assert!(
        text.contains("Partial") && !text.contains("::missing"),
        "{text}"
    );
}

#[test]
fn only_a_guide_may_expect_the_message_for_a_missing_function() {
    let example = "In[1]:= CloudDeploy[x];\nCloudDeploy::missing: It is lacking.";
    assert_eq!(
        about("Guide", "", example).outcomes("docs spec/all"),
        "passed missing"
    );
    assert_eq!(
        about("CloudDeploy", "", example).outcomes("docs"),
        "missing"
    );
}
