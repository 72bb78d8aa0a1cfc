//! The earlier repairs of a parse, which a second reading has to make again.

use super::amendment::Amendment;
use crate::engine::Parser;
use crate::recovery::plan::{Edit, Plan};
use crate::recovery::tuning::MAX_REMEMBERED_EDITS;
use crate::source::Cursor;
use crate::stack::Location;
use alloc::vec::Vec;
use core::ops::Range;

#[derive(Default)]
pub(in crate::recovery) struct History {
    /// In the order of the input.
    repairs: Vec<EarlierRepair>,
    /// The stretches that amendments have read again, in order. The parser's cells there need not be
    /// those of the amended reading.
    amended: Vec<Range<usize>>,
    /// The end of the last repair that is not listed. Nothing before it can be read again.
    barrier: Option<usize>,
}

/// Edits that lead from the point `at` to the point `after`.
pub(in crate::recovery) struct EarlierRepair {
    pub at: Cursor,
    pub edits: Vec<Edit>,
    pub after: Cursor,
}

impl History {
    /// Notes a plan that the parser is about to carry out, or the amendment that it stands for.
    pub fn note(&mut self, parser: &Parser, plan: &Plan, amendment: Option<&Amendment>) {
        let queue = &parser.lookahead.queue;
        if let Some(amendment) = amendment {
            let start = parser.stack.cells()[amendment.cell].origin.start;
            self.note_amended(start..plan.cursor.position);
            amendment.trail.changes().for_each(|change| self.record(change));
        } else if plan.height.is_none()
            && queue.is_empty()
            && plan.edits.len() <= MAX_REMEMBERED_EDITS
        {
            // The tokens that only confirm the repair are read as any others.
            let (changing, after) = plan.without_confirmation();
            self.record(EarlierRepair { at: queue.cursor, edits: changing.into(), after });
        } else {
            self.close_until(plan.cursor.position);
        }
    }

    fn record(&mut self, repair: EarlierRepair) {
        let index = self.repairs.partition_point(|it| it.at.position <= repair.at.position);
        self.repairs.insert(index, repair);
    }

    fn note_amended(&mut self, mut stretch: Range<usize>) {
        while let Some(inner) = self.amended.pop_if(|it| it.end > stretch.start) {
            stretch.start = stretch.start.min(inner.start);
        }
        self.amended.push(stretch);
    }

    /// For a repair that ends at `position` and cannot be made again, as one that drops cells.
    pub fn close_until(&mut self, position: usize) {
        *self = Self { barrier: self.barrier.max(Some(position)), ..Self::default() };
    }

    /// The repairs from a position on.
    pub fn since(&self, position: usize) -> &[EarlierRepair] {
        &self.repairs[self.repairs.partition_point(|it| it.at.position < position)..]
    }

    /// Whether a reading can start at the token that a cell starts with.
    pub fn allows_start_at(&self, origin: Location) -> bool {
        let amended = self.amended.get(self.amended.partition_point(|it| it.end <= origin.start));
        self.barrier < Some(origin.before)
            && amended.is_none_or(|stretch| stretch.start >= origin.start)
            && self.since(origin.before).first().is_none_or(|it| it.at.position > origin.start)
    }
}
