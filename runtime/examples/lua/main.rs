//! Checks Lua 5.4 files: `cargo run --release --example lua -- FILE...`.
//!
//! Only syntax is checked. `luac` also refuses a `break` outside a loop, a `goto` without its
//! label and the like, which are questions for a pass over the tree.

mod grammar;
mod lexical;
mod tree;

use std::path::Path;
use std::process::ExitCode;

fn main() -> ExitCode {
    let paths: Vec<_> = std::env::args_os().skip(1).collect();
    if paths.is_empty() {
        eprintln!("usage: lua FILE...");
        return ExitCode::from(2);
    }
    let mut status = ExitCode::SUCCESS;
    for path in &paths {
        if let Err(message) = check(Path::new(path)) {
            eprintln!("{message}");
            status = ExitCode::FAILURE;
        }
    }
    status
}

fn check(path: &Path) -> Result<(), String> {
    let name = path.display().to_string();
    let bytes = std::fs::read(path).map_err(|error| format!("error: {name}: {error}"))?;
    let text = lexical::source_text(&bytes);
    match grammar::Lua.parse_block(&text) {
        Ok(_) => Ok(()),
        Err(error) => Err(error.render(&name, &text).to_string()),
    }
}
