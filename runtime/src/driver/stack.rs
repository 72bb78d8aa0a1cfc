//! The stack of states, and the moves for one token.
//!
//! The moves are made before any of their actions runs. If the token turns out to be wrong they are
//! taken back, so the stack is always as the last shift left it, whatever the tables merged or
//! defaulted.

use alloc::vec::Vec;
use sentential_format::tables::{ACCEPT, Automaton, PREDICT, REDUCE, REDUCE_EMPTY, RETURN};

const FIRST_CAPACITY: usize = 32;

/// What came of a step on a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    Shifted,
    /// The input was accepted, or the rule that the parse began in has ended.
    Finished,
    /// The token is an error here, or meets a fork that no choice was given for.
    Refused,
    /// Shifted, but past `max_depth`.
    TooDeep,
}

pub(crate) struct Stack {
    /// The states up to `top`, and spare room.
    cells: Vec<u16>,
    top: usize,
    /// The productions reduced for the last token, whose actions have yet to run.
    pub reductions: Vec<u16>,
    /// The action to take at each coming fork, the last one first.
    pub choices: Vec<u16>,
    /// The cells that the moves for this token have written over.
    overwritten: Vec<(usize, u16)>,
    /// The cells under this index are as they were when it was last reset.
    intact: usize,
}

impl Stack {
    pub fn new(start: u16) -> Self {
        Self {
            cells: alloc::vec![start; FIRST_CAPACITY],
            top: 0,
            reductions: Vec::new(),
            choices: Vec::new(),
            overwritten: Vec::new(),
            intact: 0,
        }
    }

    pub fn states(&self) -> &[u16] {
        &self.cells[..=self.top]
    }

    pub fn truncate(&mut self, height: usize) {
        self.top = height - 1;
        self.intact = self.intact.min(self.top);
    }

    /// The lowest index whose cell may have changed since the last call.
    pub fn take_intact(&mut self) -> usize {
        core::mem::replace(&mut self.intact, self.top)
    }

    #[inline(always)]
    pub fn step(&mut self, automaton: &Automaton, token: u16) -> Outcome {
        // The top state lives in a local, so a chain of reductions writes no cell.
        let (mut top, intact) = (self.top, self.intact);
        let mut state = self.cells[top];
        self.reductions.clear();
        self.overwritten.clear();
        let mut action = automaton.action(state, token);
        while !automaton.is_shift(action) {
            let Some(step) = automaton.decode(action) else { return self.take_back(intact) };
            let kind = step.kind();
            if kind <= RETURN {
                if kind == REDUCE {
                    self.reductions.push(step.production());
                }
                let under = top.wrapping_sub(step.count());
                let Some(&uncovered) = self.cells.get(under) else { return Outcome::Finished };
                (top, state) = (under + 1, automaton.goto(uncovered, step));
            } else if kind <= PREDICT {
                // Rising by more cells than there are states repeats one, and would never end.
                if top > self.top + automaton.state_count() {
                    return self.take_back(intact);
                }
                let [old] = self.write(top, [state]);
                self.overwritten.push((top, old));
                self.intact = self.intact.min(top);
                top += 1;
                state = if kind == REDUCE_EMPTY {
                    self.reductions.push(step.production());
                    automaton.goto(state, step)
                } else {
                    step.predicted()
                };
            } else if kind == ACCEPT {
                return Outcome::Finished;
            } else {
                let Some(choice) = self.choices.pop() else { return self.take_back(intact) };
                action = choice;
                continue;
            }
            action = automaton.action(state, token);
        }
        self.write(top, [state, action]);
        self.intact = self.intact.min(top);
        self.top = top + 1;
        Outcome::Shifted
    }

    /// Gives what the cells held before.
    #[inline(always)]
    fn write<const N: usize>(&mut self, at: usize, states: [u16; N]) -> [u16; N] {
        match self.cells.get_mut(at..).and_then(<[u16]>::first_chunk_mut) {
            Some(cells) => core::mem::replace(cells, states),
            None => self.grow_and_write(at, states),
        }
    }

    #[cold]
    #[inline(never)]
    fn grow_and_write<const N: usize>(&mut self, at: usize, states: [u16; N]) -> [u16; N] {
        self.cells.resize(self.cells.len() * 2, 0);
        self.write(at, states)
    }

    #[cold]
    fn take_back(&mut self, intact: usize) -> Outcome {
        while let Some((index, state)) = self.overwritten.pop() {
            self.cells[index] = state;
        }
        self.intact = intact;
        Outcome::Refused
    }
}
