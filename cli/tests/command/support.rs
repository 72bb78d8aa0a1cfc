//! Running the command, and files for it to read.

use serde_json::Value;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::{env, fs};
use tempfile::TempDir;

pub struct Ran {
    pub status: i32,
    pub out: String,
    pub err: String,
}

pub fn command() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_sentential"));
    command.env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR");
    command
}

pub fn run<S: AsRef<OsStr>>(arguments: impl IntoIterator<Item = S>) -> Ran {
    command().args(arguments).output().unwrap().into()
}

/// The object of `check --format json`, whose `ok` must agree with the exit status.
pub fn check(file: &str, options: &[&str]) -> Value {
    let ran = run(["check", file, "--format", "json"].iter().chain(options));
    let object: Value = serde_json::from_str(&ran.out).unwrap_or_else(|_| panic!("{}", ran.err));
    assert_eq!(object["ok"], ran.status == 0);
    object
}

/// States, shift/reduce conflicts and reduce/reduce conflicts.
pub fn counts(object: &Value) -> [u64; 3] {
    ["states", "shift_reduce", "reduce_reduce"]
        .map(|key| object[key].as_u64().unwrap_or_else(|| panic!("no {key} in {object:#}")))
}

impl From<Output> for Ran {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self {
            status: output.status.code().unwrap_or(-1),
            out: text(output.stdout),
            err: text(output.stderr),
        }
    }
}

impl Ran {
    /// The output of a run that must have succeeded.
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.status, 0, "{}", self.err);
        self.out
    }

    #[track_caller]
    pub fn fails(self, status: i32, phrases: &[&str]) {
        assert_eq!(self.status, status, "{}", self.err);
        assert_has(&self.err, phrases);
    }
}

/// Any run of blanks in `text` matches one in a phrase.
#[track_caller]
pub fn assert_has(text: &str, phrases: &[&str]) {
    let squeezed = text.split(' ').filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ");
    for phrase in phrases {
        assert!(squeezed.contains(phrase), "no `{phrase}` in\n{}", &text[..text.len().min(5000)]);
    }
}

pub fn sample(name: &str) -> String {
    format!("{}/tests/command/grammars/{name}", env!("CARGO_MANIFEST_DIR"))
}

pub fn real_grammar(file: &str) -> String {
    format!("{}/grammars/{file}", env::var("SENTENTIAL_DATA").unwrap())
}

/// The grammars that Debian's bison package ships, for C, C++, D and Java.
pub fn bison_examples() -> Vec<String> {
    let (mut pending, mut found) =
        (vec![PathBuf::from("/usr/share/doc/bison/examples")], Vec::new());
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            pending.extend(fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|end| end == "y" || end == "yy") {
            found.push(path.display().to_string());
        }
    }
    assert!(found.len() >= 8);
    found.sort();
    found
}

/// A folder that lasts as long as this value.
pub struct Scratch(TempDir);

impl Scratch {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn folder(&self) -> &Path {
        self.0.path()
    }

    pub fn path(&self, name: &str) -> String {
        self.folder().join(name).display().to_string()
    }

    pub fn file(&self, name: &str, content: impl AsRef<[u8]>) -> String {
        fs::write(self.path(name), content).unwrap();
        self.path(name)
    }
}
