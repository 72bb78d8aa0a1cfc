//! Soft operators in a fork, such as the `>>` that is a shift to one reading and two closers to
//! another.
//!
//! The stacks that refuse such an operator go on with the shorter tokens that the lexer would give
//! them alone. The winner's stack then gets the same tokens when it reads the text by itself.

use super::Follower;
use crate::lookahead::readings::Frontier;
use crate::source::{Cursor, Lexeme};
use core::ops::RangeInclusive;

/// The lengths of an operator. Each further character may double the ways to split it.
const LENGTHS: RangeInclusive<usize> = 2..=8;

impl Follower<'_> {
    /// Adds the readings that split a soft token to those that have `taken` it whole. It was read
    /// between the two `cursors`.
    pub(super) fn with_split_operator(
        &mut self,
        taken: Frontier,
        soft: Lexeme,
        cursors: [Cursor; 2],
    ) -> Frontier {
        let text = self.source.bytes().and_then(|bytes| bytes.get(soft.start..soft.end));
        let is_operator = |text: &[u8]| {
            LENGTHS.contains(&text.len()) && text.iter().all(u8::is_ascii_punctuation)
        };
        if !self.tables.is_general() || !text.is_some_and(is_operator) {
            return taken;
        }
        let refusers = self.readings.refusers(self.tables, &self.cells, self.frontier, soft.kind);
        let split = refusers.and_then(|it| self.take_pieces(it, soft, soft.start, cursors));
        split.and_then(|split| self.readings.unite([Some(taken), Some(split)])).unwrap_or(taken)
    }

    /// What `frontier` becomes with the tokens from `at` to `until`, which must be pieces of the
    /// operator from its byte `start` on.
    fn take_pieces(
        &mut self,
        frontier: Frontier,
        operator: Lexeme,
        start: usize,
        [at, until]: [Cursor; 2],
    ) -> Option<Frontier> {
        let mut after = at;
        let (piece, taken_as_soft) = self.read_for(frontier, &mut after);
        let is_piece = piece.start == start
            && (start + 1..=operator.end).contains(&piece.end)
            && piece.span() != operator.span();
        let mut next = taken_as_soft.filter(|_| is_piece).or_else(|| {
            is_piece.then(|| self.readings.take(self.tables, &self.cells, frontier, piece.kind))?
        });
        if piece.end < operator.end {
            next = next.and_then(|it| self.take_pieces(it, operator, piece.end, [after, until]));
        } else if after != until {
            // The readings would go on in different modes.
            next = None;
        }
        // A piece may be soft too. Each turn here leaves stacks that refuse one more kind.
        let refusers = taken_as_soft
            .filter(|_| piece.start == start)
            .and_then(|_| self.readings.refusers(self.tables, &self.cells, frontier, piece.kind));
        let others = refusers.and_then(|it| self.take_pieces(it, operator, start, [at, until]));
        self.readings.unite([next, others])
    }
}
