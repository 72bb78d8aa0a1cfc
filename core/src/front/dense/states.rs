//! Merges the states that idle reductions lead through, after Pager's "Eliminating unit
//! productions from LR parsers".

use crate::grammar::{Grammar, RuleId, StateId};
use crate::machine::{Machine, Move};
use indexmap::IndexSet;

/// Longer chains are cut, so that the work for a state has a bound.
const MAX_MEMBERS: usize = 32;

/// What a merged state does on a token.
#[derive(Clone, Copy)]
pub enum Action {
    Error,
    Shift(usize),
    /// An index into `moves`.
    Move(usize),
}

pub struct Merged {
    /// The start states come first.
    pub states: Vec<State>,
    /// A prediction names a merged state.
    pub moves: IndexSet<Move>,
}

pub struct State {
    /// By token.
    pub actions: Vec<Action>,
    pub gotos: Vec<(RuleId, usize)>,
}

pub struct Merger<'a> {
    pub grammar: &'a Grammar,
    pub machine: &'a Machine,
    /// By production: whether it has one symbol, and nothing to do.
    pub is_idle: &'a [bool],
}

impl Merger<'_> {
    /// It gives up past `limit` states.
    pub fn merge(&self, limit: usize) -> Option<Merged> {
        let mut all: IndexSet<Vec<StateId>> =
            self.machine.starts.iter().map(|&it| vec![it]).collect();
        let (mut states, mut moves) = (Vec::new(), IndexSet::new());
        while let Some(members) = all.get_index(states.len()).cloned() {
            if all.len() > limit {
                return None;
            }
            let mut gotos = Vec::new();
            for &member in &members {
                for &(rule, target) in &self.machine[member].gotos {
                    gotos.push((rule, all.insert_full(self.members(member, target)).0));
                }
            }
            let actions =
                self.actions(&members, &mut moves, |target| all.insert_full(vec![target]).0);
            states.push(State { actions, gotos });
        }
        Some(Merged { states, moves })
    }

    fn idle_rule(&self, step: Move) -> Option<RuleId> {
        match step {
            Move::Reduce(id) if self.is_idle[id.index()] => Some(self.grammar.production(id).rule),
            _ => None,
        }
    }

    /// `first`, and the states that idle reductions put in its place on top of `under`. No two of
    /// them have a goto on the same rule, so a goto need not know which one it leaves.
    fn members(&self, under: StateId, first: StateId) -> Vec<StateId> {
        let (machine, mut members, mut next) = (self.machine, vec![first], 0);
        while let Some(&member) = members.get(next) {
            next += 1;
            for &(step, _) in &machine[member].moves {
                let Some(target) = self.idle_rule(step).and_then(|it| machine[under].goto(it))
                else {
                    continue;
                };
                let clashes = |&other: &StateId| {
                    let mut gotos = machine[target].gotos.iter();
                    other == target || gotos.any(|goto| machine[other].goto(goto.0).is_some())
                };
                if members.len() < MAX_MEMBERS && !members.iter().any(clashes) {
                    members.push(target);
                }
            }
        }
        members
    }

    fn actions(
        &self,
        members: &[StateId],
        moves: &mut IndexSet<Move>,
        mut number: impl FnMut(StateId) -> usize,
    ) -> Vec<Action> {
        let mut actions = vec![Action::Error; self.grammar.tokens().len()];
        // Each member comes with the tokens that get as far as it.
        let mut pending = vec![(members[0], self.machine[members[0]].tokens(self.grammar))];
        while let Some((member, tokens)) = pending.pop() {
            for &(token, target) in &self.machine[member].shifts {
                if tokens.contains(token) {
                    actions[token.index()] = Action::Shift(number(target));
                }
            }
            for (step, called_for) in &self.machine[member].moves {
                let mut taken = tokens.clone();
                taken.intersect_with(called_for);
                let symbol = self.idle_rule(*step).map(Into::into);
                let is_next =
                    |&&it: &&StateId| symbol.is_some() && self.machine[it].symbol == symbol;
                match members.iter().find(is_next) {
                    _ if taken.is_empty() => {}
                    Some(&next) => pending.push((next, taken)),
                    None => {
                        let step = match *step {
                            Move::Predict(root) => Move::Predict(StateId::new(number(root))),
                            step => step,
                        };
                        let action = Action::Move(moves.insert_full(step).0);
                        taken.iter().for_each(|token| actions[token.index()] = action);
                    }
                }
            }
        }
        actions
    }
}
