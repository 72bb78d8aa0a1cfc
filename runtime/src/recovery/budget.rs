//! The steps that the searches of a parse may take, which keep its time linear in the input.

use super::tuning::{FIRST_STEPS, MAX_STEPS};
use crate::source::Cursor;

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
