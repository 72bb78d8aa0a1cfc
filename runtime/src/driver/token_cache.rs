//! Tokens that have been read ahead, which a search wants many times.

use crate::source::{Cursor, Lexeme, Source};
use alloc::collections::BTreeMap;
use alloc::vec::Vec;

const SLOTS: usize = 64;
/// Up to this many bytes, a token is sooner read again than kept for good.
const LONG_TOKEN: usize = 64;
/// A fork reads each token once, so slots are made only after this many reads at one place.
const READS_BEFORE_SLOTS: usize = 64;

#[derive(Default)]
pub(super) struct TokenCache {
    /// The latest for each position modulo their number.
    slots: Vec<Option<(Cursor, (Lexeme, Cursor))>>,
    long: BTreeMap<Cursor, (Lexeme, Cursor)>,
    reads: usize,
}

impl TokenCache {
    pub fn read(&mut self, source: &mut dyn Source, at: Cursor) -> (Lexeme, Cursor) {
        if let Some(&Some((from, token))) = self.slots.get(at.position % SLOTS)
            && from == at
        {
            return token;
        }
        let token = self.long.get(&at).copied().unwrap_or_else(|| source.read(at, &[]));
        if token.1.position.abs_diff(at.position) > LONG_TOKEN {
            self.long.insert(at, token);
        }
        self.reads += 1;
        if self.reads > READS_BEFORE_SLOTS {
            self.slots.resize(SLOTS, None);
            self.slots[at.position % SLOTS] = Some((at, token));
        }
        token
    }

    pub fn forget_before(&mut self, at: Cursor) {
        self.reads = 0;
        while self.long.first_key_value().is_some_and(|(from, _)| from.position < at.position) {
            self.long.pop_first();
        }
    }
}
