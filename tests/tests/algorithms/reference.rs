//! Canonical LR(1) straight from its definition, and a comparison of other tables with it.

use sentential_core::grammar::{Grammar, Resolution, RuleId, StateId, Symbol, TokenId};
use sentential_core::lr::{Action, Table};
use std::collections::{BTreeMap, BTreeSet};

/// A production's index (`None` for `S' → S`), its rule, the dot and a lookahead.
pub type Item = (Option<usize>, RuleId, usize, TokenId);
pub type ItemSet = BTreeSet<Item>;

/// The item sets of a grammar whose rules all derive something.
pub fn canonical_collection(grammar: &Grammar) -> BTreeSet<ItemSet> {
    let first = first_sets(grammar);
    let kernel = |&start: &RuleId| ItemSet::from([(None, start, 0, TokenId::END)]);
    let mut pending: Vec<ItemSet> = grammar.starts().iter().map(kernel).collect();
    let mut collection = BTreeSet::new();
    while let Some(kernel) = pending.pop() {
        let state = closure(grammar, &first, kernel);
        let mut successors: BTreeMap<Symbol, ItemSet> = BTreeMap::new();
        for &item @ (production, rule, dot, lookahead) in &state {
            if let Some(&next) = rest(grammar, item).first() {
                successors.entry(next).or_default().insert((production, rule, dot + 1, lookahead));
            }
        }
        if collection.insert(state) {
            pending.extend(successors.into_values());
        }
    }
    collection
}

/// LALR by its definition: the union of the sets that differ only in lookaheads.
pub fn merged(collection: &BTreeSet<ItemSet>) -> BTreeSet<ItemSet> {
    let mut by_core: BTreeMap<BTreeSet<_>, ItemSet> = BTreeMap::new();
    for state in collection {
        let core = state.iter().map(|&(production, rule, dot, _)| (production, rule, dot));
        by_core.entry(core.collect()).or_default().extend(state);
    }
    by_core.into_values().collect()
}

pub fn item_set(table: &Table<'_>, state: StateId) -> ItemSet {
    let mut set = ItemSet::new();
    for item in table.items(state) {
        let production = item.production.map(|production| production.index());
        set.extend(item.lookaheads.iter().map(|token| (production, item.rule, item.dot, token)));
    }
    set
}

fn rest(grammar: &Grammar, (production, rule, dot, _): Item) -> Vec<Symbol> {
    let production = production.and_then(|index| grammar.productions().nth(index));
    production.map_or(vec![rule.into()], |id| grammar.production(id).symbols.clone()).split_off(dot)
}

/// By rule, where `None` stands for the empty sentence.
type FirstSets = Vec<BTreeSet<Option<TokenId>>>;

pub fn first_sets(grammar: &Grammar) -> FirstSets {
    let mut sets = vec![BTreeSet::new(); grammar.rules().len()];
    loop {
        let known = sets.clone();
        for production in grammar.productions().map(|id| grammar.production(id)) {
            sets[production.rule.index()].extend(first_of(&known, &production.symbols));
        }
        if sets == known {
            return sets;
        }
    }
}

fn first_of(first: &FirstSets, symbols: &[Symbol]) -> BTreeSet<Option<TokenId>> {
    let mut set = BTreeSet::from([None]);
    for symbol in symbols {
        match symbol {
            _ if !set.remove(&None) => break,
            Symbol::Token(token) => _ = set.insert(Some(*token)),
            Symbol::Rule(rule) => set.extend(&first[rule.index()]),
        }
    }
    set
}

fn closure(grammar: &Grammar, first: &FirstSets, mut state: ItemSet) -> ItemSet {
    let mut pending = Vec::from_iter(state.clone());
    while let Some(item) = pending.pop() {
        let [Symbol::Rule(rule), ref after @ ..] = rest(grammar, item)[..] else { continue };
        for token in first_of(first, after) {
            for production in grammar.alternatives(rule) {
                let added = (Some(production.index()), rule, 0, token.unwrap_or(item.3));
                pending.extend(state.insert(added).then_some(added));
            }
        }
    }
    state
}

/// Walks both automata in step, and returns the first place where `table` decides differently.
/// It may reduce where `canonical` has no entry, but not where `nonassoc` forbids the token.
pub fn disagreement(canonical: &Table<'_>, table: &Table<'_>) -> Option<String> {
    let grammar = canonical.grammar();
    let forbidding =
        canonical.settled().iter().filter(|choice| choice.resolution == Resolution::Error);
    let forbidden: BTreeSet<_> = forbidding.map(|choice| (choice.state, choice.token)).collect();
    let mut pending: Vec<_> =
        canonical.states().zip(table.states()).take(grammar.starts().len()).collect();
    let mut seen = vec![Vec::new(); canonical.states().len()];
    while let Some((ours, theirs)) = pending.pop() {
        if seen[ours.index()].contains(&theirs) {
            continue;
        }
        seen[ours.index()].push(theirs);
        for token in grammar.tokens() {
            match (canonical.action(ours, token), table.action(theirs, token)) {
                (Some(Action::Shift(ours)), Some(Action::Shift(theirs))) => {
                    pending.push((ours, theirs))
                }
                (None, Some(Action::Reduce(_))) if !forbidden.contains(&(ours, token)) => {}
                (wanted, found) if wanted == found => {}
                (wanted, found) => return Some(format!("{found:?}, not {wanted:?}, on {token:?}")),
            }
        }
        let gotos = canonical.gotos(ours).iter().zip(table.gotos(theirs));
        pending.extend(gotos.map(|(ours, theirs)| (ours.1, theirs.1)));
    }
    None
}
