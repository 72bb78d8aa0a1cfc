//! The examples' parsers, exactly as they are.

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
