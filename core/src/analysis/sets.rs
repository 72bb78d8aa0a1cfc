//! Reachability, FIRST and FOLLOW. Each looks only at the productions marked `usable`.

use super::graph::{NarrowEdge, propagate_narrowly};
use crate::grammar::{Grammar, Symbol, TokenId, TokenSet};

pub(super) fn reachable(grammar: &Grammar, usable: &[bool]) -> Vec<bool> {
    let mut reached = vec![false; grammar.rules().len()];
    let mut pending = grammar.starts().to_vec();
    while let Some(rule) = pending.pop() {
        if std::mem::replace(&mut reached[rule.index()], true) {
            continue;
        }
        for &id in grammar.alternatives(rule).iter().filter(|id| usable[id.index()]) {
            for symbol in &grammar.production(id).symbols {
                if let Symbol::Rule(used) = symbol {
                    pending.push(*used);
                }
            }
        }
    }
    reached
}

pub(super) fn first(grammar: &Grammar, usable: &[bool], nullable: &[bool]) -> Vec<TokenSet> {
    let mut sets = vec![grammar.token_set(); nullable.len()];
    let (mut begins_with, mut narrow) = (vec![Vec::new(); nullable.len()], Vec::new());
    for id in grammar.productions().filter(|id| usable[id.index()]) {
        let production = grammar.production(id);
        let (from, mut barred) = (production.rule.index(), Vec::new());
        for (position, symbol) in production.symbols.iter().enumerate() {
            if !production.filters.is_empty() {
                barred.extend(production.barred(position));
            }
            match symbol {
                Symbol::Token(token) => {
                    for column in grammar.columns.of(*token) {
                        if !barred.contains(&column) {
                            sets[from].insert(column);
                        }
                    }
                    break;
                }
                Symbol::Rule(rule) if barred.is_empty() => begins_with[from].push(rule.index()),
                Symbol::Rule(rule) => {
                    narrow.push(NarrowEdge::without(grammar, from, rule.index(), &barred));
                }
            }
            if matches!(symbol, Symbol::Rule(rule) if !nullable[rule.index()]) {
                break;
            }
        }
    }
    propagate_narrowly(&begins_with, &narrow, &mut sets);
    sets
}

pub(super) fn follow(
    grammar: &Grammar,
    usable: &[bool],
    nullable: &[bool],
    first: &[TokenSet],
) -> Vec<TokenSet> {
    let reached = reachable(grammar, usable);
    let mut sets = vec![grammar.token_set(); nullable.len()];
    let (mut ends, mut narrow) = (vec![Vec::new(); nullable.len()], Vec::new());
    for start in grammar.starts() {
        sets[start.index()].insert(TokenId::END);
    }
    for id in grammar.productions() {
        let production = grammar.production(id);
        if !usable[id.index()] || !reached[production.rule.index()] {
            continue;
        }
        let (mut after, mut at_end) = (grammar.token_set(), true);
        let mut barred = Vec::new();
        for (position, symbol) in production.symbols.iter().enumerate().rev() {
            if !production.filters.is_empty() {
                after.remove_all(production.barred(position + 1));
                barred.extend(production.barred(position + 1));
            }
            match symbol {
                Symbol::Token(token) => {
                    (after, at_end) = (grammar.token_set(), false);
                    grammar.columns.of(*token).for_each(|column| _ = after.insert(column));
                }
                Symbol::Rule(rule) => {
                    sets[rule.index()].union_with(&after);
                    if at_end && barred.is_empty() {
                        ends[rule.index()].push(production.rule.index());
                    } else if at_end {
                        narrow.push(NarrowEdge::without(
                            grammar,
                            rule.index(),
                            production.rule.index(),
                            &barred,
                        ));
                    }
                    if nullable[rule.index()] {
                        after.union_with(&first[rule.index()]);
                    } else {
                        (after, at_end) = (first[rule.index()].clone(), false);
                    }
                }
            }
        }
    }
    propagate_narrowly(&ends, &narrow, &mut sets);
    sets
}
