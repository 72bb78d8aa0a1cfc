//! The engine: one loop that runs the automaton, for LL and LR and for every method.
//!
//! The loop is in `tokens`. It is generic over its [`Feed`](crate::source::Feed) and its [`Sink`],
//! and is the only large function that users compile for each grammar. Whatever is rare makes it
//! pause. The [`Parser`] then asks the lookahead what to do, and enters the loop again.

mod conditions;
mod evaluator;
mod parser;
mod replay;
mod sink;
mod tokens;

pub(crate) use replay::{Move, Presented, Rereading, Revisable};
pub(crate) use sink::{Failed, Given, Popped, Step};

pub use conditions::Shared;
pub use evaluator::Evaluator;
pub use parser::{Parser, Stop, TableSource};
pub use sink::{Nothing, Sink};
