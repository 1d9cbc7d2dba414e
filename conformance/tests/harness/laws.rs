//! Laws: what they generate, how a failure shrinks, and that none holds for want of cases.

use ferberite_conformance::Page;

use crate::folder::{Folder, PAGE, page};

fn outcomes(laws: &str) -> String {
    Folder::with(page(" law", laws)).outcomes("")
}

fn counterexample(law: &str) -> String {
    let report = Folder::with(page(" law", law)).json("");
    let failure = &report["engines"][0]["pages"][0]["examples"][0]["failure"];
    let found = failure["counterexample"].as_str();
    found.unwrap_or_else(|| panic!("{report:#}")).to_owned()
}

#[test]
fn a_true_law_counts_as_an_example_and_leaves_the_session_around_it() {
    let law = "p : polynomial\nn : integer[0, 6]\nExpand[p^n] === Expand[Product[Expand[p], {n}]]";
    let text = page("", "In[1]:= p = 7;") + &page(" law", law) + &page("", "In[2]:= p\nOut[2]= 7");
    let folder = Folder::with(text);
    folder.run("").ends(0);
    assert!(folder.read(PAGE).contains("Stable** (3/3"));
}

#[test]
fn each_generator_gives_what_it_names_and_more_than_one_value() {
    let kinds = [
        (
            "integer[-3, 10^18]",
            "IntegerQ[v] && -3 <= v <= 10^18",
            "v < 10^9",
        ),
        (
            "rational[1, 2]",
            "Element[v, Rationals] && 1 <= v <= 2",
            "IntegerQ[v]",
        ),
        ("real[-1, 1]", "Head[v] === Real && Abs[v] <= 1", "v >= 0"),
        ("complex", "ExactNumberQ[v]", "Im[v] == 0"),
        ("symbol", "Head[v] === Symbol", "v === a"),
        (
            "list[symbol, 1, 3]",
            "MatchQ[v, {Repeated[_Symbol, 3]}]",
            "Length[v] < 3",
        ),
        ("matrix", "SquareMatrixQ[v]", "SymmetricMatrixQ[v]"),
        (
            "matrix[real, 2, 3]",
            "Dimensions[v] === {2, 3}",
            "Max[v] < 5",
        ),
        (
            "polynomial[s, t, 3]",
            "PolynomialQ[v, {s, t}] && Exponent[v /. s -> t, t] <= 3",
            "FreeQ[v, t]",
        ),
        (
            "rationalFunction",
            "PolynomialQ[Denominator[v], x] && FreeQ[v, DirectedInfinity]",
            "PolynomialQ[v, x]",
        ),
        (
            "elementary",
            "NumberQ[N[v /. x -> 3/7 + I/5]]",
            "FreeQ[v, Log]",
        ),
        (
            "oneOf[Pi, integer]",
            "v === Pi || IntegerQ[v]",
            "IntegerQ[v]",
        ),
    ];
    for (generator, always, not_always) in kinds {
        let laws = format!("v : {generator}\n{always}\n\nv : {generator}\n{not_always}");
        assert_eq!(outcomes(&laws), "passed result", "{generator}");
    }
}

#[test]
fn a_page_may_write_its_own_generators_and_size_one_by_another() {
    let laws = "generator prime = Prime[integer[1, 50]]\n\
                generator shear = {{1, integer}, {0, 1}}\n\n\
                p, q : prime\nwhere p != q\nCoprimeQ[p, q]\n\n\
                l : list[shear, 1, 4]\nDet[Dot @@ l] == 1\n\n\
                n : integer[1, 4]\nm : matrix[prime, n]\nDimensions[m] === {n, n}";
    assert_eq!(outcomes(laws), "passed passed passed");
    let own = "generator odd = 2 integer[0, 1000] + 1\nn : odd\nn < 100";
    assert_eq!(counterexample(own), "n = 2 50 + 1; n < 100");
}

#[test]
fn a_false_law_shrinks_to_a_small_case() {
    let smallest = [
        ("n : integer[0, 10^9]\nn < 12345", "n = 12345; "),
        ("l : list[integer]\nReverse[l] === l", "l = {0, 1}; "),
        ("p : polynomial[x, 9]\nExponent[p, x] < 3", "p = x^3; "),
        (
            "p, q : polynomial\nExpand[(p + q)^2] === Expand[p^2 + q^2]",
            "p = 1; q = 1; ",
        ),
        ("f : elementary[x, 3]\nFreeQ[f, Cos]", "f = Cos[x]; "),
        ("m : matrix\nTranspose[m] === m", "m = {{0, 0}, {1, 0}}; "),
    ];
    for (law, assignments) in smallest {
        let found = counterexample(law);
        assert!(found.starts_with(assignments), "{found}");
    }
}

#[test]
fn a_failure_repeats_and_is_printed_as_an_example_that_fails() {
    let folder = Folder::with(page(" law", "z : complex\nSqrt[z^2] ===\n  z"));
    let text = folder.run("--check").ends(1).text;
    assert_eq!(text, folder.run("--check").text);
    let (start, end) = (
        text.find("In[1]:=").unwrap(),
        text.find("Out[1]= True").unwrap(),
    );
    let example = format!("{}Out[1]= True", &text[start..end]);
    assert_eq!(Folder::with(page("", &example)).outcomes(""), "result");
    folder.run("--bless Page").ends(1);
    folder.run("--accept").ends(0);
    assert_eq!(folder.outcomes(""), "known");
}

#[test]
fn a_law_does_not_hold_where_there_is_nothing_to_check() {
    let vacuous = [
        "n : integer[1, 9]\nD[Integrate[g[n x], x], x] === g[n x]",
        "n : integer\nAnd @@ (False & /@ Solve[x + n == x + n + 1, x])",
        "n : integer\nwhere n > 1000\nn == 0",
        "n : integer\nImplies[n > 1000, n == 0]",
        "n : integer\nAllTrue[Range[-Abs[n]], PrimeQ]",
    ];
    for law in vacuous {
        assert_eq!(outcomes(law), "vacuous", "{law}");
    }
    let meant = page(
        " law unguarded cases=5",
        "n : integer\nSolve[x + n == x + n + 1, x] === {}",
    );
    assert_eq!(Folder::with(meant).outcomes(""), "passed");
    assert_eq!(
        outcomes("p : polynomial\nExpand[D[Integrate[p, x], x] - p] === 0"),
        "passed"
    );
    assert_eq!(outcomes("n : integer\nn + x > 0"), "result");
}

#[test]
fn a_case_that_hangs_is_shown() {
    let folder = Folder::with(page(" law timeout=0.3", "n : integer[1, 1]\nWhile[n > 0]"));
    folder
        .run("")
        .ends(1)
        .says("timed out")
        .says("In[1]:= n = 1; While[n > 0]");
}

#[test]
fn a_law_runs_on_another_engine_with_many_cases_in_a_script() {
    let folder = Folder::with(page(" law", "n : integer[0, 99]\nclaim[n]"));
    // Its claim is false from 50 on.
    folder.write(
        "toy.sh",
        r#"echo >> starts
        sed -n 's/.*n = \([0-9]*\); .*claim.*/\1/p' $1 | while read n; do
            [ $n -lt $BOUND ] && result=True || result=False
            grep -q conformIdle $1 && result="{$result, False}"
            printf '@conform:%s\n' begin@ "display@$result" "input-form@$result" end@
        done"#,
    );
    let run = |bound| folder.run_with("--engine 'sh toy.sh {}'", &[("BOUND", bound)]);
    run("100").ends(0);
    assert_eq!(folder.read("starts"), "\n");
    run("50").ends(1).says("In[1]:= n = 50; claim[n]");
}

#[test]
fn a_malformed_law_is_reported_at_its_line() {
    let faults = [
        ("p : polynomail\np === p", 4, "generates nothing"),
        ("p : list[integre]\np === p", 4, "generates nothing"),
        ("n : integer[5, 1]\nn > 0", 4, "no number from 5 to 1"),
        (
            "n : integer\nm : matrix[integer, k]\nm === n",
            5,
            "`k` is no bound",
        ),
        ("n, n : integer\nn > 0", 4, "is taken"),
        ("m, n : integer\nn == n", 4, "does not use `m`"),
        ("n : integer", 4, "no claim"),
        ("1 + 1 == 2", 4, "starts with its variables"),
        ("In[1]:= 1", 4, "no prompts"),
        (
            "l : list[list[list[integer, 999], 999], 999]\nl === l",
            4,
            "more than",
        ),
    ];
    for (law, line, words) in faults {
        let page = Page::parse(PAGE, page(" law", law).as_bytes());
        let problem = page.problems().first().expect(law);
        assert!(
            problem.line == line && problem.text.contains(words),
            "{problem:?}"
        );
    }
}
