//! Sums against brute force: ranges that depend on parameters, and piecewise and arithmetic summands.

use fastrand::Rng;

use crate::draw::{pick, template};
use crate::{Kind, Problem};

pub const KIND: Kind = Kind {
    name: "sums",
    definitions: BRUTE_FORCE,
    draw,
    least_answered: 50,
};

/// `byTable` compares the answer with the combined entries of a table, at each of several `n` for which it has any.
/// `extrapolated` is Richardson's estimate of the limit of a list whose error is a series in `1/position`.
pub const BRUTE_FORCE: &str = "
    SetAttributes[byTable, HoldRest]
    byTable[combine_, table_] := verdict[Table[
        With[{entries = Block[{n = size, a = 3/7}, Flatten[table]]},
            If[entries === {} || !FreeQ[entries, DirectedInfinity | Indeterminate], None,
                agree[answer /. n -> size /. a -> 3/7, combine @@ entries]]],
        {size, {1, 2, 3, 4, 5, 6, 9, 14}}]]
    extrapolated[values_] := With[{start = Length[values] - 12},
        Total[Table[(-1)^j (start + j)^12 values[[start + j]]/(j! (12 - j)!), {j, 0, 12}]]]
    special[0] = 5; special[3] = -1; special[j_] := j^2
    plain[j_] := j (j + 1)
";

const WEIGHTS: &[&str] = &[
    "1",
    "1",
    "k",
    "k + {-4..4}",
    "k^{2..3}",
    "k (k + {-3..3})",
    "n - k",
    "k + a",
    "1/(k + {1..3})",
];

const KERNELS: &[&str] = &[
    "1",
    "{2..3}^k",
    "(-1)^k",
    "a^k",
    "(1 + {zero})^k",
    "1/((k + {1..4}) (k + {1..4}))",
    "1/(k + {-3..5}/2)",
    "1/((k + 1 + {zero}) (k + 1))",
    "1/({1..3} n + {0..3} - k)",
    "1/(k + n + {-2..2})^{1..2}",
    "Binomial[n, k]",
    "(-1)^k Binomial[n + {-1..2}, k]",
    "Binomial[n, k] a^k",
    "Binomial[n, k + {-1..1}] {-3..3}^k",
    "Binomial[n, k]^2",
    "Binomial[k + {-2..2}, {1..3}]",
    "Binomial[k + n + {-3..1}, k]",
    "Binomial[2 k + {-2..1}, k]/4^k",
    "Binomial[{2..5}, k]",
    "(-1)^k/Binomial[n, k]",
    "k k!",
    "Pochhammer[{-3..2}, k]/k!",
    "Pochhammer[a, k]/k!",
    "Exp[2 Pi I {1..6} k/n]",
    "(n + {-5..0})^k",
];

/// Most have no closed form, and none may be given a false one.
const IRREGULAR: &[&str] = &[
    "Boole[PrimeQ[k + {0..120}]]",
    "If[EvenQ[Floor[k/{1..8}]], k, 0]",
    "If[TrueQ[k > {2..9}], k, 1]",
    "If[k == {0..9}, 0, k, k]",
    "UnitStep[n - {2..12}] k",
    "UnitStep[k - {2..12}]",
    "Abs[k - {2..9}]",
    "Max[k, {2..9}]",
    "Mod[k, {2..7}]",
    "Length[IntegerDigits[k + 1]]",
    "Count[{k}, {5..12}]",
    "k /. {5..9} -> 0",
    "special[k + {0..5}]",
    "plain[k]",
];

pub const RANGES: &[&str] = &[
    "{k, n}",
    "{k, 0, n}",
    "{k, 0, n}",
    "{k, {-2..3}, n + {-2..2}}",
    "{k, 0, 2 n}",
    "{k, n, 2 n}",
    "{k, -n, n}",
    "{k, {0..2}, n, {2..3}}",
    "{k, n, 1, -1}",
    "{k, 1, n/2}",
];

pub const INNER_RANGES: &[&str] = &[
    "{j, k}",
    "{j, 0, k + {-3..1}}",
    "{j, k + {-1..3}, n}",
    "{j, {1..3} k, n}",
    "{j, 0, n - k}",
    "{j, k, {3..8}}",
    "{j, k^2}",
];

/// Terms that fall at least like `2^-k`.
const FAST_TERMS: &[&str] = &[
    "1/{2..5}^k",
    "(-1/{2..4})^k/(2 k + {1..5})",
    "{-3..3}^k/(k + {0..3})!",
    "{1..4}^k/(2 k + {0..3})!",
    "Binomial[2 k + {-3..2}, k]/{9..12}^k",
    "Binomial[k + {-3..3}, {1..3}]/3^k",
    "Binomial[{-4..6} - k, k]/10^k",
    "Binomial[{-3..5}, k]/3^k",
    "Pochhammer[{-5..5}/2, k]/(k! 3^k)",
    "1/Binomial[2 k, k]",
    "a^k/(k + {1..3})^{1..2}",
];

/// Terms whose even partial sums can be extrapolated.
const SLOW_TERMS: &[&str] = &[
    "1/((k + {1..4}) (k + {1..7}/2))",
    "1/(k + {1..5}/{1..3})^{2..4}",
    "(-1)^k/(k + {1..6}/{1..3})^{1..2}",
    "1/(k^2 + {1..5})",
    "(k + {-3..3})/((k + 1) (k + 2) (k + {1..4}))",
    "1/((k + 1) (k + 1 + {zero}))",
];

const DIVERGENT: &[&str] = &[
    "Sum[{tiny}/k + 1/k^2, {k, Infinity}]",
    "Sum[(1 + {tiny})^k, {k, 0, Infinity}]",
    "Sum[(1 + {zero})^k/k, {k, Infinity}]",
    "Sum[1/k^(1 - {tiny}), {k, Infinity}]",
    "Sum[k^{0..2} x^k, {k, -Infinity, Infinity}]",
    "Sum[({1..3} x)^k + x^-k, {k, {0..2}, Infinity}]",
    "Sum[(-1)^k k/(k + {1..4}), {k, Infinity}]",
];

fn draw(random: &mut Rng) -> Problem {
    let weight = template(random, WEIGHTS);
    match random.u32(..20) {
        0..9 => {
            let term = format!("({weight}) ({})", template(random, KERNELS));
            finite("Sum", "Plus", &term, &template(random, RANGES))
        }
        9..11 => finite(
            "Sum",
            "Plus",
            &template(random, IRREGULAR),
            &template(random, RANGES),
        ),
        11..14 => {
            let term = pick(
                random,
                &["1", "j", "j k", "k - j", "2^j", "Binomial[k, j]", "k^j"],
            );
            let ranges = format!(
                "{}, {}",
                template(random, RANGES),
                template(random, INNER_RANGES)
            );
            finite("Sum", "Plus", term, &ranges)
        }
        14..17 => {
            let term = format!(
                "({}) ({})",
                weight.replace('n', "2"),
                template(random, FAST_TERMS)
            );
            infinite(random, &term, "Total[terms]")
        }
        17..19 => {
            let term = template(random, SLOW_TERMS);
            infinite(
                random,
                &term,
                "extrapolated[Accumulate[terms][[2 ;; ;; 2]]]",
            )
        }
        _ => Problem {
            question: template(random, DIVERGENT),
            check: "If[FreeQ[answer, Sum], False, None]".to_owned(),
        },
    }
}

pub fn finite(head: &str, combine: &str, term: &str, ranges: &str) -> Problem {
    Problem {
        question: format!("{head}[{term}, {ranges}]"),
        check: format!("unless[{head}, byTable[{combine}, Table[{term}, {ranges}]]]"),
    }
}

fn infinite(random: &mut Rng, term: &str, estimate: &str) -> Problem {
    let start = random.u32(..3);
    Problem {
        question: format!("Sum[{term}, {{k, {start}, Infinity}}]"),
        check: format!(
            "If[FreeQ[answer, Sum], With[{{terms = N[Table[{term}, {{k, {start}, {start} + 79}}] /. a -> 3/7, 60]}}, \
             agree[answer /. a -> 3/7, {estimate}, 8]]]"
        ),
    }
}
