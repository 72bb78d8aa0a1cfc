//! What running an LL table and an LR table have in common.

use std::fmt;

/// The most steps that a run may take without consuming a token or shrinking its stack. Loops are
/// found long before this; it stops grammars whose empty sentence has an enormous derivation.
pub const MAX_IDLE_STEPS: usize = 1_000_000;

/// Why a run did not accept its input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RunError {
    /// The table has no entry for a token.
    Unexpected {
        /// The token's index, or the input's length at its end.
        position: usize,
    },
    /// The parser would go on for ever, or past [`MAX_IDLE_STEPS`], without consuming a token.
    Endless {
        /// The token's index, or the input's length at its end.
        position: usize,
    },
    /// The rule to parse is not a start rule.
    NotAStart,
}

impl fmt::Display for RunError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unexpected { position } => write!(f, "syntax error at token {position}"),
            Self::Endless { position } => write!(f, "the parser never gets past token {position}"),
            Self::NotAStart => write!(f, "the rule is not a start rule"),
        }
    }
}

impl std::error::Error for RunError {}
