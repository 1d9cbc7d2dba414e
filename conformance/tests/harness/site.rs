//! The static site.

use crate::folder::{Folder, page};

fn site_of(content: &str) -> (Folder, String) {
    let folder = Folder::with(content);
    folder.write("spec/lists/$Other.md", "# $Other\n\nAbout `Page`.\n");
    folder.run("site").ends(0);
    let html = folder.read("site/pages/core/Page.html");
    (folder, html)
}

#[test]
fn it_has_a_dashboard_links_and_both_sides_of_a_known_failure() {
    let (folder, html) = site_of(&page(
        "",
        "In[1]:= $Other[1];\n(* known failure: the reason *)\nIn[2]:= x + 1\nOut[2]= 2 + x",
    ));
    for part in [
        r#"href="../../pages/lists/%24Other.html""#,
        "Known failure: the reason",
        "<del>2</del> + x",
        "<ins>1</ins> + x",
    ] {
        assert!(html.contains(part), "no {part} in {html}");
    }
    assert!(
        folder
            .read("site/index.html")
            .contains("0/2 pages are Stable, and 1/2 examples pass")
    );
    assert!(folder.read("site/pages.js").contains("About `Page`."));
}

#[test]
fn text_from_a_page_or_the_engine_stays_text() {
    let prose = "# <script>\n\n<script>1</script>\n\nA <img src=x> [link](javascript:1) ![picture](https://example.com/a.png) `<script>`\n\n";
    let examples = "(* known failure: <script> *)\nIn[1]:= Print[\"<script>\"]; \"<img>\"\nOut[1]= \"<script>\"";
    let (_, html) = site_of(&(prose.to_owned() + &page("", examples)));
    assert!(
        html.contains("&lt;script&gt;")
            && !html.contains("<script>")
            && !html.contains("<img")
            && !html.contains("javascript:"),
        "{html}"
    );
}

#[track_caller]
fn assert_has(html: &str, parts: &[&str]) {
    for part in parts {
        assert!(html.contains(part), "no {part} in {html}");
    }
}

#[test]
fn every_link_of_our_own_manual_leads_somewhere() {
    let spec = concat!(env!("CARGO_MANIFEST_DIR"), "/../spec");
    let arguments = format!("site --check {}", shlex::try_quote(spec).unwrap());
    Folder::with("").run(&arguments).ends(0);
}

#[test]
fn the_check_names_each_link_that_leads_nowhere() {
    let folder = Folder::with(
        "# Page\n\n[a](../lists/%24Other.md#uses) [b](#see-also) [c](../../LICENSE) [d](https://example.com)\n\n\
         [e](Gone.md) [f](../lists/%24Other.md#gone)\n\n## See also\n\n`$Other`, `Absent`\n",
    );
    folder.write("LICENSE", "");
    folder.write(
        "spec/lists/$Other.md",
        page("", "In[1]:= 1;") + "\n## Uses\n",
    );
    folder.write(
        "spec/lists/README.md",
        "# Lists\n\n- **Some:** `Page`, `Lost`\n",
    );
    folder
        .run("site --check")
        .ends(1)
        .says("Page.md:5: the link to `Gone.md` leads nowhere")
        .says("Page.md:5: the link to `../lists/%24Other.md#gone` leads nowhere")
        .says("Page.md:9: there is no page for `Absent`")
        .says("README.md:3: there is no page for `Lost`")
        .says("$Other.md:3: note: these examples have no caption")
        .says("$Other.md:1: note: the page has no \"See also\"")
        .says("4 broken links");
    assert!(!folder.path("site").exists());
    folder.run("site").ends(0).says("`Absent`");
}

#[test]
fn a_new_page_appears_in_its_subject_with_no_other_edit() {
    let folder = Folder::with(page("", "In[1]:= 1;"));
    folder.write("README.md", "# Abacus\n\nIt counts.\n");
    folder.write("spec/core/README.md", "# The heart\n\nAll that matters.\n");
    folder.run("new PageBreak").ends(0);
    folder.run("new Edge --subject graph-theory").ends(0);
    let checked = folder.run("site --check").ends(0);
    assert!(!checked.text.contains("PageBreak"), "{}", checked.text);
    folder.run("site").ends(0);
    assert_has(
        &folder.read("site/index.html"),
        &["<h1>Abacus</h1>", "It counts.", "All that matters."],
    );
    assert_has(
        &folder.read("site/pages/core/README.html"),
        &[
            "<h1>The heart</h1>",
            "<dt><a href=\"../../pages/core/PageBreak.html\">",
        ],
    );
    assert_has(
        &folder.read("site/pages/graph-theory/README.html"),
        &[
            "<h1>Graph theory</h1>",
            "<dt><a href=\"../../pages/graph-theory/Edge.html\">",
        ],
    );
    assert_has(
        &folder.read("site/pages/core/Page.html"),
        &["refer to this one: <a href=\"../../pages/core/PageBreak.html\">"],
    );
}

#[test]
fn only_right_mathematical_results_are_typeset() {
    let examples = "In[1]:= 1/Sqrt[y]\nOut[1]= 1/Sqrt[y]\nIn[2]:= InputForm[x/y]\nOut[2]= x/y\n\
                    In[3]:= 1/3\nOut[3]= 1/4\nIn[4]:= {\"<b>\", 1/2}\nOut[4]= {\"<b>\", 1/2}";
    let (_, html) = site_of(&page("", examples));
    assert_has(&html, &["<mfrac>", "<msqrt>"]);
    assert_eq!(html.matches("<math").count(), 1, "{html}");
}

#[test]
fn several_engines_stand_side_by_side() {
    let folder = Folder::with(page(
        "",
        "In[1]:= 1 + 1\nOut[1]= 2\nIn[2]:= 1 + 2\nOut[2]= 3",
    ));
    let toy = folder.toy_engine("");
    let beside = toy.replace("--engine", "--beside");
    folder.run(&format!("site {beside}")).ends(0);
    assert_has(
        &folder.read("site/pages/core/Page.html"),
        &[
            "✓ ferberite</small><pre>3<",
            "✓ sh toy.sh</small><pre>2<",
            "✗ sh toy.sh</small><pre>2<",
        ],
    );
    assert_has(&folder.read("site/status.html"), &["<td>2/2<", "<td>1/2<"]);
    folder.run(&format!("site {toy} {toy}")).ends(0);
    let status = folder.read("site/status.html");
    assert!(
        status.contains("<th>sh toy.sh</th><th>sh toy.sh</th>"),
        "{status}"
    );
}

#[test]
fn a_law_shows_its_generators_and_the_case_that_refutes_it() {
    let laws =
        "generator small = integer[0, 9]\n\nn : small\nn + n === 2 n\n\nn : small\nn^2 === n";
    let (_, html) = site_of(&page(" law", laws));
    assert_has(
        &html,
        &["generator small", "True in every generated case", ">Case<"],
    );
    assert!(!html.contains("In[1]"), "{html}");
}

#[test]
fn a_page_says_which_form_has_no_example() {
    let folder = Folder::with(page("", "In[1]:= 1 + 1\nOut[1]= 2"));
    folder.write(
        "spec/lists/First.md",
        "# First\n\n## Description\n\n`First[list]` and `First[list, default]` take an element.\n\n\
         ## Examples\n\n```wolfram\nIn[1]:= First[{3}]\nOut[1]= 3\n```\n",
    );
    folder.run("site").ends(0);
    assert_has(
        &folder.read("site/pages/lists/First.html"),
        &["<code>First[list, default]</code>: no example evaluates"],
    );
}
