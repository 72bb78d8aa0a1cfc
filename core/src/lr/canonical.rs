//! Canonical LR(1): a copy of a core for every combination of lookaheads that reaches it.

use super::automaton::{Automaton, State};
use super::cores::{Core, Cores};
use super::limit::Budget;
use crate::collections::Interner;
use crate::grammar::{Grammar, TokenSet};
use indexmap::IndexSet;

/// `None` past the size limit.
pub(super) fn split(grammar: &Grammar, cores: &Cores) -> Option<Automaton> {
    let mut sets = IndexSet::from([grammar.token_set()]);
    // A key is a core, followed by the number in `sets` of each kernel item's lookaheads.
    let mut keys = Interner::default();
    for start in 0..grammar.starts().len() {
        keys.intern(&[start, 0]);
    }
    let (mut states, mut budget, mut key) = (Vec::new(), Budget::new(), Vec::new());
    while states.len() < keys.len() {
        let (index, known) = (keys.key(states.len())[0], keys.len());
        let core = &cores.states[index];
        let slots = slot_sets(core, &keys.key(states.len())[1..], &mut sets);
        let (slots, sources) = (slots.as_slice(), core.sources.as_slice());
        let mut targets = Vec::with_capacity(core.transitions.len());
        for transition in &core.transitions {
            let mut source = transition.sources;
            let end = source + cores.states[transition.target].kernel.len();
            key.clear();
            key.push(transition.target);
            while source < end {
                key.push(slots[sources[source]]);
                source += 1;
            }
            targets.push(keys.intern(&key));
        }
        // Paying on discovery stops a hopeless construction long before its queue is worked off.
        for new in known..keys.len() {
            budget.spend(cores.states[keys.key(new)[0]].cost(cores.items.token_count))?;
        }
        states.push(State { core: index, targets });
    }
    Some(Automaton { states })
}

fn slot_sets(core: &Core, kernel: &[usize], sets: &mut IndexSet<TokenSet>) -> Vec<usize> {
    let mut slots = kernel.to_vec();
    for goto in &core.gotos {
        let set = goto.lookaheads(|item| &sets[kernel[item]]);
        slots.push(sets.insert_full(set).0);
    }
    slots
}
