//! The timed cases, each written for every system that takes part.

use super::systems::{Script, System};

#[derive(Clone)]
pub struct Case {
    pub name: &'static str,
    pub title: String,
    pub script: Script,
    /// Each peer, its script, and the ratio of its time to ours that we aim for.
    pub peers: Vec<(System, Script, Option<f64>)>,
}

pub fn script(
    setup: impl Into<String>,
    timed: impl Into<String>,
    digest: impl Into<String>,
) -> Script {
    Script {
        setup: setup.into(),
        timed: timed.into(),
        digest: digest.into(),
    }
}

impl Case {
    pub fn new(name: &'static str, title: impl Into<String>, script: Script) -> Case {
        Case {
            name,
            title: title.into(),
            script,
            peers: Vec::new(),
        }
    }

    pub fn against(mut self, peer: System, script: Script, goal: Option<f64>) -> Case {
        self.peers.push((peer, script, goal));
        self
    }

    /// Adds a peer that reads our own script.
    fn also(self, peer: System, goal: Option<f64>) -> Case {
        let script = self.script.clone();
        self.against(peer, script, goal)
    }
}

/// Variables, and the point at which polynomials in them are compared.
struct Ring(&'static [&'static str]);

const LINEAR: Ring = Ring(&["x1", "x2", "x3", "x4", "x5", "x6", "x7"]);
const LINEAR_BASE: &str = "(1 + 3*x1 + 5*x2 + 7*x3 + 9*x4 + 11*x5 + 13*x6 + 15*x7)";
const FOUR: Ring = Ring(&["x", "y", "z", "t"]);
const FIVE: Ring = Ring(&["x", "y", "z", "t", "u"]);

fn python(expression: &str) -> String {
    expression.replace('^', "**")
}

impl Ring {
    fn point(&self, entry: impl Fn(&str, u32) -> String) -> String {
        self.0
            .iter()
            .zip(2..)
            .map(|(variable, value)| entry(variable, value))
            .collect::<Vec<_>>()
            .join(", ")
    }

    fn rules(&self) -> String {
        format!(
            "{{{}}}",
            self.point(|variable, value| format!("{variable} -> {value}"))
        )
    }

    fn values(&self) -> String {
        self.point(|_, value| value.to_string())
    }

    fn flint(&self) -> String {
        format!(
            "{}, = fmpz_mpoly_ctx.get({:?}, 'lex').gens()",
            self.0.join(", "),
            self.0
        )
    }

    /// A case on the expanded polynomials `f` and `g`, whose result is a sum.
    fn case(
        &self,
        name: &'static str,
        title: &str,
        operands: &[&str],
        timed: [&str; 2],
        goal: Option<f64>,
    ) -> Case {
        let bind = |form: fn(&str, &str) -> String| {
            ["f", "g"]
                .iter()
                .zip(operands)
                .map(|(name, value)| form(name, value))
                .collect::<String>()
        };
        let ours = script(
            bind(|name, value| format!("{name} = Expand[{value}];\n")),
            timed[0],
            format!("Length[result] + (result /. {})", self.rules()),
        );
        let setup = self.flint() + &python(&bind(|name, value| format!("\n{name} = {value}")));
        Case::new(name, title, ours).against(
            System::Flint,
            script(
                setup,
                python(timed[1]),
                format!("len(result) + result({})", self.values()),
            ),
            goal,
        )
    }

    fn power(
        &self,
        name: &'static str,
        title: &str,
        base: &str,
        exponent: u32,
        goal: Option<f64>,
    ) -> Case {
        self.case(
            name,
            title,
            &[base],
            [&format!("Expand[f^{exponent}]"), &format!("f^{exponent}")],
            goal,
        )
    }

    fn with_symengine(&self, case: Case, base: &str, exponent: u32) -> Case {
        let setup = format!(
            "{}, = map(Symbol, {:?})\nf = {base}",
            self.0.join(", "),
            self.0
        );
        let digest = format!(
            "len(result.args) + result.xreplace({{{}}})",
            self.point(|variable, value| format!("{variable}: {value}"))
        );
        case.against(
            System::SymEngine,
            script(setup, format!("expand(f**{exponent})"), digest),
            None,
        )
    }

    fn product(
        &self,
        name: &'static str,
        title: &str,
        operands: [&str; 2],
        goal: Option<f64>,
    ) -> Case {
        self.case(name, title, &operands, ["Expand[f g]", "f * g"], goal)
    }
}

impl Case {
    /// Replaces the digests of a case against FLINT alone.
    fn digested(mut self, ours: impl Into<String>, flint: impl Into<String>) -> Case {
        (self.script.digest, self.peers[0].1.digest) = (ours.into(), flint.into());
        self
    }
}

fn expansions() -> Vec<Case> {
    let linear = |name, title, exponent, goal| {
        LINEAR.with_symengine(
            LINEAR.power(name, title, LINEAR_BASE, exponent, Some(goal)),
            LINEAR_BASE,
            exponent,
        )
    };
    let pair = Ring(&["x", "y"]);
    let binomial = pair.power(
        "power-binomial",
        "`(x + 2 y)^10000`",
        "x + 2*y",
        10_000,
        Some(1.2),
    );
    let fateman = ["(1 + x + y + z + t)^20", "(1 + x + y + z + t)^20 + 1"];
    let pearce = [
        "(1 + x + y + 2*z^2 + 3*t^3 + 5*u^5)^12",
        "(1 + u + t + 2*z^2 + 3*y^3 + 5*x^5)^12",
    ];
    let long = [
        "(11 - 23*x + 37*y + 41*z - 53*t)^16",
        "(97 + 61*x - 67*y + 71*z + 83*t)^16",
    ];
    let scattered = [
        "(1 + x^17*y + y^23*z^5 + z^31*t + t^13*u^7 + u^29*x)^8",
        "(2 + x^5*u^11 + y^19 + z^7*x^3 + t^37*y + u^3*z)^8",
    ];
    vec![
        linear(
            "power-small",
            "`(1 + 3 x1 + … + 15 x7)^7`, 3,432 terms",
            7,
            3.0,
        )
        .also(System::Mathilda, None)
        .also(System::Woxi, None),
        linear(
            "power-large",
            "`(1 + 3 x1 + … + 15 x7)^20`, 888,030 terms",
            20,
            4.0,
        ),
        pair.with_symengine(binomial, "x + 2*y", 10_000)
            .also(System::Mathilda, None),
        FOUR.power(
            "power-long",
            "`(7 - 3 x^2 + 11 y z - 5 t^3 + 2 z)^60`, long coefficients",
            "7 - 3*x^2 + 11*y*z - 5*t^3 + 2*z",
            60,
            None,
        ),
        FOUR.product(
            "product-fateman",
            "Fateman's dense product, 135,751 terms",
            fateman,
            Some(1.2),
        )
        .also(System::Mathilda, None),
        FIVE.product(
            "product-pearce",
            "Pearce's sparse product, 5,821,335 terms",
            pearce,
            Some(1.2),
        ),
        FOUR.product(
            "product-long",
            "A dense product with long coefficients",
            long,
            None,
        ),
        FIVE.product(
            "product-scattered",
            "A product with scattered exponents",
            scattered,
            None,
        ),
    ]
}

/// What is done with a result of 888,030 terms.
fn sequels() -> Vec<Case> {
    let first = format!("{LINEAR_BASE}^20");
    let second = first.replacen("1 + 3", "2 + 5", 1);
    let on = |name, title: &str, timed| {
        LINEAR.case(
            name,
            &format!("{title}, 888,030 terms"),
            &[&first],
            timed,
            None,
        )
    };
    let substitution = [
        format!("f /. {}", LINEAR.rules()),
        format!("f({})", LINEAR.values()),
    ];
    vec![
        on(
            "then-print",
            "Printing",
            ["ToString[f, InputForm]", "str(f)"],
        )
        .digested("StringLength[result]", "len(result)"),
        on(
            "then-coefficient",
            "`Coefficient`",
            ["Coefficient[f, x4, 0]", "f.subs({'x4': 0})"],
        ),
        on("then-derivative", "`D`", ["D[f, x4]", "f.derivative('x4')"]),
        on(
            "then-substitute",
            "Substituting numbers",
            [&substitution[0], &substitution[1]],
        )
        .digested("result", "result"),
        LINEAR.case(
            "then-add",
            "Adding two sums, 888,030 terms",
            &[&first, &second],
            ["f + g", "f + g"],
            None,
        ),
    ]
}

fn series() -> Vec<Case> {
    // `lost` is the number of terms that a fixed-precision system needs on top of the order.
    let case = |name, function: &str, [flint, pari]: [&str; 2], order: u32, lost: u32| {
        let (timed, terms) = (
            format!("Series[{function}, {{x, 0, {order}}}]"),
            order + 1 + lost,
        );
        let flint = script(
            format!("ctx.cap = {terms}\nx = fmpq_series([0, 1])"),
            format!("({flint}).coeffs()"),
            "fmpq_poly(result)(fmpq(1, 2))",
        );
        let pari = script(
            format!("s = x + O(x^{terms});"),
            pari,
            "subst(truncate(result), x, 1/2)",
        );
        Case::new(
            name,
            format!("`{timed}`"),
            script("", timed, "Normal[result] /. x -> 1/2"),
        )
        .against(System::Flint, flint, Some(1.0))
        .against(System::Pari, pari, Some(1.5))
    };
    vec![
        case("series-tangent", "Tan[x]", ["x.tan()", "tan(s)"], 1000, 0)
            .also(System::Mathilda, None),
        case(
            "series-exp-sin",
            "Exp[Sin[x]]",
            ["x.sin().exp()", "exp(sin(s))"],
            500,
            0,
        ),
        case(
            "series-sin-tan",
            "Sin[Tan[x]] - Tan[Sin[x]]",
            ["x.tan().sin() - x.sin().tan()", "sin(tan(s)) - tan(sin(s))"],
            200,
            0,
        ),
        case(
            "series-bernoulli",
            "x/(Exp[x] - 1)",
            ["x / (x.exp() - 1)", "s / (exp(s) - 1)"],
            2000,
            1,
        ),
    ]
}

fn algebra() -> Vec<Case> {
    const GOAL: Option<f64> = Some(0.85);
    let (rules, values) = (FOUR.rules(), FOUR.values());
    let factors = ["((1 + x + y + z + t)^18 + 1) * ((1 + x + y + z + t)^18 + 2)"];
    let multiples = [1, 2].map(|shift| {
        format!("((1 + x - y + 2*z + t)^12 + x) * (({shift} + 2*x + y - z + 3*t)^12 + y)")
    });
    let matrix =
        "m = Table[Mod[PowerMod[3, i j + i^2, 1000003], 2001] - 1000, {i, 400}, {j, 400}];";
    let flint_matrix = "m = fmpz_mat([[pow(3, i*j + i*i, 1000003) % 2001 - 1000 for j in range(1, 401)] for i in range(1, 401)])";
    vec![
        FOUR.case(
            "factor",
            "`Factor`, two factors of degree 18 in 4 variables",
            &factors,
            ["Factor[f]", "f.factor()"],
            GOAL,
        )
        .digested(
            format!("Total[Abs[(List @@ result) /. {rules}]]"),
            format!("sum(abs(factor({values})) for factor, _ in result[1])"),
        ),
        FOUR.case(
            "gcd",
            "`PolynomialGCD`, degree 24 in 4 variables",
            &[&multiples[0], &multiples[1]],
            ["PolynomialGCD[f, g]", "f.gcd(g)"],
            GOAL,
        )
        .digested(
            format!("Abs[result /. {rules}]"),
            format!("abs(result({values}))"),
        ),
        Case::new(
            "determinant",
            "`Det`, 400 by 400 integers",
            script(matrix, "Det[m]", "result"),
        )
        .against(
            System::Flint,
            script(flint_matrix, "m.det()", "result"),
            GOAL,
        ),
    ]
}

fn rules() -> Vec<Case> {
    let case = |name, title, script, goal| {
        Case::new(name, title, script)
            .also(System::Mathilda, Some(goal))
            .also(System::Woxi, None)
    };
    let fibonacci = script(
        "f[0] = 0; f[1] = 1; f[n_] := f[n - 1] + f[n - 2];",
        "f[27]",
        "result",
    );
    let table = script(
        "",
        "Table[i^2 + Mod[i, 7] x, {i, 200000}]",
        "Total[result /. x -> 3]",
    );
    let product = script(
        "factors = Table[a[Mod[7919 i, 50021]], {i, 50000}];",
        "Times @@ factors",
        "Length[result] + result[[1000, 1]]",
    );
    let sort = "numbers //. {a___, p_, q_, b___} /; p > q :> {a, q, p, b}";
    vec![
        case(
            "rules-fibonacci",
            "`f[27]` by the Fibonacci rule, no memo",
            fibonacci,
            3.0,
        ),
        case(
            "rules-table",
            "`Table[i^2 + Mod[i, 7] x, {i, 200000}]`",
            table,
            5.0,
        ),
        case(
            "rules-times",
            "`Times @@` 50,000 distinct `a[i]`",
            product,
            2.0,
        ),
        case(
            "rules-sort",
            "Bubble sort of 60 numbers by `//.`",
            script(
                "numbers = Table[Mod[37 i, 61], {i, 60}];",
                sort,
                "result . Range[60]",
            ),
            2.0,
        ),
    ]
}

pub fn all() -> Vec<Case> {
    [expansions(), sequels(), series(), algebra(), rules()].concat()
}
