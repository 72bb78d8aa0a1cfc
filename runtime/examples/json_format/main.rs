//! Formats JSON with comments: `cargo run --release --example json_format -- FILE...`.
//!
//! It keeps every comment, and leaves the innermost array, object or member with a mistake as it is.

mod grammar;
mod printer;
#[path = "../support/mod.rs"]
mod support;

fn main() -> std::process::ExitCode {
    support::check_files("json_format", |name, bytes| {
        let text = str::from_utf8(bytes).map_err(|error| format!("error: {name}: {error}"))?;
        let tree = grammar::Json.tree_value(text);
        support::print(&printer::format(&tree))?;
        if tree.errors().is_empty() { Ok(()) } else { Err(tree.render(name).to_string()) }
    })
}
