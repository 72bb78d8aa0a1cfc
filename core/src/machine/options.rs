//! What `#[parser(...)]` chooses.

use crate::diagnostic::Site;

/// The most tokens that `ll(k)` and `lr(k)` may look at.
pub const MAX_LOOKAHEAD: usize = 4;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Algorithm {
    Lr0,
    Slr,
    Lalr,
    #[default]
    Ielr,
    Lr1,
    /// IELR states, and up to this many tokens (two or more) where one does not decide.
    LrK(usize),
    /// `ll1` is `Ll(1)`.
    Ll(usize),
}

impl Algorithm {
    /// The most tokens that it looks at to make a choice.
    pub fn lookahead(self) -> usize {
        if let Self::Ll(k) | Self::LrK(k) = self { k } else { 1 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Optimize {
    Speed,
    Size,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ExpectedConflicts {
    pub site: Site,
    pub shift_reduce: usize,
    pub reduce_reduce: usize,
}

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub algorithm: Algorithm,
    /// The algorithm's name in the source, or else the parser's.
    pub algorithm_site: Site,
    pub conflicts: Option<ExpectedConflicts>,
    pub ignore_case: bool,
    pub max_depth: Option<usize>,
    pub optimize: Option<Optimize>,
}
