//! The bound on an automaton's size.

use super::Construction;
use std::fmt;

/// The most items that the states of one automaton may have in all.
///
/// PostgreSQL's grammar has about 480,000 under IELR, and PHP's 650,000 under canonical
/// LR(1). With thousands of tokens a state's sets of lookaheads outweigh its items, and it counts
/// as one item for each 512 tokens in each set.
pub const MAX_ITEMS: usize = 5_000_000;

/// A construction stopped because it passed [`MAX_ITEMS`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TooLarge {
    /// The construction that was asked for.
    pub construction: Construction,
}

impl fmt::Display for TooLarge {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = self.construction;
        write!(f, "the `{name}` automaton of this grammar passes the limit of {MAX_ITEMS} items")?;
        if name == Construction::Lr1 {
            write!(f, "; use `ielr`, which parses the same way with far fewer states")?;
        }
        Ok(())
    }
}

impl std::error::Error for TooLarge {}

/// How many items take as much memory as `count` sets of tokens.
pub(crate) fn cost_of_sets(count: usize, token_count: usize) -> usize {
    count * token_count / 512
}

/// What is left of [`MAX_ITEMS`].
pub(super) struct Budget(usize);

impl Budget {
    pub fn new() -> Self {
        Self(MAX_ITEMS)
    }

    pub fn spend(&mut self, items: usize) -> Option<()> {
        self.0 = self.0.checked_sub(items)?;
        Some(())
    }
}
