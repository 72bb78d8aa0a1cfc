//! The tokens that a state is sure to take, whatever lies under it.

use super::plan::Plan;
use sentential_core::grammar::{Grammar, StateId, TokenSet};
use sentential_core::machine::{Machine, Move};

/// By state. A reduction is taken to lead to any goto of its rule, so some tokens may be missing.
pub fn certain_tokens(grammar: &Grammar, machine: &Machine, plan: &Plan) -> Vec<TokenSet> {
    let mut certain: Vec<TokenSet> = machine.states.iter().map(|it| it.tokens(grammar)).collect();
    loop {
        let mut changed = false;
        for (index, state) in machine.states.iter().enumerate().rev() {
            let mut tokens = state.shifted(grammar);
            for (step, called_for) in &state.moves {
                let next: Vec<StateId> = match (*step, step.ended_rule(grammar)) {
                    (_, Some(rule)) => plan.gotos[rule.index()].keys().copied().collect(),
                    (Move::Reduce(empty), _) => {
                        state.goto(grammar.production(empty).rule).into_iter().collect()
                    }
                    (Move::Predict(root), _) => vec![root],
                    _ => Vec::new(),
                };
                let mut taken = called_for.clone();
                next.iter().for_each(|next| taken.intersect_with(&certain[next.index()]));
                tokens.union_with(&taken);
            }
            changed |= certain[index] != tokens;
            certain[index] = tokens;
        }
        if !changed {
            return certain;
        }
    }
}
