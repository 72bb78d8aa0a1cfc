//! Stretches of drafts that are set aside, each behind a stub of one draft.
//!
//! Some edits move drafts: a node that ends in the middle of its arm, a gap that leaves a node's end,
//! and what recovery pops. Nested constructs would move the same drafts again and again, which is
//! quadratic. Once they are folded, only their stub moves.

use super::drafts::{Draft, bind};
use alloc::vec::Vec;
use core::ops::Range;
use sentential_format::shape::{MAX_FIELDS, SEPARATOR};

/// The kind of a stub, whose `start` is the number of its fold. No node or leaf has a kind so high.
const STUB: u16 = u16::MAX;

#[derive(Default)]
pub(super) struct Folds {
    drafts: Vec<Draft>,
    folds: Vec<Range<usize>>,
}

impl Folds {
    /// Replaces the whole elements in `range` by a stub with these flags. Gives how many fewer drafts
    /// there are.
    pub fn fold(&mut self, drafts: &mut Vec<Draft>, range: Range<usize>, flags: u16) -> usize {
        if range.len() < 2 {
            return 0;
        }
        let (stub, first) = (Draft::leaf(STUB, flags, self.folds.len()), self.drafts.len());
        self.drafts.extend(drafts.splice(range.clone(), [stub]));
        self.folds.push(first..self.drafts.len());
        range.len() - 1
    }

    /// The drafts with each stub replaced by what it stands for, and with their true sizes.
    pub fn unfold(mut self, drafts: Vec<Draft>) -> Vec<Draft> {
        if self.folds.is_empty() {
            return drafts;
        }
        let mut unfolded = Unfolded {
            drafts: Vec::with_capacity(drafts.len() + self.drafts.len()),
            open: Vec::new(),
        };
        let mut pending: Vec<Range<usize>> = Vec::new();
        for mut draft in drafts {
            loop {
                if draft.kind == STUB {
                    pending.push(self.open(draft));
                } else {
                    unfolded.push(draft);
                }
                while pending.pop_if(|rest| rest.start == rest.end).is_some() {}
                let Some(next) = pending.last_mut().and_then(Range::next) else { break };
                draft = self.drafts[next];
            }
        }
        unfolded.drafts
    }

    /// Passes on to a fold's drafts the field and the parents that its stub has been given.
    fn open(&mut self, stub: Draft) -> Range<usize> {
        let range = self.folds[stub.start as usize].clone();
        bind(&mut self.drafts[range.clone()], stub.flags & (MAX_FIELDS | SEPARATOR));
        self.drafts[range.start].slope += stub.slope;
        range
    }
}

struct Unfolded {
    drafts: Vec<Draft>,
    /// The first draft of each node that has begun and not ended.
    open: Vec<usize>,
}

impl Unfolded {
    #[inline(always)]
    fn push(&mut self, draft: Draft) {
        let index = self.drafts.len();
        let first = match draft.slope {
            1 => self.open.pop().unwrap_or(0),
            slope => {
                self.open.extend((slope..0).map(|_| index));
                index
            }
        };
        self.drafts.push(Draft { size: (index - first + 1) as u32, ..draft });
    }
}
