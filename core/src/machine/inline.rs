//! Inlines the calls of an LL machine.
//!
//! A caller makes its callee's first move itself, and the callee's loop makes the caller's next.
//! The decisions stay the same, but nothing is predicted or returned, so an LL parser makes as few
//! moves as an LR one. A call stays where more tokens must decide on it, or where the caller could
//! not tell two uses of one rule apart.

use super::{Machine, Move, State};
use crate::grammar::{Grammar, RuleId, StateId, TokenSet};
use indexmap::IndexSet;

/// The most shifts and gotos that are handled; later calls stay. A long chain of calls with many
/// callers would need the product of the two.
const MAX_COPIES: usize = 2_000_000;

/// A state, or a rule's loop with the state in which its caller goes on.
type Key = (StateId, Option<StateId>);

pub fn inline_calls(grammar: &Grammar, machine: &Machine) -> Machine {
    let mut inliner = Inliner { grammar, machine, keys: IndexSet::new(), copies: 0 };
    let starts = machine.starts.iter().map(|&start| inliner.id((start, None))).collect();
    let mut states = Vec::new();
    while let Some(&key) = inliner.keys.get_index(states.len()) {
        states.push(inliner.state(key));
    }
    Machine { states, starts }
}

struct Inliner<'a> {
    grammar: &'a Grammar,
    machine: &'a Machine,
    /// In the order of their new ids.
    keys: IndexSet<Key>,
    copies: usize,
}

impl Inliner<'_> {
    fn id(&mut self, key: Key) -> StateId {
        StateId::new(self.keys.insert_full(key).0)
    }

    fn state(&mut self, (own, caller): Key) -> State {
        let mut state = self.machine[own].clone();
        if let Some(caller) = caller.map(|caller| &self.machine[caller])
            && let Some((_, leaving)) = state.moves.pop()
        {
            state.kernel.extend(&caller.kernel);
            self.take_over(&mut state, caller, &leaving);
        }

        let mut index = 0;
        let mut loops: Vec<(RuleId, StateId)> = Vec::new();
        while let Some((step, tokens)) = state.moves.get(index) {
            if let Move::Predict(root) = *step
                && !tokens.intersects(&state.forks(self.grammar))
                && let Some(own_loop) = self.loop_to_inline(&state, root)
            {
                let (_, tokens) = state.moves.remove(index);
                self.take_over(&mut state, &self.machine[root], &tokens);
                state.gotos.retain(|&goto| goto != own_loop);
                loops.push(own_loop);
            } else {
                index += 1;
            }
        }

        for (_, target) in &mut state.shifts {
            *target = self.id((*target, None));
        }
        for (rule, target) in &mut state.gotos {
            let own_loop = loops.iter().find(|own_loop| own_loop.0 == *rule);
            *target = self.id(own_loop.map_or((*target, None), |&(_, it)| (it, Some(*target))));
        }
        for (step, _) in &mut state.moves {
            if let Move::Predict(root) = step {
                *root = self.id((*root, None));
            }
        }
        state
    }

    /// The rule that `root` begins and its loop, if `caller` can do without the call.
    fn loop_to_inline(&self, caller: &State, root: StateId) -> Option<(RuleId, StateId)> {
        let machine = self.machine;
        let (&(rule, own_loop), leaving) = machine[root].gotos.iter().find_map(|goto| {
            let (Move::Return(_), leaving) = machine[goto.1].moves.last()? else { return None };
            Some((goto, leaving))
        })?;
        let shared = |one: &State, other: &State| {
            one.gotos.iter().filter(|(rule, _)| other.goto(*rule).is_some()).count()
        };
        let is_possible = self.copies < MAX_COPIES
            && shared(&machine[root], caller) == 1
            && shared(&machine[own_loop], &machine[caller.goto(rule)?]) == 0
            && !leaving.intersects(&machine[own_loop].forks(self.grammar));
        is_possible.then_some((rule, own_loop))
    }

    /// Has `state` do what `other` does on `tokens`.
    fn take_over(&mut self, state: &mut State, other: &State, tokens: &TokenSet) {
        state.shifts.extend(other.shifts.iter().filter(|shift| tokens.contains(shift.0)));
        for (step, set) in other.moves.iter().filter(|(_, set)| set.intersects(tokens)) {
            let mut set = set.clone();
            set.intersect_with(tokens);
            state.moves.push((*step, set));
        }
        let taken = state.tokens(self.grammar);
        state.forbidden.extend(other.forbidden.iter().filter(|&&token| !taken.contains(token)));
        state.gotos.extend(&other.gotos);
        state.shifts.sort();
        state.gotos.sort();
        state.forbidden.sort();
        state.forbidden.dedup();
        self.copies += state.shifts.len() + state.gotos.len();
    }
}
