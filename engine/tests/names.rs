//! Programs and files of the first release, in which most of the language's names were free.

use ferberite::{Builtin, Expr, Form, Session, Transcript};

fn value(session: &mut Session, input: &str) -> String {
    let value = session.evaluate(input).unwrap();
    session.format(&value, Form::Input).unwrap()
}

fn get(name: &str) -> String {
    let folder = env!("CARGO_MANIFEST_DIR").replace('\\', "/");
    format!("Get[\"{folder}/tests/stored/{name}\"]")
}

/// The files in `stored` were written by `Put` in the first release.
#[test]
fn stored_files_read_back() {
    let mut session = Session::new();
    let text = include_str!("stored/values.wl").trim_end();
    assert_eq!(value(&mut session, &get("values.wl")), text);
    let uses = "{Surd[8, 3], scaled[5], Defer[1], FileNameJoin[7, 2]}";
    let at_once = format!("{}; {uses}", get("definitions.wl"));
    assert_eq!(value(&mut session, &at_once), "{{8, 3}, 60, 2, 5}");
    assert_eq!(value(&mut session, uses), "{{8, 3}, 60, 2, 5}");
}

#[test]
fn each_builtin_is_protected_or_yields_with_one_message() {
    for name in Builtin::all().map(Builtin::name) {
        let (mut session, transcript) = (Session::new(), Transcript::default());
        session.set_output(transcript.clone());
        session.evaluate(&format!("{name} = 7")).ok();
        let tags: Vec<String> = transcript
            .take_messages()
            .into_iter()
            .map(|m| m.tag)
            .collect();
        if tags == [format!("{name}::yield")] {
            assert_eq!(value(&mut session, &format!("{name}++; {name}")), "8");
            assert_eq!(
                value(&mut session, &format!("Context[{name}]")),
                "\"Global`\""
            );
            assert!(transcript.take_messages().is_empty(), "{name}");
            session.evaluate("ClearAll[\"Global`*\"]").unwrap();
            assert_eq!(
                value(&mut session, &format!("Context[{name}]")),
                "\"System`\""
            );
        } else {
            assert_eq!(
                value(&mut session, &format!("Context[{name}]")),
                "\"System`\""
            );
        }
    }
}

#[test]
fn two_packages_each_have_their_own() {
    let mut session = Session::new();
    for (package, factor) in [("A", 2), ("B", 3)] {
        let text = format!(
            "BeginPackage[\"{package}`\"]\nuse{package}\nBegin[\"`Private`\"]\n\
             use{package}[x_] := GeoArea[x]\nGeoArea[x_] := {factor} x\nEnd[]\nEndPackage[]"
        );
        session.evaluate(&text).unwrap();
    }
    assert_eq!(value(&mut session, "{useA[1], useB[1]}"), "{2, 3}");
    assert!(session.take_missing().is_empty());
    assert_eq!(value(&mut session, "GeoArea[1]"), "GeoArea[1]");
    assert_eq!(session.take_missing(), ["GeoArea"]);
}

#[test]
fn a_built_expression_reaches_the_programs_definition() {
    let mut session = Session::new();
    session.evaluate("GeoArea = 5").unwrap();
    let value = session.evaluate_expr(&Expr::symbol("GeoArea")).unwrap();
    assert_eq!(value.to_string(), "5");
}
