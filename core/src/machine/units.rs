//! Unit-rule elimination, after Pager's "Eliminating unit productions from LR parsers".
//!
//! An operand may pass through a reduction for each level of the grammar, and most of those have
//! nothing to do. Such an *idle* reduction only puts one state in the place of another, and which
//! one that is follows from the state underneath. So a goto can lead to one merged state that acts
//! as the whole chain would.

use super::{Machine, Move, State};
use crate::grammar::{Grammar, RuleId, StateId, Symbol, TokenId, TokenSet};
use std::collections::BTreeMap;

/// Longer chains are cut, which bounds the work for a state. C's expressions have 17 levels.
const MAX_MEMBERS: usize = 32;

/// A machine with fewer unit reductions. Its start states come first, in their order.
pub struct Merged {
    /// Its states have no kernels.
    pub machine: Machine,
    /// For each of its states, those of the original machine that it acts as, the first one first.
    pub members: Vec<Vec<StateId>>,
}

pub struct Merger<'a> {
    grammar: &'a Grammar,
    original: &'a Machine,
    /// By production.
    is_idle: &'a [bool],
    /// By original state, the rules that its idle reductions lead to.
    idle_rules: Vec<Vec<RuleId>>,
    /// The new number of each state that stands alone, and of each chain.
    singles: Vec<Option<StateId>>,
    chains: BTreeMap<Vec<StateId>, StateId>,
    members: Vec<Vec<StateId>>,
    /// How many more states, and how many more shifts, chains may add to the tables.
    spare_states: usize,
    spare_shifts: usize,
}

impl<'a> Merger<'a> {
    /// `is_idle` tells by production whether it has one symbol and nothing to do.
    pub fn new(
        grammar: &'a Grammar,
        original: &'a Machine,
        is_idle: &'a [bool],
        error_token: Option<TokenId>,
        (spare_states, spare_shifts): (usize, usize),
    ) -> Self {
        let idle_rules =
            original.states.iter().map(|it| idle_rules(grammar, it, is_idle, error_token));
        Self {
            grammar,
            original,
            is_idle,
            idle_rules: idle_rules.collect(),
            singles: vec![None; original.states.len()],
            chains: BTreeMap::new(),
            members: Vec::new(),
            spare_states,
            spare_shifts,
        }
    }

    /// `None` if there is nothing to eliminate.
    pub fn merge(mut self) -> Option<Merged> {
        self.idle_rules.iter().find(|rules| !rules.is_empty())?;
        let starts = self.original.starts.iter().map(|&start| self.single(start)).collect();
        // The successors of a state are the same in each chain that it is a member of.
        let mut linked: Vec<Option<State>> = vec![None; self.original.states.len()];
        let mut states = Vec::new();
        while let Some(members) = self.members.get(states.len()).cloned() {
            for &member in &members {
                if linked[member.index()].is_none() {
                    linked[member.index()] = Some(self.link(member));
                }
            }
            let members = members.iter().filter_map(|it| Some((*it, linked[it.index()].as_ref()?)));
            states.push(self.combine(&Vec::from_iter(members)));
        }
        Some(Merged { machine: Machine { states, starts }, members: self.members })
    }

    fn single(&mut self, state: StateId) -> StateId {
        if let Some(known) = self.singles[state.index()] {
            return known;
        }
        let number = self.add(vec![state]);
        self.singles[state.index()] = Some(number);
        number
    }

    fn add(&mut self, members: Vec<StateId>) -> StateId {
        self.members.push(members);
        StateId::new(self.members.len() - 1)
    }

    /// The original state, with its successors as they are numbered in the new machine.
    fn link(&mut self, id: StateId) -> State {
        let original = &self.original[id];
        let mut state = State { kernel: Vec::new(), ..original.clone() };
        for (_, target) in &mut state.shifts {
            *target = self.successor(original, *target);
        }
        for (_, target) in &mut state.gotos {
            *target = self.successor(original, self.pass_through(original, *target));
        }
        for (step, _) in &mut state.moves {
            if let Move::Predict(root) = step {
                *root = self.single(*root);
            }
        }
        state
    }

    /// The first state from `target` on that can do more than make an idle reduction.
    fn pass_through(&self, under: &State, mut target: StateId) -> StateId {
        while let [rule] = self.idle_rules[target.index()][..]
            && let State { shifts, moves, forbidden, .. } = &self.original[target]
            && (shifts.is_empty() && moves.len() == 1 && forbidden.is_empty())
            && let Some(next) = under.goto(rule)
        {
            target = next;
        }
        target
    }

    /// The new state for `first` on top of `under`.
    #[inline(always)]
    fn successor(&mut self, under: &State, first: StateId) -> StateId {
        if self.idle_rules[first.index()].is_empty() {
            return self.single(first);
        }
        let chain = self.chain(under, first);
        if let Some(&known) = self.chains.get(&chain) {
            return known;
        }
        let shifts = chain.iter().map(|&member| self.original[member].shifts.len()).sum();
        if chain.len() == 1 || self.spare_states == 0 || self.spare_shifts < shifts {
            return self.single(first);
        }
        self.spare_states -= 1;
        self.spare_shifts -= shifts;
        let number = self.add(chain.clone());
        self.chains.insert(chain, number);
        number
    }

    /// `first`, and the states that idle reductions put in its place on top of `under`. No two of
    /// them have a goto on the same rule, so a goto need not know which one it leaves.
    fn chain(&self, under: &State, first: StateId) -> Vec<StateId> {
        let (mut members, mut next) = (vec![first], 0);
        while let Some(&member) = members.get(next) {
            next += 1;
            for target in self.idle_rules[member.index()].iter().filter_map(|&it| under.goto(it)) {
                let clashes = |&other: &StateId| {
                    let (own, others) = (&self.original[target].gotos, &self.original[other]);
                    other == target
                        || !others.gotos.is_empty()
                            && own.iter().any(|it| others.goto(it.0).is_some())
                };
                if members.len() < MAX_MEMBERS && !members.iter().any(clashes) {
                    members.push(target);
                }
            }
        }
        members
    }

    /// The state that acts on each token as the member does which that token would reduce to. Each
    /// member comes with its linked state.
    fn combine(&self, members: &[(StateId, &State)]) -> State {
        if let [(_, only)] = members {
            return (*only).clone();
        }
        let mut state = State { symbol: members[0].1.symbol, ..State::default() };
        // Each member comes with the tokens that get as far as it, which for the first are all.
        let mut pending: Vec<(usize, Option<TokenSet>)> = vec![(0, None)];
        while let Some((index, arriving)) = pending.pop() {
            let (id, member) = members[index];
            let arrives = |token: TokenId| arriving.as_ref().is_none_or(|it| it.contains(token));
            state.shifts.extend(member.shifts.iter().filter(|shift| arrives(shift.0)));
            state.forbidden.extend(member.forbidden.iter().filter(|&&token| arrives(token)));
            for (step, tokens) in &member.moves {
                let mut tokens = tokens.clone();
                arriving.iter().for_each(|arriving| tokens.intersect_with(arriving));
                match self.next_member(members, id, *step) {
                    _ if tokens.is_empty() => {}
                    Some(next) => pending.push((next, Some(tokens))),
                    None => state.moves.push((*step, tokens)),
                }
            }
        }
        members.iter().for_each(|(_, member)| state.gotos.extend(&member.gotos));
        state.shifts.sort_unstable();
        state.gotos.sort_unstable();
        state.forbidden.sort_unstable();
        state
    }

    /// The place among `members` of the state that `step` leads to from `from`, if it is idle.
    fn next_member(
        &self,
        members: &[(StateId, &State)],
        from: StateId,
        step: Move,
    ) -> Option<usize> {
        let Move::Reduce(id) = step else { return None };
        let rule = self.grammar.production(id).rule;
        let is_idle = self.is_idle[id.index()] && self.idle_rules[from.index()].contains(&rule);
        members.iter().position(|(_, member)| is_idle && member.symbol == Some(Symbol::Rule(rule)))
    }
}

/// The rules that the state's idle reductions lead to, as far as those may be eliminated.
fn idle_rules(
    grammar: &Grammar,
    state: &State,
    is_idle: &[bool],
    error_token: Option<TokenId>,
) -> Vec<RuleId> {
    let idle = state.moves.iter().filter_map(|(step, tokens)| match *step {
        Move::Reduce(id) if is_idle[id.index()] => Some((grammar.production(id).rule, tokens)),
        _ => None,
    });
    let idle = Vec::from_iter(idle);
    if idle.is_empty() {
        return Vec::new();
    }
    // Recovery offers `error` to the cells under the top. A merged cell would then act as its first
    // member, which may have been reduced long ago.
    if let Some(error) = error_token
        && (state.shifts.iter().any(|shift| shift.0 == error)
            || state.moves.len() > 1 && state.moves.iter().any(|(_, it)| it.contains(error)))
    {
        return Vec::new();
    }
    // A choice at a fork must stay a move of its own.
    let forks = state.forks(grammar);
    let forked = Vec::from_iter(idle.iter().filter(|it| it.1.intersects(&forks)).map(|it| it.0));
    idle.into_iter().map(|(rule, _)| rule).filter(|rule| !forked.contains(rule)).collect()
}
