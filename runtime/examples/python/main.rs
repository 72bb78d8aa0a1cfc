//! Checks Python 3.11 files: `cargo run --release --example python -- FILE...`.
//!
//! It refuses what `ast.parse` refuses. `docs/examples.md` lists what it leaves unchecked.

mod checks;
mod encoding;
mod grammar;
mod lexical;
mod strings;
#[path = "../support/mod.rs"]
mod support;

fn main() -> std::process::ExitCode {
    support::check_files("python", |name, bytes| {
        let text = encoding::decode(bytes).map_err(|fault| format!("error: {name}:{fault}"))?;
        let errors = grammar::Python.recover_file(&text).errors;
        support::report(name, errors.iter().map(|error| error.render(name, &text)))
    })
}
