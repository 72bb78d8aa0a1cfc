//! Sorting and look-up that cost little to compile.
//!
//! Every user of the macro compiles this crate. The standard library's sorts and B-trees are
//! compiled anew for each type and closure, at thousands of lines of LLVM IR each, which would be
//! a third of the crate. Hot loops sort plain `usize`s, and so share one copy of `sort_unstable`.

mod groups;
mod interner;
pub mod sort;
mod sorted_map;
#[cfg(test)]
mod tests;

pub use groups::Groups;
pub use interner::Interner;
pub use sorted_map::SortedMap;
