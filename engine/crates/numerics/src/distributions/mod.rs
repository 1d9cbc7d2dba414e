//! Distributions, as formulas and as sources of random numbers.

mod distribution;
mod events;
mod families;

use ferberite_core::eval::{Attempt, Builtin, Call, Failure, Outcome, Session};
use ferberite_core::expr::{Expr, sym};
use ferberite_core::formula::parsed;
use ferberite_core::numeric::to_f64;

pub use distribution::Distribution;

use crate::lists::{DIMENSIONS, dimensions_at, fill_machine};
use crate::random::Generator;

ferberite_core::symbols! { Kurtosis, Mean, Median, Skewness, StandardDeviation, Variance }

pub const NOT_PROBABILITY: (&str, &str) = ("nquan", "`1` is not a number from 0 to 1.");

const fn family(name: &str) -> Builtin {
    Builtin::new(name).messages(&[("param", "The parameters of `1` are outside its domain.")])
}

/// A function of a distribution and a point, which `f[distribution][point]` gives too.
const fn pointwise(name: &str) -> Builtin {
    Builtin::new(name).operator_form(1)
}

pub static BUILTINS: &[&[Builtin]] = &[
    &[
        family("NormalDistribution").function(0, 2, |_, call| Ok(standard(call, "{0, 1}"))),
        family("UniformDistribution").function(0, 1, |_, call| Ok(standard(call, "{{0, 1}}"))),
        family("ExponentialDistribution").function(1, 1, |_, _| Ok(None)),
        family("GammaDistribution").function(2, 4, |_, _| Ok(None)),
        family("BetaDistribution").function(2, 2, |_, _| Ok(None)),
        family("ChiSquareDistribution").function(1, 1, |_, _| Ok(None)),
        family("StudentTDistribution").function(1, 3, |_, _| Ok(None)),
        family("BinomialDistribution").function(2, 2, |_, _| Ok(None)),
        family("PoissonDistribution").function(1, 1, |_, _| Ok(None)),
        pointwise("PDF").typed(2, 2, |call| at_points(call, Distribution::density)),
        pointwise("CDF").typed(2, 2, |call| at_points(call, Distribution::cumulative)),
        pointwise("InverseCDF")
            .typed(2, 2, |call| at_points(call, Distribution::quantile))
            .messages(&[NOT_PROBABILITY]),
        Builtin::new("RandomVariate").typed(1, 2, random_variate).messages(&[
            DIMENSIONS,
            ("udist", "A distribution with machine-sized parameters is expected at position `1` in `2`."),
        ]),
    ],
    events::BUILTINS,
];

fn standard(call: &Expr, parameters: &'static str) -> Option<Expr> {
    (call.length() == 0).then(|| call.with_args(parsed(parameters).parts()))
}

type AtPoint = fn(&Distribution, &mut Session, &Expr) -> Attempt;

fn at_points(call: &mut Call, function: AtPoint) -> Attempt {
    fn each(
        session: &mut Session,
        distribution: &Distribution,
        x: &Expr,
        function: AtPoint,
    ) -> Attempt {
        match x.has_head(sym::List) {
            true => Ok(x
                .try_map_args(|x| each(session, distribution, x, function))?
                .compacted()),
            false => function(distribution, session, x),
        }
    }
    let distribution = Distribution::read(call.session, &call.args[0])?.ok_or(Failure::Unknown)?;
    each(call.session, &distribution, &call.args[1], function)
}

/// The mean, median, variance, standard deviation, skewness or kurtosis that the call asks for.
pub fn summary(session: &mut Session, call: &Expr) -> Outcome {
    let attempt = Distribution::read(session, &call.args()[0]).and_then(|distribution| {
        let distribution = distribution.ok_or(Failure::Unknown)?;
        let family = distribution.family;
        let (order, formula) = match call.head_symbol() {
            Some(Mean) => (1, family.mean),
            Some(Variance) => (2, family.variance),
            Some(StandardDeviation) => (2, family.deviation),
            Some(Skewness) => (3, family.skewness),
            Some(Kurtosis) => (4, family.kurtosis),
            Some(Median) => return distribution.quantile(session, &Expr::ratio(1, 2)),
            _ => return Err(Failure::Unknown),
        };
        Ok(distribution.given_moments(session, order, &parsed(formula))?)
    });
    session.conclude(call, attempt)
}

fn random_variate(call: &mut Call) -> Attempt {
    // Counts above this are not all doubles.
    const LARGEST_COUNT: f64 = 1e15;
    let distribution = Distribution::read(call.session, &call.args[0])?;
    let distribution = distribution.ok_or_else(|| call.wrong(0, "udist"))?;
    let family = distribution.family;
    let largest = if family.is_discrete {
        LARGEST_COUNT
    } else {
        1e300
    };
    let fits = |x: &f64| *x == 0.0 || (1e-300..largest).contains(&x.abs());
    let read = |parameter: Expr| to_f64(&parameter).filter(fits);
    let parameters: Option<Vec<f64>> = distribution
        .value(call.session, family.parameters)?
        .parts()
        .map(read)
        .collect();
    let parameters = parameters.ok_or_else(|| call.wrong(0, "udist"))?;
    let dimensions = dimensions_at(call, 1)?;
    let mut generator = Generator::of(call.session);
    let mut draw = || (family.variate)(&mut generator, &parameters);
    match family.is_discrete {
        true => fill_machine(&dimensions, || draw() as i64),
        false => fill_machine(&dimensions, draw),
    }
}
