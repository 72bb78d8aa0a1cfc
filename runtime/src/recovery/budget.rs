//! The steps that the searches of a parse may take, which keep its time linear in the input.

#![allow(unexpected_cfgs, reason = "cargo-fuzz sets `fuzzing`")]

use crate::source::Cursor;

/// The most for one search. Its memory is bounded with them. An instrumented search of the full
/// size would leave a fuzzer only a few inputs a second.
const MAX_STEPS: usize = if cfg!(fuzzing) { 3_000 } else { 500_000 };
/// Searches share this many, and earn more as the input is consumed.
const FIRST_STEPS: usize = 4 * MAX_STEPS;

#[derive(Default)]
pub(super) struct Budget<const STEPS_PER_BYTE: usize> {
    spent: usize,
}

impl<const STEPS_PER_BYTE: usize> Budget<STEPS_PER_BYTE> {
    /// What a search for an error at this point may take.
    pub fn steps(&self, at: Cursor) -> usize {
        let earned = at.position.saturating_mul(STEPS_PER_BYTE).saturating_add(FIRST_STEPS);
        earned.saturating_sub(self.spent).min(MAX_STEPS)
    }

    pub fn spend(&mut self, steps: usize, at: Cursor) {
        self.spent += steps.min(self.steps(at));
    }
}
