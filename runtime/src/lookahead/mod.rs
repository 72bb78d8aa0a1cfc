//! Trying tokens without running actions: to check one before its reductions, to decide at a fork,
//! to list what could have come, and to search for a repair.
//!
//! Nothing here changes the real stack. `correction` only tells whether one token is taken. A `trial`
//! keeps what a token's reductions lead to as a configuration, and the `simulator` follows any number
//! of those. Under GLR a configuration may be a frontier of the graph-structured stack in `readings`.

mod alternatives;
mod configuration;
pub(crate) mod correction;
mod queue;
mod readings;
mod simulator;
mod stacks;
mod trial;

pub(crate) use configuration::Configuration;
pub(crate) use queue::{Blocked, Lookahead, Queue};
pub(crate) use simulator::Simulator;
pub(crate) use stacks::{Stacks, Under};
