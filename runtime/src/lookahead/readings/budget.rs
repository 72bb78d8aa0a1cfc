//! How much work the readings of a parse may take, so that its time is linear whatever the input.

#![allow(unexpected_cfgs, reason = "cargo-fuzz sets `fuzzing`")]

/// The steps that can be saved up. A sum of 300 terms that may group in every way takes fewer.
const SAVED_STEPS: usize = if cfg!(fuzzing) { 1 << 16 } else { 1 << 24 };
/// One token may end all the constructs that are open, so more can be saved for each of those.
const SAVED_STEPS_PER_CELL: usize = 16;
const EARNED_STEPS_PER_TOKEN: usize = 1 << 10;
/// The most edges and histories while one fork is open. They are numbered in 32 bits.
const MAX_SIZE: usize = 1 << 25;

/// The steps that are left. `None` once it has been overdrawn, which ends the parse.
#[derive(Clone, Copy)]
pub(in crate::lookahead) struct Budget(Option<usize>);

impl Default for Budget {
    fn default() -> Self {
        Self(Some(SAVED_STEPS))
    }
}

impl Budget {
    pub fn is_exhausted(self) -> bool {
        self.0.is_none()
    }

    /// Gives the steps that the next token may take, with a graph of `size` on a stack of `height`.
    pub(super) fn earn(&mut self, size: usize, height: usize) -> usize {
        let most = (size + height).saturating_mul(SAVED_STEPS_PER_CELL).saturating_add(SAVED_STEPS);
        self.0 = self.0.map(|steps| steps.saturating_add(EARNED_STEPS_PER_TOKEN).min(most));
        self.0.unwrap_or(0).min(MAX_SIZE.saturating_sub(size))
    }

    pub(super) fn spend(&mut self, steps: usize, allowed: usize) {
        self.0 = self.0.filter(|_| steps <= allowed).map(|left| left - steps);
    }
}
