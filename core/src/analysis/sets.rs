//! Reachability, FIRST and FOLLOW. Each looks only at the productions marked `usable`.

use super::graph::propagate;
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
    let mut begins_with = vec![Vec::new(); nullable.len()];
    for id in grammar.productions().filter(|id| usable[id.index()]) {
        let production = grammar.production(id);
        for symbol in &production.symbols {
            match symbol {
                Symbol::Token(token) => {
                    sets[production.rule.index()].insert(*token);
                    break;
                }
                Symbol::Rule(rule) => {
                    begins_with[production.rule.index()].push(rule.index());
                    if !nullable[rule.index()] {
                        break;
                    }
                }
            }
        }
    }
    propagate(&begins_with, &mut sets);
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
    let mut ends = vec![Vec::new(); nullable.len()];
    for start in grammar.starts() {
        sets[start.index()].insert(TokenId::END);
    }
    for id in grammar.productions() {
        let production = grammar.production(id);
        if !usable[id.index()] || !reached[production.rule.index()] {
            continue;
        }
        let (mut after, mut at_end) = (grammar.token_set(), true);
        for symbol in production.symbols.iter().rev() {
            match symbol {
                Symbol::Token(token) => {
                    (after, at_end) = (grammar.token_set(), false);
                    after.insert(*token);
                }
                Symbol::Rule(rule) => {
                    sets[rule.index()].union_with(&after);
                    if at_end {
                        ends[rule.index()].push(production.rule.index());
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
    propagate(&ends, &mut sets);
    sets
}
