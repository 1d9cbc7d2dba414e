//! The operators that are named characters, such as `\[Subset]`. They are read, and print as plain calls.

use super::operators::Fixity::{self, *};
use super::operators::Precedence;

/// Each name is that of the character and of the head.
#[rustfmt::skip]
pub const NAMED_OPERATORS: &[(Precedence, Fixity, &str)] = &[
    (50,  Right, "Therefore"),
    (50,  Left,  "Because"),
    (60,  Flat,  "VerticalSeparator"),
    (80,  Flat,  "Colon"),
    (180, Right, "SuchThat"),
    (190, Right, "RightTee DoubleRightTee"),
    (190, Left,  "LeftTee DoubleLeftTee"),
    (195, Right, "Conditioned"),
    (197, Left,  "UpTee DownTee Perpendicular"),
    (214, Flat,  "Nor"),
    (216, Flat,  "Xnor"),
    (220, Flat,  "Nand"),
    (250, Left,  "Distributed"),
    (250, Flat,  "Subset Superset SubsetEqual SupersetEqual NotSubset NotSuperset NotSubsetEqual NotSupersetEqual \
                  SquareSubset SquareSuperset SquareSubsetEqual SquareSupersetEqual ReverseElement NotReverseElement"),
    (270, Flat,  "LeftArrow RightArrow LeftRightArrow DoubleLeftArrow DoubleRightArrow DoubleLeftRightArrow \
                  LeftTeeArrow RightTeeArrow LeftVector RightVector LowerLeftArrow LowerRightArrow UpperLeftArrow \
                  UpperRightArrow"),
    (280, Flat,  "VerticalBar NotVerticalBar DoubleVerticalBar NotDoubleVerticalBar"),
    (290, Flat,  "Congruent NotCongruent CupCap DotEqual EqualTilde Equilibrium ReverseEquilibrium GreaterGreater \
                  LessLess GreaterTilde LessTilde GreaterLess LessGreater HumpEqual HumpDownHump LeftTriangle \
                  RightTriangle LeftTriangleEqual RightTriangleEqual NotGreater NotLess NotGreaterEqual NotLessEqual \
                  Precedes PrecedesEqual PrecedesSlantEqual PrecedesTilde NotPrecedes Succeeds SucceedsEqual \
                  SucceedsSlantEqual SucceedsTilde NotSucceeds Proportion Proportional Tilde TildeEqual \
                  TildeFullEqual TildeTilde NotTilde NotTildeEqual NotTildeTilde"),
    (295, Right, "DirectedEdge UndirectedEdge"),
    (300, Flat,  "UnionPlus SquareUnion"),
    (302, Flat,  "SquareIntersection"),
    (320, Left,  "MinusPlus"),
    (330, Left,  "CircleMinus"),
    (340, Flat,  "Cup"),
    (350, Flat,  "Cap"),
    (360, Flat,  "Coproduct"),
    (370, Flat,  "VerticalTilde"),
    (430, Flat,  "Vee"),
    (450, Flat,  "Diamond"),
    (460, Flat,  "Backslash"),
    (495, Flat,  "TensorProduct"),
    (500, Flat,  "TensorWedge"),
    (540, Prefix, "Square"),
    (550, Prefix, "Del DifferentialD CapitalDifferentialD"),
    (570, Prefix, "CubeRoot"),
    (580, Flat,  "UpArrow DownArrow UpDownArrow DoubleUpArrow DoubleDownArrow DoubleUpDownArrow LongLeftArrow \
                  LongRightArrow LongLeftRightArrow DoubleLongLeftArrow DoubleLongRightArrow DoubleLongLeftRightArrow"),
    (605, Postfix, "Transpose Conjugate ConjugateTranspose"),
];

/// The brackets that stand for a head: its name, the opener and the closer.
pub const FENCES: &[(&str, char, &str)] = &[
    ("Floor", '⌊', "⌋"),
    ("Ceiling", '⌈', "⌉"),
    ("AngleBracket", '\u{2329}', "\u{232a}"),
    ("AngleBracket", '⟨', "⟩"),
    ("BracketingBar", '\u{f603}', "\u{f604}"),
    ("DoubleBracketingBar", '\u{f605}', "\u{f606}"),
];
