//! Costs other than the time of one computation: memory, start-up, growth, and the harness's speed.

use std::process::Command;
use std::{env, fs};

use serde::Serialize;

use super::cases::{self, script};
use super::measure::{Timing, median};
use super::process::{Failure, Finished};
use super::systems::{Installation, Script, System};
use crate::cargo;

const MAX_MEMORY_RATIO: f64 = 1.5;
const MAX_START_MILLISECONDS: f64 = 5.0;
const MAX_GROWTH: f64 = 15.0;
const MIN_EXAMPLES_PER_SECOND: f64 = 2000.0;
const EXAMPLES_PER_PAGE: usize = 10;

#[derive(Serialize)]
pub struct Cost {
    pub title: String,
    pub goal: String,
    pub reading: Result<Reading, Failure>,
}

#[derive(Serialize)]
pub struct Reading {
    pub value: f64,
    pub text: String,
    pub reached: bool,
}

fn cost(title: impl Into<String>, goal: String, reading: Result<Reading, Failure>) -> Cost {
    Cost {
        title: title.into(),
        goal,
        reading,
    }
}

pub fn measure(installation: &Installation, wanted: impl Fn(&str) -> bool) -> Vec<Cost> {
    let wanted = |name: &str| {
        wanted(name) && {
            eprintln!("Measuring {name}");
            true
        }
    };
    let mut costs = Vec::new();
    if wanted("memory") {
        let large = cases::all()
            .into_iter()
            .filter(|case| ["power-large", "product-pearce"].contains(&case.name));
        costs.extend(large.map(|case| {
            cost(
                format!("Peak memory: {}", case.title),
                format!("at most {MAX_MEMORY_RATIO} times FLINT's"),
                memory(installation, &case),
            )
        }));
    }
    if wanted("start-up") {
        costs.push(cost(
            "Start-up: `ferberite eval 1+1`",
            format!("under {MAX_START_MILLISECONDS} ms"),
            start_up(installation),
        ));
    }
    let growth_goal = || format!("at most {MAX_GROWTH} times");
    if wanted("growth") {
        for (title, setup, timed) in [
            (
                "terms of a product",
                "f = Sum[x^Mod[i, 300] y^Quotient[i, 300], {i, n}];",
                "Expand[(1 + x + z) f]",
            ),
            (
                "terms of a sum",
                "terms = Table[i a[Mod[7919 i, 1000003]], {i, n}];",
                "Plus @@ terms",
            ),
            (
                "list elements",
                "",
                "Module[{list = {}}, Do[AppendTo[list, i], {i, n}]; Total[list]]",
            ),
            (
                "definitions",
                "",
                "Clear[f]; Do[f[i] = i^2, {i, n}]; Sum[f[i], {i, n}]",
            ),
            (
                "steps at the ends of a list",
                "",
                "h[1] = {}; Do[AppendTo[h[1], i]; PrependTo[h[1], i], {i, n}]; l = h[1]; Do[l = Most[Rest[l]], {n}]",
            ),
            (
                "joins to a string",
                "",
                r#"s = ""; Do[s = s <> "abc", {n}]"#,
            ),
            (
                "keys dropped one by one",
                "all = Association[Table[i -> i, {i, n}]];",
                "a = all; Do[KeyDropFrom[a, i], {i, n}]",
            ),
            (
                "square roots, nested in ten radicals",
                "",
                "Table[Nest[Sqrt[k + #] &, 2, n/10], {k, 10}]",
            ),
            (
                "characters that fail a pattern",
                r#"s = StringRepeat["a", n];"#,
                r#"StringContainsQ[s, {__ ~~ "b", RegularExpression["(a|aa)+b"]}]"#,
            ),
            (
                "terms that fail a test of sign",
                "s = Sum[a[i], {i, n}];",
                "MatchQ[s, x_?Positive + y_]",
            ),
            (
                "calls of Module",
                "",
                "Do[Module[{u, v, t = Range[100]}, u = v^2; D[u, v]], {n}]",
            ),
        ] {
            let at = |size: u32| {
                let timing = Timing::read(installation.run(
                    System::AllThreads,
                    &script(format!("n = {size}; {setup}"), timed, "0"),
                    false,
                )?)?;
                Ok((timing.median, timing.peak_bytes))
            };
            costs.push(cost(
                format!("Growth: 50,000 to 500,000 {title}"),
                growth_goal(),
                growth(at(50_000), at(500_000)),
            ));
        }
    }
    if wanted("conform") {
        let [few, many] = [100, 1000]
            .map(|pages| conform(installation, pages).map(|run| (run.seconds, run.peak_bytes)));
        costs.push(cost(
            "Growth: 100 to 1,000 pages",
            growth_goal(),
            growth(few, many),
        ));
        let speed = many.map(|(seconds, _)| {
            let value = (1000 * EXAMPLES_PER_PAGE) as f64 / seconds;
            Reading {
                value,
                text: format!("{value:.0} examples a second"),
                reached: value >= MIN_EXAMPLES_PER_SECOND,
            }
        });
        costs.push(cost(
            "`cargo xtask conform`, already built",
            format!("{MIN_EXAMPLES_PER_SECOND} or more"),
            speed,
        ));
    }
    costs
}

pub fn megabytes(bytes: u64) -> String {
    format!("{:.0} MB", bytes as f64 / 1e6)
}

fn memory(installation: &Installation, case: &cases::Case) -> Result<Reading, Failure> {
    let peak = |system, script: &Script| {
        Ok(Timing::read(installation.run(
            system,
            &Script {
                digest: "0".to_owned(),
                ..script.clone()
            },
            true,
        )?)?
        .peak_bytes)
    };
    let (peer, script, _) = &case.peers[0];
    let (ours, theirs) = (
        peak(System::AllThreads, &case.script)?,
        peak(*peer, script)?,
    );
    let value = ours as f64 / theirs as f64;
    Ok(Reading {
        value,
        text: format!(
            "{value:.2} times ({} against {})",
            megabytes(ours),
            megabytes(theirs)
        ),
        reached: value <= MAX_MEMORY_RATIO,
    })
}

fn start_up(installation: &Installation) -> Result<Reading, Failure> {
    let runs = (0..21).map(|_| {
        Ok(installation
            .caps
            .watch(Command::new(&installation.engine).args(["eval", "1+1"]))?
            .cpu_seconds)
    });
    let value = 1e3 * median(&mut runs.collect::<Result<Vec<_>, _>>()?).ok_or(Failure::Failed)?;
    Ok(Reading {
        value,
        text: format!("{value:.1} ms of CPU"),
        reached: value < MAX_START_MILLISECONDS,
    })
}

fn growth(
    small: Result<(f64, u64), Failure>,
    large: Result<(f64, u64), Failure>,
) -> Result<Reading, Failure> {
    let (small, large) = (small?, large?);
    let (time, memory) = (large.0 / small.0, large.1 as f64 / small.1 as f64);
    let value = time.max(memory);
    Ok(Reading {
        value,
        text: format!("{time:.1} times the time, {memory:.1} times the memory"),
        reached: value <= MAX_GROWTH,
    })
}

/// Runs the harness on generated pages whose results are known from the binomial theorem.
fn conform(installation: &Installation, pages: usize) -> Result<Finished, Failure> {
    let folder = installation.scratch.path().join(format!("pages-{pages}"));
    fs::create_dir_all(&folder).map_err(|_| Failure::Failed)?;
    for page in 0..pages {
        let example = |shift: usize| {
            format!(
                "In[1]:= Expand[(x + {shift})^2]\nOut[1]= {} + {} x + x^2\n",
                shift * shift,
                2 * shift
            )
        };
        let examples: Vec<String> = (1..=EXAMPLES_PER_PAGE)
            .map(|index| example(page + index))
            .collect();
        let text = format!("# Page {page}\n\n```wolfram\n{}```\n", examples.join("\n"));
        fs::write(folder.join(format!("Page{page}.md")), text).map_err(|_| Failure::Failed)?;
    }
    cargo::build_worker().map_err(|_| Failure::Failed)?;
    let mut command = Command::new(env::current_exe().map_err(|_| Failure::Failed)?);
    installation
        .caps
        .watch(command.arg("conform").arg(folder).env_remove("CI"))
}
