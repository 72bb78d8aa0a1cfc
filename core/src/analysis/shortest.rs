//! Shortest sentences, by Knuth's generalisation of Dijkstra's algorithm.

use crate::grammar::{Grammar, ProductionId, Symbol};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

#[derive(Clone, Debug)]
pub(super) struct Shortest {
    pub length: usize,
    pub production: ProductionId,
    pub symbols: Vec<Symbol>,
}

/// The shortest derivation of each rule, and whether each production derives anything.
pub(super) fn find(grammar: &Grammar) -> (Vec<Option<Shortest>>, Vec<bool>) {
    let mut users = vec![Vec::new(); grammar.rules().len()];
    let mut unknown = vec![0_usize; grammar.productions().len()];
    // The tokens and then the steps of a derivation, so that ties go to the smaller tree.
    let mut costs = vec![(0_usize, 1_usize); unknown.len()];
    let mut ready = BinaryHeap::new();
    for id in grammar.productions() {
        for symbol in &grammar.production(id).symbols {
            match symbol {
                Symbol::Token(_) => costs[id.index()].0 += 1,
                Symbol::Rule(rule) => {
                    users[rule.index()].push(id);
                    unknown[id.index()] += 1;
                }
            }
        }
        if unknown[id.index()] == 0 {
            ready.push(Reverse((costs[id.index()], id)));
        }
    }

    let mut shortest = vec![None; users.len()];
    while let Some(Reverse(((length, steps), id))) = ready.pop() {
        let production = grammar.production(id);
        let rule = production.rule.index();
        if shortest[rule].is_some() {
            continue;
        }
        shortest[rule] =
            Some(Shortest { length, production: id, symbols: production.symbols.clone() });
        for &user in &users[rule] {
            let cost = &mut costs[user.index()];
            *cost = (cost.0.saturating_add(length), cost.1.saturating_add(steps));
            unknown[user.index()] -= 1;
            if unknown[user.index()] == 0 {
                ready.push(Reverse((*cost, user)));
            }
        }
    }
    (shortest, unknown.iter().map(|&count| count == 0).collect())
}
