//! Which shifts lead towards the end of a sentence, so that recovery can complete a cut-off input
//! without trying every construct that could be opened on the way.

use super::Machine;
use crate::grammar::{Grammar, ProductionId, Symbol};

/// Whether each state continues an arm, or begins one of its rule's shortest. Going once more
/// round a left recursion is neither.
pub(super) fn finishing(grammar: &Grammar, machine: &Machine) -> Vec<bool> {
    let shortest = shortest_lengths(grammar);
    let finishes = |&(id, read): &(ProductionId, usize)| {
        let production = grammar.production(id);
        match read {
            1 => length(&production.symbols, &shortest) == shortest[production.rule.index()],
            2 => production.symbols[0] != Symbol::Rule(production.rule),
            _ => true,
        }
    };
    machine.states.iter().map(|state| state.kernel.iter().any(finishes)).collect()
}

fn shortest_lengths(grammar: &Grammar) -> Vec<usize> {
    let mut shortest = vec![usize::MAX; grammar.rules().len()];
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for production in grammar.productions().rev().map(|id| grammar.production(id)) {
            let length = length(&production.symbols, &shortest);
            if length < shortest[production.rule.index()] {
                shortest[production.rule.index()] = length;
                changed = true;
            }
        }
    }
    shortest
}

fn length(symbols: &[Symbol], shortest: &[usize]) -> usize {
    symbols.iter().fold(0, |sum, symbol| match symbol {
        Symbol::Token(_) => sum.saturating_add(1),
        Symbol::Rule(rule) => sum.saturating_add(shortest[rule.index()]),
    })
}
