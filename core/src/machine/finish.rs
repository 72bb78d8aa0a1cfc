//! Which shifts lead towards the end of a sentence, so that recovery can complete a cut-off input
//! without trying every construct that could be opened on the way.

use super::Machine;
use crate::analysis::Analysis;
use crate::grammar::{Grammar, ProductionId, Symbol};

/// Whether each state continues an arm, or begins one of its rule's shortest. Going once more
/// round a left recursion is neither.
pub(super) fn finishing(grammar: &Grammar, machine: &Machine) -> Vec<bool> {
    let analysis = Analysis::new(grammar);
    let shortest = |rule| analysis.shortest_length(rule).unwrap_or(usize::MAX);
    let is_shortest = |id| {
        let production = grammar.production(id);
        let length = production.symbols.iter().fold(0_usize, |sum, symbol| match *symbol {
            Symbol::Token(_) => sum.saturating_add(1),
            Symbol::Rule(rule) => sum.saturating_add(shortest(rule)),
        });
        length == shortest(production.rule)
    };
    let is_shortest: Vec<bool> = grammar.productions().map(is_shortest).collect();
    let finishes = |&(id, read): &(ProductionId, usize)| match read {
        1 => is_shortest[id.index()],
        2 => grammar.production(id).symbols[0] != Symbol::Rule(grammar.production(id).rule),
        _ => true,
    };
    machine.states.iter().map(|state| state.kernel.iter().any(finishes)).collect()
}
