//! The stack of states, and the moves for one token.
//!
//! The moves are made before any of their actions runs. If the token turns out to be wrong they are
//! taken back, so the stack is always as the last shift left it, whatever the tables merged or
//! defaulted.

use crate::values::unlikely;
use alloc::vec::Vec;
use sentential_format::tables::{ACCEPT, Automaton, NONE, PREDICT, REDUCE_EMPTY, RETURN};

const FIRST_CAPACITY: usize = 32;

/// The highest cell of a stack. Code that runs keeps it in registers.
#[derive(Clone, Copy, Default)]
pub struct Top {
    pub index: usize,
    pub state: u16,
}

/// What came of the moves on a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    Shifted,
    Accepted,
    Refused,
    /// They met a fork that no choice was given for.
    Forked,
    /// Shifted, but past `max_depth`.
    TooDeep,
}

/// The moves on a token, which are yet to be kept or taken back.
#[derive(Clone, Copy)]
pub(crate) struct Moves {
    pub outcome: Outcome,
    /// Where they ended, and the state that the shift leads to from there.
    pub top: Top,
    target: u16,
    /// The lowest cell that they change.
    pub lowest: usize,
    from: usize,
    /// How many of the stack's `reductions` they have made.
    pub reductions: usize,
    overwritten: usize,
}

pub(crate) struct Stack {
    /// The states up to `top`, and spare room.
    cells: Vec<u16>,
    top: usize,
    /// The productions reduced for the last token, whose actions have yet to run, and spare room.
    pub reductions: Vec<u16>,
    /// What to choose at each coming fork, the last one first.
    pub choices: Vec<u16>,
    /// The cell at which the last choice was made.
    last_fork: usize,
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
            last_fork: 0,
            overwritten: Vec::new(),
            intact: 0,
        }
    }

    pub fn states(&self) -> &[u16] {
        &self.cells[..=self.top]
    }

    #[inline(always)]
    pub fn top(&self) -> Top {
        Top { index: self.top, state: self.state_at(self.top) }
    }

    #[inline(always)]
    pub fn state_at(&self, index: usize) -> u16 {
        self.cells.get(index).copied().unwrap_or(0)
    }

    /// Ends the stack at `top`.
    #[inline]
    pub fn set_top(&mut self, top: Top) {
        self.cover(top);
    }

    /// The same, and gives the cell as it was.
    #[inline]
    pub fn cover(&mut self, top: Top) -> Top {
        self.top = top.index;
        self.touch(top.index);
        Top { state: self.put(top), ..top }
    }

    /// Notes that the cell has changed.
    #[inline(always)]
    pub fn touch(&mut self, index: usize) {
        if index < self.intact {
            unlikely();
            self.intact = index;
        }
    }

    /// The lowest index whose cell may have changed since the last call.
    pub fn take_intact(&mut self) -> usize {
        core::mem::replace(&mut self.intact, self.top)
    }

    /// Gives what the cell held.
    #[inline(always)]
    pub fn put(&mut self, Top { index, state }: Top) -> u16 {
        put(&mut self.cells, index, state)
    }

    /// The same, as the next of `count` writes that can be taken back.
    #[inline(always)]
    pub fn overwrite(&mut self, top: Top, count: &mut usize) {
        let old = self.put(top);
        put(&mut self.overwritten, *count, (top.index, old));
        *count += 1;
    }

    pub fn restore(&mut self, count: usize) {
        for &(index, state) in self.overwritten[..count].iter().rev() {
            self.cells[index] = state;
        }
    }

    #[inline(always)]
    pub fn try_token(&mut self, automaton: &Automaton, from: Top, token: u16) -> Moves {
        self.try_moves(
            automaton,
            from,
            #[inline(always)]
            |state| automaton.action(state, token),
        )
    }

    /// The same for a token that is only tried, which must leave the choices to those they are for.
    #[inline(always)]
    pub fn try_up_to_fork(&mut self, automaton: &Automaton, from: Top, token: u16) -> Moves {
        if self.choices.is_empty() {
            return self.try_token(automaton, from, token);
        }
        self.try_without_choices(automaton, from, token)
    }

    #[cold]
    fn try_without_choices(&mut self, automaton: &Automaton, from: Top, token: u16) -> Moves {
        let choices = core::mem::take(&mut self.choices);
        let moves = self.try_token(automaton, from, token);
        self.choices = choices;
        moves
    }

    /// Makes the moves that `action_in` gives for each state, up to a shift or an error.
    #[inline(always)]
    pub fn try_moves(
        &mut self,
        automaton: &Automaton,
        from: Top,
        mut action_in: impl FnMut(u16) -> u16,
    ) -> Moves {
        // The top state is written only when it is covered, so a chain of reductions writes nothing.
        let (mut top, mut lowest, mut reductions, mut overwritten) = (from, from.index, 0, 0);
        let mut action = action_in(top.state);
        let outcome = loop {
            if automaton.is_shift(action) {
                break Outcome::Shifted;
            }
            let Some(step) = automaton.decode(action) else { break Outcome::Refused };
            let kind = step.kind();
            if kind <= RETURN {
                let under = top.index - step.count();
                top = Top { index: under + 1, state: automaton.goto(self.state_at(under), step) };
                lowest = lowest.min(top.index);
                self.touch(top.index);
            } else if kind <= PREDICT {
                // Rising by more cells than there are states repeats one, and would never end,
                // unless a fork was on the way.
                if top.index > from.index + automaton.state_count()
                    && top.index > self.last_fork + automaton.state_count()
                {
                    break Outcome::Refused;
                }
                self.overwrite(top, &mut overwritten);
                let state = match kind {
                    REDUCE_EMPTY => automaton.goto(top.state, step),
                    _ => step.predicted(),
                };
                top = Top { index: top.index + 1, state };
            } else if kind == ACCEPT {
                break Outcome::Accepted;
            } else {
                let Some(choice) = self.choices.pop() else { break Outcome::Forked };
                // The choice may have been planned for another answer of a condition.
                if usize::from(choice) >= step.count() {
                    break Outcome::Refused;
                }
                (action, self.last_fork) = (automaton.choice(step, choice), top.index);
                continue;
            }
            put(&mut self.reductions, reductions, step.production());
            reductions += usize::from(step.production() != NONE);
            action = action_in(top.state);
        };
        Moves { outcome, top, target: action, lowest, from: from.index, reductions, overwritten }
    }

    /// Ends moves that have come to a shift. The new top is not written.
    #[inline(always)]
    pub fn shift(&mut self, moves: Moves) -> Top {
        self.put(moves.top);
        Top { index: moves.top.index + 1, state: moves.target }
    }

    /// Gives about how many moves were in vain.
    #[inline(always)]
    pub fn take_back(&mut self, moves: Moves) -> usize {
        self.restore(moves.overwritten);
        moves.from.saturating_sub(moves.top.index) + moves.overwritten
    }
}

/// Writes into a list that has spare room or gets it, and gives what was there.
#[inline(always)]
pub(super) fn put<T: Copy + Default>(list: &mut Vec<T>, index: usize, value: T) -> T {
    match list.get_mut(index) {
        Some(slot) => core::mem::replace(slot, value),
        None => grow_and_put(list, index, value),
    }
}

#[cold]
#[inline(never)]
fn grow_and_put<T: Copy + Default>(list: &mut Vec<T>, index: usize, value: T) -> T {
    list.resize((index + 1).next_power_of_two().max(FIRST_CAPACITY), T::default());
    put(list, index, value)
}
