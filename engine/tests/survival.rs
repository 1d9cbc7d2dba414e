//! Inputs that must leave the session alive, whole and no larger than need be. Without the limit, each endless one would hang.

use std::io;

use ferberite::{Error, Message, Output, Session, Transcript};

const TWINS: &str = "Nest[{#, #} &, x, 60] === Nest[{#, #} &, x, 60]";

fn value(session: &mut Session, text: &str) -> String {
    let outcome = session.evaluate(text);
    outcome
        .unwrap_or_else(|error| panic!("{text}: {error}"))
        .to_string()
}

fn holds(text: &str) {
    assert_eq!(value(&mut Session::new(), text), "True", "{text}");
}

#[test]
fn the_time_limit_stops_few_steps_on_huge_or_shared_values() {
    let (mut session, transcript) = (Session::new(), Transcript::default());
    session.set_output(transcript.clone());
    for text in [
        TWINS,
        "Order[Nest[f[#, #] &, x, 60], Nest[f[#, #] &, x, 60]]",
        "With[{row = Range[10^5]}, ConstantArray[row, 10^6] === ConstantArray[Range[10^5], 10^6]]",
        "Options[g[Nest[{#, #} &, {}, 60]]]",
        "Variables[Nest[{#, #} &, 1, 60]]",
        "Nest[# + 1/# &, 3, 50]",
        "ExtendedGCD[7^(4 10^7), 11^(4 10^7) + 1]",
        "N[3, 10^8]^N[1/7, 10^8]",
        "StringLength[ToString[2^(10^9) - 1]]",
        "Resultant[x^60 + a + b + c, x + d + e + f + g + h + i + j + k, x]",
    ] {
        session.limits_mut().max_seconds = Some(0.05);
        let outcome = session.evaluate(&format!("result = 0; result = ({text})"));
        assert_eq!(outcome, Err(Error::Limit), "{text}");
        let tags: Vec<_> = transcript
            .take_messages()
            .into_iter()
            .map(|message| message.tag)
            .collect();
        assert_eq!(tags, ["General::limit"], "{text}");
        session.limits_mut().max_seconds = None;
        assert_eq!(value(&mut session, "result"), "0", "{text}");
    }
}

#[test]
fn a_stop_that_unwinds_closes_every_scope() {
    holds(&format!(
        "v = 1; {{0, {{}}}} === Reap[TimeConstrained[Block[{{v = 2}}, Quiet[Reap[Sow[1]; {TWINS}]]], 0.01, 0]] \
         && v == 1 && Check[1/0; False, True]"
    ));
}

#[test]
fn many_abandoned_calls_leave_room_for_the_next() {
    holds(
        "Do[TimeConstrained[N[EulerGamma, 10^7 + i], 0.005, 0], {i, 25}]; Floor[10^6 N[E, 10^4]] == 2718281",
    );
}

#[test]
fn a_panic_restores_the_variables_of_block() {
    struct Faulty;
    impl Output for Faulty {
        fn print(&mut self, _: &str) -> io::Result<()> {
            panic!("a fault in the sink")
        }

        fn message(&mut self, _: &Message) {}
    }
    let mut session = Session::new();
    session.set_output(Faulty);
    let outcome = session.evaluate("v = i = 1; Block[{v = 2}, Do[Print[v], {i, 5, 6}]]");
    assert_eq!(outcome, Err(Error::Aborted));
    assert_eq!(value(&mut session, "{v, i}"), "{1, 1}");
}

#[test]
fn deep_patterns_match() {
    for wrap in ["Hold", "g[#]?(True &) &", "g[#] | 0 &", "g[#, ___] &"] {
        let subject = if wrap == "Hold" { "Hold" } else { "g" };
        let depth = if wrap.contains('|') { 2000 } else { 80_000 };
        holds(&format!(
            "MatchQ[Nest[{subject}, 1, {depth}], Nest[{wrap}, _, {depth}]]"
        ));
    }
}

#[test]
fn module_frees_just_the_locals_that_nothing_reaches() {
    // A name kept as a string is no reference, so it shows whether the local still has its value.
    for (body, is_kept) in [
        ("u = v + 1; 0", false),
        ("u = Hold[t]; 0", false),
        ("u[k_] := t; u[1]", false),
        ("out = v; v", false),
        ("out = Hold[t]; out = 0", false),
        ("Module[{w}, w = Hold[t]; 0]", false),
        ("Hold[t]", true),
        ("out = Hold[t]; 0", true),
        ("out[1] := t", true),
        ("u[k_] := t; u", true),
        ("u := v; v[] := t; out = Hold[u]; 0", true),
        ("out = {}; AppendTo[out, Hold[t]]; 0", true),
        ("Module[{w}, w = Hold[t]; out = Hold[w]; 0]", true),
        ("Module[{w}, w[] := t; w]", true),
        ("Sow[Hold[t]]; 0", true),
        ("Options[out] = {o :> t}; 0", true),
        ("Throw[Hold[t]]", true),
    ] {
        let text = format!(
            "Catch[Module[{{u, v, t}}, name = ToString[t]; t = 7; {body}]]; ToExpression[name] === 7"
        );
        let expected = if is_kept { "True" } else { "False" };
        assert_eq!(value(&mut Session::new(), &text), expected, "{body}");
    }
}

#[test]
fn lists_that_share_their_elements_stay_apart() {
    holds(
        "base = Append[Range[300], 301]; {a, b} = {Append[base, x], Append[base, y]}; c = Prepend[Most[a], 0]; \
         d = Rest[b]; d[[1]] = z; e = Append[base, base]; \
         {base, a, b, c, d, Last[e], Drop[e, -1], Join[{0}, base], base[[2 ;;]]} === {Range[301], Flatten[{Range[301], x}], \
         Flatten[{Range[301], y}], Range[0, 301], Flatten[{z, Range[3, 301], y}], Range[301], Range[301], Range[0, 301], Range[2, 301]}",
    );
    holds(
        "l = Rest[Append[Range[300], w]]; w = 5; Last[Rest[l]] === 5 && Length[Append[l, Nothing]] == 300",
    );
    holds(
        "s = StringRepeat[\"é\", 2000] <> \"a\"; {t, u} = {s <> \"b\", \"c\" <> s <> \"d\"}; \
         StringTake[{s, t, u}, -2] === {\"éa\", \"ab\", \"ad\"} && u === StringJoin[Characters[u]]",
    );
}

#[test]
fn an_association_keeps_its_order_as_keys_come_and_go() {
    holds(
        "a = Association[Table[k -> -k, {k, 200}]]; keys = Range[200]; \
         And @@ Table[k = Mod[37 i^2 + i, 211]; \
           If[Mod[i, 4] == 0, If[FreeQ[keys, k], AppendTo[keys, k]]; a[k] = -k, keys = DeleteCases[keys, k]; KeyDropFrom[a, k]]; \
           Keys[a] === keys && a[[-9]] === -keys[[-9]] && a[[Key[keys[[9]]]]] === -keys[[9]], {i, 400}]",
    );
}

#[test]
fn string_patterns_find_the_same_after_much_backtracking() {
    let text = r#"StringRepeat["a", 3000] <> "-aab-b""#;
    for (pattern, found) in [
        (r#"RegularExpression["(a|aa)+b"]"#, r#"{"aab"}"#),
        (r#"RegularExpression["(a*)*b"]"#, r#"{"aab", "b"}"#),
        (r#""a" .. ~~ "a" .. ~~ "b""#, r#"{"aab"}"#),
        (r#"Shortest["a" ...] ~~ "b""#, r#"{"aab", "b"}"#),
        (r#"Repeated["a" | "aa", {1, 3}] ~~ "b""#, r#"{"aab"}"#),
    ] {
        holds(&format!("StringCases[{text}, {pattern}] === {found}"));
    }
}

#[test]
fn products_of_coefficients_just_below_a_power_of_two_have_their_signs() {
    holds(
        "And @@ Table[p = Sum[(i + 1 - 2^k) x^i, {i, 0, n - 1}]; q = Sum[(2^(k - j) - 1 - i) x^i, {i, 0, n - 1}]; \
           middle = Sum[(i + 1 - 2^k) (2^(k - j) - n + i), {i, 0, n - 1}]; \
           middle == SeriesCoefficient[Series[p q, {x, 0, 2 n}], n - 1] == Coefficient[Expand[p q], x, n - 1], \
           {n, {8, 16, 32}}, {k, {446, 638}}, {j, 0, 2}] /. List -> And",
    );
}
