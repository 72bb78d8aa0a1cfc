//! Carries out the plans that make more than one node, or a node of only a part of their arm.

use super::drafts::{Drafts, bind};
use alloc::vec::Vec;
use sentential_format::shape::Mark;

/// A node in the middle of an arm moves the drafts after it, unless a symbol there has more than
/// this many. Folding costs a pass over the whole tree, which few real texts then need.
const MAX_MOVED: usize = 1024;

#[derive(Default)]
pub(super) struct Marks {
    /// The marks that are still to be carried out, the last one first. A symbol's has its end.
    queued: Vec<(Mark, usize)>,
    /// Where each mark that is open has begun.
    opened: Vec<usize>,
}

impl Marks {
    /// A tail is reduced just before the production that it ends, whose marks so get in front.
    /// `end_of` tells where the drafts of so many of the production's symbols end.
    pub fn queue(&mut self, marks: &[Mark], end_of: impl Fn(usize) -> usize) {
        let mut passed = marks.iter().filter(|&&mark| mark == Mark::Symbol).count();
        for &mark in marks.iter().rev() {
            self.queued.push((mark, end_of(passed)));
            passed -= usize::from(mark == Mark::Symbol);
        }
    }

    pub fn clear(&mut self) {
        self.queued.clear();
    }

    /// Carries out the marks of an arm whose drafts begin at `first`. The last leaf ends at `position`.
    pub fn carry_out(&mut self, drafts: &mut Drafts, first: usize, position: usize) {
        self.fold_behind_nodes(drafts, first);
        let (mut at, mut inserted) = (first, 0);
        while let Some((mark, end)) = self.queued.pop() {
            let mut close = || self.opened.pop().unwrap_or(at)..at;
            match mark {
                Mark::Symbol => at = end + inserted,
                Mark::Open => self.opened.push(at),
                Mark::Field(field) => bind(&mut drafts.all[close()], field),
                Mark::Node(kind) => {
                    drafts.insert_node((kind, 0), close(), position);
                    (at, inserted) = (at + 1, inserted + 1);
                }
            }
        }
    }

    /// Folds each large symbol that a node of the marks will be inserted in front of.
    fn fold_behind_nodes(&mut self, drafts: &mut Drafts, first: usize) {
        let (mut at, mut fewer, mut is_behind_node) = (first, 0, false);
        for (mark, end) in self.queued.iter_mut().rev() {
            is_behind_node |= matches!(mark, Mark::Node(_));
            if *mark == Mark::Symbol {
                if is_behind_node && *end - fewer - at > MAX_MOVED {
                    fewer += drafts.fold(at..*end - fewer);
                }
                *end -= fewer;
                at = *end;
            }
        }
    }
}
