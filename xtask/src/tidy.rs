//! Tests of the source tree itself: cycles between modules, file sizes, and where `unsafe` may be.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;

use regex::Regex;
use walkdir::WalkDir;

use crate::cargo;

const MOST_LINES: usize = 500;
const KERNELS: &str = "engine/crates/kernel/";
const FLINT_WRAPPER: &str = "engine/crates/kernel/src/flint/";

struct File {
    /// From the top of the checkout.
    path: String,
    text: String,
}

impl File {
    /// The text without comments and string literals.
    fn code(&self) -> String {
        let prose = Regex::new(r##"(?s)//[^\n]*|r#".*?"#|'\\?"'|"(?:\\.|[^"\\])*""##).unwrap();
        prose.replace_all(&self.text, "").into_owned()
    }
}

fn sources() -> Vec<File> {
    let root = cargo::root();
    let entries = WalkDir::new(&root)
        .into_iter()
        .filter_entry(|entry| entry.file_name() != "target" && entry.file_name() != ".git");
    let paths = entries
        .map(|entry| entry.unwrap().into_path())
        .filter(|path| path.extension().is_some_and(|it| it == "rs"));
    let read = |path: std::path::PathBuf| File {
        text: fs::read_to_string(&path).unwrap(),
        path: path
            .strip_prefix(&root)
            .unwrap()
            .to_string_lossy()
            .into_owned(),
    };
    let files: Vec<File> = paths.map(read).collect();
    assert!(
        files.iter().any(|file| file.path.starts_with(KERNELS)),
        "the sources were not found"
    );
    files
}

fn assert_none(rule: &str, breaks_it: impl Fn(&File) -> bool) {
    let offenders: Vec<String> = sources()
        .into_iter()
        .filter(breaks_it)
        .map(|file| file.path)
        .collect();
    assert!(
        offenders.is_empty(),
        "{rule}:\n  {}",
        offenders.join("\n  ")
    );
}

/// The top-level names that `code` reaches, from a module `depth` levels below the crate's root.
fn reached(code: &str, depth: usize) -> Vec<String> {
    let to_root = Regex::new(&format!(
        r"(?:crate::|(?:super::){{{depth},}})(\w+|\{{[^;]*)"
    ))
    .unwrap();
    let nested = Regex::new(r"::\{[^{}]*\}").unwrap();
    let mut names = Vec::new();
    for found in to_root.captures_iter(code) {
        let mut list = found[1].to_owned();
        while nested.is_match(&list) {
            list = nested.replace_all(&list, "").into_owned();
        }
        let firsts = list
            .split(',')
            .filter_map(|path| path.trim_matches(['{', '}', ' ', '\n']).split("::").next());
        names.extend(firsts.filter(|name| !name.is_empty()).map(str::to_owned));
    }
    names
}

/// For each top-level module, the others that it uses.
type Uses = BTreeMap<String, BTreeSet<String>>;

/// The modules that lie on a cycle, or between two.
fn tangled(mut uses: Uses) -> Uses {
    loop {
        let is_used = |name: &String| uses.values().any(|used| used.contains(name));
        let loose = uses.iter().find(|(name, used)| {
            !is_used(name) || !used.iter().any(|other| uses.contains_key(other))
        });
        match loose.map(|(name, _)| name.clone()) {
            Some(name) => uses.remove(&name),
            None => return uses,
        };
    }
}

#[test]
fn every_way_to_name_a_module_is_seen() {
    let code = "use crate::{expr::{a::{b, c}, d}, math::e};\nuse super::super::eval::f;\nuse super::g;\nuse crate::Session;";
    assert_eq!(reached(code, 2), ["expr", "math", "eval", "Session"]);
}

#[test]
fn a_cycle_is_found_among_other_modules() {
    let uses = |pairs: &[(&str, &str)]| -> Uses {
        let entry = |(from, to): &(&str, &str)| (from.to_string(), [to.to_string()].into());
        pairs.iter().map(entry).collect()
    };
    let cycle = [("a", "b"), ("b", "c"), ("c", "a")];
    let around = [("top", "a"), ("side", "leaf")];
    assert_eq!(tangled(uses(&[&cycle[..], &around].concat())), uses(&cycle));
    assert_eq!(tangled(uses(&cycle[..2])), Uses::new());
}

/// The compiler holds the order of the crates, and this test that of the modules in each.
#[test]
fn the_modules_of_a_crate_form_no_cycle() {
    let mut uses = Uses::new();
    for file in sources() {
        let Some((package, module)) = file.path.split_once("/src/") else {
            continue;
        };
        if !package.starts_with("engine/crates/") || module.ends_with("tests.rs") {
            continue;
        }
        let own = module.split(['/', '.']).next().unwrap_or_default();
        let depth = module.trim_end_matches("/mod.rs").split('/').count();
        let code = file.code();
        let without_tests = code
            .split(
                "#[cfg(test)]
mod tests {",
            )
            .next();
        let others = reached(without_tests.unwrap_or_default(), depth).into_iter();
        uses.entry(format!("{package}/{own}")).or_default().extend(
            others
                .filter(|other| other != own)
                .map(|other| format!("{package}/{other}")),
        );
    }
    assert!(uses.len() > 20, "the crates were not found");
    let tangled = tangled(uses);
    assert!(tangled.is_empty(), "these form a cycle: {tangled:#?}");
}

#[test]
fn files_are_short() {
    assert_none(
        &format!("split these, which have over {MOST_LINES} lines"),
        |file| file.text.lines().count() > MOST_LINES,
    );
}

#[test]
fn files_say_what_they_are_for() {
    assert_none("these do not open with a `//!` comment", |file| {
        !file.text.starts_with("//!")
    });
}

#[test]
fn only_the_wrapper_calls_flint() {
    assert_none("these call FLINT directly", |file| {
        !file.path.starts_with(FLINT_WRAPPER)
            && file.text.contains("flint3_sys")
            && file.code().contains("flint3_sys")
    });
}

#[test]
fn only_kernels_are_unsafe() {
    let keyword = Regex::new(r"\bunsafe\b").unwrap();
    assert_none("these have `unsafe`", |file| {
        !file.path.starts_with(KERNELS)
            && keyword.is_match(&file.text)
            && keyword.is_match(&file.code())
    });
}

#[test]
fn unsafe_code_gives_its_reason() {
    /// Leaves room for a statement that starts some lines above its `unsafe` block.
    const REACH: usize = 8;
    assert_none(
        "these have `unsafe` with no `// SAFETY:` above it",
        |file| {
            let lines: Vec<&str> = file.text.lines().collect();
            let is_unsafe = |line: &str| line.contains("unsafe {") || line.contains("unsafe impl");
            let has_reason = |index: usize| {
                lines[index.saturating_sub(REACH)..=index]
                    .iter()
                    .any(|line| line.contains("SAFETY:"))
            };
            file.path.starts_with(KERNELS)
                && (0..lines.len()).any(|index| is_unsafe(lines[index]) && !has_reason(index))
        },
    );
}
