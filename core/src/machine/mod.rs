//! From a plain grammar and an algorithm to a machine, and from that to its tables.

pub mod attempt;
pub mod certain;
pub(crate) mod checks;
pub mod depth;
mod finish;
pub(crate) mod from_lr;
pub(crate) mod inline;
pub mod lookahead;
pub mod options;
pub mod pack;
pub mod quiet;
mod roles;
pub mod tables;
mod units;
pub(crate) mod unused;

pub use crate::pushdown::{Machine, Move, State};
