//! Whether two readings of a fork can both be open at a token that a condition decides, and take it
//! as different answers.
//!
//! Every pair of readings is followed over every input. Only the tops of their stacks are kept, so
//! that there are finitely many pairs, and some that are followed cannot occur.

use super::{Check, Choice, Family, MAX_STEPS, Undecided, predecessors};
use crate::grammar::{Grammar, StateId, TokenId};
use crate::machine::{Machine, Move};
use indexmap::IndexSet;
use std::collections::BTreeSet;

/// How many states of a reading's own are known.
const KNOWN_STATES: usize = 2;

/// The first fork whose outcome may depend on which member of `family` a later token is.
pub fn fork_hanging_on(
    grammar: &Grammar,
    machine: &Machine,
    family: Family<'_>,
) -> Option<(StateId, TokenId)> {
    let predecessors = predecessors(machine);
    let mut check = Check { grammar, machine, predecessors, k: 0, family, steps: MAX_STEPS };
    let cells = machine.states.iter().enumerate().flat_map(|(index, state)| {
        Vec::from_iter(state.forks(grammar).iter().map(|token| (StateId::new(index), token)))
    });
    cells.into_iter().find(|&(state, token)| follow(&mut check, state, token).is_err())
}

fn follow(check: &mut Check, state: StateId, token: TokenId) -> Result<(), Undecided> {
    let mut search = Search { check, hidden: BTreeSet::new(), pairs: IndexSet::new() };
    // A state that is newly hidden may lie under the pairs that have been followed already.
    loop {
        let hidden = search.hidden.len();
        search.run(state, token)?;
        if search.hidden.len() == hidden {
            return Ok(());
        }
    }
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Reading {
    /// Whether some hidden states lie between the pair's base and `top`, which is then not empty.
    is_cut: bool,
    top: Vec<StateId>,
}

/// Two readings between tokens, which have `base` and all under it in common.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Pair {
    base: StateId,
    readings: [Reading; 2],
}

impl Pair {
    fn top(&self, side: usize) -> StateId {
        self.readings[side].top.last().copied().unwrap_or(self.base)
    }

    /// Moves the base up to where they differ, and tells whether they do.
    fn differs(&mut self) -> bool {
        let [left, right] = &mut self.readings;
        if left.is_cut || right.is_cut {
            return true;
        }
        while !left.top.is_empty() && left.top.first() == right.top.first() {
            self.base = left.top.remove(0);
            right.top.remove(0);
        }
        left != right
    }
}

struct Search<'c, 'a> {
    check: &'c mut Check<'a>,
    /// The states that have been cut out of any reading.
    hidden: BTreeSet<StateId>,
    pairs: IndexSet<Pair>,
}

impl Search<'_, '_> {
    fn run(&mut self, state: StateId, token: TokenId) -> Result<(), Undecided> {
        self.pairs.clear();
        let start = Pair { base: state, readings: Default::default() };
        self.read(&start, [token; 2])?;
        let Family { members, may_end_input } = self.check.family;
        let mut next = 0;
        while let Some(pair) = self.pairs.get_index(next).cloned() {
            let tokens = self.check.machine[pair.top(0)].tokens(self.check.grammar);
            for token in tokens.iter() {
                self.read(&pair, [token; 2])?;
                if members.contains(&token) {
                    let others = members.iter().copied().filter(|&other| other != token);
                    for other in others.chain(may_end_input.then_some(TokenId::END)) {
                        self.read(&pair, [token, other])?;
                    }
                }
            }
            next += 1;
        }
        Ok(())
    }

    /// Each reading takes its token. Both orders of a pair come here, as the fork makes both.
    fn read(&mut self, pair: &Pair, tokens: [TokenId; 2]) -> Result<(), Undecided> {
        for (pair, left) in self.moves(pair.clone(), 0, tokens[0])? {
            for (mut pair, right) in self.moves(pair, 1, tokens[1])? {
                if !pair.differs() {
                    continue;
                } else if tokens[0] != tokens[1] {
                    return Err(Undecided);
                } else if let (Some(left), Some(right)) = (left, right) {
                    self.insert(&mut pair.readings[0], usize::MAX, left);
                    self.insert(&mut pair.readings[1], usize::MAX, right);
                    self.pairs.insert(pair);
                }
            }
        }
        Ok(())
    }

    /// The ways in which one reading comes to shift the token, each with the state that it would
    /// shift to, or to accept.
    fn moves(
        &mut self,
        pair: Pair,
        side: usize,
        token: TokenId,
    ) -> Result<Vec<(Pair, Option<StateId>)>, Undecided> {
        let (mut reached, mut ready, mut next) = (IndexSet::from([pair]), Vec::new(), 0);
        while let Some(pair) = reached.get_index(next).cloned() {
            self.check.spend()?;
            for choice in self.check.choices(pair.top(side), token) {
                let Choice::Move(Move::Reduce(id)) = choice else {
                    let target = if let Choice::Shift(it) = choice { Some(it) } else { None };
                    ready.push((pair.clone(), target));
                    continue;
                };
                let production = self.check.grammar.production(id);
                let mut popped = IndexSet::from([pair.clone()]);
                for _ in &production.symbols {
                    popped = self.pop(popped, side)?;
                }
                for mut pair in popped {
                    if let Some(state) = self.check.machine[pair.top(side)].goto(production.rule) {
                        self.insert(&mut pair.readings[side], usize::MAX, state);
                        reached.insert(pair);
                    }
                }
            }
            next += 1;
        }
        Ok(ready)
    }

    fn pop(&mut self, pairs: IndexSet<Pair>, side: usize) -> Result<IndexSet<Pair>, Undecided> {
        let mut popped = IndexSet::new();
        for mut pair in pairs {
            let (state, reading) = (pair.top(side), &mut pair.readings[side]);
            let is_base = reading.top.pop().is_none();
            if !is_base && (!reading.is_cut || !reading.top.is_empty()) {
                popped.insert(pair);
                continue;
            } else if is_base {
                self.insert(&mut pair.readings[1 - side], 0, state);
            }
            for under in self.check.predecessors[state.index()].clone() {
                self.check.spend()?;
                let mut pair = pair.clone();
                if is_base || under == pair.base {
                    (pair.base, pair.readings[side]) = (under, Reading::default());
                    popped.insert(pair.clone());
                }
                if !is_base && self.hidden.contains(&under) {
                    pair.readings[side] = Reading { is_cut: true, top: vec![under] };
                    popped.insert(pair);
                }
            }
        }
        Ok(popped)
    }

    /// Puts a state under the reading's own, at 0, or on top of them.
    fn insert(&mut self, reading: &mut Reading, at: usize, state: StateId) {
        reading.top.insert(at.min(reading.top.len()), state);
        if reading.top.len() > KNOWN_STATES || reading.is_cut && at == 0 {
            self.hidden.insert(reading.top.remove(0));
            reading.is_cut = true;
        }
    }
}
