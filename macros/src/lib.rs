//! The `grammar!` macro. Use it through the `sentential` crate.

mod diagnostics;
mod lexer;
mod tables;
