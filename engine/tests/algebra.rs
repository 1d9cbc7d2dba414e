//! Random rational functions and equations: each transformation keeps the value, and each answer checks out.

use fastrand::Rng;
use ferberite::{Form, Session};

const TRIALS: u32 = 12;

fn polynomial(random: &mut Rng, generators: &[&str], terms: usize, degree: u32) -> String {
    let term = |_| {
        let coefficient = random.i32(1..=5) * if random.bool() { 1 } else { -1 };
        let powers = generators
            .iter()
            .map(|generator| format!(" ({generator})^{}", random.u32(0..=degree)));
        format!("({coefficient}){}", powers.collect::<String>())
    };
    // The constant is too large for the other terms to cancel it.
    format!(
        "(31 + {})",
        (0..terms).map(term).collect::<Vec<_>>().join(" + ")
    )
}

/// Sets `p`, `q` and `r` to random polynomials in the generators, and expects `True` of the claim.
fn check(generators: &[&str], degree: u32, claim: &str) {
    let (mut random, mut session) = (Rng::with_seed(claim.len() as u64), Session::new());
    for _ in 0..TRIALS {
        let [p, q, r] = [(); 3].map(|()| polynomial(&mut random, generators, 3, degree));
        let (x, y) = (random.i32(-90..90), random.i32(-90..90));
        let input = format!(
            "p = {p}; q = {q}; r = {r}; point = {{x -> {x}/97 + I/11, y -> {y}/89}};
             vanishes[e_] := Abs[N[1 + e /. point, 30] - 1] < 10^-20; Quiet[{claim}]"
        );
        let verdict = session
            .evaluate(&input)
            .unwrap_or_else(|error| panic!("{input}: {error}"));
        assert_eq!(verdict.format(Form::Input), "True", "{input}");
    }
}

#[test]
fn expand_undoes_factor() {
    check(
        &["x", "y"],
        2,
        "e = Expand[-p q^2 r/6]; Expand[Factor[e]] === e === Expand[FactorSquareFree[e]] === Expand[FactorTerms[e, x]]",
    );
    check(
        &["x", "y"],
        2,
        "Expand[Factor[Expand[p q r], Modulus -> 7] - p q r, Modulus -> 7] === 0",
    );
    check(
        &["x", "I", "Sqrt[2]"],
        1,
        "e = Expand[p q^2 r]; Expand[Factor[e, Extension -> Automatic]] === e",
    );
}

#[test]
fn factors_are_as_many_as_were_multiplied() {
    let count = "count[e_] := Plus @@ Last /@ Rest[FactorList[Expand[e], Extension -> Sqrt[3]]]";
    check(
        &["x", "Sqrt[3]"],
        2,
        &format!("{count}; count[p q] == count[p] + count[q]"),
    );
}

#[test]
fn together_undoes_apart() {
    check(
        &["x", "y"],
        1,
        "e = (r^4 + x)/(p q^2); Together[Apart[e, x] - e] === 0 && vanishes[Apart[e] - e]",
    );
    check(
        &["x", "I"],
        2,
        "e = r/(p q (1 + x^2)); vanishes[Apart[e, x] - e]",
    );
}

#[test]
fn cancel_and_together_keep_the_value() {
    let claim = "e = Expand[p q]/Expand[p r] - 1/q; vanishes[Cancel[e] - e] && vanishes[Together[e] - e] && vanishes[Factor[e] - e]";
    check(&["x", "y"], 2, claim);
    check(&["x^(1/2)", "x^(-1/3)", "E^(x/2 + y)"], 2, claim);
    check(&["Sqrt[x - 1]", "Sqrt[1 + 1/x]", "x"], 1, claim);
    check(&["x", "Sqrt[6]", "(-2)^(1/3)", "I"], 1, claim);
}

#[test]
fn the_common_divisor_divides_and_is_a_combination() {
    check(
        &["x", "y"],
        2,
        "g = PolynomialGCD[Expand[p r], Expand[q r]]; PolynomialQ[Cancel[#], {x, y}] & /@ And[g/r, p r/g, q r/g]",
    );
    check(
        &["x", "y"],
        2,
        "{g, {s, t}} = PolynomialExtendedGCD[p r, q r, x]; Together[s p r + t q r - g] === 0",
    );
    check(
        &["x", "y"],
        3,
        "{s, t} = PolynomialQuotientRemainder[p q, r, x]; Together[s r + t - p q] === 0",
    );
}

#[test]
fn solutions_satisfy_their_equations() {
    // Each claim says which solutions there must be, since all of none satisfy anything.
    let solves = "solves[e_, vars_] := (s = Solve[Thread[e == 0], vars]; \
        MatchQ[s, {{__Rule} ...}] && And @@ vanishes /@ Flatten[(e /. #) & /@ s])";
    check(
        &["x"],
        5,
        &format!("{solves}; solves[{{p q}}, x] && Length[s] == Exponent[p q, x]"),
    );
    check(
        &["x", "y"],
        4,
        &format!(
            "{solves}; solves[{{p/q}}, x] && Length[s] == Exponent[Numerator[Cancel[p/q]], x]"
        ),
    );
    // The second equation is monic in x, so each root of the resultant belongs to a solution.
    check(
        &["x", "y"],
        1,
        &format!(
            "{solves}; e = Resultant[p q, r + x^2, x]; solves[{{p q, r + x^2}}, {{x, y}}] && \
            Length[Union[Round[10^9 N[y /. s, 30]]]] == Exponent[Cancel[e/PolynomialGCD[e, D[e, y]]], y]"
        ),
    );
    check(
        &["Sqrt[x]", "Sqrt[x + 1]"],
        1,
        &format!(
            "{solves}; solves[{{p - 33 + x}}, x] && \
            solves[{{p + x - (p + x /. x -> 9/16)}}, x] && MemberQ[s, {{x -> 9/16}}]"
        ),
    );
}

#[test]
fn congruences_agree_with_trying_every_residue() {
    check(
        &["x"],
        4,
        "m = 2 + Mod[q /. x -> 5, 40]; Last /@ Flatten[Solve[p x^5 + x^11 == 4, x, Modulus -> m]] === \
        Select[Range[0, m - 1], Mod[p x^5 + x^11 - 4 /. x -> #, m] == 0 &]",
    );
}

#[test]
fn derivatives_undo_integrals() {
    // `D` also undoes an `Integrate` that has done nothing.
    let undone = |integrand: &str| {
        format!(
            "e = {integrand}; f = Integrate[e, x]; FreeQ[f, Integrate] && vanishes[D[f, x] - e]"
        )
    };
    check(&["x"], 2, &undone("r/(p^2 q)"));
    check(&["x", "y"], 1, &undone("r/(p^2 (q + x^2))"));
    check(
        &["x", "E^(y x)", "Sin[2 x + 1]", "Cosh[x]"],
        2,
        &undone("p"),
    );
    check(&["(2 x + 1)^(-1/3)", "Log[2 x + 1]", "x"], 2, &undone("p"));
}

#[test]
fn definite_integrals_agree_with_the_midpoint_rule() {
    check(
        &["x"],
        4,
        "e = q/(p - 15); Abs[N[Integrate[e, {x, -1/2, 1}], 15] - 3/400 Sum[e, {x, -0.49625, 1, 0.0075}]] < 10^-3",
    );
}

#[test]
fn rules_for_one_builtin_do_not_reach_the_algorithms_of_others() {
    const REDEFINED: &str = "{Solve, Expand, Together, Factor, FactorSquareFree, FactorInteger, D, N, Numerator, \
        Denominator, CoefficientList, CoefficientRules, Variables, GroebnerBasis, PolynomialReduce, RootReduce, \
        LinearSolve, NullSpace, PseudoInverse, Dot, Transpose, Total, Sum, Product, Normal, Discriminant, Outer}";
    const INPUTS: &[&str] = &[
        "Eigensystem[{{1, 1, 0}, {1, 0, 0}, {0, 0, a}}]",
        "MatrixExp[{{1, -2}, {2, 1}}, {1, 0}]",
        "{Norm[{{1, 2}, {3, 4}}], Orthogonalize[{{1, 1}, {1, 0}}], LeastSquares[{{1}, {2}}, {1, 1}]}",
        "Simplify[{(x^2 - 1)/(x - 1) + Sin[x]^2 + Cos[x]^2, Log[12] - Log[3], Sqrt[3 + 2 Sqrt[2]]}]",
        "Simplify[x^3 + x y, x^2 + y == 2]",
        "FullSimplify[{Gamma[x + 2]/Gamma[x], ArcTan[1/2] + ArcTan[1/3], Fibonacci[n + 2] - Fibonacci[n]}]",
        "{FunctionExpand[Binomial[n, 3]], TrigExpand[Sin[2 x + y]], TrigReduce[Sin[x]^3], ComplexExpand[(x + I)^2]}",
        "{SymmetricReduction[x^2 + y^2, {x, y}], Root[#^2 - 0.5 &, 2], TensorProduct[{a, b}, {c, d}]}",
        "InterpolatingPolynomial[{{{0, 0}, 1}, {{1, 0}, 2}, {{0, 1}, 4}}, {x, y}]",
    ];
    let (mut plain, mut redefined) = (Session::new(), Session::new());
    let rules = format!("(Unprotect[#]; #[___] := spoilt) & /@ {REDEFINED};");
    redefined.evaluate(&rules).unwrap();
    let value = |session: &mut Session, input| session.evaluate(input).unwrap().format(Form::Input);
    assert_eq!(value(&mut redefined, "Expand[x]"), "spoilt");
    for input in INPUTS {
        assert_eq!(
            value(&mut redefined, input),
            value(&mut plain, input),
            "{input}"
        );
    }
}
