//! The shared heads, and those that only this crate mentions.

pub use ferberite_core::expr::sym::*;
use ferberite_core::symbols;

symbols! {
    CoefficientDomain, CoefficientRules, ComplexityFunction, ConjugateTranspose, Cubics,
    DegreeLexicographic, DegreeReverseLexicographic, DollarAssumptions = "$Assumptions",
    Eigenvalues, Eliminate, Extension, Factor, GroebnerBasis, Lexicographic, LinearSolve, Modulus,
    MonomialOrder, Nand, Negative, NonNegative, NonPositive, Nor, Norm, Normal, Numerator, Outer,
    PolynomialReduce, Positive, PseudoInverse, Quartics, RationalFunctions, Symmetric, Tolerance,
    Total, TransformationFunctions, Transpose, Trig, Undefined,
}
