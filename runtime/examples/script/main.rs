//! Shows how programs in a TypeScript-like language are read:
//! `cargo run --example script -- FILE...`.

mod grammar;
#[path = "../support/mod.rs"]
mod support;

fn main() -> std::process::ExitCode {
    support::check_files("script", |name, bytes| {
        let text = str::from_utf8(bytes).map_err(|fault| format!("error: {name}: {fault}"))?;
        let recovered = grammar::Script.recover_program(text);
        support::report(name, recovered.errors.iter().map(|error| error.render(name, text)))?;
        println!("{}", recovered.value.unwrap_or_default());
        Ok(())
    })
}
