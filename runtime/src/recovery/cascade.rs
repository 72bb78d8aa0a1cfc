//! Tells the errors that only follow from a repair, and the input that is no sentence at all.

use super::plan::{Edit, Plan};
use crate::driver::Parser;
use crate::error::Report;

/// After a repair of several changes, an error within this many tokens is put down to it, unless a
/// separator comes between.
const SHADOW_TOKENS: usize = 8;
/// A repair of so many changes is a sign of garbage, as is an error before any token is taken.
const COSTLY_REPAIR: usize = 6;
/// So many more of those signs than of sound stretches make garbage.
const SIGNS_OF_GARBAGE: usize = 12;
/// So many tokens without an error end it.
const SOUND_TOKENS: usize = 32;

#[derive(Default)]
pub(super) struct Cascade {
    last: Option<LastRepair>,
    signs: usize,
}

#[derive(Clone, Copy)]
struct LastRepair {
    cost: usize,
    followed: bool,
    /// The number of tokens that have been shifted once its last change is made.
    made_at: usize,
}

impl Cascade {
    /// Whether the error at which the parser stands follows from the last repair.
    pub fn follows(&mut self, parser: &Parser, report: &Report) -> bool {
        let Some(LastRepair { cost, followed, made_at }) = self.last.take() else { return false };
        let taken = (parser.tally.shifts + parser.queue.len()).saturating_sub(made_at);
        self.signs = match taken {
            SOUND_TOKENS.. => 0,
            _ if taken == 0 || cost >= COSTLY_REPAIR => self.signs + 1,
            SHADOW_TOKENS.. if !self.is_garbage() => self.signs.saturating_sub(1),
            _ => self.signs,
        };
        let is_near = taken < SHADOW_TOKENS && parser.tally.last_separator <= made_at;
        let is_its_own = report.is_invalid_token() || report.is_indentation();
        self.is_garbage() || is_near && (followed || cost > 1) && !is_its_own
    }

    /// No repair is then searched for. The input is skipped up to where much of it fits.
    pub fn is_garbage(&self) -> bool {
        self.signs >= SIGNS_OF_GARBAGE
    }

    /// For a plan that is about to be queued.
    pub fn note(&mut self, parser: &Parser, plan: &Plan, followed: bool) {
        let edits = plan.edits.iter().rev().skip_while(|edit| matches!(edit, Edit::Keep(..)));
        let queued = edits.filter(|edit| !matches!(edit, Edit::Delete(_))).count();
        let made_at = parser.tally.shifts + parser.queue.len() + queued;
        self.last = Some(LastRepair { cost: plan.cost(), followed, made_at });
    }
}
