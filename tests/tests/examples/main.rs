//! The examples: their grammars as libraries, and the programs as a user runs them.

mod broken_lua;
mod c11_against_cc;
mod commands;
mod javascript_against_acorn;
mod javascript_syntax;
mod json_conformance;
mod json_formatting;
mod lua_against_luac;
mod lua_tree;
mod messages;
mod python_against_cpython;
mod script;

#[path = "../../../runtime/examples/lua"]
mod lua {
    pub mod grammar;
    pub mod lexical;
    pub mod tree;
}

#[path = "../../../runtime/examples/python"]
mod python {
    pub mod checks;
    pub mod encoding;
    pub mod grammar;
    pub mod lexical;
    pub mod outline;
    pub mod strings;
}

#[path = "../../../runtime/examples/javascript"]
mod javascript {
    pub mod checks;
    pub mod grammar;
    pub mod lexical;
    pub mod strictness;
}

#[path = "../../../runtime/examples/json_format"]
mod json_format {
    pub mod grammar;
    pub mod printer;
}

#[path = "../../../runtime/examples/c11"]
mod c11 {
    pub mod grammar;
    pub mod scopes;
}

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Once;

/// The exit code, the standard output and the standard error of an example.
fn run_example(name: &str, arguments: &[&str]) -> (Option<i32>, String, String) {
    let output = example(name).args(arguments).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code(), text(output.stdout), text(output.stderr))
}

fn example(name: &str) -> Command {
    static BUILD: Once = Once::new();
    let scratch = Path::new(env!("CARGO_TARGET_TMPDIR"));
    let target = scratch.parent().unwrap();
    // Cargo tells a test where binaries are, but not examples, nor does it build them for it.
    BUILD.call_once(|| {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["build", "--workspace"]);
        cargo.arg("--examples");
        let built = cargo.arg("--target-dir").arg(target).output().unwrap();
        assert!(built.status.success(), "{}", String::from_utf8_lossy(&built.stderr));
    });
    let mut command = Command::new(target.join("debug/examples").join(name));
    command.current_dir(scratch);
    command
}

/// The files below `folder` with this extension, sorted.
fn files_in(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            files.extend(files_in(&path, extension));
        } else if path.extension().is_some_and(|found| found == extension) {
            files.push(path);
        }
    }
    files.sort();
    files
}
