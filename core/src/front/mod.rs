//! From the tokens of a `grammar!` call to a plain grammar: `syntax`, then `resolve`, which gives a
//! `spec`, then `lower`.

pub mod lower;
pub mod resolve;
pub mod spec;
pub mod syntax;
