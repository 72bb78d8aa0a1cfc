//! The recognisers that go with the Chomsky form and the pushdown automaton.

use sentential_core::grammar::{Grammar, RuleId, Symbol, TokenId};
use sentential_core::transform::Pushdown;
use std::collections::{BTreeMap, BTreeSet};

/// Cocke, Younger and Kasami. It sees only the productions that are in Chomsky form.
pub fn cyk(grammar: &Grammar, start: RuleId, input: &[TokenId]) -> bool {
    let size = input.len();
    let mut derives = vec![vec![vec![false; grammar.rules().len()]; size + 1]; size + 1];
    for length in 0..=size {
        for from in 0..=size - length {
            let to = from + length;
            for production in grammar.productions().map(|id| grammar.production(id)) {
                derives[from][to][production.rule.index()] |= match production.symbols[..] {
                    [] => size == 0,
                    [Symbol::Token(token)] => input[from..to] == [token],
                    [Symbol::Rule(left), Symbol::Rule(right)] => (from + 1..to).any(|cut| {
                        derives[from][cut][left.index()] && derives[cut][to][right.index()]
                    }),
                    _ => false,
                };
            }
        }
    }
    derives[0][size][start.index()]
}

/// Follows all runs at once, as one run may push for ever: for each position and top symbol, it
/// finds the positions at which a run can have taken that symbol off the stack.
pub fn accepts(automaton: &Pushdown, start: RuleId, input: &[TokenId]) -> bool {
    let mut pops: BTreeMap<(usize, Symbol), BTreeSet<usize>> = BTreeMap::new();
    for from in (0..=input.len()).rev() {
        let mut is_growing = true;
        while std::mem::take(&mut is_growing) {
            for transition in &automaton.transitions {
                let mut ends = match transition.read {
                    None => BTreeSet::from([from]),
                    Some(token) if input.get(from) == Some(&token) => BTreeSet::from([from + 1]),
                    Some(_) => continue,
                };
                for &symbol in &transition.push {
                    ends = ends
                        .iter()
                        .flat_map(|&at| pops.get(&(at, symbol)))
                        .flatten()
                        .copied()
                        .collect();
                }
                let known = pops.entry((from, transition.pop)).or_default();
                is_growing |= !ends.is_subset(known);
                known.extend(ends);
            }
        }
    }
    pops.get(&(0, start.into())).is_some_and(|ends| ends.contains(&input.len()))
}
