//! Checks Python 3.11 files: `cargo run --release --example python -- [--outline] FILE...`.
//!
//! It refuses what `ast.parse` refuses. `docs/examples.md` lists what it leaves unchecked. With
//! `--outline` it also prints each file's classes and functions, whether or not that has errors.

mod checks;
mod encoding;
mod grammar;
mod lexical;
mod outline;
mod strings;
#[path = "../support/mod.rs"]
mod support;

use grammar::Python;

fn main() -> std::process::ExitCode {
    let (flags, paths): (Vec<_>, _) = std::env::args_os().skip(1).partition(|it| it == "--outline");
    support::check_paths("python [--outline]", &paths, |name, bytes| {
        let text = encoding::decode(bytes).map_err(|fault| format!("error: {name}:{fault}"))?;
        let (checked, tree) = Python.recover_file_with_tree(&text);
        if !flags.is_empty() {
            support::print(&format!("{name}\n{}", outline::outline(&tree)))?;
        }
        // A tree has the syntax errors alone. Only the actions find the other mistakes.
        if checked.errors.is_empty() {
            Ok(())
        } else {
            Err(checked.render(name, &text).to_string())
        }
    })
}
