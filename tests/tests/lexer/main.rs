//! The built-in lexer: its automaton, its table scanner and its direct code.

mod automaton;
mod direct;
mod fallback;
mod features;
mod linear;
mod oracle;
mod random;
mod support;
mod tables;
mod traps;
