//! Checks ECMAScript 2025 files: `cargo run --release --example javascript -- [--module] FILE...`.
//!
//! A `.mjs` file is a module, and so is any file after `--module`. Others are scripts.
//! `docs/examples.md` lists what it leaves unchecked.

mod checks;
mod grammar;
mod lexical;
mod strictness;
#[path = "../support/mod.rs"]
mod support;

use grammar::JavaScript;
use std::ffi::OsString;
use std::path::Path;

fn main() -> std::process::ExitCode {
    let (mut paths, mut are_modules, mut follows_flag) =
        (Vec::<OsString>::new(), Vec::new(), false);
    for argument in std::env::args_os().skip(1) {
        if argument == "--module" {
            follows_flag = true;
        } else {
            are_modules
                .push(follows_flag || Path::new(&argument).extension() == Some("mjs".as_ref()));
            paths.push(argument);
        }
    }
    support::check_each("javascript [--module]", &paths, |index, name, bytes| {
        // Engines read a script in this way too, so a stray byte in a comment or a string is no error.
        let text = String::from_utf8_lossy(bytes);
        let (checked, _tree) = if are_modules[index] {
            JavaScript::default().recover_module_with_tree(&text)
        } else {
            JavaScript::default().recover_script_with_tree(&text)
        };
        if checked.errors.is_empty() {
            Ok(())
        } else {
            Err(checked.render(name, &text).to_string())
        }
    })
}
