//! Soft operators in a fork, such as the `>>` that is a shift to one reading and two closers to
//! another.
//!
//! The stacks that refuse such an operator go on with the shorter tokens that the lexer would give
//! them alone. The winner's stack then gets the same tokens when it reads the text by itself.

use super::{Follower, Progress};
use crate::lookahead::Blocked;
use crate::lookahead::readings::{Frontier, Moves};
use crate::source::{Cursor, Lexeme};
use core::ops::RangeInclusive;
use sentential_format::kind::Kind;

/// The lengths of an operator. Each further character may double the ways to split it.
const LENGTHS: RangeInclusive<usize> = 2..=8;

/// The readings that have taken all of an operator in pieces, if there are any.
type Split = Result<Option<Frontier>, Blocked>;

impl Follower<'_> {
    /// Goes on with the readings that have `taken` a soft token whole, and with those that split it.
    /// It was read between the two `cursors`.
    #[inline(never)]
    pub(super) fn go_on_with_soft(
        &mut self,
        taken: Frontier,
        soft: Lexeme,
        cursors: [Cursor; 2],
    ) -> Progress {
        let text = self.source.bytes().and_then(|bytes| bytes.get(soft.start..soft.end));
        let is_operator = |text: &[u8]| {
            LENGTHS.contains(&text.len()) && text.iter().all(u8::is_ascii_punctuation)
        };
        if !self.tables.is_general() || !text.is_some_and(is_operator) {
            return self.go_on(taken, soft.kind);
        }
        match self.split_for_refusers(self.frontier, soft, soft, cursors) {
            Err(blocked) => Progress::Blocked(blocked),
            Ok(_) if self.readings.budget.is_exhausted() => Progress::Blocked(Blocked::Error),
            Ok(split) => {
                let next = self.readings.unite([Some(taken), split]);
                self.go_on(next.unwrap_or(taken), soft.kind)
            }
        }
    }

    /// Has the stacks of `frontier` that refuse `soft` take the operator from where `soft` starts.
    fn split_for_refusers(
        &mut self,
        frontier: Frontier,
        operator: Lexeme,
        soft: Lexeme,
        cursors: [Cursor; 2],
    ) -> Split {
        let moves = Moves::on(soft.kind, self.tables, &self.cells);
        let refusers = moves.and_then(|moves| self.readings.refusers(&moves, frontier));
        refusers.map_or(Ok(None), |it| self.take_pieces(it, operator, soft.start, cursors))
    }

    /// What `frontier` becomes with the tokens from `at` to `until`, which must be pieces of the
    /// operator from its byte `start` on.
    fn take_pieces(
        &mut self,
        frontier: Frontier,
        operator: Lexeme,
        start: usize,
        [at, until]: [Cursor; 2],
    ) -> Split {
        let mut after = at;
        let (piece, taken_as_soft) = self.read_for(frontier, &mut after);
        if piece.kind == Kind::PENDING {
            return Err(Blocked::Pending);
        }
        if piece.start != start {
            return Ok(None);
        }
        let is_piece =
            (start + 1..=operator.end).contains(&piece.end) && piece.span() != operator.span();
        let take =
            || self.readings.take(&Moves::on(piece.kind, self.tables, &self.cells)?, frontier);
        let next = match is_piece.then(|| taken_as_soft.or_else(take)).flatten() {
            Some(next) if piece.end < operator.end => {
                self.take_pieces(next, operator, piece.end, [after, until])?
            }
            // Readings cannot go on in different modes, or with different brackets open.
            next => next.filter(|_| after == until),
        };
        // A piece may be soft too. Each turn here leaves stacks that refuse one more kind.
        let others = match taken_as_soft {
            Some(_) => self.split_for_refusers(frontier, operator, piece, [at, until])?,
            None => None,
        };
        Ok(self.readings.unite([next, others]))
    }
}
