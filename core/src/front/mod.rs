//! From the tokens of a `grammar!` call to a plain grammar: `syntax`, then `resolve`, which gives a
//! `spec`, then `lower`. For a syntax tree, `dense` joins what that gives with the machine.

pub mod dense;
pub mod lower;
pub mod resolve;
pub mod spec;
pub mod syntax;
