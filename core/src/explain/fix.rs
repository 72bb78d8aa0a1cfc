//! A way out of a conflict, as data: what to write, and what that does to the language.

use crate::grammar::{Associativity, Prefer, ProductionId, RuleId, Symbol, TokenId};
use crate::machine::options::Algorithm;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub edit: Edit,
    /// Which of the explanation's derivations the parser then follows, where it could follow both.
    pub reading: Option<usize>,
    pub loss: Loss,
    /// Whether the grammar is known to have no other conflict either.
    pub accepts_grammar: bool,
}

/// The inputs that have a reading before a fix, and none after it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Loss {
    Impossible,
    /// There may be some, but a bounded search found none.
    NotFound,
    /// One of them, and its start rule.
    Found(RuleId, Vec<TokenId>),
}

/// Changes to the grammar's source, to be made together.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Edit {
    pub algorithm: Option<Algorithm>,
    /// Of those with one place, the loosest comes first.
    pub lines: Vec<Line>,
    /// Each goes on the arms of its productions, which name each arm once.
    pub marks: Vec<(Mark, Vec<ProductionId>)>,
    /// Each goes into the arm of its production.
    pub restrictions: Vec<(Restriction, ProductionId)>,
    /// The rules to mark `#[inline]`.
    pub inline: Vec<RuleId>,
    /// The tokens whose precedence would then decide nothing, and is to be removed.
    pub needless_precedences: Vec<TokenId>,
    /// Likewise for the `#[prefer]` of these productions' arms.
    pub needless_preferences: Vec<ProductionId>,
    /// The shift/reduce and reduce/reduce conflicts, which Bison wants declared under GLR too.
    pub expected: Option<(usize, usize)>,
}

/// A precedence line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Line {
    pub place: Place,
    pub associativity: Associativity,
    pub tokens: Vec<TokenId>,
    /// A new name after the tokens, for a [`Mark::Precedence`].
    pub name: Option<String>,
    /// The new ones among those tokens and that name which languages put in different places.
    pub guesses: Vec<String>,
}

/// Where a line goes. One of the grammar's lines is named by its lowest-numbered token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Above(TokenId),
    InsteadOf(TokenId),
    Last,
}

/// An attribute of an arm.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Mark {
    Precedence(String),
    Prefer(Prefer),
    Fork,
}

/// What is written among the symbols of an arm.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Restriction {
    /// `!X` at its start.
    NotStartingWith(TokenId),
    /// `!X` at its end, where `X` is a choice of these.
    NotBefore(Vec<TokenId>),
    /// `#[same_line]` on this symbol, which it has once.
    SameLine(Symbol),
}

impl Fix {
    pub fn loses_inputs(&self) -> bool {
        matches!(self.loss, Loss::Found(..))
    }
}

impl Edit {
    /// Whether it gives line breaks a meaning.
    pub(super) fn heeds_lines(&self) -> bool {
        self.restrictions.iter().any(|(it, _)| matches!(it, Restriction::SameLine(_)))
    }

    pub fn forks(&self) -> bool {
        self.algorithm == Some(Algorithm::Glr)
            || self.marks.iter().any(|(mark, _)| *mark == Mark::Fork)
    }
}

impl Line {
    pub(super) fn new(place: Place, associativity: Associativity, tokens: Vec<TokenId>) -> Self {
        Self { place, associativity, tokens, name: None, guesses: Vec::new() }
    }
}
