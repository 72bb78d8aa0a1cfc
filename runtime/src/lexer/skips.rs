//! Finds the skips that have actions, behind the parser.
//!
//! Reading ahead may try several readings of a stretch, and only one of them counts. So it only
//! notes how far such skips go, and the gap before a shifted token is read again if it may hold any.

use super::reader::{Direct, Reader};
use super::scanner::{Piece, Query, all_soft_tokens};
use crate::Span;
use crate::source::{Lexeme, StackId};
use alloc::vec::Vec;
use sentential_format::kind::Kind;
use sentential_format::lexicon::{Change, Refusal};

#[derive(Default)]
pub(super) struct Follower {
    /// The skips before this position have run.
    position: usize,
    modes: StackId,
    soft_tokens: Option<Vec<Refusal>>,
}

impl Follower {
    #[inline(always)]
    pub fn has_skips(&self, reader: &Reader) -> bool {
        self.position < reader.scanner.noted_until
    }

    #[inline(always)]
    pub fn pass<D: Direct>(&mut self, reader: &mut Reader, token: Lexeme) {
        self.position = self.position.max(token.end);
        if D::HAS_MODES {
            self.modes = reader.modes.apply(self.modes, reader.lexicon.change_of(token.kind));
        }
    }

    /// The number of the next skip's action, and the skip's span. A gap also holds line breaks and
    /// the tokens that recovery has deleted, which are passed.
    pub fn next_skip<D: Direct>(
        &mut self,
        reader: &mut Reader,
        input: &D::Input,
        until: usize,
    ) -> Option<(u16, Span)> {
        while self.position < until && self.has_skips(reader) {
            let piece = self.piece::<D>(reader, input, until).filter(|piece| piece.end <= until)?;
            self.position = piece.end;
            if piece.lexeme().is_none() {
                self.modes = reader.modes.apply(self.modes, piece.change);
            }
            if let Some(action) = piece.kind.and_then(Kind::skip_action) {
                return Some((action, Span { start: piece.start, end: piece.end }));
            }
        }
        None
    }

    fn piece<D: Direct>(
        &mut self,
        reader: &mut Reader,
        input: &D::Input,
        until: usize,
    ) -> Option<Piece> {
        let (lexicon, mut position) = (reader.lexicon, self.position);
        if position >= reader.scanner.horizon {
            let mode = if D::HAS_MODES { reader.modes.top(self.modes) } else { 0 };
            let Lexeme { kind, start, end } = D::token(input, position, mode);
            if start >= until {
                return None;
            } else if kind != Kind::BAIL && lexicon.soft_token(kind).is_none() {
                return Some(Piece { kind: Some(kind), change: Change::Stay, start, end });
            }
            position = start;
        }
        let refused = self.soft_tokens.get_or_insert_with(|| all_soft_tokens(lexicon));
        let query = Query { refused, ..reader.query(self.modes) };
        Some(reader.scanner.piece(query, query.input.past_mark(position)))
    }
}
