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
    ///
    /// Nearly every tree with an error has a stub or two, so all the other drafts stay where they are
    /// until one move makes room.
    pub fn unfold(mut self, mut drafts: Vec<Draft>) -> Vec<Draft> {
        if self.folds.is_empty() {
            return drafts;
        }
        let mut unfolded = Unfolded::default();
        // The index of each stub, and how many drafts it and those before it stand for.
        let mut stubs: Vec<(usize, usize)> = Vec::new();
        let covered = |stubs: &[(usize, usize)]| stubs.last().map_or(0, |&(_, count)| count);
        let mut after_stub = 0;
        for (index, draft) in drafts.iter_mut().enumerate() {
            let first = index + 1 - draft.size as usize;
            if draft.kind == STUB {
                self.expand(*draft, &mut unfolded);
                stubs.push((index, unfolded.drafts.len()));
                after_stub = index + 1;
            } else if first < after_stub {
                let (before, within) = stubs.split_at(stubs.partition_point(|it| it.0 < first));
                draft.size += (covered(within) - covered(before) - within.len()) as u32;
            }
        }
        let mut end = drafts.len();
        drafts.resize(end + covered(&stubs) - stubs.len(), Draft::leaf(STUB, 0, 0));
        while let Some((index, count)) = stubs.pop() {
            let own = &unfolded.drafts[covered(&stubs)..count];
            let start = index + covered(&stubs) - stubs.len();
            drafts.copy_within(index + 1..end, start + own.len());
            drafts[start..][..own.len()].copy_from_slice(own);
            end = index;
        }
        drafts
    }

    /// Adds what a stub stands for, which may hold further stubs.
    fn expand(&mut self, stub: Draft, unfolded: &mut Unfolded) {
        let mut pending = alloc::vec![self.open(stub)];
        while let Some(rest) = pending.last_mut() {
            match rest.next().map(|index| self.drafts[index]) {
                Some(inner) if inner.kind == STUB => pending.push(self.open(inner)),
                Some(draft) => unfolded.push(draft),
                None => _ = pending.pop(),
            }
        }
    }

    /// Passes on to a fold's drafts the field and the parents that its stub has been given.
    fn open(&mut self, stub: Draft) -> Range<usize> {
        let range = self.folds[stub.start as usize].clone();
        bind(&mut self.drafts[range.clone()], stub.flags & (MAX_FIELDS | SEPARATOR));
        self.drafts[range.start].slope += stub.slope;
        range
    }
}

#[derive(Default)]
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
