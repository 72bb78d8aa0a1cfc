//! Checks Lua 5.4 files: `cargo run --release --example lua -- FILE...`.
//!
//! Only syntax is checked. `luac` also refuses a `break` outside a loop, a `goto` without its
//! label and the like, which are questions for a pass over the tree.

mod grammar;
mod lexical;
#[path = "../support/mod.rs"]
mod support;
mod tree;

fn main() -> std::process::ExitCode {
    support::check_files("lua", |name, bytes| {
        let text = lexical::source_text(bytes);
        let tree = grammar::Lua.parse_block(&text);
        tree.map(drop).map_err(|error| error.render(name, &text).to_string())
    })
}
