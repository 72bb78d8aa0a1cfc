//! Trying tokens without running actions: to check one before its reductions, to decide at a fork,
//! to list what could have come, and to search for a repair.
//!
//! Nothing here changes the real stack. `correction` only tells whether one token is taken. A `trial`
//! keeps what a token's reductions lead to as a configuration, and the `simulator` follows any number
//! of those. Under GLR a configuration may be a frontier of the graph-structured stack in `readings`.
//!
//! At a fork the `router` lays out a `route`. It finds one among the `precedents`, or else has the
//! `follower` take the readings through the input.

mod alternatives;
mod bits;
mod configuration;
pub(crate) mod correction;
mod distance;
mod follower;
pub(crate) mod implied;
mod precedents;
mod queue;
mod readings;
mod route;
mod router;
mod simulator;
mod stacks;
mod trial;

pub(crate) use configuration::Configuration;
pub(crate) use distance::Distance;
pub(crate) use queue::Queue;
pub(crate) use router::Lookahead;
pub(crate) use simulator::Simulator;
pub(crate) use stacks::{Halt, Stacks, Under};

/// Why no choice can be made for the next token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Blocked {
    /// The token at the cursor cannot come. Past a fork, the queue holds the tokens before it.
    Error,
    /// The source does not have the token at the cursor yet.
    Pending,
}
