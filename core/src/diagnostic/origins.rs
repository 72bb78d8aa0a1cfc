//! Where each part of a plain grammar was written, so that messages speak of the user's text.

use super::Site;
use super::notation::Notation;
use crate::grammar::{Grammar, ProductionId, TokenId};

#[derive(Clone, Debug, Default)]
pub struct Origins {
    pub notation: Notation,
    /// By `TokenId`.
    pub tokens: Vec<TokenOrigin>,
    /// By `RuleId`.
    pub rules: Vec<RuleOrigin>,
    /// By `ProductionId`.
    pub productions: Vec<ProductionOrigin>,
    pub forks: Vec<ForkOrigin>,
    /// Each `#[weight]`, unless a warning about it is allowed.
    pub weights: Vec<Site>,
    /// The tokens that may be advised to get `#[same_line]`, since skipped text can start their line.
    pub line_starters: Vec<TokenId>,
    /// Whether flags, `!` or gap attributes may have taken written arms out of the grammar.
    pub has_dropped_arms: bool,
}

impl Origins {
    /// Whether it belongs to a repetition or to `any`, which have no arms that a user could mark.
    pub(crate) fn is_list(&self, grammar: &Grammar, production: ProductionId) -> bool {
        matches!(
            self.rules[grammar.production(production).rule.index()].kind,
            RuleKind::List | RuleKind::Any
        )
    }
}

/// A `#[fork]`, and the productions that it reaches.
#[derive(Clone, Debug)]
pub struct ForkOrigin {
    pub site: Site,
    pub allows_unused: bool,
    pub productions: Vec<ProductionId>,
}

#[derive(Clone, Debug, Default)]
pub struct TokenOrigin {
    /// Its declaration, or else its first use.
    pub site: Site,
    /// Its mention in a precedence line, unless a warning about that is allowed.
    pub precedence_site: Option<Site>,
}

#[derive(Clone, Debug)]
pub struct RuleOrigin {
    pub site: Site,
    pub kind: RuleKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RuleKind {
    /// Declared by the user, who could mark it `#[inline]`.
    Named,
    /// Made for a repetition, and named as that is written: `ID+`.
    List,
    /// Made for `any<NAME>`.
    Any,
    /// Made for the end of an arm with many optional parts, and named as that end is written.
    Tail,
}

#[derive(Clone, Debug, Default)]
pub struct ProductionOrigin {
    /// The arm, or for a list the repetition. All productions expanded from one arm share it,
    /// and an attribute on the arm reaches them all.
    pub site: Site,
    /// The arm's `#[prefer]`, unless a warning about that is allowed.
    pub prefer_site: Option<Site>,
}
