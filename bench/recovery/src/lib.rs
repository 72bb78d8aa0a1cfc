//! The examples' parsers, exactly as they are, and ways to break their inputs.

pub mod corpus;
pub mod edits;
pub mod outlines;
pub mod tokens;
pub mod typing;

#[path = "../../../runtime/examples/javascript"]
pub mod javascript {
    mod checks;
    pub mod grammar;
    mod lexical;
    mod strictness;
}

#[path = "../../../runtime/examples/json"]
pub mod json {
    pub use bench_common::json::tree;
    pub mod grammar;
}

#[path = "../../../runtime/examples/lua"]
pub mod lua {
    pub use bench_common::lua::{lexical, tree};
    pub mod grammar;
}

/// A grammar of Lua that has a syntax tree.
#[path = "../../trees/src/lua.rs"]
mod lua_tree;

#[path = "../../../runtime/examples/python"]
pub mod python {
    mod checks;
    pub mod grammar;
    mod lexical;
    mod strings;
}
