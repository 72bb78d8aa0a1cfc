//! Where a parser gets its tokens: the built-in lexer, or the user's iterator.

use crate::Span;

/// The kind of the token at the end of the input.
pub const END: u16 = 0;
/// The kind of input that is no token.
pub const INVALID: u16 = u16::MAX;
/// The kind of skipped text. No parser sees it.
pub const SKIP: u16 = u16::MAX - 2;
/// The kind of a token from another lexer that the grammar has no pattern for.
pub const UNKNOWN: u16 = u16::MAX - 1;
/// The kinds of a line's indentation that returns to no open level, or that depends on the width of
/// a tab.
pub const BAD_DEDENT: u16 = u16::MAX - 3;
pub const BAD_TABS: u16 = u16::MAX - 4;

/// A token's kind, which is its `TokenId` in the grammar, and its bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lexeme {
    pub kind: u16,
    pub start: usize,
    pub end: usize,
}

impl Lexeme {
    pub(crate) fn is_bad_indentation(self) -> bool {
        matches!(self.kind, BAD_DEDENT | BAD_TABS)
    }

    /// Whether it is an error in itself, whatever the parser expects.
    pub(crate) fn is_faulty(self) -> bool {
        self.kind == INVALID || self.is_bad_indentation()
    }
}

/// What is wrong with an invalid token that begins as a proper one does.
#[derive(Clone, Copy, Debug)]
pub struct Flaw {
    pub kind: FlawKind,
    /// What it was meant to be, or `None` for a skip.
    pub token: Option<u16>,
    /// The mistake, or else the opener.
    pub span: Span,
    /// That of the whole token.
    pub end: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FlawKind {
    Mistake,
    /// Its line or the input ends first.
    Unclosed,
    /// Its closer or its function finds no end.
    Unended,
    /// Its function refuses what comes after the match.
    Malformed,
    /// Its guard does.
    Refused,
}

/// For each kind, the text that recovery inserts.
pub type Placeholders = &'static [&'static [u8]];

/// A point between tokens. The default is the start of the input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cursor {
    /// A byte offset in a text, or a count of tokens from an iterator.
    pub position: usize,
    /// Names the stack of lexer modes.
    pub modes: u32,
    /// Names what `layout` knows of the line, and of the open blocks and brackets.
    pub layout: u32,
}

impl Cursor {
    /// In the default mode, and with nothing open.
    #[inline(always)]
    pub fn at(position: usize) -> Self {
        Self { position, modes: 0, layout: 0 }
    }
}

/// Tokens that can be read again, so that lookahead and recovery can try several readings.
pub trait Source {
    /// The token at `at`, and the point after it. It is one of the `refused` soft tokens only if
    /// nothing else matches there.
    ///
    /// A soft token that a closer or a function must end comes as its opener alone, with a kind
    /// that no parser takes. Looking for its end before it is wanted could take quadratic time.
    fn read(&mut self, at: Cursor, refused: &[u16]) -> (Lexeme, Cursor);

    /// The soft token that a lexeme of this kind is, or opens.
    fn soft_token(&self, _kind: u16) -> Option<u16> {
        None
    }

    /// The token or [`SKIP`] that stands if this soft token is refused, where that is known without
    /// reading. Neither changes the mode.
    fn fallback(&self, _soft: Lexeme) -> Option<Lexeme> {
        None
    }

    /// The whole token, if `read` gave only its opener.
    fn finish(&mut self, lexeme: Lexeme, after: Cursor) -> (Lexeme, Cursor) {
        (lexeme, after)
    }

    /// `None` unless the lexeme, read up to `after`, is invalid and begins as a token does.
    fn flaw(&mut self, _lexeme: Lexeme, _after: Cursor) -> Option<Flaw> {
        None
    }

    /// Whether more text could make all from `start` on one skip or wanted token, in the mode `at`.
    fn is_cut_off(&mut self, _start: usize, _at: Cursor, _is_wanted: &dyn Fn(u16) -> bool) -> bool {
        false
    }

    /// Whether `layout` passes over the line breaks at this point.
    fn is_in_brackets(&self, _at: Cursor) -> bool {
        false
    }

    /// Whether it does so after this token.
    fn opens_bracket(&self, _kind: u16) -> bool {
        false
    }

    /// The whole input, if it is a text. Only that can be read again from its start.
    fn bytes(&self) -> Option<&[u8]> {
        None
    }

    /// The tokens that an undecided kind may turn out to be. It is empty for any other kind.
    fn answers(&self, _kind: u16) -> &[u16] {
        &[]
    }

    /// The point that follows inserting a token at `at`. It may change the mode or the layout.
    fn after_inserting(&mut self, _kind: u16, at: Cursor) -> Cursor {
        at
    }

    /// The point that follows a token from `at` to `after` which the parser does not take.
    fn after_deleting(&mut self, _kind: u16, _at: Cursor, after: Cursor) -> Cursor {
        after
    }

    /// What becomes of `at` when recovery pops a token off the parser's stack.
    fn after_dropping(&mut self, _kind: u16, at: Cursor) -> Cursor {
        at
    }

    /// What messages quote of the lexeme, if the input is a text.
    fn text(&self, _lexeme: Lexeme) -> Option<&[u8]> {
        None
    }

    /// Nothing before `at` is read again, or its payload wanted.
    fn release(&mut self, _at: Cursor) {}

    /// Direct code keeps no cursor. This is the one for a byte offset in its last token.
    fn cursor(&self, offset: usize) -> Cursor {
        Cursor::at(offset)
    }
}

/// What the values of a source's tokens are made from.
pub trait Payloads: Source {
    /// A token's text, or the user's own token.
    type Payload;

    /// Whether it cannot be read again to find an error's opener.
    const NEEDS_OPENERS: bool = false;

    /// Reads the token at `at` and takes its payload. This is all that valid input needs.
    fn next(&mut self, at: Cursor) -> (Lexeme, Cursor, Self::Payload);

    /// The same for direct code that never looks ahead. The token before ended at byte `last_end`.
    #[inline(always)]
    fn pull(&mut self, last_end: usize) -> (Lexeme, Self::Payload) {
        let (lexeme, _, payload) = self.next(self.cursor(last_end));
        (lexeme, payload)
    }

    /// Undoes `next`.
    fn put_back(&mut self, _at: Cursor, _lexeme: Lexeme, _payload: Self::Payload) {}

    /// Takes the payload of `lexeme`, which was read at `at`. Nothing up to it is read again.
    fn take(&mut self, lexeme: Lexeme, at: Cursor) -> Self::Payload;

    fn placeholders(&self) -> Placeholders {
        &[]
    }

    /// The payload of a token that recovery inserts, or of the `error` symbol.
    fn placeholder(texts: Placeholders, kind: u16) -> Self::Payload;

    /// Whether a skip with an action may lie after the last token that was shifted.
    fn has_skips(&self) -> bool {
        false
    }

    /// The next such skip that ends by `until`. Its kind is the number of its action.
    fn next_skip(&mut self, _until: usize) -> Option<(Lexeme, Self::Payload)> {
        None
    }

    /// Tells `next_skip` of a token that has been shifted.
    fn follow(&mut self, _token: Lexeme) {}
}
