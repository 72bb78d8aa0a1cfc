//! Finds the skips that have actions, behind the parser.
//!
//! Reading ahead may try several readings of a stretch, and only one of them counts. So it only
//! notes how far such skips go, and the gap before a shifted token is read again if it may hold any.

use super::BAIL;
use super::reader::{Direct, Reader};
use super::scanner::{Piece, skip_action};
use crate::source::{Cursor, Lexeme};
use alloc::vec::Vec;
use sentential_format::lexicon::Change;

#[derive(Default)]
pub(super) struct Follower {
    /// The skips before this point have run.
    at: Cursor,
    /// All soft tokens. Any that matches in a gap has been refused there.
    refused: Option<Vec<u16>>,
}

impl Follower {
    #[inline(always)]
    pub fn has_skips<D: Direct>(&self, reader: &Reader<'_, D>) -> bool {
        D::HAS_SKIP_ACTIONS && self.at.position < reader.scanner.noted_until
    }

    #[inline(always)]
    pub fn follow<D: Direct>(&mut self, reader: &mut Reader<'_, D>, token: Lexeme) {
        self.at.position = self.at.position.max(token.end);
        if D::HAS_MODES {
            self.at.modes =
                reader.stacks.apply(self.at.modes, reader.lexicon.change_of(token.kind));
        }
    }

    /// A gap also holds line breaks and the tokens that recovery has deleted, which are passed.
    pub fn next_skip<D: Direct>(
        &mut self,
        reader: &mut Reader<'_, D>,
        until: usize,
    ) -> Option<Lexeme> {
        while self.at.position < until && self.has_skips(reader) {
            let piece = self.piece(reader, until).filter(|piece| piece.end <= until)?;
            self.at.position = piece.end;
            if piece.lexeme().is_none() {
                self.at.modes = reader.stacks.apply(self.at.modes, piece.change);
            }
            if let Some(kind) = piece.kind.and_then(skip_action) {
                return Some(Lexeme { kind, start: piece.start, end: piece.end });
            }
        }
        None
    }

    fn piece<D: Direct>(&mut self, reader: &mut Reader<'_, D>, until: usize) -> Option<Piece> {
        let (lexicon, mode, mut position) =
            (reader.lexicon, reader.mode_at(self.at), self.at.position);
        if position >= reader.scanner.horizon {
            let (kind, start, end) = D::token(reader.input, position, mode);
            if start >= until {
                return None;
            } else if kind != BAIL && !lexicon.is_soft(kind) {
                return Some(Piece { kind: Some(kind), change: Change::Stay, start, end });
            }
            position = start;
        }
        let kinds = 0..lexicon.placeholders.len() as u16;
        let soft_tokens = || kinds.filter(|&kind| lexicon.is_soft(kind)).collect();
        let query = reader.query(mode, self.refused.get_or_insert_with(soft_tokens));
        Some(reader.scanner.piece(query, query.input.past_mark(position)))
    }
}
