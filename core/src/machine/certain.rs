//! The tokens that a state is sure to take, whatever lies under it.
//!
//! Tables merge states, so a token that has a reduction may still be refused afterwards. No action
//! may run for such a token, and the runtime checks it first unless it is known to be certain.

use super::{Machine, Move, State};
use crate::analysis::nullable_rules;
use crate::grammar::{Grammar, StateId, TokenSet};

/// By state. A reduction is taken to lead to any goto of its rule, so some tokens may be missing.
/// So is each token that could meet a fork.
pub fn certain_tokens(grammar: &Grammar, machine: &Machine) -> Vec<TokenSet> {
    let mut targets = vec![Vec::new(); grammar.rules().len()];
    let mut is_target = vec![false; machine.states.len()];
    for state in &machine.states {
        for &(rule, target) in &state.gotos {
            // Once unit reductions are eliminated, several rules may lead to one state.
            let is_known = std::mem::replace(&mut is_target[target.index()], true);
            if !is_known || !targets[rule.index()].contains(&target) {
                targets[rule.index()].push(target);
            }
        }
    }
    let without_forks = |state: &State| {
        let mut tokens = state.tokens(grammar);
        if !state.moves.is_empty() {
            tokens.subtract(&state.forks(grammar));
        }
        tokens
    };
    let mut certain: Vec<TokenSet> = machine.states.iter().map(without_forks).collect();
    for index in endless_states(grammar, machine) {
        machine.states[index].moves.iter().for_each(|(_, tokens)| certain[index].subtract(tokens));
    }
    while narrow(grammar, machine, &targets, &mut certain) {}
    certain
}

/// The states from which the stack might grow without end in front of one token, as it can where
/// precedence has resolved a conflict. All that is pushed then derives nothing, and some state repeats.
fn endless_states(grammar: &Grammar, machine: &Machine) -> Vec<usize> {
    let is_nullable = nullable_rules(grammar);
    let mut open = Vec::from_iter(0..machine.states.len());
    let mut is_open = vec![true; open.len()];
    loop {
        let count = open.len();
        open.retain(|&index| {
            let mut gotos = machine.states[index].gotos.iter();
            is_open[index] = gotos.any(|it| is_nullable[it.0.index()] && is_open[it.1.index()]);
            is_open[index]
        });
        if open.len() == count {
            return open;
        }
    }
}

/// One round toward the greatest fixed point. `targets` has the gotos of each rule. Tells whether
/// any set has shrunk.
fn narrow(
    grammar: &Grammar,
    machine: &Machine,
    targets: &[Vec<StateId>],
    certain: &mut [TokenSet],
) -> bool {
    let mut after_rule: Vec<Option<TokenSet>> = vec![None; targets.len()];
    let mut has_shrunk = false;
    for (index, state) in machine.states.iter().enumerate() {
        for (step, tokens) in &state.moves {
            let next = match (*step, step.ended_rule(grammar)) {
                (_, Some(rule)) => after_rule[rule.index()].get_or_insert_with(|| {
                    let mut all = grammar.token_set();
                    grammar.tokens().for_each(|token| _ = all.insert(token));
                    targets[rule.index()]
                        .iter()
                        .for_each(|it| all.intersect_with(&certain[it.index()]));
                    all
                }),
                (Move::Reduce(empty), _) => match state.goto(grammar.production(empty).rule) {
                    Some(target) => &certain[target.index()],
                    None => continue,
                },
                (Move::Predict(root), _) => &certain[root.index()],
                _ => continue,
            };
            let mut doubtful = tokens.clone();
            doubtful.subtract(next);
            if doubtful.intersects(&certain[index]) {
                certain[index].subtract(&doubtful);
                has_shrunk = true;
            }
        }
    }
    has_shrunk
}
