//! A packed array and its tree give the same result under every builtin.

use fastrand::Rng;
use ferberite_core::eval::{Sandbox, Session};
use ferberite_core::expr::array::Array;
use ferberite_core::expr::{Expr, sym};
use ferberite_core::formula::parsed;
use ferberite_core::syntax::{Form, format};

use crate::registry;

/// Below the size at which arrays are packed by themselves, so that the tree's side is all trees.
const ARRAYS: &[&str] = &[
    "{3, -1, 2, 0, 2}",
    "{2, 1, 3}",
    "{9223372036854775807, -9223372036854775807, 4611686018427387904}",
    "{0.5, -2.25, 0.}",
    "{0.1, 0.7, 1., 3.3, 1000.}",
    "{1.*^300, 1.*^-300, 2.}",
    "{1.5 + 2. I, 0.1 - 0.3 I, 0. + 0. I}",
    "{{1, 2, 0}, {3, -4, 1}, {2, 2, 5}}",
    "{{1.5, 0.2}, {-0.7, 4.}, {0., 1.}}",
    "{{2.1, 0.3, 1.}, {0.3, 4., 0.7}, {1., 0.7, 3.}}",
    "{{{1, 2}, {3, 4}}, {{5, 6}, {7, 8}}}",
];

const OTHERS: &[&str] = &[
    "0", "1", "2", "-1", "3", "1/2", "-5/3", "0.", "2.5", "1.5`30", "I", "0.5 - I", "E", "2 Pi",
    "x", "f", "All", "2 ;; 3", "{1, 2}", "{2}", "_Integer", "Positive", "Plus", "List", "1 -> x",
];

/// Their results depend on the time, on chance or on how a value is stored.
fn is_unrepeatable(name: &str) -> bool {
    [
        "Tim",
        "Date",
        "Memory",
        "ByteCount",
        "Unique",
        "Pause",
        "Random",
        "Test",
    ]
    .iter()
    .any(|word| name.contains(word))
        && !name.starts_with("Times")
}

fn pack(tree: &Expr) -> Expr {
    Array::of(tree)
        .expect("machine numbers of one kind")
        .into_owned()
        .into()
}

fn limited_session() -> Session {
    let mut session = registry::session();
    session.sandbox = Sandbox::On;
    session.limits.max_seconds = Some(0.1);
    session.limits.max_integer_bits = 1 << 16;
    session.limits.max_list_length = 1 << 12;
    session
}

fn values(texts: &[&'static str]) -> Vec<Expr> {
    let mut session = registry::session();
    let value = |text: &&'static str| session.evaluate_input(&parsed(text)).expect("a value");
    texts.iter().map(value).collect()
}

#[test]
fn every_builtin_treats_a_packed_array_as_its_tree() {
    let (arrays, others) = (values(ARRAYS), values(OTHERS));
    let mut random = Rng::with_seed(1);
    let mut differences = Vec::new();
    for builtin in registry::builtins() {
        if builtin.function.is_none() || is_unrepeatable(&builtin.symbol.to_string()) {
            continue;
        }
        let (least, most) = (builtin.arity.0.max(1), builtin.arity.1.min(3));
        let is_arithmetic = builtin.canonical.is_some();
        let calls = if is_arithmetic {
            1500
        } else if builtin.vectorised.is_some() {
            60
        } else {
            12
        };
        let mut sessions = [limited_session(), limited_session()];
        for _ in (0..calls).filter(|_| least <= most) {
            let count = random.usize(least..=most);
            let certain = random.usize(..count);
            let pair = |place| match place == certain || random.u8(..3) == 0 {
                true => {
                    let tree = &arrays[random.usize(..arrays.len())];
                    (tree.clone(), pack(tree))
                }
                false => {
                    let other = &others[random.usize(..others.len())];
                    (other.clone(), other.clone())
                }
            };
            let (trees, packed): (Vec<_>, Vec<_>) = (0..count).map(pair).unzip();
            let [tree, packed] = [trees, packed].map(|args| Expr::call(builtin.symbol, args));
            let expected = sessions[0].evaluate_input(&tree);
            let found = sessions[1].evaluate_input(&packed);
            let was_stopped = sessions.iter().any(|session| session.limit_reached);
            if !was_stopped && expected.ok() != found.ok() {
                differences.push(format(&tree, Form::Input));
            }
        }
    }
    assert!(differences.is_empty(), "{}", differences.join("\n"));
}

#[test]
fn long_arrays_arise_by_themselves_and_stay_packed() {
    let mut session = registry::session();
    for text in [
        "v = Range[200]",
        "w = N[v]",
        "m = Table[i/2. + j, {i, 70}, {j, 80}]",
        "ConstantArray[1. + I, {10, 10}]",
        "Sin[w]^2 - 2 Pi w/v + Sqrt[w] + E^-w",
        "Mod[v^2, 7] + Floor[Gamma[w/50]]",
        "Log[w] + I Abs[w]",
        "m[[2 ;; 60, {1, 5}]]",
        "Transpose[m][[3]]",
        "Total[m + Range[70]]",
        "Join[Reverse[Sort[Rest[w]]], {1.}, Flatten[m]]",
        "Partition[Differences[Accumulate[v]], 3]",
        "Select[#^2 & /@ v, EvenQ]",
        "v[[3]] = 0; v[[5 ;; 6]] = {1, 2}; v[[-1]]++; v",
    ] {
        let value = session.evaluate_input(&parsed(text)).expect("a value");
        assert!(value.as_array().is_some(), "{text}");
    }
}

#[test]
fn assignment_to_a_packed_array_is_assignment_to_its_tree() {
    let indices = values(&[
        "1", "-1", "2", "0", "7", "All", "1 ;; 2", "{2, 1}", "{1, 1}", "2 ;; 1",
    ]);
    let news = values(&[
        "5",
        "0.5",
        "x",
        "{8, 9}",
        "{0.5, 1.5}",
        "{7, 8, 9}",
        "{{1, 2}, {3, 4}}",
    ]);
    let arrays = values(ARRAYS);
    let (a, b) = (parsed("a"), parsed("b"));
    let mut random = Rng::with_seed(2);
    let mut session = registry::session();
    for _ in 0..4000 {
        let tree = &arrays[random.usize(..arrays.len())];
        let path = (0..random.usize(1..4)).map(|_| indices[random.usize(..indices.len())].clone());
        let place = Expr::call(sym::Part, [a.clone()].into_iter().chain(path));
        let new = &news[random.usize(..news.len())];
        let shared = if random.bool() { a.clone() } else { Expr::NULL };
        let set = |left: &Expr, right: &Expr| Expr::call(sym::Set, [left.clone(), right.clone()]);
        let steps = [
            set(&b, &shared),
            set(&place, new),
            Expr::list([place.clone(), a.clone(), b.clone()]),
        ];
        let [expected, found] = [tree.clone(), pack(tree)].map(|start| {
            session.set_value(a.as_symbol().expect("a symbol"), start);
            let steps = Expr::call(sym::CompoundExpression, steps.clone());
            session.evaluate_input(&steps).expect("a value")
        });
        assert_eq!(expected, found, "{tree:?} {steps:?}");
    }
}
