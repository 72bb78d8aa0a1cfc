//! The declarations that resolve a choice between a shift and a reduction.

use std::cmp::Ordering;

/// How operators of one level group.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Associativity {
    /// `a - b - c` is `(a - b) - c`.
    Left,
    /// `a ^ b ^ c` is `a ^ (b ^ c)`.
    Right,
    /// `a == b == c` is a syntax error.
    NonAssoc,
    /// The level is ordered against others, and a tie within it stays a conflict.
    Unspecified,
}

/// The place of a token among the precedence lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Precedence {
    /// Higher levels bind tighter.
    pub level: u32,
    /// How a tie is broken.
    pub associativity: Associativity,
}

impl Precedence {
    /// A precedence at `level`; higher levels bind tighter.
    pub fn new(level: u32, associativity: Associativity) -> Self {
        Self { level, associativity }
    }

    /// What happens when a production of this precedence meets a token of precedence `token`.
    pub(crate) fn against(self, token: Self) -> Option<Resolution> {
        match (self.level.cmp(&token.level), token.associativity) {
            (Ordering::Greater, _) | (Ordering::Equal, Associativity::Left) => {
                Some(Resolution::Reduce)
            }
            (Ordering::Less, _) | (Ordering::Equal, Associativity::Right) => {
                Some(Resolution::Shift)
            }
            (Ordering::Equal, Associativity::NonAssoc) => Some(Resolution::Error),
            (Ordering::Equal, Associativity::Unspecified) => None,
        }
    }
}

/// A production's standing answer to any shift, which goes before precedence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Prefer {
    /// The reduction yields.
    Shift,
    /// The reduction wins.
    Reduce,
}

/// The outcome of a resolved choice between a shift and a reduction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Resolution {
    /// Shift the token.
    Shift,
    /// Reduce by the production.
    Reduce,
    /// Neither: the token is a syntax error here.
    Error,
}
