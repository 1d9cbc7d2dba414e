//! Matrices with zeros in disguise, repeated eigenvalues or a bad condition, checked against their definitions.

use fastrand::Rng;

use crate::draw::template;
use crate::{Kind, Problem};

pub const KIND: Kind = Kind {
    name: "matrices",
    definitions: DEFINITIONS,
    draw,
    least_answered: 85,
};

/// `rank` is the size of the largest minor that is not zero, and `exp` sums the Taylor series.
const DEFINITIONS: &str = "
    rank[m_] := Count[Table[Union[Flatten[Minors[m, k]]] =!= {0}, {k, Min[Dimensions[m]]}], True]
    exp[m_] := Total[FoldList[#1 . m/#2 &, IdentityMatrix[Length[m]], Range[70]]]
    agreeAll[values_, truths_, digits_ : 15] := Dimensions[values] === Dimensions[truths] &&
        verdict[MapThread[agree[#1, #2, digits] &, {Flatten[values], Flatten[truths]}]]
    ifList[check_] := If[ListQ[answer], check, None]
    SetAttributes[ifList, HoldAll]
";

fn written(size: (usize, usize), mut entry: impl FnMut(usize, usize) -> String) -> String {
    let mut row = |row| Vec::from_iter((0..size.1).map(|column| entry(row, column))).join(", ");
    format!(
        "{{{{{}}}}}",
        Vec::from_iter((0..size.0).map(&mut row)).join("}, {")
    )
}

fn integers(random: &mut Rng, size: (usize, usize)) -> String {
    written(size, |_, _| random.i32(-2..=2).to_string())
}

/// A matrix of zeros, a few of which are the constant that the template gives.
fn sprinkled(random: &mut Rng, size: (usize, usize), constant: &str) -> String {
    written(size, |_, _| match random.u32(..4) {
        0 => template(random, &[constant]),
        _ => "0".to_owned(),
    })
}

/// Of a random rank.
fn deficient(random: &mut Rng, (rows, columns): (usize, usize)) -> String {
    let rank = random.usize(1..=rows.min(columns));
    format!(
        "({} . {})",
        integers(random, (rows, rank)),
        integers(random, (rank, columns))
    )
}

/// With small eigenvalues that often repeat, and often too few eigenvectors.
fn defective(random: &mut Rng, size: usize) -> String {
    let upper = written((size, size), |row, column| match row <= column {
        true => random.i32(-1..=1).to_string(),
        false => "0".to_owned(),
    });
    let shear = written((size, size), |row, column| match row > column {
        true => random.i32(0..=1).to_string(),
        false => i32::from(row == column).to_string(),
    });
    format!("({shear} . {upper} . Inverse[{shear}])")
}

fn draw(random: &mut Rng) -> Problem {
    let (rows, columns) = (random.usize(2..=3), random.usize(2..=3));
    let (plain, square) = (deficient(random, (rows, columns)), defective(random, rows));
    let hidden = format!("{plain} + {}", sprinkled(random, (rows, columns), "{zero}"));
    let disguised = format!("{square} + {}", sprinkled(random, (rows, rows), "{zero}"));
    let (question, check) = match random.u32(..9) {
        0 => (
            format!("MatrixRank[{hidden}]"),
            format!("If[IntegerQ[answer], answer == rank[{plain}], None]"),
        ),
        1 => {
            let (places, tiny) = (
                sprinkled(random, (rows, columns), "1"),
                template(random, &["{tiny}"]),
            );
            (
                format!("MatrixRank[{plain} + {tiny} {places}]"),
                format!("If[IntegerQ[answer], answer == rank[{plain} + {places}/100003], None]"),
            )
        }
        2 => (
            format!("NullSpace[{hidden}]"),
            format!(
                "ifList[Length[answer] == {columns} - rank[{plain}] && verdict[Append[agreeAll[{plain} . #, ConstantArray[0, {rows}]] & /@ answer, True]]]"
            ),
        ),
        3 => (
            format!("Inverse[{disguised}]"),
            format!(
                "If[ListQ[answer], agreeAll[answer . {square}, IdentityMatrix[{rows}]], Det[{square}] == 0]"
            ),
        ),
        4 => (
            format!("MatrixExp[{disguised}]"),
            format!("ifList[agreeAll[answer, exp[{square}]]]"),
        ),
        5 => (
            format!("MatrixPower[{square}, n]"),
            format!(
                "ifList[verdict[Table[agreeAll[answer /. n -> k, Dot @@ Table[{square}, {{k}}]], {{k, 4}}]]]"
            ),
        ),
        6 => (
            format!("Eigensystem[{disguised}]"),
            format!(
                "ifList[agreeAll[answer[[2]] . Transpose[{square}], Times @@ answer] && agree[Total[First[answer]], Tr[{square}]] && rank[Round[10^9 N[Last[answer] + 1/3]] - 333333333] == Total[{rows} - rank[{square} - # IdentityMatrix[{rows}]] & /@ Union[Round[N[First[answer] + 1/4]]]]]"
            ),
        ),
        7 => (
            format!("PseudoInverse[N[{plain}]]"),
            format!(
                "ifList[With[{{m = {plain}, p = answer}}, Max[Abs[{{m . p . m - m, p . m . p - p, m . p - Transpose[m . p], p . m - Transpose[p . m]}}]] < 10^-9]]"
            ),
        ),
        _ => {
            let small = random.u32(1..=9);
            let matrix = format!(
                "Prepend[IdentityMatrix[{columns}]/10^{small}, ConstantArray[1, {columns}]]"
            );
            let solution = format!("First[{}]", integers(random, (1, columns)));
            (
                format!("LeastSquares[N[{matrix}], N[{matrix} . {solution}]]"),
                format!("ifList[Max[Abs[answer - {solution}]] < 10^({small} - 14)]"),
            )
        }
    };
    Problem { question, check }
}
