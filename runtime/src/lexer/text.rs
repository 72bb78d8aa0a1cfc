//! A text as a source of tokens for the table driver.

use super::memo::Match;
use super::modes::Stacks;
use super::runs::text_of;
use super::scanner::{Query, Scanner};
use super::{BAIL, SKIP, SOFT_OPENERS};
use crate::source::{Cursor, INVALID, Lexeme, Payloads, Source};
use sentential_format::lexicon::Lexicon;

/// A direct-coded scanner.
pub trait Direct {
    /// Whether there is any mode but the default.
    const HAS_MODES: bool;

    /// The kind, start and end of the first token from `position` on. The kind is [`BAIL`] if the
    /// tables must go on from that start.
    fn token(input: &str, position: usize, mode: u16) -> (u16, usize, usize);
}

/// No direct code: the tables read everything.
impl Direct for () {
    const HAS_MODES: bool = true;

    #[inline]
    fn token(_: &str, position: usize, _: u16) -> (u16, usize, usize) {
        (BAIL, position, position)
    }
}

#[derive(Debug)]
pub struct Text<'input, D = ()> {
    lexicon: &'static Lexicon,
    input: &'input str,
    scanner: Scanner,
    stacks: Stacks,
    direct: core::marker::PhantomData<D>,
}

impl<'input> Text<'input> {
    /// A source that reads by the tables alone.
    pub fn new(lexicon: &'static Lexicon, input: &'input str) -> Self {
        Self::with_direct(lexicon, input)
    }
}

impl<'input, D> Text<'input, D> {
    /// A source that tries the direct code `D` first.
    #[inline]
    pub fn with_direct(lexicon: &'static Lexicon, input: &'input str) -> Self {
        let (scanner, stacks, direct) = Default::default();
        Self { lexicon, input, scanner, stacks, direct }
    }

    /// Trades scanners with a direct-coded parser. What one has learnt of dead ends keeps the other
    /// from scanning them again, which could take quadratic time.
    pub fn swap_scanner(&mut self, other: &mut Scanner) {
        core::mem::swap(&mut self.scanner, other);
    }

    /// How many bytes the table scanner has looked at.
    pub fn steps(&self) -> u64 {
        self.scanner.steps
    }

    #[cold]
    fn read_by_tables(&mut self, mut at: Cursor, refused: &[u16]) -> (Lexeme, Cursor) {
        loop {
            let mode = self.stacks.top(at.modes);
            let query = Query { lexicon: self.lexicon, input: self.input, mode, refused };
            let piece = self.scanner.after_skips(query, at.position);
            at = Cursor { position: piece.end, modes: self.stacks.apply(at.modes, piece.change) };
            if let Some(lexeme) = piece.lexeme() {
                return (lexeme, at);
            }
        }
    }
}

fn opened_pattern(kind: u16) -> Option<u16> {
    (SOFT_OPENERS..SKIP).contains(&kind).then(|| kind - SOFT_OPENERS)
}

impl<D: Direct> Source for Text<'_, D> {
    #[inline(always)]
    fn read(&mut self, at: Cursor, refused: &[u16]) -> (Lexeme, Cursor) {
        let mut position = at.position;
        if refused.is_empty() && position >= self.scanner.horizon {
            let mode = if D::HAS_MODES { self.stacks.top(at.modes) } else { 0 };
            let (kind, start, end) = D::token(self.input, position, mode);
            if kind != BAIL {
                self.scanner.note_scan(position, end);
                let after = Cursor { position: end, ..at };
                let after = if D::HAS_MODES { self.after_inserting(kind, after) } else { after };
                return (Lexeme { kind, start, end }, after);
            }
            self.scanner.note_scan(position, start);
            position = start;
        }
        self.read_by_tables(Cursor { position, ..at }, refused)
    }

    fn soft_token(&self, kind: u16) -> Option<u16> {
        match opened_pattern(kind) {
            Some(pattern) => self.lexicon.effect(pattern).kind,
            None => self.lexicon.is_soft(kind).then_some(kind),
        }
    }

    fn finish(&mut self, opener: Lexeme, after: Cursor) -> (Lexeme, Cursor) {
        let Some(pattern) = opened_pattern(opener.kind) else { return (opener, after) };
        let query = Query { lexicon: self.lexicon, input: self.input, mode: 0, refused: &[] };
        let piece = self.scanner.whole(query, opener.start, Match { pattern, end: opener.end });
        let modes = self.stacks.apply(after.modes, piece.change);
        (piece.lexeme().unwrap_or(opener), Cursor { position: piece.end, modes })
    }

    fn is_stray(&mut self, lexeme: Lexeme, after: Cursor) -> bool {
        let (lexicon, input, mode) = (self.lexicon, self.input, self.stacks.top(after.modes));
        lexeme.kind == INVALID
            && self
                .scanner
                .longest(Query { lexicon, input, mode, refused: &[] }, lexeme.start)
                .is_none()
    }

    fn text(&self) -> &str {
        self.input
    }

    fn after_inserting(&mut self, kind: u16, at: Cursor) -> Cursor {
        Cursor { modes: self.stacks.apply(at.modes, self.lexicon.change_of(kind)), ..at }
    }
}

impl<'input, D: Direct> Payloads for Text<'input, D> {
    type Payload = &'input str;

    #[inline]
    fn take(&mut self, lexeme: Lexeme, _: Cursor) -> &'input str {
        self.scanner.forget_before(lexeme.end);
        text_of(self.input, lexeme.start, lexeme.end)
    }

    fn placeholder(&self, kind: u16) -> &'input str {
        self.lexicon.placeholders.get(usize::from(kind)).copied().unwrap_or_default()
    }
}
