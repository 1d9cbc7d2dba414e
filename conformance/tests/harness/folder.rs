//! A scratch project to run the command in.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

pub const PAGE: &str = "spec/core/Page.md";

pub struct Folder(TempDir);

pub struct Ran {
    pub status: i32,
    /// Standard output, and then standard error.
    pub text: String,
}

impl Ran {
    #[track_caller]
    pub fn ends(self, status: i32) -> Self {
        assert_eq!(self.status, status, "{}", self.text);
        self
    }

    #[track_caller]
    pub fn says(self, words: &str) -> Self {
        assert!(self.text.contains(words), "no `{words}` in:\n{}", self.text);
        self
    }
}

/// A page with one fenced block, whose first line is line 4.
pub fn page(options: &str, examples: &str) -> String {
    format!("# Page\n\n```wolfram{options}\n{examples}\n```\n")
}

impl Folder {
    /// With one page, at [`PAGE`].
    pub fn with(content: impl AsRef<[u8]>) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.write(PAGE, content);
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_ferberite-conform"));
        command
            .args(shlex::split(arguments).unwrap())
            .current_dir(self.0.path())
            .env("XDG_CACHE_HOME", self.path(".cache"));
        command
            .env_remove("CI")
            .env_remove("GITHUB_ACTIONS")
            .env_remove("GITHUB_STEP_SUMMARY");
        command
    }

    pub fn run(&self, arguments: &str) -> Ran {
        self.run_with(arguments, &[])
    }

    pub fn run_with(&self, arguments: &str, variables: &[(&str, &str)]) -> Ran {
        let output = self
            .command(arguments)
            .envs(variables.iter().copied())
            .output()
            .unwrap();
        let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        Ran {
            status: output.status.code().unwrap(),
            text,
        }
    }

    pub fn json(&self, arguments: &str) -> Value {
        let output = self
            .command(&format!("--json - {arguments}"))
            .output()
            .unwrap();
        serde_json::from_slice(&output.stdout).unwrap_or_else(|_| panic!("{output:?}"))
    }

    /// A word for each example: the cause of its failure, or else its verdict.
    pub fn outcomes(&self, arguments: &str) -> String {
        let report = self.json(arguments);
        let mut words = Vec::new();
        for page in report["engines"][0]["pages"].as_array().unwrap() {
            assert_eq!(page["problems"], Value::Array(Vec::new()));
            for example in page["examples"].as_array().unwrap() {
                let word = if example["verdict"] == "failed" {
                    &example["failure"]["cause"]
                } else {
                    &example["verdict"]
                };
                words.push(word.as_str().unwrap());
            }
        }
        words.join(" ")
    }

    /// Adds an engine whose every result is 2, and gives its option. `misbehaviour` is shell code
    /// that runs first, with the script's path in `$1`.
    pub fn toy_engine(&self, misbehaviour: &str) -> &'static str {
        let answers = "for _ in $(grep begin@ $1); do\n\
                       printf '@conform:%s\\n' begin@ display@2 input-form@2 end@; done";
        self.write("toy.sh", format!("{misbehaviour}\n{answers}\n"));
        "--engine 'sh toy.sh {}'"
    }
}
