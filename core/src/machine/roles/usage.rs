//! How the whole grammar uses its tokens, which decides what closes the first token of an arm.

use super::spelling::Spelling;
use crate::grammar::written::{WrittenArm, WrittenArms};
use crate::grammar::{RuleId, Symbol, TokenId};
use std::collections::{BTreeMap, BTreeSet};

/// The first token of a way through an arm. Names, numbers and their like are passed over.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct FirstToken {
    pub token: TokenId,
    /// Whether no symbol comes before the token.
    pub starts_arm: bool,
}

/// A token after the first, which may close it.
pub(super) struct Candidate {
    pub token: TokenId,
    pub is_second_symbol: bool,
    pub ends_arm: bool,
}

pub(super) struct Usage<'g> {
    written: &'g WrittenArms,
    spellings: &'g [Spelling<'g>],
    /// By rule and first token: the arms that have a way which starts so.
    arms: BTreeMap<(RuleId, TokenId), Vec<&'g WrittenArm>>,
    /// By first token: the tokens that come after a rule in a way which starts so.
    enclosing: Vec<BTreeSet<TokenId>>,
    /// By token: whether it is the first of some way.
    is_leading: Vec<bool>,
    /// The answers that `requires` has given.
    required: BTreeMap<(RuleId, TokenId, TokenId), bool>,
}

impl<'g> Usage<'g> {
    pub fn new(written: &'g WrittenArms, spellings: &'g [Spelling<'g>]) -> Self {
        let mut usage = Self {
            written,
            spellings,
            arms: BTreeMap::new(),
            enclosing: vec![BTreeSet::new(); spellings.len()],
            is_leading: vec![false; spellings.len()],
            required: BTreeMap::new(),
        };
        written.arms.iter().for_each(|arm| usage.add(arm));
        usage
    }

    fn add(&mut self, arm: &'g WrittenArm) {
        // The state is the first token, with whether a rule has come after it.
        let step = |state: Option<(TokenId, bool)>, symbol: Symbol| match (state, symbol) {
            (None, _) => fixed_token(self.spellings, symbol).map(|first| (first, false)),
            (Some((first, _)), Symbol::Rule(_)) => Some((first, true)),
            (Some((first, is_after_rule)), Symbol::Token(token)) => {
                if is_after_rule {
                    self.enclosing[first.index()].insert(token);
                }
                state
            }
        };
        for (first, _) in self.written.fold_ways(arm, None, step).into_iter().flatten() {
            self.is_leading[first.index()] = true;
            self.arms.entry((arm.rule, first)).or_default().push(arm);
        }
    }

    /// Whether `closes` can hold for this first token at all.
    pub fn may_be_closed(&self, first: FirstToken) -> bool {
        !self.enclosing[first.token.index()].is_empty()
            || first.starts_arm
                && matches!(self.spellings[first.token.index()], Spelling::Punctuation(_))
    }

    /// A keyword closes if the arm cannot do without it, and a mark if it is the opener again.
    pub fn closes(&mut self, rule: RuleId, first: FirstToken, candidate: Candidate) -> bool {
        let Candidate { token, is_second_symbol, ends_arm } = candidate;
        let encloses = || self.enclosing[first.token.index()].contains(&token);
        match (self.spellings[first.token.index()], self.spellings[token.index()]) {
            (Spelling::Keyword, Spelling::Keyword) => {
                encloses() && self.requires(rule, first.token, token)
            }
            // The keyword is outside, as `function` is before `"(" names ")" block "end"`.
            (Spelling::Punctuation(_), Spelling::Keyword) => {
                ends_arm && first.starts_arm && encloses()
            }
            (Spelling::Punctuation(opener), Spelling::Punctuation(closer)) => {
                ends_arm && first.starts_arm && opener == closer && !is_second_symbol
            }
            (_, Spelling::Named) => ends_arm && !self.is_leading[token.index()] && encloses(),
            _ => false,
        }
    }

    /// Whether `later` comes after `first` in each of the rule's ways that start with `first`.
    fn requires(&mut self, rule: RuleId, first: TokenId, later: TokenId) -> bool {
        #[derive(Clone, Copy, PartialEq, Eq, Hash)]
        enum Way {
            BeforeFirst,
            LacksLater,
            NoCounterexample,
        }
        let step = |way: Way, symbol: Symbol| match (way, fixed_token(self.spellings, symbol)) {
            (Way::BeforeFirst, Some(token)) if token == first => Way::LacksLater,
            (Way::BeforeFirst, Some(_)) => Way::NoCounterexample,
            (Way::LacksLater, Some(token)) if token == later => Way::NoCounterexample,
            _ => way,
        };
        let lacks_later = |arm: &&WrittenArm| {
            self.written.fold_ways(arm, Way::BeforeFirst, step).contains(&Way::LacksLater)
        };
        *self.required.entry((rule, first, later)).or_insert_with(|| {
            self.arms.get(&(rule, first)).is_some_and(|arms| !arms.iter().any(lacks_later))
        })
    }
}

/// The symbol as a token, if it is one whose text is always the same.
pub(super) fn fixed_token(spellings: &[Spelling], symbol: Symbol) -> Option<TokenId> {
    match symbol {
        Symbol::Token(token) if !matches!(spellings[token.index()], Spelling::Varying) => {
            Some(token)
        }
        _ => None,
    }
}
