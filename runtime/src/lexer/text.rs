//! A text as a source of tokens.

use super::memo::{Match, STRIDE};
use super::modes::Stacks;
use super::runs::text_of;
use super::scanner::{Query, Scanner};
use super::{BAIL, SOFT_OPENERS};
use crate::source::{Cursor, INVALID, Lexeme, Payloads, SKIP, Source};
use sentential_format::lexicon::{Change, Fallback, Lexicon};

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

/// A token's text. Most are never wanted, so it is cut out only on demand.
#[derive(Clone, Copy)]
pub struct Slice<'input> {
    text: &'input str,
    start: usize,
    end: usize,
}

impl<'input> Slice<'input> {
    #[inline(always)]
    pub fn text(self) -> &'input str {
        text_of(self.text, self.start, self.end)
    }
}

#[derive(Debug)]
pub struct Text<'input, D = ()> {
    lexicon: &'static Lexicon,
    input: &'input str,
    scanner: Scanner,
    stacks: Stacks,
    /// The stack of modes that a direct-coded parser is in, and its top.
    modes: u32,
    mode: u16,
    direct: core::marker::PhantomData<D>,
}

impl<'input> Text<'input> {
    /// A source that reads by the tables alone.
    pub fn new(lexicon: &'static Lexicon, input: &'input str) -> Self {
        Self::with_direct(lexicon, input)
    }
}

impl<'input, D: Direct> Text<'input, D> {
    /// A source that tries the direct code `D` first.
    #[inline]
    pub fn with_direct(lexicon: &'static Lexicon, input: &'input str) -> Self {
        let (scanner, stacks, modes, mode, direct) = Default::default();
        Self { lexicon, input, scanner, stacks, modes, mode, direct }
    }

    /// How many bytes the table scanner has looked at.
    pub fn steps(&self) -> u64 {
        self.scanner.steps
    }

    /// The next token, and the stack of modes after the skips before it.
    #[inline(always)]
    fn scan(&mut self, at: Cursor, mode: u16) -> (Lexeme, u32) {
        let mut position = at.position;
        if position >= self.scanner.horizon {
            let (kind, start, end) = D::token(self.input, position, mode);
            if kind != BAIL {
                return (Lexeme { kind, start, end }, at.modes);
            }
            position = start;
        }
        let (lexeme, modes) = self.scan_for_good(Cursor { position, ..at });
        (lexeme, if D::HAS_MODES { modes } else { at.modes })
    }

    #[cold]
    #[inline(never)]
    fn scan_for_good(&mut self, at: Cursor) -> (Lexeme, u32) {
        self.scanner.forget_before(at.position);
        self.scan_by_tables(at, &[])
    }

    fn scan_by_tables(&mut self, mut at: Cursor, refused: &[u16]) -> (Lexeme, u32) {
        loop {
            let mode = self.stacks.top(at.modes);
            let query = Query { lexicon: self.lexicon, input: self.input, mode, refused };
            let piece = self.scanner.after_skips(query, at.position);
            if let Some(lexeme) = piece.lexeme() {
                return (lexeme, at.modes);
            }
            at = Cursor { position: piece.end, modes: self.stacks.apply(at.modes, piece.change) };
        }
    }

    #[inline(always)]
    fn mode_at(&self, at: Cursor) -> u16 {
        if D::HAS_MODES { self.stacks.top(at.modes) } else { 0 }
    }

    #[inline(always)]
    fn with_cursor_after(&mut self, (lexeme, modes): (Lexeme, u32)) -> (Lexeme, Cursor) {
        let after = Cursor { position: lexeme.end, modes };
        (lexeme, if D::HAS_MODES { self.after_inserting(lexeme.kind, after) } else { after })
    }
}

/// What a direct-coded parser calls. It changes the mode itself, when it shifts a token.
impl<'input, D: Direct> Text<'input, D> {
    #[inline(always)]
    pub fn input(&self) -> &'input str {
        self.input
    }

    /// Direct code that could scan far in vain must leave tokens before this to the tables.
    #[inline(always)]
    pub fn horizon(&self) -> usize {
        self.scanner.horizon
    }

    #[inline(always)]
    pub fn mode(&self) -> u16 {
        self.mode
    }

    #[inline(always)]
    pub fn change_mode(&mut self, change: Change) {
        self.modes = self.stacks.apply(self.modes, change);
        self.mode =
            if let Change::Push(mode) = change { mode } else { self.stacks.top(self.modes) };
    }

    /// The first token from `position` on.
    #[inline(always)]
    pub fn token(&mut self, position: usize) -> Lexeme {
        let found = self.scan(self.cursor(position), if D::HAS_MODES { self.mode } else { 0 });
        self.follow_skips(found)
    }

    /// The same, but none of the `refused` soft tokens.
    pub(crate) fn token_but(&mut self, position: usize, refused: &[u16]) -> Lexeme {
        let found = self.scan_by_tables(self.cursor(position), refused);
        self.follow_skips(found)
    }

    #[inline(always)]
    fn follow_skips(&mut self, (lexeme, modes): (Lexeme, u32)) -> Lexeme {
        if D::HAS_MODES && modes != self.modes {
            (self.modes, self.mode) = (modes, self.stacks.top(modes));
        }
        lexeme
    }
}

fn opened_pattern(kind: u16) -> Option<u16> {
    (SOFT_OPENERS..SKIP).contains(&kind).then(|| kind - SOFT_OPENERS)
}

impl<D: Direct> Source for Text<'_, D> {
    fn read(&mut self, at: Cursor, refused: &[u16]) -> (Lexeme, Cursor) {
        let mut position = at.position;
        if refused.is_empty() && position >= self.scanner.horizon {
            let (kind, start, end) = D::token(self.input, position, self.mode_at(at));
            self.scanner.note_scan(position, end);
            if kind != BAIL {
                return self.with_cursor_after((Lexeme { kind, start, end }, at.modes));
            }
            position = start;
        }
        let found = self.scan_by_tables(Cursor { position, ..at }, refused);
        self.with_cursor_after(found)
    }

    /// A long match that falls back on a short one is left to the scanner's memo, or reading such
    /// matches one after another could take quadratic time.
    #[inline]
    fn fallback(&self, Lexeme { kind, start, end }: Lexeme) -> Option<Lexeme> {
        let Fallback::Match { kind, length } = self.lexicon.fallback(kind) else { return None };
        let is_cheap = length == 0 || end - start < STRIDE;
        let end = if length == 0 { end } else { start + usize::from(length) };
        is_cheap.then_some(Lexeme { kind: kind.unwrap_or(SKIP), start, end })
    }

    #[inline]
    fn soft_token(&self, kind: u16) -> Option<u16> {
        match opened_pattern(kind) {
            Some(pattern) => self.lexicon.effect(pattern).kind,
            None => self.lexicon.is_soft(kind).then_some(kind),
        }
    }

    #[inline]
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

    #[inline(always)]
    fn after_inserting(&mut self, kind: u16, at: Cursor) -> Cursor {
        Cursor { modes: self.stacks.apply(at.modes, self.lexicon.change_of(kind)), ..at }
    }

    #[inline(always)]
    fn cursor(&self, offset: usize) -> Cursor {
        Cursor { position: offset, modes: self.modes }
    }
}

impl<'input, D: Direct> Payloads for Text<'input, D> {
    type Payload = Slice<'input>;

    #[inline(always)]
    fn next(&mut self, at: Cursor) -> (Lexeme, Cursor, Slice<'input>) {
        let found = self.scan(at, self.mode_at(at));
        let (lexeme, after) = self.with_cursor_after(found);
        (lexeme, after, self.take(lexeme, at))
    }

    #[inline(always)]
    fn take(&mut self, Lexeme { start, end, .. }: Lexeme, _: Cursor) -> Slice<'input> {
        Slice { text: self.input, start, end }
    }

    fn placeholder(&self, kind: u16) -> Slice<'input> {
        let text = self.lexicon.placeholders.get(usize::from(kind)).copied().unwrap_or_default();
        Slice { text, start: 0, end: text.len() }
    }
}
