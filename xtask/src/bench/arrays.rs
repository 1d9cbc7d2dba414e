//! The timed cases on arrays of machine numbers. Their results are compared after rounding.

use super::cases::{Case, script};
use super::systems::System;

const VECTORS: [&str; 2] = [
    "v = Sin[N[Range[3000000]]]; w = Cos[N[Range[3000000]]];",
    "v = sin(arange(1., 3000001)); w = cos(arange(1., 3000001))",
];

/// A well-conditioned matrix `m` without structure, its symmetric part `s`, and a vector `b`.
fn matrices(size: usize) -> [String; 2] {
    [
        format!(
            "m = Partition[Sin[N[Range[{size}^2]^2]], {size}] + 60. IdentityMatrix[{size}]; \
             s = m + Transpose[m]; b = N[Range[{size}]];"
        ),
        format!(
            "m = sin(arange(1., {size}**2 + 1)**2).reshape({size}, {size}) + 60 * eye({size}); \
             s = m + m.T; b = arange(1., {size} + 1)"
        ),
    ]
}

fn case(name: &'static str, title: &str, setup: [String; 2], timed: [&str; 2], goal: f64) -> Case {
    let [ours, theirs] = setup;
    let digest = "Round[Total[Abs[Flatten[result]][[;; 200]]]]";
    let their_digest = "int(rint(abs(ravel(result))[:200].sum()))";
    Case::new(name, title, script(ours, timed[0], digest)).against(
        System::NumPy,
        script(theirs, timed[1], their_digest),
        Some(goal),
    )
}

pub fn all() -> Vec<Case> {
    let on_vectors =
        |name, title, timed, goal| case(name, title, VECTORS.map(String::from), timed, goal);
    let on_matrices = |name, title, size, timed| case(name, title, matrices(size), timed, 0.7);
    vec![
        on_vectors(
            "array-arithmetic",
            "`v w + 3. v`, 3 million reals",
            ["v w + 3. v", "v * w + 3. * v"],
            1.0,
        ),
        on_vectors(
            "array-exp",
            "`Exp`, 3 million reals",
            ["Exp[v]", "exp(v)"],
            1.0,
        ),
        on_vectors(
            "array-sort",
            "`Sort`, 3 million reals",
            ["Sort[v]", "sort(v)"],
            0.5,
        ),
        on_vectors(
            "array-fourier",
            "`Fourier`, 3 million reals",
            ["Fourier[v]", "fft.ifft(v, norm='ortho')"],
            0.7,
        ),
        on_matrices(
            "array-dot",
            "`Dot`, 900 by 900 reals",
            900,
            ["m . s", "m @ s"],
        ),
        on_matrices(
            "array-solve",
            "`LinearSolve`, 900 by 900 reals",
            900,
            ["LinearSolve[m, b]", "linalg.solve(m, b)"],
        ),
        on_matrices(
            "array-symmetric",
            "`Eigenvalues`, 300 by 300 symmetric",
            300,
            ["Eigenvalues[s]", "linalg.eigvalsh(s)[::-1]"],
        ),
        on_matrices(
            "array-eigenvalues",
            "`Eigenvalues`, 300 by 300 reals",
            300,
            ["Eigenvalues[m]", "-sort(-abs(linalg.eigvals(m)))"],
        ),
    ]
}
