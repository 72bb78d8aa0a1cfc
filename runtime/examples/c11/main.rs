//! Checks preprocessed C11 files: `cargo run --release --example c11 -- FILE...`.
//!
//! `docs/examples.md` says how to preprocess them, and what is left unchecked.

mod grammar;
mod scopes;
#[path = "../support/mod.rs"]
mod support;

fn main() -> std::process::ExitCode {
    support::check_files("c11", |name, bytes| {
        let bytes = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes);
        let errors = grammar::C11::default().recover_translation_unit(bytes).errors;
        support::report(name, errors.iter().map(|error| error.render_bytes(name, bytes)))
    })
}
