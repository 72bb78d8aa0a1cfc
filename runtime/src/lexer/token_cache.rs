//! Tokens that have been read ahead, which a search for a repair wants many times.

use crate::source::{Context, Cursor, Lexeme};
use alloc::collections::BTreeMap;
use alloc::vec::Vec;

/// A search stays within a few tokens of its error, so few slots collide.
const SLOTS: usize = 64;
/// Up to this many bytes, a token is sooner read again than kept until the parser has passed it.
const LONG_TOKEN: usize = 64;
/// Most places are read only a few times, so slots are made only after this many reads at one place.
const READS_BEFORE_SLOTS: usize = 64;

/// A best match, and the context in front of it.
pub(super) type Cached = (Lexeme, Context);

#[derive(Default)]
pub(super) struct TokenCache {
    /// The latest for each position modulo their number.
    slots: Vec<Option<(Cursor, Cached)>>,
    long: BTreeMap<Cursor, Cached>,
    reads: usize,
}

impl TokenCache {
    pub fn get(&self, at: Cursor) -> Option<Cached> {
        match self.slots.get(at.position % SLOTS) {
            Some(&Some((from, token))) if from == at => Some(token),
            _ => self.long.get(&at).copied(),
        }
    }

    pub fn insert(&mut self, at: Cursor, token: Cached) {
        if token.0.end.abs_diff(at.position) > LONG_TOKEN {
            self.long.insert(at, token);
        }
        self.reads += 1;
        if self.reads > READS_BEFORE_SLOTS {
            self.slots.resize(SLOTS, None);
            self.slots[at.position % SLOTS] = Some((at, token));
        }
    }

    #[inline]
    pub fn forget_before(&mut self, position: usize) {
        self.reads = 0;
        while self.long.first_key_value().is_some_and(|(from, _)| from.position < position) {
            self.long.pop_first();
        }
    }
}
