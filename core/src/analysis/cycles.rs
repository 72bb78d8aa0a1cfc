//! Rules that lead back to themselves without reading a token.

use super::{Analysis, graph::components};
use crate::grammar::{Grammar, ProductionId, Symbol};
use std::collections::VecDeque;

/// The ways in which a reachable rule derives just itself, one for each strongly connected
/// component of such rules.
///
/// In a cycle, each production derives the rule of the next, and the last that of the first.
pub fn cycles(grammar: &Grammar, analysis: &Analysis) -> Vec<Vec<ProductionId>> {
    find(grammar, analysis, &|rest| analysis.all_nullable(rest))
}

/// The ways in which a reachable rule begins with itself, one for each strongly connected component
/// of such rules.
///
/// In a cycle, each production begins with the rule of the next, and the last with that of the
/// first, possibly after nullable rules.
pub fn left_recursion(grammar: &Grammar, analysis: &Analysis) -> Vec<Vec<ProductionId>> {
    find(grammar, analysis, &|_| true)
}

fn find(
    grammar: &Grammar,
    analysis: &Analysis,
    may_remain: &dyn Fn(&[Symbol]) -> bool,
) -> Vec<Vec<ProductionId>> {
    let mut edges = vec![Vec::new(); grammar.rules().len()];
    let mut labels = vec![Vec::new(); edges.len()];
    for id in grammar.productions() {
        let production = grammar.production(id);
        if !analysis.reachable(production.rule) {
            continue;
        }
        for (position, symbol) in production.symbols.iter().enumerate() {
            let Symbol::Rule(rule) = *symbol else { break };
            if may_remain(&production.symbols[position + 1..]) {
                edges[production.rule.index()].push(rule.index());
                labels[production.rule.index()].push(id);
            }
            if !analysis.nullable(rule) {
                break;
            }
        }
    }

    let mut found = Vec::new();
    let mut sccs = vec![usize::MAX; edges.len()];
    let mut reached_by = vec![None; edges.len()];
    components(&edges, |members| {
        let root = members.iter().copied().min().unwrap_or_default();
        for &member in members {
            sccs[member] = root;
        }
        let mut queue = VecDeque::from([root]);
        while let Some(rule) = queue.pop_front() {
            for (&next, &label) in edges[rule].iter().zip(&labels[rule]) {
                if sccs[next] == root && reached_by[next].is_none() {
                    reached_by[next] = Some(label);
                    queue.push_back(next);
                }
            }
        }
        found.extend(cycle_through(grammar, root, &reached_by));
    });
    found.sort();
    found
}

fn cycle_through(
    grammar: &Grammar,
    root: usize,
    reached_by: &[Option<ProductionId>],
) -> Option<Vec<ProductionId>> {
    let (mut cycle, mut rule) = (Vec::new(), root);
    while cycle.is_empty() || rule != root {
        let production = reached_by[rule]?;
        cycle.push(production);
        rule = grammar.production(production).rule.index();
    }
    cycle.reverse();
    Some(cycle)
}
