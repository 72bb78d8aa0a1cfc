//! The built-in lexer's automaton.

mod definition;

pub use definition::{Definition, Matcher, ModeChange, Pattern};
