//! Panic mode: pop until `error` can be shifted, then skip until a token can follow it.

use super::{Edit, Plan, finish, steps_earned};
use crate::driver::Simulator;
use crate::source::{Cursor, END};
use alloc::vec::Vec;

pub(super) struct Arm {
    /// How many cells of the stack stay.
    pub height: usize,
    pub skipped: usize,
    /// The end of the last token that is skipped.
    pub skipped_to: Option<usize>,
    /// What follows the `error` symbol.
    pub rest: Plan,
}

#[derive(Default)]
pub(super) struct Arms {
    /// The steps spent on arms that turned out not to apply.
    wasted: usize,
    have_failed: bool,
}

impl Arms {
    /// The innermost `error` arm, unless nothing in the rest of the input can follow its `error`.
    ///
    /// Finding that out reads to the end, so it cannot be afforded at every error. Once the steps
    /// are used up the arm is taken anyway, and what should follow it is inserted.
    pub fn find(&mut self, simulator: &mut Simulator, mut at: Cursor) -> Option<Arm> {
        let error = simulator.tables.error_token.filter(|_| !self.have_failed)?;
        let height = simulator.highest_taker_of_error(error)?;
        let mut threads = Vec::new();
        simulator.feed_all(&[simulator.real_thread(height)], error, &mut threads);

        let can_waste = self.wasted < steps_earned(at);
        let (mut skipped, mut skipped_to) = (0, None);
        let rest = loop {
            let (lexeme, after) = simulator.read(&threads, at);
            match (simulator.takes(&threads, lexeme.kind), lexeme.kind) {
                (true, END) => break Plan { edits: Vec::new(), cursor: at },
                (true, _) => break Plan { edits: [Edit::Keep(lexeme, at)].into(), cursor: after },
                (false, END) if can_waste => {
                    self.wasted += simulator.steps;
                    return None;
                }
                (false, END) => {
                    let rest = finish::resynchronize(simulator, threads[0], at);
                    self.have_failed = rest.is_none();
                    break rest?;
                }
                (false, _) => (skipped, skipped_to, at) = (skipped + 1, Some(lexeme.end), after),
            }
        };
        Some(Arm { height, skipped, skipped_to, rest })
    }
}
