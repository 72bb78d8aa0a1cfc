//! What `#[parser(...)]` chooses.

use crate::diagnostic::Site;
use crate::grammar::{Grammar, ProductionId, TokenId};
use crate::lr::Construction;
use std::fmt;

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
    /// IELR with `#[fork]` on every arm.
    Glr,
    /// IELR states, and up to this many tokens (two or more) where one does not decide.
    LrK(usize),
    /// `ll1` is `Ll(1)`.
    Ll(usize),
}

impl Algorithm {
    pub fn all() -> impl Iterator<Item = Self> {
        let further = (2..=MAX_LOOKAHEAD).map(Self::LrK).chain((1..=MAX_LOOKAHEAD).map(Self::Ll));
        [Self::Ielr, Self::Lalr, Self::Slr, Self::Lr0, Self::Lr1, Self::Glr]
            .into_iter()
            .chain(further)
    }

    /// The algorithm that `#[parser(...)]` spells so.
    pub fn named(name: &str) -> Option<Self> {
        match name {
            // `lr(k)` starts from IELR's states whatever `k` is.
            "lr(1)" => Some(Self::Ielr),
            "ll(1)" => Some(Self::Ll(1)),
            _ => Self::all().find(|algorithm| algorithm.to_string() == name),
        }
    }

    /// The LR states that it starts from. LL has none, and is shown with the default's.
    pub fn construction(self) -> Construction {
        match self {
            Self::Lr0 => Construction::Lr0,
            Self::Slr => Construction::Slr,
            Self::Lalr => Construction::Lalr,
            Self::Lr1 => Construction::Lr1,
            Self::Ielr | Self::Glr | Self::LrK(_) | Self::Ll(_) => Construction::Ielr,
        }
    }

    /// Whether it may leave a conflict over this production to parse time.
    pub fn forks(self, grammar: &Grammar, production: ProductionId) -> bool {
        self == Self::Glr || grammar.production(production).forks
    }

    pub fn has_forks(self, grammar: &Grammar) -> bool {
        grammar.productions().any(|production| self.forks(grammar, production))
    }

    /// The most tokens that it looks at to make a choice, forks apart.
    pub fn lookahead(self) -> usize {
        if let Self::Ll(k) | Self::LrK(k) = self { k } else { 1 }
    }
}

/// The name as `#[parser(...)]` spells it.
impl fmt::Display for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Glr => f.write_str("glr"),
            Self::Ll(1) => f.write_str("ll1"),
            Self::Ll(k) => write!(f, "ll({k})"),
            Self::LrK(k) => write!(f, "lr({k})"),
            _ => self.construction().fmt(f),
        }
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
    /// Sets of tokens that only a condition on the parser's state tells apart, so lookahead cannot.
    /// The first of each has a condition.
    pub families: Vec<Vec<TokenId>>,
    /// Whether any entry point has `#[prefix]`.
    pub has_prefixes: bool,
}
