//! What some grammars need to know of the stack's cells besides their states.

use alloc::vec::Vec;
use sentential_format::tables::Tables;

/// Where a cell's symbol begins, for an error that points at it and a repair that drops it.
#[derive(Clone, Copy, Default)]
pub(crate) struct Origin {
    /// The end of the token before it.
    pub before: usize,
    /// Its first token, or the token after it if it is empty.
    pub start: usize,
    pub end: usize,
}

/// After a shift, the `lowest` changed cell begins where it did, and those above it at the token.
#[inline(always)]
pub(crate) fn note_origins(origins: &mut Vec<Origin>, lowest: usize, top: usize, token: Origin) {
    origins.truncate(lowest + 1);
    while origins.len() <= top {
        origins.push(token);
    }
}

/// What has been shifted since origins are kept.
#[derive(Clone, Copy, Default)]
pub(crate) struct Tally {
    pub shifts: usize,
    /// What `shifts` was after the last separator.
    pub last_separator: usize,
}

/// The nesting up to each cell. It is counted only while the stack is higher than `max_depth`.
#[derive(Default)]
pub(crate) struct Depths(Vec<usize>);

impl Depths {
    pub fn forget(&mut self, intact: usize) {
        self.0.truncate(intact);
    }

    pub fn of(&mut self, tables: &Tables, states: &[u16]) -> usize {
        let mut depth = self.0.last().copied().unwrap_or(0);
        for &state in &states[self.0.len()..] {
            depth += usize::from(tables.nests(state));
            self.0.push(depth);
        }
        depth
    }
}
