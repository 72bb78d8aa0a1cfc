//! Numbers the distinct actions of a machine, in the order that the format's `Code` describes.

use crate::grammar::{Grammar, StateId, TokenId, TokenSet};
use crate::machine::{Machine, Move, State};
use sentential_format::automaton::Code;
use std::collections::BTreeSet;

/// The choices at a fork: the shift, if there is one, and then the moves.
type Fork = (Option<StateId>, Vec<Move>);

pub(super) struct Codes {
    state_count: usize,
    /// Each is sorted.
    certain: Vec<Move>,
    doubtful: Vec<Move>,
    forks: Vec<Fork>,
}

fn fork(state: &State, token: TokenId) -> Fork {
    let shift = state.shifts.iter().find(|shift| shift.0 == token).map(|shift| shift.1);
    let moves = state.moves.iter().filter(|(_, tokens)| tokens.contains(token));
    (shift, moves.map(|&(step, _)| step).collect())
}

impl Codes {
    /// `certain_tokens` is by state, or else empty.
    pub fn new(grammar: &Grammar, machine: &Machine, certain_tokens: &[TokenSet]) -> Self {
        let (mut certain, mut doubtful, mut forks) =
            (BTreeSet::new(), BTreeSet::new(), BTreeSet::new());
        for (index, state) in machine.states.iter().enumerate() {
            for (step, tokens) in state.moves.iter().filter(|(step, _)| *step != Move::Accept) {
                doubtful.insert(*step);
                if certain_tokens.get(index).is_some_and(|it| it.intersects(tokens)) {
                    certain.insert(*step);
                }
            }
            if !state.moves.is_empty() {
                forks.extend(state.forks(grammar).iter().map(|token| fork(state, token)));
            }
        }
        Self {
            state_count: machine.states.len(),
            certain: Vec::from_iter(certain),
            doubtful: Vec::from_iter(doubtful),
            forks: Vec::from_iter(forks),
        }
    }

    pub fn count(&self) -> usize {
        self.first_fork() + self.forks.len()
    }

    pub fn first_doubtful(&self) -> Code {
        Code((self.state_count + self.certain.len()) as u16)
    }

    fn first_fork(&self) -> usize {
        self.state_count + self.certain.len() + self.doubtful.len()
    }

    /// The move's certain code if that `is_wanted` and it has one, and otherwise its doubtful one.
    pub fn of(&self, step: Move, is_wanted: bool) -> Code {
        let certain = self.certain.binary_search(&step).ok().filter(|_| is_wanted);
        let index =
            certain.or_else(|| Some(self.certain.len() + self.doubtful.binary_search(&step).ok()?));
        index.map_or(Code::ACCEPT, |index| Code((self.state_count + index) as u16))
    }

    pub fn of_fork(&self, state: &State, token: TokenId) -> Code {
        let index = self.forks.binary_search(&fork(state, token));
        index.map_or(Code::ERROR, |index| Code((self.first_fork() + index) as u16))
    }

    /// Each code of a reduction, in order, with its move.
    pub fn reductions(&self) -> impl Iterator<Item = (Code, Move)> + '_ {
        let codes = (self.state_count as u16..).map(Code);
        codes.zip(self.certain.iter().chain(&self.doubtful).copied())
    }

    /// The choices of each fork.
    pub fn forks(&self) -> Vec<Vec<Code>> {
        let choices = |(shift, moves): &Fork| {
            let shift = shift.map(|target| Code(target.index() as u16));
            shift.into_iter().chain(moves.iter().map(|&step| self.of(step, false))).collect()
        };
        self.forks.iter().map(choices).collect()
    }
}
