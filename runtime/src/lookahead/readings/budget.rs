//! How much the readings of a parse may take, so that its time is linear and its memory bounded.

#![allow(unexpected_cfgs, reason = "cargo-fuzz sets `fuzzing`")]

/// The steps that can be saved up. A sum of 150 terms that may group in every way takes fewer.
const SAVED_STEPS: usize = if cfg!(fuzzing) { 1 << 16 } else { 1 << 24 };
/// One token may end all the constructs that are open, so more can be saved for each of those.
const SAVED_STEPS_PER_CELL: usize = 16;
const EARNED_STEPS_PER_TOKEN: usize = 1 << 10;
/// The most that one open fork may keep. A vector may have as much again to spare, which still leaves
/// the parser under 1 GiB.
const MAX_BYTES: usize = 360 << 20;

#[derive(Clone, Copy)]
pub(in crate::lookahead) struct Budget {
    /// The steps that are left. `None` once it has been overdrawn, which ends the parse.
    steps: Option<usize>,
    /// The tokens whose steps are still to be added. Most tokens need no more than this count.
    tokens: usize,
}

impl Default for Budget {
    fn default() -> Self {
        Self { steps: Some(SAVED_STEPS), tokens: 0 }
    }
}

impl Budget {
    #[inline(always)]
    pub fn is_exhausted(self) -> bool {
        self.steps.is_none()
    }

    #[inline(always)]
    pub(super) fn count_token(&mut self) {
        self.tokens = self.tokens.wrapping_add(1);
    }

    /// Adds the steps of the tokens that were counted. The stacks have so many `cells` in all.
    pub(super) fn earn(&mut self, cells: usize) {
        let most = cells.saturating_mul(SAVED_STEPS_PER_CELL).saturating_add(SAVED_STEPS);
        let earned = core::mem::take(&mut self.tokens).saturating_mul(EARNED_STEPS_PER_TOKEN);
        self.steps = self.steps.map(|steps| most.min(steps.saturating_add(earned)));
    }

    /// How many steps may be taken that each keep up to `bytes_per_step`, while `bytes` are kept.
    pub(super) fn allowed(self, bytes: usize, bytes_per_step: usize) -> usize {
        self.steps.unwrap_or(0).min(MAX_BYTES.saturating_sub(bytes) / bytes_per_step)
    }

    pub(super) fn spend(&mut self, steps: usize, allowed: usize) {
        self.steps = self.steps.filter(|_| steps <= allowed).map(|left| left - steps);
    }

    /// Overdraws the budget if the fork keeps too many `bytes`.
    #[inline(always)]
    pub(super) fn check_memory(&mut self, bytes: usize) {
        if bytes > MAX_BYTES {
            self.steps = None;
        }
    }
}
