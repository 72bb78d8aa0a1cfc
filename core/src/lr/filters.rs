//! What the filters of productions bar in one LR(0) state.
//!
//! A filter in front of a rule holds for the items that the closure adds for that rule. No state is
//! copied for it: the barred tokens merely get no shift. That is exact as long as all the items in
//! front of one rule bar the same of its first tokens, since the goto cannot tell which of them has
//! let a token in. Where they differ, the state is *mixed*, and lowering must first split productions.

use super::numbering::{COMPLETE, Items};
use crate::analysis::Analysis;
use crate::grammar::{Grammar, RuleId, TokenId, TokenSet};
use indexmap::IndexSet;
use std::collections::BTreeMap;

/// The number of a set of barred tokens.
pub(super) type Barred = usize;
pub(super) const NOTHING: Barred = 0;
const UNREACHED: Barred = usize::MAX;

pub(super) struct Filters<'a> {
    items: &'a Items,
    analysis: &'a Analysis,
    sets: IndexSet<TokenSet>,
    unions: BTreeMap<(Barred, Barred), Barred>,
    /// By item, what its production's filter bars at the dot.
    own: Vec<Barred>,
    /// By rule, its first items that have a rule after the dot.
    calls: Vec<Vec<usize>>,
    /// By rule, what all the live items in front of it bar in the current state.
    inherited: Vec<Barred>,
    /// The items of the current state that have a rule after the dot. Some may be listed twice.
    callers: Vec<usize>,
}

impl<'a> Filters<'a> {
    /// `None` if the grammar has no filter.
    pub fn new(grammar: &Grammar, analysis: &'a Analysis, items: &'a Items) -> Option<Self> {
        grammar.has_filters().then_some(())?;
        let mut sets = IndexSet::from([grammar.token_set()]);
        let own = items.dotted.iter().map(|place| {
            let barred =
                place.production.map_or(&[][..], |id| grammar.production(id).barred(place.dot));
            if barred.is_empty() {
                return NOTHING;
            }
            let mut set = grammar.token_set();
            barred.iter().for_each(|&token| _ = set.insert(token));
            sets.insert_full(set).0
        });
        let own = own.collect();
        let is_call = |&item: &usize| (items.token_count..COMPLETE).contains(&items.next[item]);
        let calls = items.initial.iter().map(|all| all.iter().copied().filter(is_call).collect());
        Some(Self {
            items,
            analysis,
            sets,
            unions: BTreeMap::new(),
            own,
            calls: calls.collect(),
            inherited: vec![UNREACHED; items.initial.len()],
            callers: Vec::new(),
        })
    }

    /// Makes the state with this kernel the current one.
    pub fn enter(&mut self, kernel: &[usize]) {
        let token_count = self.items.token_count;
        while let Some(item) = self.callers.pop() {
            self.inherited[self.items.next[item] - token_count] = UNREACHED;
        }
        let is_call = |&&item: &&usize| (token_count..COMPLETE).contains(&self.items.next[item]);
        self.callers.extend(kernel.iter().filter(is_call));
        let mut index = 0;
        while index < self.callers.len() {
            let item = self.callers[index];
            index += 1;
            let (barred, rule) = (self.barred(item), self.items.next[item] - token_count);
            let known = self.inherited[rule];
            if known == barred || known == NOTHING || self.bars_rule(barred, rule) {
                continue;
            }
            let shared = if known == UNREACHED { barred } else { self.intersection(known, barred) };
            if shared != known {
                self.inherited[rule] = shared;
                self.callers.extend_from_slice(&self.calls[rule]);
            }
        }
    }

    /// What cannot come next for an item of the current state.
    #[inline(always)]
    pub fn barred(&mut self, item: usize) -> Barred {
        let place = &self.items.dotted[item];
        if place.dot > 0 || place.production.is_none() {
            return self.own[item];
        }
        match (self.own[item], self.inherited[place.rule.index()]) {
            (NOTHING, only) | (only, NOTHING) => only,
            both => self.union(both),
        }
    }

    pub fn set(&self, barred: Barred) -> &TokenSet {
        &self.sets[barred]
    }

    #[inline(always)]
    pub fn bars(&self, barred: Barred, token: TokenId) -> bool {
        barred != NOTHING && self.sets[barred].contains(token)
    }

    /// Whether nothing is left that the rule could match. An item in front of it is then *dead*.
    #[inline(always)]
    pub fn bars_rule(&self, barred: Barred, rule: usize) -> bool {
        let rule = RuleId::new(rule);
        barred != NOTHING
            && !self.analysis.nullable(rule)
            && self.analysis.first(rule).is_subset(&self.sets[barred])
    }

    fn union(&mut self, (left, right): (Barred, Barred)) -> Barred {
        *self.unions.entry((left, right)).or_insert_with(|| {
            let mut set = self.sets[left].clone();
            set.union_with(&self.sets[right]);
            self.sets.insert_full(set).0
        })
    }

    fn intersection(&mut self, left: Barred, right: Barred) -> Barred {
        let mut set = self.sets[left].clone();
        set.intersect_with(&self.sets[right]);
        self.sets.insert_full(set).0
    }

    /// If the current state is mixed, some tokens that make it so, and that each filter in the state
    /// treats alike.
    #[cfg(feature = "generator")]
    pub fn mixed_tokens(&mut self, dead_items: DeadItems) -> Option<TokenSet> {
        let mut mixed = (0..self.callers.len()).find_map(|index| {
            let item = self.callers[index];
            let (barred, rule) =
                (self.barred(item), self.items.next[item] - self.items.token_count);
            let inherited = self.inherited[rule];
            let is_dropped = dead_items == DeadItems::Dropped && self.bars_rule(barred, rule);
            if barred == inherited || inherited == UNREACHED || is_dropped {
                return None;
            }
            let (mut tokens, rule) = (self.sets[barred].clone(), RuleId::new(rule));
            tokens.subtract(&self.sets[inherited]);
            if !self.analysis.nullable(rule) {
                tokens.intersect_with(self.analysis.first(rule));
            }
            (!tokens.is_empty()).then_some(tokens)
        })?;
        let sample = mixed.iter().next()?;
        for &item in &self.callers {
            let own = &self.sets[self.own[item]];
            if own.contains(sample) { mixed.intersect_with(own) } else { mixed.subtract(own) }
        }
        Some(mixed)
    }
}

/// What a construction does with a dead item, where a live one is in front of the same rule.
#[cfg(feature = "generator")]
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum DeadItems {
    Dropped,
    /// LL builds a rule's states once for all callers, so the item stays and makes the state mixed.
    Kept,
}

/// The kernel of a mixed state, and tokens that some of its items bar in front of a rule and others do not.
#[cfg(feature = "generator")]
pub(crate) struct Mixed {
    pub kernel: Vec<super::numbering::DottedProduction>,
    pub tokens: TokenSet,
}
