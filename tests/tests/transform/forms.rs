//! The form that each transformation promises, from its definition.

use sentential_core::analysis::Analysis;
use sentential_core::grammar::{Grammar, Production, RuleId, Symbol};
use std::collections::BTreeSet;

fn productions(grammar: &Grammar) -> impl Iterator<Item = &Production> {
    grammar.productions().map(|id| grammar.production(id))
}

pub fn is_reduced(grammar: &Grammar) -> bool {
    let analysis = Analysis::new(grammar);
    grammar.productions().all(|id| analysis.production_is_productive(id))
        && grammar.rules().all(|rule| analysis.reachable(rule))
}

pub fn is_free_of_empty(grammar: &Grammar) -> bool {
    let is_used = |rule: RuleId| productions(grammar).any(|p| p.symbols.contains(&rule.into()));
    let mut empties = productions(grammar).filter(|production| production.symbols.is_empty());
    empties.all(|empty| grammar.starts().contains(&empty.rule) && !is_used(empty.rule))
}

pub fn is_free_of_units(grammar: &Grammar) -> bool {
    productions(grammar).all(|production| !matches!(production.symbols[..], [Symbol::Rule(_)]))
}

pub fn is_free_of_left_recursion(grammar: &Grammar) -> bool {
    let analysis = Analysis::new(grammar);
    let mut corners: BTreeSet<(RuleId, RuleId)> = BTreeSet::new();
    for production in productions(grammar) {
        for (index, &symbol) in production.symbols.iter().enumerate() {
            match symbol {
                Symbol::Rule(corner) if analysis.all_nullable(&production.symbols[..index]) => {
                    corners.insert((production.rule, corner));
                }
                _ => break,
            }
        }
    }
    // Without a cycle, taking away the edges that lead nowhere further leaves none.
    loop {
        let (size, sources) =
            (corners.len(), corners.iter().map(|edge| edge.0).collect::<BTreeSet<_>>());
        corners.retain(|(_, corner)| sources.contains(corner));
        if corners.len() == size {
            return corners.is_empty();
        }
    }
}

pub fn is_factored(grammar: &Grammar) -> bool {
    let mut seen = BTreeSet::new();
    productions(grammar)
        .all(|production| seen.insert((production.rule, production.symbols.first())))
}

pub fn is_chomsky(grammar: &Grammar) -> bool {
    use Symbol::{Rule, Token};
    is_free_of_empty(grammar)
        && productions(grammar)
            .all(|p| matches!(p.symbols[..], [] | [Token(_)] | [Rule(_), Rule(_)]))
}

pub fn is_greibach(grammar: &Grammar) -> bool {
    let is_in_place =
        |(index, symbol): (usize, &Symbol)| matches!(symbol, Symbol::Token(_)) == (index == 0);
    is_free_of_empty(grammar)
        && productions(grammar).all(|p| p.symbols.iter().enumerate().all(is_in_place))
}
