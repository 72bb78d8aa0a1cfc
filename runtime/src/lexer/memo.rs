//! What the scanner remembers about text that it reads more than once.
//!
//! Longest match is quadratic if each token's scan runs far and backs up. Reps ("Maximal-munch"
//! tokenization in linear time) cures that by noting each state and position that failed. Here the
//! notes are taken only at checkpoints, and only on a second pass over a stretch, so ordinary text
//! needs none. They hold the scan's outcome, so they also spare recovery from rereading long tokens.

use super::scanner::Guards;
use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use sentential_format::lexicon::Refusal;

/// The distance in bytes between checkpoints. Shorter scans are simply repeated.
pub(super) const STRIDE: usize = 32;

/// The first checkpoint after `position`.
#[inline]
pub(super) fn next_checkpoint(position: usize) -> usize {
    (position / STRIDE + 1) * STRIDE
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Match {
    pub pattern: u16,
    pub end: usize,
}

#[derive(Debug, Default)]
pub(super) struct Memo {
    /// The lists of refusals that have occurred. Keys hold an index into this.
    refusals: Vec<Vec<Refusal>>,
    /// By position, state and refusal: the longest match that ends there or later.
    pub matches: BTreeMap<(usize, u16, u32), Option<Match>>,
    /// By position, mode and use of guards: where a long series of skips ends.
    pub skips: BTreeMap<(usize, u16, Guards), usize>,
    /// By start and pattern: where a delimited or `then` match ends, if it is long or has no end.
    pub extensions: BTreeMap<(usize, u16), Option<usize>>,
    /// By position and delimiter: the most levels that the rest of the input closes.
    pub closable: BTreeMap<(usize, u16), usize>,
}

impl Memo {
    pub fn refusal(&mut self, refused: &[Refusal]) -> u32 {
        // Comparing two empty lists can be slow, as their pointers dangle.
        if refused.is_empty() {
            return u32::MAX;
        }
        let known = self.refusals.iter().position(|known| known == refused);
        known.unwrap_or_else(|| {
            self.refusals.push(refused.to_vec());
            self.refusals.len() - 1
        }) as u32
    }
}
